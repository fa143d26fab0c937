"""Building and running the programs in benches/peers/. Each times itself, without its start or its reading."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from .harness import Harness, run
from .polynomials import Polynomial, terms

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "benches/peers"
BUILT = ROOT / "target/bench"
CGAL = BUILT / "cgal-peer"
FIDGET = BUILT / "fidget/release/fidget-peer"


@dataclass(frozen=True)
class Answer:
    seconds: float
    counts: list[int]


def install(*packages: str) -> None:
    print(run(["sh", ROOT / ".ci/install", *packages]).stdout, end="", file=sys.stderr)


def ask(program: Path, arguments: list[str], text: str) -> Answer | None:
    """Nothing if the peer is missing, as it may be in a quick run."""
    if not program.exists():
        return None
    seconds, *counts = run([program, *arguments], input=text).stdout.split()
    return Answer(float(seconds), [int(count) for count in counts])


def cgal(harness: Harness, *curves: Polynomial) -> Answer | None:
    source = SOURCES / "cgal.cpp"
    is_current = CGAL.exists() and CGAL.stat().st_mtime >= source.stat().st_mtime
    if not harness.quick and not is_current:
        print("Building CGAL's peer, once.", file=sys.stderr)
        install("g++", "libcgal-dev", "libgmp-dev", "libmpfr-dev")
        BUILT.mkdir(parents=True, exist_ok=True)
        run(["g++", "-std=c++17", "-O2", "-DNDEBUG", source, "-lmpfr", "-lgmp", "-o", CGAL])
    lines = [" ".join(f"{i} {j} {c}" for (i, j), c in terms(curve)) for curve in curves]
    return ask(CGAL, [], "\n".join(lines))


def fidget(harness: Harness, tape: str, size: int) -> Answer | None:
    if not harness.quick:
        print("Building Fidget's peer, if it has changed.", file=sys.stderr)
        run(["cargo", "build", "--release", "--locked", "--target-dir", BUILT / "fidget"], cwd=SOURCES / "fidget")
    return ask(FIDGET, [str(size)], tape)


def versions() -> list[str]:
    """Of the peers that have been built."""
    found = []
    if CGAL.exists():
        macros = run(["g++", "-E", "-dM", "-xc++", "-"], input="#include <CGAL/version.h>").stdout
        found += [f"CGAL {number}" for number in re.findall(r"#define CGAL_VERSION (.*)", macros)]
    if FIDGET.exists():
        locked = (SOURCES / "fidget/Cargo.lock").read_text()
        found += [f"Fidget {number}" for number in re.findall(r'name = "fidget"\nversion = "(.*)"', locked)]
    return found

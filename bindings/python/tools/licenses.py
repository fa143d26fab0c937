"""Writes licenses/CRATES.txt from the crates in Cargo.lock. With --check it fails if that file is out of date."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

BINDING = Path(__file__).resolve().parents[1]
NOTICES = BINDING / "licenses/CRATES.txt"
TARGETS = ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu", "x86_64-apple-darwin", "aarch64-apple-darwin"]
IS_LICENCE = re.compile(r"(licen[cs]e|copying|notice|unlicense|copyright)(?!.*\.(rs|html)$)", re.IGNORECASE)
APACHE_TERMS = re.compile(r"Apache License\s+Version 2.0, January 2004.*?END OF TERMS AND CONDITIONS", re.DOTALL)
RULE = "=" * 100

PREFACE = """\
The Rust crates that zeroset's native module links, on Linux and macOS. Each has its licence, as its manifest names
it, and the texts that it ships follow. A crate that ships none is under the standard text, with its authors' copyright.
This file is written by bindings/python/tools/licenses.py.
"""


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--manifest-path", str(BINDING / "Cargo.toml")]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def linked_crates() -> list[dict[str, Any]]:
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    platforms = [f"--filter-platform={target}" for target in TARGETS]
    packages = json.loads(cargo("metadata", "--format-version=1", *platforms))["packages"]
    crates = [crate for crate in packages if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]
    return sorted(crates, key=lambda crate: (crate["name"], crate["version"]))


def texts_of(crate: dict[str, Any]) -> list[str]:
    """A font has its licence in a folder of its own. GMP and MPFR repeat the texts of their crate."""
    folder = Path(crate["manifest_path"]).parent
    paths = folder.iterdir() if crate["name"] == "gmp-mpfr-sys" else folder.rglob("*")
    files = sorted(path for path in paths if path.is_file() and IS_LICENCE.match(path.name))
    texts = (file.read_text(encoding="utf-8", errors="replace").strip() for file in files)
    return [APACHE_TERMS.sub("[The terms that are in LICENSE-APACHE.]", text) for text in texts]


def notices() -> str:
    entries: dict[str, None] = {}
    # Most crates ship the same few texts, so each is given once, whatever its spacing.
    shared: dict[tuple[str, ...], tuple[str, dict[str, None]]] = {}
    for crate in linked_crates():
        texts = texts_of(crate)
        authors = "" if texts else f"; by {', '.join(crate['authors']) or 'its contributors'}"
        entries[f"{crate['name']}: {crate['license']}{authors}"] = None
        for text in texts:
            shared.setdefault(tuple(text.split()), (text, {}))[1][crate["name"]] = None
    sections = [f"{RULE}\n{', '.join(users)}\n{RULE}\n\n{text}\n" for text, users in shared.values()]
    return "\n".join([PREFACE, *entries, "", *sections])


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        NOTICES.write_text(notices(), encoding="utf-8")
    elif NOTICES.read_text(encoding="utf-8") != notices():
        sys.exit(f"error: {NOTICES} is out of date; run python3 {__file__}")

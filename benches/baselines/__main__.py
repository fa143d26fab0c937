"""Runs the chosen sections, and prints their tables as Markdown."""

import argparse
import sys
import tempfile
from pathlib import Path

from .harness import BenchError, Harness
from .machine import machine
from .sections import algebra, curves, gpu, python, relations, surfaces

# Each name, in lower case, is a section.
HEADINGS = {
    "Curves": curves.smooth,
    "Scaling": curves.scaling,
    "Tracing": curves.tracing,
    "Python": python.calls,
    "Relations": relations.dense,
    "Everyday": relations.everyday,
    "Fidget": relations.fidget,
    "Singular": curves.singular,
    "Topology": algebra.topology,
    "Intersections": algebra.intersections,
    "Systems": algebra.systems,
    "Surfaces": surfaces.meshes,
    "GPU": gpu.ceilings,
}

# Building Fidget takes minutes.
ONLY_BY_NAME = {"fidget"}


def print_section(heading: str, harness: Harness) -> bool:
    """Says whether it passed. A failure does not cost the other sections their run."""
    print(f"\n## {heading}", flush=True)
    try:
        for table in HEADINGS[heading](harness):
            print(f"\n{table}", flush=True)
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        return False
    return True


def main() -> None:
    sections = {heading.lower(): heading for heading in HEADINGS}
    parser = argparse.ArgumentParser(prog="baselines", description=__doc__)
    parser.add_argument("zeroset", type=Path, help="the command to time")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)}")
    parser.add_argument("--quick", action="store_true", help="every section once at tiny sizes, and build no peer")
    options = parser.parse_intermixed_args()
    for name in options.sections:
        if name not in sections:
            parser.error(f"there is no section {name}; choose from {', '.join(sections)}")
    chosen = options.sections or [name for name in sections if options.quick or name not in ONLY_BY_NAME]

    with tempfile.TemporaryDirectory() as scratch:
        harness = Harness(options.zeroset.resolve(), Path(scratch), options.quick)
        failed = [name for name in chosen if not print_section(sections[name], harness)]
        if failed:
            sys.exit(f"these sections failed: {', '.join(failed)}")
        # Last, since a section may have built a peer.
        print(f"\n## Machine\n\n{machine(harness)}")


if __name__ == "__main__":
    main()

"""What the figures were measured on."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from . import peers
from .harness import Harness, run
from .tables import table

PACKAGES = ["numpy", "contourpy", "scikit-image", "python-flint"]


def processor() -> str:
    description = Path("/proc/cpuinfo").read_text()
    name = re.search(r"^model name\s*: (.*)", description, re.MULTILINE)
    vectors = ", AVX-512" if "avx512f" in description else ""
    return f"{name[1] if name else platform.machine()}, {len(os.sched_getaffinity(0))} cores{vectors}"


def machine(harness: Harness) -> str:
    packages = [f"{name} {version(name)}" for name in PACKAGES]
    rows = [
        ("processor", processor()),
        ("command", run([harness.zeroset, "--version"]).stdout.strip()),
        ("Python", ", ".join([platform.python_version(), *packages])),
        ("other peers", ", ".join(peers.versions()) or "none"),
    ]
    if harness.quick:
        rows.append(("mode", "quick: **these times mean nothing**"))
    return table(["part", "version"], rows)

"""What the wheel carries, and the samples in the manual."""

import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import zeroset

TOP = Path(__file__).resolve().parents[3]


def test_it_carries_types_and_licences():
    files = {file.name: file for file in importlib.metadata.files("zeroset")}
    assert {"py.typed", "_native.pyi", "LICENSE-MIT", "LICENSE-APACHE"} <= set(files)
    assert "Relinking" in files["README.txt"].read_text()
    notices = files["CRATES.txt"].read_text()
    for text in ["GNU LESSER GENERAL PUBLIC LICENSE", "GNU GENERAL PUBLIC LICENSE", "Bitstream Vera", "\npyo3: "]:
        assert text in notices
    assert [need for need in importlib.metadata.requires("zeroset") if "extra" not in need] == ["numpy>=1.24"]
    assert f'\nversion = "{zeroset.__version__}"' in (TOP / "Cargo.toml").read_text()


def test_a_source_build_without_m4_says_so(tmp_path):
    command = [sys.executable, "-B", "-c", "import backend; backend.build_wheel('.')"]
    environment = {"PATH": str(tmp_path), "PYTHONPATH": str(TOP / "bindings/python/tools")}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 1 and "needs m4" in done.stderr.splitlines()[-1]


def samples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_samples_run(page, tmp_path):
    assert samples(TOP / page)
    command = [sys.executable, "-W", "error::UserWarning", "-c", "\n".join(samples(TOP / page))]
    subprocess.run(command, cwd=tmp_path, env={**os.environ, "MPLBACKEND": "agg"}, check=True)

"""Maturin's build backend, with a check for m4 first. GMP needs it, and would say so only deep in a long log."""

import os
import shutil
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]


def build_wheel(*arguments: Any, **keywords: Any) -> Any:
    _check_m4()
    return maturin.build_wheel(*arguments, **keywords)


def build_editable(*arguments: Any, **keywords: Any) -> Any:
    _check_m4()
    return maturin.build_editable(*arguments, **keywords)


def _check_m4() -> None:
    if not (os.environ.get("M4") or any(map(shutil.which, ["m4", "gm4", "gnum4"]))):
        raise SystemExit(
            "error: building zeroset from source needs m4, for GMP, and it is not on the PATH. "
            "Install it, as with `apt install m4`, or install a wheel."
        )

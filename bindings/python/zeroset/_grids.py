"""Proved pixels and voxels."""

from __future__ import annotations

import json
import numbers
from fractions import Fraction
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._framing import exact_window
from ._jobs import chore
from ._reports import Report

WHITE, BLACK, UNDECIDED = 0, 1, 2

# A browser cannot show a much larger image.
_LONGEST_SIDE_SHOWN = 8192


class _Grid:
    """Cells are held as runs, so their memory follows the curve or the surface. `np.asarray` makes them dense."""

    report: Report
    """The counts, the backend and the stages, as in the command's JSON."""

    def __init__(self, native: _native.Grid, job: _native.Job) -> None:
        self._native = native
        self.report = json.loads(native.report(job))

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the array."""
        return tuple(self._native.shape)

    @property
    def window(self) -> tuple[Fraction, ...]:
        """The exact sides: x0, x1, y0, y1, and for voxels z0, z1."""
        return exact_window(self._native.window)

    @property
    def extent(self) -> tuple[float, ...]:
        """The window in floats, as `imshow` takes it."""
        return tuple(map(float, self.window))

    @property
    def black(self) -> int:
        """How many cells contain a solution."""
        return int(self.report["black"])

    @property
    def white(self) -> int:
        """How many cells contain none."""
        return int(self.report["white"])

    @property
    def undecided(self) -> int:
        """How many cells may contain one."""
        return int(self.report["undecided"])

    @property
    def timed_out(self) -> bool:
        """Whether the time ran out. The cells are still sound."""
        return bool(self.report["timed_out"])

    def save(self, path: str | PathLike[str]) -> None:
        """Writes pixels as `.png` or `.runs`, and voxels as `.npy` or `.voxels`, whole or not at all."""
        self._native.save(chore(), path)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[np.uint8]:
        if copy is False:
            raise ValueError("the cells are held as runs, so an array of them is always a copy")
        array = np.frombuffer(self._native.dense(chore()), np.uint8).reshape(self.shape)
        return array if dtype is None else array.astype(dtype, copy=False)

    def __len__(self) -> int:
        return self.shape[0]

    # Otherwise `drawing == BLACK` would be a plain False, as if no cell were.
    def __eq__(self, other: object) -> Any:
        return np.asarray(self) == other if isinstance(other, numbers.Number) else NotImplemented

    def __ne__(self, other: object) -> Any:
        return np.asarray(self) != other if isinstance(other, numbers.Number) else NotImplemented

    __hash__ = object.__hash__

    def __getstate__(self) -> tuple[int, bytes, Report]:
        return len(self.shape), self._native.runs(chore()), self.report

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        axes, runs, self.report = state
        self._native = _native.Grid.from_runs(chore(), axes, runs)

    def __repr__(self) -> str:
        return f"<zeroset.{type(self).__name__} of shape {self.shape}: {self.black} black, {self.undecided} undecided>"


class Drawing(_Grid):
    """Closed pixels. As an array it is uint8, 0 white, 1 black and 2 undecided, and row 0 is the top."""

    @property
    def width(self) -> int:
        return self.shape[1]

    @property
    def height(self) -> int:
        return self.shape[0]

    def _repr_png_(self) -> bytes | None:
        return self._native.png(chore()) if max(self.shape) <= _LONGEST_SIDE_SHOWN else None


class Voxels(_Grid):
    """Closed boxes. As an array it is uint8, 0 white, 1 black and 2 undecided, and indices rise with x, y and z."""

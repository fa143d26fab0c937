"""Drawing and tracing in the plane."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._framing import PIXELS, Size, Window
from ._grids import Drawing
from ._jobs import Settings
from ._options import Options
from ._reports import warn, warn_of_trouble
from ._sources import Relation, in_view

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Polylines(list[NDArray[np.float64]]):
    """Arrays of n by 2 points. A closed one ends where it starts, and an isolated point has n = 1."""

    excluded: list[bool]
    """For each, whether it bounds a region and does not belong to it. A single such point is a missing one."""
    drawing: Drawing
    """The proof that they follow."""

    @property
    def undecided(self) -> int:
        """How many pixels may hold more of the curve."""
        return self.drawing.undecided


def draw(relation: Relation, *, window: Window = None, size: Size = PIXELS, **options: Unpack[Options]) -> Drawing:
    """Proves which pixels contain a solution.

    `window` is (x0, x1, y0, y1), by default -2 to 2 on each axis, or "fit" for a polynomial curve. `size` is N or
    (width, height). After a `timeout` the drawing is still sound: what was not reached is undecided.
    """
    job = Settings.of(options).start()
    drawing = Drawing(_native.draw(job, *in_view(job, relation, window, size, options)), job)
    warn_of_trouble(drawing.report)
    return drawing


def trace(relation: Relation, *, window: Window = None, size: Size = PIXELS, **options: Unpack[Options]) -> Polylines:
    """Follows a curve, or the boundary of a region, as a list of n by 2 arrays.

    No polyline enters a white pixel of `draw`, which takes the same arguments. Undecided pixels get a warning.
    """
    job = Settings.of(options).start()
    parsed, view = in_view(job, relation, window, size, options)
    grid = _native.draw(job, parsed, view)
    coordinates, lengths, excluded = _native.trace(job, parsed, grid)
    lines = Polylines(unpacked(coordinates, lengths))
    lines.excluded, lines.drawing = excluded, Drawing(grid, job)
    warn_of_trouble(lines.drawing.report)
    if lines.undecided:
        warn(f"{lines.undecided} pixels are undecided, and may hold more of the curve")
    return lines


def unpacked(coordinates: bytearray, lengths: list[int]) -> list[NDArray[np.float64]]:
    points = np.frombuffer(coordinates, np.float64).reshape(-1, 2)
    return [points[start:end] for start, end in itertools.pairwise(itertools.accumulate(lengths, initial=0))]

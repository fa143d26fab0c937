"""From a proof to the lines and outlines that Matplotlib shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import contourpy
import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray

from . import _native
from ._curves import unpacked
from ._grids import BLACK, UNDECIDED, Drawing
from ._jobs import Settings
from ._numbers import to_text
from ._reports import warn_of_trouble
from ._sources import Text

NOTHING = Path(np.empty((0, 2)))

_GAP = np.full((1, 2), np.nan)

# A polyline that spans less than this share of the window is too small to see, and becomes a dot.
_SPECK = 1 / 250

# A curve's own pixels are hidden by its line. They are filled only this far inside an area of them.
_INSET = 2


@dataclass(frozen=True)
class Shapes:
    is_curve: bool
    lines: NDArray[np.float64]
    """With a row of nan between two polylines."""
    excluded_lines: NDArray[np.float64]
    dots: NDArray[np.float64]
    missing_points: NDArray[np.float64]
    area: Path
    undecided_area: Path
    undecided: int


def shapes_in(text: Text, window: Sequence[float], size: Sequence[int], settings: Settings) -> Shapes:
    """If the time runs out, the pixels that were proved are shown as they are."""
    job = settings.start()
    relation = text.read(job)
    grid = _native.draw(job, relation, _native.view(job, relation, ",".join(map(to_text, window)), size))
    drawing = Drawing(grid, job)
    pixels = np.asarray(drawing)
    black = pixels == BLACK
    try:
        coordinates, lengths, excluded = _native.trace(job, relation, grid)
        polylines = list(zip(unpacked(coordinates, lengths), excluded, strict=True))
        black = _interior(black) if relation.is_curve else black
    except TimeoutError:
        polylines = []
    warn_of_trouble(drawing.report)

    speck = _SPECK * np.array([window[1] - window[0], window[3] - window[2]])
    lines, excluded_lines, dots, missing_points = ([np.empty((0, 2))] for _ in range(4))
    for points, is_excluded in polylines:
        if is_excluded and len(points) == 1:
            missing_points.append(points)
        elif is_excluded:
            excluded_lines += [points, _GAP]
        elif (np.ptp(points, axis=0) < speck).all():
            dots.append(points[:1])
        else:
            lines += [points, _GAP]
    return Shapes(
        relation.is_curve,
        np.concatenate(lines)[:-1],
        np.concatenate(excluded_lines)[:-1],
        np.concatenate(dots),
        np.concatenate(missing_points),
        _outline(black, window),
        _rectangles(pixels == UNDECIDED, window),
        drawing.undecided,
    )


def _interior(mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
    for _ in range(_INSET):
        rows = np.pad(mask, 1, mode="edge")
        rows = rows[:-2] & rows[1:-1] & rows[2:]
        mask = rows[:, :-2] & rows[:, 1:-1] & rows[:, 2:]
    return mask


def _outline(mask: NDArray[np.bool_], window: Sequence[float]) -> Path:
    """It passes through the middle of each side that parts a pixel of the mask from another."""
    if not mask.any():
        return NOTHING
    # The border is repeated, so that the outline reaches the window's corners.
    padded = np.pad(mask[::-1], 1, mode="edge")
    generator = contourpy.contour_generator(z=padded, fill_type=contourpy.FillType.ChunkCombinedCode)
    filled: Any = generator.filled(0.5, 1.5)
    (points,), (codes,) = filled
    return Path(_in_plane(points - 0.5, mask, window), codes)


def _rectangles(mask: NDArray[np.bool_], window: Sequence[float]) -> Path:
    """One for each run, so that no corner of a pixel is left out."""
    if not mask.any():
        return NOTHING
    rows, ends = np.nonzero(np.diff(mask[::-1], prepend=False, append=False))
    left, right, bottom, top = ends[::2], ends[1::2], rows[::2], rows[::2] + 1
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)]).transpose(2, 0, 1)
    return Path.make_compound_path_from_polys(_in_plane(corners, mask, window))


def _in_plane(positions: NDArray[Any], mask: NDArray[np.bool_], window: Sequence[float]) -> NDArray[np.float64]:
    """`positions` are in pixels from the bottom left corner."""
    low, high = np.array(window[::2]), np.array(window[1::2])
    points: NDArray[np.float64] = low + np.clip(positions / mask.shape[::-1], 0, 1) * (high - low)
    return points

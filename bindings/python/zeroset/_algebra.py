"""Exact answers: intersections, and the topology of a curve."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._curves import unpacked
from ._framing import PIXELS, Size, Window, axes_of, constant, sides, window_text
from ._jobs import Settings
from ._numbers import from_text, rounded, whole
from ._options import Options
from ._reports import Report, warn
from ._sources import Relation, source

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_DIGITS = 100_000


@dataclass(frozen=True, eq=False)
class Intersections:
    """Points from left to right, then upwards. A point on three curves is here once for each pair."""

    points: NDArray[np.float64]
    """n by 2: the nearest doubles."""
    boxes: NDArray[np.float64]
    """n by 4: x0, x1, y0 and y1 around each point, rounded outward."""
    multiplicities: NDArray[np.int64]
    """0 where it is not known."""
    curves: NDArray[np.int64]
    """n by 2: which two curves meet there."""
    undecided: NDArray[np.float64]
    """m by 4: boxes that may hold more points. Two polynomials leave none."""
    shared_components: list[Report]
    """Each has a `polynomial` that two `curves` share. Points on it are not listed."""
    report: Report = field(repr=False)
    """All of it as in the command's JSON, with exact boxes, and decimals if `digits` was given."""

    def __len__(self) -> int:
        return len(self.points)


class Analysis(SimpleNamespace):
    """A curve's topology in the whole plane, with the fields of the command's JSON."""

    components: int
    faces: int
    unbounded_faces: int
    vertices: list[Report]
    singular_points: list[Report]
    isolated_points: list[Report]
    extreme_points: list[Report]
    asymptotes: list[Report]
    arcs: list[Report]
    polylines: list[NDArray[np.float64]] | None
    """The arcs and isolated points in the window, if a window or a size was given."""


def intersect(
    *curves: Relation,
    window: Window = None,
    region: Iterable[Iterable[Any]] | None = None,
    digits: int | None = None,
    size: Size | None = None,
    **options: Unpack[Options],
) -> Intersections:
    """Finds every intersection of each pair of curves. What is undecided gets a warning.

    It searches the closed `window`, which may be "all" for polynomials, or the convex polygon whose corners are
    `region`. `digits` refines each point. No pixels are drawn, so `size` has no effect.
    """
    job = Settings.of(options).start()
    if len(curves) < 2:
        raise TypeError(f"intersect needs two curves or more, as in intersect(f, g); got {len(curves)}")
    if window is not None and region is not None:
        raise TypeError("give window= or region=, and not both")
    relations = [source(job, curve, 2, options).read(job) for curve in curves]
    text = window_text(window, relations, axes_of(curves[0], options))
    corners = None if region is None else [[constant(number) for number in corner] for corner in region]
    report = json.loads(_native.intersect(job, relations, text, corners, _checked(digits)))
    points = report["points"]
    found = Intersections(
        points=np.array([_nearest(point) for point in points], np.float64).reshape(-1, 2),
        boxes=_boxes(points),
        multiplicities=np.array([point["multiplicity"] or 0 for point in points], np.int64),
        curves=np.array([point["curves"] for point in points], np.int64).reshape(-1, 2),
        undecided=_boxes(report["undecided"]),
        shared_components=report["shared_components"],
        report=report,
    )
    if len(found.undecided):
        warn(f"undecided boxes may hold more intersections; .undecided has the {len(found.undecided)} of them")
    if found.shared_components:
        warn("the curves share a component, whose points are not listed; see .shared_components")
    return found


def analyze(
    curve: Relation,
    *,
    window: Window = None,
    size: Size | None = None,
    digits: int | None = None,
    **options: Unpack[Options],
) -> Analysis:
    """Gives the exact topology of a polynomial curve with rational coefficients, in the whole plane.

    `digits` refines each point. A `window` or a `size` adds the arcs there as `polylines`.
    """
    job = Settings.of(options).start()
    relation, view = source(job, curve, 2, options).read(job), None
    if window is not None or size is not None:
        text = window_text(window, [relation], axes_of(curve, options))
        view = _native.view(job, relation, text, sides(PIXELS if size is None else size, 2))
    fields, (coordinates, lengths, _) = _native.analyze(job, relation, _checked(digits), view)
    return Analysis(**json.loads(fields), polylines=None if view is None else unpacked(coordinates, lengths))


def _checked(digits: int | None) -> int | None:
    if digits is not None and whole(digits, "digits") > _MOST_DIGITS:
        raise ValueError(f"digits: the most is {_MOST_DIGITS}; got {digits}")
    return digits


def _nearest(point: Report) -> list[float]:
    """JSON has null for a coordinate beyond the doubles."""
    beyond = [-math.inf if side.startswith("-") else math.inf for side in point["box"][::2]]
    return [far if point[axis] is None else point[axis] for axis, far in zip("xy", beyond, strict=True)]


def _boxes(records: list[Report]) -> NDArray[np.float64]:
    outward = [-math.inf, math.inf] * 2
    boxes = [list(map(rounded, map(from_text, record["box"]), outward)) for record in records]
    return np.array(boxes, np.float64).reshape(-1, 4)

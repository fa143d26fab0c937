"""Asking zeroset about single points, to compare it with another system's own evaluation."""

import functools
import operator

import numpy as np

import zeroset

# Multiples of 1/4, so that each is exact, and is the centre of a pixel. They include 0, ±1 and halves.
LINE = [(x, 0.0) for x in (-2.5, -2, -1, -0.5, 0, 0.25, 0.5, 1, 1.5, 2.75)]
PLANE = [(x, y) for x in (-2.5, -1, 0, 0.75, 2) for y in (-2, -0.75, 0, 1.5)]


def where_it_holds(make_relation, points, tests):
    """The points at which their own test holds. `make_relation` gets a function of x, y and an equality."""

    def condition(x, y, equal):
        cases = (equal(x, a) & equal(y, b) & test(x, y) for (a, b), test in zip(points, tests, strict=True))
        return functools.reduce(operator.or_, cases)

    drawing = zeroset.draw(make_relation(condition), window=(-3.125, 3.125, -3.125, 3.125), size=25)
    assert drawing.undecided == 0
    pixels = np.asarray(drawing)
    holding = {(x, y) for x, y in points if pixels[round(12 - 4 * y), round(12 + 4 * x)] == zeroset.BLACK}
    assert len(holding) == drawing.black
    return holding


def same(first, second, **options):
    """Whether two relations have one drawing, which is neither empty nor undecided."""
    a, b = (zeroset.draw(relation, **{"size": 48, **options}) for relation in (first, second))
    assert a.black > 0 and a.undecided == 0
    return np.array_equal(a, b)

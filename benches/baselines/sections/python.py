"""Calls from Python, each with the reading of its relation."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import zeroset

from .. import marching
from ..harness import Harness, require
from ..polynomials import coefficients, kac
from ..tables import against, duration, table

CIRCLES: dict[str, Any] = {
    "text": "x^2 + y^2 = 1",
    "a function": lambda x, y: x**2 + y**2 - 1,
    "an array": np.array([[-1, 0, 1], [0, 0, 0], [1, 0, 0]]),
}

# Each makes a call, and says whether its answer is right for a circle.
CALLS: dict[str, Callable[[Any], bool]] = {
    "`draw`": lambda circle: zeroset.draw(circle, size=256).undecided == 0,
    "`draw`, as an array": lambda circle: bool(np.asarray(zeroset.draw(circle, size=256))[128, 64] == 1),
    "`trace`": lambda circle: len(zeroset.trace(circle, size=256)) == 1,
    "`intersect` with a line": lambda circle: len(zeroset.intersect(circle, "y = x").points) == 2,
    "`analyze`": lambda circle: zeroset.analyze(circle).components == 1,
}


def calls(harness: Harness) -> Iterator[str]:
    degree, size = harness.choose((100, 4096), quick=(10, 256))
    curve = kac(degree)
    floats = coefficients(curve)
    theirs, _ = harness.time(partial(marching.polynomial, floats, size))
    forms: dict[str, Any] = {"text": str(curve), "integers": floats.astype(np.int64), "floats": floats}
    rows, counts = [], set()
    for form, relation in forms.items():
        ours, lines = harness.time(partial(zeroset.trace, relation, window=(-1, 1, -1, 1), size=size))
        counts.add(len(lines))
        rows.append([f"from {form}", *against(ours, theirs)])
    require(len(counts) == 1 and 0 not in counts, f"the forms of one curve give {counts} polylines")
    yield table([f"`trace` of Kac, degree {degree}, at {size:,}²", "zeroset", "marching", "ratio"], rows)

    rows = []
    for name, call in CALLS.items():
        timed = [harness.time(partial(call, circle)) for circle in CIRCLES.values()]
        require(all(is_right for _, is_right in timed), f"{name} is wrong for a circle")
        rows.append([name, *(duration(seconds) for seconds, _ in timed)])
    yield table(["a circle, at 256²", *(f"from {form}" for form in CIRCLES)], rows)

"""Prints the median seconds of one call from Python, with the reading of its relation.

python3 python.py curve FILE text|integers|floats
python3 python.py circle draw|array|trace|intersect|analyze text|function|array
"""

import re
import statistics
import sys
import timeit
from pathlib import Path

import numpy as np

import zeroset

CIRCLES = {
    "text": "x^2 + y^2 = 1",
    "function": lambda x, y: x**2 + y**2 - 1,
    "array": np.array([[-1, 0, 1], [0, 0, 0], [1, 0, 0]]),
}

CALLS = {
    "draw": lambda circle: zeroset.draw(circle, size=256),
    "array": lambda circle: np.asarray(zeroset.draw(circle, size=256)),
    "trace": lambda circle: zeroset.trace(circle, size=256),
    "intersect": lambda circle: zeroset.intersect(circle, "y = x"),
    "analyze": zeroset.analyze,
}


def coefficients(text):
    """Of a sum of monomials with whole coefficients."""
    terms = {}
    for sign, term in re.findall(r"([+-]?)([^+-]+)", "".join(text.split())):
        powers = {name: int(power or 1) for name, power in re.findall(r"([xy])\^?(\d*)", term)}
        terms[powers.get("x", 0), powers.get("y", 0)] = int(sign + (re.match(r"\d*", term)[0] or "1"))
    table = np.zeros(np.max(list(terms), axis=0) + 1, np.int64)
    for place, coefficient in terms.items():
        table[place] = coefficient
    return table


def curve(path, form):
    text, window = Path(path).read_text(), (-1, 1, -1, 1)
    relation = text if form == "text" else coefficients(text).astype(float if form == "floats" else int)
    assert np.array_equal(*(zeroset.draw(each, window=window, size=64) for each in (relation, text)))
    return lambda: zeroset.trace(relation, window=window, size=4096)


def circle(call, form):
    return lambda: CALLS[call](CIRCLES[form])


if __name__ == "__main__":
    work = {"curve": curve, "circle": circle}[sys.argv[1]](*sys.argv[2:])
    print(statistics.median(timeit.repeat(work, number=1, repeat=21)))

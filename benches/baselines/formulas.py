"""The inputs that are written out. Those that are sampled too have their value in NumPy beside their text."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy import cos, exp, log, sin, sqrt
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True)
class Formula:
    """`text` holds where `value` is zero. The window runs from -`reach` to `reach` on each axis."""

    text: str
    value: Callable[..., Array]
    reach: int

    def window(self, axes: int) -> str:
        return ",".join([f"-{self.reach},{self.reach}"] * axes)


def ripples(x: Array, y: Array) -> Any:
    square = x * x + y * y
    return exp(square / -60) * sin(4 * sqrt(square + 1)) - log(3 + cos(x + y)) / 12


RELATIONS = {
    "waves": Formula("sin(x^2 + y^2) = cos(x y)", lambda x, y: sin(x * x + y * y) - cos(x * y), 10),
    "lattice": Formula("y sin(x) + x cos(y) = 1", lambda x, y: y * sin(x) + x * cos(y) - 1, 10),
    "cells": Formula(
        "sin(sin(x) + cos(y)) = cos(sin(x y) + cos(x))",
        lambda x, y: sin(sin(x) + cos(y)) - cos(sin(x * y) + cos(x)),
        10,
    ),
    "ripples": Formula("exp(-(x^2 + y^2)/60) sin(4 sqrt(x^2 + y^2 + 1)) = ln(3 + cos(x + y))/12", ripples, 10),
}


def barth(x: Array, y: Array, z: Array) -> Any:
    p = (1 + 5**0.5) / 2
    xx, yy, zz = x * x, y * y, z * z
    return 4 * (p * p * xx - yy) * (p * p * yy - zz) * (p * p * zz - xx) - (1 + 2 * p) * (xx + yy - 1 + zz) ** 2


SURFACES = {
    "the Barth sextic": Formula(
        "p = (1 + sqrt(5))/2; 4(p^2 x^2 - y^2)(p^2 y^2 - z^2)(p^2 z^2 - x^2) = (1 + 2p)(x^2 + y^2 + z^2 - 1)^2",
        barth,
        2,
    ),
    "the gyroid": Formula(
        "sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = 0",
        lambda x, y, z: sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x),
        10,
    ),
}

# What each shows, and its text. All are drawn on [-10,10]².
EVERYDAY = {
    "a hole": "y = sin(x)/x",
    "poles": "y = tan(x)",
    "steps": "y = x - floor(x)",
    "a touching zero": "(y - sin(x))^2 = 0",
    "the end of a domain": "y = sqrt(9 - x^2) + ln(x + 2)",
    "a region": "sin(x) cos(y) > 1/3 and x^2 + y^2 < 64",
    "a variable exponent": "y = 2^x - x^2",
    "complex values": "z = (x + i y)/3; abs(1 + z + z^2/2 + z^3/6) <= 1",
    "a polar curve": "r = 9 cos(7 theta/3)",
    "a parametric curve": "x = 9 sin(3t) and y = 9 sin(4t) and 0 <= t <= 7",
    "a Bessel function": "besselj(0, x y) = sin(x)/4",
    "the gamma function": "y = gamma(x)",
}

# Two curves, the reach of the window, and the number of points, which can be counted without zeroset.
SYSTEMS = [
    ("y = sin(x)", "y = x/10", 10, 7),
    # Each of seven branches enters the circle, and leaves it.
    ("y = tan(x)", "x^2 + y^2 = 100", 11, 14),
    # The fixed points of exp, one in each strip of height 2π.
    ("exp(x) cos(y) = x", "exp(x) sin(y) = y", 30, 10),
    # Ten circles cross the hyperbola four times each.
    ("cos(x^2 + y^2) = 0", "x y = 1", 6, 40),
    # Fifteen pairs of positive zeros have a sum below 20.
    ("besselj(0, x + y) = 0", "besselj(0, x - y) = 0", 10, 60),
]

"""Exact numbers, to and from text."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = "int | float | Fraction | Decimal | np.integer[Any] | np.floating[Any]"


def exact(number: object) -> Fraction:
    """A float counts as its exact binary value."""
    if isinstance(number, np.ndarray) and number.ndim == 0 and not np.ma.is_masked(number):
        number = number[()]
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, float | np.floating | Decimal):
        try:
            return Fraction(*number.as_integer_ratio())
        except (OverflowError, ValueError):
            raise ValueError(f"expected a finite number; got {number}") from None
    if getattr(number, "is_Float", False):
        return exact(sys.modules["sympy"].Rational(number))
    raise TypeError(f"expected a real number; got {type(number).__name__}")


def to_text(number: object) -> str:
    """Goes through `Decimal`, since Python limits the digits between `int` and `str`."""
    ratio = exact(number)
    numerator = f"{Decimal(ratio.numerator):f}"
    return numerator if ratio.denominator == 1 else f"{numerator}/{Decimal(ratio.denominator):f}"


def from_text(text: str) -> Fraction:
    """The reverse of `to_text`."""
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def rounded(number: Fraction, towards: float) -> float:
    """The nearest double on the side of `towards`, which is an infinity."""
    largest = Fraction(sys.float_info.max)
    nearest = float(max(-largest, min(number, largest)))
    is_on_wrong_side = nearest < number if towards > 0 else nearest > number
    return math.nextafter(nearest, towards) if is_on_wrong_side else nearest


def whole(number: Any, keyword: str) -> int:
    """A count that the native half can take. That half knows the true limit."""
    try:
        count = operator.index(number)
    except TypeError:
        raise TypeError(f"{keyword}: expected a whole number; got {number!r}") from None
    if not 0 < count < 2**32:
        raise ValueError(f"{keyword}: {count} is too {'small' if count < 1 else 'large'}")
    return count

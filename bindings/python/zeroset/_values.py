"""NumPy's values as terms, with what a term lacks: whether it is complex, and where it is nan.

A comparison with nan is false in NumPy, so its negation is true. In the library both fail. So a value carries
the conditions under which it is nan, and they join a comparison wherever its falsehood matters. An infinite
value is no value here: at a pole, neither a comparison nor its negation holds.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from ._numbers import exact
from ._terms import FALSE, IMAGINARY_UNIT, TRUE, Term, apply, fold, piecewise, term


class TraceError(TypeError):
    """A function cannot be traced. The message says what to write instead."""


@dataclass(frozen=True, eq=False)
class Value:
    """A float or a complex number."""

    term: Term
    is_complex: bool = False
    nan: dict[Term, None] = field(default_factory=dict)
    """It is nan where any of these holds. They are an ordered set, so that the formula is the same on each run."""


@dataclass(frozen=True, eq=False)
class Truth:
    """A bool."""

    term: Term
    """Holds where it is true."""
    negatable: Term
    """The same, and its negation holds where it is false."""

    def __invert__(self) -> Truth:
        negation = ~self.negatable
        return Truth(negation, negation)

    def __and__(self, other: Truth) -> Truth:
        return Truth(self.term & other.term, self.negatable & other.negatable)

    def __or__(self, other: Truth) -> Truth:
        return Truth(self.term | other.term, self.negatable | other.negatable)

    def __xor__(self, other: Truth) -> Truth:
        return self & ~other | ~self & other


Symbolic: TypeAlias = Value | Truth


def nan_of(values: Iterable[Value]) -> dict[Term, None]:
    nan: dict[Term, None] = {}
    for value in values:
        nan.update(value.nan)
    return nan


def constant(given: object) -> Symbolic:
    if isinstance(given, bool | np.bool_):
        return Truth(TRUE, TRUE) if given else Truth(FALSE, FALSE)
    if not isinstance(given, numbers.Complex | Decimal):
        raise TraceError(f"a {type(given).__name__} cannot be combined with x or y; use numbers and NumPy's functions")
    try:
        if isinstance(given, numbers.Real | Decimal):
            return Value(term(exact(given)))
        imaginary = IMAGINARY_UNIT * exact(given.imag)
        return Value(imaginary + exact(given.real) if given.real else imaginary, is_complex=True)
    except ValueError:
        raise TraceError(f"{given} is no number; to leave points out, write np.where(c, value, np.nan)") from None


def as_value(given: Symbolic) -> Value:
    return given if isinstance(given, Value) else Value(piecewise(given.negatable, 1, 0))


def as_truth(given: Symbolic) -> Truth:
    return given if isinstance(given, Truth) else compare("!=", given, Value(term(0)))


def compare(operator: str, left: Value, right: Value) -> Truth:
    if operator not in ("==", "!=") and (left.is_complex or right.is_complex):
        raise TraceError("complex values have no order; compare their abs, .real or .imag")
    plain, nan = apply(operator, left.term, right.term), nan_of([left, right])
    if not nan:
        return Truth(plain, plain)
    if operator == "!=":
        either = plain | fold("or", nan)
        return Truth(either, either)
    return Truth(plain, plain & ~fold("or", nan))


def where(condition: Truth, chosen: Value | None, other: Value | None) -> Value:
    """`None` stands for nan."""
    holds = condition.negatable
    nan: dict[Term, None] = {}
    for case, value in [(holds, chosen), (~holds, other)]:
        if value is None:
            nan[case] = None
        elif value.nan:
            nan[case & fold("or", value.nan)] = None
    if chosen and other:
        return Value(piecewise(holds, chosen.term, other.term), chosen.is_complex or other.is_complex, nan)
    value = chosen or other
    if value is None:
        raise TraceError("this is nan everywhere")
    return Value(piecewise(holds if chosen else ~holds, value.term), value.is_complex, nan)

"""Exact formulas, with the meaning that the library gives them. SymPy's trees and traced functions become these."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from . import _native
from ._numbers import to_text

Operand: TypeAlias = "Term | int | Fraction"


@dataclass(frozen=True, eq=False)
class Term:
    """A value or a condition. Where a value is undefined, a comparison of it fails, and so does its negation."""

    native: _native.Term
    number: Fraction | None = None
    """Its value, if it is a plain number."""
    may_be_constant: bool = False
    """Whether it, or one of its pieces, has no variable."""

    def __neg__(self) -> Term:
        return apply("-", self)

    def __add__(self, other: Operand) -> Term:
        return apply("+", self, other)

    def __sub__(self, other: Operand) -> Term:
        return apply("-", self, other)

    def __mul__(self, other: Operand) -> Term:
        return apply("*", self, other)

    def __truediv__(self, other: Operand) -> Term:
        return apply("/", self, other)

    def __lt__(self, other: Operand) -> Term:
        return apply("<", self, other)

    def __le__(self, other: Operand) -> Term:
        return apply("<=", self, other)

    def __gt__(self, other: Operand) -> Term:
        return apply(">", self, other)

    def __ge__(self, other: Operand) -> Term:
        return apply(">=", self, other)

    def equals(self, other: Operand) -> Term:
        return apply("==", self, other)

    def __and__(self, other: Term) -> Term:
        return apply("and", self, other)

    def __or__(self, other: Term) -> Term:
        return apply("or", self, other)

    def __xor__(self, other: Term) -> Term:
        return self & ~other | ~self & other

    def __invert__(self) -> Term:
        return apply("not", self)


def term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    return Term(_native.Term.number(to_text(operand)), Fraction(operand), may_be_constant=True)


def apply(name: str, *operands: Operand) -> Term:
    """A constant, an operator, or a function by its name in plain text."""
    terms = [term(operand) for operand in operands]
    native = _native.Term.apply(name, [each.native for each in terms])
    return Term(native, may_be_constant=all(each.may_be_constant for each in terms))


def fold(name: str, terms: Iterable[Term]) -> Term:
    return functools.reduce(functools.partial(apply, name), terms)


def piecewise(*operands: Operand) -> Term:
    """Conditions and values in turn. Where none holds it is the value that is left over, or undefined."""
    return Term(apply("piecewise", *operands).native, may_be_constant=True)


def power(base: Term, exponent: Term) -> Term:
    """As in NumPy and SymPy, a negative base needs a whole exponent. The library would take an odd root of it."""
    plain = apply("^", base, exponent)
    if not exponent.may_be_constant or (base.number is not None and base.number >= 0):
        return plain
    if exponent.number is None:
        return piecewise((base >= 0) | is_whole(exponent), plain)
    denominator = exponent.number.denominator
    if denominator == 1 or denominator % 2 == 0:
        return plain
    return apply("^", apply("sqrt", base), 2 * exponent.number)


def is_whole(value: Term) -> Term:
    return value.equals(apply("floor", value))


def heaviside(value: Term, at_zero: Term | None = None) -> Term:
    """Without `at_zero` it is undefined there."""
    return piecewise(value < 0, 0, value > 0, 1, *([] if at_zero is None else [at_zero]))


AXES = tuple(Term(_native.Term.apply(name, [])) for name in "xyz")
PI, E, IMAGINARY_UNIT = apply("pi"), apply("e"), apply("i")
TRUE, FALSE = term(0).equals(0), term(0).equals(1)

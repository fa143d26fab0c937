"""Each kind of relation that a caller may give."""

from __future__ import annotations

import dataclasses
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _tracing
from ._framing import Size, Window, axes_of, constant, sides, window_text
from ._numbers import to_text
from ._options import READING, Options, name, names
from ._terms import Term

# SymPy has no types, so its objects pass as any of these.
Relation: TypeAlias = "str | Callable[..., Any] | ArrayLike"


@dataclass(frozen=True)
class Text:
    """Text with the settings for reading it. Any relation has this form, in which it can be pickled."""

    text: str
    format: str = "auto"
    variables: tuple[str, ...] = ()
    integers: tuple[str, ...] = ()
    complex: str | None = None
    parameters: tuple[tuple[str, str], ...] = ()
    level: str | None = None
    """What its value is to equal. Added to the text, this could change how the text is read."""

    def read(self, job: _native.Job) -> _native.Relation:
        return _native.parse(job, self)

    def as_text(self, job: _native.Job) -> Text:
        return self

    def at_level(self, job: _native.Job, level: Fraction) -> Text:
        return dataclasses.replace(self, level=to_text(level))


@dataclass(frozen=True)
class Formula:
    """A condition, or a value that is to equal zero."""

    term: Term

    def read(self, job: _native.Job) -> _native.Relation:
        condition = self.term if self.term.native.is_condition else self.term.equals(0)
        return _native.build(job, condition.native)

    def as_text(self, job: _native.Job) -> Text:
        return Text(self.read(job).source)

    def at_level(self, job: _native.Job, level: Fraction) -> Text:
        if self.term.native.is_condition:
            return self.as_text(job).at_level(job, level)
        # The text of an array's equation is scaled to whole coefficients, so it has other levels.
        return Formula(self.term.equals(level)).as_text(job)


def source(job: _native.Job, relation: Relation, axes: int, options: Options) -> Text | Formula:
    """`axes` is 2 for a curve and 3 for a surface."""
    parameters = options.get("parameters") or {}
    if isinstance(relation, str):
        _check_applicable(options, "text", ["variables", "parameters", "format", "integers", "complex"])
        return Text(
            relation,
            options.get("format") or "auto",
            names(options.get("variables")),
            names(options.get("integers")),
            options.get("complex"),
            tuple((name(key), constant(value)) for key, value in parameters.items()),
        )
    sympy = sys.modules.get("sympy")
    if sympy and isinstance(relation, sympy.Basic) and not isinstance(relation, sympy.MatrixBase):
        from . import _sympy

        is_lambda = isinstance(relation, sympy.Lambda)
        _check_applicable(options, "this SymPy object", ["parameters"] if is_lambda else ["variables", "parameters"])
        return Formula(_sympy.convert(relation, axes_of(relation, options), parameters))
    if callable(relation):
        _check_applicable(options, "a function", [])
        return Formula(_tracing.convert(relation, axes))
    if isinstance(relation, bool | np.bool_):
        raise TypeError(f"the relation is just {relation}, since SymPy's == compares forms; write Eq(a, b), or a - b")
    _check_applicable(options, "an array", ["basis"])
    return Formula(_polynomial(job, relation, options.get("basis") or "monomial"))


def in_view(
    job: _native.Job, given: Relation, window: Window, size: Size, options: Options
) -> tuple[_native.Relation, _native.View]:
    relation = source(job, given, 2, options).read(job)
    text = window_text(window, [relation], axes_of(given, options))
    return relation, _native.view(job, relation, text, sides(size, 2))


def _check_applicable(options: Options, kind: str, applicable: list[str]) -> None:
    for keyword in READING:
        if options.get(keyword) is not None and keyword not in applicable:
            raise TypeError(f"{keyword}= does not apply to {kind}")


def _is_formula(given: object) -> bool:
    return isinstance(given, str) or callable(given) or bool(getattr(given, "free_symbols", None))


def _polynomial(job: _native.Job, given: Any, basis: str) -> Term:
    if np.any(getattr(given, "mask", False)):
        raise ValueError("some coefficients are masked; fill them in")
    # From a list, NumPy would round a long integer that stands beside a float.
    array = np.asarray(given, dtype=None if isinstance(given, np.ndarray) else object)
    if array.ndim == 0:
        raise TypeError(
            f"a relation is text, a SymPy object, an array of coefficients or a function; got {type(given).__name__}"
        )
    if array.ndim == 1 and array.dtype == object and any(map(_is_formula, array)):
        raise TypeError("expected one relation; got several. Give each as an argument or a call of its own")
    flat = array.ravel()
    coefficients: list[int] | list[float] | list[str]
    if np.can_cast(array.dtype, np.int64):
        coefficients = flat.astype(np.int64).tolist()
    elif array.dtype.kind == "f" and array.dtype.itemsize <= 8:
        coefficients = flat.astype(np.float64).tolist()
    else:
        try:
            coefficients = [to_text(number) for number in flat]
        except TypeError as error:
            raise TypeError(f"coefficients: {error}") from None
    return Term(_native.Term.polynomial(job, basis, array.shape, coefficients))

"""What NumPy's functions mean, other than its ufuncs. Each has its original's arguments, or some of them."""

from __future__ import annotations

import inspect
import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _ufuncs
from ._terms import apply, term
from ._values import Truth, Value, as_truth, as_value, where

if TYPE_CHECKING:
    from ._traced import Trace


def _is_float(given: object, test: Callable[[Any], bool]) -> bool:
    return isinstance(given, float | np.floating) and test(given)


def _where(trace: Trace, condition: Any, x: Any, y: Any) -> Any:
    case = as_truth(trace.read(condition))
    first, second = (None if _is_float(given, math.isnan) else trace.read(given) for given in (x, y))
    if isinstance(first, Truth) and isinstance(second, Truth):
        return trace.wrap(case & first | ~case & second)
    return trace.wrap(where(case, *(None if each is None else as_value(each) for each in (first, second))))


def _select(trace: Trace, condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(trace, condition, choice, default)
    return default


def _clip(trace: Trace, a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    for ufunc, bounds, unbounded in [(np.maximum, (a_min, min), -math.inf), (np.minimum, (a_max, max), math.inf)]:
        for bound in bounds:
            if bound is not None and not _is_float(bound, unbounded.__eq__):
                a = trace.ufunc(ufunc, a, bound)
    return a


def _round(trace: Trace, a: Any, decimals: int = 0) -> Any:
    scale = Fraction(10) ** operator.index(decimals)
    return trace.apply(_ufuncs.Rule(lambda value: apply("rint", value * scale) / scale), a)


def _is_complex(trace: Trace, given: Any) -> bool:
    return as_value(trace.read(given)).is_complex


def _real(trace: Trace, val: Any) -> Any:
    return trace.apply(_ufuncs.REAL_PART, val) if _is_complex(trace, val) else val


def _imag(trace: Trace, val: Any) -> Any:
    return trace.apply(_ufuncs.IMAGINARY_PART, val) if _is_complex(trace, val) else trace.wrap(Value(term(0)))


def _angle(trace: Trace, z: Any, deg: bool = False) -> Any:
    angle = trace.apply(_ufuncs.ANGLE if _is_complex(trace, z) else _ufuncs.REAL_ANGLE, z)
    return trace.ufunc(np.degrees, angle) if deg else angle


def _filled(trace: Trace, like: Any, number: int) -> Any:
    symbolic = trace.read(like)
    if isinstance(symbolic, Truth):
        return trace.wrap(trace.read(bool(number)))
    return trace.wrap(trace.read(complex(number) if symbolic.is_complex else number))


def _polyval(trace: Trace, p: Any, x: Any) -> Any:
    value = _filled(trace, x, 0)
    for coefficient in p:
        value = value * x + coefficient
    return value


_MEANINGS: dict[Any, Callable[..., Any]] = {
    np.where: _where,
    np.select: _select,
    np.clip: _clip,
    np.round: _round,
    np.around: _round,
    np.real: _real,
    np.imag: _imag,
    np.angle: _angle,
    np.polyval: _polyval,
    np.zeros_like: lambda trace, a: _filled(trace, a, 0),
    np.ones_like: lambda trace, a: _filled(trace, a, 1),
    np.sinc: lambda trace, x: trace.apply(_ufuncs.SINC, x),
    np.i0: lambda trace, x: trace.apply(_ufuncs.Rule(lambda value: apply("besseli", 0, value)), x),
}


def array_function(trace: Trace, function: Any, arguments: Any, keywords: Any) -> Any:
    name = function.__name__
    # `polyval2d` and its like are plain arithmetic, so NumPy's own code can be traced.
    if function.__module__.startswith("numpy.polynomial.") and name.endswith(("val", "val2d", "val3d")):
        return function.__wrapped__(*arguments, **keywords)
    if function not in _MEANINGS:
        trace.refuse(f"`{name}` is not supported; write it with operators, ufuncs and np.where")
    try:
        inspect.signature(_MEANINGS[function]).bind(trace, *arguments, **keywords)
    except TypeError as error:
        trace.refuse(f"`{name}` is not supported with these arguments: {error}")
    return _MEANINGS[function](trace, *arguments, **keywords)

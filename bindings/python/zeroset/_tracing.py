"""From a Python function to its formula, by calling it on symbols. It is never sampled."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ._terms import AXES, Term
from ._traced import Trace, Traced
from ._values import TraceError, Value


def convert(function: Callable[..., Any], axes: int) -> Term:
    try:
        _check_arguments(function, axes)
        trace = Trace(is_complex=False)
        result = _call(function, trace, axes)
        # Real roots and logarithms are written otherwise beside complex values, which may have come after them.
        return _call(function, Trace(is_complex=True), axes) if trace.made_complex else result
    except TraceError as error:
        raise TraceError(f"cannot trace this function: {error}") from error.__cause__ or error


def _check_arguments(function: Callable[..., Any], axes: int) -> None:
    try:
        inspect.signature(function).bind(*AXES[:axes])
    except ValueError:
        pass  # Some built-in functions have no signature.
    except TypeError:
        example = "lambda x, y: np.sin(x) - y" if axes == 2 else "lambda x, y, z: x*y - z"
        raise TraceError(f"here it must take {axes} arguments, as in {example}") from None


def _call(function: Callable[..., Any], trace: Trace, axes: int) -> Term:
    try:
        result = function(*(trace.wrap(Value(axis)) for axis in AXES[:axes]))
    except TraceError:
        raise
    except Exception as error:
        raise (trace.refusal or TraceError(f"it raised {type(error).__name__}: {error}")) from error
    if trace.refusal:
        raise trace.refusal
    if trace.made_array and trace.made_complex:
        # For one, the `imag` of an array of objects is always 0.
        raise TraceError("complex values cannot be mixed with arrays of x and y; write the arithmetic out")
    if isinstance(result, np.ndarray) and result.ndim == 0:
        result = result[()]
    if not isinstance(result, Traced):
        raise TraceError(
            f"it must return one value or comparison that is made from its arguments; got {type(result).__name__}"
        )
    return trace.read(result).term

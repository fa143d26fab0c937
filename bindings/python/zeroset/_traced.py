"""What a traced function gets in place of x, y and z. It records what is done to it, and has no value."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from . import _ufuncs
from ._array_functions import array_function
from ._values import Symbolic, TraceError, Truth, Value, as_truth, as_value, compare, constant

_COMPARISONS: dict[Any, str] = {
    np.equal: "==",
    np.not_equal: "!=",
    np.less: "<",
    np.less_equal: "<=",
    np.greater: ">",
    np.greater_equal: ">=",
}

_LOGICAL: dict[Any, Callable[..., Truth]] = {
    np.logical_and: operator.and_,
    np.logical_or: operator.or_,
    np.logical_xor: operator.xor,
    np.logical_not: operator.invert,
}

_BITWISE: dict[Any, Callable[..., Truth]] = {
    np.bitwise_and: operator.and_,
    np.bitwise_or: operator.or_,
    np.bitwise_xor: operator.xor,
    np.invert: operator.invert,
}


@dataclass
class Trace:
    """One call of a function."""

    is_complex: bool
    """Whether the formula is known to have complex values."""
    made_complex: bool = False
    made_array: bool = False
    refusal: TraceError | None = None
    """Kept, since the function or NumPy may catch it and go on."""

    def refuse(self, cause: str) -> NoReturn:
        self.refusal = self.refusal or TraceError(cause)
        raise TraceError(cause)

    def read(self, given: object) -> Symbolic:
        if isinstance(given, np.ndarray) and given.ndim == 0:
            given = given[()]
        if isinstance(given, Traced) and given.trace is not self:
            self.refuse("it keeps a value from an earlier call")
        symbolic = given.symbolic if isinstance(given, Traced) else constant(given)
        self.made_complex |= isinstance(symbolic, Value) and symbolic.is_complex
        return symbolic

    def apply(self, rule: _ufuncs.Rule, *arguments: object) -> Traced:
        return self.wrap(rule.of([as_value(self.read(argument)) for argument in arguments], self.is_complex))

    def wrap(self, symbolic: Symbolic) -> Traced:
        return Traced(self, symbolic)

    def ufunc(self, ufunc: np.ufunc, *inputs: object) -> Traced | tuple[Traced, ...]:
        arguments = [self.read(given) for given in inputs]
        are_truths = all(isinstance(argument, Truth) for argument in arguments)
        if ufunc in _COMPARISONS:
            return self.wrap(compare(_COMPARISONS[ufunc], *map(as_value, arguments)))
        if ufunc in _LOGICAL:
            return self.wrap(_LOGICAL[ufunc](*map(as_truth, arguments)))
        if ufunc in _BITWISE and not are_truths:
            self.refuse("& | ^ ~ take comparisons, as in (x < 1) & (y < 2), and a power is written x**2")
        if ufunc in _BITWISE or (ufunc is np.multiply and are_truths):
            return self.wrap(_BITWISE[np.bitwise_and if ufunc is np.multiply else ufunc](*arguments))
        if are_truths:
            self.refuse("NumPy and Python differ on arithmetic with bools; write a | b, or 1*a + 1*b")
        if ufunc is np.conjugate:
            value = as_value(arguments[0])
            return self.apply(_ufuncs.CONJUGATE, *inputs) if value.is_complex else self.wrap(value)
        rule = _ufuncs.rule_for(ufunc)
        if isinstance(rule, tuple):
            return tuple(self.apply(each, *inputs) for each in rule)
        return self.apply(rule, *inputs)


def _forward(ufunc: np.ufunc) -> Callable[..., Any]:
    return lambda *operands: ufunc(*operands)


def _reflected(ufunc: np.ufunc) -> Callable[..., Any]:
    return lambda self, other: ufunc(other, self)


class Traced:
    """Operators go to NumPy's ufuncs, and those come back to `__array_ufunc__`."""

    def __init__(self, trace: Trace, symbolic: Symbolic) -> None:
        self.trace, self.symbolic = trace, symbolic

    __add__, __radd__ = _forward(np.add), _reflected(np.add)
    __sub__, __rsub__ = _forward(np.subtract), _reflected(np.subtract)
    __mul__, __rmul__ = _forward(np.multiply), _reflected(np.multiply)
    __truediv__, __rtruediv__ = _forward(np.divide), _reflected(np.divide)
    __floordiv__, __rfloordiv__ = _forward(np.floor_divide), _reflected(np.floor_divide)
    __mod__, __rmod__ = _forward(np.remainder), _reflected(np.remainder)
    __pow__, __rpow__ = _forward(np.power), _reflected(np.power)
    __and__, __rand__ = _forward(np.bitwise_and), _reflected(np.bitwise_and)
    __or__, __ror__ = _forward(np.bitwise_or), _reflected(np.bitwise_or)
    __xor__, __rxor__ = _forward(np.bitwise_xor), _reflected(np.bitwise_xor)
    __neg__, __pos__ = _forward(np.negative), _forward(np.positive)
    __abs__, __invert__ = _forward(np.absolute), _forward(np.invert)
    __floor__, __ceil__, __trunc__ = _forward(np.floor), _forward(np.ceil), _forward(np.trunc)
    __lt__, __le__ = _forward(np.less), _forward(np.less_equal)
    __gt__, __ge__ = _forward(np.greater), _forward(np.greater_equal)
    __eq__, __ne__ = _forward(np.equal), _forward(np.not_equal)
    conj = conjugate = _forward(np.conjugate)

    def __round__(self, digits: int | None = None) -> Any:
        return self.__array_function__(np.round, (), (self, digits or 0), {})

    @property
    def real(self) -> Any:
        return self.__array_function__(np.real, (), (self,), {})

    @property
    def imag(self) -> Any:
        return self.__array_function__(np.imag, (), (self,), {})

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        if method != "__call__" or keywords:
            self.trace.refuse(f"`{ufunc.__name__}` is supported only as a plain call, with no keywords")
        if not any(isinstance(given, list | tuple) or getattr(given, "ndim", 0) for given in inputs):
            return self.trace.ufunc(ufunc, *inputs)
        each = np.frompyfunc(functools.partial(self.trace.ufunc, ufunc), ufunc.nin, ufunc.nout)
        return each(*(np.asarray(given, dtype=object) for given in inputs))

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        return array_function(self.trace, function, arguments, keywords)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """NumPy computes with an array of objects by their operators, and by their methods such as `sin`."""
        if dtype is not None and np.dtype(dtype) != object:
            self.trace.refuse(f"x and y cannot become an array of {np.dtype(dtype)}; use them as they are")
        self.trace.made_array = True
        array = np.empty((), dtype=object)
        array[()] = self
        return array

    def __getattr__(self, name: str) -> Any:
        if name not in _ufuncs.NUMPY:
            raise AttributeError(f"x and y stand for single numbers, and have no `{name}`")
        return functools.partial(getattr(np, name), self)

    def __bool__(self) -> NoReturn:
        self.trace.refuse(
            "it asks whether a comparison is true, which differs from point to point. "
            "For `if` write np.where(c, a, b); for `and`, `or` and `not` write & | ~; "
            "for 0 < x < 1 write (0 < x) & (x < 1); for max and min write np.maximum and np.minimum"
        )

    def __float__(self) -> NoReturn:
        self.trace.refuse(
            "it needs x or y as a plain number; write np.sin for math.sin, and x + 1j*y for complex(x, y)"
        )

    __int__ = __complex__ = __float__

    def __setitem__(self, key: object, value: object) -> NoReturn:
        self.trace.refuse("it assigns to a part of a value; write np.where(c, a, b)")

    def _sympy_(self) -> NoReturn:
        self.trace.refuse("it calls SymPy; use NumPy's functions, or give the SymPy expression itself")

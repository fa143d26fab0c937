"""What NumPy's and SciPy's ufuncs mean, as terms."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ._terms import IMAGINARY_UNIT, PI, Term, apply, heaviside, is_whole, piecewise, power, term
from ._values import TraceError, Value, nan_of


@dataclass(frozen=True)
class Rule:
    """The meaning of one function."""

    value: Callable[..., Term]
    nan: Callable[..., Term | None] = lambda *_: None
    """Where real and finite arguments give nan."""
    takes_complex: bool = False
    is_real: bool = False
    """Even of complex arguments."""
    leaves_reals: bool = False
    """In a formula with an imaginary unit, the library gives it a complex value where NumPy gives nan."""
    complex_value: Callable[..., Term] | None = None
    """For complex arguments, if `value` does not serve."""

    def of(self, arguments: list[Value], in_complex_formula: bool) -> Value:
        terms = [argument.term for argument in arguments]
        is_complex = any(argument.is_complex for argument in arguments)
        if is_complex and not self.takes_complex:
            raise TraceError("this function is supported only for real values")
        meaning = (self.complex_value if is_complex else None) or self.value
        value, nan = meaning(*terms), nan_of(arguments)
        own_nan = None if is_complex and self.leaves_reals else self.nan(*terms)
        if own_nan is not None:
            nan[own_nan] = None
            if self.leaves_reals and in_complex_formula:
                value = piecewise(~own_nan, apply("re", value + IMAGINARY_UNIT * 0))
        return Value(value, is_complex and not self.is_real, nan)


def _named(name: str) -> Callable[..., Term]:
    return functools.partial(apply, name)


def _entire(value: Callable[..., Term]) -> Rule:
    return Rule(value, takes_complex=True)


def _branched(value: Callable[..., Term], nan: Callable[..., Term | None], takes_complex: bool = False) -> Rule:
    return Rule(value, nan, takes_complex, leaves_reals=True)


def _negative(value: Term) -> Term:
    return value < 0


def _beyond_one(value: Term) -> Term:
    return apply("abs", value) > 1


def _both_zero(a: Term, b: Term) -> Term | None:
    return None if a.number or b.number else a.equals(0) & b.equals(0)


def _zero_divisor(_: Term, divisor: Term) -> Term | None:
    return None if divisor.number else divisor.equals(0)


def _negative_and_fractional(base: Term, exponent: Term) -> Term | None:
    if exponent.number is not None:
        return None if exponent.number.denominator == 1 else base < 0
    return None if base.number is not None and base.number >= 0 else (base < 0) & ~is_whole(exponent)


def _arctan2(y: Term, x: Term) -> Term:
    """NumPy gives 0 at the origin."""
    at_origin, angle = _both_zero(y, x), apply("atan2", y, x)
    return angle if at_origin is None else piecewise(at_origin, 0, angle)


def _reciprocal(value: Term) -> Term:
    if value.may_be_constant:
        raise TraceError("NumPy rounds the reciprocal of an integer, which this may be; write 1/a")
    return term(1) / value


def _angle(value: Term) -> Term:
    return piecewise(value.equals(0), 0, apply("arg", value))


_exp, _ln, _abs, _floor = map(_named, ["exp", "ln", "abs", "floor"])

_POWER = Rule(power, _negative_and_fractional, takes_complex=True, leaves_reals=True, complex_value=_named("^"))

NUMPY: dict[str, Rule] = {
    **{name: _entire(_named(name)) for name in ["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh"]},
    **{name: Rule(_named(name)) for name in ["cbrt", "sign", "floor", "ceil", "rint", "hypot", "gcd", "lcm"]},
    **{name: _branched(_named(name), _negative, takes_complex=True) for name in ["sqrt", "log", "log2", "log10"]},
    "add": _entire(_named("+")),
    "subtract": _entire(_named("-")),
    "multiply": _entire(_named("*")),
    "negative": _entire(_named("-")),
    "positive": _entire(lambda a: a),
    "square": _entire(lambda a: apply("^", a, 2)),
    "reciprocal": _entire(_reciprocal),
    "divide": Rule(_named("/"), _both_zero, takes_complex=True),
    "floor_divide": Rule(lambda a, b: _floor(a / b), _both_zero),
    "remainder": Rule(_named("mod"), _zero_divisor),
    "fmod": Rule(_named("fmod"), _zero_divisor),
    "power": _POWER,
    "float_power": _POWER,
    "absolute": Rule(_abs, takes_complex=True, is_real=True),
    "fabs": Rule(_abs),
    "trunc": Rule(lambda a: apply("sign", a) * _floor(_abs(a))),
    "minimum": Rule(_named("min")),
    "maximum": Rule(_named("max")),
    "heaviside": Rule(heaviside),
    "exp2": _entire(lambda a: apply("^", 2, a)),
    "expm1": _entire(lambda a: _exp(a) - 1),
    "log1p": _branched(lambda a: _ln(a + 1), lambda a: a < -1, takes_complex=True),
    "logaddexp": Rule(lambda a, b: _ln(_exp(a) + _exp(b))),
    "arcsin": _branched(_named("asin"), _beyond_one),
    "arccos": _branched(_named("acos"), _beyond_one),
    "arctan": Rule(_named("atan")),
    "arctan2": Rule(_arctan2),
    "arcsinh": Rule(_named("asinh")),
    "arccosh": _branched(_named("acosh"), lambda a: a < 1),
    "arctanh": _branched(_named("atanh"), _beyond_one),
    **{name: Rule(lambda a: a * PI / 180) for name in ["deg2rad", "radians"]},
    **{name: Rule(lambda a: a * 180 / PI) for name in ["rad2deg", "degrees"]},
}
NUMPY["true_divide"] = NUMPY["divide"]

# These are no ufuncs.
SINC = Rule(lambda a: apply("sinc", PI * a))
REAL_ANGLE = Rule(lambda a: piecewise(a < 0, PI, 0))
ANGLE = Rule(_angle, takes_complex=True, is_real=True)
REAL_PART = Rule(_named("re"), takes_complex=True, is_real=True)
IMAGINARY_PART = Rule(_named("im"), takes_complex=True, is_real=True)
CONJUGATE = _entire(_named("conj"))


def _of_whole_order(name: str) -> Callable[..., Term]:
    def value(order: Term, argument: Term) -> Term:
        if order.number is None or order.number.denominator != 1:
            raise TraceError("SciPy truncates this order; give a whole number, or use yv or kv")
        return apply(name, order, argument)

    return value


def _negative_second(_: Term, argument: Term) -> Term:
    return argument < 0


_TOTAL = ["gamma", "rgamma", "gammaln", "psi", "erf", "erfc", "erfi", "expi", "cbrt", "j0", "j1", "i0", "i1"]

# A tuple is for a function with several results.
SCIPY: dict[str, Rule | tuple[Rule, ...]] = {
    **{name: Rule(_named(name)) for name in _TOTAL},
    **{name: Rule(_named(name), _negative) for name in ["loggamma", "exp1", "y0", "y1", "k0", "k1"]},
    **{name: Rule(_named(name), _negative_second) for name in ["yv", "kv", "gammainc", "gammaincc"]},
    **{name: Rule(_named(name), lambda order, a: _negative_and_fractional(a, order)) for name in ["jv", "iv"]},
    **{name: Rule(_named(name), lambda a: a > 1) for name in ["ellipk", "ellipe"]},
    **{name: NUMPY[name] for name in ["exp2", "expm1", "log1p"]},
    "yn": Rule(_of_whole_order("yv"), _negative_second),
    "kn": Rule(_of_whole_order("kv"), _negative_second),
    "erfinv": Rule(_named("erfinv"), _beyond_one),
    "erfcinv": Rule(_named("erfcinv"), lambda a: _beyond_one(a - 1)),
    "_riemann_zeta": Rule(_named("zeta")),
    "exp10": Rule(lambda a: apply("^", 10, a)),
    "expit": Rule(lambda a: term(1) / (_exp(-a) + 1)),
    "logit": _branched(lambda a: _ln(a / (-a + 1)), lambda a: _beyond_one(a * 2 - 1)),
    "ndtr": Rule(lambda a: apply("erfc", -a / apply("sqrt", 2)) * Fraction(1, 2)),
    "airy": tuple(Rule(_named(name)) for name in ["airyai", "airyaiprime", "airybi", "airybiprime"]),
    "fresnel": (Rule(_named("fresnels")), Rule(_named("fresnelc"))),
    # For a negative argument SciPy gives the real part.
    "sici": (Rule(_named("Si")), Rule(lambda a: apply("Ci", _abs(a)))),
    "shichi": (Rule(_named("Shi")), Rule(lambda a: apply("Chi", _abs(a)))),
}


def rule_for(ufunc: np.ufunc) -> Rule | tuple[Rule, ...]:
    """A ufunc from elsewhere may have the same name, so the name alone does not count."""
    name = ufunc.__name__
    tables: list[tuple[Any, Any]] = [(np, NUMPY), (sys.modules.get("scipy.special._ufuncs"), SCIPY)]
    for module, table in tables:
        if name in table and getattr(module, name, None) is ufunc:
            rule: Rule | tuple[Rule, ...] = table[name]
            return rule
    raise TraceError(f"`{name}` is not supported; write it in other functions, or give the relation as text")

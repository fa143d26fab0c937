"""SymPy's trees as terms. This is imported only when there is one."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from . import _native
from ._jobs import chore
from ._numbers import exact
from ._options import name
from ._terms import AXES, FALSE, IMAGINARY_UNIT, PI, TRUE, E, Term, apply, fold, heaviside, piecewise, power, term

# These have the same name, arguments and domain in the library.
_SAME = """
    sin cos tan cot sec csc asin acos atan asec acsc atan2 sinh cosh tanh coth sech csch asinh acosh atanh asech acsch
    exp log sign floor ceiling sinc re im arg conjugate factorial gamma loggamma digamma trigamma polygamma uppergamma
    lowergamma erf erfc erfi erfinv erfcinv besselj bessely besseli besselk airyai airybi airyaiprime airybiprime
    Ei li Si Ci Shi Chi fresnels fresnelc Abs Mod
""".split()

# With a second argument these are other functions.
_SAME_OF_ONE = ["zeta", "elliptic_k", "elliptic_e"]

_FOLDED = {
    sympy.Add: "+",
    sympy.Mul: "*",
    sympy.And: "and",
    sympy.Or: "or",
    sympy.Min: "min",
    sympy.Max: "max",
}

_RENAMED = {
    **{getattr(sympy, same): same for same in _SAME + _SAME_OF_ONE},
    sympy.Eq: "==",
    sympy.Ne: "!=",
    sympy.Lt: "<",
    sympy.Le: "<=",
    sympy.Gt: ">",
    sympy.Ge: ">=",
    sympy.Not: "not",
}

_CONSTANTS = {
    sympy.pi: PI,
    sympy.E: E,
    sympy.I: IMAGINARY_UNIT,
    sympy.GoldenRatio: (apply("sqrt", 5) + 1) / 2,
    sympy.EulerGamma: -apply("digamma", 1),
    sympy.true: TRUE,
    sympy.false: FALSE,
}


def _lambert(value: Term, branch: Term | None = None) -> Term:
    return apply("ProductLog", 0 if branch is None else branch, value)


def _exponential_integral(order: Term, value: Term) -> Term:
    """E_n(x) is x^(n - 1) times the upper gamma function of 1 - n. For n > 1 it is 1/(n - 1) at 0."""
    n = order.number
    if n is None or n <= 1:
        return apply("expint", order, value)
    positive = power(apply("abs", value), term(n - 1)) * apply("uppergamma", 1 - n, value)
    return piecewise(value.equals(0), 1 / (n - 1), positive)


_WRITTEN_OUT: dict[Any, Any] = {
    sympy.Xor: lambda *all_: functools.reduce(operator.xor, all_),
    sympy.Implies: lambda a, b: ~a | b,
    sympy.Equivalent: lambda *all_: fold("and", all_) | ~fold("or", all_),
    sympy.ITE: lambda condition, a, b: condition & a | ~condition & b,
    sympy.Heaviside: heaviside,
    sympy.acot: lambda a: piecewise(a.equals(0), PI / 2, apply("acot", a)),
    sympy.frac: lambda a: a - apply("floor", a),
    sympy.Li: lambda a: apply("li", a) - apply("li", 2),
    sympy.LambertW: _lambert,
    sympy.expint: _exponential_integral,
    sympy.UnevaluatedExpr: lambda a: a,
}

_COMPLEX_PARTS = (sympy.re, sympy.im, sympy.arg, sympy.conjugate)

# SymPy makes these complex where their last argument is negative, and the library leaves them undefined there.
_CUT_BELOW_ZERO = "LambertW Ci Chi li Li loggamma bessely besselk uppergamma lowergamma expint besselj besseli".split()


def convert(tree: Any, axes: Sequence[str], parameters: Mapping[Any, Any]) -> Term:
    """A symbol is known by its name, whatever its assumptions."""
    if isinstance(tree, sympy.Lambda):
        if not all(isinstance(argument, sympy.Symbol) for argument in tree.signature):
            raise TypeError("a Lambda must take one symbol for each axis")
        tree = tree.expr
    if len(axes) not in (2, 3) or len(set(axes)) != len(axes):
        raise ValueError(f"name two different variables, or three for a surface; got {', '.join(axes)}")
    tree = _without_polys(tree)
    # SymPy's own substitution would round beside a Float.
    values = _needed(tree, {name(key): _parameter(value) for key, value in parameters.items()}, axes)
    _check_dummies([tree, *values.values()])
    is_complex = any(map(_shows_complex, [tree, *values.values()]))
    # In a parameter's value an axis is always the axis, so that {x: x + y, y: x - y} is one change of coordinates.
    coordinates = dict(zip(axes, AXES, strict=False))
    terms: dict[str, Term] = {}
    for key, value in values.items():
        terms[key] = _Walk(terms | coordinates, is_complex).result(value)
    return _Walk(coordinates | terms, is_complex).result(tree)


def _symbols_in(tree: Any) -> list[Any]:
    return [node for node in _operands_first(tree) if isinstance(node, sympy.Symbol)]


def _needed(tree: Any, values: dict[str, Any], axes: Sequence[str]) -> dict[str, Any]:
    """One that is not used must not make the formula complex. A value may use those before it."""
    used = {symbol.name for symbol in _symbols_in(tree)}
    for key, value in reversed(values.items()):
        if key in used:
            used |= {symbol.name for symbol in _symbols_in(value)} - set(axes)
    return {key: value for key, value in values.items() if key in used}


def _check_dummies(trees: list[Any]) -> None:
    """A `Dummy` is meant to differ from every other symbol of its name."""
    symbols = {symbol for tree in trees for symbol in _symbols_in(tree)}
    for dummy in (symbol for symbol in symbols if isinstance(symbol, sympy.Dummy)):
        if any(other.name == dummy.name for other in symbols - {dummy}):
            raise ValueError(f"a Dummy and another symbol are both named `{dummy.name}`; rename one")


def constant_text(tree: Any) -> str:
    """For the side of a window, or the value of a parameter: the left side of the equation `tree` = x."""
    value = _Walk({}, is_complex=False).result(tree)
    return _native.build(chore(), value.equals(AXES[0]).native).source.rpartition("=")[0].rstrip("= ")


def _parameter(value: Any) -> Any:
    """A float becomes its exact value."""
    if isinstance(value, str):
        raise TypeError("parameters: for a SymPy object give numbers or SymPy objects, and not text")
    if not isinstance(value, sympy.Basic) or value.is_Float:
        ratio = exact(value)
        value = sympy.Rational(ratio.numerator, ratio.denominator)
    return value


def _without_polys(tree: Any) -> Any:
    if not isinstance(tree, sympy.Poly):
        return tree
    if tree.domain.is_FiniteField:
        raise ValueError("this polynomial is over a finite field, so it has no real curve")
    return tree.as_expr()


def _shows_complex(tree: Any) -> bool:
    """As in text, values are real unless the formula shows otherwise.

    With no assumptions on x, SymPy writes re(x) for what is plainly x, and that shows nothing.
    """
    return any(
        node is sympy.I or (isinstance(node, _COMPLEX_PARTS) and not node.args[0].is_Symbol)
        for node in _operands_first(tree)
    )


def _may_cross_a_cut(node: Any) -> bool:
    """Whether this is a special function that may be complex at a real argument."""
    function = type(node).__name__
    if function in ("besselj", "besseli") and node.args[0].is_Integer:
        return False
    if function in ("elliptic_k", "elliptic_e"):
        margin = 1 - node.args[0]
    elif function in _CUT_BELOW_ZERO:
        # For LambertW the last may be the branch, and none but the default is real at a positive argument.
        margin = node.args[-1] if function != "LambertW" or len(node.args) == 1 else sympy.S.NegativeOne
    else:
        return False
    reals = {symbol: sympy.Dummy(real=True) for symbol in margin.free_symbols}
    return not margin.xreplace(reals).is_nonnegative


@dataclass
class _Walk:
    """Converts each distinct subtree once, and without recursion."""

    symbols: Mapping[str, Term]
    is_complex: bool

    def result(self, tree: Any) -> Term:
        terms: dict[int, Term] = {}
        for node in _operands_first(tree):
            terms[id(node)] = self.convert(node, [terms[id(operand)] for operand in _operands(node)])
        return terms[id(tree)]

    def convert(self, node: Any, operands: list[Term]) -> Term:
        kind = type(node)
        if isinstance(node, sympy.Symbol):
            return self.symbol(node.name)
        if isinstance(node, sympy.Rational | sympy.Float):
            return term(exact(node))
        if node.is_Atom and node in _CONSTANTS:
            return _CONSTANTS[node]
        if self.is_complex and _may_cross_a_cut(node):
            raise ValueError(
                f"{kind.__name__} is supported only where it is real, and in a formula with complex values "
                f"{sympy.sstr(node)[:60]} may not be; keep its argument in range, as with Abs"
            )
        if kind in _FOLDED:
            return fold(_FOLDED[kind], operands)
        if kind is sympy.Pow:
            return apply("^", *operands) if self.is_complex else power(*operands)
        if kind is sympy.Piecewise:
            return piecewise(*operands)
        if kind is sympy.acoth:
            value = apply("acoth", *operands)
            return piecewise(operands[0].equals(0), IMAGINARY_UNIT * PI / 2, value) if self.is_complex else value
        if kind in _COMPLEX_PARTS and self.is_complex:
            return apply(_RENAMED[kind], operands[0] + IMAGINARY_UNIT * 0)
        if kind in _WRITTEN_OUT:
            written_out: Callable[..., Term] = _WRITTEN_OUT[kind]
            return written_out(*operands)
        if kind in _RENAMED and not (kind.__name__ in _SAME_OF_ONE and len(operands) > 1):
            return apply(_RENAMED[kind], *operands)
        raise _unknown(node)

    def symbol(self, symbol: str) -> Term:
        if symbol not in self.symbols:
            raise ValueError(
                f"unknown symbol `{symbol}`\n"
                f'hint: name the axes with variables=, or give it a value with parameters={{"{symbol}": 1}}'
            )
        return self.symbols[symbol]


def _operands(node: Any) -> list[Any]:
    if type(node) is sympy.Piecewise:
        # A last piece that is nan says the same as none.
        pairs = node.args[:-1] if node.args[-1].expr is sympy.nan else node.args
        return [part for value, case in pairs for part in ([value] if case is sympy.true else [case, value])]
    if type(node) is sympy.Heaviside:
        return [operand for operand in node.args if operand is not sympy.nan]
    is_known = any(type(node) in table for table in (_FOLDED, _RENAMED, _WRITTEN_OUT, (sympy.Pow, sympy.acoth)))
    return list(node.args) if is_known else []


def _operands_first(tree: Any) -> list[Any]:
    """By identity, since older versions of SymPy take some different numbers for equal."""
    nodes: dict[int, Any] = {}
    pending = [(tree, False)]
    while pending:
        node, has_operands = pending.pop()
        if has_operands:
            nodes[id(node)] = node
        elif id(node) not in nodes:
            pending.append((node, True))
            pending.extend((operand, False) for operand in reversed(_operands(node)))
    return list(nodes.values())


def _unknown(node: Any) -> Exception:
    if isinstance(node, sympy.Derivative | sympy.Integral | sympy.Sum | sympy.Product):
        return ValueError(f"SymPy's {type(node).__name__} is not supported; work it out first, with .doit()")
    what = node if node.is_Atom else f"{type(node).__name__}, as in {sympy.sstr(node)[:60]},"
    return ValueError(f"SymPy's {what} is not supported; write it in other functions, perhaps with .rewrite()")

"""A SymPy object means what SymPy evaluates it to."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from samples import LINE, PLANE, same, where_it_holds
from sympy import Eq, Float, I, Lambda, Poly, Rational, Symbol, pi, sin, sqrt, symbols

import zeroset
from zeroset import _sympy

x, y, z, u, v = symbols("x y z u v")

ORDERS = {
    "polygamma": ["2"],
    "uppergamma": ["2", "1/2", "-1"],
    "lowergamma": ["2", "1/2"],
    "besselj": ["-1", "1/3"],
    "bessely": ["1"],
    "besseli": ["2", "1/2"],
    "besselk": ["1/3"],
    "expint": ["1", "3", "4/3"],
}
OF_TWO = ["atan2", "Mod", "Min", "Max"]
COMPLEX = "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh acot acoth asec sign conjugate"

VALUES = [
    *(f"{name}(x)" for name in _sympy._SAME + _sympy._SAME_OF_ONE if name not in [*ORDERS, *OF_TWO]),
    *(f"{name}({order}, x)" for name, orders in ORDERS.items() for order in orders),
    *(f"{name}(x, y)" for name in OF_TWO),
    *(f"re({name}(x + I*y)) + 3*im({name}(x + I*y))" for name in COMPLEX.split()),
    *"""acot(x); acoth(x); frac(x); Li(x); LambertW(x); LambertW(x/8, -1); log(x, 3); log(x, 3, evaluate=False)
    x**(1/3); x**(-2/3); cbrt(x); real_root(x, 3); x**(3/2); x**2.0; x**0.3; x**y; x**pi; (-2)**x; 1/x
    x**Piecewise((1/3, y > 0), (2, True)); pi*x + E + GoldenRatio*EulerGamma; UnevaluatedExpr(x) + 1
    Heaviside(x); Heaviside(x, 1); Heaviside(x, nan); Piecewise((x, x < 0), (y, y < 0)); Max(x, y, 1)
    Piecewise((1, x > y), (2, Eq(x, 0)), (x*y, True)); Piecewise((x, x > 0), (nan, True))
    Abs((x + I*y)**2 - 1); im(sqrt(x)); im(x**(1/3)); arg(x + I*y); Abs(sqrt(x) + I*y)""".replace("\n", ";").split(";"),
]


def holding(points, conditions):
    tests = [lambda x, y, condition=condition: condition for condition in conditions]
    return where_it_holds(lambda joined: joined(x, y, lambda a, b: Eq(a, Rational(b))), points, tests)


def at(point, expression):
    return expression.xreplace({x: Rational(point[0]), y: Rational(point[1])})


def real_value(expression, point):
    """SymPy has no numerical erfcinv."""
    try:
        value = complex(at(point, expression).doit().replace(sympy.erfcinv, lambda a: sympy.erfinv(1 - a)).evalf(30))
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    return value.real if np.isfinite(value) and abs(value.imag) < 1e-20 else None


@pytest.mark.parametrize("text", VALUES)
def test_values_and_domains(text):
    expression = sympy.sympify(text.strip())
    points = PLANE if y in expression.free_symbols else LINE
    values = [real_value(expression, point) for point in points]
    # Nothing here is evaluated, so that it is the expression itself that zeroset gets.
    gaps = [sympy.Add(expression, -Rational(value or 0), evaluate=False) for value in values]
    bounds = [10**100 if value is None else Rational(1e-9 * (1 + abs(value))) for value in values]
    conditions = [
        sympy.Lt(sympy.Abs(gap, evaluate=False), bound, evaluate=False) for gap, bound in zip(gaps, bounds, strict=True)
    ]
    assert holding(points, conditions) == {p for p, value in zip(points, values, strict=True) if value is not None}


@pytest.mark.parametrize(
    "text",
    [
        "(x < y) | Eq(x, 0)",
        "Ne(x, 0) & (x >= y)",
        "Not((x > 0) & (y <= 0))",
        "Xor(x > 0, y > 0, x > y)",
        "Implies(x > 0, y > 0)",
        "Equivalent(x > 0, y > 0, x > y)",
        "ITE(x > 0, y > 0, x < y)",
        "Eq((x + I*y)**2, -4)",
    ],
)
def test_conditions(text):
    condition = sympy.sympify(text)
    expected = {point for point in PLANE if at(point, condition.replace(sympy.Pow, lambda a, b: (a**b).expand()))}
    assert expected and holding(PLANE, [condition] * len(PLANE)) == expected


def test_values_stay_real_without_an_imaginary_unit():
    assert same(abs(sqrt(x)) - y, "y^2 = x and y >= 0")
    assert same(~(sqrt(x) > 1), "0 <= x <= 1")


@pytest.mark.parametrize(
    "text",
    """LambertW(x); LambertW(Abs(x), -1); Ci(x); Chi(x); li(x); Li(x); loggamma(x); bessely(0, x); besselk(1, x)
    besselj(1/3, x); besseli(1/3, x); uppergamma(1/3, x); lowergamma(1/3, x); expint(1, x); elliptic_k(-x)
    elliptic_e(-x)""".replace("\n", ";").split(";"),
)
def test_a_special_function_that_may_be_complex_is_refused(text):
    value = sympy.sympify(text.strip())
    assert complex(at((-2.5, 0), value)).imag != 0
    with pytest.raises(ValueError, match="only where it is real"):
        zeroset.draw(sympy.Abs(value + I * y, evaluate=False) - 1)


def test_a_special_function_that_stays_real_may_stand_beside_complex_values():
    assert same(abs(x + I * y) - sympy.LambertW(x**2 + 9), "hypot(x, y) = lambertw(x^2 + 9)", size=8)
    assert same(abs(x + I * y) - sympy.besselj(0, x), "hypot(x, y) = besselj(0, x)", size=8)


def test_numbers_are_exact():
    def is_at(number, place):
        return zeroset.draw(x - number, window=(place, place + Fraction(1, 10**80), 0, 1), size=1).black == 1

    assert is_at(Rational(1, 10), Fraction(1, 10))
    assert is_at(Float(0.1), Fraction(0.1)) and not is_at(Float(0.1), Fraction(1, 10))
    assert is_at(Float(Rational(2**150 + 1, 2**150), 60), Fraction(2**150 + 1, 2**150))


def test_symbols_become_axes():
    assert same(Symbol("y", positive=True) - Symbol("x", real=True) ** 2, "y = x^2")
    assert same(Lambda((y, x), y**2 - x), "y = x^2")
    assert same(Poly(y - x**2, y, x), "y = x^2")
    assert same(sympy.true, "0 = 0")
    parabola = zeroset.draw("y = x^2/2", size=32)
    assert np.array_equal(zeroset.draw(v - z * u**2, variables=(u, "v"), parameters={z: 0.5}, size=32), parabola)
    assert zeroset.voxels(x + y - z, size=4).black == zeroset.voxels("x + y = z", size=4).black


def test_parameters():
    def equals(relation, parameters, text):
        return np.array_equal(zeroset.draw(relation, parameters=parameters, size=16), zeroset.draw(text, size=16))

    assert equals(x - 2 * y, {x: x + y, y: x - y}, "x + y = 2(x - y)")
    assert equals(v - y, {u: 2, v: u * x}, "y = 2x")
    assert equals(abs(v) - 1, {u: I, v: x + u * y}, "x^2 + y^2 = 1")
    assert equals(x ** Rational(1, 3) - y, {u: I}, "x = y^3 and x >= 0")


def test_a_set_cannot_name_the_axes():
    with pytest.raises(TypeError, match="no order"):
        zeroset.draw(u - v**2, variables=(u - v**2).free_symbols)


def test_ranges_and_constants_in_a_window():
    assert zeroset.draw(x - y, window=[(y, 0, 1), (x, -3, Rational(1, 3))], size=4).window == (-3, Fraction(1, 3), 0, 1)
    assert zeroset.draw(Lambda((u, v), u - v), window=[(v, 0, 1), (u, 2, 3)], size=4).window == (2, 3, 0, 1)
    given = zeroset.draw(sin(x) - y, window=(-pi, 2 * pi, -sqrt(2), 1), size=4).window
    assert given == zeroset.draw("x", window="-pi, 2pi, -sqrt(2), 1", size=4).window


@pytest.mark.parametrize(
    ("relation", "kind", "advice"),
    [
        (u - x, ValueError, "variables="),
        (x - sympy.Dummy("x") + y, ValueError, "Dummy"),
        ([x - y, x + y], TypeError, "one relation"),
        (x**2 == y, TypeError, r"Eq\(a, b\)"),
        (sympy.Derivative(x**2, x) - y, ValueError, "doit"),
        (sympy.Function("sin")(x) - y, ValueError, "sin, as in"),
        (sympy.zeta(x, 2) - y, ValueError, "zeta"),
        (sympy.elliptic_e(x, y), ValueError, "elliptic_e"),
        (sympy.jn(1, x) - y, ValueError, "jn"),
        (sympy.oo * x, ValueError, "oo"),
        (sympy.besselj(y, x), ValueError, "rational constant"),
        (Poly(x**2 + y, modulus=7), ValueError, "finite field"),
        (x + y + z, ValueError, "mesh"),
        (sympy.Lt(sqrt(x), abs(x + I * y)), ValueError, "no order"),
    ],
)
def test_refusals(relation, kind, advice):
    with pytest.raises(kind, match=advice):
        zeroset.draw(relation)

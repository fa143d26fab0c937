"""A traced function means what NumPy and SciPy compute."""

import math
import operator
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial import Polynomial, chebyshev, polynomial
from samples import LINE, PLANE, same, where_it_holds
from scipy import special

import zeroset
from zeroset import _ufuncs

NAMESPACE = {"np": np, "special": special, "polynomial": polynomial, "chebyshev": chebyshev, "Polynomial": Polynomial}
TABLE = "np.array([[1, 2, 0.5], [-3, 0, 4.0]])"

OF_ORDER = {
    "jv": [2, -1, 0.5, -1.5],
    "iv": [1, 0.5],
    "yv": [0.5],
    "kv": [1.5],
    "yn": [2],
    "kn": [1],
    "gammainc": [2, 0.5],
    "gammaincc": [2],
}
NUMPY = [name for name in _ufuncs.NUMPY if name not in ("gcd", "lcm")]
SCIPY = [name for name in _ufuncs.SCIPY if name not in OF_ORDER and name != "_riemann_zeta"]

VALUES = [
    *(f"np.{name}({'x' if getattr(np, name).nin == 1 else 'x, y'})" for name in NUMPY),
    *(f"special.{name}(x)" for name in SCIPY if getattr(special, name).nout == 1),
    *(f"special.{name}(x)[{k}]" for name in SCIPY if (n := getattr(special, name).nout) > 1 for k in range(n)),
    *(f"special.{name}({order}, x)" for name, orders in OF_ORDER.items() for order in orders),
    *"""special.zeta(x); x**(1/3); x**2.0; x**-1; x**0; x**-0.5; 2**x; (-2)**x; x % y; 2 % x; x // y; 2 // x; +x; -x
    x**(np.where(y > 0, 1, 3)/3); x**((0*x + 1)/3); x**((y - y + 1)/3); x**(np.ones_like(x)/3); 0.1 - x; 3/x
    np.sinc(x); np.i0(x); np.round(x); np.round(x, 1); np.angle(x); np.real(x) + np.imag(x); np.conj(x)
    np.clip(x, -1, y); np.clip(x, 0, np.inf); np.clip(x, None, 1); np.polyval([2, 0, -1], x); np.zeros_like(x)
    np.where(x < y, x, 2*y); np.where(x, 1, 2); np.where(np.sqrt(x) > 1, 1, 2); np.where(x > 0, np.log(x), np.nan)
    np.where(x > 0, np.nan, y); np.where(x == 0, 1, np.sin(x)/x); np.select([x < 0, y < 0], [1, y], 7); (x > 0)*y
    np.sum([x**2, y], axis=0); np.linalg.norm([x, y], axis=0); Polynomial([1, 2, 3])(x); np.asarray(x) + 1
    abs((x + 1j*y)**2 - 1) - 1; np.angle(x + 1j*y); np.angle(x + 1j*y, deg=True); np.sqrt(x + 1j*y).imag
    np.sqrt(x + 0j).imag; abs(np.log(x + 1j*y) + 1j); ((x + 1j*y)**(1/3)).real; np.tan(x + 1j*y).imag
    (2**(x + 1j*y)).real; abs((x + 3 + 1j*y)**(1 + 1j)); ((x + 0j)**0.25).imag; abs(special.jv(0.5, x) + 1j)
    (x + 1j*y).conjugate().imag; (1/(x + 1j*y)).real; np.exp2(x + 1j*y).imag; np.log1p(x + 1j*y).real
    abs(np.sqrt(x) + 1j*y); abs(np.log(x) + 1j); abs(x**1.5 + 1j); abs(x**y + 1j); abs(np.arcsin(x) + 1j)
    abs(np.arccosh(x) + 1j); abs(np.arctanh(x) + 1j); abs(np.cbrt(x) + 1j); abs(special.gammaln(x) + 1j)""".replace(
        "\n", ";"
    ).split(";"),
    f"polynomial.polyval2d(x, y, {TABLE})",
    f"chebyshev.chebval2d(x, y, {TABLE})",
]

# Here the value has a pole, or is 0 times a pole, and SciPy says nan where NumPy would say inf.
POLES = ("special.gamma(", "special.psi(", "special.jv(-1.5", "1/(x + 1j*y)")


def function_of(text):
    return eval(f"lambda x, y: {text.strip()}", NAMESPACE)


def holding(points, tests):
    return where_it_holds(lambda condition: lambda x, y: condition(x, y, operator.eq), points, tests)


def evaluated(function, points):
    with np.errstate(all="ignore"):
        return np.broadcast_to(function(*np.array(points, float).T), len(points))


@pytest.mark.parametrize("text", VALUES)
def test_values_and_domains(text):
    function, points = function_of(text), PLANE if "y" in compile(text.strip(), "", "eval").co_names else LINE
    values = dict(zip(points, evaluated(function, points), strict=True))

    def is_near(value):
        if not np.isfinite(value):
            return lambda x, y: abs(function(x, y)) >= 0
        return lambda x, y: abs(function(x, y) - value) < 1e-9 * (1 + abs(value))

    assert holding(points, [is_near(values[p]) for p in points]) == {p for p in points if np.isfinite(values[p])}
    if not any(pole in text for pole in POLES):
        is_nan = [lambda x, y: ~(abs(function(x, y)) >= 0)] * len(points)
        assert holding(points, is_nan) == {p for p in points if np.isnan(values[p])}


@pytest.mark.parametrize(
    "text",
    [
        "x < y",
        "1 >= x",
        "(x > 0) & (y <= 0) | (x == 0)",
        "(x > 0) ^ (y > 0)",
        "(x > 0) == (y > 0)",
        "(x > 0) * (y > 0)",
        "~(np.sqrt(x) > 1)",
        "np.sqrt(x) != 1",
        "~(np.sqrt(x) != 0)",
        "(np.sqrt(x) > 1) ^ (np.arcsin(y) > 0)",
        "np.logical_not(np.logical_or(x, np.sqrt(y) < 1))",
        "np.where(x > 0, y > 0, np.sqrt(y) < 1)",
        "~(np.where(y > 0, np.sqrt(x), 2) > 1)",
        "(x + 1j*y)**2 == -4",
        "True & (x > 0)",
    ],
)
def test_conditions(text):
    function = function_of(text)
    expected = {point for point, holds in zip(PLANE, evaluated(function, PLANE), strict=True) if holds}
    assert expected and holding(PLANE, [function] * len(PLANE)) == expected


def test_a_pole_is_on_neither_side():
    assert same(lambda x, y: ~(1 / x**2 > 1), "x^2 >= 1")


def test_constants_are_exact():
    window = (Fraction(1, 10) - Fraction(1, 10**30), Fraction(1, 10) + Fraction(1, 10**30), 0, 1)
    assert zeroset.draw(lambda x, y: x - Fraction(1, 10), window=window, size=3).black == 3
    assert zeroset.draw(lambda x, y: x - 0.1, window=window, size=3).black == 0
    assert same(lambda x, y: x ** Fraction(1, 3) - y, "y^3 = x and x >= 0")
    assert same(lambda x, y: 10**5000 * x - 10**5000 * y, "x = y")


def test_whole_numbers_and_python_functions():
    assert same(
        lambda x, y: np.gcd(np.floor(x), 4) + np.lcm(np.floor(y), 2) < 4, "gcd(floor(x), 4) + lcm(floor(y), 2) < 4"
    )
    assert same(lambda x, y: round(x) + math.floor(y) > 0, "rint(x) + floor(y) > 0")
    assert same(np.subtract, "x = y")


def test_polynomials_stay_polynomials():
    assert zeroset.analyze(lambda x, y: abs((x + 1j * y) ** 2 - 1) - 1).singular_points[0]["singularity"] == "node"
    assert zeroset.analyze(lambda x, y: x**2.0 + y**2 / 4 - 1).components == 1


def test_long_and_shared_formulas():
    def doubled(x, y):
        for _ in range(200):
            x = (x + x) / 2
        return x - y

    assert same(doubled, "x = y")
    assert same(lambda x, y: sum(x for _ in range(3000)) - 3000 * y, "x = y")


def swallowing(x, y):
    try:
        return x if x > 0 else y
    except TypeError:
        return y


def assigning(x, y):
    x[x < 0] = 0
    return x - y


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda x, y: x if x > 0 else y, "np.where"),
        (lambda x, y: x > 0 and y > 0, "& | ~"),
        (lambda x, y: 0 < x < 1, "(0 < x) & (x < 1)"),
        (lambda x, y: max(x, y), "np.maximum"),
        (lambda x, y: np.max([x, y], axis=0), "np.maximum"),
        (lambda x, y: math.sin(x) - y, "np.sin"),
        (lambda x, y: abs(complex(x, y)) - 1, "1j"),
        (lambda x, y: sympy.sin(x) - y, "SymPy"),
        (lambda x, y: x ^ 2 + y, "x**2"),
        (lambda x, y: (x > 0) + (y > 0), "1*a + 1*b"),
        (lambda x, y: x + 1j * y < 1, "no order"),
        (lambda x, y: np.arcsin(x + 1j * y).real, "only for real"),
        (lambda x, y: (np.array([x, y]) * 1j).imag.sum() + x, "arrays"),
        (lambda x, y: np.asarray(x, float) - y, "float64"),
        (lambda x, y: np.fmax(x, y), "`fmax` is not supported"),
        (lambda x, y: np.mean(x) - y, "`mean` is not supported"),
        (lambda x, y: np.sin(x, dtype=np.float32), "keywords"),
        (lambda x, y: special.lambertw(x).real - y, "as text"),
        (lambda x, y: special.kn(1.5, x) - y, "truncates"),
        (lambda x, y: np.reciprocal(np.where(x > 0, 2, 1)), "1/a"),
        (lambda x, y: x + np.inf, "no number"),
        (lambda x, y: x.shape, "`shape`"),
        (lambda x, y: 1.0, "got float"),
        (lambda x, y: None, "got NoneType"),
        (lambda x, y: (x, y), "got tuple"),
        (lambda x: x, "2 arguments"),
        (lambda x, y, z: x, "2 arguments"),
        (swallowing, "np.where"),
        (assigning, "np.where"),
    ],
)
def test_what_cannot_be_traced_says_what_to_write(function, advice):
    with pytest.raises(zeroset.TraceError, match="cannot trace") as raised:
        zeroset.draw(function)
    assert advice in str(raised.value)

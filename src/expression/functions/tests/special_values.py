"""Writes special_values.txt with mpmath:  python3 special_values.py > special_values.txt

A line that starts with `=` names a function. Each line after it has x, and then either nothing, where the function is
undefined, or its value, its slope, a height h, and the two parts of its value at x + ih. An argument adds that many
random points to each function.
"""

import random
import sys
from fractions import Fraction
from functools import partial

from mpmath import (
    airyai,
    airybi,
    besseli,
    besselj,
    besselk,
    bessely,
    chi,
    ci,
    digamma,
    e,
    e1,
    ei,
    ellipe,
    ellipk,
    erf,
    erfc,
    erfi,
    erfinv,
    findroot,
    floor,
    fresnelc,
    fresnels,
    gamma,
    gammainc,
    lambertw,
    log,
    loggamma,
    mp,
    mpc,
    mpf,
    nstr,
    psi,
    shi,
    si,
    sinc,
    sqrt,
    zeta,
)

mp.dps = 90
REALS, POSITIVE, FROM_ZERO = (lambda x: True), (lambda x: x > 0), (lambda x: x >= 0)


def off_poles(x):
    return x > 0 or x != floor(x)


def real_ei(z):
    return ei(z) if z.real > 0 else -e1(-z)


def inverse_erfc(z):
    if z == 1:
        return mpf(0)
    if z.real > 1:
        return -inverse_erfc(2 - z)
    start = erfinv(1 - z.real) if z.real > 1e-20 else sqrt(-log(z.real))
    return findroot(lambda w: log(erfc(w) / z), (start, start + 1e-3), tol=1e-160)


def lower_w(z):
    return lambertw(z, -1) if z.imag == 0 else findroot(lambda w: w + log(w / z), lambertw(z.real, -1))


FUNCTIONS = [
    ("gamma(x)", gamma, off_poles, [-40.5, -3, -2.9999999, 1.4616321449683622, 170.5, 1e6]),
    ("loggamma(x)", loggamma, POSITIVE, [1.4616321449683622, 2.0000001, 1e200]),
    ("digamma(x)", digamma, off_poles, [-1000.25, -3, -2.9999999, 1.4616321449683622, 1e200]),
    ("polygamma(2, x)", lambda z: psi(2, z), off_poles, [-3, -2.5]),
    ("zeta(x)", zeta, lambda x: x != 1, [-41.5, -2.7172628292, -2.0000001, 1, 0.9999999, 1.0000001, 300]),
    ("erf(x)", erf, REALS, [5.9, -1e9]),
    ("erfc(x)", erfc, REALS, [25.5, 27.5, 3000]),
    ("erfi(x)", erfi, REALS, [-27.5]),
    ("erfinv(x)", lambda z: inverse_erfc(1 - z), lambda x: abs(x) < 1, [-1, 1 - 2**-50, -0.99, 0.6]),
    ("erfcinv(x)", inverse_erfc, lambda x: 0 < x < 2, [1e-200, 1.0001, 1.999999, 2]),
    ("airyai(x)", airyai, REALS, [-1e6, -1.0187929716, 95, 2000]),
    ("airybi(x)", airybi, REALS, [-1e6, -2.2944396826, 105]),
    ("airyaiprime(x)", lambda z: airyai(z, 1), REALS, [-1.0187929716, 105]),
    ("airybiprime(x)", lambda z: airybi(z, 1), REALS, [-2.2944396826]),
    ("Ei(x)", real_ei, lambda x: x != 0, [-1e5, -1e-100, 0.3725074107813666, 720]),
    ("li(x)", lambda z: real_ei(log(z)) if z else z, lambda x: x >= 0 and x != 1, [1, 0.999999, 1e200]),
    ("Si(x)", si, REALS, [3.141592653589793, 1e15]),
    ("Ci(x)", ci, POSITIVE, [1e-100, 1.5707963267948966, 1e15]),
    ("Shi(x)", shi, REALS, [-720]),
    ("Chi(x)", chi, POSITIVE, [1e-100, 720]),
    ("sinc(x)", sinc, REALS, [4.493409457909064, 1e15]),
    ("fresnels(x)", fresnels, REALS, [1.4142135623730951, 1e7]),
    ("fresnelc(x)", fresnelc, REALS, [1, -1e7]),
    ("elliptic_k(x)", ellipk, lambda x: x < 1, [-1e100, 1 - 2**-50, 0.9, 1]),
    ("elliptic_e(x)", ellipe, lambda x: x <= 1, [-1e100, 1 - 2**-50, 0.9, 1]),
    ("LambertW(x)", lambertw, lambda x: x >= -1 / e, [-0.36787944, -0.3678795, -0.3, 1e200]),
    ("LambertW(x, -1)", lower_w, lambda x: -1 / e <= x < 0, [-0.36787944, -0.3678795, -0.3, -1e-200]),
]
for text in ["-2", "0", "3", "1/2", "-7/3"]:
    a = Fraction(text)
    domain = POSITIVE if a <= 0 else REALS if a.denominator == 1 else FROM_ZERO
    function = partial(gammainc, mpf(a.numerator) / a.denominator)
    FUNCTIONS.append((f"uppergamma({text}, x)", function, domain, [1e-30, 800]))
for bessel, letter in [(besselj, "j"), (bessely, "y"), (besseli, "i"), (besselk, "k")]:
    for text in ["0", "-3", "1/2", "-4/3", "40"]:
        n = Fraction(text)
        domain = POSITIVE if letter in "yk" else REALS if n.denominator == 1 else FROM_ZERO if n > 0 else POSITIVE
        # mpmath does not converge on I of a negative whole order, which is even in it.
        order = abs(n) if letter == "i" and n.denominator == 1 else n
        function = partial(bessel, mpf(order.numerator) / order.denominator)
        FUNCTIONS.append(
            (f"bessel{letter}({text}, x)", function, domain, [3.8317059702, 1e15 if letter in "jy" else 720])
        )

random.seed(1)
for name, function, domain, own in FUNCTIONS:
    print("=", name)
    usual = [0, 1e-5, random.uniform(-0.3, 0.3), random.uniform(-9, -1), random.uniform(0.5, 9), random.uniform(20, 50)]
    more = [random.uniform(-1, 1) * 10 ** random.uniform(-2, 1.7) for _ in range(int((sys.argv + [0])[1]))]
    for point in own + [float(f"{x:.3g}") for x in usual] + more:
        x = mpf(point)
        if not domain(x):
            print(point)
            continue
        step = min(abs(x), 1) * mpf(10) ** -35 if abs(x) < 1e20 else abs(x) * mpf(10) ** -35
        step = step or mpf(10) ** -35
        if not (domain(x - step) and domain(x + step)):
            print(point, nstr(function(x).real, 36))
            continue
        slope = (function(x + step) - function(x - step)).real / (2 * step)
        room = min(abs(x - singular) or 1 for singular in [0, 1, -1, 2, -1 / e])
        height = float(nstr(min(room, 4 / (1 + abs(x))) / 40, 1))
        off = function(mpc(x, height))
        print(point, nstr(function(x).real, 36), nstr(slope, 20), height, nstr(off.real, 20), nstr(off.imag, 20))

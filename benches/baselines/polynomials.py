"""Seeded polynomials with whole coefficients: random ones, and ones that are singular by construction."""

import itertools
import math
from random import Random
from typing import Literal

import numpy as np
from flint import fmpz_mpoly, fmpz_mpoly_ctx
from numpy.typing import NDArray

Polynomial = fmpz_mpoly

PLANE = fmpz_mpoly_ctx.get(("x", "y"))
SPACE = fmpz_mpoly_ctx.get(("x", "y", "z"))
X, Y = PLANE.gens()


def terms(polynomial: Polynomial) -> list[tuple[tuple[int, ...], int]]:
    """Each term's powers, and its coefficient."""
    return [(tuple(map(int, powers)), int(c)) for powers, c in polynomial.terms()]


def coefficients(curve: Polynomial) -> NDArray[np.float64]:
    """That of x^i y^j is at [i, j]."""
    table = np.zeros([int(degree) + 1 for degree in curve.degrees()])
    for powers, c in terms(curve):
        table[powers] = c
    return table


def kac(degree: int, seed: int = 1, ring: fmpz_mpoly_ctx = PLANE) -> Polynomial:
    """Dense, with coefficients from -100 to 100."""
    random = Random(seed)
    monomials = itertools.product(range(degree + 1), repeat=ring.nvars())
    return ring.from_dict({powers: random.randint(-100, 100) for powers in monomials if sum(powers) <= degree})


def kss(degree: int, seed: int = 1) -> Polynomial:
    """Kostlan, Shub and Smale weight each coefficient by the root of its multinomial coefficient."""
    weighted: dict[tuple[int, ...], int] = {}
    for (i, j), c in terms(kac(degree, seed)):
        weighted[i, j] = round(c * math.sqrt(math.comb(degree, i) * math.comb(degree - i, j)))
    return PLANE.from_dict(weighted)


def erdos(petals: int) -> Polynomial:
    """The lemniscate |z^n - 1| = 1, whose n petals meet at the origin."""
    real, imaginary = X, Y
    for _ in range(petals - 1):
        real, imaginary = real * X - imaginary * Y, real * Y + imaginary * X
    return (real - 1) ** 2 + imaginary**2 - 1


def curvature(f: Polynomial) -> Polynomial:
    """Where the level curves of f have no curvature. Each factor is taken once, as CGAL demands."""
    fx, fy = f.derivative("x"), f.derivative("y")
    numerator = fx.derivative("x") * fy**2 - 2 * fx.derivative("y") * fx * fy + fy.derivative("y") * fx**2
    return math.prod((factor for factor, _ in numerator.factor_squarefree()[1]), start=PLANE.constant(1))


def circles(count: int) -> Polynomial:
    """Random circles within [-2,2]², multiplied out."""
    random, product = Random(1), PLANE.constant(1)
    for _ in range(count):
        a, b, radius = random.randint(-100, 100), random.randint(-100, 100), random.randint(30, 100)
        product *= (100 * X - a) ** 2 + (100 * Y - b) ** 2 - radius**2
    return product


def silhouette(degree: int) -> Polynomial:
    """The outline of a random surface, seen along z. It has cusps, nodes and isolated points."""
    surface = kac(degree, ring=SPACE)
    outline = surface.resultant(surface.derivative("z"), "z")
    return PLANE.from_dict({powers[:2]: c for powers, c in terms(outline)})


def squares(degree: int) -> Polynomial:
    """f² + g², which vanishes only at the irrational points where two random curves meet."""
    return kac(degree // 2, seed=1) ** 2 + kac(degree // 2, seed=2) ** 2


def singular_curves(scale: Literal["tiny", "moderate", "large"]) -> dict[str, Polynomial]:
    """CGAL takes seconds on the moderate ones."""
    sizes = {"tiny": (3, 2, 3, 3, 4), "moderate": (8, 5, 8, 4, 20), "large": (16, 10, 10, 5, 20)}
    petals, curved_petals, circle_count, surface, summed = sizes[scale]
    return {
        f"Erdős lemniscate of {petals} petals": erdos(petals),
        f"curvature of one of {curved_petals} petals": curvature(erdos(curved_petals)),
        f"{circle_count} circles": circles(circle_count),
        "silhouette of a surface": silhouette(surface),
        "f² + g²": squares(summed),
    }

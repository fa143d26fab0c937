"""The baselines that prove nothing: sample on a grid, then march. Each gives the number of vertices that it found.

That is about the number of cells which the curve or the surface passes through.
"""

from collections.abc import Callable

import numpy as np
from contourpy import LineType, contour_generator
from skimage.measure import marching_cubes

from .formulas import Array, Formula

# Bands of about this many samples stay in the processor's cache.
SAMPLES_IN_A_BAND = 1 << 19


def squares(sample_rows: Callable[[slice], Array], size: int) -> int:
    height, vertices = max(SAMPLES_IN_A_BAND // size, 32), 0
    for first in range(0, size, height):
        band = sample_rows(slice(first, first + height + 1))
        # One array for all lines is quicker than one for each.
        points = contour_generator(z=band, line_type=LineType.ChunkCombinedOffset).lines(0)[0]
        vertices += sum(len(chunk) for chunk in points if chunk is not None)
    return vertices


def polynomial(coefficients: Array, size: int) -> int:
    """On [-1,1]². The samples of a band are one product of matrices."""
    nodes = np.linspace(-1, 1, size + 1)
    x_powers, y_powers = (np.vander(nodes, count, increasing=True) for count in coefficients.shape)
    in_y = np.ascontiguousarray((x_powers @ coefficients).T)
    return squares(lambda rows: y_powers[rows] @ in_y, size)


def relation(formula: Formula, size: int) -> int:
    """By broadcasting, so a part in one variable is computed once for a row or a column."""
    nodes = np.linspace(-formula.reach, formula.reach, size + 1)
    return squares(lambda rows: formula.value(nodes, nodes[rows, np.newaxis]), size)


def surface(formula: Formula, size: int) -> int:
    """In single precision, which is what scikit-image marches on."""
    nodes = np.linspace(-formula.reach, formula.reach, size + 1, dtype=np.float32)
    vertices, *_ = marching_cubes(formula.value(*np.ix_(nodes, nodes, nodes)), 0)  # type: ignore[no-untyped-call]
    return len(vertices)

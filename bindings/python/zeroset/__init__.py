"""Draws implicit curves and surfaces with proof: a black pixel contains a solution, a white pixel none.

A relation is text, a SymPy object, an array of coefficients, or a function such as
``lambda x, y: np.sin(x) - y``. `Options` lists the keywords that every call takes.
"""

from . import dask as dask
from ._algebra import Analysis, Intersections, analyze, intersect
from ._curves import Polylines, draw, trace
from ._grids import BLACK, UNDECIDED, WHITE, Drawing, Voxels
from ._native import VERSION as _VERSION
from ._options import Options
from ._plot import plot
from ._reports import IncompleteWarning
from ._surfaces import Mesh, Picture, mesh, picture, voxels
from ._values import TraceError

__version__ = _VERSION

__all__ = [
    "BLACK",
    "UNDECIDED",
    "WHITE",
    "Analysis",
    "Drawing",
    "IncompleteWarning",
    "Intersections",
    "Mesh",
    "Options",
    "Picture",
    "Polylines",
    "TraceError",
    "Voxels",
    "analyze",
    "draw",
    "intersect",
    "mesh",
    "picture",
    "plot",
    "trace",
    "voxels",
]

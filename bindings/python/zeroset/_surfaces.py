"""Surfaces and solids."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._framing import PIXELS, VOXELS, Size, Window, axes_of, sides, window_text
from ._grids import Voxels
from ._jobs import Settings, chore
from ._options import Options
from ._reports import Report, warn, warn_of_trouble
from ._sources import Relation, source

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Mesh(NamedTuple):
    """Triangles run anticlockwise as seen from outside a solid, or from the positive side of an equation."""

    vertices: NDArray[np.float32]
    """n by 3."""
    faces: NDArray[np.int64]
    """m by 3 indices of vertices."""


@dataclass(frozen=True, eq=False)
class Picture:
    """A shaded picture. As an array it is height by width by RGBA, in uint8."""

    rgba: NDArray[np.uint8]
    png: bytes
    report: Report

    def save(self, path: str | PathLike[str]) -> None:
        """Writes a `.png` file, whole or not at all."""
        if Path(path).suffix.lower() != ".png":
            raise ValueError(f"{path}: the name must end in .png")
        _native.save(chore(), path, self.png)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[np.uint8]:
        return self.rgba.astype(dtype or np.uint8, copy=bool(copy))

    def __repr__(self) -> str:
        return f"<zeroset.Picture of shape {self.rgba.shape}>"

    def _repr_png_(self) -> bytes:
        return self.png


def voxels(relation: Relation, *, window: Window = None, size: Size = VOXELS, **options: Unpack[Options]) -> Voxels:
    """Proves which voxels contain a solution.

    `window` is (x0, x1, y0, y1, z0, z1), by default -2 to 2 on each axis. `size` is N, or one number an axis.
    """
    job = Settings.of(options).start()
    found = Voxels(_native.voxels(job, *_in_window(job, relation, window, options), sides(size, 3)), job)
    warn_of_trouble(found.report)
    return found


def mesh(
    relation: Relation,
    *,
    window: Window = None,
    size: Size = VOXELS,
    clip: Literal["box", "sphere"] = "box",
    thickness: float | None = None,
    tolerance: float | None = None,
    **options: Unpack[Options],
) -> Mesh:
    """Gives `(vertices, faces)` of a sheet for an equation, or of a closed solid for an inequality.

    It passes through the `voxels`, but its topology is not proved. `thickness` makes a closed shell, and
    `tolerance` merges triangles while the mesh moves by at most that much.
    """
    job = Settings.of(options).start()
    parsed, text = _in_window(job, relation, window, options)
    vertices, faces, counts = _native.mesh(job, parsed, text, sides(size, 3), (clip, thickness, tolerance))
    if omitted := json.loads(counts)["omitted_voxels"]:
        warn(f"the mesh lacks parts that are too thin or have no change of sign ({omitted} voxels); try thickness=")
    return Mesh(np.frombuffer(vertices, np.float32).reshape(-1, 3), np.frombuffer(faces, np.int64).reshape(-1, 3))


def picture(
    relation: Relation,
    *,
    window: Window = None,
    size: Size = PIXELS,
    view: Sequence[float] | None = None,
    clip: Literal["box", "sphere"] = "sphere",
    **options: Unpack[Options],
) -> Picture:
    """Shades a surface or a solid, as seen from the direction `view`, by default (5, 3, 2.5). It is no proof."""
    job = Settings.of(options).start()
    width, height = sides(size, 2)
    rgba, png, fields = _native.picture(job, *_in_window(job, relation, window, options), (width, height), (clip, view))
    report = json.loads(fields)
    warn_of_trouble(report)
    return Picture(np.frombuffer(rgba, np.uint8).reshape(height, width, 4), png, report)


def _in_window(
    job: _native.Job, given: Relation, window: Window, options: Options
) -> tuple[_native.Relation, str | None]:
    relation = source(job, given, 3, options).read(job)
    return relation, window_text(window, [relation], axes_of(given, options))

"""Drawing on many machines. Every worker needs zeroset, and gets the relation as exact text."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._framing import PIXELS, Size, Window, axes_of, sides, window_text
from ._grids import Drawing
from ._jobs import Settings
from ._numbers import whole
from ._options import Options
from ._reports import warn_of_trouble
from ._sources import Relation, Text, source

if TYPE_CHECKING:
    from dask.array import Array
    from distributed import Client
    from typing_extensions import Unpack

__all__ = ["draw", "pyramid"]


def draw(
    relation: Relation, *, window: Window = None, size: Size = PIXELS, chunks: Any = 4096, **options: Unpack[Options]
) -> Array:
    """`zeroset.draw` as a lazy array of uint8, in which each chunk is an exact crop.

    `chunks` is as Dask takes it, so rows come first. `timeout` and `threads` are for each chunk.
    """
    from dask.array import arange, blockwise
    from dask.array.core import normalize_chunks

    plan = _Plan.of(relation, window, size, options)
    chunks = normalize_chunks(chunks, plan.size[::-1], dtype=np.uint8)
    # In this form Dask makes the task of a chunk only when that chunk is asked for.
    rows, columns = (arange(sum(lengths), chunks=(lengths,)) for lengths in chunks)
    meta, name = np.empty((0, 0), np.uint8), plan.name(chunks)
    array: Array = blockwise(
        _draw_chunk, "ij", rows, "i", columns, "j", plan=plan, meta=meta, name=name, align_arrays=False
    )
    return array


def pyramid(
    relation: Relation,
    path: str | PathLike[str],
    *,
    window: Window = None,
    size: Size = PIXELS,
    client: Client | None = None,
    shards: int = 64,
    **options: Unpack[Options],
) -> Path:
    """Writes the Deep Zoom pyramid `path`, which ends in `.dzi`, and gives its absolute path when it is whole.

    The workers of `client`, or else of Dask's current scheduler, must share the file system. Each of the `shards`
    is a task, with a `timeout` of its own. To resume a job that was stopped, call this again.
    """
    from dask.base import compute
    from dask.delayed import delayed

    plan, path, count = _Plan.of(relation, window, size, options), Path(path).absolute(), whole(shards, "shards")
    # The names of these tasks are random, so that a second call looks at the files again.
    shares = [delayed(_draw_shard, pure=False)(plan, path, index, count) for index in range(1, count + 1)]
    compute(delayed(_finish, pure=False)(plan, path, shares), scheduler=client)
    return path


@dataclass(frozen=True)
class _Plan:
    """All that a worker needs."""

    text: Text
    window: str
    size: tuple[int, int]
    settings: Settings

    @classmethod
    def of(cls, given: Relation, window: Window, size: Size, options: Options) -> _Plan:
        """Bad input is found here, and not on a worker."""
        settings = Settings.of(options)
        # This machine may lack the workers' GPU.
        job = Settings(backend="cpu").start()
        text = source(job, given, 2, options).as_text(job)
        relation = text.read(job)
        view = _native.view(job, relation, window_text(window, [relation], axes_of(given, options)), sides(size, 2))
        # With no time to draw, this only checks that the relation is in the plane.
        _native.draw(Settings(backend="cpu", timeout=0).start(), relation, view.crop(0, 0, 1, 1))
        return cls(text, view.window, view.size, settings)

    def start(self) -> tuple[_native.Job, _native.Relation, _native.View]:
        job = self.settings.start()
        relation = self.text.read(job)
        return job, relation, _native.view(job, relation, self.window, self.size)

    def name(self, chunks: object) -> str:
        digest = hashlib.sha256(repr((_native.VERSION, self, chunks)).encode()).hexdigest()
        return f"zeroset-draw-{digest[:32]}"

    def __dask_tokenize__(self) -> str:
        return self.name(None)


def _draw_chunk(rows: NDArray[np.int64], columns: NDArray[np.int64], plan: _Plan) -> NDArray[np.uint8]:
    if not (len(rows) and len(columns)):
        return np.empty((len(rows), len(columns)), np.uint8)
    job, relation, view = plan.start()
    crop = view.crop(int(columns[0]), int(rows[0]), len(columns), len(rows))
    drawing = Drawing(_native.draw(job, relation, crop), job)
    warn_of_trouble(drawing.report)
    return np.asarray(drawing)


def _draw_shard(plan: _Plan, path: Path, index: int, count: int) -> tuple[int, bool]:
    """Gives the number of bands that no shard has finished, and whether this one timed out."""
    bands_left, report = _native.pyramid(*plan.start(), path, (index, count))
    return bands_left, json.loads(report)["timed_out"]


def _finish(plan: _Plan, path: Path, shares: list[tuple[int, bool]]) -> None:
    if any(timed_out for _, timed_out in shares):
        raise TimeoutError("timed out; the finished bands are kept, so call this again to resume")
    # The shard that ends last sees all bands, unless a network file system is late to show them.
    if all(bands_left for bands_left, _ in shares) and _draw_shard(plan, path, 1, len(shares))[0]:
        raise OSError(f"{path} lacks bands that other workers drew; all of them must share one file system")
    # A half-written tile has been replaced by now, but a worker may have died as it wrote the job's record.
    for leftover in path.with_name(f"{path.stem}_files").glob(".zeroset-*"):
        leftover.unlink(missing_ok=True)

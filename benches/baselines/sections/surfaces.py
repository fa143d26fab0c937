"""Meshes and voxels."""

from collections.abc import Iterator
from functools import partial

from .. import marching
from ..formulas import SURFACES
from ..harness import Harness, Job, require_close
from ..polynomials import SPACE, kac
from ..tables import against, duration, megabytes, table


def surface(source: str, window: str, size: int, output: str) -> Job:
    return Job(f"surface --backend cpu --window={window} --size {size} -o {output}", [source])


def meshes(harness: Harness) -> Iterator[str]:
    rows, size = [], harness.choose(512, quick=64)
    for name, formula in SURFACES.items():
        job = surface(formula.text, formula.window(3), size, "out.ply")
        memory = megabytes(harness.peak_bytes(job))
        ours, answer = harness.time_job(job)
        theirs, vertices = harness.time(partial(marching.surface, formula, size))
        require_close(answer["black"], vertices, name)
        rows.append([name, f"{answer['triangles']:,}", answer["undecided"], *against(ours, theirs), memory])
    yield table([f"mesh at {size}³", "triangles", "undecided voxels", "zeroset", "marching", "ratio", "memory"], rows)

    rows, degree = [], harness.choose(20, quick=6)
    for size in harness.choose([512, 2048], quick=[32]):
        job = surface(str(kac(degree, ring=SPACE)), "-1,1,-1,1,-1,1", size, "out.voxels")
        memory = megabytes(harness.peak_bytes(job))
        seconds, answer = harness.time_job(job)
        rows.append([f"{size:,}³", f"{answer['black']:,}", answer["undecided"], duration(seconds), memory])
    yield table([f"voxels of a Kac surface, degree {degree}", "black", "undecided", "zeroset", "memory"], rows)

"""Drawing relations that are no polynomials."""

from collections.abc import Iterator
from functools import partial

from .. import marching, peers
from ..collage import Collage
from ..formulas import EVERYDAY, RELATIONS
from ..harness import Harness, plot, require_close
from ..tables import against, duration, megabytes, table


def dense(harness: Harness) -> Iterator[str]:
    rows = []
    for size in harness.choose([4096, 16384], quick=[1024]):
        for name, formula in RELATIONS.items():
            job = plot(formula.text, formula.window(2), size)
            ours, answer = harness.time_job(job)
            memory = megabytes(harness.peak_bytes(job))
            theirs, vertices = harness.time(partial(marching.relation, formula, size))
            require_close(answer["black"], vertices, name)
            rows.append([name, f"{size:,}²", *against(ours, theirs), memory])
    yield table(["relation", "pixels", "zeroset", "marching", "ratio", "memory"], rows)


def everyday(harness: Harness) -> Iterator[str]:
    rows, size = [], harness.choose(1024, quick=128)
    for kind, source in EVERYDAY.items():
        seconds, _ = harness.time_job(plot(source, "-10,10,-10,10", size))
        rows.append([kind, f"`{source}`", duration(seconds)])
    yield table(["with", "relation", f"{size:,}²"], rows)


def fidget(harness: Harness) -> Iterator[str]:
    shapes, size = harness.choose((600, 4096), quick=(12, 1024))
    collage = Collage(shapes)
    ours, answer = harness.time_job(plot(collage.text, "-1,1,-1,1", size))
    theirs = peers.fidget(harness, collage.tape, size)
    if theirs:
        require_close(answer["black"], theirs.counts[0], "the collage")
    row = [f"{shapes} shapes", f"{size:,}²", *against(ours, theirs.seconds if theirs else None)]
    yield table(["formula", "pixels", "zeroset", "Fidget", "ratio"], [row])

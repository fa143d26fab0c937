"""Drawing polynomial curves."""

import statistics
from collections.abc import Iterator
from functools import partial

from .. import marching
from ..formulas import RELATIONS
from ..harness import Harness, Job, plot, require, require_close
from ..polynomials import coefficients, kac, kss, singular_curves, squares
from ..tables import against, duration, figure, megabytes, table

UNIT_SQUARE = "-1,1,-1,1"


def smooth(harness: Harness) -> Iterator[str]:
    rows = []
    for size in harness.choose([4096, 32768], quick=[512]):
        for name, curve in [("Kac, degree 100", kac(100)), ("KSS, degree 40", kss(40))]:
            job = plot(str(curve), UNIT_SQUARE, size)
            ours, answer = harness.time_job(job)
            memory = megabytes(harness.peak_bytes(job))
            theirs, vertices = harness.time(partial(marching.polynomial, coefficients(curve), size))
            require_close(answer["black"], vertices, name)
            rows.append([name, f"{size:,}²", *against(ours, theirs), memory])
    yield table(["curve", "pixels", "zeroset", "marching", "ratio", "memory"], rows)


def scaling(harness: Harness) -> Iterator[str]:
    rows, source = [], str(kac(100))
    for size in harness.choose([1 << 14, 1 << 17, 1 << 20], quick=[512, 4096]):
        job = plot(source, UNIT_SQUARE, size, "out.runs")
        seconds, answer = harness.time_job(job)
        rows.append([f"{size:,}²", f"{answer['black']:,}", duration(seconds), megabytes(harness.peak_bytes(job))])
    yield table(["Kac, degree 100, as `.runs`", "black pixels", "zeroset", "memory"], rows)

    size = harness.choose(32768, quick=512)
    job = plot(str(kss(100)), UNIT_SQUARE, size)
    jobs = [Job(f"{job.options} --threads {threads}", job.sources) for threads in (1, 2)]
    # They take turns, so that a drift in the machine's speed falls on both.
    rounds = [[harness.time_job(each)[0] for each in jobs] for _ in range(harness.choose(3, quick=1))]
    one, two = (statistics.median(times) for times in zip(*rounds, strict=True))
    row = [f"KSS, degree 100, at {size:,}²", duration(one), duration(two), figure(one / two)]
    yield table(["curve", "one thread", "two threads", "ratio"], [row])


def tracing(harness: Harness) -> Iterator[str]:
    rows, curve, size = [], kac(100), harness.choose(4096, quick=256)
    theirs, _ = harness.time(partial(marching.polynomial, coefficients(curve), size))
    for extension in ["svg", "json", "csv"]:
        job = Job(f"trace --backend cpu --window={UNIT_SQUARE} --size {size} -o out.{extension}", [str(curve)])
        ours, answer = harness.time_job(job)
        require(answer["polylines"] > 0, "the trace is empty")
        rows.append([f"`.{extension}`", *against(ours, theirs)])
    yield table([f"Kac, degree 100, at {size:,}²", "zeroset", "marching", "ratio"], rows)

    rows, size = [], harness.choose(1024, quick=256)
    for source in ["y^2 = x^3 - x", "y sin(x) + x cos(y) > 1", RELATIONS["waves"].text]:
        job = plot(source, "-10,10,-10,10", size)
        proof, _ = harness.time_job(job)
        styled, _ = harness.time_job(Job(f"{job.options} --figure", job.sources))
        rows.append([f"`{source}`", duration(proof), duration(styled)])
    yield table([f"at {size:,}²", "proof", "figure"], rows)


def singular(harness: Harness) -> Iterator[str]:
    rows, sizes = [], harness.choose([1024, 16384], quick=[128])
    for name, curve in singular_curves("tiny" if harness.quick else "large").items():
        times = [harness.time_job(plot(str(curve), "-2,2,-2,2", size))[0] for size in sizes]
        rows.append([name, curve.total_degree(), *map(duration, times)])
    yield table(["curve", "degree", *(f"{size:,}²" for size in sizes)], rows)

    degrees = harness.choose([20, 30, 40, 50, 60], quick=[8, 12])
    times = [harness.time_job(plot(str(squares(degree)), "-2,2,-2,2", sizes[0]))[0] for degree in degrees]
    yield table(["degree of f² + g²", *map(str, degrees)], [[f"at {sizes[0]:,}²", *map(duration, times)]])

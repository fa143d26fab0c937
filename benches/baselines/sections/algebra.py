"""Topology and intersections."""

from collections.abc import Iterator
from functools import partial

from .. import peers
from ..formulas import SYSTEMS
from ..harness import Harness, Job, require
from ..polynomials import kac, kss, singular_curves
from ..tables import against, duration, table


def topology(harness: Harness) -> Iterator[str]:
    rows, degree = [], harness.choose(14, quick=5)
    curves = singular_curves("tiny" if harness.quick else "moderate") | {"Kac": kac(degree), "KSS": kss(degree)}
    for name, curve in curves.items():
        ours, answer = harness.time_job(Job("analyze", [str(curve)]))
        counts = [answer["faces"], len(answer["isolated_points"])]
        theirs = peers.cgal(harness, curve)
        if theirs:
            require(
                counts == theirs.counts, f"{name}: faces and isolated points are {counts}; CGAL has {theirs.counts}"
            )
        rows.append([name, curve.total_degree(), *counts, *against(ours, theirs.seconds if theirs else None)])
    yield table(["curve", "degree", "faces", "isolated points", "zeroset", "CGAL", "ratio"], rows)


def intersections(harness: Harness) -> Iterator[str]:
    rows = []
    for degree in harness.choose([8, 10], quick=[4]):
        f, g = kss(degree, seed=1), kss(degree, seed=2)
        ours, answer = harness.time_job(Job("intersect --window all", [str(f), str(g)]))
        count = len(answer["points"])
        theirs = peers.cgal(harness, f, g)
        if theirs:
            require([count] == theirs.counts, f"degree {degree}: {count} points; CGAL has {theirs.counts}")
        rows.append([degree, "the plane", count, "CGAL", *against(ours, theirs.seconds if theirs else None)])

    degree = harness.choose(20, quick=6)
    f, g = kss(degree, seed=1), kss(degree, seed=2)
    resultant, _ = harness.time(partial(f.resultant, g, "y"))
    for region, window in [("the plane", "all"), ("[-1,1]²", "-1,1,-1,1")]:
        ours, answer = harness.time_job(Job(f"intersect --window={window}", [str(f), str(g)]))
        rows.append([degree, region, len(answer["points"]), "FLINT's resultant alone", *against(ours, resultant)])
    yield table(["degree", "region", "points", "peer", "zeroset", "the peer", "ratio"], rows)


def systems(harness: Harness) -> Iterator[str]:
    rows = []
    for f, g, reach, expected in SYSTEMS:
        seconds, answer = harness.time_job(Job(f"intersect --window=-{reach},{reach},-{reach},{reach}", [f, g]))
        count = len(answer["points"])
        require(count == expected, f"{f} and {g}: {count} points, not {expected}")
        rows.append([f"`{f}`, `{g}`", f"[-{reach},{reach}]²", count, duration(seconds)])
    yield table(["system", "window", "points", "zeroset"], rows)

"""The most that a GPU could gain: the CPU backend's work, over what is left to the host when shaders run.

`zeroset bench` has such a share too, but from the clock on the wall. A software device takes the host's cores and so
inflates it. Here the work is processor time, and lavapipe's is told apart by its thread.
"""

import os
import resource
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any

from .. import peers
from ..formulas import RELATIONS
from ..harness import Harness, Job, checked_answer, require
from ..polynomials import kss
from ..tables import duration, figure, table

QUARTIC = "x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + 11.8"

# With no pool of its own, lavapipe runs every shader on one thread.
ONE_DEVICE_THREAD = {"WGPU_BACKEND": "vulkan", "LP_NUM_THREADS": "0"}

CPU, LAVAPIPE = "--backend cpu", "--adapter llvmpipe"

# A job of this size is all start-up.
TINY_SIZE = 16


@dataclass(frozen=True)
class Work:
    """In seconds of processor time."""

    total: float
    busiest_helper: float
    answer: Any


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def busiest_helper(process: Popen[str]) -> float:
    """Watches until the process ends, and gives the most time that one thread had, the main one aside."""
    most = 0
    while process.poll() is None:
        # A thread may end while it is read.
        with suppress(FileNotFoundError, ProcessLookupError):
            for thread in Path(f"/proc/{process.pid}/task").iterdir():
                if thread.name != str(process.pid):
                    most = max(most, int((thread / "schedstat").read_text().split()[0]))
        time.sleep(0.002)
    return most / 1e9


def measure(harness: Harness, job: Job, options: str) -> Work:
    command = [*harness.command(job), *options.split()]
    before = children_seconds()
    environment = os.environ | ONE_DEVICE_THREAD
    # Its few lines of output fit in the pipes.
    with Popen(command, cwd=harness.scratch, env=environment, stdout=PIPE, stderr=PIPE, text=True) as process:
        busiest = busiest_helper(process)
        output, errors = process.communicate()
    require(process.returncode == 0, f"{job.options} {options} failed: {errors}")
    harness.remove_output()
    return Work(children_seconds() - before, busiest, checked_answer(job, output))


def ceiling(harness: Harness, job: Job, size: int) -> list[str]:
    # This fills the cache of shaders.
    measure(harness, job, f"{LAVAPIPE} --size {size // 8}")
    cpu_start, gpu_start = (measure(harness, job, f"{backend} --size {TINY_SIZE}") for backend in (CPU, LAVAPIPE))
    cpu, gpu = (measure(harness, job, f"{backend} --size {size}") for backend in (CPU, LAVAPIPE))
    require(gpu.answer["backend"] == "gpu" and not gpu.answer["warnings"], f"{job.options} did not run on lavapipe")
    require(gpu.answer.get("black") == cpu.answer.get("black"), f"{job.options}: the backends disagree")

    alone = cpu.total - cpu_start.total
    device = gpu.busiest_helper - gpu_start.busiest_helper
    host = gpu.total - gpu_start.total - device
    if harness.quick:
        # So small a job is lost in the noise of starting.
        return [duration(cpu.total), "", "", ""]
    # The busiest thread is taken for lavapipe's only if it outweighs all the others together.
    require(0 < host < device, f"{job.options}: cannot tell lavapipe's thread from the host's")
    return [duration(alone), duration(host), figure(alone / host), duration(device)]


def ceilings(harness: Harness) -> Iterator[str]:
    peers.install("mesa-vulkan-drivers")
    waves, cube = RELATIONS["waves"], "--window=-3,3,-3,3,-3,3"
    jobs = [
        ("KSS, degree 100, at {:,}²", Job("plot --window=-1,1,-1,1 -o out.runs", [str(kss(100))]), 1 << 20),
        ("waves at {:,}²", Job(f"plot --window={waves.window(2)} -o out.runs", [waves.text]), 1 << 17),
        ("the quartic's voxels at {:,}³", Job(f"surface {cube} -o out.voxels", [QUARTIC]), 2048),
        ("its picture at {:,}²", Job(f"surface {cube} -o out.png", [QUARTIC]), 2048),
    ]
    rows = []
    for name, job, full_size in jobs:
        size = harness.choose(full_size, quick=128)
        rows.append([name.format(size), *ceiling(harness, job, size)])
    yield table(["job", "CPU backend", "host", "ceiling", "lavapipe"], rows)

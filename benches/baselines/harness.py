"""Running and timing."""

import json
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

MOST_RUNS = 21
SECONDS_FOR_RUNS = 2.0


class BenchError(Exception):
    """A program failed, or gave an answer whose time would mean nothing."""


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise BenchError(complaint)


def require_close(ours: int, theirs: int, what: str) -> None:
    """A sampling peer proves nothing, so its counts are only near ours."""
    require(ours > 0 and abs(ours - theirs) <= ours / 10, f"{what}: zeroset counts {ours}, and its peer {theirs}")


def run(command: Sequence[str | Path], **options: Any) -> subprocess.CompletedProcess[str]:
    try:
        done = subprocess.run(command, capture_output=True, text=True, **options)
    except OSError as error:
        raise BenchError(f"cannot run {command[0]}: {error.strerror}") from error
    require(done.returncode == 0, f"{' '.join(map(str, command))} exited with {done.returncode}: {done.stderr}")
    return done


@dataclass(frozen=True)
class Job:
    """A subcommand with its options, which are split at spaces, and the texts that it reads."""

    options: str
    sources: Sequence[str]


def plot(source: str, window: str, size: int, output: str = "out.png") -> Job:
    return Job(f"plot --backend cpu --window={window} --size {size} -o {output}", [source])


@dataclass(frozen=True)
class Harness:
    zeroset: Path
    scratch: Path
    quick: bool

    def choose(self, full: T, *, quick: T) -> T:
        return quick if self.quick else full

    def time(self, work: Callable[[], T], tidy: Callable[[], None] = lambda: None) -> tuple[float, T]:
        """The median seconds of `work`, and its result. `tidy` follows each run, off the clock."""
        times: list[float] = []
        while True:
            start = time.perf_counter()
            result = work()
            times.append(time.perf_counter() - start)
            tidy()
            if self.quick or len(times) == MOST_RUNS or sum(times) > SECONDS_FOR_RUNS:
                return statistics.median(times), result

    def command(self, job: Job) -> list[str]:
        """The job's command line, to be run in `scratch`. Its sources go in files, as they may be long."""
        files = [self.scratch / f"source-{index}.txt" for index in range(len(job.sources))]
        for file, source in zip(files, job.sources, strict=True):
            file.unlink(missing_ok=True)
            file.write_text(source, encoding="utf-8")
        return [str(self.zeroset), *job.options.split(), "--json", *(f"@{file}" for file in files)]

    def remove_output(self) -> None:
        """To replace a file costs an fsync, so no run may find the last one's."""
        for file in self.scratch.glob("out.*"):
            file.unlink()

    def time_job(self, job: Job) -> tuple[float, Any]:
        """The median seconds of the whole process, and its JSON."""
        command = self.command(job)
        seconds, done = self.time(lambda: run(command, cwd=self.scratch), self.remove_output)
        return seconds, checked_answer(job, done.stdout)

    def peak_bytes(self, job: Job) -> int:
        # GNU time is small. The peak of a direct child would start from all that this process holds.
        done = run(["time", "--format=%M", *self.command(job)], cwd=self.scratch)
        self.remove_output()
        return 1024 * int(done.stderr.split()[-1])


def checked_answer(job: Job, text: str) -> Any:
    answer = json.loads(text)
    name = f"{job.options} of {job.sources[0][:60]}"
    undecided = answer.get("undecided")
    # Only a surface may keep any: a few voxels at each singular point.
    are_few_voxels = job.options.startswith("surface") and undecided and undecided < answer["black"] / 100
    require(not undecided or are_few_voxels, f"{name} left {undecided} undecided")
    require(answer.get("black") != 0, f"{name} drew nothing")
    return answer

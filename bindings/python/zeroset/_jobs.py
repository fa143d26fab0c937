"""Renderers, which are kept from call to call since they own threads and devices."""

from __future__ import annotations

import atexit
import functools
import numbers
import os
from dataclasses import dataclass

from . import _native
from ._numbers import whole
from ._options import Options, check_keywords

# The process that may have loaded a GPU driver. A driver does not survive a fork.
_driver_process: int | None = None


@dataclass(frozen=True)
class Settings:
    """How work is run. Unlike a job, these can be kept and pickled."""

    timeout: float | None = None
    backend: str = "auto"
    threads: int | None = None
    effort: int = 1

    @classmethod
    def of(cls, options: Options) -> Settings:
        check_keywords(options)
        timeout, threads = options.get("timeout"), options.get("threads")
        if timeout is not None and not isinstance(timeout, numbers.Real):
            raise TypeError(f"timeout: expected a number of seconds; got {timeout!r}")
        if timeout is not None and not timeout >= 0:
            raise ValueError(f"timeout: expected a number of seconds, 0 or more; got {timeout}")
        return cls(
            timeout,
            options.get("backend", "auto"),
            None if threads is None else whole(threads, "threads"),
            whole(options.get("effort", 1), "effort"),
        )

    def start(self) -> _native.Job:
        """The time limit counts from now."""
        return _native.Job(_renderer(os.getpid(), self.backend, self.threads, self.effort), self.timeout)


@functools.lru_cache(maxsize=8)
def _renderer(process: int, backend: str, threads: int | None, effort: int) -> _native.Renderer:
    """The process is part of the key, since a fork copies no threads."""
    global _driver_process
    if backend in ("auto", "gpu"):
        _driver_process = _driver_process or process
        if _driver_process != process and backend == "gpu":
            raise RuntimeError(
                'a GPU cannot be used after a fork; start processes with "spawn", or give the parent backend="cpu"'
            )
        if _driver_process != process:
            backend = "cpu"
    return _native.Renderer(backend, threads, effort)


def chore() -> _native.Job:
    """For copying and saving."""
    return Settings(backend="cpu").start()


# A thread that has used a driver must end before the process unloads that driver.
atexit.register(_renderer.cache_clear)

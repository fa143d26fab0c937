"""Telling the caller what a result lacks."""

from __future__ import annotations

import sys
import warnings
from types import FrameType
from typing import Any, TypeAlias

Report: TypeAlias = dict[str, Any]
"""The fields of the command's JSON."""


class IncompleteWarning(UserWarning):
    """A result may lack some solutions, and its form does not show that."""


def warn(message: str, category: type[Warning] = IncompleteWarning) -> None:
    """The warning names the nearest line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_trouble(report: Report) -> None:
    for fault in report["warnings"]:
        warn(fault, RuntimeWarning)
    if report["timed_out"]:
        warn("timed out; what was not reached is undecided")

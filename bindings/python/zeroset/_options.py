"""The keywords that every call takes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict


class Options(TypedDict, total=False):
    """How a relation is read, and how the work is run."""

    variables: str | Iterable[Any] | None
    """The names or SymPy symbols of the axes, in place of x, y and z."""
    parameters: Mapping[Any, Any] | None
    """Values for other names, in text or in a SymPy object."""
    format: str | None
    """The system that wrote the text, if it is not to be detected."""
    integers: str | Iterable[str] | None
    """Names in the text that range over the whole numbers."""
    complex: str | None
    """A name in the text that stands for x + iy."""
    basis: Literal["monomial", "chebyshev"] | None
    """That of an array of coefficients."""
    timeout: float | None
    """In seconds."""
    backend: Literal["auto", "cpu", "gpu"]
    """With "auto" the CPU starts at once, and a hardware GPU joins a job that lasts long enough."""
    threads: int | None
    """The default is one a core."""
    effort: int
    """From 1 to 1,000: more work on pixels that may stay undecided."""


READING = ("variables", "parameters", "format", "integers", "complex", "basis")
RUNNING = ("timeout", "backend", "threads", "effort")


def check_keywords(options: Options) -> None:
    for keyword in options:
        if keyword not in READING + RUNNING:
            raise TypeError(f"unexpected keyword argument {keyword!r}")
    if isinstance(options.get("variables"), set | frozenset):
        raise TypeError("variables: a set has no order, so it cannot say which axis is which; write (u, v)")
    if not isinstance(options.get("parameters") or {}, Mapping):
        raise TypeError('parameters: expected a mapping, such as {"a": 1}')


def names(given: str | Iterable[Any] | None) -> tuple[str, ...]:
    """From a string such as "u, v", or from strings and SymPy's symbols."""
    if isinstance(given, str):
        return tuple(given.replace(",", " ").split())
    return () if given is None else tuple(map(name, given))


def name(given: Any) -> str:
    text = getattr(given, "name", given)
    if not isinstance(text, str):
        raise TypeError(f"expected a name or a symbol; got {given!r}")
    return text

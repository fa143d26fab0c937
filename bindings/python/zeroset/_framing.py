"""`window=` and `size=`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, cast

import numpy as np

from . import _native
from ._numbers import from_text, to_text, whole
from ._options import Options, name, names

Window: TypeAlias = "str | Iterable[Any] | None"
Size: TypeAlias = "int | Sequence[int]"

PIXELS = 1024
VOXELS = 256


def constant(value: Any) -> str:
    """A number, or text such as "pi/2", or a SymPy constant, as text."""
    if isinstance(value, str):
        return value
    if hasattr(value, "free_symbols") and not value.is_Number:
        from ._sympy import constant_text

        return constant_text(value)
    return to_text(value)


def window_text(window: Window, relations: Iterable[_native.Relation], axes: Sequence[str]) -> str | None:
    """The window that was given, or else that of the first pasted call. `axes` are the names of the axes."""
    if window is None:
        return next((relation.window for relation in relations if relation.window), None)
    if isinstance(window, str):
        return window
    try:
        if isinstance(window, set | frozenset | dict | bytes):
            raise TypeError(f"expected a sequence; got a {type(window).__name__}")
        parts = list(window)
        if parts and all(map(_is_range, parts)):
            parts = [side for ends in _in_order(parts, axes) for side in ends]
        return ",".join(map(constant, parts))
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"window: {error}; write (x0, x1, y0, y1), and z0, z1 for a surface") from None


def _is_range(part: Any) -> bool:
    return not isinstance(part, str) and np.iterable(part)


def _in_order(ranges: list[Any], axes: Sequence[str]) -> list[Any]:
    """The ends of ranges such as (-3, 3), or such as SymPy's (x, -3, 3)."""
    if all(len(ends) == 2 for ends in ranges):
        return ranges
    by_name = {name(ends[0]): ends[1:] for ends in ranges if len(ends) == 3}
    wanted = axes[: len(ranges)]
    if set(by_name) != set(wanted) or len(by_name) != len(ranges):
        raise ValueError(f"expected one range for each of {', '.join(wanted)}, or other axes in variables=")
    return [by_name[axis] for axis in wanted]


def axes_of(relation: object, options: Options) -> tuple[str, ...]:
    """The names of the axes. A SymPy `Lambda` has its own."""
    is_lambda = type(relation).__name__ == "Lambda"
    given = getattr(relation, "variables", None) if is_lambda else options.get("variables")
    return names(given) or ("x", "y", "z")


def sides(size: Size, count: int) -> list[int]:
    is_several = isinstance(size, Sequence | np.ndarray) and _is_range(size)
    given = list(cast(Sequence[int], size)) if is_several else [size] * count
    if len(given) != count:
        raise ValueError(f"size: expected one whole number or {count}; got {len(given)}")
    return [whole(side, "size") for side in given]


def exact_window(text: str) -> tuple[Fraction, ...]:
    return tuple(map(from_text, text.split(",")))

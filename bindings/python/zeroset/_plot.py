"""`plot`. Matplotlib is imported only when it is called."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from . import _native
from ._framing import Size, Window, axes_of, exact_window, sides, window_text
from ._jobs import Settings
from ._numbers import Number, exact
from ._options import READING, RUNNING, Options
from ._sources import Relation, source

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._handle import Plot


def plot(
    relation: Relation,
    ax: Axes | None = None,
    *,
    window: Window = None,
    size: Size | None = None,
    levels: Iterable[Number] | None = None,
    **style: Any,
) -> Plot:
    """Adds a relation to Matplotlib's axes, and draws it anew whenever their limits or their size change.

    A curve is a line, an isolated point is a dot, a region is filled, and undecided pixels are red. A boundary that
    is no part of its region is dashed, and a missing point is an open ring.

    `window` is what the axes show at first. `size` fixes the pixels of the proof, which otherwise follow the axes.
    `levels` are the values at which to draw an expression, or an equation's left side minus its right. They are
    coloured by `cmap`, `norm`, `vmin` and `vmax`, or by `colors`.

    The other keywords are those of `Options`, and those of a `Line2D`.
    """
    from matplotlib.axes import Axes

    from ._handle import Plot

    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(
            f"ax: expected Matplotlib's Axes; got {type(ax).__name__}. "
            "Give ranges as window=[(x, -3, 3), (y, 0, 1)], a style as keywords, and one relation in each call"
        )
    options = cast(Options, {keyword: style.pop(keyword) for keyword in READING + RUNNING if keyword in style})
    settings = Settings.of(options)
    job = settings.start()
    given = source(job, relation, 2, options)
    if levels is not None and (isinstance(levels, str) or not np.iterable(levels)):
        raise TypeError("levels= takes the values themselves, as in [0, 1, 2]; to choose them would be to sample")
    values = None if levels is None else [exact(level) for level in levels]
    if values == []:
        raise ValueError("levels= is empty")
    texts = [given.as_text(job)] if values is None else [given.at_level(job, level) for level in values]
    first = texts[0].read(job)
    asked = window_text(window, [first], axes_of(relation, options))
    pixels = None if size is None else sides(size, 2)
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.gca()
    if asked is not None or not ax.has_data():
        view = _native.view(job, first, asked, pixels or [max(1, round(side)) for side in ax.bbox.size])
        _frame(ax, [float(side) for side in exact_window(view.window)], is_asked=asked is not None)
    return Plot(ax, texts, None if values is None else np.array(values, float), pixels, settings, style)


def _frame(ax: Axes, window: list[float], is_asked: bool) -> None:
    """Shows the window, and keeps an inverted axis inverted. Limits that were set give way only if `is_asked`."""
    left, right, bottom, top = window
    if left == right or bottom == top:
        raise ValueError("window: Matplotlib's floats cannot tell these sides apart; use zeroset.draw")
    ax.update_datalim([(left, bottom), (right, top)])
    if is_asked or ax.get_autoscalex_on():
        ax.set_xbound(left, right)
    if is_asked or ax.get_autoscaley_on():
        ax.set_ybound(bottom, top)

"""Matplotlib's artists for one relation.

They look at the axes when they are drawn or read, and not when a limit is set. So a zoom, which sets two limits, costs
one drawing, and a resized figure or a shared axis needs no callback.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from numpy.typing import ArrayLike

from ._jobs import Settings
from ._shapes import NOTHING, Shapes, shapes_in
from ._sources import Text

# The proof is finer than a screen, so that regions have smooth edges, and vector files enough detail.
_LEAST_DPI = 200
_MOST_PIXELS = 8192

_REGION_OPACITY = 0.3

# A dash and a gap, in line widths.
_DASHES = (2.5, 3)


class _Line(Line2D):
    layer: Layer | None = None

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            self._update()
        super().draw(renderer)

    def get_xdata(self, orig: bool = True) -> ArrayLike:
        self._update()
        return super().get_xdata(orig)

    def get_ydata(self, orig: bool = True) -> ArrayLike:
        self._update()
        return super().get_ydata(orig)

    def get_xydata(self) -> ArrayLike:
        self._update()
        return super().get_xydata()

    def _update(self) -> None:
        if self.layer and self.axes:
            self.layer.update()


class _Patch(PathPatch):
    layer: Layer | None = None

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if self.layer and self.get_visible():
            self.layer.update()
        super().draw(renderer)


class Layer:
    """A line, its excluded parts, its isolated and missing points, its filled area, and its undecided pixels."""

    def __init__(self, axes: Axes, text: Text, size: list[int] | None, settings: Settings, style: dict[str, Any]):
        self.axes, self.text, self.size, self.settings = axes, text, size, settings
        self.shown = self.view()
        # Whatever may fail comes before the axes are changed.
        self.shapes: Shapes = shapes_in(text, *self.shown, settings)
        self.line = _Line([], [], **style)
        if "color" not in style:
            self.line.set_color(_next_color(axes))
        self.line_color: Any = None
        common = {key: style[key] for key in ("zorder", "visible", "rasterized", "clip_on") if key in style}
        width, alpha = self.line.get_linewidth(), self.line.get_alpha()
        self.dots = _Line([], [], linestyle="none", marker="o", markersize=max(3, 2.5 * width), alpha=alpha, **common)
        self.dots.set_markeredgewidth(0)
        self.dashed = _Line([], [], **{"dash_capstyle": "round", **style, "label": "_excluded"})
        if self.dashed.get_linestyle() == "-":
            self.dashed.set_dashes(_DASHES)
        self.rings = _Line([], [], linestyle="none", marker="o", markersize=2 + 2.5 * width, alpha=alpha, **common)
        self.rings.set(markerfacecolor=axes.get_facecolor(), markeredgewidth=max(0.75, 0.75 * width))
        opacity = (1 if alpha is None else alpha) * (1 if self.shapes.is_curve else _REGION_OPACITY)
        self.area = _Patch(NOTHING, linewidth=0, alpha=opacity, **common)
        on_top = {**common, "zorder": self.line.get_zorder() + 0.01}
        self.red = _Patch(NOTHING, color="red", linewidth=1, joinstyle="round", **on_top)
        if not self.shapes.is_curve:
            self.area.set_label(self.line.get_label())
            self.line.set_label("_boundary")
        # They are added while they are empty, so that they do not move the limits.
        for patch in (self.area, self.red):
            patch.layer = self
            axes.add_patch(patch)
        for line in (self.line, self.dashed, self.dots, self.rings):
            line.layer = self
            axes.add_line(line)
        self.show()
        self.update()

    @property
    def artists(self) -> list[Artist]:
        return [self.line, self.dashed, self.dots, self.rings, self.area, self.red]

    def view(self) -> tuple[tuple[float, ...], list[int]]:
        """The window and the size that the axes call for."""
        window = (*self.axes.get_xbound(), *self.axes.get_ybound())
        scale = max(1, _LEAST_DPI / self.axes.figure.dpi)
        pixels = [min(max(1, math.floor(side * scale + 0.5)), _MOST_PIXELS) for side in self.axes.bbox.size]
        return window, self.size or pixels

    def update(self) -> None:
        view = self.view()
        if view != self.shown:
            self.shapes, self.shown = shapes_in(self.text, *view, self.settings), view
            self.show()
        if not np.array_equal(self.line.get_color(), self.line_color):
            self.line_color = self.line.get_color()
            for line in (self.dashed, self.dots, self.rings):
                line.set_color(self.line_color)
            self.area.set_facecolor(self.line_color)

    def show(self) -> None:
        self.line.set_data(*self.shapes.lines.T)
        self.dashed.set_data(*self.shapes.excluded_lines.T)
        self.dots.set_data(*self.shapes.dots.T)
        self.rings.set_data(*self.shapes.missing_points.T)
        self.area.set_path(self.shapes.area)
        self.red.set_path(self.shapes.undecided_area)

    def count_undecided(self) -> int:
        self.update()
        return self.shapes.undecided

    def remove(self) -> None:
        for artist in self.artists:
            if artist.axes is not None:
                artist.remove()


def _next_color(axes: Axes) -> Any:
    """The cycle of colours has no public name, so an empty line takes its turn."""
    (probe,) = axes.plot([], [], scalex=False, scaley=False)
    probe.remove()
    return probe.get_color()

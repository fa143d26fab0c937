"""What `plot` returns, and how its keywords become colours and styles."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np
from matplotlib import cbook, colors
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from ._artists import Layer
from ._jobs import Settings
from ._sources import Text

# As in `contour`, each of these takes one value, or one for each level.
_PLURALS = {"colors": "color", "linewidths": "linewidth", "linestyles": "linestyle"}


class Plot(ScalarMappable):
    """The artists of one call of `plot`. With `levels`, give it to `colorbar`."""

    def __init__(
        self,
        axes: Axes,
        texts: list[Text],
        levels: NDArray[np.float64] | None,
        size: list[int] | None,
        settings: Settings,
        style: dict[str, Any],
    ) -> None:
        self.axes, self.levels = axes, levels
        self._layers: list[Layer] = []
        mapping = {keyword: style.pop(keyword, None) for keyword in ("cmap", "norm", "vmin", "vmax")}
        if levels is None and any(value is not None for value in mapping.values()):
            raise TypeError("cmap=, norm=, vmin= and vmax= need levels=")
        super().__init__(mapping["norm"], mapping["cmap"])
        styles = _styles(style, len(texts))
        self._follows_cmap = levels is not None and "color" not in styles[0]
        if levels is not None:
            self.set_array(levels)
            self.set_clim(mapping["vmin"], mapping["vmax"])
            self.autoscale_None()
            for level, each in zip(levels, styles, strict=True):
                each.setdefault("color", self._color(level))
                if each.get("label") and len(levels) > 1:
                    each["label"] = f"{each['label']} = {level:g}"
        try:
            for text, each in zip(texts, styles, strict=True):
                self._layers.append(Layer(axes, text, size, settings, each))
        except BaseException:
            self.remove()
            raise
        # Without this, the next autoscaling would put margins around the window.
        self.lines[0].sticky_edges.x[:], self.lines[0].sticky_edges.y[:] = axes.get_xbound(), axes.get_ybound()

    @property
    def lines(self) -> list[Line2D]:
        """One for each level: the curve, or the boundary that belongs to the region, with nan between its parts."""
        return [layer.line for layer in self._layers]

    @property
    def excluded_lines(self) -> list[Line2D]:
        """Likewise the dashed boundary, which does not belong to the region. It takes the colour of `lines`."""
        return [layer.dashed for layer in self._layers]

    @property
    def artists(self) -> list[Artist]:
        """All that was added to the axes."""
        return [artist for layer in self._layers for artist in layer.artists]

    @property
    def undecided(self) -> int:
        """How many pixels are red in the present view."""
        return sum(layer.count_undecided() for layer in self._layers)

    def remove(self) -> None:
        """Takes the artists off the axes."""
        for layer in self._layers:
            layer.remove()
        self._layers = []

    def changed(self) -> None:
        """Matplotlib calls this after `set_cmap` or `set_clim`."""
        if self._layers and self._follows_cmap and self.levels is not None:
            for layer, level in zip(self._layers, self.levels, strict=True):
                layer.line.set_color(self._color(level))
        super().changed()

    def _color(self, level: float) -> tuple[float, float, float, float]:
        return colors.to_rgba(self.to_rgba(np.array([level]))[0])


def _styles(style: dict[str, Any], count: int) -> list[dict[str, Any]]:
    """The keywords of each level's line, by their full names."""
    plurals = {keyword: style.pop(keyword) for keyword in _PLURALS if keyword in style}
    given = {key: value for key, value in cbook.normalize_kwargs(style, Line2D).items() if value is not None}
    styles = [dict(given) for _ in range(count)]
    for keyword, values in plurals.items():
        if values is not None:
            cycle = [values] if _is_single(keyword, values) else list(values)
            if not cycle:
                raise ValueError(f"{keyword}= is empty")
            for index, each in enumerate(styles):
                each[_PLURALS[keyword]] = cycle[index % len(cycle)]
    return styles


def _is_single(keyword: str, values: Any) -> bool:
    """A colour may be a tuple, and so may a pattern of dashes, which starts with its offset."""
    if isinstance(values, str) or not np.iterable(values):
        return True
    if keyword == "linestyles":
        return any(isinstance(value, numbers.Real) for value in values)
    return keyword == "colors" and colors.is_color_like(values)

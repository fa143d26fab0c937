import io
import pickle

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from test_calls import CIRCLE, UNPROVABLE

import zeroset

WHITE, RED, BLUE = (255, 255, 255), (255, 0, 0), (0, 0, 255)


@pytest.fixture
def ax():
    figure = Figure(figsize=(2, 2))
    FigureCanvasAgg(figure)
    return figure.add_subplot()


@pytest.fixture
def drawings(monkeypatch):
    """The window and the size of each proof."""
    views, draw = [], zeroset._native.draw

    def spy(job, relation, view):
        views.append((view.window, view.size))
        return draw(job, relation, view)

    monkeypatch.setattr(zeroset._native, "draw", spy)
    return views


def color_at(ax, point):
    ax.figure.canvas.draw()
    pixels, (x, y) = np.asarray(ax.figure.canvas.buffer_rgba()), ax.transData.transform(point)
    return tuple(pixels[int(len(pixels) - y), int(x), :3])


def test_a_curve_is_a_line_with_the_usual_style(ax):
    (line,) = zeroset.plot(CIRCLE, ax, c="blue", lw=4, label="circle").lines
    assert line in ax.lines and np.allclose(np.hypot(*line.get_data()), 1, atol=0.01)
    assert (color_at(ax, (1, 0)), color_at(ax, (0, 0))) == (BLUE, WHITE)
    assert ax.axis() == (-2, 2, -2, 2)
    zeroset.plot("y > x", ax, label="region")
    assert {text.get_text() for text in ax.legend().get_texts()} == {"circle", "region"}


def test_colors_follow_the_cycle(ax):
    lines = [zeroset.plot(CIRCLE, ax).lines[0], ax.plot([0], [0])[0], zeroset.plot(CIRCLE, ax).lines[0]]
    assert [to_rgba(line.get_color()) for line in lines] == [to_rgba(f"C{index}") for index in range(3)]


def test_points_regions_and_undecided_pixels_show(ax):
    zeroset.plot("(x - 1)^2 + (y - 1)^2 = 0", ax, color="blue", linewidth=3)
    zeroset.plot("1/4 < (x + 1)^2 + (y - 1)^2 < 1", ax, color="blue")
    red = zeroset.plot(UNPROVABLE + " and x > 1 and y < -1", ax, size=8)
    assert color_at(ax, (1, 1)) == BLUE
    assert color_at(ax, (-1, 1)) == WHITE and np.allclose(color_at(ax, (-1, 1.75)), (178, 178, 255), atol=2)
    assert color_at(ax, (1.05, -1.05)) == color_at(ax, (1.5, -1.5)) == RED and red.undecided == 4


def test_it_redraws_once_for_each_change(ax, drawings):
    handle = zeroset.plot(CIRCLE, ax)
    ax.figure.canvas.draw()
    assert len(drawings) == 1
    ax.set(xlim=(1.25, 0.75), ylim=(-0.25, 0.25))
    assert np.nanmax(abs(handle.lines[0].get_ydata())) == pytest.approx(0.25)
    ax.figure.canvas.draw()
    assert drawings[1:] == [("3/4,5/4,-1/4,1/4", drawings[0][1])]
    ax.invert_yaxis()
    for kind in ("png", "svg", "pdf"):
        ax.figure.savefig(io.BytesIO(), format=kind)
    assert len(drawings) == 2
    ax.figure.set_size_inches(3, 2)
    ax.figure.canvas.draw()
    assert len(drawings) == 3 and drawings[2][1][0] > drawings[1][1][0]
    handle.remove()
    ax.set_xlim(0, 1)
    ax.figure.canvas.draw()
    assert len(drawings) == 3 and not ax.lines and not ax.patches


def test_limits(ax):
    ax.set(xlim=(5, 3), ylim=(0, 1))
    zeroset.plot(CIRCLE, ax)
    assert ax.axis() == (5, 3, 0, 1)
    zeroset.plot(CIRCLE, ax, window=(-1, 1, -3, 3))
    ax.figure.canvas.draw()
    assert ax.axis() == (1, -1, -3, 3)


def test_it_keeps_the_limits_of_other_data(ax):
    ax.plot([10, 20], [10, 30])
    before = ax.axis()
    zeroset.plot("y = x", ax)
    ax.figure.canvas.draw()
    assert ax.axis() == before


@pytest.mark.parametrize(
    "relation",
    [
        "d = x^2; d + y^2 # radius",
        "x2+y2",
        "x^2 + y^2;",
        "$x^{2} + y^{2}$",
        "f(x, y) = x^2 + y^2",
        "0 0 1\n0 0 0\n1 0 0",
        "plot_implicit(x**2 + y**2, (x, -2, 2), (y, -2, 2))",
        "x^2 = -y^2",
        lambda x, y: x**2 + y**2,
        lambda x, y: x**2 == -(y**2),
        [[0, 0, 1], [0] * 3, [1, 0, 0]],
    ],
)
def test_levels(ax, relation):
    handle = zeroset.plot(relation, ax, levels=np.array([0.25, 1, 2.25]), size=64, cmap="plasma", linewidths=[1, 2])
    for line, radius in zip(handle.lines, [0.5, 1, 1.5], strict=True):
        assert np.allclose(np.hypot(*line.get_data()), radius, atol=0.01)
    assert [line.get_linewidth() for line in handle.lines] == [1, 2, 1]
    assert handle.lines[2].get_color() == colormaps["plasma"](1.0)
    assert ax.figure.colorbar(handle).ax.get_ylim() == (0.25, 2.25)
    handle.set_cmap("gray")
    assert handle.lines[0].get_color() == (0, 0, 0, 1)


@pytest.mark.parametrize("relation", ["x < y", "x < y # c", "x = y and x > 0", "x = 0 or y = 0", lambda x, y: x < y])
def test_levels_need_a_value(ax, relation):
    with pytest.raises(ValueError, match="need a value"):
        zeroset.plot(relation, ax, levels=[1])


def test_the_levels_of_an_array_are_not_scaled(ax):
    (line,) = zeroset.plot([[0], [0.5]], ax, levels=[0.5], size=8).lines
    assert np.allclose(line.get_xdata(), 1)


def test_one_pattern_of_dashes_serves_all_levels(ax):
    lines = zeroset.plot("x", ax, levels=[0, 1], linestyles=(0, (1, 1)), size=8).lines
    assert [line.get_linestyle() for line in lines] == ["--", "--"]


def test_an_excluded_boundary_is_dashed(ax):
    handle = zeroset.plot("1/4 <= x^2 + y^2 < 1", ax, label="ring", size=64)
    (solid,), (dashed,) = handle.lines, handle.excluded_lines
    assert np.allclose(np.hypot(*solid.get_data()), 0.5, atol=0.01) and solid.get_linestyle() == "-"
    assert np.allclose(np.hypot(*dashed.get_data()), 1, atol=0.01) and dashed.get_linestyle() == "--"
    solid.set_color("blue")
    ax.figure.canvas.draw()
    assert dashed.get_color() == "blue" and [text.get_text() for text in ax.legend().get_texts()] == ["ring"]
    assert zeroset.plot("x < y", ax, linestyle="none", size=8).excluded_lines[0].get_linestyle() == "None"


def test_a_missing_point_is_an_open_ring(ax):
    zeroset.plot("x^2 + y^2 > 0", ax, color="blue", linewidth=4, size=64)
    ring = ax.transData.inverted().transform(ax.transData.transform((0, 0)) + (6 * ax.figure.dpi / 72, 0))
    assert (color_at(ax, (0, 0)), color_at(ax, ring)) == (WHITE, BLUE)


def test_a_refusal_leaves_no_artist(ax):
    with pytest.raises(AttributeError, match="thickness"):
        zeroset.plot(CIRCLE, ax, thickness=2)
    with pytest.raises(TypeError, match="values themselves"):
        zeroset.plot("x", ax, levels=5)
    with pytest.raises(ValueError, match="colors= is empty"):
        zeroset.plot("x", ax, levels=[1], colors=[])
    with pytest.raises(TypeError, match="window="):
        zeroset.plot("x", ("x", -3, 3))
    assert not ax.lines and not ax.patches


def test_a_pickled_figure_still_redraws(ax, drawings):
    zeroset.plot(lambda x, y: x - y, ax)
    figure = pickle.loads(pickle.dumps(ax.figure))
    figure.axes[0].set_xlim(0, 1)
    figure.savefig(io.BytesIO())
    assert drawings[-1][0] == "0,1,-2,2"

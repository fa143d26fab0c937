"""Each call, with text and arrays. This file needs only NumPy and pytest."""

import copy
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from samples import same

import zeroset

CIRCLE = "x^2 + y^2 = 1"
SPHERE = "x^2 + y^2 + z^2 = 1"
# The two sides are equal, and no interval can show that.
UNPROVABLE = "erf(x) + erf(y + x^2) = erf(y + x^2) + 1 - erfc(x)"


def test_pixels_equal_an_exact_oracle():
    drawing = zeroset.draw(CIRCLE, window=(-1, 2, Fraction(-1, 2), "3/2"), size=(12, 8))

    def squares(low):
        ends = [low**2, (low + Fraction(1, 4)) ** 2]
        return min(ends), max(ends)

    columns = [squares(Fraction(k - 4, 4)) for k in range(12)]
    rows = [squares(Fraction(5 - k, 4)) for k in range(8)]
    expected = [[x[0] + y[0] <= 1 <= x[1] + y[1] for x in columns] for y in rows]
    pixels = np.asarray(drawing)
    assert pixels.dtype == np.uint8 and np.array_equal(pixels, expected)
    assert (drawing.width, drawing.height, drawing.extent) == (12, 8, (-1, 2, -0.5, 1.5))
    assert (drawing.black, drawing.white, drawing.undecided) == (pixels.sum(), 96 - pixels.sum(), 0)


def test_defaults_and_windows():
    drawing = zeroset.draw(CIRCLE)
    assert (drawing.shape, drawing.window) == ((1024, 1024), (-2, 2, -2, 2))
    assert zeroset.draw(CIRCLE, window="0, 0.1, 0, 1", size=2).window[1] == Fraction(1, 10)
    assert zeroset.draw(CIRCLE, window=np.array([0, 0.1, 0, 1]), size=np.int64(2)).window[1] == Fraction(0.1)
    assert zeroset.draw(CIRCLE, window=((0, 1), (2, 3)), size=2).window == (0, 1, 2, 3)
    assert zeroset.draw("ContourPlot[x == y, {x, 0, 1}, {y, 2, 3}]", size=2).window == (0, 1, 2, 3)
    assert 98 < zeroset.draw("(x - 100)^2 + y^2 = 1", window="fit", size=8).window[0] < 99


def test_an_array_with_no_axes_is_a_number():
    drawing = zeroset.draw("y = a", window=(np.array(0.5), 1, 0, 1), size=np.array(2), parameters={"a": np.array(1)})
    assert drawing.window[0] == 0.5 and np.asarray(drawing).tolist() == [[1, 1], [0, 0]]


@pytest.mark.parametrize("options", [{"window": {0, 1, 2, 3}}, {"window": {"x": (0, 1)}}, {"parameters": [("a", 1)]}])
def test_the_wrong_kind_of_collection_is_refused(options):
    with pytest.raises(TypeError, match=f"{next(iter(options))}: expected a"):
        zeroset.draw(CIRCLE, **options)


def test_results_answer_len_comparisons_and_repr():
    drawing = zeroset.draw(CIRCLE, size=(12, 8))
    assert (drawing == zeroset.BLACK).sum() == (drawing != zeroset.WHITE).sum() == drawing.black
    assert len(drawing) == 8 and drawing in {drawing}
    assert len(zeroset.intersect(CIRCLE, "y = 0")) == 2
    assert "(2, 4, 4)" in repr(zeroset.picture(SPHERE, size=(4, 2)))


def test_settings_for_text():
    def equals(text, other, **options):
        return np.array_equal(zeroset.draw(text, size=32, **options), zeroset.draw(other, size=32))

    assert equals("v = a u^2 + b", "y = x^2/3 + 1/9", variables="u, v", parameters={"a": Fraction(1, 3), "b": "a^2"})
    assert equals("y = x^(1/3)", "y^3 = x and x >= 0", format="sympy")
    assert equals("abs(w) = 1", CIRCLE, complex="w")
    assert equals("x = n", "x (x^2 - 1) (x^2 - 4) = 0", integers="n")


def test_coefficients():
    table = np.array([[0, 0, 1], [1, 0, 0], [0, 0, 0], [-1, 0, 0]])
    for given in (table, table.tolist(), table / 4, table.astype(np.float32), table * Fraction(1, 3), table.T.copy().T):
        assert same(given, "y^2 = x^3 - x")
    assert np.array_equal(zeroset.draw(np.eye(3)[:, ::-1], basis="chebyshev"), zeroset.draw("2x^2 + x y + 2y^2 = 2"))
    assert zeroset.voxels([[[0, 1], [0, 0]], [[-1, 0], [0, 0]]], size=4).black == zeroset.voxels("z = x", size=4).black


@pytest.mark.parametrize("table", [[[2**63 + 1], [-1.0]], np.array([[2**63 + 1], [1]], np.uint64)])
def test_long_integers_are_not_rounded(table):
    root = -int(table[1][0]) * (2**63 + 1)
    assert zeroset.draw(table, window=(root - Fraction(1, 4), root + Fraction(1, 4), 0, 1), size=1).black == 1


def test_a_drawing_pickles_saves_and_shows(tmp_path):
    drawing = zeroset.draw(UNPROVABLE + " and x < 0 or y = x", size=(6, 4))
    assert set(np.unique(drawing)) == {zeroset.WHITE, zeroset.BLACK, zeroset.UNDECIDED}
    for twin in (pickle.loads(pickle.dumps(drawing)), copy.deepcopy(drawing)):
        assert np.array_equal(twin, drawing) and (twin.window, twin.report) == (drawing.window, drawing.report)
    drawing.save(tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes() == drawing._repr_png_()
    assert drawing._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(FileNotFoundError, match="missing"):
        drawing.save(tmp_path / "missing/a.png")
    with pytest.raises(ValueError, match=".runs"):
        drawing.save(tmp_path / "a.gif")


def test_a_dense_array_too_large_is_a_memory_error():
    drawing = zeroset.draw("x^2 + y^2 = 0", size=2**24)
    assert drawing.black == 4 and drawing._repr_png_() is None
    with pytest.raises(MemoryError, match="bytes"):
        np.asarray(drawing)


def test_trace():
    lines = zeroset.trace("(x^2 + y^2 - 1) ((x - 3/2)^2 + (y - 1/3)^2) = 0", size=128)
    assert isinstance(lines, list) and lines.undecided == 0
    dot, circle = sorted(lines, key=len)
    assert np.allclose(dot, [[1.5, 1 / 3]], atol=0.04)
    assert np.allclose(np.hypot(*circle.T), 1, atol=0.01) and np.array_equal(circle[0], circle[-1])
    assert zeroset.trace("x = 5") == []
    assert len(pickle.loads(pickle.dumps(lines))) == 2


def test_trace_tells_which_boundaries_are_excluded():
    lines = zeroset.trace("0 < x^2 + y^2 <= 1 or x > 3/2", size=64)
    kinds = {
        (round(np.hypot(*line.T).min(), 1), excluded) for line, excluded in zip(lines, lines.excluded, strict=True)
    }
    assert kinds == {(0, True), (1, False), (1.5, True)}
    assert pickle.loads(pickle.dumps(lines)).excluded == lines.excluded


def test_trace_warns_of_undecided_pixels():
    with pytest.warns(zeroset.IncompleteWarning, match="undecided") as caught:
        assert zeroset.trace(UNPROVABLE, window=(1, 2, 1, 2), size=2).undecided == 4
    assert caught[0].filename == __file__


def test_intersect():
    found = zeroset.intersect(CIRCLE, lambda x, y: y - x, "y = 1", digits=30)
    root = math.sqrt(0.5)
    assert found.points.tolist() == [[-root, -root], [0, 1], [root, root], [1, 1]]
    assert found.multiplicities.tolist() == [1, 2, 1, 1]
    assert found.curves.tolist() == [[0, 1], [0, 2], [0, 1], [1, 2]]
    assert Fraction(found.boxes[2, 0]) ** 2 < 0.5 < Fraction(found.boxes[2, 1]) ** 2
    assert found.report["points"][2]["decimal"][0].startswith("0.7071067811865475244008443621")
    assert zeroset.intersect("y = x", "y = 9").points.shape == (0, 2)
    assert zeroset.intersect("y = x", "y = 9", window="all").points.tolist() == [[9, 9]]
    assert zeroset.intersect("y = 1", "x = -10^400", window="all").points.tolist() == [[-math.inf, 1]]
    assert zeroset.intersect(CIRCLE, "y = 0", region=[(0, -1), (2, 0), (0, 1)]).points.tolist() == [[1, 0]]


def test_intersect_hides_nothing():
    with pytest.warns(zeroset.IncompleteWarning, match="undecided"):
        found = zeroset.intersect("y = erf(x)^2 + erf(1)", "y = 1 - erfc(1)")
    assert (found.undecided[:, 0] <= 0).any() and (found.undecided[:, 1] >= 0).any()
    with pytest.warns(zeroset.IncompleteWarning, match="share"):
        assert len(zeroset.intersect("x y = 0", "x (y - 1) = 0").shared_components) == 1


def test_analyze():
    analysis = zeroset.analyze("y^2 = x^3 + x^2")
    assert (analysis.components, analysis.faces, analysis.unbounded_faces, analysis.polylines) == (1, 3, 2, None)
    assert [(point["x"], point["singularity"]) for point in analysis.singular_points] == [(0, "node")]
    assert set(vars(analysis)) == set(zeroset.Analysis.__annotations__)
    assert len(zeroset.analyze("y^2 = x^3 + x^2", window="fit", size=64).polylines) == len(analysis.arcs) == 4


def test_voxels(tmp_path):
    found = zeroset.voxels("x > 1/2 and y > 1/2 and z < 1/2", window=(0, 2, 0, 3, 0, 4), size=(2, 3, 4))
    expected = np.zeros((2, 3, 4), np.uint8)
    expected[:, :, 0] = 1
    found.save(tmp_path / "a.npy")
    for array in (found, np.load(tmp_path / "a.npy"), pickle.loads(pickle.dumps(found))):
        assert np.array_equal(array, expected)


def test_mesh():
    vertices, faces = zeroset.mesh(lambda x, y, z: x**2 + y**2 + z**2 < 1, size=24)
    assert np.allclose(np.linalg.norm(vertices, axis=1), 1, atol=0.02) and len(vertices) - len(faces) / 2 == 2
    assert np.linalg.det(vertices[faces]).sum() / 6 == pytest.approx(4 / 3 * math.pi, rel=0.03)
    assert zeroset.mesh("x = 5", size=4).faces.shape == (0, 3)
    with pytest.warns(zeroset.IncompleteWarning, match="thickness="):
        zeroset.mesh("x^2 + y^2 = 0", size=8)
    assert len(zeroset.mesh("x^2 + y^2 = 0", size=8, thickness=1).faces) > 0


def test_picture(tmp_path):
    picture = zeroset.picture(SPHERE, size=(24, 16), view=(1, 0, 0))
    pixels = np.asarray(picture)
    assert pixels.shape == (16, 24, 4) and not np.array_equal(pixels[8, 12], pixels[0, 0])
    picture.save(tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes() == pickle.loads(pickle.dumps(picture))._repr_png_()


@pytest.mark.parametrize(
    ("relation", "options", "kind", "cause"),
    [
        ("y = sine(x)", {}, ValueError, "column 5.*did you mean `sin`"),
        ("y = a x", {}, ValueError, 'parameters={"a": 1}'),
        ("y = arccot(x)", {}, ValueError, "format="),
        (SPHERE, {}, ValueError, "mesh"),
        (None, {}, TypeError, "NoneType"),
        ([1, 2], {}, ValueError, "two axes"),
        ([[1, 2], [3]], {}, TypeError, "coefficients"),
        (np.array([[1, np.nan]]), {}, ValueError, "finite"),
        (np.array([[1, 1j]]), {}, TypeError, "real number"),
        (np.ma.masked_equal([[1, 2]], 2), {}, ValueError, "masked"),
        (np.subtract, {"parameters": {"a": 1}}, TypeError, "does not apply"),
        (CIRCLE, {"window": (0, 1)}, ValueError, "window.*4 numbers"),
        (CIRCLE, {"window": (1, 0, 0, 1)}, ValueError, "empty"),
        (CIRCLE, {"window": (0, math.inf, 0, 1)}, ValueError, "window.*finite"),
        (CIRCLE, {"window": 3}, TypeError, "window"),
        (CIRCLE, {"size": 0}, ValueError, "size"),
        (CIRCLE, {"size": 2**25}, ValueError, "size"),
        (CIRCLE, {"size": 1.5}, TypeError, "size"),
        (CIRCLE, {"size": (1, 2, 3)}, ValueError, "size"),
        (CIRCLE, {"threads": -1}, ValueError, "threads"),
        (CIRCLE, {"backend": "tpu"}, ValueError, "'cpu'"),
        (CIRCLE, {"timeout": math.nan}, ValueError, "timeout"),
        (CIRCLE, {"variables": "u"}, ValueError, "variables"),
        (CIRCLE, {"widow": 1}, TypeError, "widow"),
    ],
)
def test_errors_name_the_cause(relation, options, kind, cause):
    with pytest.raises(kind, match=cause) as raised:
        zeroset.draw(relation, **options)
    assert " --" not in str(raised.value)

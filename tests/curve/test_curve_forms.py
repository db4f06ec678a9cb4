"""Other libraries' objects, complex points and lists of mixed degrees, wherever curves are taken."""

import pickle
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bezimp
from bezimp import BezimpWarning, Curve, Path, implicitize, implicitize_many, intersect_all, intersect_many
from bezimp._arguments.points import as_points
from bezimp._arguments.shapes import as_curve_or_path
from bezimp.curve._conversion import curves_of

POINTS = [(0.0, 0.0), (1.0, 2.0), (3.0, 0.0)]
COMPLEX = [0, 1 + 2j, 3]
LINE = [(0.0, 0.5), (4.0, 0.5)]


def library(name):
    return pytest.importorskip(name)


@pytest.mark.parametrize(
    "make",
    [
        lambda: COMPLEX,
        lambda: np.array(COMPLEX),
        lambda: Curve(POINTS),
        lambda: (POINTS, None, [0, 0, 0, 1, 1, 1]),
        lambda: {"points": POINTS, "knots": [0, 0, 0, 1, 1, 1]},
        lambda: ([0, 0, 0, 1, 1, 1], list(np.transpose(POINTS)), 2),
        lambda: library("bezier").Curve(np.transpose(POINTS), 2),
        lambda: library("svgpathtools").QuadraticBezier(*COMPLEX),
        lambda: library("svgelements").QuadraticBezier(*POINTS),
        lambda: library("scipy.interpolate").BSpline([0, 0, 0, 1, 1, 1], POINTS, 2),
        lambda: library("matplotlib.path").Path(POINTS, [1, 3, 3]),
    ],
)
def test_one_curve(make):
    obj = make()
    assert Curve(obj).points.tolist() == as_curve_or_path(obj).points.tolist() == list(map(list, POINTS))
    assert implicitize(obj, exact=False) == implicitize(POINTS)
    assert bezimp.invert(obj, (1.25, 1.0)).tolist() == [0.5]
    assert len(intersect_many([obj], [LINE])) == len(intersect_all([obj, LINE])) == 2
    assert implicitize_many([LINE, obj]).total_degrees.tolist() == [1, 2]


@pytest.mark.parametrize(
    "make",
    [
        lambda: "M0,0 Q1,2 3,0 M0,0.5 H4",
        lambda: Path([Curve(POINTS), Curve(LINE)]),
        lambda: bezimp.segments("M0,0 Q1,2 3,0 M0,0.5 H4"),
        lambda: [POINTS, LINE],
        lambda: [COMPLEX, [0.5j, 4 + 0.5j]],
        lambda: [Curve(POINTS), np.array(LINE)],
        lambda: np.array([POINTS, [(0, 0.5), (2, 0.5), (4, 0.5)]]),
        lambda: np.array([COMPLEX, [0.5j, 2 + 0.5j, 4 + 0.5j]]),
        lambda: library("svgpathtools").parse_path("M0,0 Q1,2 3,0 M0,0.5 H4"),
    ],
)
def test_several_curves(make):
    obj = make()
    assert isinstance(as_curve_or_path(obj), Path) and len(curves_of(Curve, obj)) == 2
    assert implicitize_many(obj).total_degrees.tolist() == [2, 1]
    assert len(intersect_all(obj)) == len(intersect_all(obj, tol=0)) == 2
    with pytest.raises(TypeError, match="holds 2; call implicitize_many"):
        implicitize(obj)


def test_a_polygon_or_an_arc_is_not_taken_for_control_points():
    arc = library("svgelements").Path("M1,0 A1,1 0 0 1 -1,0")[1]
    for curves in (curves_of(Curve, arc), as_curve_or_path(arc)):
        assert np.allclose([np.hypot(*curve(0.3)) for curve in curves], [1, 1])
    with pytest.raises(TypeError, match="holds 3"):
        Curve(library("svgelements").Polygon(*POINTS))


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([], "must have shape"),
        ([1, 2], "must have shape"),
        ([(0, 0, 0), (1, 1, 1)], "must have shape"),
        ([(0, 0), (1, 1), 2], "rows differ"),
        ([(0, 0), (1, np.nan)], "finite"),
        ([0, complex(1, np.inf)], "finite"),
        ([(0, 0), (1, 1j)], "not a real number"),
        ([(0, 1j), (1, 1)], "not a real number"),
        (np.ma.masked_equal([POINTS], 1), "masked"),
        (None, "not a real number"),
    ],
)
def test_bad_control_points_keep_their_errors(points, cause):
    for function in (Curve, as_curve_or_path):
        with pytest.raises((TypeError, ValueError), match=cause):
            function(points)


def test_weights_go_with_control_points_alone():
    assert Curve(COMPLEX, [1, 2, 1]) == Curve(POINTS, [1, 2, 1])
    assert implicitize_many([COMPLEX], [1, 2, 1])[0] == implicitize_many([POINTS], [1, 2, 1])[0]
    with pytest.raises(TypeError, match="weights go with"):
        Curve("M0,0 L1,1", [1, 2])
    with pytest.raises(TypeError, match="weights go with"):
        implicitize_many([Curve(LINE)], [1, 2])


def test_query_points():
    assert as_points(1 + 2j, "p").tolist() == [1, 2]
    assert as_points(COMPLEX, "p").tolist() == as_points(np.array(COMPLEX), "p").tolist() == list(map(list, POINTS))
    assert as_points(("1/3", 2), "p").tolist() == [Fraction(1, 3), 2]
    with pytest.raises(ValueError, match="p must have shape"):
        as_points([1, 2, 3], "p")


def elevation(old, new):
    def entry(i, j):
        return Fraction(comb(old, j) * comb(new - old, i - j), comb(new, i)) if j <= i else 0

    return np.array([[entry(i, j) for j in range(old + 1)] for i in range(new + 1)])


fractions = np.vectorize(lambda value: Fraction(*map(int, value.as_integer_ratio())), otypes=[object])


@given(st.integers(0, 2**32), st.sampled_from([1e-12, 1e-14]))
def test_mixed_degrees_keep_their_order_and_their_error_bounds(seed, rtol):
    rng = np.random.default_rng(seed)
    curves = [Curve(rng.normal(size=(n + 1, 2)), rng.uniform(0.5, 2, n + 1) if n == 2 else None) for n in (1, 2, 3, 4)]
    curves += [Curve([("1/3", 0), (1, 2), (seed % 9, "1/7")]), Curve.from_power([0, 1.0], [1], y_den=[1, 1 + seed % 5])]
    curves = [curves[k] for k in rng.permutation(len(curves))]
    batch = pickle.loads(pickle.dumps(implicitize_many(curves, rtol=rtol, tol=0)))
    assert batch.coefficients.shape == (6, 5, 5)
    for k, curve in enumerate(curves):
        exact = implicitize(curve, exact=True, box=tuple(batch.boxes[k]))
        assert batch[k].degree == exact.degree and batch[k].error <= rtol
        true = elevation(exact.degree[0], 4) @ fractions(exact.coefficients) @ elevation(exact.degree[1], 4).T
        found = fractions(batch.coefficients[k])
        assert found.max() == abs(found).max() == 1
        assert abs(true / true.flat[found.argmax()] - found).max() <= batch.errors[k] <= max(rtol, 1e-13)


def test_bad_rows_among_mixed_degrees():
    curves = [LINE, [(0, 0), (np.nan, 1)], Curve([("1/3", 1)] * 2), POINTS, [(1, 1)], Curve([(0, 0), (10**400, 1)])]
    with pytest.warns(BezimpWarning, match="4 bad curves"):
        batch = implicitize_many(curves)
    assert batch.total_degrees.tolist() == [1, -1, -1, 2, -1, -1]
    assert batch.failed[2] == batch.failed[4] != batch.failed[1]
    assert np.isnan(batch.coefficients[[1, 2, 4, 5]]).all()
    assert len(implicitize_many(Path([]))) == 0
    with pytest.raises(TypeError, match=r"points\[1\]: expected one curve"):
        implicitize_many([LINE, "M0,0 H1 V1"])

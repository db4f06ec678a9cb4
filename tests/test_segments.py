from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

from bezimp import Curve, implicitize, segments

T = np.linspace(0, 1, 5)
POINTS = np.random.default_rng(0).random((7, 2))
KNOTS = [0, 0, 0, 0, 0.2, 0.2, 0.7, 1, 1, 1, 1]


def assert_follows(curves, function, breaks):
    assert len(curves) == len(breaks) - 1
    for curve, start, end in zip(curves, breaks, breaks[1:]):
        assert curve(T) == pytest.approx(np.array([function(t) for t in start + T * (end - start)]), abs=1e-12)


def test_exact_nurbs():
    data = [(1, 0), (1, 1), (-1, 1), (-1, 0)], [1, "1/2", "1/2", 1], [0, 0, 0, Fraction(1, 2), 1, 1, 1]
    curves = segments(data)
    assert curves == segments(*data) == segments(dict(zip(("points", "weights", "knots"), data)))
    assert [str(implicitize(curve)) for curve in curves] == ["x**2 + y**2 - 1 = 0"] * 2
    assert curves[0](1).tolist() == [0, 1]


@pytest.mark.parametrize("knots", [KNOTS, [0, 1, 2, 3, 4, 4.5, 6, 7, 8, 9, 11]])
def test_scipy_bspline(knots):
    spline = pytest.importorskip("scipy.interpolate").BSpline(knots, POINTS, 3)
    assert_follows(segments(spline), spline, np.unique(knots[3:-3]))


def test_scipy_bpoly_and_tck():
    interpolate = pytest.importorskip("scipy.interpolate")
    poly = interpolate.BPoly(np.stack([POINTS[:4], POINTS[3:]], axis=1), [0, 1, 3])
    assert_follows(segments(poly), poly, [0, 1, 3])
    tck, _ = interpolate.splprep(POINTS.T, s=0)
    assert_follows(segments(tck), lambda t: interpolate.splev(t, tck), np.unique(tck[0]))


@pytest.mark.parametrize("dimension", [2, 3])
def test_geomdl(dimension):
    curve = pytest.importorskip("geomdl.NURBS").Curve()
    curve.degree, curve.ctrlpts = 3, [[*point, 1.0][:dimension] for point in POINTS.tolist()]
    curve.weights, curve.knotvector = [1, 2, 0.5, 1, 3, 1, 1], KNOTS
    assert_follows(segments(curve), lambda t: curve.evaluate_single(t)[:2], [0, 0.2, 0.7, 1])


def test_bezier():
    curve = pytest.importorskip("bezier").Curve.from_nodes(POINTS.T)
    assert_follows(segments(curve), lambda t: curve.evaluate(t).ravel(), [0, 1])


def test_matplotlib():
    Path = pytest.importorskip("matplotlib.path").Path
    path = Path([*POINTS, (9, 9)], [Path.MOVETO, Path.LINETO, *[Path.CURVE3] * 2, *[Path.CURVE4] * 3, Path.CLOSEPOLY])
    assert segments(path) == [Curve(POINTS[:2]), Curve(POINTS[1:4]), Curve(POINTS[3:]), Curve(POINTS[::-6])]
    assert segments(Path([(0, 0), (1, 1), (np.nan, 0), (2, 2), (3, 0)])) == [
        Curve([(0.0, 0), (1, 1)]),
        Curve([(2.0, 2), (3, 0)]),
    ]


def test_svgpathtools_and_svgelements_agree():
    text = "M0 0 L1 1 Q2 2 3 0 C4 1 5 1 6 0 A3 2 30 1 0 8 1 a1 1 0 0 1 1 0"
    path = pytest.importorskip("svgpathtools").parse_path(text)
    for other in (text, pytest.importorskip("svgelements").Path(text)):
        for ours, theirs in zip(segments(path), segments(other), strict=True):
            assert ours(T) == pytest.approx(theirs(T), abs=1e-12)
    middle = path[-1].point(0.5)
    assert segments(path[-1])[0](0.5) == pytest.approx([middle.real, middle.imag])


def test_sympy():
    sympy = pytest.importorskip("sympy")
    t, x, y = sympy.symbols("t x y")
    circle = Curve.from_sympy((1 - t**2) / (1 + t**2), 2 * t / (1 + t**2))
    assert implicitize(circle).to_sympy() == x**2 + y**2 - 1
    assert Curve.from_sympy(t + 1 / t, 3, (t, 1, 2))(1).tolist() == [mpq(5, 2), 3]
    assert not Curve.from_sympy(sympy.sqrt(2) * t, t**2).exact
    F = implicitize(POINTS[:4] + 1000)
    assert float(F.to_sympy(t, y).subs({t: 1000.5, y: 1000.25})) == pytest.approx(F(1000.5, 1000.25), abs=1e-11)
    for bad, message in (((sympy.sin(t), t), "not a polynomial"), ((t, x), "one symbol"), ((t**10**9, t), "limit")):
        with pytest.raises(ValueError, match=message):
            Curve.from_sympy(*bad)


def test_bad_input():
    with pytest.raises(TypeError, match="cannot make curves"):
        segments(3)
    with pytest.raises(ValueError, match="knots do not fit"):
        segments(POINTS, knots=[0, 1])
    with pytest.raises(ValueError, match="must not decrease"):
        segments(POINTS, knots=KNOTS[::-1])
    with pytest.raises(ValueError, match="xy plane"):
        segments([(0, 0, 0), (1, 1, 1)], knots=[0, 0, 1, 1])

import math
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from bezimp import BezimpWarning, Curve, implicitize, segments

T = np.linspace(0, 1, 5)
POINTS = np.random.default_rng(0).random((7, 2))
KNOTS = [0, 0, 0, 0, 0.2, 0.2, 0.7, 1, 1, 1, 1]
SEEDS = st.integers(0, 2**32)
KINDS = st.sampled_from(["real", "complex", "xy", "xyz"])


@pytest.fixture(scope="module")
def interpolate():
    return pytest.importorskip("scipy.interpolate")


@pytest.fixture(scope="module")
def Path():
    return pytest.importorskip("matplotlib.path").Path


def control_points(obj):
    return [curve.points.tolist() for curve in segments(obj)]


def assert_joined(curves):
    assert [curve.points[-1].tolist() for curve in curves[:-1]] == [curve.points[0].tolist() for curve in curves[1:]]


def random_values(rng, count, kind):
    x, y = rng.uniform(-1, 1, (2, count))
    return {"real": y, "complex": x + 1j * y, "xy": np.c_[x, y], "xyz": np.c_[x, y, np.full(count, 0.7)]}[kind]


def in_plane(spline, kind):
    def point(t):
        value = spline(t)
        return (t, value) if kind == "real" else (value.real, value.imag) if kind == "complex" else value[:2]

    return point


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


def test_tck_of_two_points(interpolate):
    line = [[[0, 1], [5, 7]]]
    assert control_points(interpolate.make_interp_spline([0, 1], [(0, 1), (5, 7)], k=1).tck) == line
    fit = interpolate.splprep([(0, 5), (1, 7)], k=1, s=0)
    assert control_points(fit) == control_points(fit[0]) == control_points(tuple(fit[0])) == line


@given(SEEDS, st.integers(1, 4), st.integers(0, 2), st.sampled_from([0, 0, 1, 5]), KINDS)
def test_tck_in_every_layout(interpolate, seed, degree, inner_knots, padding, kind):
    rng, count = np.random.default_rng(seed), degree + 1 + inner_knots
    knots = rng.uniform(0.2, 1, count + degree + 1).cumsum()
    rows = random_values(rng, count + padding, kind)
    spline = interpolate.BSpline(knots, rows, degree)
    curves = segments(spline)
    assert_follows(curves, in_plane(spline, kind), knots[degree:-degree])
    columns = np.atleast_2d(rows.T)
    assert segments(spline.tck) == segments([knots, list(columns), degree]) == curves
    assert segments(interpolate.BSpline(knots, columns, degree, axis=1)) == curves
    for table in (rows, columns):
        for tck in ([knots.tolist(), table.tolist(), degree], [knots, table, degree]):
            if table.ndim == 2 and count <= min(table.shape) and max(table.shape) <= 3:
                with pytest.raises(ValueError, match=r"ambiguous.*axis=1"):
                    segments(tck)
            else:
                assert segments(tck) == curves


def test_tck_whose_readings_agree_and_exact_tck():
    assert segments(([0, 0, 1, 1], [[0, 1], [1, 7]], 1)) == [Curve([(0, 1), (1, 7)])]
    assert segments(([0, 0, 1, 1], [[0, 1, 5], [1, 7, 5]], 1)) == [Curve([(0, 1), (1, 7)])]
    assert segments(([0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 0, 1], 3)) == [Curve([(0, 0), ("1/3", 0), ("2/3", 0), (1, 1)])]


@pytest.mark.parametrize("smoothing", [0, 0.05])
@pytest.mark.parametrize("heights", [[], [[0.7] * 7]])
def test_fitted_splines(interpolate, smoothing, heights):
    data = [*POINTS.T, *np.array(heights)]
    tck, _ = interpolate.splprep(data, s=smoothing)
    for each in (tck, interpolate.insert(0.4, tck)):
        assert_follows(segments(each), lambda t: interpolate.splev(t, tck)[:2], np.unique(each[0]))
    if hasattr(interpolate, "make_splprep"):
        spline, _ = fit = interpolate.make_splprep(data, s=smoothing)
        assert_follows(segments(fit), in_plane(spline, "xy"), np.unique(spline.t))
        assert segments(spline) == segments(spline.tck) == segments(fit)


def test_splrep_gives_its_graph(interpolate):
    tck = interpolate.splrep(range(7), POINTS[:, 0])
    assert_follows(segments(tck), lambda t: (t, interpolate.splev(t, tck)), np.unique(tck[0]))


@given(SEEDS, st.sampled_from(["PPoly", "BPoly"]), st.integers(1, 5), KINDS, st.sampled_from([1, -1]), st.booleans())
def test_piecewise_polynomials(interpolate, seed, name, degree, kind, direction, other_axis):
    rng = np.random.default_rng(seed)
    widths = rng.permutation([0, 0, *rng.uniform(0.2, 1, 3)])
    breaks = direction * np.r_[0.3, widths].cumsum()
    values = random_values(rng, 5 * (degree + 1), kind)
    c = values.reshape(degree + 1, 5, *values.shape[1:])
    if kind == "xyz" and name == "PPoly":
        c[:-1, :, 2] = 0
    make = getattr(interpolate, name)
    poly = make(np.moveaxis(c, 2, 0), breaks, axis=1) if other_axis and c.ndim == 3 else make(c, breaks)
    for curve, k in zip(segments(poly), np.flatnonzero(widths), strict=True):
        piece = make(c[:, k : k + 1], breaks[k : k + 2])
        assert_follows([curve], in_plane(piece, kind), breaks[k : k + 2])
        assert curve(0.5) == pytest.approx(np.array(in_plane(poly, kind)(breaks[k : k + 2].mean())), abs=1e-12)


@given(SEEDS, st.integers(1, 6))
def test_ppoly_is_rounded_once(interpolate, seed, degree):
    rng = np.random.default_rng(seed)
    c, breaks = rng.normal(size=(degree + 1, 1, 2)), rng.normal(size=2) * [1e-3, 1]
    width = Fraction(breaks[1]) - Fraction(breaks[0])

    def bezier_point(i, axis):
        shares = [Fraction(math.comb(i, j), math.comb(degree, j)) for j in range(i + 1)]
        return float(sum(share * Fraction(c[degree - j, 0, axis]) * width**j for j, share in enumerate(shares)))

    expected = [[bezier_point(i, 0), bezier_point(i, 1)] for i in range(degree + 1)]
    assert control_points(interpolate.PPoly(c, breaks)) == [expected]


@given(SEEDS, st.sampled_from(["real", "xy", "xyz"]), st.sampled_from([0, 1e6]), st.sampled_from([1e-9, 1, 1e9]))
def test_interpolants_join_at_their_data(interpolate, seed, kind, offset, scale):
    rng = np.random.default_rng(seed)
    x, y = (10 ** rng.uniform(-3, 1, 8)).cumsum(), scale * (random_values(rng, 8, kind) + offset)
    data = np.c_[x, y] if kind == "real" else y[:, :2]
    for spline in (
        interpolate.CubicSpline(x, y),
        interpolate.CubicSpline(x, y.T, axis=-1, bc_type="natural"),
        interpolate.PchipInterpolator(x, y),
        interpolate.Akima1DInterpolator(x, y),
        interpolate.CubicHermiteSpline(x, y, np.gradient(y, axis=0)),
    ):
        curves = segments(spline)
        assert_joined(curves)
        assert [curve.points[0].tolist() for curve in curves] == data[:-1].tolist()
        for curve, middle in zip(curves, (x[:-1] + x[1:]) / 2):
            expected = np.array(in_plane(spline, kind)(middle))
            assert (abs(curve(0.5) - expected) <= 1e-10 * abs(curve.points).max(axis=0)).all()


@given(SEEDS, st.integers(1, 5))
def test_ppoly_from_spline_joins(interpolate, seed, degree):
    rng = np.random.default_rng(seed)
    spline = interpolate.make_interp_spline(rng.uniform(0.2, 1, 9).cumsum(), rng.normal(size=9), k=degree)
    curves = segments(interpolate.PPoly.from_spline(spline))
    assert_follows(curves, in_plane(spline, "real"), np.unique(spline.t))
    assert_joined(curves)


@pytest.mark.parametrize("count", [4, 1000])
def test_periodic_spline_closes(interpolate, count):
    angles = np.linspace(0, 2 * np.pi, count)
    curves = segments(interpolate.CubicSpline(angles, np.c_[np.cos(angles), np.sin(angles)], bc_type="periodic"))
    assert_joined([*curves, curves[0]])


def test_jumps_are_kept(interpolate):
    lines = interpolate.PPoly([[1, 1], [0, 1 + 2**-40]], [0, 1, 2], extrapolate="periodic")
    assert control_points(lines) == [[[0, 0], [1, 1]], [[1, 1 + 2**-40], [2, 2 + 2**-40]]]
    assert control_points(interpolate.PPoly([[3, 4]], [0, 1, 2])) == [[[0, 3], [1, 3]], [[1, 4], [2, 4]]]


def test_splines_that_are_no_plane_curves(interpolate):
    rng = np.random.default_rng(0)
    for values, message in (
        (rng.random((2, 3)), "xy plane"),
        (rng.random((2, 4)), "2 or 3 coordinates"),
        (rng.random((2, 2, 2)), "2 or 3 coordinates"),
        (rng.random((2, 2)) * 1j, "single numbers"),
        (np.array([(0, 0), (1, np.nan)]), "finite"),
    ):
        spline = interpolate.BSpline([0, 0, 1, 1], values, 1)
        polys = [make(values[:, None], [0, 1]) for make in (interpolate.PPoly, interpolate.BPoly)]
        for obj in (spline, spline.tck, *polys):
            with pytest.raises(ValueError, match=message):
                segments(obj)
    with pytest.raises(ValueError, match="call for 7 coefficients"):
        segments((KNOTS, POINTS[:5], 3))
    with pytest.raises(ValueError, match="k >= 1"):
        segments((KNOTS, POINTS, 0))


@pytest.mark.parametrize("dimension", [2, 3])
def test_geomdl(dimension):
    curve = pytest.importorskip("geomdl.NURBS").Curve()
    curve.degree, curve.ctrlpts = 3, [[*point, 1.0][:dimension] for point in POINTS.tolist()]
    curve.weights, curve.knotvector = [1, 2, 0.5, 1, 3, 1, 1], KNOTS
    assert_follows(segments(curve), lambda t: curve.evaluate_single(t)[:2], [0, 0.2, 0.7, 1])


def test_bezier():
    curve = pytest.importorskip("bezier").Curve.from_nodes(POINTS.T)
    assert_follows(segments(curve), lambda t: curve.evaluate(t).ravel(), [0, 1])


def test_matplotlib(Path):
    path = Path([*POINTS, (9, 9)], [Path.MOVETO, Path.LINETO, *[Path.CURVE3] * 2, *[Path.CURVE4] * 3, Path.CLOSEPOLY])
    assert segments(path) == [Curve(POINTS[:2]), Curve(POINTS[1:4]), Curve(POINTS[3:]), Curve(POINTS[::-6])]
    assert segments(Path([(0, 0), (1, 1), (np.nan, 0), (2, 2), (3, 0)])) == [
        Curve([(0.0, 0), (1, 1)]),
        Curve([(2.0, 2), (3, 0)]),
    ]


@pytest.mark.parametrize("gap", [np.nan, np.inf, -np.inf])
def test_matplotlib_gaps(Path, gap):
    broken = Path([(0, 0), (1, 0), (gap, 0), (2, 2), (0, 3), (gap, gap)], closed=True)
    assert control_points(broken) == [[[0, 0], [1, 0]], [[2, 2], [0, 3]], [[0, 3], [0, 0]]]
    assert control_points(Path([(gap, 0), (1, 0), (2, 2), (0, 3), (0, 0)], closed=True)) == [
        [[1, 0], [2, 2]],
        [[2, 2], [0, 3]],
    ]
    curved = Path([(0, 0), (1, gap), (2, 1), (3, 3)], [Path.MOVETO, Path.CURVE3, Path.CURVE3, Path.LINETO])
    assert control_points(curved) == [[[2, 1], [3, 3]]]


@given(SEEDS)
def test_matplotlib_agrees_with_iter_segments(Path, seed):
    rng = np.random.default_rng(seed)
    steps = rng.choice([Path.MOVETO, Path.LINETO, Path.LINETO, Path.CURVE3, Path.CURVE4, Path.CLOSEPOLY], 12)
    codes = [Path.MOVETO, *(code for code in steps for _ in range(Path.NUM_VERTICES_FOR_CODE[code]))]
    vertices = rng.random((len(codes), 2))
    vertices[1:][rng.random((len(codes) - 1, 2)) < 0.1] = rng.choice([np.nan, np.inf])
    for path in (Path(vertices, codes), Path(vertices)):
        drawn, outline = [], []
        for coordinates, code in path.iter_segments(simplify=False):
            onward = outline[:1] if code == Path.CLOSEPOLY else coordinates.reshape(-1, 2).tolist()
            if code == Path.MOVETO:
                outline = []
            drawn.append(outline[-1:] + onward)
            outline += onward
        assert control_points(path) == [points for points in drawn if any(point != points[0] for point in points)]


def test_matplotlib_path_is_neither_simplified_nor_completed(Path):
    assert len(segments(Path(np.c_[range(200), range(200)]))) == 199
    with pytest.warns(BezimpWarning, match=r"zero-length segment \(1\)"):
        assert control_points(Path([(0, 0), (0, 0), (1, 2)])) == [[[0, 0], [1, 2]]]
    assert segments(Path(np.empty((0, 2)))) == []
    with pytest.raises(ValueError, match="middle of a curve"):
        segments(Path(POINTS[:3], [Path.MOVETO, Path.CURVE4, Path.CURVE4]))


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

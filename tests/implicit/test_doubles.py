import pickle
import warnings
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from gmpy2 import mpq
from numpy.polynomial.polynomial import polyval2d

from bezimp import BezimpWarning, Curve, implicitize, implicitize_many
from support.cases import families
from support.oracles import equations

CUBIC = np.array([(1200.0, 700), (1260, 790), (1330, 640), (1400, 720)])


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("shape", families.FLOAT_SHAPES)
def test_the_bound_is_true(shape, weighted, vector_path):
    rng = np.random.default_rng(5)
    for degree, count in [(1, 5), (2, 19), (3, 19), (4, 3), (6, 1)]:
        points = np.array([families.FLOAT_SHAPES[shape](rng, degree) for _ in range(count)])
        weights = families.random_weights(rng, points.shape[:2]) if weighted else None
        batch = implicitize_many(points, weights, tol=0)
        for k in range(count):
            row = points[k].tolist(), weights[k].tolist() if weighted else None
            exact = equations.equation(equations.fractions_of(*row))
            F = implicitize(Curve(*row), tol=0)
            assert F.coefficients.shape == exact.shape
            assert F.total_degree == batch.total_degrees[k] == max(i + j for i, j in np.argwhere(exact))
            assert F.box == tuple(batch.boxes[k])
            assert F.coefficients.max() == abs(F.coefficients).max() == 1
            assert equations.true_error(F.coefficients, F.box, exact) <= F.error <= 1e-12
            assert equations.true_error(batch.coefficients[k], F.box, exact) <= batch.errors[k] <= 1e-12


@pytest.mark.parametrize("degree", [3, 8, 12])
def test_rtol_zero_rounds_correctly(degree):
    points = np.random.default_rng(degree).random((degree + 1, 2)).tolist()
    F = implicitize(points, rtol=0)
    exact = equations.bernstein(equations.equation(equations.fractions_of(points)), F.box)
    assert F.coefficients.tolist() == (exact / exact.flat[np.argmax(abs(exact))]).astype(float).tolist()
    assert implicitize_many([points], rtol=0).coefficients[0].tolist() == F.coefficients.tolist()
    assert implicitize(points, rtol=1e-15).error <= 1e-15


@pytest.mark.parametrize("offset", [0, 5e6])
def test_tol_undoes_a_rounded_degree_elevation(offset, vector_path):
    rng = np.random.default_rng(2)
    for degree, raises in [(1, 1), (1, 2), (2, 1), (2, 3), (3, 1), (3, 2), (7, 1)]:
        for _ in range(10):
            lower = points = (offset + 30 * rng.random((degree + 1, 2))).tolist()
            for _ in range(raises):
                points = families.elevate(points)
            F = implicitize(points)
            assert F.total_degree == implicitize_many([points]).total_degrees[0] == degree
            assert F.distance(*Curve(lower)(np.linspace(0, 1, 9)).T).max() < 1e-6
            slow = implicitize(points, method="modular")
            assert slow.box == F.box
            assert (
                abs(slow.coefficients - F.coefficients * np.vdot(slow.coefficients, F.coefficients).clip(-1, 1)).max()
                <= F.error + slow.error
            )


def test_what_tol_reduces_and_what_it_does_not():
    conic = np.array(families.elevate([(0.1, 0.2), (0.7, 0.9), (1.3, 0.3)]))
    assert [implicitize(conic, tol=tol).total_degree for tol in (None, 0)] == [2, 3]
    conic[1, 0] += 1e-9
    assert [implicitize(conic, tol=tol).total_degree for tol in (None, 1e-10, 1e-9, 1)] == [3, 3, 2, 1]
    retracing = np.outer([0, 0.9, -0.3, 0], [0.3, 0.7]) + 0.1
    assert implicitize(retracing).total_degree == 1
    arc = np.array(families.elevate([(0.3, 0.0, 1.0), (0.3 * 0.6, 0.4 * 0.6, 0.6), (0.1, 0.7, 1.0)]))
    assert implicitize(Curve(arc[:, :2] / arc[:, 2:], arc[:, 2])).total_degree == 2


def test_a_flat_box_is_widened():
    assert implicitize([(1.0, 0), (1, 4)]).box == (-1, 3, 0, 4)
    F = implicitize([(1.0, 0), (1 + 2e-16, 1), (1, 4)])
    assert F.degree == (1, 0)
    assert abs(F(1 + 2e-16, 1.0)) < 1e-15


def test_the_plain_method_tells_the_truth():
    rng = np.random.default_rng(3)
    warned = []
    for degree in (2, 3, 8, 12):
        points = rng.random((degree + 1, 2)).tolist()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            F = implicitize(points, method="bezout")
        assert (
            equations.true_error(F.coefficients, F.box, equations.equation(equations.fractions_of(points)))
            <= F.error
            < 1e-3
        )
        assert bool(caught) == (F.error > 1e-12)
        warned.append(bool(caught))
    assert not warned[0]
    assert warned[-1]


def test_a_box_far_from_the_curve_warns():
    exact = equations.equation(equations.fractions_of((CUBIC + 5e6).tolist()))
    with pytest.warns(BezimpWarning, match="box"):
        F = implicitize(CUBIC + 5e6, box=(0, 1, 0, 1))
    assert equations.true_error(F.coefficients, F.box, exact) <= F.error
    assert implicitize(CUBIC, box=(1000, 1500, 500, 1000)).error <= 1e-12


def test_the_papers_scale_in_doubles():
    lists = {"x": [4.0, 4, 3, 3, 7], "x_den": [1, 1, 1, 1, 3], "y": [2, 3, 3, 3, 4]}
    options = {"normalize": False, "box": (1, 5, 1, 5)}
    expected = implicitize(Curve.from_bernstein(**lists), exact=True, **options).coefficients.astype(float)
    for method in ("auto", "bezout"):
        F = implicitize(Curve.from_bernstein(**lists), method=method, rtol=1e-10, **options)
        assert abs(F.coefficients - expected).max() <= (F.error + 1e-16) * abs(expected).max()


def test_doubles_from_exact_input():
    points = [(0, "1/3"), ("2/7", 2), (3, 1), (1, 0)]
    F = implicitize(points, exact=False)
    assert (
        equations.true_error(F.coefficients, F.box, equations.equation(equations.fractions_of(points)))
        <= F.error
        <= 1e-12
    )
    with pytest.raises(ValueError, match="range of doubles"):
        implicitize([(0, 0), (10**400, 1)], exact=False)


def test_on_box_carries_the_error():
    F, exact = implicitize(CUBIC), equations.equation(equations.fractions_of(CUBIC.tolist()))
    G = F.on_box((1210, 1390, 650, 780))
    assert equations.true_error(G.coefficients, G.box, exact) <= G.error <= 1e-12
    with pytest.warns(BezimpWarning, match="only good to"):
        G = F.on_box((1200, 1200.001, 700, 700.001))
    assert equations.true_error(G.coefficients, G.box, exact) <= G.error
    E = implicitize(CUBIC, exact=True)
    assert (
        equations.plain(E.on_box((2, 3, "1/3", 1)).coefficients)
        == equations.bernstein(exact, (2, 3, "1/3", 1)).tolist()
    )


def test_values_and_gradients(vector_path):
    rng = np.random.default_rng(4)
    for degree in (1, 3, 5):
        F = implicitize(rng.random((degree + 1, 2)))
        x, y, power = rng.random((7, 1)), rng.random(3), F.power_coefficients()
        wide = np.broadcast_arrays(x, y)
        assert F(x, y) == pytest.approx(polyval2d(*wide, power), abs=1e-9)
        for axis, slope in enumerate(F.gradient(x, y)):
            assert slope == pytest.approx(
                polyval2d(*wide, np.polynomial.polynomial.polyder(power, axis=axis)), abs=1e-8
            )
    line = implicitize([(0.0, 0), (3, 4)])
    assert line.distance(4, -3) == pytest.approx(5)
    assert isinstance(line(1, 2), float)
    assert np.isnan(line(np.nan, 0))
    assert line([], []).shape == (0,)


def test_exact_values():
    F = implicitize(Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2]))
    assert F("1/3", Fraction(1, 2)) == mpq(-23, 36)
    assert F.gradient("1/3", 2) == (mpq(2, 3), 4)
    assert F([[0], [2]], [0, 1]).tolist() == [[-1, 0], [3, 4]]
    assert F.distance(2, 0) == F.distance(2.0, 0.0) == pytest.approx(0.75)


@pytest.mark.parametrize("offset", [0, 5 * 10**6, 10**13])
def test_an_exact_equation_at_floats_near_its_curve(offset):
    curve = Curve(CUBIC.astype(int) + offset)
    F = pickle.loads(pickle.dumps(implicitize(curve)))
    x, y = curve(np.linspace(0, 1, 11)).T + 0.5
    expected = F([mpq(v) for v in x], [mpq(v) for v in y]).astype(float)
    assert F(x, y) == pytest.approx(expected, rel=1e-11)


def test_equations_beyond_the_range_of_doubles():
    with pytest.raises(OverflowError, match="range of doubles"):
        implicitize(CUBIC * 1e-120).power_coefficients()
    F = implicitize([(0, 1), (10**400, 1)])
    assert (F(2.0, 3.5), F.distance(2.0, 3.5)) == (2.5, 2.5)


@pytest.mark.parametrize("lower_degree", [1, 2])
def test_tol_is_decided_exactly_at_its_edge(lower_degree, vector_path):
    """With tol within a few ulps of the true distance, rounding must not pick the curve."""
    rng = np.random.default_rng(lower_degree)
    for _ in range(150):
        points = rng.random((lower_degree + 2, 2))
        points[0], points[-1] = -points[0], 2 + points[-1]
        if lower_degree == 2:
            points[1] = (points[0] + 3 * points[2] - points[3]) / 3 + 1e-3 * rng.random(2)
        p = np.vectorize(Fraction)(points)
        if lower_degree == 1:
            (ax, ay), (bx, by) = p[1] - p[0], p[2] - p[0]
            squared = (ax * by - ay * bx) ** 2 / (bx**2 + by**2)
        else:
            squared = (((p[3] - 3 * p[2] + 3 * p[1] - p[0]) / 6) ** 2).sum()
        for step in range(-2, 3):
            tol = float(squared) ** 0.5 * (1 + step * 2.0**-52)
            expected = lower_degree + (squared > Fraction(tol) ** 2)
            assert implicitize(points, tol=tol).total_degree == expected


def smooth_arc(rng, n):
    angles = np.linspace(0, 2, n + 1)
    return np.c_[np.cos(angles), np.sin(angles)] + 0.03 * rng.normal(size=(n + 1, 2))


def assert_true_bounds(points, weights):
    """Against the exact engine, which other tests hold to FLINT. Returns how many rows needed that engine."""
    batch, exact = implicitize_many(points, weights, tol=0), implicitize_many(points, weights, tol=0, rtol=0)
    gaps = np.minimum(*(abs(batch.coefficients - sign * exact.coefficients).max(axis=(1, 2)) for sign in (1, -1)))
    assert (gaps <= batch.errors + 2.0**-54).all()
    assert (batch.errors <= 1e-12).all()
    assert (batch.total_degrees == exact.total_degrees).all()
    return batch.escalated


def test_rational_cubics_in_plain_doubles(vector_path):
    rng = np.random.default_rng(6)
    assert assert_true_bounds(rng.random((2000, 4, 2)), rng.uniform(0.5, 2, (2000, 4)))[0] < 40
    for shape in families.FLOAT_SHAPES.values():
        assert_true_bounds([shape(rng, 3) for _ in range(100)], abs(families.random_weights(rng, (100, 4))))


@pytest.mark.parametrize("degree", [7, 8, 9, 10, 12])
def test_high_degrees_in_double_doubles(degree, vector_path):
    rng = np.random.default_rng(degree)
    for weights in (None, rng.uniform(0.5, 2, (11, degree + 1))):
        assert assert_true_bounds(rng.random((11, degree + 1, 2)), weights)[1] <= (degree > 10)
    for shape in (smooth_arc, *(families.FLOAT_SHAPES[name] for name in ("map", "thin", "grid", "near lower degree"))):
        assert_true_bounds([shape(rng, degree) for _ in range(3)], None)
    points = rng.random((degree + 1, 2)).tolist()
    F = implicitize(points)
    assert equations.true_error(F.coefficients, F.box, equations.equation(equations.fractions_of(points))) <= F.error


def test_high_degrees_that_are_not_generic(vector_path):
    """With t**2 for t, with a common factor, and with x linear in t. Each is exact in doubles."""
    quartic = np.array([(0, 0), (3, 1), (1, 4), (5, 2), (2, 7)]) * 840
    power = [np.diff(quartic, k, axis=0)[0] * comb(4, k) for k in range(5)]
    improper = Curve.from_power(*np.kron(power, [[1], [0]])[:-1].T.tolist()).points.astype(float)
    raised = families.elevate(families.elevate(families.elevate([(Fraction(x), Fraction(y)) for x, y in quartic * 35])))
    graph = np.c_[np.arange(9.0), np.random.default_rng(0).random(9)]
    for points, degree in [(improper, (4, 4)), (np.array(raised, dtype=float), (4, 4)), (graph, (8, 1))]:
        assert implicitize(points, tol=0).degree == degree


def test_a_box_whose_width_overflows_is_refused_or_solved_exactly():
    parabola = np.array([(-1.5, 0), (-0.5, 1), (0.5, 1), (1.5, 1e-16)]) * 1e308
    with pytest.raises(ValueError, match="range"):
        implicitize(parabola)
    assert implicitize(parabola, exact=True, tol=1e294).total_degree == 2
    assert implicitize(parabola, exact=True, tol=1e290).total_degree == 3

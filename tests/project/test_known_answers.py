"""Every kind of kernel against known answers and Python's fractions, for platforms that have no python-flint."""

import math
import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

import bezimp
from bezimp import Curve, Patch, Path, implicitize, intersect, linalg

pytestmark = pytest.mark.usefixtures("vector_path")

LOOP = [(0, 0), (7, 4), (-3, 4), (4, 0)]
ARC = Curve([(1, 0), (1, 1), (0, 1)], weights=[1, 1, 2])
DISC = Path([ARC.transformed(turn) for turn in ([[c, -s], [s, c]] for c, s in [(1, 0), (0, 1), (-1, 0), (0, -1)])])


def fraction(number):
    return Fraction(*map(int, number.as_integer_ratio()))


fractions = np.frompyfunc(fraction, 1, 1)


def integers(seed, shape, bits=20):
    rng = random.Random(seed)
    return np.array([rng.randrange(1, 2**bits) for _ in range(math.prod(shape))], dtype=object).reshape(shape)


def basis(degree, t):
    return np.array([math.comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)], dtype=object)


def point_at(points, weights, t):
    shares = basis(len(points) - 1, t) * weights
    return shares @ points / shares.sum()


def substituted(F, point):
    value = fractions(F.power_coefficients())
    for coordinate in point:
        value = sum(coefficient * coordinate**power for power, coefficient in enumerate(value))
    return value


def leibniz(matrix):
    def sign(order):
        return (-1) ** sum(a > b for k, a in enumerate(order) for b in order[k:])

    rows = range(len(matrix))
    return sum(sign(order) * math.prod(matrix[i][order[i]] for i in rows) for order in permutations(rows))


def test_classical_equations():
    assert str(implicitize(ARC)) == "x**2 + y**2 - 1 = 0"
    folium = Curve.from_power([0, 3], [0, 0, 3], [1, 0, 0, 1], [1, 0, 0, 1])
    assert str(implicitize(folium)) == "x**3 + y**3 - 3*x*y = 0"
    rows = [[(0, 0, 1), (0, 1, 1), (0, 1, 0)], [(1, 0, 1), (1, 1, 1)], [(1, 0, 0)]]
    assert str(implicitize(Patch.triangle(rows, weights=[[1, 1, 2], [1, 1], [2]]))) == "x**2 + y**2 + z**2 - 1 = 0"


@pytest.mark.parametrize("method", ["auto", "modular", "bezout"])
@pytest.mark.parametrize(("degree", "bits"), [(1, 8), (2, 31), (3, 8), (3, 64), (3, 300), (4, 33), (7, 20)])
def test_an_exact_equation_holds_its_curve(degree, bits, method):
    """By Bézout's theorem, an equation of degree n that holds n² + 1 points of the curve holds all of it."""
    points, weights = integers(1, (degree + 1, 2), bits), integers(2, (degree + 1,), bits)
    F = implicitize(Curve(points.tolist(), weights.tolist()), method=method)
    assert F.total_degree == degree
    assert all(substituted(F, point_at(points, weights, Fraction(k, 7))) == 0 for k in range(degree**2 + 1))
    assert fraction(F(3, -5)) == substituted(F, (3, -5)) != 0


@pytest.mark.parametrize("rational", [False, True])
@pytest.mark.parametrize("degree", [2, 3, 4, 6, 9])
def test_float_equations_keep_their_error_bounds(degree, rational):
    """In its box, a polynomial in Bernstein form is off by no more than its coefficients are."""
    rng = np.random.default_rng(degree)
    points = rng.random((9, degree + 1, 2))
    weights = 0.5 + rng.random((9, degree + 1)) if rational else np.ones((9, degree + 1))
    batch = bezimp.implicitize_many(points, weights if rational else None)
    for k in (0, 8):
        for F in (batch[k], implicitize(Curve(points[k], weights[k]))):
            coefficients, (x0, x1, y0, y1) = fractions(F.coefficients), map(fraction, F.box)
            assert F.error <= 1e-12
            for t in (Fraction(1, 3), Fraction(4, 5)):
                x, y = point_at(fractions(points[k]), fractions(weights[k]), t)
                value = basis(degree, (x - x0) / (x1 - x0)) @ coefficients @ basis(degree, (y - y0) / (y1 - y0))
                assert abs(value) < fraction(F.error) * abs(coefficients).max()


@pytest.mark.parametrize(("m", "n"), [(1, 1), (1, 2), (2, 2)])
def test_an_exact_equation_holds_its_patch(m, n):
    points, weights = integers(3, (m + 1, n + 1, 3), 10), integers(4, (m + 1, n + 1), 10)
    F = implicitize(Patch(points.tolist(), weights.tolist()))
    assert F.total_degree == 2 * m * n
    for k in range(1, 5):
        shares = (np.outer(basis(m, Fraction(k, 7)), basis(n, Fraction(k * k, 19))) * weights).ravel()
        assert substituted(F, shares @ points.reshape(-1, 3) / shares.sum()) == 0
    assert fraction(F(1, 2, 3)) == substituted(F, (1, 2, 3)) != 0


@pytest.mark.parametrize("number", [int, float])
def test_two_cubics_cross_nine_times(number):
    """The graph of Chebyshev's T3 meets its mirror image where T9(x) = x, so at cos(kπ/4) and cos(kπ/5)."""
    points = np.array([(-3, -3), (-1, 15), (1, -15), (3, 3)], dtype=number)
    xs = sorted([math.cos(k * math.pi / 4) for k in range(5)] + [math.cos(k * math.pi / 5) for k in range(1, 5)])
    hits = intersect(points, points[:, ::-1])
    assert hits.s == pytest.approx([(x + 1) / 2 for x in xs], abs=1e-12)
    assert hits.t == pytest.approx([(4 * x**3 - 3 * x + 1) / 2 for x in xs], abs=1e-12)
    assert hits.multiplicity.tolist() == [1] * 9


@pytest.mark.parametrize("number", [int, float])
def test_a_tangency_an_overlap_and_a_node(number):
    loop = Curve(np.array(LOOP, dtype=number))
    hits = intersect(loop, [(0, 3), (4, 3)])
    assert (hits.s.tolist(), hits.t.tolist(), hits.multiplicity.tolist()) == ([0.5], [0.5], [2])
    assert intersect(loop, loop.piece("3/4", "1/4")).overlaps.tolist() == [pytest.approx([0.25, 0.75, 1, 0])]
    # x - 2 is (2t - 1)(17t² - 17t + 2), and y is symmetric about t = 1/2.
    node, half = bezimp.self_intersections(loop), 3 / (2 * math.sqrt(17))
    assert [*node.s, *node.t] == pytest.approx([0.5 - half, 0.5 + half], abs=1e-12)


@pytest.mark.parametrize(("shift", "count"), [(-1, 2), (0, 1), (1, 0)])
def test_a_gap_far_below_a_double_is_seen(shift, count):
    y = 3 + Fraction(shift, 10**60)
    assert len(intersect(LOOP, [(0, y), (4, y)])) == count


def test_batches_find_the_crossings_of_lines():
    def side(line, point):
        (dx, dy), (x, y) = line[1] - line[0], point - line[0]
        return dx * y - dy * x

    def crosses(a, b):
        return side(a, b[0]) * side(a, b[1]) < 0 and side(b, a[0]) * side(b, a[1]) < 0

    lines = integers(5, (30, 2, 2))
    expected = [(i, j) for i in range(30) for j in range(i + 1, 30) if crosses(lines[i], lines[j])]
    hits = bezimp.intersect_all(lines.astype(float), workers=2)
    assert list(zip(hits.i, hits.j)) == expected != []
    pairs = bezimp.intersect_many(lines[:-1].astype(float), lines[1:].astype(float))
    assert pairs.pair.tolist() == [i for i, j in expected if j == i + 1] != []


def test_points_are_located_in_a_disc():
    rng = np.random.default_rng(6)
    angles = rng.uniform(0, 2 * np.pi, 100)
    points = np.r_[rng.uniform(-1.5, 1.5, (100, 2)), np.c_[np.cos(angles), np.sin(angles)]]  # Some are within an ulp.
    inside = [x * x + y * y < 1 for x, y in fractions(points)]
    assert bezimp.contains(DISC, points).tolist() == inside
    assert bezimp.winding(DISC, points).tolist() == inside
    assert bezimp.signed_distance(DISC, points) == pytest.approx(np.hypot(*points.T) - 1, abs=1e-12)
    assert [bezimp.contains(DISC, ("3/5", "4/5"), boundary) for boundary in (True, False)] == [True, False]


def test_parameters_on_an_arc():
    """The arc is ((1 - t²) / (1 + t²), 2t / (1 + t²))."""
    assert [fraction(t) for t in bezimp.invert(ARC, ("4/5", "3/5"))] == [Fraction(1, 3)]
    assert len(bezimp.invert(ARC, ("4/5", "4/5"))) == 0
    assert tuple(bezimp.nearest(ARC, (3.0, 4.0))) == pytest.approx((0.5, 4), abs=1e-12)
    assert fraction(bezimp.mu_basis(ARC).inversion("4/5", "3/5")) == Fraction(1, 3)


@pytest.mark.parametrize("bits", [5, 64, 200])
@pytest.mark.parametrize("order", [2, 4, 6])
def test_determinants(order, bits):
    matrix = integers(7, (order, order), bits)
    assert fraction(linalg.determinant(matrix.tolist())) == leibniz(matrix)
    assert linalg.determinant(matrix / 2**bits) == pytest.approx(leibniz(matrix) / 2 ** (bits * order))


def test_a_resultant_is_the_product_of_the_differences_of_roots():
    """The quadratic (t - a)(t - b) has the Bernstein coefficients ab, ab - (a + b)/2 and (1 - a)(1 - b)."""

    def quadratic(a, b):
        return [a * b, a * b - Fraction(a + b, 2), (1 - a) * (1 - b)]

    first, second = (fraction(linalg.resultant(quadratic(2, 3), quadratic(*roots))) for roots in [(5, 7), (4, 9)])
    assert first / second == Fraction(3 * 5 * 2 * 4, 2 * 7 * 1 * 6)
    assert linalg.resultant(quadratic(2, 3), quadratic(3, 7)) == 0


def test_solving_and_interpolating_recover_the_coefficients():
    nodes, coefficients = [Fraction(k, 7) for k in range(1, 6)], integers(8, (5, 5))
    matrix = np.array([basis(4, t) for t in nodes])
    for factors in (linalg.bernstein_vandermonde_factors(nodes), linalg.neville(matrix)):
        assert fractions(linalg.solve(factors, matrix @ coefficients)).tolist() == coefficients.tolist()
    values = matrix @ coefficients @ matrix.T
    assert fractions(linalg.interpolate(nodes, nodes, values)).tolist() == coefficients.tolist()
    assert linalg.interpolate(nodes, nodes, values.astype(float)) == pytest.approx(coefficients.astype(float))

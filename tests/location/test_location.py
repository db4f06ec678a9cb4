import random

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from bezimp import AlgebraicNumber, Curve, invert, nearest
from support.cases import families
from support.oracles import equations, intersection_oracle

NODAL = Curve.from_power([1, -8, 8], [0, 1, -8, 8])
randoms = st.integers(0, 2**32).map(random.Random)


@given(rng=randoms, k=st.integers(0, 7))
def test_inversion_finds_every_parameter(rng, k):
    curve, fractions = families.from_points(*families.grid_curve(rng, rng.randint(1, 4)))
    point = curve(mpq(k, 7))
    first, second = (top - equations.rational(value) * bottom for (top, bottom), value in zip(fractions, point))
    expected = [float(t) for t in intersection_oracle.unit_roots(first.gcd(second))]
    found = invert(curve, point)
    assert mpq(k, 7) in found.tolist()
    assert [float(t) for t in found] == pytest.approx(expected, abs=1e-15)
    assert invert(curve, point.astype(float)) == pytest.approx(expected, abs=1e-4)


def test_inversion_at_a_node_and_off_the_curve():
    found = invert(NODAL, (0, 0))
    assert all(isinstance(t, AlgebraicNumber) for t in found)
    expected = [(2 - 2**0.5) / 4, (2 + 2**0.5) / 4]
    assert [float(t) for t in found] == invert(NODAL, (0.0, 0.0), tol=0).tolist() == pytest.approx(expected)
    assert invert(NODAL, (1e-16, 0.0)) == pytest.approx(expected)
    assert len(invert(NODAL, (1e-9, 0.0))) == len(invert(NODAL, ("1e-99", 0))) == len(invert(NODAL, NODAL(2))) == 0
    assert invert(NODAL, (1.0, 1 + 2e-16)).tolist() == [1]


@given(rng=randoms, repeats=st.integers(1, 3))
def test_inversion_a_few_ulps_from_an_end(rng, repeats):
    points = [(rng.gauss(0, 1), rng.gauss(0, 1)) for _ in range(8 - repeats)]
    curve = Curve(points[:1] * repeats + points[1:])
    for exponent in np.linspace(-16, -13, 30):
        t = 10 ** (exponent / repeats)
        assert invert(curve, curve(t)) == pytest.approx([t], abs=1e-13 ** (1 / repeats))


def true_distance(fractions, point):
    (x, x_den), (y, y_den) = fractions
    dx, dy = (x - equations.rational(point[0]) * x_den) * y_den, (y - equations.rational(point[1]) * y_den) * x_den
    top, bottom = dx**2 + dy**2, (x_den * y_den) ** 2
    slope = top.derivative() * bottom - top * bottom.derivative()
    places = intersection_oracle.unit_roots((slope or top**0) * equations.from_bernstein([0, 1, 0]))
    values = [(top.numer()(t) / top.denom(), bottom.numer()(t) / bottom.denom()) for t in places]
    return min(abs(float(a / b)) ** 0.5 for a, b in values if b > 0)


@given(rng=randoms, degree=st.integers(1, 6), weighted=st.booleans())
def test_nearest_agrees_with_flint(rng, degree, weighted):
    curve, fractions = families.from_points(*families.grid_curve(rng, degree, weighted))
    on_curve = curve(np.array([rng.random(), 1e-5]))
    points = np.array([(rng.uniform(-1, 4), rng.uniform(-1, 4)), (1, 1), *on_curve, *(on_curve + 1e-9)])
    t, distance = nearest(curve, points)
    slack = 1e-13 * (1 + abs(points).max()) ** 2
    assert distance == pytest.approx([true_distance(fractions, point.tolist()) for point in points], abs=slack)
    assert np.hypot(*(curve(t) - points).T) == pytest.approx(distance, abs=1e-8)


@given(rng=randoms, degree=st.integers(2, 7), backward=st.booleans())
def test_points_beside_a_slow_end_are_on_the_curve(rng, degree, backward):
    points = [(rng.gauss(0, 1), rng.gauss(0, 1)) for _ in range(degree)]
    points.insert(0, tuple(value + 10 ** rng.uniform(-9, -1) for value in points[0]))
    weights, order = [10 ** rng.uniform(-1, 1) for _ in points], -1 if backward else 1
    curve = Curve(points[::order], weights[::order])
    on_curve = curve(abs(backward - np.logspace(-15, -1, 15)))
    assert nearest(curve, on_curve).distance.max() < 2e-14
    assert all(len(invert(curve, point)) for point in on_curve)


def test_nearest_shapes_and_ties():
    arc = Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2])
    assert nearest(arc, (0, 0)).distance == pytest.approx(1)
    points = np.random.default_rng(0).random((30, 40, 2))
    result = nearest(arc, points, workers=2)
    assert result.distance == pytest.approx(abs(np.hypot(points[..., 0], points[..., 1]) - 1), abs=1e-15)
    assert np.array_equal(result.t, nearest(arc, points).t)
    assert nearest(np.array([(0, 0), (2, 0)]) * 1e-200, (1e-200, 3e-200)) == (0.5, 3e-200)
    with pytest.raises(ValueError, match="NaN"):
        nearest(arc, (0, np.nan))
    with pytest.raises(ValueError, match="shape"):
        nearest(arc, [1, 2, 3])

"""Curves that are traced more than once, whose crossings are known in closed form."""

import numpy as np
import pytest
from sympy import Symbol, chebyshevt

from bezimp import Curve, intersect, self_intersections

T = Symbol("t")
THERE_AND_BACK = 8 * T * (1 - T) - 1


def chebyshev_curve(m, n, u):
    return Curve.from_sympy(chebyshevt(m, u).expand(), chebyshevt(n, u).expand(), T)


def nodes(m, n):
    """The two values of u at each node of (T_m(u), T_n(u))."""
    angles = [(np.pi * i / m, np.pi * j / n) for i in range(1, m) for j in range(1, n) if i * n + j * m < m * n]
    return [(np.cos(a + b), np.cos(a - b)) for a, b in angles]


def passes(u):
    return [(1 + side * np.sqrt((1 - u) / 2)) / 2 for side in (-1, 1)]


def assert_hits(result, expected):
    found = np.column_stack([result.s, result.t])
    assert result.multiplicity.tolist() == [1] * len(expected)
    assert abs(found[:, None] - np.array(expected)).max(axis=2).min(axis=0).max() < 1e-12


@pytest.mark.parametrize(("m", "n"), [(2, 3), (3, 4), (5, 4), (9, 7)])
def test_each_node_of_a_retraced_curve_is_four_hits(m, n):
    result = self_intersections(chebyshev_curve(m, n, THERE_AND_BACK))
    assert_hits(result, [sorted((s, t)) for u, v in nodes(m, n) for s in passes(u) for t in passes(v)])
    assert result.overlaps.tolist() == [[0, 0.5, 1, 0.5]]


@pytest.mark.parametrize(("m", "n"), [(3, 4), (7, 5)])
def test_a_retraced_curve_crosses_its_proper_form_at_the_nodes(m, n):
    result = intersect(chebyshev_curve(m, n, THERE_AND_BACK), chebyshev_curve(m, n, 2 * T - 1))
    assert_hits(result, [(s, (1 + v) / 2) for node in nodes(m, n) for u, v in (node, node[::-1]) for s in passes(u)])
    assert result.overlaps.tolist() == [[0, 0.5, 0, 1], [0.5, 1, 1, 0]]


def test_a_turning_point_at_a_node_counts_twice():
    straight_through, turning = 4 * T - 2, 1 - (2 * T - 1) ** 2
    a, b = (Curve.from_sympy(u**2, u**3 - u, T) for u in (straight_through, turning))
    for result, row in ((intersect(a, b), (0.25, 0.5, 2)), (intersect(b, a), (0.5, 0.25, 2))):
        assert list(zip(result.s, result.t, result.multiplicity)) == [row]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("power", [2, 3])
def test_retraced_curves_that_touch_at_irrational_parameters(order, power):
    u = 6 * T * (1 - T) - 1
    line, curve = (Curve.from_sympy(*point[::order], T) for point in ((u, 0 * T), (u, u**power)))
    assert intersect(line, curve).multiplicity.tolist() == [power] * 4

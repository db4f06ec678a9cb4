"""Inputs at the edges of the intersection filter's proofs in docs/internals/bounds.md."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest

from bezimp import Curve, intersect, intersect_all, self_intersections
from support.oracles.equations import fractions_of
from support.oracles.intersection_oracle import check, rows, solve_pair


def test_a_near_miss_in_the_box_of_a_crossing():
    """y rises all the way, so the curves cross once. But b leaves the segment's end behind, and comes back to it."""
    a, b = [(0.0, 0.0), (1.0, 0.0)], [(0.2, -1e-7), (0.5, 1e-6), (3.0, 2e-6), (0.9, 3e-6)]
    assert [len(intersect(a, b, tol=tol)) for tol in (0, 1e-7)] == [1, 1]
    found = intersect(a, b, tol=1e-5)
    assert len(found) + len(found.overlaps) == 2


def test_a_turning_point_far_below_the_coordinates():
    cusps = self_intersections([(0.0, 0), (-1e-300, 0), (0, 0), (1e30, 0)], tol=0).cusps
    assert cusps.tolist() == [pytest.approx(1e-165, rel=1e-12, abs=0)]


def test_equal_curvatures_whose_products_underflow():
    """The curves join with equal curvature, and their third derivatives differ."""
    rng = np.random.default_rng(0)
    for height in rng.integers(1, 2**20, 40).tolist():
        x, y = 2.0**-160, height * 2.0**-922
        a = [(0, 0), (x, 0), (2 * x, y), (4 * x, 5 * y)]
        b = [(0, 0), (-3 * x, 0), (-5 * x, 9 * y), (-7 * x, 0)]
        assert intersect(a, b, tol=0).multiplicity.tolist() == [3]


@pytest.mark.parametrize("offset", [0, 2**20, 2**40])
def test_shallow_crossings_with_unequal_weights(offset):
    rng = np.random.default_rng(offset)
    for _ in range(40):
        weights = [1, 2 ** int(rng.integers(0, 19)), 1]
        height = Fraction(weights[1], weights[1] + 1) * (1 - Fraction(1, 2 ** int(rng.integers(4, 40))))
        arch = Curve(np.array([(0, 0), (1, 1), (2, 0)]) + offset, weights)
        found = intersect(arch, [(offset - 1, offset + height), (offset + 3, offset + height)])
        exact = np.array([found.exact_s, found.exact_t]).astype(float)
        assert exact.shape == (2, 2)
        assert abs(exact - [found.s, found.t]).max() <= 1e-12


def check_literally(a, b, a_weights=None, b_weights=None):
    found = intersect(Curve(a, a_weights), Curve(b, b_weights), tol=0)
    check(found, fractions_of(a, a_weights), fractions_of(b, b_weights))
    return found


@pytest.mark.parametrize(("offset", "tol"), [(0, 2.0**-10), (0, 2.0**-30), (2.0**39, None)])
@pytest.mark.parametrize("flip", [1, -1])
def test_a_curve_that_swings_past_its_joint(offset, tol, flip):
    """Every control point of a is over tol to the right of the joint. But a(1/4) is within tol of it."""
    side = 1.125 * (tol or 2.0**-10)
    a, b = np.array([(0, 0), (side, 0), (side, 1), (side, -9)]), np.array([(0, 0), (-1, 0)])
    found = intersect(a[::flip] + offset, b + offset, tol=tol)
    assert found.s == pytest.approx([0, 0.25] if flip > 0 else [0.75, 1], abs=1e-3)


@pytest.mark.parametrize(
    ("a", "b", "multiplicity"),
    [
        ([(0.1, 0), (0.7, 0)], [(0.1, 0), (-0.3, 0), (-0.9, 0)], 1),
        ([(2.0**-70, 0), (1, 0), (2, 1)], [(2.0**-70, 0), (-1, 0), (-2, 3)], 2),
        ([(2.0**-70, 0), (1, 0), (2, 0), (3, 1)], [(2.0**-70, 0), (-1, 0), (-2, 0), (-3, 1)], 3),
        ([(0.1, 0.2), (0.7, 1.4), (0.9, 1.8), (3, 1)], [(0.1, 0.2), (-0.3, -0.6), (-2, -4), (-3, 1)], 3),
    ],
)
def test_a_smooth_join_whose_tangents_round(a, b, multiplicity):
    assert rows(check_literally(a, b)) == rows(intersect(a, b)) == [(0, 0, multiplicity)]


@pytest.mark.parametrize("nudge", [0, 2.0**-60, 2.0**-200, 2.0**-600, 2.0**-1074])
def test_tangents_that_are_parallel_but_for_a_nudge(nudge):
    rng = np.random.default_rng(1)
    for x, y in rng.integers(1, 2**40, (5, 2)) / 2**40:
        a, b = [(nudge, 0), (x, y), (2 * x, 3 * y)], [(nudge, 0), (-3 * x, -3 * y), (-5 * x, -4 * y)]
        assert rows(intersect(a, b, tol=0)) == [(0, 0, 1 if nudge else 2)]
        assert rows(intersect(a, b)) == [(0, 0, 2)]


@pytest.mark.parametrize("width", [1e-7, 1e-5, 4e-4])
def test_a_monotone_hairpin_within_tol(width):
    hairpin = [(0, 0), (width, 1), (2 * width, 0)]
    assert len(self_intersections(hairpin).cusps) == 0
    found = self_intersections(hairpin, tol=1e-3)
    assert found.cusps == pytest.approx([0.5])
    assert len(found.overlaps) == 1


def test_a_segment_shorter_than_tol_does_not_meet_itself():
    found = self_intersections([(0, 0), (1e-4, 0)], tol=1e-3)
    assert len(found) == len(found.overlaps) == len(found.cusps) == 0


@pytest.mark.parametrize("ratio", [1, 2**6, 2**19])
def test_a_curve_of_a_few_roundings_across_a_long_one(ratio):
    """Rounding can be most of the short curve's computed velocity."""
    rng = np.random.default_rng(ratio)
    for bits in range(0, 30):
        short = (0.75 + rng.integers(-8, 9, (3, 2)) * 2.0 ** (bits - 53)).tolist()
        check_literally(short, [(0.0, 0.0), (1.0, 1.0)], rng.permutation([1.0, 1.0, ratio]).tolist())


def times(first, second):
    """The product of two polynomials, in Bernstein coefficients."""
    n, m = len(first) - 1, len(second) - 1
    result = [Fraction(0)] * (n + m + 1)
    for i, p in enumerate(first):
        for j, q in enumerate(second):
            result[i + j] += p * q * Fraction(comb(n, i) * comb(m, j), comb(n + m, i + j))
    return result


@pytest.mark.parametrize("middle", [Fraction(-1, 3), Fraction(0), Fraction(1, 10**9), Fraction(1, 3)])
@pytest.mark.parametrize("depth", [10, 20, 30])
def test_a_shallow_crossing_of_a_curve_with_other_weights_in_lowest_terms(middle, depth):
    """The weights as given are positive and close. The refinement sees 1, `middle` and 1."""
    x, y, w = (times(values, [1, 2, 3, 2, 1]) for values in ([0, middle, 2], [0, Fraction(1, 7), 0], [1, middle, 1]))
    height = (1 - Fraction(1, 2**depth)) / (7 * (1 + middle))
    arch = [(p / weight, q / weight) for p, q, weight in zip(x, y, w)]
    assert len(check_literally(arch, [(-1, height), (3, height)], w)) == 2


@pytest.mark.parametrize("weights", [None, [1, 3, Fraction(1, 7), 2]])
@pytest.mark.parametrize("offset", [0, Fraction(10**9, 7)])
def test_a_crossing_beside_the_edge_of_a_box(weights, offset):
    a = [(offset + x, offset + y) for x, y in [(0, 0), (1, 3), (2, -2), (3, 1)]]
    for bits in range(30, 62, 4):
        for s in (Fraction(1, 2) + Fraction(1, 2**bits), Fraction(1, 4) - Fraction(1, 2**bits), Fraction(1, 2**bits)):
            x, y = (Fraction(int(value.numerator), int(value.denominator)) for value in Curve(a, weights)(s))
            check_literally(a, [(x - 1, y - Fraction(1, 3)), (x + 1, y + Fraction(1, 3))], weights)


@pytest.mark.parametrize("scale", [Fraction(1, 10**320), Fraction(1, 10**249), 1, 10**249, 10**300])
def test_boxes_of_exact_curves_that_just_touch(scale):
    third = Fraction(scale) / 3
    a, b = [(0, 0), (third, third)], [(third, 0), (third, 2 * third)]
    assert rows(intersect_all([a, b])) == solve_pair(fractions_of(a), fractions_of(b))[0] == [(1, 0.5, 1)]

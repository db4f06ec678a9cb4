"""Shared end points of exact curves that doubles do not hold."""

import random
from fractions import Fraction

import pytest

from bezimp import Path, intersect, self_intersections
from support.cases import families
from support.oracles import intersection_oracle


@pytest.mark.parametrize("seed", range(120))
def test_joints_and_near_joints_match_the_oracle(seed):
    rng = random.Random(seed)

    def point():
        return [Fraction(rng.randint(-20, 20), 21) for _ in range(2)]

    def nudged(p):
        return [p[0], p[1] + rng.choice([0, 0, Fraction(1, 10**18), Fraction(-1, 10**40)])]

    first, second = ([point() for _ in range(rng.randint(3, 4))] for _ in range(2))
    second[0] = nudged(first[0])
    # The second curve leaves at an angle, smoothly, back along the first, or from a doubled control point.
    factor = rng.choice([None, Fraction(-2, 3), Fraction(2, 3), 0])
    if factor is not None:
        second[1] = nudged([q + factor * (p - q) for p, q in zip(first[1], first[0])])
    (a, of_a), (b, of_b) = (
        families.from_points(points[:: rng.choice([1, -1])], [Fraction(rng.randint(2, 5), 3) for _ in points])
        for points in (first, second)
    )
    intersection_oracle.check(intersect(a, b), of_a, of_b)


@pytest.mark.parametrize("n", [2, 5, 10])
def test_lissajous_figures_have_their_known_nodes(n):
    result = self_intersections(Path.from_formula(f"sin({n}t)", f"sin({n - 1}t)"))
    assert result.multiplicity.tolist() == [1] * (2 * n * (n - 1) - n - (n - 1))

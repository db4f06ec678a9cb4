"""Intersections depend on a curve's shape, and not on its direction or on how its weights pace it."""

import numpy as np
import pytest

from bezimp import Curve, Path, intersect, intersect_all, intersect_many, self_intersections, split
from support.cases import uneven_weights

ARCH = [(0.0, 0), (1, 1), (2, 0)]
HUGE = [1e10, 1e15, 1e16, 1e19, 1e22, 1e300]


@pytest.mark.parametrize("check", uneven_weights.CHECKS)
def test_seeded_search(check):
    for seed in range(40):
        check(np.random.default_rng(seed))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (Curve([(0.0, 0), (1, 0)], [1, 100]), [(0.0, 0), (1, -1e-8), (1, 1)]),
        ([(1.0, 0), (0, 0)], [(0.0, 0), (1e-4, -1e-14), (1, 1)]),
    ],
)
def test_a_second_crossing_beside_an_end_is_counted(a, b):
    assert intersect(a, b, tol=0).multiplicity.tolist() == [1, 1]
    assert intersect(a, b).multiplicity.tolist() == intersect(b, a).multiplicity.tolist() == [2]


@pytest.mark.parametrize("tol", [None, 0, 1e-9])
@pytest.mark.parametrize("weight", HUGE)
def test_points_beyond_the_last_double(weight, tol):
    arch, line = Curve(ARCH, [1, weight, 1]), Curve([(-1, 0.5), (3, 0.5)])
    for result in (
        intersect(arch, line, tol=tol),
        intersect_many([arch], [line], tol=tol),
        intersect_all([arch, line], tol=tol),
        intersect(Path([arch, Curve([(2.0, 0), (0, 0)])]), line, tol=tol),
    ):
        np.testing.assert_allclose(result.points, [(0.5, 0.5), (1.5, 0.5)], rtol=1e-15)
        assert result.s[1] < 1


@pytest.mark.parametrize("weight", HUGE[1:])
def test_a_corner_is_one_place(weight):
    arch = Curve(ARCH, [1, weight, 1])
    assert intersect(arch, [(1.0, -1), (1, 3)]).multiplicity.tolist() == [1]
    assert intersect(arch, [(0.0, 1), (3, 1)]).multiplicity.tolist() == [2]
    own = self_intersections(arch)
    assert not own and own.cusps.tolist() == [0.5]
    np.testing.assert_allclose(
        [piece[-1].points[-1] for piece in split(arch, [(0.0, 1), (3, 1)])], ARCH[1:], atol=1e-14
    )


@pytest.mark.parametrize("tol", [None, 0])
@pytest.mark.parametrize("weights", [(1, 2.0**-50), (2.0**-50, 1), (1e300, 1e-300), (1e-300, 1e300)])
def test_an_overlap_keeps_its_ends(weights, tol):
    a, b = Curve([(-2.0, -2), (6, 6)]), Curve([(0.0, 0), (8, 8)], weights)
    for result in (intersect(a, b, tol=tol), intersect(Path([a]), b, tol=tol)):
        ((s0, s1, t0, t1),) = result.overlaps
        assert not len(result) and (s0, s1, t0) == (0.25, 1, 0) and 0 < t1 < 1
    ((s0, s1, t0, t1),) = intersect(b, [(2.0, 2), (6, 6)], tol=tol).overlaps
    assert 0 < s0 < s1 < 1 and (t0, t1) == (0, 1)
    starts = [piece[0].points[0] for piece in split(b, [(2.0, 2), (6, 6)], tol=tol)]
    np.testing.assert_allclose(starts, [(0, 0), (2, 2), (6, 6)], rtol=1e-14)


@pytest.mark.parametrize("tol", [None, 0])
@pytest.mark.parametrize("exponent", [-300, -60, 60, 300])
def test_a_loop_within_one_rounding_of_an_end(exponent, tol):
    loop = Curve([(0.0, 0), (3, 2), (-1, 2), (2, 0)])
    result = self_intersections(uneven_weights.rescaled(loop, exponent), tol=tol)
    np.testing.assert_allclose(result.points, self_intersections(loop).points, rtol=1e-14)
    assert 0 < result.s[0] < result.t[0] < 1


def test_a_fast_segment_through_a_gap_of_another_path():
    gapped = Path([Curve([(1.0, 0), (1.5, 0.5 - 2.0**-53)]), Curve([(1.5, 0.5 + 2.0**-52), (2, 1)])])
    result = intersect(Curve(ARCH, [1, 1e30, 1]), gapped, tol=0)
    np.testing.assert_allclose(result.points, [(1.5, 0.5)], rtol=1e-15)


def test_a_crossing_at_the_last_bit_is_no_end():
    uneven_weights.check_points(np.random.default_rng(5467))

"""Intersections of float curves at tol > 0."""

import random
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bezimp import Curve, intersect, nearest, self_intersections
from support.cases import families
from support.cases.families import CUSP, LOOP
from support.oracles import rounding
from support.oracles.intersection_oracle import rows

randoms = st.integers(0, 2**32).map(random.Random)


@pytest.mark.parametrize("family", [families.grid_pair, families.pieces_pair])
@settings(max_examples=200)
@given(rng=randoms)
def test_rounding_changes_no_contact(family, rng):
    (a, _), (b, _) = family(rng)
    true = intersect(a, b)
    found = intersect(a.points.astype(float), b.points.astype(float))
    assert np.reshape(rows(found), (-1, 3)) == pytest.approx(np.reshape(rows(true), (-1, 3)), abs=1e-9)
    assert found.overlaps == pytest.approx(true.overlaps, abs=1e-9)
    rounded = [Curve(points) for points in rounding.moved([a.points, b.points], rng)]
    found = intersect(*rounded)
    rounding.assert_same_intersections(found, true, *rounded)
    rounding.assert_same_rows(np.column_stack([found.s, found.t]), np.column_stack([true.s, true.t]), 2e-3)
    rounding.assert_same_rows(found.overlaps, true.overlaps, 1e-4)


@pytest.mark.parametrize("family", [families.retracing_pair, families.tangent_pair, families.singular_pair])
@settings(max_examples=60)
@given(rng=randoms)
def test_rounding_changes_no_degenerate_contact(family, rng):
    rounding.check(rounding.draw(family, rng), rng)


@pytest.mark.parametrize("family", [families.tiny_grid_pair, families.singular_pair])
@given(rng=randoms)
def test_the_default_tol_hides_no_sliver(family, rng):
    rounding.check_nudged(rounding.draw(family, rng), rng)


@pytest.mark.parametrize("half", [1e-1, 1e-2, 1e-3, 1e-4])
def test_a_small_loop_is_found(half):
    gap = 0.09 - half**2
    loop = Curve.from_power([gap, -0.6, 1], [-0.3 * gap, gap + 0.18, -0.9, 1]).points
    assert rows(self_intersections(loop)) == [pytest.approx((0.3 - half, 0.3 + half, 1))]
    assert len(intersect(loop, families.piece(loop.tolist(), 0.1, 0.7))) == 2


AWKWARD = {
    "four overlaps in a ring": (Curve([(2, -2), (-2, 2), (2, -2)]), Curve([(-1, 1), (3, -3), (-1, 1)])),
    "a step back between samples": (
        Curve([(3, -3), (3, 0), (3, "-9/5"), (3, "-3/4")], [6, 8, 10, 12]),
        Curve([(3, -3), (3, 3)]),
    ),
    "a zigzag on itself": (Curve([(2, 1), (0, 3), (2, 1), (1, 2)]),) * 2,
    "two tips": (Curve([(2, 2), (-2, -2), (2, 2)]), Curve([(1, 2), ("1/3", "-2/3"), ("-5/3", "-2/3"), (3, 2)])),
    "an end along a cusp": (
        Curve([(0, 0), (0, 0), ("-2/3", "-2/3"), (-4, -2)]),
        Curve([(-2, -1), ("4/3", "1/3"), ("-2/3", "1/3"), (0, -1)]),
    ),
    "tangent branches of two nodes": (
        Curve([(-1, -2), ("5/3", 4), ("5/3", "-2/3"), (-1, 0)]),
        Curve([(1, 0), ("-5/3", "2/3"), ("-5/3", -4), (1, 2)]),
    ),
    "an overlap through a pole": (Curve([(2, 2), (2, 1)], [-1, 2]), Curve([(2, 0), (2, 1)], [1, -2])),
    "a turning point at a doubled end": (
        Curve([(20, 4), (20, 4), (11, 13)]),
        Curve([(19, 5), (22, 2), (16, 8)]),
    ),
    "an end of four equal control points": (
        Curve.from_power([1], [1, -8, 24, -32, 16]),
        Curve.from_power([1], [0, 0, 9, -36, 54, -36, 9], y_den=[4, 8, 4]),
    ),
    "weights that cancel": (
        Curve([(0, 2), ("2/7", 2), ("5/13", 2), ("-4/3", 2), (-4, 2)], [24, 42, 52, 9, 3]),
        Curve([("12/25", 2), ("8/11", 2), ("4/5", 2)], [25, -22, 20]),
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
@settings(max_examples=20)
@given(rng=randoms)
def test_awkward_pairs_survive_rounding(name, rng):
    rounding.check(AWKWARD[name], rng)


@given(rng=randoms)
def test_tol_absorbs_noise_on_a_curve_that_turns_back(rng):
    curves = Curve.from_power([0, 3, -3], [0, 0, 9, -18, 9]), Curve.from_power([0, 1], [0, 0, 1])
    noisy = [[[float(value) + rng.uniform(-1e-8, 1e-8) for value in point] for point in c.points] for c in curves]
    rounding.assert_same_intersections(intersect(*noisy, tol=1e-7), intersect(*curves), *map(Curve, noisy), noise=2e-7)


def test_a_rounded_tangent_at_an_inflection_is_no_plain_crossing():
    cubic, line = [(-3, "-1"), (-1, "1.2"), (1, "-0.6"), (3, "1.6")], [(-3, "0"), (3, "0.6")]
    assert intersect(cubic, line).multiplicity.tolist() == [3]
    assert intersect(np.array(cubic, dtype=float), np.array(line, dtype=float)).multiplicity[0] >= 2
    rng = np.random.default_rng(0)
    for _ in range(300):
        assert intersect(*rounding.moved([cubic, line], rng)).multiplicity.tolist() in ([2], [3])


@pytest.mark.parametrize(
    ("height", "shift", "extra"), [("3/4", 1e-12, 0), ("3/4", 0, 1), (1, 1e-6, 0), (1, 0, -1), (1, 0, 1)]
)
def test_the_rounding_check_sees_a_wrong_hit(height, shift, extra):
    curves = Curve([(0, 0), (1, 2), (2, 0)]), Curve([(0, height), (2, height)])
    true, rounded = intersect(*curves), [Curve(curve.points.astype(float)) for curve in curves]
    rounding.assert_same_intersections(intersect(*rounded), true, *rounded)
    wrong = SimpleNamespace(s=true.s + shift, t=true.t, multiplicity=true.multiplicity + extra, overlaps=true.overlaps)
    with pytest.raises(AssertionError):
        rounding.assert_same_intersections(wrong, true, *rounded)


def test_neither_a_pole_nor_a_doubled_end_is_a_cusp():
    assert not self_intersections(Curve([(0.0, 0), (1, 0)], [1, -2])).cusps.size
    assert not self_intersections([(1, 0), (3 + 1e-8, 0), (3, 0)], tol=1e-7).cusps.size


def test_a_hit_beside_a_pole_has_its_point():
    a, b = Curve([(0.0, 0), (1, 0)], [1, -1]), Curve([(0, 1.0), (2**10, 1 - 2**-52)], [1, -1])
    assert intersect(a, b).points.tolist() == [[2.0**62, 0]]


@given(rng=randoms, degree=st.integers(1, 5), offset=st.sampled_from([0, 5e6]))
def test_a_piece_cut_in_doubles_is_one_overlap(rng, degree, offset):
    whole = [(offset + 30 * rng.random(), offset + 30 * rng.random()) for _ in range(degree + 1)]
    start, end = rng.choice([0.0, rng.random()]), rng.choice([1.0, rng.random()])
    result = intersect(whole, families.piece(whole, start, end))
    expected = [start, end, 0, 1] if start < end else [end, start, 1, 0]
    assert result.overlaps == pytest.approx(np.array([expected]), abs=1e-6)
    assert len(result) <= 2 * len(self_intersections(whole))


@given(rng=randoms)
def test_an_end_point_on_the_curve_is_a_hit(rng):
    curve, s = Curve([(k + rng.random(), rng.random()) for k in range(4)]), rng.random()
    result = intersect(curve, [curve(s) + np.array([0, 5]), curve(s)])
    assert (result.s, result.t.tolist()) == (pytest.approx([s], abs=1e-12), [1])


def test_a_rounded_curve_that_turns_back_keeps_its_overlaps():
    parabola = Curve.from_power([0, 1], [0, 0, 1])
    there_and_back = Curve.from_power([0, 3, -3], [0, 0, 9, -18, 9])
    found = intersect(there_and_back.points.astype(float) * 0.1, parabola.points.astype(float) * 0.1)
    assert (len(found), found.overlaps) == (0, pytest.approx(np.array([[0, 0.5, 0, 0.75], [0.5, 1, 0.75, 0]])))


def test_a_hit_on_a_fast_curve_is_listed_once():
    found = intersect(Curve([(2.0, 0), (1, 2)], [1, -1]), Curve([(1.0, 0), (0, 0), (0, 0)], [1, -2, 1]))
    assert found.t == pytest.approx([0.11439478302055078, 0.7946961260703583])


def test_merged_hits_stay_on_both_curves():
    a, b = Curve([(3.0, 3), (-5, -7), (-5, 7), (3, -3)]), Curve([(-6.0, -3), (6, 3), (-6, -3)])
    result = intersect(a, b, tol=0.094)
    assert len(result) == 2
    assert np.hypot(*(a(result.s) - b(result.t)).T).max() <= 2 * 0.094


@given(rng=randoms, family=st.sampled_from([families.random_pair, families.grid_pair, families.singular_pair]))
def test_any_tol_loses_nothing_and_invents_nothing(rng, family):
    a, b = (Curve(c.points.astype(float), c.weights.astype(float)) for c in rounding.draw(family, rng))
    tol = 10 ** rng.uniform(-6, 1)
    result = intersect(a, b, tol=tol)
    s, t = np.r_[result.s, result.overlaps[:, :2].ravel()], np.r_[result.t, result.overlaps[:, 2:].ravel()]
    assert (np.hypot(*(a(s) - b(t)).T) <= 2.01 * tol).all()
    assert result or not (intersect(a, b, tol=0) or nearest(b, a(np.linspace(0, 1, 101))).distance.min() < 0.99 * tol)


def test_a_wide_near_miss_is_found():
    a = Curve([(0.382, 0.67), (0.579, 0.254), (0.723, 0.839), (0.691, 0.245)])
    b = Curve([(0.978, 0.081), (0.834, 0.333), (0.959, 0.844)], [3.1, 3.5, 3.26])
    gap = nearest(b, a(np.linspace(0, 1, 1001))).distance.min()
    assert [len(intersect(a, b, tol=share * gap)) for share in (0.999, 1.001)] == [0, 1]


def test_tol_is_a_distance():
    arch = [(0.0, 0), (1, 2), (2, 0)]
    for height, counts in [
        (1 + 1e-6, [0, 0, 1]),
        (1 - 1e-6, [2, 2, 1]),
        (1 + 3e-16, [0, 1, 1]),
        (1 - 2e-16, [2, 1, 1]),
    ]:
        results = [intersect(arch, [(0, height), (3, height)], tol=tol) for tol in (0, None, 1e-5)]
        assert [len(result) for result in results] == counts
        assert rows(results[2]) == [pytest.approx((0.5, 1 / 3, 2))]


@given(rng=randoms)
def test_self_intersections_absorb_rounding(rng):
    loop, cusp, closed, retracing = rounding.moved(
        [LOOP, CUSP, [(0, 0), (2, 2), (-2, 2), (0, 0)], [(0, 0), (3, 0), (1, 0)]], rng
    )
    assert rows(self_intersections(loop)) == [pytest.approx(rows(self_intersections(LOOP))[0])]
    result = self_intersections(cusp)
    assert (len(result), result.cusps) == (0, pytest.approx([0.5]))
    closed[3] = np.nextafter(closed[3], 9e9)
    assert rows(self_intersections(closed)) == [(0, 1, 1)]
    result = self_intersections(retracing)
    assert (result.overlaps, result.cusps) == (pytest.approx(np.array([[0.2, 0.6, 1, 0.6]])), pytest.approx([0.6]))

import json
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, fmpq, fmpq_poly
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from bezimp import AlgebraicNumber, Curve, intersect, self_intersections
from support import DATA
from support.cases import families
from support.cases.families import CUSP, LOOP
from support.oracles import intersection_oracle
from support.oracles.intersection_oracle import rows

REPORTED = json.loads((DATA / "reported_pairs.json").read_text())
randoms = st.integers(0, 2**32).map(random.Random)


@pytest.mark.parametrize("tol", [0, None])
@pytest.mark.parametrize("case", REPORTED, ids=lambda case: case["name"])
def test_reported_pairs(case, tol):
    result = intersect(Curve(**case["a"]), Curve(**case["b"]), tol=tol)
    assert np.column_stack([result.s, result.t]) == pytest.approx(np.reshape(case["hits"], (-1, 2)), abs=1e-12)
    assert result.overlaps.tolist() == case["overlaps"]


@pytest.mark.parametrize("family", families.PAIR_FAMILIES)
@settings(max_examples=120)
@given(rng=randoms)
def test_agrees_with_flint(family, rng):
    (a, first), (b, second) = family(rng)
    result = intersect(a, b, tol=0)
    intersection_oracle.check(result, first, second)
    assert result.points == pytest.approx(a(result.s), rel=1e-8, abs=1e-9)
    assert [float(s) for s in result.exact_s] == pytest.approx(result.s, abs=1e-12)
    for exact, rounded in ((result.exact_s, result.s), (result.exact_t, result.t)):
        assert all(value == true for value, true in zip(rounded, exact) if true in (0, 1))


@pytest.mark.parametrize("scale", [1e-300, 1e-120, 1e120, 1e300])
@pytest.mark.parametrize("tol", [0, None])
def test_any_scale(scale, tol):
    for other in ([(0, 1), (3, 2)], [(0, 0), (1, -1)], [(0, 0), (5, 3)]):
        found = intersect(
            np.array(LOOP) * 2.0 ** round(np.log2(scale)), np.array(other) * 2.0 ** round(np.log2(scale)), tol=tol
        )
        assert np.array(rows(found)) == pytest.approx(np.array(rows(intersect(LOOP, other))), abs=1e-12)


def test_special_contacts():
    assert rows(intersect(CUSP, [(0, "3/4"), (1, "3/4")])) == [(0.5, 0.5, 2)]
    assert rows(intersect(CUSP, [("1/2", 0), ("1/2", 1)])) == [(0.5, 0.75, 3)]
    assert rows(intersect([(0, 0), (4, 0), (0, 0)], [(2, -1), (2, 1)])) == [(0.5, 0.5, 2)]
    assert intersect([(0, 0), (4, 0), (0, 0)], [(0, 0), (4, 0)]).overlaps.tolist() == [
        [0, 0.5, 0, 0.5],
        [0.5, 1, 0.5, 0],
    ]
    hyperbola = Curve.from_power([0, 1], [1], y_den=[-1, 2])
    assert not intersect(hyperbola, Curve.from_power([0, 1], [2], y_den=[-1, 2]))
    assert rows(intersect([(0, 0), (10**400, 10**400)], [(0, 10**400), (10**400, 0)])) == [(0.5, 0.5, 1)]


def test_exact_parameters():
    result = pickle.loads(pickle.dumps(intersect([(0, 0), ("1/2", 0), (1, 1)], [(0, "1/9"), (7, "1/9")])))
    assert (result.exact_s.tolist(), result.exact_t.tolist()) == ([mpq(1, 3)], [mpq(1, 21)])
    (s,) = intersect([(0, 0), ("1/2", 0), (1, 1)], [(0, "1/3"), (1, "1/3")]).exact_s
    assert isinstance(s, AlgebraicNumber)
    low, high = pickle.loads(pickle.dumps(s)).refine(Fraction(1, 10**500)).interval
    assert low**2 < mpq(1, 3) < high**2
    assert high - low <= mpq(1, 10**500)
    with pytest.raises(ValueError, match="exact input"):
        _ = intersect([(0.0, 0), (1, 1)], [(0, 1), (1, 0)]).exact_s


@given(rng=randoms, degree=st.integers(2, 5), weighted=st.booleans())
def test_self_intersections_agree_with_flint(rng, degree, weighted):
    curve, fractions = families.from_points(*families.grid_curve(rng, degree, weighted))
    expected = [hit for hit in intersection_oracle.solve_pair(fractions, fractions)[0] if hit[0] < hit[1]]
    result = self_intersections(curve)
    assert np.reshape(rows(result), (-1, 3)) == pytest.approx(np.reshape(expected, (-1, 3)), abs=1e-12)
    speed_x, speed_y = (top.derivative() * bottom - top * bottom.derivative() for top, bottom in fractions)
    stops = [
        float(t)
        for t in intersection_oracle.unit_roots(speed_x.gcd(speed_y))
        if 0 < t < 1 and all(abs(bottom.numer()(t)) > 0 for _, bottom in fractions)
    ]
    assert result.cusps == pytest.approx(stops, abs=1e-12)


@given(rng=randoms)
def test_self_overlaps_are_half_of_those_with_a_copy(rng):
    (curve, fractions), _ = families.retracing_pair(rng)
    half = self_intersections(curve).overlaps.tolist()
    whole = [[0, 1, 0, 1]]
    for s0, s1, t0, t1 in half:
        mirror = [t0, t1, s0, s1] if t0 < t1 else [t1, t0, s1, s0]
        whole += [[s0, t0, t0, s0]] if s1 == t1 else [[s0, s1, t0, t1], mirror]
    assert sorted(whole) == sorted(intersect(curve, curve).overlaps.tolist())
    common = intersection_oracle.solve_pair(fractions, fractions)[1] / (intersection_oracle.S - intersection_oracle.T)
    assert all(intersection_oracle.vanishes(common, *[arb(s1, 1e-15)] * 2) for _, s1, _, t1 in half if s1 == t1)


@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_retraced_stretch_folds_at_the_right_cusp(unit):
    curve = Curve(np.array([(0, 0), (6, 0), (-5, 0), (6, 0), (0, 0)]) * unit, [1, 4, 16, 64, 256])
    assert self_intersections(curve).overlaps[0] == pytest.approx([0, 0.2, 1, 0.2], abs=1e-12)


def test_a_retraced_stretch_may_fold_at_a_pole():
    curve = Curve.from_power([0, 0, 1], [0], x_den=[1, -8, 16])
    assert self_intersections(curve).overlaps.tolist() == [[1 / 7, 0.25, 1, 0.25]]


@settings(max_examples=60)
@given(rng=randoms, at=st.sampled_from([0, 1, fmpq(1, 2), fmpq(3, 8), fmpq(1, 3)]))
def test_multiplicity_where_both_curves_stop(rng, at):
    def family(rng):
        order, bottom = rng.randint(1, 3), fmpq_poly([3, rng.randint(0, 1)])
        powers = order, order + rng.choice([0, 1, 1, 2])
        return [(fmpq_poly([-at, 1]) ** power * families.poly(rng, rng.randint(0, 1), 2), bottom) for power in powers]

    (a, first), (b, second) = (families.draw(family, rng) for _ in range(2))
    intersection_oracle.check(intersect(a, b), first, second)


@pytest.mark.parametrize(("along", "expected"), [((0, 1), 4), ((1, 0), 6)])
def test_a_joint_of_two_doubled_control_points_at_degree_six(along, expected):
    rng = np.random.default_rng(0)
    a, b = (
        Curve([(0, 0), (0, 0), third, *(side * (1 + rng.random((4, 2))))], 1 + rng.random(7))
        for side, third in ((1, along), (-1, (-1, 0)))
    )
    assert rows(intersect(a, b, tol=0)) == [(0, 0, expected)]


def test_bad_input():
    for point in ([(1, 1), (1, 1)], [(1.0, 1)], [("1/3", 1)] * 2):
        with pytest.raises(ValueError, match="single point"):
            intersect(LOOP, point)
        with pytest.raises(ValueError, match="single point"):
            self_intersections(point)
    with pytest.raises(ValueError, match="float input only"):
        intersect(LOOP, CUSP, tol=0.1)


def test_an_overlap_shorter_than_a_rounding_keeps_its_order():
    a, first = families.from_points([(Fraction(k, 16), 3) for k in (23, 53, 47)])
    b, second = families.from_points([(3 - Fraction(1, 2**48), 3), (3, 3), (Fraction(39, 16), 3)])
    result = intersect(a, b)
    assert len(result.overlaps) == 4
    intersection_oracle.check(result, first, second)

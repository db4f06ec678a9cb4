import json
import pickle
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import families
import meeting_oracle
from bezimp import AlgebraicNumber, Curve, intersect, self_intersections

REPORTED = json.loads((Path(__file__).parent / "data" / "reported_pairs.json").read_text())
LOOP = [(0, 0), (5, 3), (-2, 3), (3, 0)]
CUSP = [(0, 0), (1, 1), (0, 1), (1, 0)]
randoms = st.integers(0, 2**32).map(random.Random)


def rows(result):
    return list(zip(result.s.tolist(), result.t.tolist(), result.multiplicity.tolist()))


def moved(points, rng):
    """Turned, scaled and shifted in doubles, which breaks every exact coincidence by rounding."""
    angle, scale, shift = rng.uniform(0, 7), 10 ** rng.uniform(-3, 3), rng.choice([0, 1, 100])
    matrix = scale * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return [np.array(each, dtype=float) @ matrix + shift * scale for each in points]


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
    meeting_oracle.check(result, first, second)
    assert result.points == pytest.approx(a(result.s), rel=1e-8, abs=1e-9)
    assert [float(s) for s in result.exact_s] == pytest.approx(result.s, abs=1e-12)
    for exact, rounded in ((result.exact_s, result.s), (result.exact_t, result.t)):
        assert all(value == true for value, true in zip(rounded, exact) if true in (0, 1))


@pytest.mark.parametrize("family", [families.grid_pair, families.pieces_pair])
@settings(max_examples=200)
@given(rng=randoms)
def test_rounding_changes_no_contact(family, rng):
    (a, _), (b, _) = family(rng)
    true = intersect(a, b)
    found = intersect(a.points.astype(float), b.points.astype(float))
    assert np.reshape(rows(found), (-1, 3)) == pytest.approx(np.reshape(rows(true), (-1, 3)), abs=1e-9)
    assert found.overlaps == pytest.approx(true.overlaps, abs=1e-9)
    if not any(self_intersections(curve).overlaps.size for curve in (a, b)):
        found = intersect(*moved([a.points, b.points], rng))
        assert np.array(sorted(zip(found.s.round(3), found.t))) == pytest.approx(
            np.array(sorted(zip(true.s.round(3), true.t))), abs=2e-3
        )
        assert found.overlaps == pytest.approx(true.overlaps, abs=1e-4)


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
    expected = [hit for hit in meeting_oracle.meeting(fractions, fractions)[0] if hit[0] < hit[1]]
    result = self_intersections(curve)
    assert np.reshape(rows(result), (-1, 3)) == pytest.approx(np.reshape(expected, (-1, 3)), abs=1e-12)
    speed_x, speed_y = (top.derivative() * bottom - top * bottom.derivative() for top, bottom in fractions)
    stops = [
        float(t)
        for t in meeting_oracle.unit_roots(speed_x.gcd(speed_y))
        if 0 < t < 1 and all(abs(bottom.numer()(t)) > 0 for _, bottom in fractions)
    ]
    assert result.cusps == pytest.approx(stops, abs=1e-12)


@given(rng=randoms)
def test_self_intersections_forgive_rounding(rng):
    loop, cusp, closed, retracing = moved(
        [LOOP, CUSP, [(0, 0), (2, 2), (-2, 2), (0, 0)], [(0, 0), (3, 0), (1, 0)]], rng
    )
    assert rows(self_intersections(loop)) == [pytest.approx(rows(self_intersections(LOOP))[0])]
    result = self_intersections(cusp)
    assert (len(result), result.cusps) == (0, pytest.approx([0.5]))
    closed[3] = np.nextafter(closed[3], 9e9)
    assert rows(self_intersections(closed)) == [(0, 1, 1)]
    result = self_intersections(retracing)
    assert (result.overlaps, result.cusps) == (pytest.approx(np.array([[0.2, 0.6, 1, 0.6]])), pytest.approx([0.6]))


def test_bad_input():
    for point in ([(1, 1), (1, 1)], [(1.0, 1)], [("1/3", 1)] * 2):
        with pytest.raises(ValueError, match="single point"):
            intersect(LOOP, point)
        with pytest.raises(ValueError, match="single point"):
            self_intersections(point)
    with pytest.raises(ValueError, match="float input only"):
        intersect(LOOP, CUSP, tol=0.1)

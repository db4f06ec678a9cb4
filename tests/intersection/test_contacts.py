"""Curves that touch or nearly coincide, which the tier in double-doubles settles."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from bezimp import Curve, intersect, self_intersections
from support.cases import contacts
from support.cases.contacts import fractions
from support.oracles import intersection_oracle, rounding
from support.oracles.intersection_oracle import rows

generators = st.integers(0, 2**32).map(np.random.default_rng)
degrees = st.integers(2, 9)


@pytest.mark.parametrize("family", contacts.CONTACTS)
@settings(max_examples=15)
@given(rng=generators, degree=st.integers(1, 3), weighted=st.booleans())
def test_literal_contacts_agree_with_flint(family, rng, degree, weighted):
    a, b = family(rng, degree, weighted)
    intersection_oracle.check(intersect(a, b, tol=0), fractions(a), fractions(b))


@pytest.mark.parametrize("family", [contacts.near_copy, contacts.shifted_copy])
@settings(max_examples=25)
@given(rng=generators, weighted=st.booleans())
def test_near_copies_keep_their_shallow_crossings(family, rng, weighted):
    a, b = family(rng, 3, weighted)
    intersection_oracle.check(intersect(a, b), fractions(a), fractions(b))


@given(rng=generators, degree=degrees, weighted=st.booleans())
def test_a_tangency_is_one_hit_where_it_was_made(rng, degree, weighted):
    a, b = contacts.crossing(rng, degree, weighted)
    s, t = rng.uniform(0.1, 0.9), rng.choice([0.0, rng.uniform(0.1, 0.9)])
    found = rows(intersect(a, contacts.laid_along(a, s, b, t, rng.choice([-1, 1])), tol=1e-13))
    assert [row for row in found if row[2] > 1] == [pytest.approx((s, t, 2), abs=1e-7)]


@given(rng=generators, degree=st.sampled_from([1, 2, 3, 9, 25]), weighted=st.booleans())
def test_a_piece_is_one_overlap_with_a_hit_at_each_node(rng, degree, weighted):
    whole = contacts.random_curve(rng, degree, weighted)
    start, end = sorted(rng.random(2))
    found, nodes = intersect(whole, contacts.cut(whole, end, start)), self_intersections(whole)
    assert found.overlaps == pytest.approx(np.array([[start, end, 1, 0]]), abs=1e-9)
    assert len(found) == sum(start < t < end for t in (*nodes.s, *nodes.t))


@settings(max_examples=25)
@given(rng=generators, degree=st.integers(3, 6), weighted=st.booleans(), tol=st.sampled_from([0, None]))
def test_nodes_of_float_curves_agree_with_flint(rng, degree, weighted, tol):
    curve = contacts.random_curve(rng, degree, weighted)
    expected = [hit for hit in intersection_oracle.solve_pair(fractions(curve), fractions(curve))[0] if hit[0] < hit[1]]
    found = rows(self_intersections(curve, tol=tol))
    assert np.reshape(found, (-1, 3)) == pytest.approx(np.reshape(expected, (-1, 3)), abs=1e-12)


@pytest.mark.parametrize("degree", [12, 20, 30])
@pytest.mark.parametrize("seed", range(4))
def test_nodes_at_high_degree_are_those_of_a_fine_polyline(degree, seed):
    curve = contacts.random_curve(np.random.default_rng(seed), degree, False)
    t = np.linspace(0, 1, 1501)
    z = curve(t) @ [1, 1j]
    sides = np.sign(((z[None, :] - z[:-1, None]) * np.diff(z).conj()[:, None]).imag)
    straddles = sides[:, :-1] * sides[:, 1:] < 0
    found = self_intersections(curve)
    expected = t[np.argwhere(np.triu(straddles & straddles.T, 2))]
    rounding.assert_same_rows(np.column_stack([found.s, found.t]), expected, 1e-3)


@settings(max_examples=40)
@given(rng=generators, family=st.sampled_from([contacts.crossing, contacts.tangent, contacts.near_miss]))
def test_each_connected_set_on_a_grid_has_a_result(rng, family):
    a, b = family(rng, 3)
    tol, t = 10 ** rng.uniform(-1.7, -1), np.linspace(0, 1, 801)
    distances = abs((a(t) @ [1, 1j])[:, None] - b(t) @ [1, 1j])
    # No pair is farther from the grid than half a step on each curve.
    blur = sum(abs(np.diff(curve(t) @ [1, 1j])).max() for curve in (a, b)) / 2
    wide, _ = ndimage.label(distances <= 2 * tol + blur, np.ones((3, 3)))
    found = intersect(a, b, tol=tol)
    places = np.r_[np.column_stack([found.s, found.t]), found.overlaps[:, ::2]]
    assert {wide[i, j] for i, j in np.rint(800 * places).astype(int)} >= set(wide[distances <= tol])
    assert (np.hypot(*(a(places[:, 0]) - b(places[:, 1])).T) <= 2 * tol).all()
    # Two hits are never in one set.
    narrow, _ = ndimage.label(distances <= tol - blur)
    labels = [narrow[i, j] for i, j in np.rint(800 * places[: len(found)]).astype(int) if narrow[i, j]]
    assert len(labels) == len(set(labels))


@pytest.mark.parametrize("tol", [1e-12, 1e-8, 1e-4])
def test_a_narrow_bump_ends_an_overlap(tol):
    x = np.linspace(0, 1, 41)
    bump = np.arange(41) == 17
    peak = Curve(np.c_[x, bump])(17 / 40)[1]
    for height, overlaps, hits in [(0.9, 1, 0), (2.1, 0, 2)]:
        found = intersect([(0.0, 0), (1, 0)], np.c_[x, bump * (height * tol / peak)], tol=tol)
        assert (len(found.overlaps), len(found)) == (overlaps, hits)


@pytest.mark.parametrize("tol", [1e-11, 1e-7, 1e-3])
@given(rng=generators)
@settings(max_examples=10)
def test_the_edge_of_tol_is_sharp(tol, rng):
    quarter, weights = np.array([(1.0, 0), (1, 1), (0, 1)]), [1, 0.5**0.5, 1]
    turn = np.exp(1j * rng.uniform(0, 7))

    def placed(points, weights=None):
        z = np.asarray(points) @ [1, 1j] * turn
        return Curve(np.c_[z.real, z.imag], weights)

    for share, within in [(0.998, 1), (1.002, 0)]:
        r = 1 + share * tol
        arc = placed(quarter, weights)
        assert len(intersect(arc, placed(r * quarter, weights), tol=tol).overlaps) == within
        assert len(intersect(arc, placed(r * 2**0.5 * np.eye(2)), tol=tol)) == within
        assert len(intersect(arc, placed([(0.6 * r, 0.8 * r), (2, 1)]), tol=tol)) == within
        assert len(intersect(arc, placed([(1, 1 - r), (2, -1)]), tol=tol)) == within


def test_a_tol_too_small_to_resolve_counts_as_zero():
    a, b = contacts.tangent(np.random.default_rng(0), 3)
    assert rows(intersect(a, b, tol=1e-30)) == rows(intersect(a, b, tol=0)) != rows(intersect(a, b))


def test_lines_that_meet_end_to_end_within_rounding_are_one_curve():
    assert rows(intersect([(0.0, 0), (0.3, 0.1)], [(0.1 + 0.2, 0.1), (0.6, 0.2)])) == [(1, 0, 1)]


def test_a_straight_curve_with_doubled_ends_overlaps_its_rounded_copy():
    rng = np.random.default_rng(0)
    for _ in range(200):
        a = contacts.doubled_ends(rng, 3, True)[0]
        assert intersect(a, contacts.cut(a, 0.0, 1.0), tol=1e-9).overlaps.tolist() == [[0, 1, 0, 1]]


def test_a_crossing_whose_angle_is_below_rounding_is_simple_at_tol_zero():
    a = [(0.506285702878211, 0.6206710058301134), (0.043384133319348206, 0.12662574179845476)]
    b = [(0.6956340447913885, 0.8227585720131378), (0.005638588789113719, 0.08634070338039612)]
    assert rows(intersect(a, b, tol=0)) == [pytest.approx((0.9079009088656179, 0.8835088583959896, 1), abs=1e-12)]

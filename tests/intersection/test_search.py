"""The search over drawings must find exactly what a test of every pair finds."""

import pickle

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from bezimp import BezimpWarning, Curve, intersect_all, intersect_many
from support.cases import drawings

COUNT = 40
seeds = st.integers(0, 2**32)


def blends(rng):
    """Between two random curves with the same weights. These may cross, loop and turn sharply."""
    length = rng.choice([2, 3, 4, 6])
    first, step = rng.random((2, length, 2))
    points = first + np.linspace(0, 1, COUNT)[:, None, None] * step * 10 ** rng.uniform(-3, -0.5)
    return points, None if rng.random() < 0.5 else np.tile(rng.uniform(0.3, 3, length), (COUNT, 1))


def packed(family, *arguments):
    """Neighbours from a larger drawing. Even with random ends, their boxes overlap enough to get thin_bounds."""
    return tuple(None if array is None else array[:COUNT] for array in family(20 * COUNT, *arguments))


FAMILIES = {
    "hatching": lambda rng: drawings.hatching(COUNT, rng.uniform(0, 180)),
    "ragged hatching": lambda rng: packed(drawings.hatching, rng.uniform(30, 60), rng),
    "arcs": lambda rng: drawings.arcs(COUNT, 2),
    "ragged arcs": lambda rng: packed(drawings.arcs, rng.integers(2, 4), rng),
    "circles": lambda rng: drawings.circles(2 * COUNT),
    "offsets": lambda rng: drawings.offsets(COUNT, reach=10 ** rng.uniform(-5, -1)),
    "any offsets": lambda rng: drawings.offsets(COUNT, rng.random((4, 2)), 10 ** rng.uniform(-4, -1)),
    "blends": blends,
}


def with_contacts(rng, points, weights, distance):
    """Adds a few curves that are about `distance` from others: moved copies, bent copies and continuations."""
    chosen = rng.integers(len(points), size=4)
    added = points[chosen]
    added[0] += rng.normal(size=2) * distance
    added[1, rng.integers(points.shape[1])] += rng.normal(size=2) * max(distance, 0.01)
    added[2] += added[2, -1] - added[2, 0] + rng.normal(size=2) * distance
    added[3] = 2 * added[3, 0] - added[3]
    return np.concatenate([points, added]), None if weights is None else np.concatenate([weights, weights[chosen]])


def as_curves(points, weights):
    return [Curve(row, None if weights is None else weights[k]) for k, row in enumerate(points)]


def rows(result, i, j, overlap_i, overlap_j):
    hits = np.column_stack([i, j, result.s, result.t, result.points, result.multiplicity])
    return hits.tolist(), np.column_stack([overlap_i, overlap_j, result.overlaps]).tolist()


def check(curves, others=None, tol=None):
    found = intersect_all(curves, others, tol=tol)
    i, j = np.triu_indices(len(curves), 1) if others is None else np.indices((len(curves), len(others))).reshape(2, -1)
    every = intersect_many([curves[k] for k in i], [(others or curves)[k] for k in j], tol=tol)
    assert rows(found, found.i, found.j, found.overlap_i, found.overlap_j) == rows(
        every, i[every.pair], j[every.pair], i[every.overlap_pair], j[every.overlap_pair]
    )
    return found


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=10)
@given(seed=seeds, tol=st.sampled_from([None, 0, 1e-9, 1e-3]), split=st.booleans())
def test_crowded_drawings(family, seed, tol, split):
    rng = np.random.default_rng(seed)
    drawing = with_contacts(rng, *FAMILIES[family](rng), 1e-15 if tol is None else tol)
    curves = as_curves(*drawings.shuffled(drawing, rng))
    check(*([curves[:10], curves[10:]] if split else [curves]), tol=tol)


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=4)
@given(seed=seeds, place=st.sampled_from([(2.0**-900, 0), (2.0**900, 0), (1, 1e6), (1e-3, -1e7)]))
def test_any_scale_and_place(family, seed, place):
    rng = np.random.default_rng(seed)
    points, weights = FAMILIES[family](rng)
    points, weights = with_contacts(rng, points[:20], None if weights is None else weights[:20], 0)
    check(as_curves(points * place[0] + place[1], weights), tol=0)


@pytest.mark.parametrize("family", FAMILIES)
def test_copies_that_are_just_within_tol_are_found(family):
    rng = np.random.default_rng(0)
    points, weights = FAMILIES[family](rng)
    for k, direction in ((0, [0.6, 0.8]), (17, [-0.8, 0.6]), (len(points) - 1, [0, -1])):
        moved = points[k : k + 1] + 0.99e-7 * np.array(direction)
        found = intersect_all(
            moved, points, weights=None if weights is None else weights[k], other_weights=weights, tol=1e-7
        )
        assert k in {*found.j, *found.overlap_j}


@pytest.mark.parametrize("shift", [0, 10**15 + mpq(1, 7)])
def test_exact_curves_that_touch_where_their_doubles_do_not(shift):
    radii = [1 + mpq(k, 21) for k in range(20)]
    arcs = [Curve(np.array([(r, 0), (r, r), (0, r)]) + shift, [3, 3, 6]) for r in radii]
    tangents = [Curve(np.array([(r * 7 / 5, r / 5), (-r / 5, r * 7 / 5)]) + shift) for r in radii]
    found = check(tangents, arcs)
    assert found.multiplicity[found.i == found.j].tolist() == [2] * len(radii)
    check(arcs + tangents)


def test_curves_with_no_thin_bound_among_crowded_ones():
    rng = np.random.default_rng(0)
    odd = [
        Curve([(0.0, 0), (1, 2), (2, 0)], [1, -0.4, 1]),
        Curve([(0.0, 0), (1, 2), (2, 1)], [1, 0, 1]),
        Curve(np.column_stack([np.linspace(0, 2, 18), rng.random(18)])),
        Curve([(-1e100, -1e100), (1e100, 1e100)]),
    ]
    curves = as_curves(*drawings.arcs(COUNT, 2))
    assert check(curves + odd, tol=0)
    assert check(odd, curves, tol=0)


def test_two_drawings_have_no_joints_and_any_number_of_workers():
    square = [[(0, 0), (1, 0)], [(1, 0), (1, 1)], [(1, 1), (0, 1)], [(0, 1), (0, 0)]]
    found = intersect_all(square[:1], square[1:], joints=False)
    assert (found.i.tolist(), found.j.tolist()) == ([0, 0], [0, 2])
    lines, (arcs, weights) = drawings.hatching(300, -45)[0] + 0.5, drawings.arcs(30, 2)
    one, two = (intersect_all(lines, arcs, other_weights=weights, workers=workers) for workers in (1, 2))
    assert one
    assert pickle.dumps(one) == pickle.dumps(two)


def test_bad_input_in_two_drawings():
    good, point = [(0.0, 0), (1, 1)], [(1.0, 1), (1, 1)]
    with pytest.warns(BezimpWarning, match="failed") as caught:
        found = pickle.loads(pickle.dumps(intersect_all([point, good], [[(0, 1), (1, 0)], point])))
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert (found.i.tolist(), found.j.tolist(), list(found.failed), list(found.other_failed)) == ([1], [0], [0], [1])
    assert not intersect_all([good], [])
    assert not intersect_all([], [good])
    assert intersect_all([good]).other_failed == {}
    with pytest.raises(ValueError, match="other_weights needs others"):
        intersect_all([good], other_weights=[1, 1])
    with pytest.raises(ValueError, match=r"others\[0\]"):
        intersect_all([good], [[1, 2]])
    with pytest.raises(TypeError, match="others must be a list"):
        intersect_all([good], Curve(good))
    with pytest.raises(ValueError, match="tol"):
        intersect_all([[(0, 0), (1, 1)]], [[(0, 1), (1, 0)]], tol=0.1)


def test_a_curve_beyond_the_range_of_doubles_is_searched():
    curves = [Curve([(0, 0), (10**400, 10**400)]), Curve([(0, 1), (1, 0)])]
    assert intersect_all(curves).t.tolist() == intersect_all(curves[:1], curves[1:]).t.tolist() == [0.5]

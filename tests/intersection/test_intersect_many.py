import pickle
import random
from itertools import combinations

import numpy as np
import pytest

from bezimp import BezimpWarning, Curve, intersect, intersect_all, intersect_many
from support.cases import families


def table(result, *indices):
    return np.column_stack([*indices, result.s, result.t, result.points, result.multiplicity])


def one_by_one(pairs):
    results = [(indices, intersect(a, b)) for indices, a, b in pairs]
    hits = [table(r, *(np.full(len(r), k) for k in indices)) for indices, r in results]
    return np.concatenate(hits), [[*indices, *row] for indices, r in results for row in r.overlaps.tolist()]


@pytest.mark.parametrize("dtype", [int, float, np.float32, object])
def test_pairs_are_the_single_results(dtype):
    rng = random.Random(0)
    A, B = (
        np.array([families.grid_curve(rng, degree, side=3)[0] for _ in range(400)], dtype=dtype) for degree in (2, 1)
    )
    result = pickle.loads(pickle.dumps(intersect_many(A, B, workers=2)))
    hits, overlaps = one_by_one(((k,), A[k], B[k]) for k in range(len(A)))
    assert np.array_equal(table(result, result.pair), hits)
    assert np.column_stack([result.overlap_pair, result.overlaps]).tolist() == overlaps != []


def test_weights_and_large_integers():
    arc, line = [[(1.0, 0), (1, 1), (0, 1)]], [[(0.0, 0), (1, 1)]]
    assert intersect_many(arc, line, a_weights=[1, 0.5**0.5, 1]).points == pytest.approx(np.full((1, 2), 0.5**0.5))
    far = np.array([[(0, 0), (2, 2)], [(0, 2), (2, 0)]]) + 2**60
    assert intersect_many(far[:1], far[1:]).s.tolist() == [0.5]


def test_a_drawing_is_all_its_pairs():
    rng = random.Random(1)
    curves = []
    for k in range(300):
        points, weights = families.grid_curve(rng, weighted=k % 60 == 0)
        curves.append(
            Curve(
                np.array(points, dtype=float if k % 2 else int) + np.array([rng.randrange(25), rng.randrange(25)]),
                weights,
            )
        )
    result = intersect_all(curves, workers=2)
    hits, overlaps = one_by_one(((i, j), curves[i], curves[j]) for i, j in combinations(range(300), 2))
    assert np.array_equal(table(result, result.i, result.j), hits)
    assert np.column_stack([result.overlap_i, result.overlap_j, result.overlaps]).tolist() == overlaps


def test_joints_can_be_left_out():
    lens = [[(0, 0), (1, 1), (2, 0)], [(2, 0), (0, 0)]]
    triangle = [[(5, 0), (6, 0)], [(6, 0), (2, 0.0)], [(2, 0), (5, 0)]]
    assert len(intersect_all(lens)) == 2
    assert not intersect_all(lens, joints=False)
    result = intersect_all([*lens, triangle[0], [(6, 0), (4, 3)], [(4, 3), (2, 0)]], joints=False)
    assert list(zip(result.i, result.j)) == [(0, 4), (1, 4)]


def test_bad_rows_are_reported():
    A = np.array([[(0.0, 0), (1, 1)], [(1, 1), (1, 1)], [(0, np.nan), (1, 1)], [(0, 1), (1, 0)]])
    with pytest.warns(BezimpWarning, match="1: the curve is a single point"):
        result = intersect_many(A, np.broadcast_to([(0.25, 0), (0.25, 1)], A.shape))
    assert (result.pair.tolist(), list(result.failed)) == ([0, 3], [1, 2])
    with pytest.warns(BezimpWarning):
        result = intersect_all(A)
    assert (result.i.tolist(), result.j.tolist(), list(result.failed)) == ([0], [3], [1, 2])
    with pytest.raises(ValueError, match="same length"):
        intersect_many(A, A[:2])
    with pytest.raises(ValueError, match=r"curves\[1\]: points"):
        intersect_all([A[0], [1, 2]])
    assert not intersect_all([])
    assert not intersect_many([], [])

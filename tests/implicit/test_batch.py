import pickle
import tracemalloc

import numpy as np
import pytest

from bezimp import BezimpWarning, Curve, implicitize, implicitize_many
from support.cases import families
from support.oracles import equations

POINTS = np.random.default_rng(0).integers(0, 500, (5003, 4, 2)).astype(float)


def test_rows_are_the_single_results(vector_path):
    weights = np.random.default_rng(1).uniform(0.5, 2, (40, 4))
    for k, (plain, weighted) in enumerate(zip(implicitize_many(POINTS[:40]), implicitize_many(POINTS[:40], weights))):
        assert plain == implicitize(POINTS[k])
        assert weighted == implicitize(Curve(POINTS[k], weights[k]))


@pytest.mark.parametrize(
    "convert",
    [
        np.asfortranarray,
        lambda p: p.astype(np.float32),
        lambda p: p.astype(np.float16),
        lambda p: p.astype(">f8"),
        lambda p: p.astype(np.longdouble),
        lambda p: p.astype(int),
        lambda p: np.repeat(p, 2, axis=0)[::2],
        lambda p: p[::-1].copy()[::-1],
        np.ndarray.tolist,
    ],
)
def test_any_strides_and_dtype(convert):
    assert np.array_equal(implicitize_many(convert(POINTS)).coefficients, implicitize_many(POINTS).coefficients)


def test_workers_and_pickling_change_nothing():
    one, many = implicitize_many(POINTS), pickle.loads(pickle.dumps(implicitize_many(POINTS, workers=-1)))
    for name in ("coefficients", "boxes", "errors", "total_degrees", "escalated"):
        assert np.array_equal(getattr(one, name), getattr(many, name))


def test_lower_degrees_share_the_shape():
    rows = [
        [(0, 0), (1, 1), (2, 2), (7, 7)],
        families.elevate([(0, 0), (3, 6), (9, 0)]),
        [(0, 0), (1, 5), (2, 1), (3, 3)],
    ]
    batch = implicitize_many(rows)
    assert batch.coefficients.shape == (3, 4, 4)
    assert batch.total_degrees.tolist() == [1, 2, 3]
    assert [F.degree for F in batch] == [(1, 1), (2, 2), (3, 1)]
    for F, row in zip(batch, rows):
        assert (
            equations.true_error(F.coefficients, F.box, equations.equation(equations.fractions_of(row)))
            <= F.error
            <= 1e-12
        )


def test_bad_rows_cost_no_other_row(vector_path):
    points, weights = POINTS[:20].copy(), np.ones((20, 4))
    points[3], points[8, 1, 0], points[9, 3, 1], weights[11], weights[12, 2] = 7, np.nan, np.inf, 0, np.nan
    with pytest.warns(BezimpWarning, match="3: the curve is a single point; 8: a number is NaN"):
        batch = implicitize_many(points, weights)
    bad = [3, 8, 9, 11, 12]
    assert list(batch.failed) == np.flatnonzero(batch.total_degrees == -1).tolist() == bad
    assert np.isnan(batch.coefficients[bad]).all()
    assert np.array_equal(
        np.delete(batch.coefficients, bad, 0), implicitize_many(np.delete(points, bad, 0)).coefficients
    )
    with pytest.raises(ValueError, match=r"curve 11 .* denominator"):
        batch[11]


def test_shapes():
    assert implicitize_many(np.empty((0, 4, 2))).coefficients.shape == (0, 4, 4)
    assert implicitize_many(POINTS[:2], [1, 2, 2, 1])[-1] == implicitize(Curve(POINTS[1], [1, 2, 2, 1]))
    with pytest.raises(ValueError, match="points must have shape"):
        implicitize_many(POINTS[0])
    with pytest.raises(ValueError, match="weights must have shape"):
        implicitize_many(POINTS, np.ones((3, 4)))


def test_converted_input_is_not_copied_whole():
    points = np.broadcast_to(POINTS[0].astype(np.float32), (500_000, 4, 2))
    tracemalloc.start()
    batch = implicitize_many(points)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak - kept < 5e6 < batch.coefficients.nbytes

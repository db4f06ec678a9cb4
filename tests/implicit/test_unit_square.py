"""Correctly rounded rows of a batch, which are found on the unit square from the leading bits of their terms."""

from math import comb

import numpy as np
import pytest
from gmpy2 import mpq

from bezimp import Curve, implicitize, implicitize_many


def shapes(degree):
    rng = np.random.default_rng(degree)
    points = rng.random((degree + 1, 2))
    angles = np.linspace(0, 2, degree + 1)
    rising = np.sort(points, axis=0)
    level_start = rising.copy()
    level_start[1, 1] = level_start[0, 1]
    return {
        "random": points,
        "arc": np.c_[np.cos(angles), np.sin(angles)] + 0.03 * points,
        "zeros at two corners": rising,
        "zeros along a side": level_start,
        "ties of opposite signs": points - points[::-1],
        "ties of one sign": points + points[::-1] * (-1, 1),
        "small integers": np.floor(5 * points),
        "far from the origin": points - 1e6,
        "tiny coefficients": np.r_[[(0, 1e-60)], [(1, 0)], points[2:]],
        "graph": np.c_[np.arange(degree + 1), points[:, 1]],
        "level line": points * (1, 0),
    }


def raising(low, high):
    matrix = np.zeros((high + 1, low + 1), object)
    for i in range(low + 1):
        for j in range(high - low + 1):
            matrix[i + j, i] = mpq(comb(low, i) * comb(high - low, j), comb(high, i + j))
    return matrix


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("degree", [4, 7, 13])
def test_rows_are_the_exact_equations_rounded_once(degree, weighted):
    cases = shapes(degree)
    weights = np.random.default_rng(0).uniform(0.5, 2, (len(cases), degree + 1)) if weighted else None
    batch = implicitize_many(np.array(list(cases.values())), weights, rtol=0, tol=0)
    for k, (name, points) in enumerate(cases.items()):
        curve = Curve(points, weights[k] if weighted else None)
        exact = implicitize(curve, exact=True, box=batch[k].box).coefficients
        exact = raising(exact.shape[0] - 1, degree) @ exact @ raising(exact.shape[1] - 1, degree).T
        # Python's division of ints rounds correctly, which float(mpq) does not in gmpy2 2.2.
        rounded = [int(c.numerator) / int(c.denominator) for c in (exact / max(exact.flat, key=abs)).flat]
        assert batch.coefficients[k].ravel().tolist() == rounded, name


def test_first_of_equal_largest_coefficients_is_positive(vector_path):
    half = np.random.default_rng(0).integers(-9, 10, (400, 2, 2)).astype(float)
    batch = implicitize_many(np.concatenate([half, -half[:, ::-1]], axis=1)[abs(half).min(axis=(1, 2)) > 0])
    rows = batch.coefficients.reshape(-1, 16)
    assert (rows.min(axis=1) == -1).sum() > 50
    assert (rows[np.arange(len(rows)), abs(rows).argmax(axis=1)] == 1).all()

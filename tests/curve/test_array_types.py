"""Each NumPy type gives the answers of float64 or int64, also where C makes two types one size, as on Windows."""

import numpy as np
import pytest

import bezimp
from bezimp import Curve, Patch, Path, linalg

ARCH, LINE, WEIGHTS = [[0, 0], [2, 4], [4, 0]], [[0, 1], [4, 1]], [1, 2, 1]
POINTS, MATRIX = [[2, 1], [2, 2], [5, 5]], [[2, 1], [1, 3]]
SADDLE = [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]
OUTLINE = Path([Curve(ARCH), Curve([[4, 0], [0, 0]])])

CALLS = {
    "curve": lambda a: Curve(a(ARCH), weights=a(WEIGHTS))(a([0, 1, 2])),
    "transformed": lambda a: Curve(a(ARCH)).transformed(a(MATRIX)).points,
    "equation": lambda a: bezimp.implicitize(a(ARCH))(a([1, 2]), a([3, 4])),
    "batch": lambda a: bezimp.implicitize_many(a([ARCH]), weights=a([WEIGHTS])).coefficients,
    "strided batch": lambda a: bezimp.implicitize_many(a([ARCH] * 4)[::2]).coefficients,
    "intersect": lambda a: bezimp.intersect(a(ARCH), a(LINE)).s,
    "intersect_many": lambda a: bezimp.intersect_many(a([ARCH]), a([LINE]), a_weights=a([WEIGHTS])).s,
    "nearest": lambda a: bezimp.nearest(a(ARCH), a(POINTS)).distance,
    "contains": lambda a: bezimp.contains(OUTLINE, a(POINTS)),
    "patch": lambda a: Patch(a(SADDLE))(a([0, 1]), a([1, 1])),
    "determinant": lambda a: linalg.determinant(a(MATRIX)),
}
TYPES = [(np.longdouble, np.float64), (np.float32, np.float64), *((np.dtype(code).type, np.int64) for code in "iIlLqQ")]


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_real_types(call):
    for given, plain in TYPES:
        found, expected = (call(lambda values, kind=kind: np.array(values, kind)) for kind in (given, plain))
        assert np.array_equal(found, expected), given


@pytest.mark.parametrize("kind", [np.complex64, np.clongdouble])
def test_complex_types(kind):
    arch, points = (np.array([complex(*point) for point in rows], kind) for rows in (ARCH, POINTS))
    real = np.array(ARCH, float)
    assert Curve(arch) == Curve(real)
    assert np.array_equal(
        bezimp.implicitize_many(arch[None]).coefficients, bezimp.implicitize_many([real]).coefficients
    )
    assert np.array_equal(bezimp.contains(OUTLINE, points), bezimp.contains(OUTLINE, POINTS))

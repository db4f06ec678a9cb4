"""curve(t) in doubles, against exact evaluation and against de Casteljau's algorithm in NumPy."""

from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpfr, mpq

from bezimp import Curve
from bezimp._numbers.arrays import to_rationals
from bezimp._polynomials.subdivision import de_casteljau

CUBIC = Curve([(0.1, 0.7), (1.3, 2), (2, -1), (3.3, 0.9)])
ROUNDING = 2.0**-53


@pytest.mark.parametrize("degree", [0, 1, 2, 3, 4, 20])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("scale", [1, 1e-290, 1e290])
def test_accuracy(vector_path, degree, weighted, scale):
    rng = np.random.default_rng(degree)
    points, t = rng.normal(size=(degree + 1, 2)) * scale, rng.random(19)
    weights = rng.uniform(0.1, 9, degree + 1) / scale if weighted else None
    curve = Curve(points, weights)
    twin = Curve(to_rationals(points), to_rationals(weights) if weighted else None)
    error = abs(to_rationals(curve(t)) - twin(to_rationals(t))).max()
    assert error <= ((6 * degree + 2) if weighted else 3 * degree) * ROUNDING * abs(points).max()
    assert twin(t) == pytest.approx(curve(t), abs=200 * ROUNDING * scale, rel=0)
    for source in (curve, twin):
        assert source(np.array([0.0, 1])).tobytes() == points[[0, -1]].tobytes()
        assert [source(value).tolist() for value in t] == source(t).tolist()


@pytest.mark.parametrize(("degree", "count"), [(3, 0), (3, 7), (3, 70_001), (20, 1500), (500, 9)])
def test_every_path_gives_the_bits_of_de_casteljau(vector_path, degree, count):
    rng = np.random.default_rng(0)
    points, weights, t = (
        rng.normal(size=(degree + 1, 2)),
        rng.uniform(1, 2, degree + 1),
        rng.uniform(-0.01, 1.01, count),
    )
    assert np.array_equal(Curve(points)(t), de_casteljau(points, t[:, None]))
    quotient = de_casteljau(points * weights[:, None], t[:, None]) / de_casteljau(weights, t)[:, None]
    assert np.array_equal(Curve(points, weights)(t), quotient)


def test_end_points_keep_the_sign_of_zero():
    points = np.array([(-0.0, 0.1), (1, 2), (0.7, -0.0)])
    assert Curve(points, [3, 1, 0.7])([0, 1]).tobytes() == points[[0, -1]].tobytes()


@pytest.mark.parametrize(
    "t",
    [
        2,
        True,
        2**70,
        np.int8(-3),
        np.float32(0.3),
        np.longdouble(0.25),
        mpfr("0.3", 200),
        Fraction(1, 3),
        [[0, 0.5], [1, 2]],
        np.array(0.5),
        np.zeros((0, 3)),
        np.arange(12).reshape(3, 4).T,
        np.array([2**63 + 1025], dtype=np.uint64),
        np.linspace(-1, 2, 24).reshape(2, 3, 4)[::-1, :, ::3],
        np.linspace(0, 1, 5).astype(">f8"),
        np.frombuffer(bytes(1) + np.linspace(0, 1, 5).tobytes(), offset=1),
        np.ma.array([0.5, 0.25]),
    ],
)
def test_any_real_t(t):
    found = CUBIC(t)
    assert (type(found), found.dtype, found.flags.writeable) == (np.ndarray, np.float64, True)
    assert np.array_equal(found, de_casteljau(CUBIC.points, np.array(t, dtype=float)[..., None]))


@pytest.mark.parametrize("curve", [CUBIC, Curve([(1.0, 2)]), Curve([(0, 0), (1, 2)], [1, 2])])
def test_bad_t(vector_path, curve):
    for t in (np.nan, -np.inf, np.array([0.5] * 8 + [np.nan]), np.r_[np.inf, np.zeros(100_000)]):
        with pytest.raises(ValueError, match="t must be finite"):
            curve(t)
    with pytest.raises(ValueError, match="masked"):
        curve(np.ma.array([1, 2], mask=[0, 1]))
    with pytest.raises(TypeError, match="not a real number"):
        curve(np.array([1j]))


def test_poles_and_common_zeros_among_other_points(vector_path):
    # x = (2t - 1)(t + 1) / (2t - 1), and y = -1 / (4t - 1).
    curve = Curve.from_power([-1, 1, 2], [-1], [-1, 2], [-1, 4])
    t = np.tile([0, 0.25, 0.5, 1, -1], 5)
    assert curve(t) == pytest.approx(np.tile([(1, 1), (1.25, np.inf), (1.5, -1), (2, -1 / 3), (0, 0.2)], (5, 1)))
    assert curve("1/2").tolist() == [mpq(3, 2), -1]
    with pytest.raises(ZeroDivisionError, match="pole at t = 1/4"):
        curve(["1/2", "1/4"])
    assert Curve([(0.0, 1), (1, 1)], [1, -1])(0.5).tolist() == [np.inf, 1]


def test_overflow_on_the_way_does_not_reach_the_result(vector_path):
    assert Curve([(1.5e308, 0), (1.5e308, 1)], [1.5, 1.5])(0.5).tolist() == [1.5e308, 0.5]
    assert Curve([(1.0, 0), (1, 1), (0, 1)], [1, 1, 2])(1e200) == pytest.approx([-1, 0])
    assert Curve([(0.0, 0), (0, 1), (0, 2), (-1, 3)])(1e200).tolist() == [-np.inf, 3 * 1e200]


def test_an_exact_curve_beyond_doubles_takes_only_exact_t():
    curve = Curve([(0, 0), (10**400, 1)])
    assert curve(1).tolist() == [10**400, 1]
    with pytest.raises(ValueError, match="range of doubles"):
        curve(0.5)

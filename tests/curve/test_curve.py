import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq, mpz

from bezimp import Curve, implicitize

ARC = Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2], source={"name": "arc"})


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (3, 3),
        (np.int8(3), 3),
        (mpz(3), 3),
        (Fraction(1, 3), mpq(1, 3)),
        ("1/3", mpq(1, 3)),
        (" -.5e-1 ", mpq(-1, 20)),
        (Decimal("0.1"), mpq(1, 10)),
        ("007", 7),
        (-(2**63), -(2**63)),
        (2**64, 2**64),
        pytest.param("9" * 5000, 10**5000 - 1, id="long"),
    ],
)
def test_exact_numbers(value, expected):
    curve = Curve([(value, 0), (1, 1)])
    assert curve.exact
    assert curve.points[0, 0] == expected


def test_any_float_makes_a_float_curve():
    for curve in (
        Curve([("1/3", 0), (1, 1.0)]),
        Curve([("1/3", 0), (1, 1)], [1, np.float32(2)]),
        Curve.from_bernstein(["1/3", 1], [0, 1.0]),
    ):
        assert not curve.exact
        assert curve.points.tolist() == [[1 / 3, 0], [1, 1]]


def test_evaluation():
    assert ARC("1/2").tolist() == [mpq(3, 5), mpq(4, 5)]
    assert ARC(np.full((3, 1), 0.5)) == pytest.approx(np.full((3, 1, 2), [0.6, 0.8]))
    same = Curve.from_power([1, 0, -1], [0, 2], [1, 0, 1], [1, 0, 1])
    assert same == ARC
    assert hash(same) == hash(ARC)
    assert (same.degree, same.weights.tolist()) == (2, [1, 1, 2])


def test_evaluation_at_base_points_and_poles():
    assert Curve([(9, 9), (1, 2), (3, 4)], [0, 1, 1])(0).tolist() == [1, 2]
    assert Curve([(9.0, 9), (1, 2), (3, 4)], [0, 1, 1])(0.0).tolist() == [1, 2]
    hyperbola = Curve.from_power([0, 1], [1], y_den=[0, 1])
    assert hyperbola(0.0).tolist() == [0, np.inf]
    with pytest.raises(ZeroDivisionError, match="pole"):
        hyperbola(0)
    with pytest.raises(ValueError, match="infinity"):
        _ = hyperbola.points


def test_immutable():
    points = np.array([(0.0, 0), (1, 2), (2, 0)])
    curve = Curve(points)
    points[0] = 5
    F = implicitize(curve)
    assert curve.points[0, 0] == 0
    for array in (curve.points, ARC.points, ARC.weights, F.coefficients, implicitize(ARC).coefficients):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
    for target, name in ((curve, "points"), (F, "box"), (F, "anything")):
        with pytest.raises(AttributeError):
            setattr(target, name, 1)


@pytest.mark.parametrize(
    "curve",
    [
        ARC,
        Curve([(0.1, 0), (1, 2), (2, 0)]),
        Curve.from_power([0, 0.5], [1, 2, 3], [1, 1]),
        Curve.from_bernstein([0, "1/3"], [1, 2, 5], [1, 2]),
    ],
)
def test_pickle_and_repr(curve):
    copy = pickle.loads(pickle.dumps(curve))
    assert (copy, copy.source, repr(copy)) == (curve, curve.source, repr(curve))
    assert eval(repr(curve)) == curve
    F = implicitize(curve)
    G = pickle.loads(pickle.dumps(F))
    assert (G, G.error, G.total_degree, G(0.3, 0.4)) == (F, F.error, F.total_degree, F(0.3, 0.4))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([],), "shape"),
        (([1, 2],), "shape"),
        (([(1, 2, 3), (4, 5, 6)],), "shape"),
        (([(1, 2), (3,)],), "shape"),
        (([(0, 0), (1, np.nan)],), "NaN"),
        ((np.array([(0, 0), (1, np.inf)]),), "infinite"),
        (([(0, 0), (1, Decimal("nan"))],), "NaN"),
        (([(0, 0), (1, "one")],), "not a number"),
        (([(0, 0), (1, "1/0")],), "zero denominator"),
        (([(0.0, 0), (1, 10**400)],), "range of doubles"),
        (([(0, 0), (1, 1)], [1]), "weights must have shape"),
        (([(0, 0), (1, 1)], [0, 0]), "denominator is zero"),
        (([(0, 0), (1, 1)], [0.0, 0.0]), "denominator is zero"),
    ],
)
def test_bad_points(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Curve(*arguments)


def test_bad_lists():
    with pytest.raises(ValueError, match="y_den is zero"):
        Curve.from_bernstein([0, 1], [0, 1], y_den=[0, 0])
    with pytest.raises(ValueError, match="x must be a list"):
        Curve.from_power([], [0, 1])
    for value in (None, 1j):
        with pytest.raises(TypeError, match="not a real number"):
            Curve([(0, 0), (1, value)])

"""piece, split, reversed, elevated, transformed, derivative and bounds, against Fractions and FLINT."""

import pickle
from fractions import Fraction
from math import comb

import flint
import gmpy2
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from bezimp import Curve
from support.oracles.distance_oracle import double

small = st.sampled_from([Fraction(k, d) for d in (1, 2, 3, 7) for k in range(-9, 10)])
unit = st.sampled_from([Fraction(k, 30) for k in range(31)])
doubles = st.integers(-(10**6), 10**6).map(lambda k: k / 997)
unit_doubles = st.integers(0, 999).map(lambda k: k / 999)
T = flint.fmpq_poly([0, 1])


@st.composite
def curves(draw, numbers, weights):
    count = draw(st.integers(1, 6))
    points = draw(st.lists(st.tuples(numbers, numbers), min_size=count, max_size=count))
    return Curve(points, draw(st.none() | st.lists(weights, min_size=count, max_size=count).filter(any)))


exact_curves = curves(small, st.integers(-3, 5))
float_curves = curves(doubles, st.sampled_from([1.0, 0.7, 2.5, 1e-6, 3e5]) | st.floats(0.5, 2))


def rational(value):
    return flint.fmpq(*map(int, value.as_integer_ratio()))


def polynomials(curve):
    """x w, y w and w."""
    n = curve.degree
    basis = [comb(n, k) * T**k * (1 - T) ** (n - k) * rational(w) for k, w in enumerate(curve.weights)]
    return [sum(b * rational(p) for b, p in zip(basis, column)) for column in curve.points.T] + [sum(basis)]


def oracle(curve, t, order=0):
    """None at a zero of the denominator."""
    *tops, bottom = polynomials(curve)
    for k in range(order):
        tops = [top.derivative() * bottom - (k + 1) * top * bottom.derivative() for top in tops]
    t = rational(t)
    return [top(t) / bottom(t) ** (order + 1) for top in tops] if bottom(t) else None


def same(values, expected):
    return list(map(rational, values)) == expected


def close(values, expected, size):
    return all(abs(rational(a) - b) <= rational(2e-14 * size) for a, b in zip(values, expected))


@given(exact_curves, small, small, unit)
def test_exact_edits(curve, t0, t1, t):
    if point := oracle(curve, t0 + t * (t1 - t0)):
        assert same(curve.piece(t0, t1)(t), point)
    if point := oracle(curve, t):
        assert same(curve.reversed()(1 - t), point)
        assert same(curve.elevated(2)(t), point)
        left, right = curve.split(t)
        assert (left, right) == (curve.piece(0, t), curve.piece(t, 1))
    assert curve.elevated(2).degree == curve.degree + 2
    assert curve.reversed().reversed() == curve == curve.piece(0, 1)


@given(exact_curves, st.lists(st.lists(small, min_size=3, max_size=3), min_size=3, max_size=3), unit)
def test_exact_transforms(curve, matrix, t):
    assume(point := oracle(curve, t))
    x, y, w = (sum(rational(a) * b for a, b in zip(row, [*point, 1])) for row in matrix)
    assert same(curve.transformed(matrix[:2])(t), [x, y])
    linear = [x - rational(matrix[0][2]), y - rational(matrix[1][2])]
    assert same(curve.transformed([row[:2] for row in matrix[:2]])(t), linear)
    if w:
        assert same(curve.transformed(matrix)(t), [x / w, y / w])


@given(float_curves, unit_doubles, unit_doubles, unit_doubles)
def test_float_edits(curve, t0, t1, t):
    size = abs(curve.points).max()
    inner = Fraction(t0) + Fraction(t) * (Fraction(t1) - Fraction(t0))
    assert close(curve.piece(t0, t1)(t), oracle(curve, inner), size)
    for times in (1, 7):
        assert close(curve.elevated(times)(t), oracle(curve, t), size)
    x, y = oracle(curve, t)
    assert close(curve.transformed([[0.5, -1, 0], [2, 0.25, 0]])(t), [x / 2 - y, 2 * x + y / 4], size)
    assert close(curve.transformed([[1, 0, 0], [0, 1, 0], [1, 0, 4096]])(t), [x / (x + 4096), y / (x + 4096)], size)


@given(float_curves | curves(doubles, st.sampled_from([1.0, -1.0, 3.0])), unit_doubles | st.just(0.5), unit_doubles)
def test_pieces_join_bit_for_bit(curve, t, u):
    assume(oracle(curve, t) and oracle(curve, u))
    left, right = curve.split(t)
    joint = left(1).tobytes()
    assert joint == right(0).tobytes() == curve.piece(u, t)(1).tobytes() == curve.piece(t, u)(0).tobytes()
    assert left(0).tobytes() == curve.piece(0, t)(0).tobytes() == curve(0).tobytes()
    assert right(1).tobytes() == curve.piece(t, 1)(1).tobytes() == curve(1).tobytes()


def test_a_level_curve_stays_level():
    for weights in (None, [1, 0.7, 1.3, 1]):
        curve = Curve([(0, 0.1), (1, 0.1), (2, 0.1), (7, 0.1)], weights)
        for made in (curve.piece(0.3, 0.9), curve.elevated(), *curve.split(0.7)):
            assert set(made.points[:, 1]) == {0.1}


@given(exact_curves, small, st.integers(0, 7))
def test_exact_derivatives(curve, t, order):
    assume(expected := oracle(curve, t, order))
    assert same(curve.derivative(t, order), expected)


@given(float_curves | curves(small, st.integers(1, 5)), unit_doubles, st.integers(1, 3))
def test_float_derivatives(curve, t, order):
    size = max(abs(double(value)) for u in (0, 0.5, t, 1) for value in oracle(curve, u, order))
    values = curve.derivative(np.full((2, 1), t), order)
    assert values.shape == (2, 1, 2) and values.dtype == float
    assert close(values[1, 0], oracle(curve, t, order), 10 * size + float(np.ptp(curve.points, axis=0).max()))
    assert curve.derivative(t, order).tolist() == values[0, 0].tolist()


def true_bounds(curve):
    """As narrow balls; None if there is a pole."""
    *tops, denominator = polynomials(curve)
    found = []
    for top in tops:
        common = top.gcd(denominator)
        top, bottom = top // common, denominator // common
        slope = top.derivative() * bottom - top * bottom.derivative()
        poles, places = ([z.real for z, _ in p.complex_roots() if z.imag == 0] if p else [] for p in (bottom, slope))
        if any(not (t < 0 or t > 1) for t in poles):
            return None
        above, below = (flint.arb_poly(p.coeffs()) for p in (top, bottom))
        values = [above(t) / below(t) for t in [flint.arb(0), flint.arb(1), *(t for t in places if 0 < t < 1)]]
        found += min(values, key=flint.arb.mid), max(values, key=flint.arb.mid)
    return found


@given(exact_curves | float_curves)
def test_bounds(curve):
    with flint.ctx.workprec(500):
        expected = true_bounds(curve)
        if expected is None:
            with pytest.raises(ValueError, match="pole"):
                curve.bounds()
            return
        box = curve.bounds()
        assert {type(value) for value in box} == {gmpy2.mpq if curve.exact else float}
        for k, (value, true) in enumerate(zip(box, expected)):
            outward = (rational(value) - true) * (1 if k % 2 else -1)
            if curve.exact:
                assert not outward < 0
                assert not outward > rational(box[k | 1] - box[k & 2]) / 2**128
            else:
                assert abs(float(outward)) <= 2e-15 * abs(curve.points).max()


def test_a_rational_bound_at_an_irrational_parameter_is_exact():
    assert Curve.from_power([0, 1], ["7/12", 0, -1, 0, 1]).bounds() == (0, 1, Fraction(1, 3), Fraction(7, 12))
    # t (1 - t) (2 t**2 - 1)**2 comes back to the value of its ends.
    assert Curve.from_power([0, 1, -1, -4, 4, 4, -4], [0]).bounds()[::2] == (0, 0)


@pytest.mark.parametrize("one", [1, 1.0])
def test_poles_and_common_zeros(one):
    hyperbola = Curve.from_power([0, one], [1], y_den=[-1, 2])
    left, right = hyperbola.split("1/2")
    assert left(0).tolist() == [0, -1] and right(1).tolist() == [1, 1]
    assert hyperbola.piece("3/4", 1).bounds() == (0.75, 1, 1, 2)
    assert hyperbola.derivative([0.5, 1.0]).tolist() == [[1, np.inf], [1, -2]]
    parabola = Curve.from_power([0, -one, 3], [0, 0, -1, 3], [-1, 3], [-1, 3])
    assert parabola.bounds() == (0, 1, 0, 1)
    assert np.allclose(parabola.piece(0.1, 0.7).bounds(), (0.1, 0.7, 0.01, 0.49), rtol=1e-15, atol=0)
    assert np.allclose(parabola.derivative("1/3").astype(float), [1, 2 / 3], rtol=1e-15, atol=0)
    semicircle = Curve.from_bernstein([one, 0, -1], [0, 1, 0], [1, 0, 1], [1, 0, 1])
    assert semicircle.bounds() == semicircle.reversed().bounds() == (-1, 1, 0, 1)


def test_wide_digits_and_the_source_are_kept():
    third = gmpy2.mpfr(gmpy2.mpq(1, 3), 200)
    wide = Curve([(third, 0), (1, 2), (3, third)], source={"glyph": "a"})
    exact = Curve([(gmpy2.mpq(third), 0), (1, 2), (3, gmpy2.mpq(third))])
    for edit in (
        lambda curve: curve.piece("1/3", 2),
        lambda curve: curve.split("1/5")[1],
        Curve.reversed,
        Curve.elevated,
        lambda curve: curve.transformed([[1, 2, 3], [4, 5, 6], [1, 1, 9]]),
    ):
        made = edit(wide)
        assert not made.exact and made.source == {"glyph": "a"}
        assert made._at_tolerance(0) == edit(exact)
        assert pickle.loads(pickle.dumps(made)) == made


def test_the_ends_of_the_range_of_doubles():
    curve = Curve([(-1.5e308, 0), (1.5e308, 5e-324), (-1.5e308, 0)])
    assert curve.split(0.5)[0](1)[0] == curve.bounds()[1] == 0
    with pytest.raises(ValueError, match="range of doubles"):
        curve.transformed([[2, 0], [0, 1]])


@pytest.mark.parametrize("curve", [Curve([(0, 0), (1, 2)]), Curve([(0.0, 0.0), (1.0, 2.0)])])
@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        ("piece", (0.0, np.nan), "finite"),
        ("piece", ([0, 1], [0, 1]), "single number"),
        ("piece", (None, 1), "not a real number"),
        ("split", (1.5,), "between 0 and 1"),
        ("elevated", (-1,), "between 0 and"),
        ("elevated", (1.0,), "integer"),
        ("elevated", (500,), "limit"),
        ("transformed", ([1, 0, 0, 1, 0, 0],), "shape"),
        ("transformed", (np.zeros((3, 3)),), "infinity"),
        ("derivative", (np.inf,), "finite"),
        ("derivative", (0, 10**9), "between 0 and"),
    ],
)
def test_bad_arguments(curve, method, arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        getattr(curve, method)(*arguments)

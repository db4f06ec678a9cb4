"""The values of a curve's derivatives."""

from functools import partial
from itertools import pairwise
from math import comb
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._native.bindings.conversion import round_all
from .._native.bindings.curve_data import from_points
from .._native.bindings.curve_edits import are_balanced
from .._native.bindings.curve_points import regular_points
from .._numbers.arrays import as_array, object_array, to_floats, to_rationals
from .._numbers.errors import MAX_DEGREE
from .._numbers.hints import Array, Floats, Rational
from .._numbers.memory import combination_bits, evaluate_in_blocks
from .._numbers.options import as_count
from ._lowest_terms import coordinates
from ._storage import CurveStorage


def derivative(curve: CurveStorage, t: Any, order: Any) -> Array:
    order = as_count(order, "order", MAX_DEGREE)
    if not order:
        return curve(t)
    data = curve._data
    if curve._is_float_net() and data.weights is None and (values := _polynomial(data.points, t, order)) is not None:
        return values
    t = as_array(t, "t")
    if curve.exact and t.dtype == object:
        return _exactly(curve, t, order, rounds=False)
    t = to_floats(t, "t")
    values = _in_doubles(curve, t, order)
    return _exactly(curve, t, order, rounds=True) if values is None else values


def _hodograph(values: list[Any], order: int = 1) -> list[Any]:
    """The Bernstein coefficients of a derivative."""
    for _ in range(order):
        degree = len(values) - 1
        values = [(b - a) * degree for a, b in pairwise(values)] or [values[0] - values[0]]
    return values


def _values(points: list[Any], t: Any) -> Floats | None:
    """A polynomial with complex coefficients, as pairs. None unless t is plain and all is finite."""
    data = from_points([(point.real, point.imag) for point in points], None)
    return None if data is None else regular_points(data, t)


def _polynomial(points: Floats, t: Any, order: int) -> Floats | None:
    return _values(_hodograph(points.view(complex).ravel().tolist(), order), t)


def _rounded(x: list[Rational], y: list[Rational]) -> list[complex]:
    return list(map(complex, round_all(x).tolist(), round_all(y).tolist()))


def _in_doubles(curve: CurveStorage, t: Floats, order: int) -> Floats | None:
    """None where doubles would not be accurate. The curve is moved to the origin first, so its place costs no digit."""
    if curve._is_float_net():
        if curve._data.weights is None:
            return _polynomial(curve.points, t, order)
        points, weights = curve.points.view(complex).ravel().tolist(), curve.weights.tolist()
        top = [(point - points[0]) * weight for point, weight in zip(points, weights)]
    else:
        x, y, exact = curve._homogeneous()
        if not (first := exact[0]):
            return None
        x, y, exact = ([value / first for value in values] for values in (x, y, exact))
        if set(exact) == {1}:
            return _values(_rounded(_hodograph(x, order), _hodograph(y, order)), t)
        top = _rounded(*([value - values[0] * w for value, w in zip(values, exact)] for values in (x, y)))
        weights = round_all(exact).tolist()
    # Beyond the ends there may be a pole nearby, and beyond the degree the terms of Leibniz's rule cancel.
    if not are_balanced(weights) or order > len(weights) or (t.size and not 0 <= t.min() <= t.max() <= 1):
        return None
    tops, bottoms = [], []
    for _ in range(order + 1):
        above, below = _values(top, t), _values([complex(weight, weight) for weight in weights], t)
        if above is None or below is None:
            return None
        tops.append(above)
        bottoms.append(below)
        top, weights = _hodograph(top), _hodograph(weights)
    with np.errstate(all="ignore"):
        values = _quotient_rule(tops, bottoms)
    return values if np.isfinite(values).all() else None


def _quotient_rule(tops: list[Array], bottoms: list[Array]) -> Array:
    """The last derivative of top / bottom, by Leibniz's rule. `bottoms` may leave out derivatives that vanish."""
    found: list[Array] = []
    for k, top in enumerate(tops):
        known = sum(comb(k, j) * bottoms[j] * found[k - j] for j in range(1, min(k + 1, len(bottoms))))
        found.append((top - known) / bottoms[0])
    return found[-1]


def _all_derivatives(power: list[Rational], t: Array, order: int) -> list[Array]:
    found = []
    for _ in range(order + 1):
        found.append(np.polynomial.polynomial.polyval(t, object_array(power or [mpq(0)], (len(power) or 1,))))
        power = [k * value for k, value in enumerate(power)][1:]
    return found


def _exactly(curve: CurveStorage, t: Array, order: int, rounds: bool) -> Array:
    fractions = coordinates(curve)
    # Each derivative of a quotient multiplies by the denominator once more.
    factors = order + 1 if any(len(bottom) > 1 for _, bottom in fractions) else 1
    return evaluate_in_blocks(
        partial(_exact_block, fractions, order, rounds),
        [t],
        [factors * max(len(top) + len(bottom) - 2 for top, bottom in fractions)],
        factors * max(combination_bits(top + bottom) for top, bottom in fractions),
        results=2,
        temporaries=order + 8,
        rounds=rounds,
    )


def _exact_block(fractions: list[tuple[list[Rational], list[Rational]]], order: int, rounds: bool, t: Array) -> Array:
    flat = to_rationals(t)
    values = np.empty((len(flat), 2), dtype=float if rounds else object)
    for axis, (top, bottom) in enumerate(fractions):
        bottoms = _all_derivatives(bottom, flat, min(order, len(bottom) - 1))
        poles = bottoms[0] == 0
        if poles.any() and not rounds:
            raise ZeroDivisionError(f"the curve has a pole at t = {flat[poles][0]}")
        bottoms[0][poles] = mpq(1)
        exact = _quotient_rule(_all_derivatives(top, flat, order), bottoms)
        values[:, axis] = np.where(poles, np.inf, round_all(exact.tolist())) if rounds else exact
    return values

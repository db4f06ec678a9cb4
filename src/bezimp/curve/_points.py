"""The cases of `curve(t)` that need more than the kernel: other types of t, exact values, poles and common zeros."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._native.bindings.conversion import round_all
from .._native.bindings.curve_data import CurveData
from .._native.bindings.curve_points import Fractions, raw_points
from .._native.bindings.implicitization import lowest_terms
from .._numbers.arrays import as_array, is_machine_integer, object_array, to_floats, to_rationals
from .._numbers.hints import Array, Floats, Rational
from .._numbers.memory import combination_bits, evaluate_in_blocks
from .._polynomials.subdivision import de_casteljau


def points_at(data: CurveData, bernstein_lists: Callable[[], list[list[Rational]]], t: Any) -> Array:
    """`bernstein_lists` gives the curve's x, x_den, y and y_den."""
    if not data.exact and is_machine_integer(t):
        t = np.asarray(t, dtype=np.float64)
    t = as_array(t, "t")
    if data.exact and t.dtype == object:
        lists = bernstein_lists()
        return evaluate_in_blocks(partial(_exact_points, data, lists), [t], *_sizes(lists), results=2, temporaries=8)
    flat = to_floats(t, "t").ravel()
    if data.fractions is None and data.lists is not None:
        data.add_fractions(_rounded_fractions(bernstein_lists()))
    points, finite = raw_points(data, flat)
    if not finite:
        _mend(data, flat, points)
    return points.reshape((*t.shape, 2))


def _rounded_fractions(lists: list[list[Rational]]) -> Fractions:
    arrays, ends = [], []
    for top, bottom in (lists[:2], lists[2:]):
        largest = max(map(abs, bottom))
        arrays += [to_floats(object_array(values) / largest) for values in (top, bottom)]
        ends += [round_all([top[k] / bottom[k]])[0] if bottom[k] else np.nan for k in (0, -1)]
    return Fractions(arrays, ends)


def _sizes(lists: Sequence[list[Rational]]) -> tuple[list[int], float]:
    """The degree and the size of the coefficients, as `evaluate_in_blocks` takes them."""
    degrees = [len(values) - 1 for values in lists]
    # An integer t gives a fraction of two values of a rational curve.
    degree = max(degrees[0] + degrees[1], degrees[2] + degrees[3])
    return [degree], combination_bits([value for values in lists for value in values])


def _exact_points(data: CurveData, lists: list[list[Rational]], t: Array) -> Array:
    points = np.empty((len(t), 2), dtype=object)
    for axis in range(2):
        top, bottom = (de_casteljau(object_array(values), t) for values in lists[2 * axis : 2 * axis + 2])
        if (singular := bottom == 0).any():
            top[singular], bottom[singular] = _in_lowest_terms(data, axis, t[singular])
            if not all(bottom):
                raise ZeroDivisionError(f"the curve has a pole at t = {t[bottom == 0][0]}")
        points[:, axis] = top / bottom
    return points


def _mend(data: CurveData, t: Floats, points: Floats) -> None:
    """Replaces each coordinate that is not finite by its exact value or limit, rounded. A pole gives infinity."""
    for axis in range(2):
        if (failed := ~np.isfinite(points[:, axis])).any():
            fraction = lowest_terms(data)[2 * axis : 2 * axis + 2]
            points[failed, axis] = evaluate_in_blocks(
                partial(_rounded_quotient, fraction),
                [t[failed]],
                *_sizes(fraction * 2),
                results=1,
                temporaries=6,
                rounds=True,
            )


def _rounded_quotient(fraction: Sequence[list[Rational]], t: Floats) -> Floats:
    top, bottom = (np.polynomial.polynomial.polyval(to_rationals(t), object_array(values)) for values in fraction)
    return np.where(bottom == 0, np.inf, round_all([a / b if b else mpq(0) for a, b in zip(top, bottom)]))


def _in_lowest_terms(data: CurveData, axis: int, t: Array) -> list[Array]:
    """The values of a coordinate's numerator and denominator, once their common factors are gone."""
    return [
        np.polynomial.polynomial.polyval(t, object_array(values))
        for values in lowest_terms(data)[2 * axis : 2 * axis + 2]
    ]

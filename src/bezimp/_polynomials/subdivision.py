"""De Casteljau's algorithm, for values and for subdivision, on rationals, floats, complex points or arrays."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any, TypeAlias

from .._native.bindings.memory import require_numbers
from .._numbers.hints import Array
from .._numbers.memory import combination_bits, mean_bits

Halves: TypeAlias = tuple[list[Any], list[Any]]


def de_casteljau(coefficients: Array, t: Array) -> Any:
    """The values of the polynomials along axis 0. Their other axes broadcast with those of t."""
    if coefficients.dtype == object:
        bits = combination_bits(coefficients) + (len(coefficients) - 1) * mean_bits(t)
        # The numbers grow longer as they grow fewer, so about half of two levels is the most that is held.
        require_numbers(t.size * (coefficients.size // 2 + 4), bits)
    rest = 1 - t
    values = [row + 0 * t for row in coefficients] if len(coefficients) == 1 else list(coefficients)
    while len(values) > 1:
        values = [a * rest + b * t for a, b in pairwise(values)]
    return values[0]


def halves(values: list[Any], t: Any) -> Halves:
    """The Bernstein coefficients on [0, t] and on [t, 1].

    Each step starts from the nearer end, so that in floats a constant stays constant and t = 0 or 1 changes nothing.
    """
    if t > 0.5:
        right, left = halves(values[::-1], 1 - t)
        return left[::-1], right[::-1]
    if len(values) == 4 and t:  # The loops below, written out for cubics, where they cost more than the arithmetic.
        p, q, r, s = values
        pq, qr, rs = p + (q - p) * t, q + (r - q) * t, r + (s - r) * t
        pqr, qrs = pq + (qr - pq) * t, qr + (rs - qr) * t
        joint = pqr + (qrs - pqr) * t
        return [p, pq, pqr, joint], [joint, qrs, rs, s]
    left, right = [values[0]] * len(values), values[:]
    degree = len(values) - 1
    for level in range(degree if t else 0):
        for k in range(degree - level):
            right[k] = right[k] + (right[k + 1] - right[k]) * t
        left[level + 1] = right[0]
    return left, right


def weighted_halves(pairs: list[tuple[Any, Any]], t: Any) -> Halves:
    """As `halves`, for pairs of a point and its positive weight. Every step stays between two points."""
    if t > 0.5:
        right, left = weighted_halves(pairs[::-1], 1 - t)
        return left[::-1], right[::-1]
    left, right = [pairs[0]] * len(pairs), pairs[:]
    degree = len(pairs) - 1
    for level in range(degree if t else 0):
        for k in range(degree - level):
            (p, u), (q, v) = right[k], right[k + 1]
            weight = u + (v - u) * t
            right[k] = p + (q - p) * (v * t / weight), weight
        left[level + 1] = right[0]
    return left, right


def between(values: list[Any], t0: Any, t1: Any, cut: Callable[[list[Any], Any], Halves] = halves) -> list[Any]:
    """The coefficients on [t0, t1]. Each end depends on its own parameter alone, so that neighbouring pieces join."""
    if abs(t0) > abs(t1):
        return between(values, t1, t0, cut)[::-1]
    if t1 == 1:
        return cut(values, t0)[1]
    left = cut(values, t1)[0]
    if not t0:
        return left
    piece = cut(left, t0 / t1)[1]
    piece[0] = cut(values, t0)[1][0]
    return piece

"""De Casteljau's algorithm, for values and for subdivision, on rationals, floats or arrays."""

from itertools import pairwise
from typing import Any

from .._native.bindings.memory import require_numbers
from .._numbers.hints import Array
from .._numbers.memory import combination_bits, mean_bits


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


def halves(values: list[Any], t: Any) -> tuple[list[Any], list[Any]]:
    """The Bernstein coefficients on [0, t] and on [t, 1].

    Each step starts from the nearer end, so that in floats a constant stays constant and t = 0 or 1 changes nothing.
    """
    if t > 0.5:
        right, left = halves(values[::-1], 1 - t)
        return left[::-1], right[::-1]
    left, right = [values[0]] * len(values), values[:]
    degree = len(values) - 1
    for level in range(degree if t else 0):
        for k in range(degree - level):
            right[k] = right[k] + (right[k + 1] - right[k]) * t
        left[level + 1] = right[0]
    return left, right


def between(values: list[Any], t0: Any, t1: Any) -> list[Any]:
    """The coefficients on [t0, t1]. Each end depends on its own parameter alone, so that neighbouring pieces join."""
    if abs(t0) > abs(t1):
        return between(values, t1, t0)[::-1]
    if t1 == 1:
        return halves(values, t0)[1]
    left = halves(values, t1)[0]
    if not t0:
        return left
    piece = halves(left, t0 / t1)[1]
    piece[0] = halves(values, t0)[1][0]
    return piece

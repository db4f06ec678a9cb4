"""Pieces and images of float curves, in doubles. Each function gives None where that would not be accurate."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from .._native.bindings.curve_data import CurveData, from_points
from .._polynomials.subdivision import between, halves, weighted_halves

# Rounding a parameter moves a point by up to the ratio of the weights times an ulp, so this costs at most four bits.
MAX_WEIGHT_RATIO = 16.0
# Products of a few numbers between this and its inverse neither overflow nor underflow.
_SMALLEST_WEIGHT = 2.0**-200
# Each elevation rounds once more, so more than this many are done exactly.
_MAX_ELEVATIONS = 4


def are_balanced(weights: list[float]) -> bool:
    """Whether the weights are positive, and close enough in size for doubles."""
    smallest = min(weights)
    return _SMALLEST_WEIGHT < smallest < 1 / _SMALLEST_WEIGHT and max(weights) <= MAX_WEIGHT_RATIO * smallest


def _points(data: CurveData) -> list[complex]:
    points: list[complex] = data.points.view(complex).ravel().tolist()
    return points


def _polynomial(points: list[complex]) -> CurveData | None:
    return from_points([(point.real, point.imag) for point in points], None)


def _rational(pairs: list[tuple[complex, float]]) -> CurveData | None:
    return from_points([(point.real, point.imag) for point, _ in pairs], [weight for _, weight in pairs])


def piece(data: CurveData, t0: float, t1: float) -> CurveData | None:
    if not (0 <= t0 <= 1 and 0 <= t1 <= 1):
        return None
    if data.weights is None:
        return _polynomial(between(_points(data), t0, t1))
    if not are_balanced(weights := data.weights.tolist()):
        return None
    return _rational(between(list(zip(_points(data), weights)), t0, t1, weighted_halves))


def split(data: CurveData, t: float) -> tuple[CurveData | None, CurveData | None]:
    if data.weights is None:
        left, right = halves(_points(data), t)
        return _polynomial(left), _polynomial(right)
    if not are_balanced(weights := data.weights.tolist()):
        return None, None
    left, right = weighted_halves(list(zip(_points(data), weights)), t)
    return _rational(left), _rational(right)


def elevated(data: CurveData, times: int) -> CurveData | None:
    if data.weights is not None or times > _MAX_ELEVATIONS:
        return None
    points = _points(data)
    for _ in range(times):
        count = len(points)
        points = [points[0], *[q + (p - q) * k / count for k, (p, q) in enumerate(pairwise(points), 1)], points[-1]]
    return _polynomial(points)


def transformed(data: CurveData, rows: list[list[Any]]) -> CurveData | None:
    """Not by a matrix product, whose rounding may depend on a point's place: a joint must have one image."""
    (a, b, c), (d, e, f), last = rows
    if last != [0, 0, 1]:
        return None
    return from_points([(a * x + b * y + c, d * x + e * y + f) for x, y in data.points.tolist()], data.weights)

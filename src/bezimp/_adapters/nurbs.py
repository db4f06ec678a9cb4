"""The Bézier segments of a NURBS curve, and the steps that NURBS surfaces share."""

from typing import Any

import numpy as np

from .._native.bindings.memory import require_numbers
from .._numbers.arrays import as_array, to_floats, to_rationals
from .._numbers.errors import MAX_DEGREE
from .._numbers.hints import Array
from .._numbers.memory import combination_bits, mean_bits
from .._numbers.unrounded import is_wide, unrounded_array
from .._polynomials.bernstein import identity
from .segments import Segment, WideSegment, planar


def _span(control: Array, knots: Array) -> Array:
    """Bézier points on the middle interval of 2p knots, from its p + 1 control points, by knot insertion."""
    points, degree = control.copy(), len(control) - 1
    require_numbers(points.size, combination_bits(control) + degree * combination_bits(knots))
    start, end = knots[degree - 1], knots[degree]
    for level in range(1, degree + 1):
        for i in range(degree - level + 1):
            low, high = knots[i + level - 1], knots[i + degree]
            points[i] = points[i] + (points[i + 1] - points[i]) * ((start - low) / (high - low))
    for level in range(1, degree + 1):
        for i in range(degree, level - 1, -1):
            points[i] = points[i - 1] + (points[i] - points[i - 1]) * (
                (end - start) / (knots[degree + i - level] - start)
            )
    return points


def checked_degree(knots: Array, count: int, degree: int | None, highest: int) -> int:
    """The degree that the knots imply for so many control points."""
    implied, highest = len(knots) - count - 1, min(count - 1, highest)
    if degree not in (None, implied) or not 1 <= implied <= highest:
        raise ValueError(
            f"{len(knots)} knots do not fit {count} points: there must be points + degree + 1 of "
            f"them, with a degree from 1 to {highest}"
        )
    if (knots[1:] < knots[:-1]).any() or knots[implied] == knots[count]:
        raise ValueError("the knots must not decrease, and must span an interval")
    return implied


def greville_abscissae(knots: Array, degree: int) -> Array:
    """The B-spline coefficients of the parameter itself."""
    return np.array([knots[k + 1 : k + degree + 1].sum() / degree for k in range(len(knots) - degree - 1)])


def _span_knots(knots: Array, degree: int) -> dict[int, Array]:
    """The 2p knots around each span that is not empty, by the index of the span's first knot."""
    return {
        k: knots[k - degree + 1 : k + degree + 1]
        for k in range(degree, len(knots) - degree - 1)
        if knots[k] != knots[k + 1]
    }


def extraction_matrices(knots: Array, degree: int) -> dict[int, Array]:
    """By the index of a span's first knot, the matrix that takes its control points to its Bézier points."""
    unit = identity(degree + 1)
    return {k: _span(unit, around) for k, around in _span_knots(knots, degree).items()}


def points_and_weights(homogeneous: Array) -> tuple[Array, Array]:
    """The points and their weights, from exact homogeneous coordinates on the last axis."""
    weights = homogeneous[..., -1]
    require_numbers(homogeneous.size, 2 * mean_bits(homogeneous))
    if homogeneous[weights == 0].any():
        raise ValueError("these weights put a control point of a Bézier segment at infinity")
    return homogeneous[..., :-1] / np.where(weights == 0, 1, weights)[..., None], weights


def nurbs_segments(
    points: Any, weights: Any, knots: Any, degree: int | None = None, *, graph: bool = False
) -> list[Segment]:
    """Points may have any dimension. Float data that doubles cannot hold gives plane curves that keep its digits.

    With `graph`, which is for splines without weights, the parameter becomes the first coordinate.
    """
    rounded = _segments(points, weights, knots, degree, graph)
    given = {"points": points, "weights": weights, "knots": knots}
    if rounded[0][0].dtype == object or not any(is_wide(values, name) for name, values in given.items()):
        return rounded
    points, weights, knots = (
        None if values is None else unrounded_array(values, name) for name, values in given.items()
    )
    exact = _segments(points, weights, knots, degree, graph)
    if len(exact) != len(rounded):  # Rounding merged two knots.
        rounded = [
            (to_floats(span), None if span_weights is None else to_floats(span_weights)) for span, span_weights in exact
        ]
    return [(WideSegment((planar(a), u), (b[:, :2], v)), None) for (a, u), (b, v) in zip(rounded, exact)]


def _segments(points: Any, weights: Any, knots: Any, degree: int | None, graph: bool) -> list[Segment]:
    """The segments, worked out exactly, and rounded at the end if any input is a float."""
    points, knots = as_array(points, "points"), as_array(knots, "knots")
    if points.ndim != 2 or knots.ndim != 1:
        raise ValueError(
            f"a NURBS needs points of shape (n, 2) and a list of knots, not {points.shape} and {knots.shape}"
        )
    weight_array = as_array([1] * len(points) if weights is None else weights, "weights")
    if weight_array.shape != (len(points),):
        raise ValueError(f"weights must have shape ({len(points)},), one for each point, not {weight_array.shape}")
    degree = checked_degree(knots, len(points), degree, MAX_DEGREE)
    exact = all(array.dtype == object for array in (points, weight_array, knots))
    points, weight_array, knots = map(to_rationals, (points, weight_array, knots))
    if graph:
        points = np.column_stack([greville_abscissae(knots, degree), points])
    require_numbers(points.size, mean_bits(points) + mean_bits(weight_array))
    homogeneous = np.column_stack([points * weight_array[:, None], weight_array])
    segments: list[Segment] = []
    for k, around in _span_knots(knots, degree).items():
        projected, span_weights = points_and_weights(_span(homogeneous[k - degree : k + 1], around))
        if not exact:
            projected, span_weights = to_floats(projected), to_floats(span_weights)
        segments.append((projected, None if weights is None else span_weights))
    return segments

"""The segments of SciPy's splines and piecewise polynomials."""

import math
import operator
from typing import Any

import numpy as np

from .._numbers.arrays import as_array, object_array, raw_array, to_floats, to_rationals
from .._numbers.hints import Array, Floats
from .nurbs import nurbs_segments
from .segments import Segment

_EPSILON = 2.0**-52
# A spline that is fitted to points at one height has coefficients that differ from that height by rounding.
_HEIGHT_NOISE = 256 * _EPSILON
_JOINT_NOISE_PER_TERM = 8 * _EPSILON
_MOST_COORDINATES = 3


def _coordinates(coefficients: Array, index_axes: int) -> Array:
    """Real numbers, with the coordinates on one last axis that follows the `index_axes` which count coefficients."""
    value_shape = coefficients.shape[index_axes:]
    if len(value_shape) > 1 or not 1 <= math.prod(value_shape) <= _MOST_COORDINATES:
        raise ValueError(f"a spline's values must be numbers or have 2 or 3 coordinates, not the shape {value_shape}")
    values = coefficients if value_shape else coefficients[..., None]
    if not any(isinstance(value, complex | np.complexfloating) for value in values.flat):
        return values
    if values.shape[-1] != 1:
        raise ValueError(f"a complex spline's values must be single numbers x + iy, not of the shape {value_shape}")
    parts = [part for value in values.flat for part in (value.real, value.imag)]
    return object_array(parts, (*values.shape[:-1], 2))


def _without_height(points: Array) -> Array:
    """Drops a third coordinate that is constant up to rounding. Any other is left for `planar` to judge."""
    if points.shape[-1] != 3 or not points.size:
        return points
    heights = as_array(points[..., 2], "c")
    noise = 0 if heights.dtype == object else _HEIGHT_NOISE * abs(heights).max()
    return points[..., :2] if heights.max() <= heights.min() + noise else points


def _control_points(rows: Array, count: int) -> Array:
    """The first so many rows as points, since SciPy pads coefficients past the last one that counts."""
    return _without_height(_coordinates(rows[:count], 1))


def _spline_segments(knots: Any, rows: Array, degree: int) -> list[Segment]:
    points = _control_points(rows, len(knots) - degree - 1)
    return nurbs_segments(points, None, knots, degree, graph=points.shape[1] == 1)


def bspline_segments(spline: Any) -> list[Segment]:
    """Whatever its `axis`, a BSpline keeps a row for each coefficient."""
    return _spline_segments(spline.t, raw_array(spline.c, "c"), spline.k)


def _coefficient_rows(tck: Any, count: int) -> Array:
    """A row for each coefficient, as in BSpline.tck, though splprep gives a row for each coordinate."""
    knots, given, _ = tck
    table = raw_array(given, "c")
    if table.ndim != 2:
        return table
    readings = [rows for rows in (table, table.T) if len(rows) >= count]
    if not readings:
        raise ValueError(f"the knots and the degree call for {count} coefficients, but c has the shape {table.shape}")
    if len(readings) == 1:
        return readings[0]
    if isinstance(tck, tuple) and isinstance(knots, np.ndarray) and isinstance(given, np.ndarray):
        return table
    if isinstance(given, list | tuple) and all(isinstance(row, np.ndarray) for row in given):
        return table.T
    if max(table.shape) > _MOST_COORDINATES:  # The longer axis can only be padded coefficients.
        return table if len(table) > _MOST_COORDINATES else table.T
    by_rows, by_columns = (as_array(_control_points(rows, count), "c") for rows in readings)
    if np.array_equal(by_rows, by_columns):
        return table
    raise ValueError(
        f"the layout of (t, c, k) is ambiguous: c has the shape {table.shape}, and its rows may be points or "
        "coordinates. Pass BSpline(t, c, k) if they are points, or BSpline(t, c, k, axis=1) if they are coordinates, "
        "as splprep's are; segments(points, knots=t) keeps exact numbers"
    )


def tck_segments(tck: Any) -> list[Segment]:
    knots, degree = tck[0], operator.index(tck[2])
    if not 1 <= degree <= len(knots) // 2 - 1:
        raise ValueError(f"(t, c, k) needs k >= 1 and at least 2k + 2 knots, but k is {degree} with {len(knots)} knots")
    return _spline_segments(knots, _coefficient_rows(tck, len(knots) - degree - 1), degree)


def _pieces(poly: Any) -> tuple[Array, Array]:
    """Coefficients by piece, term and coordinate, and each piece's two breakpoints. Zero-width pieces are no curves."""
    breakpoints = raw_array(poly.x, "x")
    intervals = np.column_stack([breakpoints[:-1], breakpoints[1:]])
    has_width = intervals[:, 0] != intervals[:, 1]
    if not has_width.any():
        raise ValueError("the breakpoints must span an interval")
    coefficients = raw_array(poly.c, "c").swapaxes(0, 1)[has_width]
    return as_array(_coordinates(coefficients, 2), "c"), intervals[has_width]


def _piece_segments(points: Array, intervals: Array) -> list[Segment]:
    """Bézier points by piece. With one coordinate, they give the graph (x, f(x))."""
    if points.shape[-1] == 1:
        if points.shape[1] == 1:  # x needs degree 1, though f is constant.
            points = points.repeat(2, axis=1)
        starts, ends = to_rationals(as_array(intervals, "x")).T
        degree = points.shape[1] - 1
        abscissae = np.column_stack([starts + (ends - starts) * k / degree for k in range(degree + 1)])
        points = np.dstack([to_floats(abscissae), points])
    return [(piece, None) for piece in _without_height(points)]


def bpoly_segments(poly: Any) -> list[Segment]:
    return _piece_segments(*_pieces(poly))


def _join(points: Floats, noise: Floats, *, may_close: bool) -> None:
    """Moves each piece's end to the next one's start, which SciPy stores, if only rounding keeps them apart."""
    starts, ends = points[:, 0], points[:, -1]
    joined = (abs(ends[:-1] - starts[1:]) <= np.maximum(noise[:-1], noise[1:])).all(axis=1)
    ends[:-1][joined] = starts[1:][joined]
    # The ends of closed data, such as sin(0) and sin(2 pi), agree only on the scale of the whole curve.
    if may_close and (abs(ends[-1] - starts[0]) <= noise.max(axis=0)).all():
        ends[-1] = starts[0]


def ppoly_segments(poly: Any) -> list[Segment]:
    """Each piece is a polynomial in the distance from its first breakpoint, with the highest power first."""
    coefficients, intervals = _pieces(poly)
    starts, ends = to_rationals(as_array(intervals, "x")).T
    degree = coefficients.shape[1] - 1
    terms = to_rationals(coefficients[:, ::-1])
    for power in range(1, degree + 1):
        terms[:, power] *= ((ends - starts) ** power)[:, None]
    noise = to_floats((abs(terms) * to_rationals(np.array([_JOINT_NOISE_PER_TERM * (degree + 1)]))).sum(axis=1), "c")
    for power in range(1, degree):
        terms[:, power] /= math.comb(degree, power)
    for level in range(degree):  # The terms are now the Bézier points' forward differences.
        terms[:, level + 1 :] = terms[:, level + 1 :] + terms[:, level:-1]
    points = to_floats(terms, "c")
    if degree:
        is_chain_of_curves = points.shape[-1] > 1 and len(points) > 1
        _join(points, noise, may_close=is_chain_of_curves or poly.extrapolate == "periodic")
    return _piece_segments(points, intervals)

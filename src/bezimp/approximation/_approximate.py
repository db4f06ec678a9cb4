"""Equations of low degree whose distance from a curve is proven."""

import math
import warnings
from typing import Any

from gmpy2 import mpq

from .._arguments.shapes import as_curve_or_path
from .._native.bindings.approximation import PIECE_LIMIT, covering_pieces, fit_curves, offset_for, proven_distance
from .._native.bindings.call import PoleError, TooLargeError
from .._native.bindings.curve_data import CurveData
from .._native.bindings.moving_lines import reduced_form
from .._numbers.errors import MAX_DEGREE, BezimpWarning, shorten
from .._numbers.hints import Box, Floats, Number, Progress, Rational
from .._numbers.options import as_integer, thread_count
from .._numbers.scalars import as_number
from ..curve import Curve, CurveLike
from ..curve._edits import regular_form
from ..implicit import Implicit, implicitize
from ..implicit._forms import HALF_ULP, DoubleForm
from ..implicit._implicit import equation_of
from ..implicit._implicitize import DEFAULT_RTOL
from ..path import Path
from ._approximation import Approximation, bound_text

# A curve's own equation stays in doubles if rounding moves it by less than this share of the box. That admits a cusp,
# which moves by the cube root of the rounding.
_MOST_ROUNDING = 1e-4

_Point = tuple[Rational, Rational]
# A curve in doubles, and the offset that puts it in its place.
_OffsetCurve = tuple[CurveData, tuple[float, float]]


def _degree_of(degree: Any) -> int:
    count = as_integer(degree, "degree")
    if count < 1:
        raise ValueError(f"degree must be at least 1, not {shorten(degree)}")
    return min(count, 2 * MAX_DEGREE)


def _curves_with_length(shape: Curve | Path) -> tuple[list[int], list[Curve]]:
    """Those that are not single points, and their indices."""
    curves = [shape] if isinstance(shape, Curve) else shape._curves
    indices = [k for k, curve in enumerate(curves) if not curve._is_point()]
    if not indices:
        if len(curves) > 1:
            raise ValueError("each segment of the path is a single point")
        raise ValueError("the curve is a single point" if curves else "the path is empty")
    return indices, [curves[k] for k in indices]


def _finite_points(curve: Curve, step: int = 1) -> list[_Point]:
    """Of every so many control points, exactly."""
    return [(x / w, y / w) for x, y, w in list(zip(*curve._homogeneous()))[::step] if w]


def _lone_points(shape: Curve | Path, with_length: list[Curve]) -> list[_Point]:
    """The segments that are single points, but for those where another segment ends."""
    if isinstance(shape, Curve) or len(with_length) == len(shape._curves):
        return []
    ends = {end for curve in with_length for end in _finite_points(curve, curve._at_tolerance(0).degree)}
    return sorted({_finite_points(curve)[0] for curve in shape._curves if curve._is_point()} - ends)


def _offset_curve(curve: Curve) -> _OffsetCurve:
    curve = regular_form(curve)
    data = curve._for_kernel(0)
    if (offset := offset_for(data)) is None:
        return data, (0.0, 0.0)
    dx, dy = map(mpq, offset)
    points, weights = (curve.exact and curve._control_net(0)) or (_finite_points(curve), curve._homogeneous()[2])
    return Curve([(x - dx, y - dy) for x, y in points], weights)._for_kernel(0), offset


def _kernel_data(curves: list[Curve]) -> list[_OffsetCurve]:
    return [_offset_curve(curve) for curve in curves]


def _fitted(coefficients: Floats, total: int, box: Box) -> Implicit:
    return equation_of(DoubleForm(coefficients, total, box, 2 * HALF_ULP, DEFAULT_RTOL))


def _true_degree(curve: Curve) -> int:
    return len(reduced_form(curve._for_exact_kernel())[0]) - 1


def _shared_exact_equation(curves: list[Curve], points: list[_Point], degree: int) -> Implicit | None:
    if any(_true_degree(curve) > degree for curve in curves):
        return None
    equation = implicitize(curves[0], exact=True)
    if any(equation(x, y) for x, y in points):
        return None
    return equation if all(implicitize(curve, exact=True) == equation for curve in curves[1:]) else None


def _own_equation(curve: Curve, data: list[_OffsetCurve], degree: int) -> tuple[Implicit, float]:
    """A float curve's own equation, unless it is one of many that fit. It is exact if doubles cannot hold it."""
    own = implicitize(curve)
    distance, straight = proven_distance(data, own.coefficients, own.total_degree, own.box)
    if straight and own.total_degree > 1:
        coefficients, total, box, distance, _ = fit_curves(data, degree)
        return _fitted(coefficients, total, box), distance
    x0, x1, y0, y1 = own.box
    is_close = distance <= _MOST_ROUNDING * max(x1 - x0, y1 - y0)
    return (own, distance) if is_close else (implicitize(curve, exact=True), 0.0)


def _equation_and_distance(
    curves: list[Curve], points: list[_Point], degree: int, exact: bool
) -> tuple[Implicit, float]:
    first, single = curves[0], len(curves) == 1 and not points
    if single and first.degree <= degree:
        return (implicitize(first), 0.0) if exact else _own_equation(first, _kernel_data(curves), degree)
    data = _kernel_data(curves + [Curve([point]) for point in points])
    coefficients, total, box, distance, may_vanish = fit_curves(data, degree)
    if may_vanish and exact and (own := _shared_exact_equation(curves, points, degree)) is not None:
        return own, 0.0
    if may_vanish and single and not exact and _true_degree(first) <= degree:
        return _own_equation(first, data, degree)
    return _fitted(coefficients, total, box), distance


def _beside_poles(curves: list[Curve], degree: int) -> Implicit:
    """An equation fitted to the stretches that keep well away from the poles."""
    data = []
    for curve in curves:
        count = 3 * curve.degree + 3
        cuts = [curve.piece(k / count, (k + 1) / count) for k in range(count)]
        data += [cut for cut in cuts if 0 < abs(cut.weights).max() < 3 * abs(cut.weights).min() and not cut._is_point()]
    regular = [cut for cut in data if len(set(cut.weights > 0)) == 1]
    if not regular:
        raise ValueError("the curve has a pole, and no stretch of it keeps away from one")
    return _fitted(*fit_curves(_kernel_data(regular), degree)[:3])


def approximate(curve: CurveLike, degree: int) -> Approximation:
    """One equation of at most this total degree for a curve or a whole path, and how far it is proven to be.

    At or above the curve's true degree it is the curve's own equation, as `implicitize` gives it. Otherwise it is a
    float equation whose largest coefficient has magnitude 1. The distance is infinite, with a warning, at a pole.

    Examples
    --------
    >>> approximate([(0, 0), (1, 2), (3, 2), (5, 0)], 2)
    <Approximation of degree 2 within 0.000128 for t in [0, 1]>
    """
    degree = _degree_of(degree)
    shape = as_curve_or_path(curve)
    curves = _curves_with_length(shape)[1]
    points = _lone_points(shape, curves)
    try:
        return Approximation._of(*_equation_and_distance(curves, points, degree, shape.exact), shape)
    except ValueError as error:
        # Doubles cannot follow the curve, but an exact equation does not need them.
        if (own := _shared_exact_equation(curves, points, degree)) is not None:
            return Approximation._of(own, 0.0, shape)
        if not isinstance(error, PoleError):
            raise
    warnings.warn("the curve has a pole, so no distance can be proven", BezimpWarning, stacklevel=2)
    return Approximation._of(_beside_poles(curves, degree), math.inf, shape)


def approximate_within(
    curve: CurveLike, degree: int, distance: Number, *, workers: int = 1, progress: Progress = None
) -> list[Approximation]:
    """Few pieces, in order, that cover a curve or each segment of a path, each within `distance` of its equation.

    Within a piece's `radius` its zero set is proven to be one smooth arc, with the equation positive on the curve's
    left. Pieces end at cusps.

    Raises
    ------
    ValueError
        At a pole, if doubles cannot reach the distance or tell the sides, or if one curve would need over a million
        pieces.

    Examples
    --------
    >>> pieces = approximate_within([(0, 0), (1, 2), (3, 2), (5, 0)], 2, 1e-4)
    >>> len(pieces), pieces[0].equation(0.0, 0.1) > 0
    (2, True)
    """
    degree, threads = _degree_of(degree), thread_count(workers)
    number = as_number(distance)
    if not 0 < number < math.inf:
        raise ValueError(f"distance must be positive and finite, not {shorten(distance)}")
    # An exact distance is rounded down, so that a piece within the double is within the number that was given.
    limit = number if type(distance) is float else math.nextafter(float(min(number, 1e300)), 0)
    shape = as_curve_or_path(curve)
    indices, curves = _curves_with_length(shape)
    try:
        pieces, reachable = covering_pieces(_kernel_data(curves), degree, limit, threads, progress)
    except PoleError:
        if all(min(w) * max(w) > 0 for w in (curve._homogeneous()[2] for curve in curves)):
            raise ValueError("the weights are so uneven that doubles cannot hold the pieces' ends in t") from None
        raise ValueError("the curve has a pole, or too nearly so for doubles, so no pieces can cover it") from None
    except TooLargeError:
        raise ValueError(f"a curve would need over {PIECE_LIMIT:,} pieces; raise the degree or the distance") from None
    if reachable == math.inf:
        raise ValueError(
            "a curve is too small, for its distance from the origin, for doubles to tell its sides; move it nearer"
        )
    if reachable:
        raise ValueError(
            f"doubles cannot reach a distance of {shorten(distance)} here; the least is {bound_text(reachable)}"
        )
    if progress is not None:
        progress(1.0)
    in_path = isinstance(shape, Path)
    return [
        Approximation._of(
            _fitted(coefficients, total, box), bound, curves[k], interval, radius, indices[k] if in_path else None
        )
        for k, interval, bound, radius, coefficients, total, box in pieces
    ]

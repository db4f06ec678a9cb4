"""Equations of low degree whose distance from a curve is proven. Pickles name this module."""

from __future__ import annotations

import math
import operator
import warnings
from typing import Any

from ._curve_edits import regular_form
from ._geometry import as_curve_or_path
from ._native.bindings.approximation import PIECE_LIMIT, covering_pieces, fit_curves, proven_distance
from ._native.bindings.call import POLE_TEXT, TOO_LARGE_TEXT
from ._native.bindings.curve_data import CurveData
from ._native.bindings.implicitization import implicit_degree
from ._numbers import MAX_DEGREE, Box, Floats, as_number, new_object, shorten
from ._options import BezimpWarning, Progress, thread_count
from .curve import Curve
from .implicit import HALF_ULP, Implicit
from .implicitization import DEFAULT_RTOL, implicitize
from .path import Path

_WHOLE = (0.0, 1.0)
# As shares of the box: a curve's own equation in doubles is always kept if it is this close, and is never if its
# rounding costs more than that. A cusp, which rounding moves by its cube root, lies between the two.
_OWN_IS_CLOSE, _OWN_IS_LOST = 1e-9, 1e-4


class Approximation:
    """An equation, and a proven bound on how far a curve is from its zero set. Immutable.

    `approximate` and `approximate_within` make these.
    """

    __slots__ = ("_distance", "_equation", "_interval", "_radius", "_segment", "_whole")
    _equation: Implicit
    _distance: float
    _interval: tuple[float, float]
    _radius: float
    _segment: int | None
    # The curve that the interval belongs to, or the path that is approximated as a whole.
    _whole: Curve | Path

    def __init__(self) -> None:
        raise TypeError("an Approximation comes from bezimp.approximate or bezimp.approximate_within")

    @classmethod
    def _of(
        cls,
        equation: Implicit,
        distance: float,
        whole: Curve | Path,
        interval: tuple[float, float] = _WHOLE,
        radius: float = 0.0,
        segment: int | None = None,
    ) -> Approximation:
        self = new_object(cls)
        self._equation, self._distance, self._whole = equation, distance, whole
        self._interval, self._radius, self._segment = interval, radius, segment
        return self

    @property
    def equation(self) -> Implicit:
        return self._equation

    @property
    def distance(self) -> float:
        """No point of the curve, within the interval, is farther than this from the equation's zero set."""
        return self._distance

    @property
    def interval(self) -> tuple[float, float]:
        """The range of t that is approximated."""
        return self._interval

    @property
    def segment(self) -> int | None:
        """For a piece of a path, the index of the segment that `interval` belongs to; otherwise None."""
        return self._segment

    @property
    def radius(self) -> float:
        """Within this distance of the piece the zero set is one smooth arc. It is 0 where that was not proven."""
        return self._radius

    @property
    def curve(self) -> Curve | Path:
        """What is approximated: the piece as a curve of its own, or the whole curve or path."""
        if isinstance(self._whole, Path) or self._interval == _WHOLE:
            return self._whole
        return self._whole.piece(*self._interval)

    def _key(self) -> tuple[Any, ...]:
        return self._equation, self._distance, self._whole, self._interval, self._radius, self._segment

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, **{name[1:]: getattr(self, name) for name in self.__slots__}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name in self.__slots__:
            setattr(self, name, state[name[1:]])

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Approximation) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        segment = "" if self._segment is None else f" of segment {self._segment}"
        return (
            f"<Approximation of degree {self._equation.total_degree} within {bound_text(self._distance)}"
            f" for t in [{self._interval[0]:.6g}, {self._interval[1]:.6g}]{segment}>"
        )


def bound_text(bound: float) -> str:
    """Three digits, rounded up so that it is still a bound."""
    text = f"{bound:.3g}"
    return text if float(text) >= bound else f"{float(text) + 10.0 ** (math.floor(math.log10(bound)) - 2):.3g}"


def _degree_of(degree: Any) -> int:
    try:
        count = operator.index(degree)
    except TypeError:
        raise TypeError(f"degree must be an integer, not {shorten(degree)}") from None
    if count < 1:
        raise ValueError(f"degree must be at least 1, not {shorten(degree)}")
    return min(count, 2 * MAX_DEGREE)


def _moving_curves(shape: Curve | Path) -> tuple[list[int], list[Curve]]:
    """Those that are not single points, and their indices."""
    curves = [shape] if isinstance(shape, Curve) else shape._curves
    indices = [k for k, curve in enumerate(curves) if not curve._is_point()]
    if not indices:
        raise ValueError("the curve is a single point" if curves else "the path is empty")
    return indices, [curves[k] for k in indices]


def _kernel_data(curves: list[Curve]) -> list[CurveData]:
    return [regular_form(curve._unrounded())._with_doubles() for curve in curves]


def _fitted(coefficients: Floats, total: int, box: Box) -> Implicit:
    return Implicit._float(coefficients, total, box, 2 * HALF_ULP, DEFAULT_RTOL)


def _shared_exact_equation(curves: list[Curve], degree: int) -> Implicit | None:
    if any(implicit_degree(curve._unrounded()._data) > degree for curve in curves):
        return None
    equation = implicitize(curves[0], exact=True)
    return equation if all(implicitize(curve, exact=True) == equation for curve in curves[1:]) else None


def _has_degree(curve: Curve, degree: int, may_vanish: bool) -> bool:
    return curve.degree <= degree or (may_vanish and implicit_degree(curve._unrounded()._data) <= degree)


def _own_in_doubles(curve: Curve, data: list[CurveData], fitted_distance: float) -> tuple[Implicit, float] | None:
    """The curve's own equation, unless rounding leaves it farther off than the fit."""
    equation = implicitize(curve)
    distance = proven_distance(data, equation.coefficients, equation.total_degree, equation.box)
    x0, x1, y0, y1 = equation.box
    size = max(x1 - x0, y1 - y0)
    if min(distance, fitted_distance) > _OWN_IS_LOST * size:
        return implicitize(curve, exact=True), 0.0
    return (equation, distance) if distance <= max(_OWN_IS_CLOSE * size, 100 * fitted_distance) else None


def _beside_poles(curves: list[Curve], degree: int) -> Implicit:
    """Fitted to the stretches that keep well away from them."""
    data = []
    for curve in curves:
        count = 3 * curve.degree + 3
        cuts = [curve.piece(k / count, (k + 1) / count) for k in range(count)]
        data += [cut for cut in cuts if 0 < abs(cut.weights).max() < 3 * abs(cut.weights).min() and not cut._is_point()]
    regular = [cut for cut in data if len(set(cut.weights > 0)) == 1]
    if not regular:
        raise ValueError("the curve has a pole, and no stretch of it keeps away from one")
    return _fitted(*fit_curves(_kernel_data(regular), degree)[:3])


def approximate(curve: Any, degree: int) -> Approximation:
    """One equation of at most this total degree for a curve or a whole path, and how far it is proven to be.

    At or above the curve's true degree it is the curve's own equation, as `implicitize` gives it. Otherwise it is a
    float equation whose largest coefficient has magnitude 1. The distance is infinite, with a warning, at a pole.

    Examples
    --------
    >>> approximate([(0, 0), (1, 2), (3, 2), (5, 0)], 2)
    <Approximation of degree 2 within 0.00322 for t in [0, 1]>
    """
    degree = _degree_of(degree)
    shape = as_curve_or_path(curve)
    curves = _moving_curves(shape)[1]
    exact, single = shape.exact, len(curves) == 1
    if exact and single and curves[0].degree <= degree:
        return Approximation._of(implicitize(curves[0]), 0.0, shape)
    try:
        data = _kernel_data(curves)
        coefficients, total, box, distance, vanishes, straight = fit_curves(data, degree)
    except ValueError as error:
        if (own := _shared_exact_equation(curves, degree)) is not None:
            return Approximation._of(own, 0.0, shape)
        if str(error) != POLE_TEXT:
            raise
        warnings.warn("the curve has a pole, so no distance can be proven", BezimpWarning, stacklevel=2)
        return Approximation._of(_beside_poles(curves, degree), math.inf, shape)
    if exact:
        if vanishes and (own := _shared_exact_equation(curves, degree)) is not None:
            return Approximation._of(own, 0.0, shape)
    elif single and not (straight and total > 1):
        found = _has_degree(curves[0], degree, vanishes) and _own_in_doubles(curves[0], data, distance)
        if found:
            return Approximation._of(*found, shape)
    return Approximation._of(_fitted(coefficients, total, box), distance, shape)


def approximate_within(
    curve: Any, degree: int, distance: float, *, workers: int = 1, progress: Progress = None
) -> list[Approximation]:
    """Few pieces, in order, that cover a curve or each segment of a path, each within `distance` of its equation.

    Within a piece's `radius` its zero set is proven to be one smooth arc, with the equation positive on the curve's
    left. Pieces end at cusps.

    Raises
    ------
    ValueError
        At a pole, if doubles cannot reach the distance, or if one curve would need over a million pieces.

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
    # Downwards, so that a bound under the double is under the number.
    limit = number if type(distance) is float else math.nextafter(float(min(number, 1e300)), 0)
    shape = as_curve_or_path(curve)
    indices, curves = _moving_curves(shape)
    try:
        pieces, reachable = covering_pieces(_kernel_data(curves), degree, limit, threads, progress)
    except ValueError as error:
        if str(error) == POLE_TEXT:
            raise ValueError("the curve has a pole, or too nearly so for doubles, so no pieces can cover it") from None
        if str(error) == TOO_LARGE_TEXT:
            raise ValueError(
                f"a curve would need over {PIECE_LIMIT:,} pieces; raise the degree or the distance"
            ) from None
        raise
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

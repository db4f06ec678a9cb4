"""What a curve holds, and the only ways to read it.

A curve's numbers are in one of three forms: control points in doubles, exact control points, or four lists of exact
coefficients. A float curve that was given *wide* numbers, which doubles cannot hold, also keeps the exact curve. Those
digits count at tol=0, and the doubles at any other tolerance. So each reading method takes the tolerance, and no module
outside this folder touches the slots. `bindings/curve_data` is the compiled half of this module.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np
from gmpy2 import mpq

from .._native.bindings.conversion import round_all
from .._native.bindings.curve_data import CurveData
from .._native.bindings.curve_points import regular_points
from .._numbers.arrays import frozen, object_array, to_floats, to_rationals
from .._numbers.errors import MAX_DEGREE
from .._numbers.hints import Array, Floats, Numbers, Rational, Tolerance
from .._polynomials import bernstein
from .._support.classes import new_object
from ._points import points_at

NO_SOURCE: dict[str, Any] = {}

Homogeneous: TypeAlias = list[list[Rational]]
"""The Bernstein coefficients of x w, y w and w, of one degree."""
EndPoints: TypeAlias = tuple[list[Any] | None, list[Any] | None]
"""The first and the last point, each None at a pole."""


class CurveSequence(Sequence[Any]):
    """`Path` and `Drawing`, which a higher folder defines and registers here. Even empty ones are lists of curves."""


class CurveStorage:
    """The base of `Curve`."""

    __slots__ = ("_data", "_source", "_unrounded")
    _data: CurveData
    # Never changed. The read-only view is made on demand: the garbage collector would visit one for each curve.
    _source: dict[str, Any]
    # The exact curve that a float curve was rounded from, if that lost a digit.
    _unrounded: Self | None

    @property
    def exact(self) -> bool:
        """Whether the numbers are rationals rather than doubles."""
        return self._data.exact

    @property
    def source(self) -> Mapping[str, Any]:
        """Where the curve came from, such as ``{"file": ..., "glyph": ...}``."""
        return MappingProxyType(self._source)

    @property
    def degree(self) -> int:
        """The degree as written, over one denominator. The true degree may be lower."""
        if self._data.points is None:
            return len(self._stored_homogeneous()[2]) - 1
        return len(self._data.points) // (2 if self.exact else 1) - 1

    @property
    def points(self) -> Array:
        """The (n+1, 2) control points. Raises ValueError if one lies at infinity."""
        stored = self._data.points
        if isinstance(stored, np.ndarray):
            return stored
        if stored is None:
            if self._reaches_infinity():
                raise ValueError("a control point of this curve lies at infinity")
            stored = _project(*self._stored_homogeneous())
        return self._typed(stored).reshape(-1, 2)

    @property
    def weights(self) -> Array:
        """The (n+1,) weights; ones for a polynomial curve."""
        stored = self._stored_homogeneous()[2] if self._data.points is None else self._data.weights
        if isinstance(stored, np.ndarray):
            return stored
        return self._typed(stored or [mpq(1)] * (self.degree + 1))

    def __call__(self, t: Numbers) -> Array:
        """The points at t, with shape ``t.shape + (2,)``: exact if both the curve and t are.

        Where numerator and denominator both vanish this is their limit. At a pole a float coordinate is infinite,
        and an exact one raises ZeroDivisionError.
        """
        points = regular_points(self._data, t)
        return points_at(self._data, self._bernstein_lists, t) if points is None else points

    def _at_tolerance(self, tol: Tolerance) -> Self:
        """The curve whose stored numbers are those that count."""
        return self if self._unrounded is None or tol != 0 else self._unrounded

    def _for_exact_kernel(self, tol: Tolerance = 0) -> CurveData:
        """The input of a kernel that reads only rationals."""
        return (self if self._unrounded is None or tol != 0 else self._unrounded)._data

    def _if_exact(self, exact: bool | None) -> CurveData | None:
        """`_for_exact_kernel()` if the option `exact` asks for an exact result, and otherwise None."""
        if exact is None:
            return self._data if self._data.exact else None
        return self._for_exact_kernel() if exact else None

    def _for_kernel(self, tol: Tolerance) -> CurveData:
        """The input of any kernel. It also has control points in doubles, which filters and the default box need."""
        curve = self if self._unrounded is None or tol != 0 else self._unrounded
        if not curve._data.has_doubles:
            curve._add_doubles()
        return curve._data

    def _homogeneous(self, tol: Tolerance = 0) -> Homogeneous:
        return self._at_tolerance(tol)._stored_homogeneous()

    def _float_net(self, tol: Tolerance) -> tuple[Floats, Floats | None] | None:
        """The control points, and the weights or None, if the numbers are stored as those doubles."""
        data = self._for_exact_kernel(tol)
        return (data.points, data.weights) if isinstance(data.points, np.ndarray) else None

    def _control_net(self, tol: Tolerance) -> tuple[list[Any], list[Any] | None] | None:
        """Pairs x, y, and the weights or None, as mpq or floats. None for a curve that is stored as coefficients."""
        data = self._for_exact_kernel(tol)
        points, weights = data.points, data.weights
        if isinstance(points, list):
            return list(zip(points[::2], points[1::2])), weights
        return None if points is None else (points.tolist(), None if weights is None else weights.tolist())

    def _end_points(self, tol: Tolerance) -> EndPoints:
        curve = self if self._unrounded is None or tol != 0 else self._unrounded
        points, weights = curve._data.points, curve._data.weights
        if points is None or not (weights is None or (weights[0] and weights[-1])):
            return curve._point_or_none(0), curve._point_or_none(1)
        if isinstance(points, list):
            return points[:2], points[-2:]
        rows = points.tolist()
        return rows[0], rows[-1]

    def _point_or_none(self, t: Rational) -> list[Any] | None:
        """The point at t as a list, or None at a pole of an exact curve."""
        try:
            return list(self(t))
        except ZeroDivisionError:
            return None

    def _is_point(self, tol: Tolerance = 0) -> bool:
        if self._unrounded is not None and tol == 0:
            return self._unrounded._is_point()
        data = self._data
        if data.points is not None and (data.weights is None or all(data.weights)):
            flat = data.points if data.exact else data.points.ravel().tolist()
            return bool(flat[2:] == flat[:-2])
        flat = _project(*self._stored_homogeneous())
        return flat[2:] == flat[:-2] and not self._reaches_infinity()

    def _has_no_weights(self) -> bool:
        """Whether the curve was given as control points alone."""
        return self._data.points is not None and self._data.weights is None

    def _reaches_infinity(self) -> bool:
        """Whether a control point lies at infinity."""
        return any((x or y) and not weight for x, y, weight in zip(*self._stored_homogeneous()))

    def _with_source(self, source: Mapping[str, Any] | None) -> Self:
        curve = self._derived(self._data, self._unrounded)
        curve._source = dict(source) if source else NO_SOURCE
        return curve

    # The methods below are for this folder alone.

    def _derived(self, data: CurveData, unrounded: Self | None = None) -> Self:
        """Another curve from the same source."""
        curve = new_object(type(self))
        curve._data, curve._unrounded, curve._source = data, unrounded, self._source
        return curve

    def _is_float_net(self) -> bool:
        """Whether the curve is control points in doubles, and no more."""
        return self._unrounded is None and not self._data.exact and self._data.points is not None

    def _typed(self, values: list[Rational]) -> Array:
        array = object_array(values)
        return frozen(array if self.exact else to_floats(array))

    def _bernstein_lists(self) -> list[list[Rational]]:
        """x, x_den, y and y_den, exactly."""
        data = self._data
        if data.lists is not None:
            return [bernstein.from_power(values) if data.power else values for values in data.lists]
        weights = to_rationals(self.weights)
        x, y = (to_rationals(self.points).T * weights).tolist()
        return [x, weights.tolist(), y, weights.tolist()]

    def _stored_homogeneous(self) -> Homogeneous:
        x, weights, y, y_den = self._bernstein_lists()
        if weights != y_den:
            x, y, weights = (bernstein.product(*pair) for pair in ((x, y_den), (y, weights), (weights, y_den)))
        return bernstein.at_one_degree([x, y, weights])

    def _add_doubles(self) -> None:
        data = self._data
        if isinstance(data.points, list):
            points, weights, all_finite = data.points, data.weights or [], True
        else:
            x, y, weights = self._stored_homogeneous()
            points, all_finite = _project(x, y, weights), all(weights)
        if len(set(weights)) <= 1:
            weights = []
        elif round_all(weights).tolist() != weights:
            largest = max(map(abs, weights))
            weights = [weight / largest for weight in weights]
        rounded = round_all(points + weights)
        if not np.isfinite(rounded).all() or len(points) > 2 * (MAX_DEGREE + 1):
            data.add_doubles(None, None, False)
        else:
            data.add_doubles(
                rounded[: len(points)].reshape(-1, 2),
                rounded[len(points) :] if weights else None,
                all_finite and rounded.tolist() == points + weights,
            )


AnyCurve = TypeVar("AnyCurve", bound=CurveStorage)


def _project(x: list[Rational], y: list[Rational], weights: list[Rational]) -> list[Rational]:
    """Flat control points. One of weight zero takes the place of the first that has a weight."""
    finite = next(k for k, weight in enumerate(weights) if weight)
    places = [k if weight else finite for k, weight in enumerate(weights)]
    return [values[k] / weights[k] for k in places for values in (x, y)]

"""The curve value type."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq

from . import _bernstein, _bounds, _curve_edits, _derivatives, _symbolic
from ._complex_points import as_pairs, is_complex_row
from ._curve_input import LIST_NAMES, data_from_lists, data_from_points, starts_with_point, unrounded_arguments
from ._curve_points import points_at
from ._curve_repr import constructor_call
from ._native.bindings.conversion import round_all
from ._native.bindings.curve_data import CurveData, from_lists, from_points
from ._native.bindings.curve_points import regular_points
from ._numbers import MAX_DEGREE, Array, Box, Rational, frozen, new_object, object_array, to_floats, to_rationals

CurveLike: TypeAlias = Any
"""A `Curve`, or anything that its constructor takes as `points`."""

_NO_SOURCE: dict[str, Any] = {}


class Curve:
    """A plane rational Bézier curve for t from 0 to 1. Immutable.

    Parameters
    ----------
    points : array-like of shape (n+1, 2)
        Control points, not premultiplied by the weights. int, Fraction, Decimal, mpz, mpq and strings such as
        ``"1/3"`` are exact; any float makes this a float curve. If doubles cannot hold its numbers, as with mpfr,
        mpmath's mpf or longdouble, it also keeps their digits for ``exact=True``, ``precision`` and ``tol=0``.
        A flat list of complex numbers x + iy will do too, and so will anything that `segments` takes, if it is one
        segment.
    weights : array-like of shape (n+1,), optional
        Of any sign, and not all zero.
    source : mapping, optional
        Where the curve came from. It takes no part in comparisons.

    Examples
    --------
    >>> Curve([(0, 0), (1, 2), (2, 0)])("1/2").tolist()
    [mpq(1,1), mpq(1,1)]
    """

    __slots__ = ("_data", "_source", "_twin")
    _data: CurveData
    # Never changed. The read-only view is made on demand: the garbage collector would visit one for each curve.
    _source: dict[str, Any]
    # The exact curve that a float curve was rounded from, if that lost a digit.
    _twin: Curve | None

    def __init__(self, points: Any, weights: Any = None, *, source: Mapping[str, Any] | None = None) -> None:
        data, self._twin = from_points(points, weights), None
        if data is None and not starts_with_point(points):
            from ._geometry import only_curve  # It imports this module.

            if (curve := only_curve(points)) is not None:
                if weights is not None:
                    raise TypeError(f"weights go with control points, not with a {type(points).__name__}")
                data, self._twin, source = curve._data, curve._twin, curve._source if source is None else source
            elif is_complex_row(points):
                points = as_pairs(points, "points")
        if data is None:
            data = data_from_points(points, weights)
            if not data.exact and (unrounded := unrounded_arguments(points=points, weights=weights)):
                self._twin = Curve(**unrounded)
        self._data = data
        self._source = dict(source) if source else _NO_SOURCE

    @classmethod
    def _from_lists(cls, x: Any, x_den: Any, y: Any, y_den: Any, power: bool) -> Curve:
        curve = new_object(cls)
        data, curve._twin = from_lists(x, x_den, y, y_den, power, True), None
        if data is None:
            data = data_from_lists((x, x_den, y, y_den), power)
            if not data.exact and (unrounded := unrounded_arguments(x=x, x_den=x_den, y=y, y_den=y_den)):
                curve._twin = (Curve.from_power if power else Curve.from_bernstein)(**unrounded)
        curve._data, curve._source = data, _NO_SOURCE
        return curve

    def _copy(self, twin: Curve | None, source: Mapping[str, Any] | None = None) -> Curve:
        """The same doubles, with this twin and source."""
        curve = type(self).__new__(type(self))
        curve._data, curve._twin = self._data, twin
        curve._source = dict(source) if source else _NO_SOURCE
        return curve

    def _derived(self, data: CurveData) -> Curve:
        """Another curve from the same source."""
        curve = new_object(type(self))
        curve._data, curve._twin, curve._source = data, None, self._source
        return curve

    def _is_plain(self) -> bool:
        """Whether the curve is control points in doubles, and no more."""
        return self._twin is None and not self._data.exact and self._data.points is not None

    def _unrounded(self) -> Curve:
        """The curve with every digit that it was given."""
        return self._twin or self

    @classmethod
    def from_bernstein(cls, x: Any, y: Any, x_den: Any = None, y_den: Any = None) -> Curve:
        """The curve (x / x_den, y / y_den), from Bernstein coefficients. The lists may differ in length."""
        return cls._from_lists(x, x_den, y, y_den, False)

    @classmethod
    def from_power(cls, x: Any, y: Any, x_den: Any = None, y_den: Any = None) -> Curve:
        """The curve (x / x_den, y / y_den), from the coefficients of 1, t, t**2, ..."""
        return cls._from_lists(x, x_den, y, y_den, True)

    @classmethod
    def from_sympy(cls, x: Any, y: Any, t: Any = None) -> Curve:
        """The curve (x, y), from SymPy expressions that are rational in one symbol.

        It is exact if all coefficients are rational. `t` may be the symbol, or ``(symbol, start, end)`` for the piece
        to put on [0, 1].
        """
        curve = cls.from_power(**_symbolic.power_lists(x, y, t))
        if curve.exact or (unrounded := _symbolic.unrounded_power_lists(x, y, t)) is None:
            return curve
        twin = Curve.from_power(**unrounded)
        return curve._copy(None if _same_fractions(curve, twin) else twin)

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
            return len(self._homogeneous()[2]) - 1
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
            stored = _project(*self._homogeneous())
        return self._typed(stored).reshape(-1, 2)

    @property
    def weights(self) -> Array:
        """The (n+1,) weights; ones for a polynomial curve."""
        stored = self._homogeneous()[2] if self._data.points is None else self._data.weights
        if isinstance(stored, np.ndarray):
            return stored
        return self._typed(stored or [mpq(1)] * (self.degree + 1))

    def _typed(self, values: list[Rational]) -> Array:
        array = object_array(values, (len(values),))
        return frozen(array if self.exact else to_floats(array))

    def _bernstein_lists(self) -> list[list[Rational]]:
        """x, x_den, y and y_den, exactly."""
        data = self._data
        if data.lists is not None:
            return [_bernstein.from_power(values) if data.power else values for values in data.lists]
        weights = to_rationals(self.weights)
        x, y = (to_rationals(self.points).T * weights).tolist()
        return [x, weights.tolist(), y, weights.tolist()]

    def _homogeneous(self) -> list[list[Rational]]:
        """Exact Bernstein coefficients of x w, y w and w, of one degree."""
        x, weights, y, y_den = self._bernstein_lists()
        if weights != y_den:
            x, y, weights = (_bernstein.product(*pair) for pair in ((x, y_den), (y, weights), (weights, y_den)))
        degree = max(len(x), len(y), len(weights)) - 1
        return [_bernstein.elevated(values, degree) for values in (x, y, weights)]

    def _is_point(self) -> bool:
        if self._twin is not None:
            return self._twin._is_point()
        if self._data.points is not None and (self._data.weights is None or all(self._data.weights)):
            flat = self._data.points if self.exact else self._data.points.ravel().tolist()
            return bool(flat[2:] == flat[:-2])
        flat = _project(*self._homogeneous())
        return flat[2:] == flat[:-2] and not self._reaches_infinity()

    def _reaches_infinity(self) -> bool:
        return any((x or y) and not weight for x, y, weight in zip(*self._homogeneous()))

    def _with_doubles(self) -> CurveData:
        """The data with control points in doubles, which the filters and the default box need."""
        data = self._data
        if data.has_doubles:
            return data
        if isinstance(data.points, list):
            points, weights, literal = data.points, data.weights or [], True
        else:
            x, y, weights = self._homogeneous()
            points, literal = _project(x, y, weights), all(weights)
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
                literal and rounded.tolist() == points + weights,
            )
        return data

    def __call__(self, t: Any) -> Array:
        """The points at t, with shape ``t.shape + (2,)``: exact if both the curve and t are.

        Where numerator and denominator both vanish this is their limit. At a pole a float coordinate is infinite,
        and an exact one raises ZeroDivisionError.
        """
        points = regular_points(self._data, t)
        return points_at(self._data, self._bernstein_lists, t) if points is None else points

    def derivative(self, t: Any, order: int = 1) -> Array:
        """The derivative of this order at t. Its shape, its number type and its poles are as for ``curve(t)``.

        Examples
        --------
        >>> Curve([(0, 0), (1, 2), (2, 0)]).derivative([0.0, 0.5]).tolist()
        [[2.0, 4.0], [2.0, 0.0]]
        """
        return _derivatives.derivative(self, t, order)

    def bounds(self) -> Box:
        """The smallest box (x0, x1, y0, y1) that holds the curve. Raises ValueError if it has a pole in [0, 1].

        A float curve gives floats, good to a few ulps of its coordinates. An exact curve gives mpq, and its box always
        holds it. A bound is then exact if it is reached at a rational t, or is a fraction with a denominator up to
        2**48. Any other lies outside the true one by less than 2**-128 of the box's side.

        Examples
        --------
        >>> Curve([(0.0, 0.0), (1, 2), (2, 0)]).bounds()
        (0.0, 2.0, 0.0, 1.0)
        """
        return _bounds.bounds(self)

    def piece(self, t0: Any, t1: Any) -> Curve:
        """The part from t0 to t1, with its own parameter from 0 to 1: exact if the curve and both numbers are.

        It runs backwards if t0 > t1, and may go beyond the ends. Pieces within [0, 1] that meet at a parameter share
        that point bit for bit, and 0 and 1 give the curve's own end points.

        Examples
        --------
        >>> Curve([(0, 0), (4, 8), (8, 0)]).piece("1/2", 1)
        Curve([[4, 4], [6, 4], [8, 0]])
        """
        return _curve_edits.piece(self, t0, t1)

    def split(self, t: Any) -> tuple[Curve, Curve]:
        """The pieces before and after a parameter in [0, 1]. They share their point bit for bit."""
        return _curve_edits.split(self, t)

    def reversed(self) -> Curve:
        """The same points, from the end to the start."""
        return _curve_edits.reverse(self)

    def elevated(self, times: int = 1) -> Curve:
        """The same curve, written with `times` more control points."""
        return _curve_edits.elevated(self, times)

    def transformed(self, matrix: Any) -> Curve:
        """The image under a linear (2, 2), affine (2, 3) or projective (3, 3) matrix: exact if both are.

        The matrix multiplies the column (x, y) or (x, y, 1), as matplotlib's ``get_matrix()`` does.

        Examples
        --------
        >>> Curve([(0, 0), (1, 2)]).transformed([[0, -1, 10], [1, 0, 0]])
        Curve([[10, 0], [8, 1]])
        """
        return _curve_edits.transformed(self, matrix)

    def _definition(self) -> dict[str, Any]:
        """The constructor's arguments as lists of mpq or float, and the basis if they are coefficients."""
        data = self._data
        if data.points is not None:
            weights = {} if data.weights is None else {"weights": self.weights.tolist()}
            return {"points": self.points.tolist(), **weights}
        lists = {name: self._typed(values).tolist() for name, values in zip(LIST_NAMES, data.lists or ())}
        return {"basis": "power" if data.power else "bernstein", **lists}

    def __getstate__(self) -> dict[str, Any]:
        if self._twin is None:
            return {"version": 1, "source": dict(self._source), **self._definition()}
        # No number is where version 1 has it, so a release that would drop the twin fails instead.
        state = {"version": 2, "source": dict(self._source), "unrounded": self._twin._definition()}
        # The doubles are stored only if rounding does not give them back. repr tells -0.0 from 0.0.
        if repr(self._definition()) != repr(_in_doubles(self._twin._definition())):
            state["rounded"] = self._definition()
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "unrounded" in state:
            self._twin = _defined_by(state["unrounded"])
            self._data = _defined_by(state.get("rounded") or _in_doubles(state["unrounded"]))._data
        else:
            self._data, self._twin = _defined_by(state)._data, None
        self._source = dict(state["source"])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Curve):
            return NotImplemented
        return self.exact == other.exact and self._unrounded()._homogeneous() == other._unrounded()._homogeneous()

    def __hash__(self) -> int:
        return hash(tuple(map(tuple, self._unrounded()._homogeneous())))

    def __repr__(self) -> str:
        lists = self._unrounded()._definition()
        constructor = f"Curve.from_{lists.pop('basis')}" if "basis" in lists else "Curve"
        return constructor_call(constructor, lists, is_wide=self._twin is not None)


def _defined_by(definition: dict[str, Any]) -> Curve:
    if "points" in definition:
        return Curve(definition["points"], definition.get("weights"))
    x, x_den, y, y_den = (definition[name] for name in LIST_NAMES)
    return Curve._from_lists(x, x_den, y, x_den if y_den == x_den else y_den, definition["basis"] == "power")


def _in_doubles(definition: dict[str, Any]) -> dict[str, Any]:
    """An exact definition with its numbers rounded; infinite past the largest double."""

    def rounded(values: Any) -> Any:
        if not isinstance(values, list):
            return values
        return list(map(rounded, values)) if isinstance(values[0], list) else round_all(values).tolist()

    return {name: rounded(values) for name, values in definition.items()}


def _same_fractions(first: Curve, second: Curve) -> bool:
    """Whether x(t) and y(t) are the same functions, however they are written."""
    a, b = first._bernstein_lists(), second._bernstein_lists()
    for k in (0, 2):
        left, right = _bernstein.product(a[k], b[k + 1]), _bernstein.product(b[k], a[k + 1])
        degree = max(len(left), len(right)) - 1
        if _bernstein.elevated(left, degree) != _bernstein.elevated(right, degree):
            return False
    return True


def _project(x: list[Rational], y: list[Rational], weights: list[Rational]) -> list[Rational]:
    """Flat control points. One of weight zero takes the place of the first that has a weight."""
    finite = next(k for k, weight in enumerate(weights) if weight)
    places = [k if weight else finite for k, weight in enumerate(weights)]
    return [values[k] / weights[k] for k in places for values in (x, y)]


def as_curve(curve: CurveLike) -> Curve:
    return curve if isinstance(curve, Curve) else Curve(curve)

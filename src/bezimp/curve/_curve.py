"""The curve value type."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias, cast

from .._native.bindings.conversion import round_all
from .._native.bindings.curve_data import from_lists, from_points
from .._numbers.complex_points import as_pairs, is_complex_row
from .._numbers.hints import Array, ArrayLike, Box, CurveSource, Expression, Number, Numbers
from .._polynomials import bernstein
from .._support.classes import new_object, public
from .._text.reprs import constructor_call
from . import _bounds, _derivatives, _edits
from ._input import LIST_NAMES, data_from_lists, data_from_points, starts_with_point, unrounded_arguments
from ._storage import NO_SOURCE, CurveStorage


@public
class Curve(CurveStorage):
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

    __slots__ = ()
    _unrounded: Curve | None

    def __init__(
        self, points: CurveLike, weights: ArrayLike | None = None, *, source: Mapping[str, Any] | None = None
    ) -> None:
        data, self._unrounded = from_points(points, weights), None
        if data is None and not starts_with_point(points):
            from ._conversion import only_curve

            if (curve := only_curve(Curve, points)) is not None:
                if weights is not None:
                    raise TypeError(f"weights go with control points, not with a {type(points).__name__}")
                data, self._unrounded = curve._data, curve._unrounded
                source = curve._source if source is None else source
            elif is_complex_row(points):
                points = cast(Array, as_pairs(points, "points"))
        if data is None:
            data = data_from_points(points, weights)
            if not data.exact and (unrounded := unrounded_arguments(points=points, weights=weights)):
                self._unrounded = Curve(**unrounded)
        self._data = data
        self._source = dict(source) if source else NO_SOURCE

    @classmethod
    def _from_lists(cls, x: Any, x_den: Any, y: Any, y_den: Any, power: bool) -> Curve:
        curve = new_object(cls)
        data, curve._unrounded = from_lists(x, x_den, y, y_den, power, True), None
        if data is None:
            data = data_from_lists((x, x_den, y, y_den), power)
            if not data.exact and (unrounded := unrounded_arguments(x=x, x_den=x_den, y=y, y_den=y_den)):
                curve._unrounded = (Curve.from_power if power else Curve.from_bernstein)(**unrounded)
        curve._data, curve._source = data, NO_SOURCE
        return curve

    @classmethod
    def from_bernstein(
        cls, x: ArrayLike, y: ArrayLike, x_den: ArrayLike | None = None, y_den: ArrayLike | None = None
    ) -> Curve:
        """The curve (x / x_den, y / y_den), from Bernstein coefficients. The lists may differ in length."""
        if (data := from_lists(x, x_den, y, y_den, False, True)) is None:
            return cls._from_lists(x, x_den, y, y_den, False)
        curve = new_object(cls)
        curve._data, curve._unrounded, curve._source = data, None, NO_SOURCE
        return curve

    @classmethod
    def from_power(
        cls, x: ArrayLike, y: ArrayLike, x_den: ArrayLike | None = None, y_den: ArrayLike | None = None
    ) -> Curve:
        """The curve (x / x_den, y / y_den), from the coefficients of 1, t, t**2, ..."""
        return cls._from_lists(x, x_den, y, y_den, True)

    @classmethod
    def from_sympy(cls, x: Expression, y: Expression, t: Expression | None = None) -> Curve:
        """The curve (x, y), from SymPy expressions that are rational in one symbol.

        It is exact if all coefficients are rational. `t` may be the symbol, or ``(symbol, start, end)`` for the piece
        to put on [0, 1].
        """
        from .._text import symbolic

        curve = cls.from_power(**symbolic.power_lists(x, y, t))
        if curve.exact or (unrounded := symbolic.unrounded_power_lists(x, y, t)) is None:
            return curve
        exact = Curve.from_power(**unrounded)
        return curve if _same_fractions(curve, exact) else curve._derived(curve._data, exact)

    def derivative(self, t: Numbers, order: int = 1) -> Array:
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

    def piece(self, t0: Number, t1: Number) -> Curve:
        """The part from t0 to t1, with its own parameter from 0 to 1: exact if the curve and both numbers are.

        It runs backwards if t0 > t1, and may go beyond the ends. Pieces within [0, 1] that meet at a parameter share
        that point bit for bit, and 0 and 1 give the curve's own end points.

        Examples
        --------
        >>> Curve([(0, 0), (4, 8), (8, 0)]).piece("1/2", 1)
        Curve([[4, 4], [6, 4], [8, 0]])
        """
        return _edits.piece(self, t0, t1)

    def split(self, t: Number) -> tuple[Curve, Curve]:
        """The pieces before and after a parameter in [0, 1]. They share their point bit for bit."""
        return _edits.split(self, t)

    def reversed(self) -> Curve:
        """The same points, from the end to the start."""
        return _edits.reverse(self)

    def elevated(self, times: int = 1) -> Curve:
        """The same curve, written with `times` more control points."""
        return _edits.elevated(self, times)

    def transformed(self, matrix: ArrayLike) -> Curve:
        """The image under a linear (2, 2), affine (2, 3) or projective (3, 3) matrix: exact if both are.

        The matrix multiplies the column (x, y) or (x, y, 1), as matplotlib's ``get_matrix()`` does.

        Examples
        --------
        >>> Curve([(0, 0), (1, 2)]).transformed([[0, -1, 10], [1, 0, 0]])
        Curve([[10, 0], [8, 1]])
        """
        return _edits.transformed(self, matrix)

    def _definition(self) -> dict[str, Any]:
        """The constructor's arguments as lists of mpq or float, and the basis if they are coefficients."""
        data = self._data
        if data.points is not None:
            weights = {} if data.weights is None else {"weights": self.weights.tolist()}
            return {"points": self.points.tolist(), **weights}
        lists = {name: self._typed(values).tolist() for name, values in zip(LIST_NAMES, data.lists or ())}
        return {"basis": "power" if data.power else "bernstein", **lists}

    def __getstate__(self) -> dict[str, Any]:
        if self._unrounded is None:
            return {"version": 1, "source": dict(self._source), **self._definition()}
        # No number is where version 1 has it, so a release that would drop the digits fails instead.
        state = {"version": 2, "source": dict(self._source), "unrounded": self._unrounded._definition()}
        # The doubles are stored only if rounding does not give them back. repr tells -0.0 from 0.0.
        if repr(self._definition()) != repr(_in_doubles(self._unrounded._definition())):
            state["rounded"] = self._definition()
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "unrounded" in state:
            self._unrounded = _defined_by(state["unrounded"])
            self._data = _defined_by(state.get("rounded") or _in_doubles(state["unrounded"]))._data
        else:
            self._data, self._unrounded = _defined_by(state)._data, None
        self._source = dict(state["source"])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Curve):
            return NotImplemented
        return self.exact == other.exact and self._homogeneous() == other._homogeneous()

    def __hash__(self) -> int:
        return hash(tuple(map(tuple, self._homogeneous())))

    def __repr__(self) -> str:
        lists = self._at_tolerance(0)._definition()
        constructor = f"Curve.from_{lists.pop('basis')}" if "basis" in lists else "Curve"
        return constructor_call(constructor, lists, is_wide=self._unrounded is not None)


CurveLike: TypeAlias = Curve | CurveSource
"""What `Curve` or `Path` takes: control points, curves, SVG path data, or another library's curve."""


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
        left, right = bernstein.at_one_degree([bernstein.product(a[k], b[k + 1]), bernstein.product(b[k], a[k + 1])])
        if left != right:
            return False
    return True

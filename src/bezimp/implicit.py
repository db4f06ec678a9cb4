"""The equation value type."""

from __future__ import annotations

import math
import warnings
from typing import Any

import numpy as np
from gmpy2 import mpq

from . import _bernstein, _codegen, _notation, _symbolic
from ._evaluation import ExactForm, FloatForm, first_order_distance
from ._native.bindings.conversion import bernstein_form, round_all
from ._native.bindings.implicitization import curve_box
from ._numbers import Array, Box, Floats, Rational, as_array, frozen, new_object, to_floats, to_rationals
from ._options import BezimpWarning, as_box
from .curve import Curve

UNIT_SQUARE: Box = (mpq(0), mpq(1), mpq(0), mpq(1))
HALF_ULP = 2.0**-54
"""The error of a correctly rounded coefficient, when the largest is 1."""


class Implicit:
    """The equation F(x, y) = 0 of a curve, in the tensor-product Bernstein basis on a box. Immutable.

    `implicitize` makes these.

    Examples
    --------
    >>> import bezimp
    >>> F = bezimp.implicitize([(0, 0), (1, 2), (2, 0)])
    >>> F.degree, F(1, 1), F(0.0, 0.5) > 0
    ((2, 1), mpq(0,1), True)
    """

    __slots__ = ("_box", "_coefficients", "_error", "_form", "_normalized", "_origin", "_power", "_rtol", "_total")
    _box: Box
    _total: int
    # An exact equation is its power coefficients. Its origin is its curve, or that curve's box in doubles.
    _power: Array | None
    _origin: Curve | Box | None
    # A float equation is its Bernstein coefficients.
    _coefficients: Array | None
    _error: float
    _rtol: float
    _normalized: bool
    _form: FloatForm | None

    def __init__(self) -> None:
        raise TypeError("an Implicit comes from bezimp.implicitize")

    @classmethod
    def _exact(cls, power: Array, total: int, box: Box, origin: Curve | Box | None) -> Implicit:
        self = new_object(cls)
        self._power, self._total, self._box, self._origin = power, total, box, origin
        self._coefficients = self._form = None
        return self

    @classmethod
    def _float(
        cls, coefficients: Floats, total: int, box: Box, error: float, rtol: float, normalized: bool = True
    ) -> Implicit:
        self = new_object(cls)
        self._coefficients, self._total, self._box, self._error = coefficients, total, box, error
        self._rtol, self._normalized = rtol, normalized
        self._power = self._form = None
        return self

    @property
    def exact(self) -> bool:
        """Whether the coefficients are rationals rather than floats."""
        return self._power is not None

    @property
    def precision(self) -> int | None:
        """The number of bits in each coefficient: 53 for doubles, and None if exact."""
        return None if self.exact else 53

    @property
    def box(self) -> Box:
        """(x0, x1, y0, y1), where the Bernstein basis lives."""
        return self._box

    @property
    def degree(self) -> tuple[int, int]:
        """The degrees in x and in y."""
        rows, columns = (self.coefficients if self._power is None else self._power).shape
        return rows - 1, columns - 1

    @property
    def total_degree(self) -> int:
        return self._total

    @property
    def error(self) -> float:
        """A proven bound on the error of each coefficient, relative to the largest. 0 if exact."""
        return 0.0 if self.exact else self._error

    @property
    def coefficients(self) -> Array:
        """The (deg_x+1, deg_y+1) Bernstein coefficients on `box`. Read-only."""
        if self._coefficients is None:
            assert self._power is not None
            box = None if self._box is UNIT_SQUARE else list(self._box)
            self._coefficients = bernstein_form(self._power.ravel().tolist(), len(self._power), box)
        return self._coefficients

    def power_coefficients(self) -> Array:
        """A new array whose [i, j] multiplies x**i * y**j, as numpy's polyval2d reads it.

        In doubles this form loses digits far from the origin, and raises OverflowError where it does not fit.
        """
        if self._power is not None:
            return self._power.copy()
        exact = self._power_about(0, 0)
        rounded = round_all(exact.ravel().tolist()).reshape(exact.shape)
        if not np.isfinite(rounded).all() or ((abs(rounded) < np.finfo(float).tiny) & (exact != 0)).any():
            raise OverflowError(
                "the power coefficients lie outside the range of doubles; "
                "use .coefficients, or implicitize with exact=True"
            )
        return rounded

    def _power_about(self, x: Rational, y: Rational) -> Array:
        """The exact coefficients, of the equation as stored, in powers of the distances from (x, y)."""
        if self._power is not None:
            local, x0, y0 = self._power, 0, 0
        else:
            left, right, bottom, top = map(mpq, self._box)
            x0, y0 = (left + right) / 2, (bottom + top) / 2
            in_x = _bernstein.to_power(to_rationals(self.coefficients), left - x0, right - x0)
            local = _bernstein.to_power(in_x.T, bottom - y0, top - y0).T
            # Terms above the total degree hold only rounding. Dropping them changes least about the middle.
            local[np.add(*np.indices(local.shape)) > self._total] = mpq(0)
        return _bernstein.shifted(_bernstein.shifted(local, x - x0).T, y - y0).T

    def _curve_box(self) -> Box | None:
        if isinstance(self._origin, Curve):
            self._origin = curve_box(self._origin._with_doubles())
        return self._origin

    def _float_form(self) -> FloatForm | None:
        """The equation in doubles near its curve; None if doubles cannot resolve the curve."""
        if self._form is None:
            if self._power is None:
                self._form = FloatForm(self.coefficients, self._box)
            elif (box := self._curve_box()) is not None:
                self._form = FloatForm.from_power(self._power, box)
        return self._form

    def _prepare(self, x: Any, y: Any) -> tuple[ExactForm | FloatForm, Array, Array]:
        x, y = as_array(x, "x", finite=False), as_array(y, "y", finite=False)
        exact = x.dtype == object and y.dtype == object
        form = None if exact and self.exact else self._float_form()
        if form is not None:
            return form, to_floats(x, "x"), to_floats(y, "y")
        return ExactForm(self.power_coefficients(), rounds=not exact), x, y

    def __call__(self, x: Any, y: Any) -> Any:
        """F(x, y), broadcast as in NumPy. Exact if the equation and both arguments are."""
        form, x, y = self._prepare(x, y)
        return form.value(x, y)

    def gradient(self, x: Any, y: Any) -> tuple[Any, Any]:
        """(dF/dx, dF/dy), as `__call__` gives F."""
        form, x, y = self._prepare(x, y)
        return form.gradient(x, y)

    def distance(self, x: Any, y: Any) -> Any:
        """|F| / |grad F| in doubles: to first order, the distance to the whole zero set. See also `nearest`."""
        return first_order_distance(*self._prepare(x, y))

    def on_box(self, box: Any) -> Implicit:
        """The same equation in the Bernstein basis of another box.

        A float equation is scaled again so that its largest coefficient is 1. Its `error` grows with the change,
        with a warning once past rtol; ``implicitize(curve, box=box)`` does not lose those digits.
        """
        box = as_box(box, self.exact)
        if self._power is not None:
            return Implicit._exact(self._power, self._total, box, self._origin)
        result = self._changed(box, self.degree)
        if result._error > max(self._rtol, self._error):
            warnings.warn(
                f"on this box the coefficients are only good to {result._error:.1e}; "
                "implicitize(curve, box=box) keeps their digits",
                BezimpWarning,
                stacklevel=2,
            )
        return result

    def _changed(self, box: Box, degree: tuple[int, int]) -> Implicit:
        """A float equation on another box or at its true lower degrees, with its error carried along."""
        if box == self._box and degree == self.degree:
            return self
        in_x = _bernstein.change_matrix(self.degree[0], self._box[:2], box[:2], degree[0])
        in_y = _bernstein.change_matrix(self.degree[1], self._box[2:], box[2:], degree[1])
        old = to_rationals(self.coefficients)
        new = in_x @ old @ in_y.T
        pivot = new.flat[np.argmax(abs(new))]
        growth = abs(in_x).sum(axis=1).max() * abs(in_y).sum(axis=1).max() * abs(old).max() / abs(pivot)
        error = _relative_error(self._error * float(round_all([growth])[0]))
        coefficients = frozen(to_floats(new / pivot if self._normalized else new))
        return Implicit._float(coefficients, self._total, box, error, self._rtol, self._normalized)

    def _terms(self) -> _notation.Terms:
        if self._power is not None:
            return _notation.exact_terms(self._power)
        centre = _notation.round_centre(self._box)
        return _notation.float_terms(self._power_about(*centre), centre, self._box, self._error)

    def __str__(self) -> str:
        """In Python's syntax. A float equation is written about a point near its curve, to the digits that count."""
        return f"{_notation.plain_text(self._terms())} = 0"

    def _accuracy(self) -> str:
        return "exact" if self.exact else f"error {self._error:.0e}"

    def __repr__(self) -> str:
        kind = self._accuracy()
        if self._total > 6 or len(text := str(self)) > 400:
            return f"<Implicit of degree {self.degree}, total degree {self._total}, {kind}>"
        return f"<Implicit {text}, {kind}>"

    def to_latex(self) -> str:
        """The equation as `str` gives it, in LaTeX without dollar signs."""
        return f"{_notation.latex(self._terms())} = 0"

    def _repr_latex_(self) -> str | None:
        return f"${text}$" if self._total <= 12 and len(text := self.to_latex()) < 10_000 else None

    def to_c(self, name: str = "implicit") -> str:
        """The source of ``double name(double x, double y)``, which evaluates F in Bernstein form near the curve."""
        return _codegen.function(self._float_form(), name, _codegen.C)

    def to_glsl(self, name: str = "implicit") -> str:
        """The source of ``float name(vec2 p)``: as `to_c`, but a positive multiple of F that suits single precision."""
        return _codegen.function(self._float_form(), name, _codegen.GLSL)

    def to_sympy(self, x: Any = None, y: Any = None) -> Any:
        """F as a SymPy expression, by default in the symbols x and y."""
        return _symbolic.expression(self._terms(), x, y)

    def __getstate__(self) -> dict[str, Any]:
        state = {"version": 1, "total_degree": self._total, "box": self._box}
        if self._power is not None:
            return {**state, "power": self._power.tolist(), "curve_box": self._curve_box()}
        return {
            **state,
            "coefficients": self.coefficients.tolist(),
            "error": self._error,
            "rtol": self._rtol,
            "normalized": self._normalized,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        total, box = state["total_degree"], tuple(state["box"])
        if "power" in state:
            made = Implicit._exact(frozen(np.array(state["power"], dtype=object)), total, box, state["curve_box"])
        else:
            made = Implicit._float(
                frozen(np.array(state["coefficients"], dtype=float)),
                total,
                box,
                state["error"],
                state["rtol"],
                state["normalized"],
            )
        for name in self.__slots__:
            if hasattr(made, name):
                setattr(self, name, getattr(made, name))

    def _key(self) -> tuple[Any, ...]:
        values = self.coefficients if self._power is None else self._power
        return self.exact, self._box, values.shape, tuple(values.flat)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Implicit) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())


def _relative_error(drift: float) -> float:
    """The bound after scaling by the largest coefficient, when each has moved by `drift` of it."""
    return 2.001 * drift / (1 - drift) + 2 * HALF_ULP if drift < 0.5 else math.inf

"""The equation value type."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from . import _bernstein, _codegen, _notation, _symbolic, _trivariate
from ._evaluation import ExactForm, FloatForm, Point, first_order_distance
from ._native.bindings.conversion import bernstein_form, round_all
from ._native.bindings.implicitization import curve_box
from ._numbers import Array, Box, Floats, Rational, as_array, frozen, new_object, sides, to_floats, to_rationals
from ._options import BezimpWarning, as_box
from .curve import Curve

UNIT_SQUARE: Box = (mpq(0), mpq(1), mpq(0), mpq(1))
HALF_ULP = 2.0**-54
"""The error of a correctly rounded coefficient, when the largest is 1."""
_LONGEST_REPR = 400


class Implicit:
    """The equation F(x, y) = 0 of a curve, or F(x, y, z) = 0 of a surface. Immutable.

    It is written in the tensor-product Bernstein basis on a box. `implicitize` makes these.

    Examples
    --------
    >>> import bezimp
    >>> F = bezimp.implicitize([(0, 0), (1, 2), (2, 0)])
    >>> F.degree, F(1, 1), F(0.0, 0.5) > 0
    ((2, 1), mpq(0,1), True)
    """

    __slots__ = ("_box", "_coefficients", "_error", "_form", "_normalized", "_origin", "_power", "_rtol", "_total")
    _box: Box
    _total: int | None  # An exact equation may leave it until it is asked for.
    # An exact equation is its power coefficients. Its origin is its curve, or the control box in doubles.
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
    def _exact(cls, power: Array, total: int | None, box: Box, origin: Curve | Box | None) -> Implicit:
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
    def dimension(self) -> int:
        """The number of variables: 2 for a curve, and 3 for a surface."""
        return len(self._box) // 2

    @property
    def box(self) -> Box:
        """(x0, x1, y0, y1), or (x0, x1, y0, y1, z0, z1) for a surface: where the Bernstein basis lives."""
        return self._box

    @property
    def degree(self) -> tuple[int, ...]:
        """The degrees in x and in y, and in z for a surface."""
        return tuple([count - 1 for count in (self.coefficients if self._power is None else self._power).shape])

    @property
    def total_degree(self) -> int:
        """The degree in all the variables together."""
        if self._total is None:
            assert self._power is not None
            self._total = total_degree_of(self._power)
        return self._total

    @property
    def error(self) -> float:
        """A proven bound on the error of each coefficient, relative to the largest. 0 if exact."""
        return 0.0 if self.exact else self._error

    @property
    def coefficients(self) -> Array:
        """The Bernstein coefficients on `box`, with one more than the degree along each axis. Read-only."""
        if self._coefficients is None:
            assert self._power is not None
            if self._power.ndim == 2:
                box = None if self._box is UNIT_SQUARE else list(self._box)
                self._coefficients = bernstein_form(self._power.ravel().tolist(), len(self._power), box)
            else:
                self._coefficients = frozen(_trivariate.exact_bernstein(self._power, self._box))
        return self._coefficients

    def power_coefficients(self) -> Array:
        """A new array whose [i, j] multiplies x**i * y**j, as numpy's polyval2d reads it.

        For a surface, [i, j, k] multiplies x**i * y**j * z**k, as polyval3d reads it.

        In doubles this form loses digits far from the origin, and raises OverflowError where it does not fit.
        """
        if self._power is not None:
            return self._power.copy()
        exact = self._power_about(*[0] * self.dimension)
        rounded = round_all(exact.ravel().tolist()).reshape(exact.shape)
        if not np.isfinite(rounded).all() or ((abs(rounded) < np.finfo(float).tiny) & (exact != 0)).any():
            raise OverflowError(
                "the power coefficients lie outside the range of doubles; "
                "use .coefficients, or implicitize with exact=True"
            )
        return rounded

    def _power_about(self, *point: Rational) -> Array:
        """The exact coefficients, of the equation as stored, in powers of the distances from a point."""
        if self._power is not None:
            return _shifted(self._power, point)
        ends = sides(tuple(map(mpq, self._box)))
        changes = [partial(_bernstein.to_power, low=(low - high) / 2, high=(high - low) / 2) for low, high in ends]
        local = _bernstein.along_axes(to_rationals(self.coefficients), changes)
        # Terms above the total degree hold only rounding. Dropping them changes least about the middle.
        local[np.indices(local.shape).sum(axis=0) > self.total_degree] = mpq(0)
        return _shifted(local, [value - (low + high) / 2 for value, (low, high) in zip(point, ends)])

    def _curve_box(self) -> Box | None:
        if isinstance(self._origin, Curve):
            self._origin = curve_box(self._origin._with_doubles())
        return self._origin

    def _float_form(self) -> FloatForm | None:
        """The equation in doubles near its curve or patch; None if doubles cannot resolve that."""
        if self._form is None:
            if self._power is None:
                self._form = FloatForm(self.coefficients, self._box)
            elif (box := self._curve_box()) is not None:
                self._form = FloatForm.from_power(self._power, box)
        return self._form

    def _check_z(self, z: Any, required: bool = True) -> None:
        if len(self._box) == 4:
            if z is not None:
                raise TypeError("this is the equation F(x, y) = 0 of a plane curve, so it takes no z")
        elif z is None and required:
            raise TypeError("this is the equation F(x, y, z) = 0 of a surface, so it needs z as well as x and y")

    def _prepare(self, x: Any, y: Any, z: Any) -> tuple[ExactForm | FloatForm, Point]:
        self._check_z(z)
        point = [as_array(x, "x", finite=False), as_array(y, "y", finite=False)]
        if z is not None:
            point.append(as_array(z, "z", finite=False))
        exact = point[0].dtype == object and point[1].dtype == object and point[-1].dtype == object
        form = None if exact and self.exact else self._float_form()
        if form is not None:
            return form, list(map(to_floats, point, "xyz"))
        return ExactForm(self.power_coefficients(), rounds=not exact), point

    def __call__(self, x: Any, y: Any, z: Any = None) -> Any:
        """F(x, y), or F(x, y, z) for a surface, broadcast as in NumPy. Exact if the equation and the arguments are."""
        form, point = self._prepare(x, y, z)
        return form.value(*point)

    def gradient(self, x: Any, y: Any, z: Any = None) -> tuple[Any, ...]:
        """(dF/dx, dF/dy), and dF/dz for a surface, as `__call__` gives F."""
        form, point = self._prepare(x, y, z)
        return form.gradient(*point)

    def distance(self, x: Any, y: Any, z: Any = None) -> Any:
        """|F| / |grad F| in doubles: to first order, the distance to the whole zero set. See also `nearest`."""
        return first_order_distance(*self._prepare(x, y, z))

    def on_box(self, box: Any) -> Implicit:
        """The same equation in the Bernstein basis of another box.

        A float equation is scaled again so that its largest coefficient is 1. Its `error` grows with the change,
        with a warning once past rtol; ``implicitize(curve, box=box)`` does not lose those digits.
        """
        box = as_box(box, self.exact, self.dimension)
        if self._power is not None:
            return Implicit._exact(self._power, self._total, box, self._origin)
        result = self._changed(box, self.degree)
        if result._error > max(self._rtol, self._error):
            warnings.warn(
                f"on this box the coefficients are only good to {result._error:.1e}; "
                f"implicitize({'curve' if self.dimension == 2 else 'patch'}, box=box) keeps their digits",
                BezimpWarning,
                stacklevel=2,
            )
        return result

    def _changed(self, box: Box, degree: tuple[int, ...]) -> Implicit:
        """A float equation on another box or at its true lower degrees, with its error carried along."""
        if box == self._box and degree == self.degree:
            return self
        matrices = list(map(_bernstein.change_matrix, self.degree, sides(self._box), sides(box), degree))
        old = to_rationals(self.coefficients)
        new = matrices[0] @ old @ matrices[1].T if old.ndim == 2 else _trivariate.transformed(old, matrices)
        pivot = new.flat[np.argmax(abs(new))]
        growth = math.prod(abs(matrix).sum(axis=1).max() for matrix in matrices) * abs(old).max() / abs(pivot)
        error = _relative_error(self._error * float(round_all([growth])[0]))
        coefficients = frozen(to_floats(new / pivot if self._normalized else new))
        return Implicit._float(coefficients, self.total_degree, box, error, self._rtol, self._normalized)

    def _terms(self) -> _notation.Terms:
        if self._power is not None:
            return _notation.exact_terms(self._power)
        centre = _notation.round_centre(self._box)
        return _notation.float_terms(self._power_about(*centre), centre, self._box, self._error)

    def __str__(self) -> str:
        """In Python's syntax. A float equation is written about a point near its box, to the digits that count."""
        return f"{_notation.plain_text(self._terms())} = 0"

    def _accuracy(self) -> str:
        return "exact" if self.exact else f"error {self._error:.0e}"

    def _short_text(self) -> str | None:
        """None for a long equation, which is mostly seen without writing it."""
        if self.total_degree > 6:
            return None
        # A decimal digit holds fewer than four bits.
        if (
            self._power is not None
            and max(value.numerator.bit_length() for value in self._power.flat) > 4 * _LONGEST_REPR
        ):
            return None
        return text if len(text := str(self)) <= _LONGEST_REPR else None

    def __repr__(self) -> str:
        kind = self._accuracy()
        if (text := self._short_text()) is None:
            return f"<Implicit of degree {self.degree}, total degree {self.total_degree}, {kind}>"
        return f"<Implicit {text}, {kind}>"

    def to_latex(self) -> str:
        """The equation as `str` gives it, in LaTeX without dollar signs."""
        return f"{_notation.latex(self._terms())} = 0"

    def _repr_latex_(self) -> str | None:
        return f"${text}$" if self.total_degree <= 12 and len(text := self.to_latex()) < 10_000 else None

    def to_c(self, name: str = "implicit") -> str:
        """The source of ``double name(double x, double y)``, which evaluates F in Bernstein form near the curve.

        For a surface it is ``double name(double x, double y, double z)``.
        """
        return _codegen.function(self._float_form(), name, _codegen.C)

    def to_glsl(self, name: str = "implicit") -> str:
        """The source of ``float name(vec2 p)``: as `to_c`, but a positive multiple of F that suits single precision.

        For a surface it takes a ``vec3``. A large equation is then a constant array, which needs GLSL 1.20 or ES 3.00.
        """
        return _codegen.function(self._float_form(), name, _codegen.GLSL)

    def to_sympy(self, x: Any = None, y: Any = None, z: Any = None) -> Any:
        """F as a SymPy expression, by default in the symbols x and y, and z for a surface."""
        self._check_z(z, required=False)
        return _symbolic.expression(self._terms(), *(x, y, z)[: self.dimension])

    def __getstate__(self) -> dict[str, Any]:
        state = {"version": 1 if self.dimension == 2 else 2, "total_degree": self.total_degree, "box": self._box}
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


def total_degree_of(power: Array) -> int:
    return int(np.argwhere(power).sum(axis=1).max())


def _shifted(power: Array, offsets: Sequence[Rational]) -> Array:
    if not any(offsets):
        return power.copy()
    return _bernstein.along_axes(power, [partial(_bernstein.shifted, offset=offset) for offset in offsets])


def _relative_error(drift: float) -> float:
    """The bound after scaling by the largest coefficient, when each has moved by `drift` of it."""
    return 2.001 * drift / (1 - drift) + 2 * HALF_ULP if drift < 0.5 else math.inf

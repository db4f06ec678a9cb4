"""An equation in each kind of number. `Implicit` checks arguments, and leaves the rest to one of these."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any, Protocol, TypeAlias

import numpy as np
from gmpy2 import mpq

from .._native.bindings.conversion import bernstein_form, round_all
from .._native.bindings.implicitization import copy_objects, curve_box
from .._numbers.arrays import as_array, frozen, rounded_array, to_floats, to_rationals
from .._numbers.errors import BezimpWarning
from .._numbers.hints import Array, Box, Floats, Rational
from .._numbers.options import as_box, sides
from .._polynomials import bernstein, trivariate, trivariate_doubles
from .._polynomials.evaluation import ExactPolynomial, FloatPolynomial, Point
from .._polynomials.precise_evaluation import PrecisePolynomial
from .._support.classes import lazy
from .._text import notation
from ..curve import Curve

UNIT_SQUARE: Box = (mpq(0), mpq(1), mpq(0), mpq(1))
HALF_ULP = 2.0**-54
"""The error of a correctly rounded coefficient, when the largest is 1."""
DIVISOR_GROWTH = 2.001
"""Dividing by a coefficient that has its own error doubles a bound. The excess covers the bound's own rounding."""
Polynomial: TypeAlias = FloatPolynomial | ExactPolynomial | PrecisePolynomial


class Form(Protocol):
    """The attributes and methods mean what those of `Implicit` do."""

    box: Box
    precision: int | None
    error: Any

    @property
    def shape(self) -> tuple[int, ...]: ...

    def total_degree(self) -> int: ...

    def coefficients(self) -> Array: ...

    def power_coefficients(self) -> Array: ...

    def power_about(self, *point: Rational) -> Array:
        """The exact coefficients, of the equation as stored, in powers of the distances from a point."""

    def in_doubles(self) -> FloatPolynomial | None:
        """The equation near its curve or patch; None if doubles cannot resolve that."""

    def for_values(self, *point: Any) -> tuple[Polynomial, Point]:
        """What gives the values at the user's arguments, and those as it takes them."""

    def on_box(self, box: Any) -> Form: ...

    def terms(self) -> notation.Terms: ...

    def state(self) -> dict[str, Any]:
        """What is stored, beside the box and the total degree."""

    def key(self) -> tuple[Any, ...]:
        """What equal equations share, beside the box, the shape and the precision."""


def _coordinates(point: Sequence[Any]) -> list[Array]:
    return [as_array(values, name, finite=False) for values, name in zip(point, "xyz")]


class ExactForm(Form):
    """Exact power coefficients. The `origin` is the curve, or the control box in doubles if there is one."""

    # `short_implicit` fills these too.
    __slots__ = ("_origin", "_total", "box", "power")
    precision, error = None, 0.0

    def __init__(self, power: Array, total: int | None, box: Box, origin: Curve | Box | None) -> None:
        self.power, self._total = power, total
        self.box, self._origin = box, origin

    @property
    def shape(self) -> tuple[int, ...]:
        return self.power.shape

    def total_degree(self) -> int:
        if self._total is None:
            self._total = total_degree_of(self.power)
        return self._total

    @lazy
    def _bernstein(self) -> Array:
        if self.power.ndim == 3:
            return frozen(trivariate.exact_bernstein(self.power, self.box))
        box = None if self.box is UNIT_SQUARE else list(self.box)
        return bernstein_form(self.power.ravel().tolist(), len(self.power), box)

    def coefficients(self) -> Array:
        return self._bernstein

    def power_coefficients(self) -> Array:
        return copy_objects(self.power)

    def power_about(self, *point: Rational) -> Array:
        return _shifted(self.power, point)

    def control_box(self) -> Box | None:
        origin = self._origin
        return curve_box(origin._for_kernel(0)) if isinstance(origin, Curve) else origin

    @lazy
    def _rounded(self) -> FloatPolynomial | None:
        return None if (box := self.control_box()) is None else FloatPolynomial.from_power(self.power, box)

    def in_doubles(self) -> FloatPolynomial | None:
        return self._rounded

    def for_values(self, *point: Any) -> tuple[Polynomial, Point]:
        arrays = _coordinates(point)
        exact = arrays[0].dtype == object and arrays[1].dtype == object and arrays[-1].dtype == object
        if exact or self._rounded is None:
            return ExactPolynomial(self.power, rounds=not exact), arrays
        return self._rounded, list(map(to_floats, arrays, "xyz"))

    def on_box(self, box: Any) -> ExactForm:
        return ExactForm(self.power, self._total, as_box(box, True, self.power.ndim), self._origin)

    def terms(self) -> notation.Terms:
        return notation.exact_terms(self.power)

    def state(self) -> dict[str, Any]:
        return {"power": self.power.tolist(), "curve_box": self.control_box()}

    def key(self) -> tuple[Any, ...]:
        return tuple(self.power.flat)


class DoubleForm(Form):
    """Bernstein coefficients in doubles, with their proven error and the `rtol` that was asked for."""

    precision = 53

    def __init__(self, values: Floats, total: int, box: Box, error: float, rtol: float, normalized: bool = True):
        self._values, self._total, self.box = values, total, box
        self.error, self._rtol, self._normalized = error, rtol, normalized

    @property
    def shape(self) -> tuple[int, ...]:
        return self._values.shape

    def total_degree(self) -> int:
        return self._total

    def coefficients(self) -> Array:
        return self._values

    def power_coefficients(self) -> Array:
        exact = self.power_about(*[0] * self._values.ndim)
        rounded = rounded_array(exact)
        if not np.isfinite(rounded).all() or ((abs(rounded) < np.finfo(float).tiny) & (exact != 0)).any():
            raise OverflowError(
                "the power coefficients lie outside the range of doubles; "
                "use .coefficients, or implicitize with exact=True"
            )
        return rounded

    def power_about(self, *point: Rational) -> Array:
        if self._values.ndim == 3:
            return trivariate_doubles.power_about(self._values, self.box, self._total, point)
        ends = sides(tuple(map(mpq, self.box)))
        changes = [partial(bernstein.to_power, low=(low - high) / 2, high=(high - low) / 2) for low, high in ends]
        local = bernstein.along_axes(to_rationals(self._values), changes)
        # Terms above the total degree hold only rounding. Dropping them changes least about the middle.
        local[np.indices(local.shape).sum(axis=0) > self._total] = mpq(0)
        return _shifted(local, [value - (low + high) / 2 for value, (low, high) in zip(point, ends)])

    @lazy
    def _polynomial(self) -> FloatPolynomial:
        return FloatPolynomial(self._values, self.box)

    def in_doubles(self) -> FloatPolynomial:
        return self._polynomial

    def for_values(self, *point: Any) -> tuple[Polynomial, Point]:
        return self._polynomial, list(map(to_floats, _coordinates(point), "xyz"))

    def on_box(self, box: Any) -> DoubleForm:
        result = self.changed(as_box(box, False, self._values.ndim), self.shape)
        if result.error > max(self._rtol, self.error):
            warnings.warn(
                f"on this box the coefficients are only good to {result.error:.1e}; "
                f"implicitize({'curve' if self._values.ndim == 2 else 'patch'}, box=box) keeps their digits",
                BezimpWarning,
                stacklevel=3,
            )
        return result

    def changed(self, box: Box, shape: tuple[int, ...]) -> DoubleForm:
        """On another box or at its true lower degrees, with its error carried along."""
        if box == self.box and shape == self.shape:
            return self
        if len(shape) == 3 and shape == self.shape and self._normalized:
            values, growth = trivariate_doubles.on_box(self._values, self.box, box)
        else:
            values, growth = self._by_matrices(box, shape)
        error = float(rescaled_error(np.array(self.error * float(round_all([growth])[0]))))
        return DoubleForm(values, self._total, box, error, self._rtol, self._normalized)

    def _by_matrices(self, box: Box, shape: tuple[int, ...]) -> tuple[Floats, Rational]:
        """The new coefficients, and the most by which their relative error can grow."""
        axes = zip(self.shape, sides(self.box), sides(box), shape)
        matrices = [bernstein.change_matrix(count - 1, old, new, new_count - 1) for count, old, new, new_count in axes]
        old = to_rationals(self._values)
        new = matrices[0] @ old @ matrices[1].T if old.ndim == 2 else trivariate.transformed(old, matrices)
        pivot = new.flat[np.argmax(abs(new))]
        growth = math.prod(abs(matrix).sum(axis=1).max() for matrix in matrices) * abs(old).max() / abs(pivot)
        return frozen(to_floats(new / pivot if self._normalized else new)), growth

    def terms(self) -> notation.Terms:
        centre = notation.round_centre(self.box)
        return notation.float_terms(self.power_about(*centre), centre, self.box, self.error)

    def state(self) -> dict[str, Any]:
        values = self._values.tolist()
        return {"coefficients": values, "error": self.error, "rtol": self._rtol, "normalized": self._normalized}

    def key(self) -> tuple[Any, ...]:
        return tuple(self._values.ravel().tolist())


def rescaled_error(drift: Floats) -> Floats:
    """The bound after scaling by the largest coefficient, when each has moved by `drift` of it. That rounds too."""
    with np.errstate(all="ignore"):
        return np.where(drift >= 0.5, np.inf, DIVISOR_GROWTH * drift / (1 - drift) + 2 * HALF_ULP)


def total_degree_of(power: Array) -> int:
    return int(np.argwhere(power).sum(axis=1).max())


def _shifted(power: Array, offsets: Sequence[Rational]) -> Array:
    if not any(offsets):
        return power.copy()
    return bernstein.along_axes(power, [partial(bernstein.shifted, offset=offset) for offset in offsets])

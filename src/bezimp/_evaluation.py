"""Values and gradients of an equation, in doubles or exactly, with NumPy's broadcasting."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.polynomial.polynomial import polyval2d

from ._native.bindings.conversion import round_all, rounded_form
from ._native.bindings.implicitization import evaluate
from ._numbers import Array, Box, Floats, Rational, to_rationals


def _spread(x: Array, y: Array) -> list[Array]:
    return list(np.broadcast_arrays(x, y)) if x.shape != y.shape else [x, y]


def _unwrapped(values: Array) -> Any:
    return values if values.ndim else values.item()


class FloatForm:
    """Bernstein coefficients in doubles, times an exact factor that may lie outside their range."""

    def __init__(self, coefficients: Floats, box: Box, factor: Rational = 1) -> None:
        self.coefficients, self.box, self.factor = coefficients, box, mpq(factor)

    @classmethod
    def from_power(cls, power: Array, box: Box) -> FloatForm:
        coefficients, factor = rounded_form(to_rationals(power).ravel().tolist(), len(power), box)
        return cls(coefficients, box, factor)

    def _evaluate(self, coefficients: Floats, x: Floats, y: Floats, factor: Rational) -> Any:
        x, y = (np.require(values, requirements=("C", "A")) for values in _spread(x, y))
        values = evaluate(np.ascontiguousarray(coefficients), self.box, x, y)
        if factor != 1:
            exponent = factor.numerator.bit_length() - factor.denominator.bit_length()
            values *= float(factor / mpq(2) ** exponent)
            np.ldexp(values, exponent, out=values)
        return _unwrapped(values)

    def value(self, x: Floats, y: Floats) -> Any:
        return self._evaluate(self.coefficients, x, y, self.factor)

    def gradient(self, x: Floats, y: Floats) -> tuple[Any, Any]:
        return self._slope(0, x, y), self._slope(1, x, y)

    def _slope(self, axis: int, x: Floats, y: Floats) -> Any:
        degree = self.coefficients.shape[axis] - 1
        differences = degree * np.diff(self.coefficients, axis=axis) if degree else np.zeros((1, 1))
        return self._evaluate(differences, x, y, self.factor / mpq(self.box[2 * axis + 1] - self.box[2 * axis]))


class ExactForm:
    """Exact power coefficients. With `rounds`, arguments may be floats, and results are."""

    def __init__(self, power: Array, rounds: bool) -> None:
        self.power, self.rounds = power, rounds

    def _evaluate(self, power: Array, x: Array, y: Array) -> Any:
        if not all(values.dtype == object or np.isfinite(values).all() for values in (x, y)):
            raise ValueError("x and y must be finite, but a value is NaN or infinite")
        x, y = _spread(x, y)
        values = polyval2d(to_rationals(x).ravel(), to_rationals(y).ravel(), power)
        return _unwrapped((round_all(values.tolist()) if self.rounds else values).reshape(x.shape))

    def value(self, x: Array, y: Array) -> Any:
        return self._evaluate(self.power, x, y)

    def gradient(self, x: Array, y: Array) -> tuple[Any, Any]:
        return self._evaluate(_derivative(self.power), x, y), self._evaluate(_derivative(self.power.T).T, x, y)


def _derivative(power: Array) -> Array:
    return power[1:] * np.arange(1, len(power)).astype(object)[:, None] if len(power) > 1 else power * 0


def _exact_distance(value: Rational, slope_x: Rational, slope_y: Rational) -> float:
    slope = max(abs(slope_x), abs(slope_y))
    if not slope:
        return math.inf if value else 0.0
    ratio, along_x, along_y = round_all([abs(value) / slope, slope_x / slope, slope_y / slope]).tolist()
    return float(ratio / math.hypot(along_x, along_y))


def first_order_distance(form: ExactForm | FloatForm, x: Array, y: Array) -> Any:
    """|F| / |grad F|. The equation's scale is left out first, since it cancels and may overflow."""
    if isinstance(form, ExactForm):
        exact = ExactForm(form.power, rounds=False)
        return _unwrapped(np.vectorize(_exact_distance, otypes=[float])(exact.value(x, y), *exact.gradient(x, y)))
    unscaled = FloatForm(form.coefficients, form.box)
    size = np.abs(unscaled.value(x, y))
    with np.errstate(divide="ignore", invalid="ignore"):
        return _unwrapped(np.where(size == 0, 0.0, size / np.hypot(*unscaled.gradient(x, y))))


def float_quotient(top: FloatForm, bottom: FloatForm, x: Floats, y: Floats) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return _unwrapped(np.divide(top.value(x, y), bottom.value(x, y)))


def exact_quotient(top: Array, bottom: Array, x: Array, y: Array, rounds: bool) -> Any:
    """The quotient of two arrays of power coefficients. With `rounds`, a zero divisor behaves as in doubles."""
    above, below = (np.array(ExactForm(power, rounds=False).value(x, y), dtype=object) for power in (top, bottom))
    if rounds:
        pairs = zip(above.flat, below.flat)
        values = [round_all([a / b])[0] if b else math.inf * ((a > 0) - (a < 0)) for a, b in pairs]
        return _unwrapped(np.array(values, dtype=float).reshape(above.shape))
    if not below.all():
        raise ZeroDivisionError(
            "the formula's denominator is zero at a point, which is singular, is off the curve, or has no finite "
            "parameter; bezimp.invert finds all the parameters of a point"
        )
    return above / below

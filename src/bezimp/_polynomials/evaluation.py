"""Values and gradients of an equation, in doubles or exactly, with NumPy's broadcasting."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq

from .._native.bindings.conversion import round_all, rounded_form
from .._native.bindings.implicitization import evaluate
from .._native.bindings.trivariate import evaluate as evaluate_trivariate
from .._numbers.arrays import contiguous_doubles, to_rationals
from .._numbers.hints import Array, Box, Floats, Rational
from .._numbers.memory import combination_bits, evaluate_in_blocks
from . import trivariate, trivariate_rounding
from .bernstein import power_derivative

Point: TypeAlias = Sequence[Array]
"""An array for each of two or three coordinates."""


def _unwrapped(values: Array) -> Any:
    return values if values.ndim else values.item()


class FloatPolynomial:
    """Bernstein coefficients in doubles, times an exact factor that may lie outside their range."""

    def __init__(self, coefficients: Floats, box: Box, factor: Rational = 1) -> None:
        self.coefficients, self.box, self.factor = coefficients, box, mpq(factor)

    @classmethod
    def from_power(cls, power: Array, box: Box) -> FloatPolynomial:
        if power.ndim == 2:
            coefficients, factor = rounded_form(to_rationals(power).ravel().tolist(), len(power), box)
        else:
            coefficients, factor = trivariate_rounding.in_doubles(power, box)
        return cls(coefficients, box, factor)

    def _evaluate(self, coefficients: Floats, point: Point, factor: Rational) -> Any:
        if not point[0].shape == point[1].shape == point[-1].shape:
            point = np.broadcast_arrays(*point)
        point = list(map(contiguous_doubles, point))
        kernel = evaluate if len(point) == 2 else evaluate_trivariate
        values = kernel(np.ascontiguousarray(coefficients), self.box, *point)
        if factor != 1:
            exponent = factor.numerator.bit_length() - factor.denominator.bit_length()
            values *= float(factor / mpq(2) ** exponent)
            np.ldexp(values, exponent, out=values)
        return _unwrapped(values)

    def value(self, *point: Floats) -> Any:
        return self._evaluate(self.coefficients, point, self.factor)

    def gradient(self, *point: Floats) -> tuple[Any, ...]:
        return tuple([self._slope(axis, point) for axis in range(len(point))])

    def distance(self, *point: Floats) -> Any:
        """|F| / |grad F|. The factor is left out first, since it cancels and may overflow."""
        unscaled = FloatPolynomial(self.coefficients, self.box)
        size = np.abs(unscaled.value(*point))
        with np.errstate(divide="ignore", invalid="ignore"):
            return _unwrapped(np.where(size == 0, 0.0, size / reduce(np.hypot, unscaled.gradient(*point))))

    def _slope(self, axis: int, point: Point) -> Any:
        degree = self.coefficients.shape[axis] - 1
        differences = degree * np.diff(self.coefficients, axis=axis) if degree else np.zeros((1,) * len(point))
        return self._evaluate(differences, point, self.factor / mpq(self.box[2 * axis + 1] - self.box[2 * axis]))


class ExactPolynomial:
    """Exact power coefficients. With `rounds`, arguments may be floats, and results are."""

    def __init__(self, power: Array, rounds: bool) -> None:
        self.power, self.rounds = power, rounds

    def value(self, *point: Array) -> Any:
        return self._evaluate(self.power, point)

    def gradient(self, *point: Array) -> tuple[Any, ...]:
        return tuple(self._evaluate(power_derivative(self.power, axis), point) for axis in range(len(point)))

    def distance(self, *point: Array) -> Any:
        polynomials = [self.power, *(power_derivative(self.power, axis) for axis in range(len(point)))]
        return _exact_values(polynomials, point, np.vectorize(_exact_distance, otypes=[float]), rounds=True)

    def _evaluate(self, power: Array, point: Point) -> Any:
        def finish(values: Array) -> Array:
            return round_all(values.tolist()) if self.rounds else values

        return _exact_values([power], point, finish, self.rounds)


def _exact_values(polynomials: list[Array], point: Point, finish: Callable[..., Array], rounds: bool) -> Any:
    """`finish` turns the flat values of the polynomials, which have one shape, into a result for each point."""
    if not all(values.dtype == object or np.isfinite(values).all() for values in point):
        names = "x and y" if len(point) == 2 else "x, y and z"
        raise ValueError(f"{names} must be finite, but a value is NaN or infinite")

    def evaluate_block(*block: Array) -> Array:
        x, y, *z = map(to_rationals, block)
        return finish(
            *(
                trivariate.values_at(p, x, y, *z) if z else np.polynomial.polynomial.polyval2d(x, y, p)
                for p in polynomials
            )
        )

    shape = polynomials[0].shape
    values = evaluate_in_blocks(
        evaluate_block,
        point,
        [count - 1 for count in shape],
        max(map(combination_bits, polynomials)),
        results=1,
        temporaries=len(polynomials) + (3 * shape[1] if len(shape) == 2 else 1),
        rounds=rounds,
    )
    return _unwrapped(values)


def _exact_distance(value: Rational, *slopes: Rational) -> float:
    steepest = max(map(abs, slopes))
    if not steepest:
        return math.inf if value else 0.0
    ratio, *direction = round_all([part / steepest for part in (abs(value), *slopes)]).tolist()
    return float(ratio / math.hypot(*direction))


def float_quotient(top: FloatPolynomial, bottom: FloatPolynomial, x: Floats, y: Floats) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return _unwrapped(np.divide(top.value(x, y), bottom.value(x, y)))


def exact_quotient(top: Array, bottom: Array, x: Array, y: Array, rounds: bool) -> Any:
    """The quotient of two arrays of power coefficients. With `rounds`, a zero divisor behaves as in doubles."""
    return _exact_values([top, bottom], [x, y], _rounded_quotients if rounds else _quotients, rounds)


def _rounded_quotients(above: Array, below: Array) -> Floats:
    return np.array([round_all([a / b])[0] if b else math.inf * ((a > 0) - (a < 0)) for a, b in zip(above, below)])


def _quotients(above: Array, below: Array) -> Array:
    if not below.all():
        raise ZeroDivisionError(
            "the formula's denominator is zero at a point, which is singular, is off the curve, or has no finite "
            "parameter; bezimp.invert finds all the parameters of a point"
        )
    quotients: Array = above / below
    return quotients

"""An equation at a chosen precision."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._native.bindings.conversion import round_all
from .._native.bindings.memory import require_numbers
from .._numbers.arrays import frozen
from .._numbers.hints import Array, Rational
from .._numbers.memory import mean_bits, number_bits
from .._numbers.rounding import round_binary, round_products
from .._numbers.unrounded import is_double, unrounded_array
from .._polynomials import trivariate_rounding
from .._polynomials.evaluation import FloatPolynomial, Point
from .._polynomials.precise_evaluation import PrecisePolynomial
from .._support.classes import lazy
from .._text import notation
from ._forms import ExactForm, Form, Polynomial

_SMALLEST_DOUBLE_EXPONENT = -1074


class PreciseForm(Form):
    """An exact equation times a scale, so that each coefficient and value is rounded only once, to an mpfr."""

    precision: int

    def __init__(self, exact: ExactForm, bits: int, normalized: bool) -> None:
        self.exact, self.precision, self._normalized = exact, bits, normalized
        self.box = tuple(round_all(list(exact.box)).tolist()) if all(map(is_double, exact.box)) else exact.box
        # Half an ulp of the largest coefficient; or of the numbers just below it, if it is exactly 1.
        exponent = -bits - normalized
        is_small = exponent < _SMALLEST_DOUBLE_EXPONENT
        self.error = round_binary(1, exponent, bits) if is_small else math.ldexp(1.0, exponent)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.exact.shape

    def total_degree(self) -> int:
        return self.exact.total_degree()

    @lazy
    def _scale(self) -> Rational:
        if not self._normalized:
            return mpq(1)
        if len(self.shape) == 3:
            return 1 / trivariate_rounding.first_largest(self.exact.power, self.box)
        values = self.exact.coefficients()
        return 1 / values.flat[np.argmax(abs(values))]

    @lazy
    def _bernstein(self) -> Array:
        if len(self.shape) == 2 or not self._normalized:
            return frozen(round_products(self.exact.coefficients(), self._scale, self.precision))
        values, pivot = trivariate_rounding.at_precision(self.exact.power, self.box, self.precision)
        self._scale = 1 / pivot
        return values

    def coefficients(self) -> Array:
        return self._bernstein

    def power_coefficients(self) -> Array:
        return round_products(self.exact.power, self._scale, self.precision)

    def power_about(self, *point: Rational) -> Array:
        exact = self.exact.power_about(*point)
        require_numbers(exact.size, mean_bits(exact) + number_bits(self._scale))
        scaled: Array = exact * self._scale
        return scaled

    def in_doubles(self) -> FloatPolynomial | None:
        rounded = self.exact.in_doubles()
        return rounded and FloatPolynomial(rounded.coefficients, rounded.box, rounded.factor * self._scale)

    @lazy
    def _polynomial(self) -> PrecisePolynomial:
        return PrecisePolynomial(self.exact.power, self._scale, self.precision)

    def for_values(self, *point: Any) -> tuple[Polynomial, Point]:
        arrays = list(map(unrounded_array, point, "xyz"))
        return self._polynomial, arrays

    def on_box(self, box: Any) -> PreciseForm:
        return PreciseForm(self.exact.on_box(box), self.precision, self._normalized)

    def terms(self) -> notation.Terms:
        centre = notation.round_centre(self.exact.control_box() or self.box)
        return notation.precise_terms(self.power_about(*centre), centre, self.precision)

    def state(self) -> dict[str, Any]:
        own = {"version": 2, "box": self.exact.box, "precision": self.precision, "normalized": self._normalized}
        return {**self.exact.state(), **own}

    def key(self) -> tuple[Any, ...]:
        return tuple(self.power_about(*[0] * len(self.shape)).flat)

"""Correctly rounded values of a polynomial: worked out in integers, and rounded once."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from gmpy2 import mpz

from .._numbers.arrays import object_array
from .._numbers.denominators import over_common_denominator
from .._numbers.hints import Array, BigFloat, Integer, Rational
from .._numbers.memory import combination_bits, evaluate_in_blocks
from .._numbers.rounding import infinity, round_binary, round_ratio, round_square_root
from .bernstein import power_derivative
from .evaluation import Point


class _Argument:
    """Values of one variable, as numerators and the powers of their denominators."""

    def __init__(self, values: Array, degree: int) -> None:
        shape = values.shape
        self.tops = object_array([value.numerator for value in values.flat], shape)
        bottoms = object_array([value.denominator for value in values.flat], shape)
        self.bottom_powers = [object_array([mpz(1)] * values.size, shape)]
        for _ in range(degree):
            self.bottom_powers.append(self.bottom_powers[-1] * bottoms)

    def horner(self, coefficients: list[Any]) -> Array:
        """The polynomial's values, times the last of `bottom_powers`. Its leading zeros may be left out."""
        powers = self.bottom_powers[-len(coefficients) :]
        total: Array = powers[0] * coefficients[-1]
        for coefficient, bottom_power in zip(coefficients[-2::-1], powers[1:]):
            total = total * self.tops + bottom_power * coefficient
        return total


def _nested_horner(coefficients: list[Any], arguments: list[_Argument]) -> Array:
    """Horner's rule in each variable, on lists that are nested as deeply."""
    first, *others = arguments
    if others:
        return first.horner([_nested_horner(inner, others) for inner in coefficients])
    while len(coefficients) > 1 and not coefficients[-1]:
        coefficients.pop()
    return first.horner(coefficients)


class PrecisePolynomial:
    """Exact power coefficients times an exact factor. Arguments are arrays of mpq, and results are mpfr."""

    def __init__(self, power: Array, factor: Rational, bits: int) -> None:
        self.integers, common = over_common_denominator(power)
        self.factor, self.bits = factor / common, bits
        self.coefficient_bits = combination_bits(self.integers)

    def _numerators(self, polynomials: list[Array], point: Point) -> tuple[list[Array], Array]:
        """The values of each polynomial, over one denominator for each point."""
        arguments = [_Argument(values, count - 1) for values, count in zip(point, self.integers.shape)]
        tops = [_nested_horner(polynomial.tolist(), arguments) for polynomial in polynomials]
        return tops, reduce(operator.mul, (argument.bottom_powers[-1] for argument in arguments))

    def _slopes(self) -> list[Array]:
        return [power_derivative(self.integers, axis) for axis in range(self.integers.ndim)]

    def _scaled(self, bottom: Integer, top: Integer) -> BigFloat:
        return round_ratio(top * self.factor.numerator, bottom * self.factor.denominator, self.bits)

    def _distance(self, _bottom: Integer, value: Integer, *slopes: Integer) -> BigFloat:
        if not any(slopes):
            return infinity(self.bits) if value else round_binary(0, 0, self.bits)
        return round_square_root(value**2, sum(slope**2 for slope in slopes), self.bits)

    def _at_points(self, function: Callable[..., BigFloat], polynomials: list[Array], point: Point) -> Any:
        """`function` takes the denominator at a point, and the numerators of the polynomials there."""

        def evaluate_block(*block: Array) -> Array:
            tops, bottoms = self._numerators(polynomials, block)
            return object_array(list(map(function, bottoms, *tops)), bottoms.shape)

        shape = self.integers.shape
        values = evaluate_in_blocks(
            evaluate_block,
            point,
            [count - 1 for count in shape],
            self.coefficient_bits,
            results=1,
            temporaries=2 * sum(shape),
            precision=self.bits,
        )
        return values if values.ndim else values.item()

    def value(self, *point: Array) -> Any:
        return self._at_points(self._scaled, [self.integers], point)

    def gradient(self, *point: Array) -> tuple[Any, ...]:
        return tuple(self._at_points(self._scaled, [slope], point) for slope in self._slopes())

    def distance(self, *point: Array) -> Any:
        """|F| / |grad F|, in which the factor and the denominators cancel."""
        return self._at_points(self._distance, [self.integers, *self._slopes()], point)

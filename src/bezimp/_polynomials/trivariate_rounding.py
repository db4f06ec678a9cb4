"""Correctly rounded Bernstein coefficients in three variables, mostly from truncated integers.

The exact coefficients can fill gigabytes, so only the undecided ones are computed, a plane at a time. The bound is
derived in docs/internals/bounds.md, under "Rounding a surface's equation".
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._native.bindings.trivariate import axis_products
from .._numbers.arrays import frozen, object_array
from .._numbers.hints import Array, Box, Floats, Integer, Rational
from .._numbers.rounding import round_ratio
from .trivariate import forward_differences, pascal_matrix

DOUBLE_BITS = 53
# Coefficients near the surface are far smaller than the largest. Those down to about 2**-170 of it are still decided.
_SPARE_BITS = 192


class _Enclosures:
    """Each Bernstein coefficient, times divisor / 2**shift, lies less than `radius` - 1 from its estimate."""

    def __init__(self, power: Array, box: Box, bits: int) -> None:
        require_numbers(3 * power.size, bits)  # The estimates, and the two ends of each.
        self.differences, self.divisor = forward_differences(power, box)
        self.pascal = [pascal_matrix(count) for count in power.shape]
        degrees = sum(power.shape) - 3
        # The largest coefficient has at least so many bits.
        terms = np.argwhere(self.differences).tolist()
        length = max(self.differences[i, j, k].bit_length() - i - j - k for i, j, k in terms)
        self.shift = max(0, length - degrees - bits - _SPARE_BITS)
        self.radius = 2**degrees + 1 if self.shift else 0
        self.estimates = axis_products(self.differences >> self.shift, self.pascal)

    def _exact(self, wanted: Array) -> Iterator[tuple[tuple[int, int, int], Integer]]:
        """The places where a mask is true, in order, and the coefficients there times the divisor."""
        in_x, in_y, in_z = self.pascal
        for i in np.flatnonzero(wanted.any(axis=(1, 2))).tolist():
            rows, columns = np.flatnonzero(wanted[i].any(axis=1)), np.flatnonzero(wanted[i].any(axis=0))
            (plane,) = axis_products(self.differences, [in_x[i : i + 1], in_y[rows], in_z[columns]])
            for j, k in np.argwhere(wanted[i][np.ix_(rows, columns)]).tolist():
                yield (i, rows[j], columns[k]), plane[j, k]

    def pivot(self) -> Integer:
        """The first coefficient of the largest magnitude, times the divisor."""
        sizes = abs(self.estimates)
        return max((value for _, value in self._exact(sizes >= sizes.max() - 2 * self.radius)), key=abs)

    def rounded(self, quotient: Callable[[Integer, Integer], Any]) -> tuple[Array, Rational]:
        """The coefficients over the pivot, and the pivot. `quotient` rounds a ratio whose bottom is positive."""
        pivot = self.pivot()
        sign, size = (1 if pivot > 0 else -1), abs(pivot)
        bottom = size >> self.shift

        def ends(offset: int) -> Array:
            values = [quotient(sign * estimate + offset, bottom) for estimate in self.estimates.flat]
            return object_array(values, self.estimates.shape)

        result = ends(-self.radius)
        if self.radius:
            for place, value in self._exact(result != ends(self.radius)):
                result[place] = quotient(sign * value, size)
        return result, mpq(pivot, self.divisor)


def _nearest_double(top: Integer, bottom: Integer) -> float:
    """Python divides ints with one rounding, also below the normal range. The sum turns -0.0 into 0.0."""
    return int(top) / int(bottom) + 0.0


def in_doubles(power: Array, box: Box) -> tuple[Floats, Rational]:
    """The Bernstein coefficients on a box, scaled so that the first of the largest is 1, and its exact value."""
    coefficients, pivot = _Enclosures(power, box, DOUBLE_BITS).rounded(_nearest_double)
    return frozen(coefficients.astype(np.float64)), pivot


def at_precision(power: Array, box: Box, bits: int) -> tuple[Array, Rational]:
    """As `in_doubles`, in mpfr of so many bits."""
    coefficients, pivot = _Enclosures(power, box, bits).rounded(partial(round_ratio, bits=bits))
    return frozen(coefficients), pivot


def first_largest(power: Array, box: Box) -> Rational:
    """The exact value of the first Bernstein coefficient of the largest magnitude."""
    enclosures = _Enclosures(power, box, 0)
    return mpq(enclosures.pivot(), enclosures.divisor)

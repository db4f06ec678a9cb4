"""Exact changes of basis for Bernstein coefficients in three variables that are doubles.

Both go through powers of coordinates that run from -1 to 1 on the box. The matrices to those have short integers, and
what follows multiplies only by numbers as short as the box's.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from gmpy2 import mpq, mpz

from .._native.bindings.memory import require_numbers
from .._native.bindings.trivariate import axis_products
from .._numbers.arrays import frozen, object_array
from .._numbers.hints import Array, Box, Floats, Integer, Rational
from .._numbers.options import sides
from .trivariate import power_on_box
from .trivariate_rounding import DOUBLE_BITS, in_doubles


@lru_cache(maxsize=8)
def _centring_matrix(degree: int) -> Array:
    """Column i has the power coefficients of comb(degree, i) * (1 - s)**(degree - i) * (1 + s)**i."""
    columns = [[mpz(math.comb(degree, k)) * (-1) ** k for k in range(degree + 1)]]
    for _ in range(degree):
        last, column = columns[-1], [mpz(1)]
        for k in range(degree):
            column.append(column[k] + last[k] + last[k + 1])
        columns.append(column)
    entries = [column[k] * math.comb(degree, i) for k in range(degree + 1) for i, column in enumerate(columns)]
    return frozen(object_array(entries, (degree + 1, degree + 1)))


def _centred_power(values: Floats) -> tuple[Array, Integer]:
    """The power coefficients in the coordinates from -1 to 1, as integers and their denominator."""
    fractions, exponents = np.frexp(values.ravel())
    least = min(int(exponents.min()), 0)
    require_numbers(values.size, DOUBLE_BITS + int(exponents.max()) - least)
    mantissas, shifts = np.ldexp(fractions, DOUBLE_BITS).astype(np.int64).tolist(), (exponents - least).tolist()
    integers = object_array([mpz(top) << shift for top, shift in zip(mantissas, shifts)], values.shape)
    power = axis_products(integers, [_centring_matrix(count - 1) for count in values.shape])
    return power, mpz(1) << DOUBLE_BITS - least + sum(values.shape) - 3


def _centred_ends(box: Box, other: Box) -> Iterator[Rational]:
    """The other box, in the coordinates that run from -1 to 1 on the first."""
    for (low, high), ends in zip(sides(tuple(map(mpq, box))), sides(other)):
        for end in ends:
            yield (2 * mpq(end) - low - high) / (high - low)


def power_about(values: Floats, box: Box, total: int, point: Sequence[Rational]) -> Array:
    """The exact coefficients in powers of the distances from a point, up to the total degree."""
    power, divisor = _centred_power(values)
    # Terms above the total degree hold only rounding. Dropping them changes least about the middle.
    power[np.indices(power.shape).sum(axis=0) > total] = mpz(0)
    unit_cube = tuple(mpq(start) + step for start in point for step in (0, 1))
    return power_on_box(power, divisor, tuple(_centred_ends(box, unit_cube)))


def on_box(values: Floats, box: Box, new_box: Box) -> tuple[Floats, Rational]:
    """As `in_doubles`, the coefficients on another box; and the most by which their relative error can grow."""
    power, divisor = _centred_power(values)
    ends = tuple(_centred_ends(box, new_box))
    coefficients, pivot = in_doubles(power, ends)
    # A row of the change's matrix is a product of de Casteljau steps at the two ends. The magnitudes of a step at s
    # add up to max(1, |s|), so the largest sum is that of the first or the last row.
    norm = math.prod(max(1, *map(abs, pair)) ** (count - 1) for pair, count in zip(sides(ends), values.shape))
    return coefficients, norm * mpq(float(abs(values).max())) * divisor / abs(pivot)

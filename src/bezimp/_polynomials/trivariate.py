"""Exact algebra on the coefficients of a polynomial in three variables, kept in integers until the end."""

import math
from collections.abc import Sequence

import gmpy2
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._native.bindings.trivariate import axis_products, substituted
from .._numbers.arrays import object_array
from .._numbers.denominators import over_common_denominator
from .._numbers.hints import Array, Box, Integer, Rational
from .._numbers.memory import number_bits

_ZERO = mpq(0)


def _divided(integers: Array, divisor: Integer) -> Array:
    """In place, so that each integer is freed as its fraction is made."""
    require_numbers(integers.size, divisor.bit_length())
    flat = integers.reshape(-1)
    for k, value in enumerate(flat):
        flat[k] = mpq(value, divisor) if value else _ZERO
    return integers


def transformed(values: Array, matrices: Sequence[Array]) -> Array:
    """An exact array with an exact matrix applied along each axis."""
    (integers, *factors), denominators = zip(*map(over_common_denominator, [values, *matrices]))
    return _divided(axis_products(integers, factors), math.prod(denominators))


def values_at(power: Array, *coordinates: Array) -> Array:
    """The polynomial's values at points whose x, y and z are three flat arrays of mpq."""
    integers, denominator = over_common_denominator(power)
    degrees = [count - 1 for count in power.shape]
    values = []
    for point in zip(*coordinates):
        rows = [_homogeneous_powers(value, degree) for value, degree in zip(point, degrees)]
        values.append(mpq(axis_products(integers, rows).item(), denominator * math.prod(row[0, 0] for row in rows)))
    return object_array(values)


def _homogeneous_powers(value: Rational, degree: int) -> Array:
    require_numbers(degree + 1, degree * number_bits(value))
    top, bottom = value.numerator, value.denominator
    return object_array([top**k * bottom ** (degree - k) for k in range(degree + 1)], (1, degree + 1))


def _on_unit_cube(power: Array, box: Box, over_binomials: bool) -> tuple[Array, Integer]:
    """The power coefficients in coordinates that run from 0 to 1 on a box, and their positive denominator."""
    integers, divisor = over_common_denominator(power)
    axes = []
    for count, low, high in zip(power.shape, map(mpq, box[::2]), map(mpq, box[1::2])):
        degree, width = count - 1, high - low
        require_numbers(count, degree * number_bits(width, low))
        bottoms = [gmpy2.comb(degree, k) if over_binomials else 1 for k in range(count)]
        before = _homogeneous_powers(mpq(1, low.denominator), degree)[0].tolist()
        after, denominator = over_common_denominator(
            object_array([(width * low.denominator) ** k / bottoms[k] for k in range(count)], (count,))
        )
        axes.append((before, low.numerator, after.tolist()))
        divisor *= before[0] * denominator
    return substituted(integers, axes), divisor


def power_on_box(power: Array, divisor: Integer, box: Box) -> Array:
    """Those of power / divisor in coordinates that run from 0 to 1 on a box, in lowest terms."""
    integers, denominator = _on_unit_cube(power, box, over_binomials=False)
    return _divided(integers, divisor * denominator)


def forward_differences(power: Array, box: Box) -> tuple[Array, Integer]:
    """The forward differences of the Bernstein coefficients on a box, at [0, 0, 0], and their positive denominator.

    In coordinates that run from 0 to 1, they are the power coefficients over binomials. So they are zero above the
    total degree, and about six times fewer than the Bernstein coefficients, which `pascal_matrix` makes from them.
    """
    return _on_unit_cube(power, box, over_binomials=True)


def pascal_matrix(order: int) -> Array:
    """The matrix from forward differences to the sequence that has them."""
    return object_array([gmpy2.comb(i, k) for i in range(order) for k in range(order)], (order, order))


def exact_bernstein(power: Array, box: Box) -> Array:
    """The Bernstein coefficients on a box, in lowest terms."""
    differences, divisor = forward_differences(power, box)
    return _divided(axis_products(differences, [pascal_matrix(count) for count in power.shape]), divisor)

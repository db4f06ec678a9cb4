"""The exact homogeneous coordinates X, Y, Z and W of a patch, as arrays of shape (4, rows, columns).

A triangle fills the places with i + j <= n, and has zeros in the others.
"""

from functools import lru_cache
from math import comb

import numpy as np
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._numbers.arrays import frozen, object_array
from .._numbers.hints import Array
from .._numbers.memory import mean_bits
from .._polynomials.bernstein import along_axes, from_power_columns
from ._input import PatchData, triangle_degree

_ZERO, _ONE = mpq(0), mpq(1)


def grid_shape(data: PatchData) -> tuple[int, int]:
    if data.basis == "triangle":
        rows = triangle_degree(len(data.every_digit["points"])) + 1
        return rows, rows
    shapes = [array.shape for array in data.every_digit.values()]
    return max(shape[0] for shape in shapes), max(shape[1] for shape in shapes)


def _triangle_mask(rows: int) -> Array:
    """Selects the places of a triangle, in the order of its flat list of points."""
    return np.tri(rows, dtype=bool)[::-1]


def _rational(array: Array) -> Array:
    if array.dtype == object:
        return array
    # gmpy2 reads two integers several times faster than it reads a float.
    return object_array([mpq(*value.as_integer_ratio()) for value in array.ravel().tolist()], array.shape)


def _power_grid(data: PatchData) -> Array:
    grid = np.full((4, *grid_shape(data)), _ZERO, dtype=object)
    for layer, array in zip(grid, data.every_digit.values()):
        layer[: array.shape[0], : array.shape[1]] = _rational(array)
    return grid


def _weighted_grid(data: PatchData, with_factors: bool) -> Array:
    rows, columns = grid_shape(data)
    require_numbers(4 * rows * columns, sum(map(mean_bits, data.every_digit.values())) + rows + columns)
    triangular = data.basis == "triangle"
    places = _triangle_mask(rows) if triangular else ...
    weights = _basis_factors(rows, columns, triangular)[places] if with_factors else _ONE
    if "weights" in data.every_digit:
        weights = _rational(data.every_digit["weights"]) * weights
    points, grid = _rational(data.every_digit["points"]), np.full((4, rows, columns), _ZERO, dtype=object)
    grid[3][places] = weights
    for axis in range(3):
        grid[axis][places] = points[..., axis] * weights
    return grid


@lru_cache(maxsize=32)
def _basis_factors(rows: int, columns: int, triangular: bool) -> Array:
    """The binomial or multinomial coefficients of the Bernstein polynomials."""
    factors = [
        mpq(comb(rows - 1, i) * comb(columns - 1 - i * triangular, j)) for i in range(rows) for j in range(columns)
    ]
    return frozen(object_array(factors, (rows, columns)))


def monomial_terms(data: PatchData) -> Array:
    """The coefficients of s**i t**j.

    In the power basis s and t are u and v. They are u / (1-u) and v / (1-v) for a tensor-product patch, and
    u / (1-u-v) and v / (1-u-v) for a triangle.
    """
    return _power_grid(data) if data.basis == "power" else _weighted_grid(data, with_factors=True)


def homogeneous_net(data: PatchData) -> Array:
    """The Bernstein coefficients: each control point times its weight, and the weight."""
    if data.basis != "power":
        return _weighted_grid(data, with_factors=False)
    return along_axes(_power_grid(data), [np.copy, from_power_columns, from_power_columns])

"""The exact homogeneous coordinates X, Y, Z and W of a patch, as arrays of shape (4, rows, columns).

A triangle fills the places with i + j <= n, and has zeros in the others.
"""

from __future__ import annotations

from functools import lru_cache
from math import comb

import numpy as np
from gmpy2 import mpq

from . import _bernstein
from ._numbers import Array, frozen, object_array, to_rationals
from ._patch_input import PatchData, triangle_degree

_ZERO, _ONE = mpq(0), mpq(1)


def grid_shape(data: PatchData) -> tuple[int, int]:
    if data.basis == "triangle":
        rows = triangle_degree(len(data.arrays["points"])) + 1
        return rows, rows
    shapes = [array.shape for array in data.arrays.values()]
    return max(shape[0] for shape in shapes), max(shape[1] for shape in shapes)


def triangle_mask(rows: int) -> Array:
    """Selects the places of a triangle, in the order of its flat list of points."""
    return np.tri(rows, dtype=bool)[::-1]


def _rational(array: Array) -> Array:
    return array if array.dtype == object else to_rationals(array)


def _given_grid(data: PatchData) -> Array:
    """The coefficients in the patch's own basis."""
    grid = np.full((4, *grid_shape(data)), _ZERO, dtype=object)
    if data.basis == "power":
        for layer, array in zip(grid, data.arrays.values()):
            layer[: array.shape[0], : array.shape[1]] = _rational(array)
        return grid
    points, weights = _rational(data.arrays["points"]), data.arrays.get("weights")
    places = triangle_mask(grid.shape[1]) if data.basis == "triangle" else ...
    grid[3][places] = weights = _ONE if weights is None else _rational(weights)
    for axis in range(3):
        grid[axis][places] = points[..., axis] if weights is _ONE else points[..., axis] * weights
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
    grid = _given_grid(data)
    return grid if data.basis == "power" else grid * _basis_factors(*grid.shape[1:], data.basis == "triangle")


def homogeneous_net(data: PatchData) -> Array:
    """The Bernstein coefficients: each control point times its weight, and the weight."""
    grid = _given_grid(data)
    for _ in range(2 if data.basis == "power" else 0):
        rows = [_bernstein.from_power(row) for layer in grid.tolist() for row in layer]
        grid = object_array([value for row in rows for value in row], grid.shape).swapaxes(1, 2)
    return grid

"""From the arguments of a patch's constructors to checked arrays."""

from math import isqrt
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from .._native.bindings.patch_points import MAX_PATCH_DEGREE
from .._numbers.arrays import as_array, frozen, raw_array, same_kind, to_floats
from .._numbers.hints import Array
from .._numbers.unrounded import is_double, is_wide, unrounded_array

Basis: TypeAlias = Literal["tensor", "triangle", "power"]

POWER_NAMES = ("x", "y", "z", "w")


class PatchData(NamedTuple):
    """What a patch holds. The arrays have the names of the arguments, and are all mpq or all doubles.

    As a curve does, a float patch keeps wide numbers beside its doubles. No module outside this folder reads these.
    """

    basis: Basis
    arrays: dict[str, Array]
    unrounded: dict[str, Array] | None = None

    @property
    def exact(self) -> bool:
        return bool(next(iter(self.arrays.values())).dtype == object)

    @property
    def every_digit(self) -> dict[str, Array]:
        return self.unrounded or self.arrays


def triangle_size(degree: int) -> int:
    return (degree + 1) * (degree + 2) // 2


def triangle_degree(size: int) -> int:
    """The highest degree that needs no more control points than this."""
    return (isqrt(8 * size + 1) - 3) // 2


def _check_degree(degree: int, name: str) -> None:
    if degree > MAX_PATCH_DEGREE:
        raise ValueError(
            f"{name} has degree {degree:,}, but the limit is {MAX_PATCH_DEGREE}; "
            "a spline surface is many patches (see bezimp.patches)"
        )


def _data(basis: Basis, given: dict[str, Array]) -> PatchData:
    arrays = dict(zip(given, same_kind(*(as_array(values, name) for name, values in given.items()))))
    if "weights" in arrays and not np.count_nonzero(arrays["weights"]):
        raise ValueError("the denominator is zero everywhere: all weights are zero")
    if "w" in arrays and not np.count_nonzero(arrays["w"]):
        raise ValueError("the denominator w is zero everywhere")
    data = PatchData(basis, {name: frozen(array.copy()) for name, array in arrays.items()})
    if data.exact or not any(is_wide(values, name) for name, values in given.items()):
        return data
    return data._replace(unrounded={name: frozen(unrounded_array(values, name)) for name, values in given.items()})


def _control_data(basis: Basis, points: Array, weights: Array | None) -> PatchData:
    if weights is None:
        return _data(basis, {"points": points})
    if weights.shape != points.shape[:-1]:
        raise ValueError(f"weights must have shape {points.shape[:-1]}, one for each point, not {weights.shape}")
    return _data(basis, {"points": points, "weights": weights})


def tensor_data(points: Any, weights: Any) -> PatchData:
    grid = raw_array(points, "points")
    if grid.ndim != 3 or grid.shape[2] != 3 or not grid.size:
        hint = "; for rows that differ in length, see Patch.triangle" if grid.ndim == 1 and grid.size else ""
        raise ValueError(f"points must have shape (m+1, n+1, 3), not {grid.shape}{hint}")
    _check_degree(max(grid.shape[:2]) - 1, "points")
    return _control_data("tensor", grid, None if weights is None else raw_array(weights, "weights"))


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _row_lengths(values: Any, item_axes: int) -> list[int] | None:
    """None for a flat list, whose items have `item_axes` axes."""
    first = values
    for _ in range(item_axes + 1):
        if not _is_sequence(first) or not len(first):
            return None
        first = first[0]
    return [len(row) if _is_sequence(row) else 0 for row in values] if _is_sequence(first) else None


def _flat_triangle(values: Any, lengths: list[int] | None, name: str) -> Array:
    """The items, with the longest row first."""
    if lengths is None:
        return raw_array(values, name)
    _check_degree(len(lengths) - 1, name)
    increasing = list(range(1, len(lengths) + 1))
    if lengths not in (increasing, increasing[::-1]):
        raise ValueError(f"the rows of {name} must have the lengths n+1, n, ..., 1 or the reverse, not {lengths}")
    return raw_array([item for row in (values[::-1] if lengths == increasing else values) for item in row], name)


def triangle_data(points: Any, weights: Any) -> PatchData:
    lengths = _row_lengths(points, 1)
    flat = _flat_triangle(points, lengths, "points")
    if flat.ndim != 2 or flat.shape[1] != 3 or not flat.size or triangle_size(triangle_degree(len(flat))) != len(flat):
        raise ValueError(f"a triangle of degree n needs (n+1)(n+2)/2 points (x, y, z), not the shape {flat.shape}")
    _check_degree(triangle_degree(len(flat)), "points")
    if weights is None:
        return _control_data("triangle", flat, None)
    weight_lengths = _row_lengths(weights, 0)
    if lengths is not None and weight_lengths not in (None, lengths):
        raise ValueError("the rows of weights must have the same lengths as those of points")
    flat_weights = _flat_triangle(weights, weight_lengths, "weights")
    if lengths is not None and weight_lengths is None and flat_weights.shape == (len(flat),):
        # Flat weights follow the points as those were written.
        flat_weights = _flat_triangle(np.split(flat_weights, np.cumsum(lengths[:-1], dtype=int)), lengths, "weights")
    return _control_data("triangle", flat, flat_weights)


def power_data(x: Any, y: Any, z: Any, w: Any) -> PatchData:
    given = {name: raw_array(values, name) for name, values in zip(POWER_NAMES, (x, y, z, [[1]] if w is None else w))}
    for name, array in given.items():
        if array.ndim != 2 or not array.size:
            raise ValueError(f"{name} must be rows of one length, with u**i v**j at [i, j], not of shape {array.shape}")
        _check_degree(max(array.shape) - 1, name)
    return _data("power", given)


def inexact(data: PatchData) -> PatchData:
    """A float patch that keeps every digit of an exact one."""
    doubles = {name: frozen(to_floats(array, name)) for name, array in data.arrays.items()}
    loses_none = all(is_double(value) for array in data.arrays.values() for value in array.flat)
    return PatchData(data.basis, doubles, None if loses_none else data.arrays)

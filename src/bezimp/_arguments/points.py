"""Query points, as the kernels read them."""

from contextlib import suppress
from typing import Any

import numpy as np

from .._native.bindings.conversion import round_all
from .._numbers.arrays import as_array, contiguous_doubles, raw_array
from .._numbers.complex_points import as_pairs, has_complex_dtype
from .._numbers.hints import Array, Floats, Rational
from .._numbers.unrounded import is_wide, unrounded_array

# Every integer of a smaller size is a double.
_FIRST_ROUNDED_INTEGER = 2.0**53


def _real_pairs(points: Any, name: str) -> Any:
    return points if (pairs := as_pairs(points, name)) is None else pairs


def unrounded_points(points: Any, name: str) -> Array:
    return unrounded_array(_real_pairs(points, name), name)


def _machine_numbers(points: Any) -> Any:
    """Points as an array of a NumPy type if that changes no number, which spares making a rational of each."""
    if not isinstance(points, list | tuple) and not hasattr(points, "__array__"):
        return points
    if isinstance(points, tuple) and set(map(type, points)) == {float}:  # One point, as most single calls give.
        return np.array(points)
    array = raw_array(points, "points")
    if array.dtype != object:
        return array
    kinds = set(map(type, array.ravel().tolist()))
    with suppress(OverflowError):
        if all(kind is int or issubclass(kind, np.integer) for kind in kinds):
            return array.astype(np.int64)
        if kinds <= {int, float, np.float64}:
            doubles = array.astype(np.float64)
            if int not in kinds or abs(doubles).max() < _FIRST_ROUNDED_INTEGER:
                return doubles
    return array


def _holds_integer_pairs(points: Any) -> bool:
    return isinstance(points, np.ndarray) and points.dtype.kind in "iu" and points.shape[-1:] == (2,)


def rounded_query(points: Any) -> tuple[Floats, tuple[int, ...]]:
    """Rows x, y in doubles, and the shape of the result."""
    points = _machine_numbers(points)
    array = contiguous_doubles(points if _holds_integer_pairs(points) else as_points(points, "points"))
    return array.reshape(-1, 2), array.shape[:-1]


def exact_query(points: Any) -> tuple[Floats, list[Rational] | Array | None, tuple[int, ...]]:
    """Rows x, y in doubles; the true coordinates, if those may not be them; and the shape of the result."""
    points = _machine_numbers(points)
    if _holds_integer_pairs(points):
        rows, shape = rounded_query(points)
        words = np.require(points, points.dtype.newbyteorder("="), ("C", "A")) if points.itemsize == 8 else None
        return rows, words, shape
    try:
        array = as_points(points, "points")
    except ValueError:  # Beside a float, a number beyond the range of doubles is refused. Other faults recur.
        array = as_points(unrounded_points(points, "points"), "points")
    if array.dtype != object and not is_wide(_real_pairs(points, "points"), "points"):
        return contiguous_doubles(array).reshape(-1, 2), None, array.shape[:-1]
    exact = (array if array.dtype == object else unrounded_points(points, "points")).ravel().tolist()
    return round_all(exact).reshape(-1, 2), exact, array.shape[:-1]


def shaped(values: Array, shape: tuple[int, ...]) -> Any:
    """A Python number for one point."""
    return values.reshape(shape) if shape else values.item()


def as_points(points: Any, name: str, *, finite: bool = True) -> Array:
    """Pairs of shape (..., 2), or complex numbers of shape (...), as an array of pairs from `as_array`."""
    pairs = as_pairs(points, name) if has_complex_dtype(points) else None
    try:
        array = as_array(points if pairs is None else pairs, name, finite=finite)
    except TypeError:
        if (pairs := as_pairs(points, name)) is None:
            raise
        array = as_array(pairs, name, finite=finite)
    if array.shape[-1:] != (2,):
        raise ValueError(f"{name} must have shape (..., 2), not {array.shape}")
    return array

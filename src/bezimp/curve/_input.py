"""From the arguments of a curve's constructors to the data that the kernels read."""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from .._native.bindings.curve_data import CurveData, from_lists, from_points
from .._numbers.arrays import as_array, same_kind, to_rationals
from .._numbers.errors import MAX_DEGREE
from .._numbers.hints import Array
from .._numbers.unrounded import is_wide, unrounded_array

LIST_NAMES = ("x", "x_den", "y", "y_den")
_COORDINATES = (float, int, str, Decimal, Real)


def check_length(count: int, name: str) -> None:
    if count > MAX_DEGREE + 1:
        raise ValueError(
            f"{name} has {count:,} entries, but the limit is degree {MAX_DEGREE}; "
            "a polyline or a spline is many curves (see bezimp.segments)"
        )


def _limited_array(values: Any, name: str) -> Array:
    if isinstance(values, list | tuple | range) or (isinstance(values, np.ndarray) and values.ndim):
        check_length(len(values), name)
    return as_array(values, name)


def starts_with_point(values: Any) -> bool:
    """A quick test that this is meant as real control points, good or bad, and not as another form of curve."""
    if isinstance(values, np.ndarray):
        return values.ndim == 2 and values.dtype.kind != "c"
    if type(values) not in (list, tuple) or not values:
        return False
    first = values[0]
    if isinstance(first, np.ndarray):
        return first.shape == (2,) and first.dtype.kind in "fiu"
    is_pair = type(first) in (list, tuple) and len(first) == 2
    return is_pair and isinstance(first[0], _COORDINATES) and isinstance(first[1], _COORDINATES)


def check_points_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[1] != 2 or not 0 < shape[0] <= MAX_DEGREE + 1:
        raise ValueError(f"points must have shape (n+1, 2) with n up to {MAX_DEGREE}, not {shape}")


def data_from_points(points: object, weights: object) -> CurveData:
    arrays = [_limited_array(points, "points")]
    check_points_shape(shape := arrays[0].shape)
    if weights is not None:
        arrays.append(_limited_array(weights, "weights"))
        if arrays[1].shape != shape[:1]:
            raise ValueError(f"weights must have shape ({shape[0]},), one for each point, not {arrays[1].shape}")
    plain = [array.tolist() for array in same_kind(*arrays)]
    data = from_points(plain[0], None if weights is None else plain[1])
    if data is None:
        raise ValueError("the denominator is zero for every t: all weights are zero")
    return data


def data_from_lists(lists: tuple[Any, ...], power: bool) -> CurveData:
    arrays = [
        _limited_array([1] if values is None and name.endswith("den") else values, name)
        for name, values in zip(LIST_NAMES, lists)
    ]
    for name, array in zip(LIST_NAMES, arrays):
        if array.ndim != 1 or not 0 < len(array) <= MAX_DEGREE + 1:
            raise ValueError(f"{name} must be a list of 1 to {MAX_DEGREE + 1} numbers, but has shape {array.shape}")
    arrays = same_kind(*arrays)
    x, x_den, y, y_den = (to_rationals(array).tolist() for array in arrays)
    if y_den == x_den:
        y_den = x_den  # The kernels know a shared denominator by identity.
    data = from_lists(x, x_den, y, y_den, power, arrays[0].dtype == object)
    if data is None:
        raise ValueError(f"the denominator {'y_den' if any(x_den) else 'x_den'} is zero for every t")
    return data


def unrounded_arguments(**arguments: Any) -> dict[str, Any] | None:
    """Valid arguments as lists of mpq; None if doubles hold every number in them."""
    if not any(is_wide(values, name) for name, values in arguments.items()):
        return None
    return {name: unrounded_array(values, name).tolist() for name, values in arguments.items() if values is not None}

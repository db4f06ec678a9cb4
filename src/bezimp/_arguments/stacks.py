"""Arrays of many curves of one degree, as the batch functions take them."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from .._adapters.curves import is_curve_object
from .._adapters.surfaces import is_surface
from .._numbers.arrays import as_array, nesting_depth
from .._numbers.complex_points import as_pairs, has_complex_dtype, is_complex_row
from .._numbers.errors import MAX_DEGREE, BezimpWarning, shorten
from .._numbers.hints import Array
from ..curve import Curve
from ..path import segments


def _as_stack(values: Any, name: str) -> Array:
    """A numeric array as it is, without a copy; anything else as float64 or mpq."""
    if hasattr(values, "__array__") and not np.ma.is_masked(values):
        values = np.asarray(values)
        if values.dtype.kind in "fiu":
            array: Array = values
            return array
    return as_array(values, name, finite=False)


def real_rows(values: Any, name: str) -> Any:
    """Rows of complex points as rows of pairs, and anything else as it is."""
    if isinstance(values, list | tuple):
        is_complex = nesting_depth(values) == 2 and any(map(is_complex_row, values))
    else:
        is_complex = has_complex_dtype(values) and np.ndim(values) == 2
    pairs = as_pairs(values, name) if is_complex else None
    return values if pairs is None else pairs


def listed(curves: Any, weights: Any, name: str) -> list[Any] | None:
    """The items of a list, a path or another library's object, one for each curve. None for an array."""
    if isinstance(curves, Curve):
        raise TypeError(f"{name} must be a list or an array of curves, not one Curve")
    is_object = is_curve_object(curves) or is_surface(curves)
    if weights is None:
        if is_object:
            return segments(curves)
        if hasattr(curves, "__array__"):
            return list(curves) if getattr(curves, "dtype", None) == np.dtype(object) else None
        if not isinstance(curves, Iterable) and not hasattr(curves, "__getitem__"):
            raise TypeError(f"{name} must be a list or an array of curves, not {shorten(curves)}")
        return list(curves)
    if is_object or (isinstance(curves, Sequence) and any(isinstance(item, Curve) for item in curves)):
        raise TypeError(f"weights go with an array of control points, but the curves in {name} have their own")
    return None


def stacked(points: Any, weights: Any, name: str) -> tuple[Array, Array | None]:
    """Points of shape (N, n+1, 2), and weights of shape (N, n+1) or None."""
    points = _as_stack(points, name)
    if points.ndim != 3 or points.shape[2] != 2 or not 0 < points.shape[1] <= MAX_DEGREE + 1:
        raise ValueError(f"{name} must have shape (N, n+1, 2) with n up to {MAX_DEGREE}, not {points.shape}")
    if weights is None:
        return points, None
    weights = _as_stack(weights, "weights")
    if weights.shape not in (points.shape[:2], points.shape[1:2]):
        raise ValueError(f"weights must have shape {points.shape[:2]}, one for each point, not {weights.shape}")
    return points, np.broadcast_to(weights, points.shape[:2])


def warn_of_bad_rows(failed: Mapping[int, str], noun: str, stacklevel: int, attribute: str = "failed") -> None:
    shown = "; ".join(f"{index}: {cause}" for index, cause in islice(failed.items(), 5))
    warnings.warn(
        f"{len(failed):,} bad {noun} left out (see .{attribute}). {shown}{'; ...' if len(failed) > 5 else ''}",
        BezimpWarning,
        stacklevel=stacklevel + 1,
    )

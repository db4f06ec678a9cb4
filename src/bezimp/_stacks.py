"""Arrays of many curves of one degree, as the batch functions take them."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from ._numbers import MAX_DEGREE, Array, Floats, as_array, to_floats
from ._options import BezimpWarning


def _as_stack(values: Any, name: str) -> Array:
    """A numeric array as it is, without a copy; anything else as float64 or mpq."""
    if hasattr(values, "__array__") and not np.ma.is_masked(values):
        values = np.asarray(values)
        if values.dtype.kind in "fiu":
            array: Array = values
            return array
    return as_array(values, name, finite=False)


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


def plain_doubles(array: Array) -> Floats:
    return np.require(to_floats(array), np.float64, ("C", "A"))


def warn_of_bad_rows(failed: Mapping[int, str], noun: str, stacklevel: int, attribute: str = "failed") -> None:
    shown = "; ".join(f"{index}: {cause}" for index, cause in islice(failed.items(), 5))
    warnings.warn(
        f"{len(failed):,} bad {noun} left out (see .{attribute}). {shown}{'; ...' if len(failed) > 5 else ''}",
        BezimpWarning,
        stacklevel=stacklevel + 1,
    )

"""Points that are written as complex numbers x + iy."""

import numbers
from typing import Any

import numpy as np

from .arrays import object_array, raw_array
from .hints import Array


def is_complex(value: object) -> bool:
    return isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)


def has_complex_dtype(values: object) -> bool:
    return getattr(getattr(values, "dtype", None), "kind", None) == "c"


def is_complex_row(values: Any) -> bool:
    """Whether this is a flat list with a complex number in it. Real ones may stand among them, as in [0, 1 + 2j]."""
    if isinstance(values, list | tuple):
        return any(map(is_complex, values)) and not any(isinstance(item, list | tuple | np.ndarray) for item in values)
    if not hasattr(values, "__array__") or (array := np.asarray(values)).ndim != 1:
        return False
    return array.dtype.kind == "c" or (array.dtype == object and is_complex_row(array.tolist()))


def as_pairs(values: Any, name: str) -> Array | None:
    """Complex values of shape (...) as pairs of shape (..., 2), with all their digits. None if none is complex."""
    array = raw_array(values, name)
    if array.dtype.kind == "c":
        return np.stack([array.real, array.imag], axis=-1)
    if array.dtype != object or not any(map(is_complex, items := array.ravel().tolist())):
        return None
    parts = [part for item in items for part in ((item.real, item.imag) if is_complex(item) else (item, 0.0))]
    return object_array(parts, (*array.shape, 2))

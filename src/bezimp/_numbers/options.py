"""Checks of the keyword arguments that several functions share."""

import math
import operator
import os
from typing import Any

from .arrays import as_array, to_floats
from .errors import MAX_BITS, shorten
from .hints import Box, Tolerance
from .scalars import as_number
from .unrounded import unrounded_array

_MOST_THREADS = 256
ZERO_SETS = {2: "curve", 3: "surface"}  # What messages call them, by dimension.
_BOX_FORMS = {
    2: ("(x0, x1, y0, y1)", "x0 < x1 and y0 < y1"),
    3: ("(x0, x1, y0, y1, z0, z1)", "x0 < x1, y0 < y1 and z0 < z1"),
}


def as_integer(value: Any, name: str, what: str = "an integer") -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be {what}, not {shorten(value)}") from None


def as_count(value: Any, name: str, largest: int) -> int:
    if not 0 <= (count := as_integer(value, name)) <= largest:
        raise ValueError(f"{name} must lie between 0 and {largest}")
    return count


def thread_count(workers: int) -> int:
    """As in SciPy: -1 is every core, -2 all but one."""
    count = as_integer(workers, "workers")
    if count < 0:
        count += 1 + (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    if count < 1:
        raise ValueError(f"workers must be positive, or -1 for every core, not {workers}")
    return min(count, _MOST_THREADS)


def precision_bits(precision: int) -> int:
    bits = as_integer(precision, "precision", "an integer number of bits")
    if not 2 <= bits <= MAX_BITS:
        raise ValueError(f"precision must be from 2 to {MAX_BITS:,} bits, not {shorten(precision)}")
    return bits


def tolerance(value: object, name: str) -> float:
    number = value if type(value) is float else float(as_number(value))
    if not 0 <= number < math.inf:
        raise ValueError(f"{name} must be finite and not negative, not {shorten(value)}")
    return number


def distance_tolerance(tol: object, exact: bool) -> Tolerance:
    if tol is None:
        return 0.0 if exact else None
    distance = tolerance(tol, "tol")
    if distance and exact:
        raise ValueError("tol is for float input only: exact numbers are taken as they are; pass floats, or no tol")
    return distance


def as_box(box: object, exact: bool, dimensions: int = 2) -> Box:
    form, order = _BOX_FORMS[dimensions]
    ends = unrounded_array(box, "box") if exact else as_array(box, "box")
    if ends.shape != (2 * dimensions,):
        raise ValueError(f"box must be {form}, but its shape is {ends.shape}")
    result = tuple((ends if exact else to_floats(ends, "box")).tolist())
    for low, high in sides(result):
        if not low < high:
            raise ValueError(f"the box is empty: {form} needs {order}")
        if not exact and not (math.isfinite(high - low) and math.isfinite(1 / (high - low))):
            raise ValueError("a side of the box lies outside the range of doubles")
    return result


def sides(box: Box) -> list[tuple[Any, Any]]:
    """The low and the high end on each axis."""
    return list(zip(box[::2], box[1::2]))

"""Checks of the keyword arguments that several functions share."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Callable
from typing import TypeAlias

from ._numbers import MAX_BITS, Box, as_array, as_number, shorten, sides, to_floats
from ._unrounded import unrounded_array

DEFAULT_TOL = -1.0  # The kernels' sign for "a few ulps".
_MOST_THREADS = 256
ZERO_SETS = {2: "curve", 3: "surface"}  # What messages call them, by dimension.
_BOX_FORMS = {
    2: ("(x0, x1, y0, y1)", "x0 < x1 and y0 < y1"),
    3: ("(x0, x1, y0, y1, z0, z1)", "x0 < x1, y0 < y1 and z0 < z1"),
}

Progress: TypeAlias = Callable[[float], object] | None


class BezimpWarning(UserWarning):
    """A result is less accurate than was asked for, or part of the input was left out."""


def thread_count(workers: int) -> int:
    """As in SciPy: -1 is every core, -2 all but one."""
    try:
        count = operator.index(workers)
    except TypeError:
        raise TypeError(f"workers must be an integer, not {shorten(workers)}") from None
    if count < 0:
        count += 1 + (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    if count < 1:
        raise ValueError(f"workers must be positive, or -1 for every core, not {workers}")
    return min(count, _MOST_THREADS)


def precision_bits(precision: int) -> int:
    try:
        bits = operator.index(precision)
    except TypeError:
        raise TypeError(f"precision must be an integer number of bits, not {shorten(precision)}") from None
    if not 2 <= bits <= MAX_BITS:
        raise ValueError(f"precision must be from 2 to {MAX_BITS:,} bits, not {shorten(precision)}")
    return bits


def tolerance(value: object, name: str) -> float:
    number = value if type(value) is float else float(as_number(value))
    if not 0 <= number < math.inf:
        raise ValueError(f"{name} must be finite and not negative, not {shorten(value)}")
    return number


def distance_tolerance(tol: object, exact: bool) -> float:
    if tol is None:
        return 0.0 if exact else DEFAULT_TOL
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

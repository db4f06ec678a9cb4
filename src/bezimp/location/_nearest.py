"""Where a point lies on a curve, or nearest to it."""

from __future__ import annotations

from typing import Any, overload

import numpy as np

from .._arguments.points import as_points, rounded_query, shaped, unrounded_points
from .._arguments.shapes import as_curve, as_curve_or_path, packed
from .._native.bindings.exact_parameters import invert_exactly
from .._native.bindings.location import invert_within, nearest_points
from .._numbers.arrays import contiguous_doubles, object_array
from .._numbers.hints import Array, PointList, Points
from .._numbers.options import distance_tolerance, thread_count
from ..algebraic import exact_parameter, nearest_double
from ..curve import Curve, CurveLike
from ..path._path import SurePath
from ..results import Nearest, PathNearest


def invert(curve: CurveLike, point: Points, *, tol: float | None = None) -> Array:
    """Every parameter in [0, 1] where the curve passes a point, in order: two at a node, none off the curve.

    For an exact curve and point these are mpq, or `AlgebraicNumber` where irrational. Otherwise they are float64,
    one for each pass within `tol`, which is as for `intersect`.

    Examples
    --------
    >>> invert([(0, 0), (1, 2), (2, 0)], ("2/3", "8/9")).tolist()
    [mpq(1,3)]
    """
    curve, array = as_curve(curve), as_points(point, "point")
    if array.shape != (2,):
        raise ValueError(f"point must have shape (2,), not {array.shape}")
    exact = curve.exact and array.dtype == object
    distance = distance_tolerance(tol, exact)
    if distance != 0:
        return np.array(invert_within(curve._for_kernel(None), contiguous_doubles(array), distance), dtype=float)
    roots = invert_exactly(curve._for_exact_kernel(), *(array if exact else unrounded_points(point, "point")))
    numbers = [exact_parameter(*root) for root in roots]
    return object_array(numbers) if exact else np.array([nearest_double(t) for t in numbers], dtype=float)


@overload
def nearest(curve: Curve | PointList, points: Points, *, workers: int = 1) -> Nearest: ...
@overload
def nearest(curve: SurePath, points: Points, *, workers: int = 1) -> PathNearest: ...
@overload
def nearest(curve: CurveLike, points: Points, *, workers: int = 1) -> Nearest | PathNearest: ...
def nearest(curve: Any, points: Any, *, workers: int = 1) -> Nearest | PathNearest:
    """The nearest point of a curve or a path to each of `points`, in doubles. Of equally near points, the first.

    The result has the parameter ``t`` in [0, 1] and the ``distance``; for a path, the index of the ``segment`` too.
    The distance is right even where extreme weights leave no double ``t`` that gives the nearest point.

    Parameters
    ----------
    curve : Curve, Path, or anything that makes one
    points : array-like of shape (..., 2), or complex of shape (...)
        The results have shape (...); for one point they are numbers.
    workers : int

    Examples
    --------
    >>> nearest([(0, 0), (1, 2), (2, 0)], (1, 3))
    Nearest(t=0.5, distance=2.0)
    >>> nearest("M0,0 H4 V4", (6, 1))
    PathNearest(segment=1, t=0.25, distance=2.0)
    """
    (rows, shape), threads, target = rounded_query(points), thread_count(workers), as_curve_or_path(curve)
    if isinstance(target, Curve):
        return Nearest(*(shaped(values, shape) for values in nearest_points(target._for_kernel(None), rows, threads)))
    results = packed(target, need_segment=True).nearest(rows, False, threads)
    return PathNearest(*(shaped(values, shape) for values in results))

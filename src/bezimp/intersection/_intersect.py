"""Where curves meet each other and themselves."""

from __future__ import annotations

from typing import Any, TypeAlias, TypeVar, overload

import numpy as np

from .._arguments.curve_sets import curve_set
from .._arguments.shapes import as_curve_or_path, as_path
from .._arguments.stacks import warn_of_bad_rows
from .._native.bindings.intersection import (
    Curves,
    intersect_drawings,
    intersect_itself,
    intersect_pair,
    intersect_pairs,
)
from .._numbers.arrays import frozen
from .._numbers.hints import Array, ArrayLike, CurveSource, Floats, PointList, Progress, Tolerance
from .._numbers.options import distance_tolerance, thread_count
from .._support.classes import new_object
from ..curve import Curve, CurveLike
from ..path import Path
from ..path._path import SurePath
from ..results import (
    DrawingIntersections,
    Intersections,
    PairIntersections,
    PathIntersections,
    PathSelfIntersections,
    SelfIntersections,
)
from ._paths import intersect_path_itself, intersect_paths

_One: TypeAlias = Curve | PointList
_Many = TypeVar("_Many", PairIntersections, DrawingIntersections)


@overload
def intersect(a: _One, b: _One, *, tol: float | None = None, workers: int = 1) -> Intersections: ...
@overload
def intersect(a: SurePath, b: CurveLike, *, tol: float | None = None, workers: int = 1) -> PathIntersections: ...
@overload
def intersect(a: CurveLike, b: SurePath, *, tol: float | None = None, workers: int = 1) -> PathIntersections: ...
@overload
def intersect(a: CurveLike, b: CurveLike, *, tol: float | None = None, workers: int = 1) -> Any: ...
def intersect(a: Any, b: Any, *, tol: float | None = None, workers: int = 1) -> Intersections | PathIntersections:
    """All pairs (s, t) in the closed unit square with a(s) = b(t), and the ranges where the curves coincide.

    With exact input or ``tol=0`` this is the true answer: each pair once, within 1e-12, with its multiplicity.

    If either is several curves, the result adds the segments ``i``, ``j``, ``overlap_i`` and ``overlap_j``. A hit at a
    joint is reported once, on the segment that starts there, with the largest multiplicity that either side has.

    Parameters
    ----------
    a, b : Curve, array-like of shape (n+1, 2), Path, or anything that `Path` takes
    tol : float, optional
        For float input: points within this distance count as one, so that a near tangency is one hit and a piece cut
        from a curve is one overlap. The default is a few ulps of the coordinates.
    workers : int
        The number of threads for paths; -1 uses every core.

    Examples
    --------
    >>> intersect([(0, 0), (1, 2), (2, 0)], [(0, 1), (4, 1)])
    <Intersections s=[0.5], t=[0.25], multiplicity=[2], overlaps=[]>
    >>> r = intersect("M0,0 H2 V2 H0 Z", [(-1, -1), (3, 3)])
    >>> r.i.tolist(), r.points.tolist()
    ([0, 2], [[0.0, 0.0], [2.0, 2.0]])
    """
    if not (isinstance(a, Curve) and isinstance(b, Curve)):
        a, b = as_curve_or_path(a), as_curve_or_path(b)
        if not (isinstance(a, Curve) and isinstance(b, Curve)):
            return intersect_paths(as_path(a), as_path(b), tol, thread_count(workers))
    if workers != 1:
        thread_count(workers)
    distance = None if tol is None else distance_tolerance(tol, a.exact and b.exact)
    first, second = a._for_kernel(distance), b._for_kernel(distance)
    if first.exact and second.exact:
        distance = 0.0
    result = new_object(Intersections)
    result._hits, result._overlaps = intersect_pair(first, second, distance)
    result._curves = (a, b) if distance == 0 else None
    return result


@overload
def self_intersections(curve: _One, *, tol: float | None = None, workers: int = 1) -> SelfIntersections: ...
@overload
def self_intersections(curve: SurePath, *, tol: float | None = None, workers: int = 1) -> PathSelfIntersections: ...
@overload
def self_intersections(curve: CurveLike, *, tol: float | None = None, workers: int = 1) -> Any: ...
def self_intersections(
    curve: Any, *, tol: float | None = None, workers: int = 1
) -> SelfIntersections | PathSelfIntersections:
    """The pairs s < t where a curve meets itself, the ranges that it traces twice, and its cusps.

    A closed curve has the hit (0, 1). In a path the joints are not hits, and the result adds the segments ``i``,
    ``j``, ``overlap_i``, ``overlap_j`` and ``cusp_i``. `tol` and `workers` are as for `intersect`.

    Examples
    --------
    >>> self_intersections([(0, 0), (1, 1), (0, 1), (1, 0)]).cusps.tolist()
    [0.5]
    >>> self_intersections("M0,0 L2,2 V0 L0,2 Z").points.tolist()
    [[1.0, 1.0]]
    """
    if not isinstance(curve, Curve):
        curve = as_curve_or_path(curve)
        if isinstance(curve, Path):
            return intersect_path_itself(curve, tol, thread_count(workers))
    if workers != 1:
        thread_count(workers)
    distance = distance_tolerance(tol, curve.exact)
    result = new_object(SelfIntersections)
    result._hits, result._overlaps, result._cusps = intersect_itself(curve._for_kernel(distance), distance)
    result._curves = (curve, curve) if distance == 0 else None
    return result


def _tolerance(tol: float | None, a: Curves, b: Curves | None) -> Tolerance:
    return distance_tolerance(tol, a.exact and (b is None or b.exact) and len(a) > 0)


def _result(kind: type[_Many], hits: Floats, overlaps: Floats, statuses: Array, progress: Progress) -> _Many:
    if progress is not None:
        progress(1.0)
    result = new_object(kind)
    result._hits, result._overlaps, result._statuses = frozen(hits), frozen(overlaps), frozen(statuses)
    if np.count_nonzero(statuses):
        warn_of_bad_rows(result.failed, "pairs" if kind is PairIntersections else "curves", stacklevel=3)
    return result


def intersect_many(
    A: CurveSource,
    B: CurveSource,
    *,
    a_weights: ArrayLike | None = None,
    b_weights: ArrayLike | None = None,
    tol: float | None = None,
    workers: int = 1,
    progress: Progress = None,
) -> PairIntersections:
    """`intersect` for A[k] against B[k]. The result adds ``pair`` and ``overlap_pair``.

    A pair with a bad row, such as a single point, is listed in ``failed``, with one warning for all.

    Parameters
    ----------
    A, B : arrays of shape (N, n+1, 2) and (N, m+1, 2), or lists of curves of any degrees
    a_weights, b_weights : arrays of shape (N, n+1) and (N, m+1), optional
    tol, workers, progress
        As for `intersect` and `implicitize`.

    Examples
    --------
    >>> intersect_many([[(0, 0), (2, 2)]] * 2, [[(5, 0), (5, 2)], [(0, 2), (2, 0)]]).pair.tolist()
    [1]
    """
    a, b = curve_set(A, a_weights, "A", tol), curve_set(B, b_weights, "B", tol)
    if len(a) != len(b):
        raise ValueError(f"A and B must have the same length, not {len(a)} and {len(b)}")
    arrays = intersect_pairs(a, b, _tolerance(tol, a, b), thread_count(workers), progress)
    return _result(PairIntersections, *arrays, progress)


def intersect_all(
    curves: CurveSource,
    others: CurveSource | None = None,
    *,
    weights: ArrayLike | None = None,
    other_weights: ArrayLike | None = None,
    joints: bool = True,
    tol: float | None = None,
    workers: int = 1,
    progress: Progress = None,
) -> DrawingIntersections:
    """`intersect` for every pair i < j of a drawing, or for each ``curves[i]`` against each ``others[j]``.

    The result adds ``i``, ``j``, ``overlap_i`` and ``overlap_j``. Bad curves, such as single points, are listed in
    ``failed`` and ``other_failed``, with one warning for each drawing.

    Parameters
    ----------
    curves : list of curves of any degrees, or an array of shape (N, n+1, 2)
    others : list of curves of any degrees, or an array of shape (M, m+1, 2), optional
    weights, other_weights : arrays of shape (N, n+1) and (M, m+1), optional
    joints : bool
        False leaves out the hit where a curve ends and the next one starts, or where its contour closes. There are
        no joints between two drawings.
    tol, workers, progress
        As for `intersect` and `implicitize`.

    Examples
    --------
    >>> bow = [[(0, 0), (2, 2)], [(2, 2), (2, 0)], [(2, 0), (0, 2)], [(0, 2), (0, 0)]]
    >>> r = intersect_all(bow, joints=False)
    >>> r.i.tolist(), r.j.tolist(), r.points.tolist()
    ([0], [2], [[1.0, 1.0]])
    >>> r = intersect_all([[(-1, 1), (0.5, 1)]], bow)
    >>> r.i.tolist(), r.j.tolist(), r.points.tolist()
    ([0], [3], [[0.0, 1.0]])
    """
    if others is None and other_weights is not None:
        raise ValueError("other_weights needs others, the curves that they belong to")
    a = curve_set(curves, weights, "curves", tol)
    b = None if others is None else curve_set(others, other_weights, "others", tol)
    hits, overlaps, statuses, other_statuses = intersect_drawings(
        a, b, _tolerance(tol, a, b), joints, thread_count(workers), progress
    )
    result = _result(DrawingIntersections, hits, overlaps, statuses, progress)
    result._other_statuses = other_statuses
    if b is not None and (failed := result.other_failed):
        warn_of_bad_rows(failed, "curves", stacklevel=2, attribute="other_failed")
    return result

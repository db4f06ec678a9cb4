"""Whether points are inside a path, and how far."""

from __future__ import annotations

from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from .._arguments.points import exact_query, shaped
from .._arguments.shapes import as_path, packed
from .._numbers.hints import Array, Floats, OnePoint, PointList, Points
from .._numbers.options import thread_count
from ..curve import CurveLike

# What the kernel is told to write for a point on the outline, after 0 for outside and 1 for inside.
_ON_OUTLINE = 2
_SIGNS = np.array([1.0, -1.0, 0.0])


@overload
def winding(path: CurveLike, points: OnePoint, *, workers: int = 1) -> int: ...
@overload
def winding(path: CurveLike, points: PointList, *, workers: int = 1) -> Array: ...
@overload
def winding(path: CurveLike, points: Points, *, workers: int = 1) -> Any: ...
def winding(path: Any, points: Any, *, workers: int = 1) -> Any:
    """How many times the path winds round each point. Anticlockwise is positive when y points up.

    The result is exact for the numbers as they are given. An open contour is closed by its chord. A point on the
    outline counts as if it were moved an infinitesimal step to the right and then a far smaller one up, so two paths
    that share an edge never both claim it.

    Parameters
    ----------
    path : Path, or anything that makes one
    points : array-like of shape (..., 2), or complex of shape (...)
        The result has shape (...); for one point it is an int.
    workers : int

    Examples
    --------
    >>> winding("M0,0 H2 V2 H0 Z", [(1, 1), (3, 1), (0, 1), (2, 1)]).tolist()
    [1, 0, 1, 0]
    """
    rows, exact, shape = exact_query(points)
    return shaped(packed(as_path(path)).windings(rows, exact, thread_count(workers)), shape)


@overload
def contains(path: CurveLike, points: OnePoint, boundary: bool = True, *, workers: int = 1) -> bool: ...
@overload
def contains(path: CurveLike, points: PointList, boundary: bool = True, *, workers: int = 1) -> NDArray[np.bool_]: ...
@overload
def contains(path: CurveLike, points: Points, boundary: bool = True, *, workers: int = 1) -> Any: ...
def contains(path: Any, points: Any, boundary: bool = True, *, workers: int = 1) -> Any:
    """Whether each point is inside the path by its fill rule, exactly. A point on the outline counts as `boundary`.

    The outline is every segment, and the chord of each open contour. The other arguments are as for `winding`.

    Examples
    --------
    >>> contains("M0,0 Q1,2 2,0", [(1, 0.5), (1, 1), (1, 1.1)], boundary=False).tolist()
    [True, False, False]
    """
    if not isinstance(boundary, bool | np.bool_):
        raise TypeError(f"boundary must be True or False, not {boundary!r}")
    path, (rows, exact, shape) = as_path(path), exact_query(points)
    places = packed(path).locate(rows, exact, thread_count(workers), path.fill_rule == "evenodd", int(boundary))
    return shaped(places.view(bool), shape)


@overload
def signed_distance(path: CurveLike, points: OnePoint, *, workers: int = 1) -> float: ...
@overload
def signed_distance(path: CurveLike, points: PointList, *, workers: int = 1) -> Floats: ...
@overload
def signed_distance(path: CurveLike, points: Points, *, workers: int = 1) -> Any: ...
def signed_distance(path: Any, points: Any, *, workers: int = 1) -> Any:
    """The distance from each point to the outline, in doubles: negative inside, and 0 on it. The sign is exact.

    The outline is as for `contains`. Where contours overlap it includes the parts that lie inside the filled region, so
    the depth there may be less than the distance to that region's edge. The arguments are as for `winding`.

    Examples
    --------
    >>> signed_distance("M0,0 H4 V4 H0 Z", [(1, 2), (7, 8)]).tolist()
    [-1.0, 5.0]
    """
    path, (rows, exact, shape) = as_path(path), exact_query(points)
    if isinstance(exact, list) and not np.isfinite(rows).all():
        raise ValueError("points: a value lies outside the range of doubles, in which distances are measured")
    data, threads = packed(path, need_segment=True), thread_count(workers)
    places = data.locate(rows, exact, threads, path.fill_rule == "evenodd", _ON_OUTLINE)
    # A distance that rounds to zero must not lose its sign.
    distances = np.maximum(data.nearest(rows, True, threads)[2], np.finfo(float).tiny * np.finfo(float).eps)
    return shaped(distances * _SIGNS[places], shape)

"""Where a list of curves falls into contours."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from .curve import Curve

# Float ends that differ by no more than this share of the largest coordinate are one joint: twice the default tol.
JOINT_TOLERANCE = 2.0**-48

# A curve's start and end, each None at a pole, and whether it is exact.
_Ends: TypeAlias = tuple[list[Any] | None, list[Any] | None, bool]


def end_point(curve: Curve, end: int) -> list[Any] | None:
    """None at a pole."""
    points, weights = curve._data.points, curve._data.weights
    if points is not None and (weights is None or weights[-end]):
        return (points[-2:] if end else points[:2]) if isinstance(points, list) else points[-end].tolist()
    try:
        return list(curve(end))
    except ZeroDivisionError:
        return None


def _ends(curve: Curve) -> _Ends:
    data = curve._data
    if data.weights is None and (points := data.points) is not None:
        if isinstance(points, list):
            return points[:2], points[-2:], data.exact
        rows = points.tolist()
        return rows[0], rows[-1], data.exact
    return end_point(curve, 0), end_point(curve, 1), data.exact


def _meet(first: _Ends, second: _Ends) -> bool:
    (before, end, first_is_exact), (start, after, second_is_exact) = first, second
    if end is None or start is None:
        return False
    if end == start or (first_is_exact and second_is_exact):
        return end == start
    reach = JOINT_TOLERANCE * max(map(abs, end + start + (before or []) + (after or [])))
    return bool(abs(end[0] - start[0]) <= reach and abs(end[1] - start[1]) <= reach)


def joins(first: Curve, second: Curve) -> bool:
    """Whether the second curve goes on from the first."""
    return _meet(_ends(first), _ends(second))


def polygons_join(first: Sequence[Sequence[float]], second: Sequence[Sequence[float]]) -> bool:
    """`joins` for control points in doubles, with end weights that are not zero."""
    return _meet(([*first[0]], [*first[-1]], False), ([*second[0]], [*second[-1]], False))


def contour_starts(curves: Sequence[Curve], *, ends_on_closing: bool = True) -> tuple[int, ...]:
    """The index of each contour's first curve, and then the number of curves. A reader may number its contours."""
    if not curves:
        return (0,)
    starts, number = [0], curves[0]._source.get("contour")
    first = last = _ends(curves[0])
    for k in range(1, len(curves)):
        ends, own_number = _ends(curves[k]), curves[k]._source.get("contour")
        if own_number != number or not _meet(last, ends) or (ends_on_closing and _meet(last, first)):
            starts.append(k)
            first, number = ends, own_number
        last = ends
    return (*starts, len(curves))

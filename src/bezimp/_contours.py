"""Where a list of curves falls into contours."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .curve import Curve

# Float ends that differ by no more than this share of the largest coordinate are one joint: twice the default tol.
JOINT_TOLERANCE = 2.0**-48


def end_point(curve: Curve, end: int) -> list[Any] | None:
    """None at a pole."""
    points, weights = curve._data.points, curve._data.weights
    if points is not None and (weights is None or weights[-end]):
        return (points[-2:] if end else points[:2]) if isinstance(points, list) else points[-end].tolist()
    try:
        return list(curve(end))
    except ZeroDivisionError:
        return None


def _size(curve: Curve) -> Any:
    return max(abs(value) for end in (0, 1) for value in end_point(curve, end) or [0])


def joins(first: Curve, second: Curve) -> bool:
    """Whether the second curve goes on from the first."""
    end, start = end_point(first, 1), end_point(second, 0)
    if end is None or start is None:
        return False
    if end == start or (first.exact and second.exact):
        return end == start
    return bool(max(abs(p - q) for p, q in zip(end, start)) <= JOINT_TOLERANCE * max(_size(first), _size(second)))


def contour_starts(curves: Sequence[Curve]) -> tuple[int, ...]:
    """The index of each contour's first curve, and then the number of curves. A reader may number its contours."""
    starts = [0] if curves else []
    for k in range(1, len(curves)):
        last, curve = curves[k - 1], curves[k]
        if (
            last._source.get("contour") != curve._source.get("contour")
            or not joins(last, curve)
            or joins(last, curves[starts[-1]])
        ):
            starts.append(k)
    return (*starts, len(curves))

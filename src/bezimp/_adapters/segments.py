"""What an adapter or a reader yields for a curve."""

from typing import Any, NamedTuple

import numpy as np

Segment = tuple[Any, Any]
"""Control points, and weights or None; or a `WideSegment`, and None."""


class WideSegment(NamedTuple):
    """A segment in doubles, and the exact one that they were rounded from."""

    rounded: Segment
    unrounded: Segment


class ContourStart(list[Any]):
    """The control points of a segment that follows a moveto, when the contour before it was left open."""


def planar(points: Any) -> Any:
    """A third coordinate that never changes is dropped."""
    if isinstance(points, np.ndarray) and points.ndim == 2 and points.shape[1] == 3:
        if (points[:, 2] != points[0, 2]).any():
            raise ValueError("the curve is not parallel to the xy plane")
        return points[:, :2]
    return points

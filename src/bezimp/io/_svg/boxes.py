"""The bounding box of a shape, which CSS transforms may refer to."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..._adapters.segments import Segment
from ...curve import Curve


class Rectangle(NamedTuple):
    corner: complex
    width: float
    height: float


def _extreme_points(points: list[tuple[float, float]], weights: list[float] | None) -> list[tuple[float, float]]:
    """The ends, and where a coordinate turns: the roots of its derivative, a quadratic in Bernstein form."""
    p = np.array(points)
    if len(p) == 2 or not np.isfinite(p).all():
        return points
    weight = weights[1] if weights else 1
    steps = np.diff(p, axis=0)
    first, middle, last = steps if len(p) == 4 else (weight * steps[0], (p[2] - p[0]) / 2, weight * steps[1])
    roots = np.concatenate([np.roots(row) for row in np.c_[first - 2 * middle + last, 2 * (middle - first), first]])
    turns: list[tuple[float, float]] = Curve(points, weights)(np.r_[0.0, 1.0, roots.real.clip(0, 1)]).tolist()
    return turns


def bounding_box(segments: Iterable[Segment]) -> Rectangle:
    points = np.array([point for segment in segments for point in _extreme_points(*segment)] or [(0.0, 0.0)])
    return Rectangle(complex(*points.min(axis=0)), *np.ptp(points, axis=0).tolist())

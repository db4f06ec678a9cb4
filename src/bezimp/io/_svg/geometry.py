"""Affine maps and outlines. A point is a complex number."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ...curve import Curve
from .._drawing import ContourStart, Segment

Piece: TypeAlias = tuple[Sequence[complex], list[float] | None]
"""Control points, and weights or None."""


class Affine(NamedTuple):
    """The images of the two unit vectors and of the origin."""

    x_axis: complex = 1
    y_axis: complex = 1j
    offset: complex = 0

    def then(self, outer: Affine) -> Affine:
        x_axis, y_axis, offset = outer
        x, y, origin = (x_axis * vector.real + y_axis * vector.imag for vector in self)
        return Affine(x, y, origin + offset)

    @property
    def is_singular(self) -> bool:
        return self.x_axis.real * self.y_axis.imag == self.x_axis.imag * self.y_axis.real


IDENTITY = Affine()


class Rectangle(NamedTuple):
    corner: complex
    width: float
    height: float


def placed(pieces: Iterable[Piece], matrix: Affine = IDENTITY) -> list[Segment]:
    """Transforming the control points is right for arcs too, under any skew."""
    a, b, c, d, e, f = (float(part) for vector in matrix for part in (vector.real, vector.imag))
    segments: list[Segment] = []
    for points, weights in pieces:
        images = [(a * p.real + c * p.imag + e, b * p.real + d * p.imag + f) for p in points]
        segments.append((ContourStart(images) if type(points) is ContourStart else images, weights))
    return segments


def _extreme_points(points: list[tuple[float, float]], weights: list[float] | None) -> list[tuple[float, float]]:
    """The ends, and where a coordinate turns: the roots of its derivative, a quadratic in Bernstein form."""
    p = np.array(points)
    if len(p) == 2 or not np.isfinite(p).all():
        return points
    weight = weights[1] if weights else 1
    legs = np.diff(p, axis=0)
    first, middle, last = legs if len(p) == 4 else (weight * legs[0], (p[2] - p[0]) / 2, weight * legs[1])
    roots = np.concatenate([np.roots(row) for row in np.c_[first - 2 * middle + last, 2 * (middle - first), first]])
    turns: list[tuple[float, float]] = Curve(points, weights)(np.r_[0.0, 1.0, roots.real.clip(0, 1)]).tolist()
    return turns


def bounding_box(segments: Iterable[Segment]) -> Rectangle:
    points = np.array([point for segment in segments for point in _extreme_points(*segment)] or [(0.0, 0.0)])
    return Rectangle(complex(*points.min(axis=0)), *np.ptp(points, axis=0).tolist())

"""Affine maps and outlines. A point is a complex number."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from ..segments import ContourStart, Segment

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


def placed(pieces: Iterable[Piece], matrix: Affine = IDENTITY) -> list[Segment]:
    """Transforming the control points is right for arcs too, under any skew."""
    a, b, c, d, e, f = (float(part) for vector in matrix for part in (vector.real, vector.imag))
    segments: list[Segment] = []
    for points, weights in pieces:
        images = [(a * p.real + c * p.imag + e, b * p.real + d * p.imag + f) for p in points]
        segments.append((ContourStart(images) if type(points) is ContourStart else images, weights))
    return segments

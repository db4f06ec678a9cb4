"""The list that every reader fills, and the shapes that they share."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._contours import polygons_join
from .._native.bindings.curve_data import exact_curves
from .._numbers import Array, Floats, Rational
from .._options import BezimpWarning
from ..curve import Curve
from ..path import Path
from ._grouping import group_into_paths

ZERO_LENGTH = "zero-length segment"
MOST_CURVES = 2_000_000

Segment = tuple[Any, Any]
"""Control points, and weights or None; or a finished `Curve`, and None."""


class ContourStart(list[Any]):
    """The control points of a segment that follows a moveto, when the contour before it was left open."""


class Drawing(list[Curve]):
    """A list of curves. `skipped` counts what was left out, by cause."""

    def __init__(self, curves: Iterable[Curve] = ()) -> None:
        super().__init__(curves)
        self.skipped: Counter[str] = Counter()

    def paths(self) -> list[Path]:
        """A `Path` for each SVG element, glyph, DXF entity or saved path, in order, with its source and fill rule.

        A table or a spline gives one path. The curves are grouped by their `source`, so this also works on a drawing
        that has been changed, or made from the curves of others.
        """
        return group_into_paths(self)


def check_curve_count(count: int) -> None:
    if count > MOST_CURVES:
        raise ValueError(f"there are more curves than the limit of {MOST_CURVES:,}")


def add_curve(drawing: Drawing, curve: Curve) -> None:
    check_curve_count(len(drawing) + 1)
    if curve._is_point():
        drawing.skipped[ZERO_LENGTH] += 1
    else:
        drawing.append(curve)


def add_segments(drawing: Drawing, segments: Iterable[Segment], source: dict[str, Any]) -> None:
    last, has_moved = None, False
    for index, (points, weights) in enumerate(segments):
        if type(points) is ContourStart:
            points, has_moved = list(points), True  # Curve is quickest with a plain list.
        if has_moved and last is not None and polygons_join(last, points):  # No gap shows it, so the source must.
            source, has_moved = {**source, "contour": source.get("contour", 0) + 1}, False
        origin, count = {**source, "segment": index}, len(drawing)
        finished = isinstance(points, Curve)
        add_curve(drawing, points._copy(points._twin, origin) if finished else Curve(points, weights, source=origin))
        if len(drawing) > count:  # After a segment that is left out, it is the next that starts the contour.
            last, has_moved = points, False


def add_exact_segments(
    drawing: Drawing, segments: list[list[Any]], source: dict[str, Any], rationals: dict[Any, Rational]
) -> None:
    """A quicker `add_segments` for polynomial segments x0, y0, x1, y1, ..., whose floats are taken as exact.

    `source` holds only strings and numbers. With the same `rationals`, equal coordinates share one object.
    """
    curves = exact_curves(Curve, segments, source, rationals)
    if len(curves) < len(segments):
        drawing.skipped[ZERO_LENGTH] += len(segments) - len(curves)
    drawing.extend(curves)
    check_curve_count(len(drawing))


def planar(points: Any) -> Any:
    """A third coordinate that never changes is dropped."""
    if isinstance(points, np.ndarray) and points.ndim == 2 and points.shape[1] == 3:
        if (points[:, 2] != points[0, 2]).any():
            raise ValueError("the curve is not parallel to the xy plane")
        return points[:, :2]
    return points


def skipped_text(drawing: Drawing) -> str:
    return ", ".join(f"{cause} ({count:,})" for cause, count in drawing.skipped.items())


def report_skipped(drawing: Drawing, where: str) -> Drawing:
    if drawing.skipped:
        warnings.warn(f"{where}: left out {skipped_text(drawing)}", BezimpWarning, stacklevel=3)
    return drawing


def arc(
    centre: Any, first_axis: Any, second_axis: Any, start: float, sweep: float, ends: tuple[Any, Any] | None = None
) -> Iterator[tuple[Floats, list[float]]]:
    """centre + first_axis cos(a) + second_axis sin(a) from a = start, in rational quadratics of up to a quarter turn.

    Known `ends` are kept to the last bit, so that neighbours still join.
    """
    if not abs(sweep) <= 2 * math.tau:
        raise ValueError("an arc's angle is out of range")
    count = max(1, math.ceil(abs(sweep) / (math.pi / 2) - 1e-9))
    weight = math.cos(sweep / count / 2)
    angles = start + sweep * np.arange(2 * count + 1) / (2 * count)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    directions[abs(directions) < 4e-16] = 0  # at multiples of a quarter turn
    directions[1::2] /= weight
    points: Array = np.asarray(centre, dtype=float) + directions @ np.array([first_axis, second_axis], dtype=float)
    if ends is not None:
        points[0], points[-1] = ends
    elif abs(abs(sweep) - math.tau) < 1e-12:
        points[-1] = points[0]
    for k in range(count):
        yield points[2 * k : 2 * k + 3], [1.0, weight, 1.0]

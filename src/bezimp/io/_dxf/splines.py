"""Splines given by control points or by fit points, open or closed."""

import math
from typing import Any

import numpy as np

from ..._adapters.nurbs import nurbs_segments
from ..._adapters.segments import Segment
from ..._numbers.errors import MAX_DEGREE
from ..._numbers.hints import Floats
from .geometry import gap_tolerance, rounding_error

_JACOBI_SWEEPS = 64  # Each at least halves the error, because the diagonal is twice the rest of its row.
_EVEN_KNOTS = 1e-9


def _evenly_spaced(knots: list[float]) -> bool:
    steps = np.diff(knots)
    return bool(np.ptp(steps) < _EVEN_KNOTS * steps.max())


def control_point_spline(points: Floats, weights: Any, knots: Any, degree: int, closed: bool) -> list[Segment]:
    """A full knot vector settles the curve. Only without one does `closed` wrap the control points around."""
    weights, knots, count = list(weights), list(knots), len(points)
    if not 1 <= degree <= MAX_DEGREE:
        raise ValueError("the degree is out of range")
    if closed and len(knots) in (count + 1, count + 2 * degree + 1):
        if not _evenly_spaced(knots):
            raise NotImplementedError  # The format does not say which knot goes with which control point.
        periodic = True
    else:
        periodic = closed and not knots and (points[0] != points[-1]).any()
    wrapped = closed and count > degree > 1 and np.array_equal(points[:degree], points[-degree:])
    if periodic or (wrapped and not knots):
        if not wrapped:
            points, weights = np.concatenate([points, points[:degree]]), weights + weights[:degree]
        knots = list(range(len(points) + degree + 1))
    elif not knots:
        knots = [0] * degree + list(range(count - degree + 1)) + [count - degree] * degree
    segments = nurbs_segments(points, weights or None, knots, degree)
    first, last = segments[0][0], segments[-1][0]
    if closed and math.dist(first[0], last[-1]) <= gap_tolerance(points):
        last[-1] = first[0]
    return segments


def _direction(tangent: Any) -> Floats | None:
    length = 0 if tangent is None else math.hypot(*tangent)
    return np.array(tuple(tangent), dtype=float) / length if length else None


def _derivatives(points: Floats, chords: Floats, start: Floats | None, end: Floats | None, periodic: bool) -> Floats:
    """Solves 2 d[i] + before[i] d[i - 1] + after[i] d[i + 1] = right[i], which makes a cubic spline C2."""
    slopes = np.diff(points, axis=0) / chords
    previous_chords = np.roll(chords, 1, axis=0)
    before = chords / (previous_chords + chords)
    after = previous_chords / (previous_chords + chords)
    right = 3 * (before * np.roll(slopes, 1, axis=0) + after * slopes)
    if not periodic:
        before, after, right = (np.concatenate([rows, rows[:1]]) for rows in (before, after, right))
        # An end without a tangent is natural: it has no curvature.
        before[0], after[0], right[0] = (0, 1, 3 * slopes[0]) if start is None else (0, 0, 2 * start)
        before[-1], after[-1], right[-1] = (1, 0, 3 * slopes[-1]) if end is None else (0, 0, 2 * end)
    derivatives: Floats = right / 3
    indices = np.arange(len(right))
    preceding, following = np.roll(indices, 1), np.roll(indices, -1)
    for _ in range(_JACOBI_SWEEPS):
        derivatives = (right - before * derivatives[preceding] - after * derivatives[following]) / 2
    return np.concatenate([derivatives, derivatives[:1]]) if periodic else derivatives


def fit_point_spline(points: Floats, start_tangent: Any, end_tangent: Any, closed: bool) -> list[Segment]:
    """The C2 cubic through the points, parametrised by chord length, with unit tangents where they are given."""
    if len(points) < 2 or not np.isfinite(points).all():
        raise ValueError("a spline needs two or more finite fit points")
    start, end = _direction(start_tangent), _direction(end_tangent)
    if closed:
        points = np.concatenate([points, points[:1]])
        start, end = end if start is None else start, start if end is None else end
    # A repeated point has a chord of no length and of arbitrary direction.
    points = points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > rounding_error(points))]
    if len(points) == 1:
        return [(points[[0, 0]], None)]
    if closed:
        points[-1] = points[0]
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1, keepdims=True)
    derivatives = _derivatives(points, chords, start, end, periodic=closed and start is None)
    leaving, arriving = points[:-1] + derivatives[:-1] * chords / 3, points[1:] - derivatives[1:] * chords / 3
    return [(cubic, None) for cubic in np.stack([points[:-1], leaving, arriving, points[1:]], axis=1)]

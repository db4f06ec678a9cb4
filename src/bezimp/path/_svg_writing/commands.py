"""Chooses the command for each curve, and joins the commands into contours."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..._numbers.errors import shorten
from ..._numbers.hints import Rational
from ..._numbers.scalars import as_number
from ...curve import Curve
from ...curve._joints import joins
from .arcs import elliptical_arc
from .cubics import cubics_within
from .forms import Form, Point, control_point, halves, net_form, polynomial_points, positive_pieces, reduced_form
from .numbers import nearest_doubles, number_text

# A tenth of a pixel in a picture that is 10,000 pixels wide.
_RELATIVE_TOLERANCE = mpq(1, 10**5)
_LETTERS = {2: "L", 3: "Q", 4: "C"}


class Stroke(NamedTuple):
    """One curve, with its ends as they are written."""

    start: Point
    commands: str
    """All but the last point."""
    end: Point
    pieces: Sequence[Form] = ()
    """For a curve that SVG lacks, whose commands must wait until the tolerance is known."""


def _text(point: Point) -> str:
    return f"{number_text(point[0])},{number_text(point[1])}"


def _opening(points: Sequence[Point]) -> str:
    """A line's, quadratic's or cubic's command, up to its last point."""
    return _LETTERS[len(points)] + "".join([f"{_text(point)} " for point in points[1:-1]])


def _typed(points: list[Point], curve: Curve) -> list[Any]:
    return points if curve.exact else [nearest_doubles(list(point)) for point in points]


def _exact_stroke(form: Form, curve: Curve) -> Stroke | None:
    if points := polynomial_points(form):
        points = _typed(points, curve)
        return Stroke(points[0], _opening(points), points[-1])
    if arc := elliptical_arc(form):
        start, end = _typed([control_point(form, 0), control_point(form, 2)], curve)
        opening = f"A{_text((arc.radii[0], arc.radii[1]))} {number_text(arc.degrees)} 0,{arc.is_increasing:d} "
        return Stroke(start, opening + "".join(f"{_text(stop)} {opening}" for stop in arc.stops), end)
    return None


def _stroke(curve: Curve) -> Stroke:
    net = curve._control_net(None)
    if net is not None and net[1] is None and len(points := net[0]) in _LETTERS:
        return Stroke(points[0], _opening(points), points[-1])
    if curve._is_point():
        (point,) = _typed([tuple(map(mpq, curve(0).tolist()))], curve)
        return Stroke(point, "L", point)
    # Most rational curves are arcs as they stand, which saves the search for common factors.
    if net is not None and len(net[0]) <= 4 and (stroke := _exact_stroke(net_form(*net), curve)):
        return stroke
    form = reduced_form(curve)
    if stroke := _exact_stroke(form, curve):
        return stroke
    pieces = positive_pieces(form)
    start, end = _typed([control_point(form, 0), control_point(form, -1)], curve)
    return Stroke(start, "", end, pieces)


def _default_tolerance(strokes: Iterable[Stroke]) -> Rational:
    """The size is measured on points of the path, since control points may lie far outside it."""
    points: list[Point] = []
    for stroke in strokes:
        points += stroke.start, stroke.end
        parts = list(stroke.pieces)
        # A curve of degree n that is not a point cannot be at one place n + 1 times.
        while parts and len(parts) < len(stroke.pieces) * len(parts[0][2]):
            parts = [half for part in parts for half in halves(part)]
        points += [control_point(part, 0) for part in parts]
    return _RELATIVE_TOLERANCE * max(mpq(max(values)) - mpq(min(values)) for values in zip(*points))


def _checked(tolerance: Any) -> Rational:
    value = as_number(tolerance)
    if not 0 < value < math.inf:
        raise ValueError(f"tolerance must be a positive, finite distance, not {shorten(tolerance)}")
    return mpq(value)


def _approximated(stroke: Stroke, tolerance: Rational) -> Stroke:
    *cubics, last = cubics_within(list(stroke.pieces), tolerance)
    commands = "".join(f"{_opening(cubic)}{_text(cubic[-1])} " for cubic in cubics) + _opening(last)
    return Stroke(stroke.start, commands, stroke.end)


def path_data(contours: list[tuple[Curve, ...]], tolerance: Any) -> str:
    limit = None if tolerance is None else _checked(tolerance)
    strokes: list[Stroke] = []
    words: list[str] = []
    index = 0
    try:
        for curve in (curve for curves in contours for curve in curves):
            index = len(strokes)
            strokes.append(_stroke(curve))
        if limit is None and any(stroke.pieces for stroke in strokes):
            limit = _default_tolerance(strokes)
        index = 0
        for curves in contours:
            here = None
            for stroke in strokes[index : index + len(curves)]:
                if stroke.pieces:
                    stroke = _approximated(stroke, limit)
                if here is None:
                    words.append(f"M{_text(stroke.start)}")
                elif tuple(stroke.start) != here:  # A line bridges a gap of rounding, so that neither curve moves.
                    words.append(f"L{_text(stroke.start)}")
                words.append(stroke.commands + _text(stroke.end))
                here, index = tuple(stroke.end), index + 1
            if joins(curves[-1], curves[0]):
                words.append("Z")
    except ValueError as error:
        raise ValueError(f"curve {index} cannot be written as SVG: {error}") from None
    return " ".join(words)

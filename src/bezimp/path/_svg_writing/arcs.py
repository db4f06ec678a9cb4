"""Rational quadratics as the radii, rotation and direction of SVG's A command."""

import math
from typing import NamedTuple

from gmpy2 import context, mpq, sqrt

from .forms import Form, Point, control_point
from .numbers import nearest_doubles

# Near half a turn, an arc's ends and radii fix its centre to only half the digits, so longer arcs are cut.
_LONGEST_SWEEP = math.tau / 3
# A reader's rounding errors grow with the ellipse's flatness and size. Past this, half the digits would be lost.
_WORST_CONDITION = 2**26
# Radii within a few ulps of each other are those of a circle whose control points were rounded.
_CIRCLE_TOLERANCE = 2.0**-50
_PRECISION = 128  # bits: enough that only the last rounding to a double shows


class Arc(NamedTuple):
    radii: list[float]
    degrees: float
    is_increasing: bool
    stops: list[Point]
    """Where it is cut, in doubles, without its two ends."""


def elliptical_arc(form: Form) -> Arc | None:
    """None unless the form is a quadratic on an ellipse that doubles can describe well."""
    weights = form[2]
    if len(weights) != 3 or weights[1] ** 2 >= weights[0] * weights[2]:
        return None
    with context(precision=_PRECISION):
        return _arc(form)


def _arc(form: Form) -> Arc | None:
    """The arc is centre + u cos(a) + v sin(a) for |a| up to half its sweep, whose cosine is the middle weight when the
    end weights are 1. The squared radii are the eigenvalues of u u' + v v'.
    """
    x, y, weights = form
    start, end = control_point(form, 0), control_point(form, 2)
    mean_weight = sqrt(weights[0] * weights[2])
    cosine, sine_squared = weights[1] / mean_weight, 1 - mpq(weights[1] ** 2, weights[0] * weights[2])
    middle = [(p + q) / 2 for p, q in zip(start, end)]
    u = [(row[1] - weights[1] * m) / (mean_weight * sine_squared) for row, m in zip((x, y), middle)]
    sine = sqrt(sine_squared)
    v = [(q - m) / sine for q, m in zip(end, middle)]
    if not (area := u[0] * v[1] - u[1] * v[0]):
        return None
    xx, yy, xy = u[0] ** 2 + v[0] ** 2, u[1] ** 2 + v[1] ** 2, u[0] * u[1] + v[0] * v[1]
    spread = sqrt((xx - yy) ** 2 + 4 * xy**2)
    major = sqrt((xx + yy + spread) / 2)
    minor = abs(area) / major
    size = max(*(abs(q - p) for p, q in zip(start, end)), *(abs(each) * (1 - cosine) for each in u))
    if major + (major / minor - 1) * max(major, *map(abs, middle)) > _WORST_CONDITION * size:
        return None
    if major - minor <= _CIRCLE_TOLERANCE * major:
        radii, degrees = [(major + minor) / 2] * 2, 0.0
    else:
        radii, degrees = [major, minor], math.degrees(math.atan2(2 * xy / spread, (xx - yy) / spread)) / 2
    sweep = 2 * math.atan2(sine, cosine)
    count = math.ceil(sweep / _LONGEST_SWEEP)
    stops: list[Point] = []
    for k in range(1, count):
        angle = sweep * (k / count - 0.5)
        along, across = math.cos(angle) - cosine, math.sin(angle)
        stop_x, stop_y = nearest_doubles([mpq(m + a * along + b * across) for m, a, b in zip(middle, u, v)])
        stops.append((stop_x, stop_y))
    return Arc(nearest_doubles(list(map(mpq, radii))), degrees, area > 0, stops)

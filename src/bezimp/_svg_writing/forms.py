"""A curve's exact homogeneous form: lowest terms, poles, and whether it is a line or a polynomial curve in disguise."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, TypeAlias

from gmpy2 import lcm, mpq

from .. import _bernstein
from .._native.bindings.implicitization import lowest_terms
from .._numbers import Rational
from ..curve import Curve

Form: TypeAlias = list[list[Any]]
"""The Bernstein coefficients of x w, y w and w, as integers."""
Point: TypeAlias = tuple[Any, Any]

# Halving never isolates a double root. A denominator whose sign is still open on a piece this short has one, or
# comes so near that the curve runs out to 2**400 times its size.
_DEEPEST_POLE_SEARCH = 200


def _integer_form(rows: list[list[Rational]]) -> Form:
    """With a first weight that is not negative."""
    scale = lcm(*(value.denominator for row in rows for value in row)) * (-1 if rows[2][0] < 0 else 1)
    return [[(value * scale).numerator for value in row] for row in rows]


def stored_form(curve: Curve) -> Form:
    """Of a curve that was given by its control points."""
    weights = list(map(mpq, curve.weights.tolist()))
    x, y = ([mpq(value) * weight for value, weight in zip(row, weights)] for row in curve.points.T.tolist())
    return _integer_form([x, y, weights])


def reduced_form(curve: Curve) -> Form:
    """Without raised degrees, and without factors that a coordinate shares with its denominator."""
    x, weights, y, y_den = (_bernstein.from_power(values or [mpq(0)]) for values in lowest_terms(curve._data))
    ratio = next(a for a in weights if a) / next(b for b in y_den if b)
    if weights == [ratio * b for b in y_den]:
        y = [ratio * b for b in y]
    else:
        x, y, weights = (_bernstein.product(*pair) for pair in ((x, y_den), (y, weights), (weights, y_den)))
    degree = max(len(x), len(y), len(weights), 2) - 1
    return _integer_form([_bernstein.elevated(values, degree) for values in (x, y, weights)])


def control_point(form: Form, index: int) -> Point:
    x, y, weights = form
    return mpq(x[index], weights[index]), mpq(y[index], weights[index])


def halves(form: Form) -> tuple[Form, Form]:
    """De Casteljau's algorithm at t = 1/2, times 2**degree."""
    first, second = [], []
    for row in form:
        left, right = [], []
        for shift in reversed(range(len(row))):
            left.append(row[0] << shift)
            right.append(row[-1] << shift)
            row = [a + b for a, b in pairwise(row)]
        first.append(left)
        second.append(right[::-1])
    return first, second


def positive_pieces(form: Form) -> list[Form]:
    """The curve in pieces whose weights are all positive. A pole raises ValueError."""
    pieces, stack = [], [(form, 0)]
    while stack:
        piece, depth = stack.pop()
        weights = piece[2]
        if min(weights) > 0:
            pieces.append(piece)
        elif min(weights[0], weights[-1]) <= 0:
            raise ValueError("it has a pole")
        elif depth == _DEEPEST_POLE_SEARCH:
            raise ValueError("it has a pole, or very nearly")
        else:
            stack += [(half, depth + 1) for half in reversed(halves(piece))]
    return pieces


def polynomial_points(form: Form) -> list[Point] | None:
    """The control points of a line, quadratic or cubic that traces the same arc, if the form shows one."""
    weights = form[2]
    if min(weights) <= 0:
        return None
    points = [control_point(form, k) for k in range(len(weights))]
    # Weights in geometric progression only change the speed.
    if len(points) <= 4 and all(b * b == a * c for a, b, c in zip(weights, weights[1:], weights[2:])):
        return points
    dx, dy = points[-1][0] - points[0][0], points[-1][1] - points[0][1]
    legs = ((q[0] - p[0], q[1] - p[1]) for p, q in pairwise(points))
    if (dx or dy) and all(u * dy == v * dx and u * dx + v * dy >= 0 for u, v in legs):
        return [points[0], points[-1]]
    return None

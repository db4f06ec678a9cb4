"""A curve's exact homogeneous form: lowest terms, poles, and whether it is a line or a polynomial curve in disguise."""

from itertools import pairwise
from typing import Any, TypeAlias

from gmpy2 import mpq

from ..._numbers.arrays import object_array
from ..._numbers.denominators import over_common_denominator
from ..._polynomials import bernstein, subdivision
from ...curve import Curve
from ...curve._lowest_terms import lowest_homogeneous
from ...curve._storage import Homogeneous

Form: TypeAlias = list[list[Any]]
"""The Bernstein coefficients of x w, y w and w: integers, or binary fractions once the curve is halved."""
Point: TypeAlias = tuple[Any, Any]

# Halving never isolates a double root. A denominator whose sign is still open on a piece this short has one, or
# comes so near that the curve runs out to 2**400 times its size.
_DEEPEST_POLE_SEARCH = 200


def _integer_form(rows: Homogeneous) -> Form:
    """With a first weight that is not negative."""
    integers, _ = over_common_denominator(object_array([value for row in rows for value in row], (3, len(rows[2]))))
    form: Form = (-integers if rows[2][0] < 0 else integers).tolist()
    return form


def net_form(points: list[Point], weights: list[Any] | None) -> Form:
    exact = list(map(mpq, weights or [1] * len(points)))
    return _integer_form([*([mpq(value) * weight for value, weight in zip(row, exact)] for row in zip(*points)), exact])


def reduced_form(curve: Curve) -> Form:
    """Without raised degrees, and without factors that a coordinate shares with its denominator."""
    return _integer_form(bernstein.at_one_degree(lowest_homogeneous(curve, None), 1))


def control_point(form: Form, index: int) -> Point:
    x, y, weights = form
    return mpq(x[index], weights[index]), mpq(y[index], weights[index])


def halves(form: Form) -> tuple[Form, Form]:
    first, second = zip(*(subdivision.halves(row, mpq(1, 2)) for row in form))
    return list(first), list(second)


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

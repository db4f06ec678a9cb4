"""Cubics in doubles that are proven to lie within a tolerance of a curve."""

from math import comb

from gmpy2 import mpq

from ..._numbers.hints import Rational
from .forms import Form, Point, control_point, halves
from .numbers import nearest_doubles

# The error falls 16-fold with each halving, so this is more than an ordinary curve needs at the last bit of a double.
_MOST_CUBICS = 20_000


def _hermite_cubic(form: Form) -> list[Point]:
    """It has the curve's ends, and its velocities there."""
    weights = form[2]
    start, second, last_but_one, end = (control_point(form, k) for k in (0, 1, -2, -1))
    handles = [
        p + (q - p) * mpq((len(weights) - 1) * weights[inner], 3 * weights[outer])
        for pair, outer, inner in (((start, second), 0, 1), ((end, last_but_one), -1, -2))
        for p, q in zip(*pair)
    ]
    flat = nearest_doubles([*start, *handles, *end])
    return list(zip(flat[::2], flat[1::2]))


def _is_within(form: Form, cubic: list[Point], tolerance: Rational) -> bool:
    """Whether the two points at each t are that close.

    Their difference is (curve w - cubic w) / w, a rational curve of three degrees more. Its weights are positive, so it
    lies in the convex hull of its control points, which are worked out exactly.
    """
    degree = len(form[2]) - 1
    exact = [(mpq(x), mpq(y)) for x, y in cubic]
    dx, dy, weights = ([mpq(0)] * (degree + 4) for _ in range(3))
    for i, (x, y, weight) in enumerate(zip(*form)):
        for j, (cubic_x, cubic_y) in enumerate(exact):
            share = comb(degree, i) * comb(3, j)
            dx[i + j] += share * (x - weight * cubic_x)
            dy[i + j] += share * (y - weight * cubic_y)
            weights[i + j] += share * weight
    return all(x * x + y * y <= (tolerance * weight) ** 2 for x, y, weight in zip(dx, dy, weights))


def cubics_within(pieces: list[Form], tolerance: Rational) -> list[list[Point]]:
    """The control points of each cubic. The pieces must have positive weights."""
    cubics, stack = [], pieces[::-1]
    while stack:
        piece = stack.pop()
        cubic = _hermite_cubic(piece)
        if _is_within(piece, cubic, tolerance):
            cubics.append(cubic)
            continue
        # No halving helps an end that is too far from its nearest doubles.
        if any(
            sum((p - mpq(q)) ** 2 for p, q in zip(control_point(piece, end), cubic[end])) > tolerance**2
            for end in (0, -1)
        ):
            raise ValueError("the tolerance is finer than doubles can hold its points; give a larger one")
        if len(cubics) + len(stack) >= _MOST_CUBICS:
            raise ValueError(f"it needs more than {_MOST_CUBICS:,} cubics; give a larger tolerance")
        stack += reversed(halves(piece))
    return cubics

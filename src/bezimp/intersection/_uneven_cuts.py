"""Cuts a segment whose weights are so uneven that a parameter in doubles may miss the point that it stands for."""

from __future__ import annotations

import math
import sys
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from .._numbers.hints import Rational
from ..algebraic import AlgebraicNumber
from ..curve import Curve
from ._intersect import intersect

# Up to this ratio of weights, the rounding of a parameter moves its point by about 1e-12 of the curve's size at most.
_EVEN_RATIO = 2**12
# Relative to the largest coordinate: a parameter whose point is this near needs no search, and a search looks this far.
_ON_TARGET, _SEARCH_REACH = mpq(1, 2**49), mpq(1, 2**36)
# A parameter that a search finds belongs to the hit if it is this near to the hit's.
_SAME_PASS = 1e-9
# An irrational parameter keeps at least so many bits of its distance from the nearer end.
_PARAMETER_BITS = 60


def is_uneven(curve: Curve) -> bool:
    """Only weights of one sign count. Others make a curve fast wherever they cancel."""
    if curve._has_no_weights():
        return False
    weights = curve.weights.tolist()
    low, high = sorted((abs(min(weights)), abs(max(weights))))
    return bool((min(weights) > 0 or max(weights) < 0) and high > _EVEN_RATIO * low)


def close_rational(number: Rational | AlgebraicNumber) -> Rational:
    """A parameter in [0, 1] whose point is within a rounding of the number's, whatever the weights."""
    bits = _PARAMETER_BITS
    while isinstance(number, AlgebraicNumber):
        number, bits, unit = number.refine(mpq(1, 2**bits)), 2 * bits, 2**bits
        # Rounding down gives the same cut however far the number was refined before.
        steps = math.floor(number.interval[0] * unit)
        if min(steps, unit - steps) >> _PARAMETER_BITS:
            return mpq(steps, unit)
    return number


def _exact_copy(curve: Curve) -> Curve:
    x, y, weights = curve._homogeneous(None)
    return Curve([(p / w, q / w) for p, q, w in zip(x, y, weights)], weights)


def _distance(p: Any, q: Any) -> Rational:
    return max(abs(p[0] - q[0]), abs(p[1] - q[1]))


def parameters_of(curve: Curve, contacts: list[tuple[float, list[float] | None]], reach: float) -> list[Rational]:
    """From each contact's rounded parameter and its point, if known. Contacts within reach of each other give one."""
    exact = _exact_copy(curve)
    size = abs(exact.points).max()
    found: list[Rational] = []
    for s, point in contacts:
        if s in (0, 1) or point is None:
            found.append(mpq(s))
        else:
            found += _parameters_at(exact, s, [mpq(value) for value in point], size)

    def is_short(start: Rational, end: Rational) -> bool:
        return start == end or all(_distance(p, exact(start)) <= reach for p in exact.piece(start, end).points)

    kept: list[Rational] = []
    for t in sorted(found):
        t = next((mpq(end) for end in (0, 1) if is_short(t, mpq(end))), t)
        if not kept or not is_short(kept[-1], t):
            kept.append(t)
    return kept


def _parameters_at(exact: Curve, s: float, point: list[Rational], size: Rational) -> list[Rational]:
    """From where the curve crosses a short horizontal or vertical line through the point."""
    if _distance(exact(mpq(s)), point) <= _ON_TARGET * size:
        return [mpq(s)]
    (x, y), reach = point, _SEARCH_REACH * size
    choices = []
    for line in ([(x - reach, y), (x + reach, y)], [(x, y - reach), (x, y + reach)]):
        roots = [t for t in map(close_rational, intersect(exact, Curve(line)).exact_s) if abs(t - s) <= _SAME_PASS]
        if roots:
            choices.append((len(roots), max(_distance(exact(t), point) for t in roots), roots))
    if choices:
        return min(choices)[2]
    # The point is at a corner, where the curve is slow, so some power of two among the odds t / (1 - t) reaches it.
    bits = max(_log2(w) for w in exact.weights) - min(_log2(w) for w in exact.weights) + 64
    odds = (mpq(2) ** k for k in range(-bits, bits + 1, 4))
    candidates = [t for r in odds if abs((t := r / (1 + r)) - s) <= _SAME_PASS]
    return [min([mpq(s), *candidates], key=lambda t: _distance(exact(t), point))]


def _log2(value: Rational) -> int:
    return int(value.numerator.bit_length() - value.denominator.bit_length())


def rounded_pieces(curve: Curve, parameters: list[Rational]) -> list[Curve]:
    """A float curve's pieces, each parametrized to make its end weights alike, so that doubles hold them all."""
    exact, pieces = _exact_copy(curve), []
    for start, end in pairwise([mpq(0), *parameters, mpq(1)]):
        x, y, weights = exact.piece(start, end)._homogeneous(None)
        step = round((_log2(weights[0]) - _log2(weights[-1])) / (len(weights) - 1))
        levels = [_log2(weight) + step * i for i, weight in enumerate(weights)]
        # A weight that is too small even then is far below its neighbours, and has no say.
        shift = min(-levels[0], sys.float_info.max_exp - 16 - max(levels))
        scaled = [float(abs(weight) * mpq(2) ** (step * i + shift)) for i, weight in enumerate(weights)]
        points = [(float(p / w), float(q / w)) for p, q, w in zip(x, y, weights)]
        pieces.append(Curve(points, [max(weight, math.ulp(0)) for weight in scaled], source=curve.source))
    return pieces

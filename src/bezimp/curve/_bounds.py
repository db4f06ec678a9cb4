"""The smallest box round a curve: in closed form for the usual float curves, and otherwise from isolated roots."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from .._native.bindings.conversion import round_all
from .._native.bindings.curve_data import from_lists
from .._native.bindings.curve_edits import are_balanced, coordinate
from .._numbers.hints import Box, Rational
from .._polynomials import bernstein
from ..algebraic import AlgebraicNumber, exact_parameter
from ._lowest_terms import coordinates
from ._storage import CurveStorage

# An irrational bound lies outside the true one by less than 2**-_BITS of the box's side: far below an ulp.
_BITS = 128
# An enclosure is searched for a fraction with a denominator up to this. Such fractions lie 2**-96 apart or more.
_SHORT_DENOMINATOR = 2**48
# Differences of coordinates below this, times balanced weights, do not overflow.
_LARGEST_COORDINATE = 2.0**500


def bounds(curve: CurveStorage) -> Box:
    if (box := _in_closed_form(curve)) is not None:
        return box
    x, y = coordinates(curve)
    box = (*_exact_range(*x), *_exact_range(*y))
    return box if curve.exact else tuple(round_all(list(box)).tolist())


def _in_closed_form(curve: CurveStorage) -> Box | None:
    data = curve._data
    weights = None
    if curve._is_float_net():
        x, y = data.points.T.tolist()
        if data.weights is not None and not are_balanced(weights := data.weights.tolist()):
            return None
    elif curve.exact and data.points is not None and (data.weights is None or min(data.weights) > 0):
        x, y = data.points[::2], data.points[1::2]
    else:
        return None
    ends: list[Any] = []
    for axis, values in enumerate((x, y)):
        low, high = (values[0], values[-1]) if values[0] <= values[-1] else (values[-1], values[0])
        least, most = min(values), max(values)
        if least < low or high < most:
            if curve.exact or len(values) > (3 if weights else 4) or max(-least, most) > _LARGEST_COORDINATE:
                return None
            for t in _stationary_parameters(values, weights):
                value = coordinate(data, t, axis)
                low, high = min(low, value), max(high, value)
        ends += low, high
    return ends[0], ends[1], ends[2], ends[3]


def _stationary_parameters(p: list[float], weights: list[float] | None) -> list[float]:
    """For a cubic or a conic, whose derivative vanishes where a (1 - t)**2 + 2 b t (1 - t) + c t**2 does."""
    if len(p) == 4:
        a, b, c = p[1] - p[0], p[2] - p[1], p[3] - p[2]
    else:
        u, v, w = weights or (1.0, 1.0, 1.0)
        a, b, c = u / w * (p[1] - p[0]), u / v * (p[2] - p[0]) / 2, p[2] - p[1]
    size = max(abs(a), abs(b), abs(c)) or 1.0
    a, b, c = a / size, b / size, c / size
    if (discriminant := b * b - a * c) < 0:
        return []
    q = b + math.copysign(math.sqrt(discriminant), b)
    return [m / (m - n) for m, n in ((a, q), (q, c)) if m < 0 < n or n < 0 < m]


def _roots(values: list[Rational], level: Rational = 0, other: tuple[Any, Any] = ([0], [1])) -> list[Any]:
    """The isolated t in [0, 1] where a Bernstein polynomial vanishes and the fraction `other` equals `level`."""
    if len(set(values)) == 1:
        return []
    data = from_lists(values, None, *other, False, True)
    if data is None:
        raise ValueError("the curve's degree is too high, or its numbers too long, to find its bounds")
    from .._native.bindings.exact_parameters import invert_exactly

    return invert_exactly(data, mpq(0), mpq(level))


def _slope_numerator(top: list[Rational], bottom: list[Rational]) -> list[Rational]:
    """top' bottom - top bottom', from power coefficients to Bernstein coefficients."""
    power = [mpq(0)] * (len(top) + len(bottom))
    for i, a in enumerate(top):
        for j, b in enumerate(bottom):
            power[i + j - 1] += (i - j) * a * b
    while len(power) > 1 and not power[-1]:
        power.pop()
    return bernstein.from_power(power)


class _Coordinate:
    """One coordinate, in lowest terms, with no pole in [0, 1]."""

    def __init__(self, top: list[Rational], bottom: list[Rational]) -> None:
        self._power = top, bottom
        self.bernstein = bernstein.from_power(top), bernstein.from_power(bottom)
        weights = self.bernstein[1]
        if not (min(weights) > 0 or max(weights) < 0) and _roots(weights):
            raise ValueError("the curve has a pole between t = 0 and t = 1, so no box holds it")
        self.slope = _slope_numerator(top, bottom)
        self._slope_rate, self._bottom_rate = _steepness(self.slope), _steepness(weights)

    def __call__(self, t: Rational) -> Rational:
        return _horner(self._power[0], t) / _horner(self._power[1], t)

    def step(self) -> Rational:
        """The spacing of the binary fractions that enclose a value. The fraction must not be constant."""
        # It takes no value more often than its degree, so two of these differ.
        count = max(map(len, self._power))
        samples = [self(mpq(k, count)) for k in range(count + 1)]
        side = max(samples) - min(samples)
        # Never wider than for a side of 1, so that an enclosure holds one short fraction at most.
        return mpq(2) ** (min(side.numerator.bit_length() - side.denominator.bit_length(), 0) - _BITS - 3)

    def enclosure(self, t: AlgebraicNumber, step: Rational) -> tuple[Rational, Rational]:
        """Multiples of `step` round the value at a stationary t, by the mean value theorem for slope / bottom**2."""
        width = mpq(1, 2 ** (_BITS // 2 + 16))
        while True:
            t = t.refine(width)
            start = t.interval[0]
            least_bottom = abs(_horner(self._power[1], start)) - self._bottom_rate * width
            if least_bottom > 0 and self._slope_rate * width**2 <= step * least_bottom**2:
                floor = self(start) // step
                return (floor - 1) * step, (floor + 2) * step
            width *= width


def _horner(power: list[Rational], t: Rational) -> Rational:
    value = mpq(0)
    for coefficient in reversed(power):
        value = value * t + coefficient
    return value


def _steepness(values: list[Rational]) -> Rational:
    """A bound on the derivative of a Bernstein polynomial on [0, 1]."""
    return (len(values) - 1) * max((abs(b - a) for a, b in pairwise(values)), default=0)


def _exact_range(top: list[Rational], bottom: list[Rational]) -> tuple[Rational, Rational]:
    """The least and greatest value on [0, 1] of a fraction in lowest terms."""
    f = _Coordinate(top, bottom)
    stationary = [exact_parameter(*root) for root in _roots(f.slope)]
    reached = [f(t) for t in (0, 1, *stationary) if not isinstance(t, AlgebraicNumber)]
    low, high = min(reached), max(reached)
    irrational = [t for t in stationary if isinstance(t, AlgebraicNumber)]
    step = f.step() if irrational else None
    for t in irrational:
        least, most = f.enclosure(t, step)
        if least < low or high < most:
            short = mpq(Fraction(int(most.numerator), int(most.denominator)).limit_denominator(_SHORT_DENOMINATOR))
            for guess in (low, high, short):
                if least <= guess <= most and any(_is_same(root, t) for root in _roots(f.slope, guess, f.bernstein)):
                    least = most = guess
                    break
            low, high = min(low, least), max(high, most)
    return low, high


def _is_same(root: tuple[Any, Any, int, bool], t: AlgebraicNumber) -> bool:
    """Whether a root of a factor of t's polynomial is t."""
    other, (start, end) = exact_parameter(*root), t.interval
    while isinstance(other, AlgebraicNumber):
        low, high = other.interval
        if start <= low and high <= end:
            return True
        if high <= start or end <= low:
            break
        other = other.refine((high - low) / 2**32)
    return False

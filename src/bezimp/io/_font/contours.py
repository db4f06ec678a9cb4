"""Cuts TrueType contours into Bézier segments."""

from gmpy2 import mpq

from ..._numbers.hints import Rational
from .outline import DamagedGlyphError, Number, Segments

_ON_CURVE, CUBIC = 0x01, 0x80
_POINT_KINDS = bytes(ord("p" if flag & _ON_CURVE else "c" if flag & CUBIC else "q") for flag in range(256))


class Halves(dict[Number, Rational]):
    """Half of each key. A font has few different coordinates, and a look-up is quicker than a division."""

    def __missing__(self, number: Number) -> Rational:
        half = self[number] = mpq(number, 2)
        return half


def segment_count(flags: bytes) -> int:
    """A contour has one for each quadratic control point, pair of cubic ones, and pair of on-curve neighbours."""
    kinds = flags.translate(_POINT_KINDS)
    around = kinds + kinds[:1]
    return len(kinds) - kinds.count(b"c") // 2 - around.count(b"qp") - around.count(b"cp") if len(kinds) > 1 else 0


def contour_segments(xs: list[Number], ys: list[Number], flags: bytes, halves: Halves) -> Segments:
    """The segments from the first on-curve point, or if there is none, from midway between the last and the first."""
    for first, flag in enumerate(flags):
        if flag & _ON_CURVE:
            x, y, after = xs[first], ys[first], first + 1
            onward = zip(xs[after:] + xs[:after], ys[after:] + ys[:after], flags[after:] + flags[:after])
            break
    else:
        x, y = halves[xs[-1] + xs[0]], halves[ys[-1] + ys[0]]
        onward = zip([*xs, x], [*ys, y], [*flags, _ON_CURVE])
    segments, segment = [], [x, y]
    awaited = 0  # the off-curve points that the segment still lacks
    for x, y, flag in onward:
        if flag & _ON_CURVE:
            if awaited:
                raise DamagedGlyphError("a cubic segment has one off-curve point")
            segment += x, y
            segments.append(segment)
            segment = [x, y]
        elif awaited:
            if not flag & CUBIC:
                raise DamagedGlyphError("a segment is both quadratic and cubic")
            segment += x, y
            awaited = 0
        else:
            if len(segment) == 2:
                segment += x, y
            else:  # An on-curve point is implied between two off-curve ones.
                middle_x, middle_y = halves[segment[-2] + x], halves[segment[-1] + y]
                segment += middle_x, middle_y
                segments.append(segment)
                segment = [middle_x, middle_y, x, y]
            awaited = 1 if flag & CUBIC else 0
    closing = segments[-1]
    if len(closing) == 4 and closing[:2] == closing[2:]:
        segments.pop()
    return segments

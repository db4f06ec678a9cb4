"""Assembles the glyphs of a glyf table from their points and components."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..._numbers.hints import Rational
from ...curve._conversion import MOST_CURVES
from .contours import Halves, contour_segments, segment_count
from .glyf import StoredGlyphs
from .gvar import varied
from .outline import MOST_COMPONENT_DEPTH, MOST_GLYPH_POINTS, DamagedGlyphError, FontTooLargeError, Number, Segments
from .variation import FIXED_ONE, Location

MOST_COMPOSITE_POINTS = 3 * MOST_CURVES  # in a whole font; points that give no curve must be bounded too
_USE_MY_METRICS, _SCALED_COMPONENT_OFFSET = 0x0200, 0x0800
_PHANTOM_POINTS = 4


class _Glyph(NamedTuple):
    xs: list[Number]
    ys: list[Number]
    flags: bytes
    contour_ends: list[int]  # one past each contour's last point
    origin: Number  # the x of the first phantom point, which is drawn at x = 0


class _Size(NamedTuple):
    points: int
    curves: int
    depth: int  # of its components


def _offset_scale(first: float, second: float) -> Rational:
    """The length of a matrix row, in 16.16 as in FreeType. That is exact unless the component is turned or slanted."""
    return mpq(round(math.hypot(first, second) * FIXED_ONE), FIXED_ONE)


def _moved(values: list[Number], offset: Number) -> list[Number]:
    return [value + offset for value in values] if offset else values


class TrueTypeOutlines:
    def __init__(self, font: Any, location: Location) -> None:
        gvar = "GVAR" if "GLYF" in font else "gvar"
        self.stored, self._location = StoredGlyphs(font), location
        self._sizes: dict[str, _Size] = {}
        self._variations = font[gvar].variations if location and gvar in font else {}
        # FreeType takes the metrics from HVAR if there is one, and then leaves the phantom points where they are.
        self._origin_varies = "HVAR" not in font
        self._components: dict[str, _Glyph] = {}
        self._composite_points = 0
        self._halves = Halves()

    def curve_count(self, name: str) -> int:
        return self._size(name).curves

    def _size(self, name: str, level: int = 0) -> _Size:
        if name in self._sizes:
            return self._sizes[name]
        if level > MOST_COMPONENT_DEPTH:
            raise DamagedGlyphError("the components form a loop, or are nested too deeply")
        stored, size = self.stored[name], _Size(0, 0, 0)
        if stored.isComposite():
            points, curves, depths = zip(*[self._size(part.glyphName, level + 1) for part in stored.components])
            size = _Size(sum(points), sum(curves), 1 + max(depths))
            self._check_composite(size)
        elif stored.numberOfContours:
            flags, contours = bytes(stored.flags), pairwise([-1, *stored.endPtsOfContours])
            size = _Size(len(flags), sum(segment_count(flags[before + 1 : last + 1]) for before, last in contours), 0)
        self._sizes[name] = size
        return size

    def _check_composite(self, size: _Size) -> None:
        if size.points > MOST_GLYPH_POINTS or size.depth > MOST_COMPONENT_DEPTH:
            raise DamagedGlyphError("the components have too many points, or are nested too deeply")
        self._composite_points += size.points
        if self._composite_points > MOST_COMPOSITE_POINTS:
            raise FontTooLargeError(f"the components have more points than the limit of {MOST_COMPOSITE_POINTS:,}")

    def segments(self, name: str) -> Segments:
        self._size(name)  # which refuses loops
        glyph = self._components.get(name) or self._assembled(name)
        xs, segments = _moved(glyph.xs, -glyph.origin), []
        for start, end in pairwise([0, *glyph.contour_ends]):
            segments += contour_segments(xs[start:end], glyph.ys[start:end], glyph.flags[start:end], self._halves)
        return segments

    def _assembled(self, name: str) -> _Glyph:
        stored = self.stored[name]
        origin = self.stored.origin(name)
        if stored.isComposite():
            return self._composite(name, stored.components, origin)
        coordinates, flags, ends = [], b"", []
        if stored.numberOfContours:
            coordinates = list(map(int, stored.coordinates.array))
            flags, ends = bytes(stored.flags), [last + 1 for last in stored.endPtsOfContours]
            if any(start >= end for start, end in pairwise(ends)):
                raise DamagedGlyphError("the contours are out of order")
        xs, ys, origin = self._varied(name, coordinates[::2], coordinates[1::2], ends, origin)
        return _Glyph(xs, ys, flags, ends, origin)

    def _varied(
        self, name: str, xs: list[int], ys: list[int], contour_ends: list[int], origin: int
    ) -> tuple[list[Number], list[Number], Number]:
        if not (variations := self._variations.get(name)):
            return xs, ys, origin
        phantoms, count = [0] * _PHANTOM_POINTS, len(xs)
        xs, ys = varied((xs + phantoms, ys + phantoms), contour_ends, variations, self._location)
        return xs[:count], ys[:count], origin + xs[count] if self._origin_varies else origin

    def _component(self, name: str) -> _Glyph:
        # Each is assembled once, so components that double at each level cost no more than their points.
        if name not in self._components:
            self._components[name] = self._assembled(name)
        return self._components[name]

    def _composite(self, name: str, components: list[Any], origin: Number) -> _Glyph:
        parts = [self._component(component.glyphName) for component in components]
        stored_xs, stored_ys = ([getattr(component, axis, 0) for component in components] for axis in "xy")
        offset_xs, offset_ys, origin = self._varied(name, stored_xs, stored_ys, [], origin)
        xs: list[Number] = []
        ys: list[Number] = []
        contour_ends: list[int] = []
        for component, part, dx, dy in zip(components, parts, offset_xs, offset_ys):
            if component.flags & _USE_MY_METRICS:
                origin = part.origin
            if not part.xs:
                continue
            part_xs, part_ys = part.xs, part.ys
            if hasattr(component, "transform"):
                (xx, yx), (xy, yy) = component.transform
                if component.flags & _SCALED_COMPONENT_OFFSET:
                    dx, dy = dx * _offset_scale(xx, xy), dy * _offset_scale(yx, yy)
                part_xs, part_ys = (
                    [x_factor * x + y_factor * y for x, y in zip(part.xs, part.ys)]
                    for x_factor, y_factor in ((mpq(xx), mpq(xy)), (mpq(yx), mpq(yy)))
                )
            if hasattr(component, "firstPt"):
                anchor, own = component.firstPt, component.secondPt
                if anchor >= len(xs) or own >= len(part_xs):
                    raise DamagedGlyphError("a component is placed by a point that does not exist")
                dx, dy = xs[anchor] - part_xs[own], ys[anchor] - part_ys[own]
            contour_ends += _moved(part.contour_ends, len(xs))
            xs += _moved(part_xs, dx)
            ys += _moved(part_ys, dy)
        return _Glyph(xs, ys, b"".join(part.flags for part in parts), contour_ends, origin)

"""The variable composite glyphs of a VARC table. FreeType does not read them, so fontTools draws them, in doubles."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq

from ..._support.extras import require
from .outline import MOST_COMPONENT_DEPTH, MOST_GLYPH_POINTS, DamagedGlyphError, Number, Outlines, Segments
from .variation import Location


def _recorded_segments(commands: list[tuple[str, Any]]) -> Iterator[list[Number]]:
    start: list[Number] = []
    here = start
    for command, arguments in commands:
        points = [point and [mpq(point[0]), mpq(point[1])] for point in arguments]
        if command == "moveTo":
            start = here = points[0]
        elif command == "closePath":
            if here != start:
                yield here + start
        elif command == "qCurveTo" and len(points) > 1:
            *controls, end = points
            # An on-curve point is implied between two off-curve ones, and a contour may have no other kind.
            middles = [[(p[0] + q[0]) / 2, (p[1] + q[1]) / 2] for p, q in zip(controls, controls[1:] + controls[:1])]
            if end is None:
                start = here = end = middles[-1]
            for control, onward in zip(controls, [*middles[:-1], end]):
                yield here + control + onward
                here = onward
        elif points:
            yield [value for point in (here, *points) for value in point]
            here = points[-1]


class VarcOutlines:
    def __init__(self, font: Any, location: Location, others: Outlines) -> None:
        table = font["VARC"].table
        self._composites = dict(zip(table.Coverage.glyphs, table.VarCompositeGlyphs.VarCompositeGlyph))
        self._others = others
        self._counts: dict[str, int] = {}
        in_doubles = {tag: float(value) for tag, value in location.items()}
        self._glyph_set = font.getGlyphSet(location=in_doubles, normalized=True)

    def curve_count(self, name: str, level: int = 0) -> int:
        """An empty component counts as a curve, since it takes as long to place."""
        if name not in self._composites:
            return self._others.curve_count(name)
        if name not in self._counts:
            if level > MOST_COMPONENT_DEPTH:
                raise DamagedGlyphError("the components form a loop, or are nested too deeply")
            # A component with the glyph's own name is its plain outline.
            parts = (component.glyphName for component in self._composites[name].components)
            self._counts[name] = sum(
                max(1, self._others.curve_count(part) if part == name else self.curve_count(part, level + 1))
                for part in parts
            )
        if self._counts[name] > MOST_GLYPH_POINTS:
            raise DamagedGlyphError("the components have too many points")
        return self._counts[name]

    def segments(self, name: str) -> Segments:
        if name not in self._composites:
            return self._others.segments(name)
        pen = require("fontTools.pens.recordingPen", "fonts").DecomposingRecordingPen(self._glyph_set)
        self._glyph_set[name].draw(pen)
        return list(_recorded_segments(pen.value))

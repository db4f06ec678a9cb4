"""TrueType and OpenType outlines, through fontTools. Coordinates are exact, in font units."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from typing import Any

from gmpy2 import mpq

from .._extras import require
from ._drawing import Drawing, Segment, add_segments


def _chosen(font: Any, glyphs: str | Iterable[str] | None) -> list[str]:
    if glyphs is None:
        return list(font.getGlyphOrder())
    characters = font.getBestCmap() or {} if "cmap" in font else {}
    known, names = set(font.getGlyphOrder()), []
    for glyph in glyphs:
        name = characters.get(ord(glyph), glyph) if len(glyph) == 1 else glyph
        if name not in known:
            raise ValueError(f"the font has no glyph {glyph!r}")
        names.append(name)
    return list(dict.fromkeys(names))


def _outline(commands: list[tuple[str, Any]]) -> Iterator[Segment]:
    start = here = None
    for command, arguments in commands:
        points = [point and (mpq(point[0]), mpq(point[1])) for point in arguments]
        if command == "moveTo":
            start = here = points[0]
        elif command == "closePath":
            if here != start:
                yield [here, start], None
        elif command == "qCurveTo" and len(points) > 1:
            *controls, end = points
            # An on-curve point is implied between two off-curve ones, and a contour may have no other kind.
            middles = [((p[0] + q[0]) / 2, (p[1] + q[1]) / 2) for p, q in zip(controls, controls[1:] + controls[:1])]
            if end is None:
                start = here = end = middles[-1]
            for control, onward in zip(controls, [*middles[:-1], end]):
                yield [here, control, onward], None
                here = onward
        elif points:
            yield [here, *points], None
            here = points[-1]


def read_font(data: bytes, source: dict[str, Any], glyphs: str | Iterable[str] | None) -> Drawing:
    tt_lib, pens = require("fontTools.ttLib", "fonts"), require("fontTools.pens.recordingPen", "fonts")
    try:
        font = tt_lib.TTFont(io.BytesIO(data), fontNumber=0)
        glyph_set, names = font.getGlyphSet(), _chosen(font, glyphs)
    except (ValueError, ImportError, MemoryError):
        raise
    except Exception as error:  # fontTools has no one exception for a damaged file.
        raise ValueError(f"fontTools cannot read this font ({error!r})") from error
    drawing = Drawing()
    for name in names:
        pen = pens.DecomposingRecordingPen(glyph_set)
        try:
            glyph_set[name].draw(pen)
        except MemoryError:
            raise
        except Exception:
            drawing.skipped["damaged glyph"] += 1
            continue
        add_segments(drawing, _outline(pen.value), {**source, "glyph": name})
    return drawing

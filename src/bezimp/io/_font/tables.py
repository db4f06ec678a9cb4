"""Opens a font so that a flaw in one table costs only what that table holds."""

import io
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..._support.extras import require

_HEAD_SIZE = 54
_SHORT_MAXP_VERSION, _GLYPH_COUNT = b"\0\0\x50\0", slice(4, 6)


def decoded_table(font: Any, tag: str, data: bytes) -> Any:
    table = require("fontTools.ttLib", "fonts").newTable(tag)
    table.decompile(data, font)
    return table


def open_font(data: bytes, font_number: int) -> Any:
    font = require("fontTools.ttLib", "fonts").TTFont(io.BytesIO(data), fontNumber=font_number)
    if font.flavor is None:  # A table may claim to run past the end of the file.
        for entry in font.reader.tables.values():
            entry.length = max(0, min(entry.length, len(data) - entry.offset))
    # fontTools refuses these tables if their length is wrong, although the fields that matter come first.
    with suppress(Exception):
        font["head"] = decoded_table(font, "head", font.reader["head"][:_HEAD_SIZE])
    with suppress(Exception):
        font["maxp"] = decoded_table(font, "maxp", _SHORT_MAXP_VERSION + font.reader["maxp"][_GLYPH_COUNT])
    _name_glyphs(font)
    return font


def _name_glyphs(font: Any) -> None:
    """fontTools takes the names from CFF, or else from post, or else from cmap, or else numbers the glyphs."""
    for tag in () if "CFF " in font else ("post", "cmap"):
        with suppress(Exception):
            font.getGlyphOrder()
            return
        vars(font).pop("glyphOrder", None)
        font.tables.pop(tag, None)
        if tag == "post" and tag in font:
            del font[tag]
    if "CFF " not in font:
        font.setGlyphOrder([".notdef", *(f"glyph{number:05}" for number in range(1, font["maxp"].numGlyphs))])


def _pictured_glyphs(font: Any, tag: str) -> Iterator[str]:
    table = font[tag]
    if tag == "COLR" and table.version == 0:
        yield from table.ColorLayers
    elif tag == "COLR":
        records = getattr(table.table.BaseGlyphRecordArray, "BaseGlyphRecord", [])
        paints = getattr(table.table.BaseGlyphList, "BaseGlyphPaintRecord", [])
        yield from (record.BaseGlyph for record in (*records, *paints))
    elif tag == "SVG ":
        for _, first, last in table.docList:
            yield from font.getGlyphOrder()[first : last + 1]
    elif tag == "sbix":
        for strike in table.strikes.values():
            yield from (name for name, glyph in strike.glyphs.items() if glyph.graphicType)
    else:
        yield from (name for strike in table.strikes for part in strike.indexSubTables for name in part.names)


def colour_glyphs(font: Any) -> set[str]:
    """The glyphs that are drawn as layers, SVG or colour bitmaps. If such a table is damaged, any of them may be."""
    try:
        return {name for tag in ("COLR", "SVG ", "sbix", "CBLC") if tag in font for name in _pictured_glyphs(font, tag)}
    except Exception:
        return set(font.getGlyphOrder())

"""The stored glyphs of a glyf table and their side bearings, each decoded on its own so that a flaw costs no other."""

import struct
from types import SimpleNamespace
from typing import Any

from ..._support.extras import require
from .contours import CUBIC
from .outline import DamagedGlyphError

_CUBIC_GLYPH_FORMAT = 1  # head's glyphDataFormat; otherwise the cubic flag is a reserved bit
_WITHOUT_CUBIC = bytes(flag & ~CUBIC for flag in range(256))
_METRIC_COUNT_OFFSET = 34  # in hhea


def _numbers(data: bytes, code: str) -> tuple[int, ...]:
    return struct.unpack_from(f">{len(data) // struct.calcsize('>' + code)}{code}", data)


def _side_bearings(font: Any) -> list[int]:
    """The left side bearings of as many glyphs as the font has them for."""
    if "HMTX" in font:
        return [font["HMTX"].metrics[name][1] for name in font.getGlyphOrder()]
    try:
        (with_advance,) = struct.unpack_from(">H", font.reader["hhea"], _METRIC_COUNT_OFFSET)
        numbers = _numbers(font.reader["hmtx"], "h")
    except Exception:
        return []
    return [*numbers[1 : 2 * with_advance : 2], *numbers[2 * with_advance :]] if with_advance else []


class StoredGlyphs:
    def __init__(self, font: Any) -> None:
        # The tables for more than 65,535 glyphs have their tags in capitals.
        self._is_extended = "GLYF" in font
        self._data, offsets = (font.reader[tag.upper() if self._is_extended else tag] for tag in ("glyf", "loca"))
        head = font["head"]
        self._offsets = _numbers(offsets, "L") if head.indexToLocFormat else [2 * k for k in _numbers(offsets, "H")]
        self._has_cubics = self._is_extended or head.glyphDataFormat == _CUBIC_GLYPH_FORMAT
        self._names = font.getGlyphOrder()
        self._numbers: dict[str, int] = font.getReverseGlyphMap()
        self._bearings = _side_bearings(font)
        self.guessed_a_bearing = False
        self._glyph_type = require("fontTools.ttLib.tables._g_l_y_f", "fonts").Glyph
        self._glyphs: dict[str, Any] = {}

    def origin(self, name: str) -> int:
        """The x that is drawn at 0. A missing side bearing is 0, as in FreeType."""
        number, left = self._numbers[name], int(getattr(self[name], "xMin", 0))
        if number < len(self._bearings):
            return left - self._bearings[number]
        self.guessed_a_bearing |= left != 0
        return left

    def __getitem__(self, name: str) -> Any:
        if name not in self._glyphs:
            self._glyphs[name] = None  # so that a damaged glyph is decoded only once
            self._glyphs[name] = self._decoded(self._numbers[name])
        if self._glyphs[name] is None:
            raise DamagedGlyphError("it cannot be decoded")
        return self._glyphs[name]

    def _decoded(self, number: int) -> Any:
        start = self._offsets[number]
        # As in FreeType, a glyph whose end is missing or comes before its start may run to the end of the table.
        end = self._offsets[number + 1] if number + 1 < len(self._offsets) else -1
        data = self._data[start : end if end >= start else None]
        if not data and end != start:
            raise DamagedGlyphError("it lies outside the table")
        glyph = self._glyph_type(data)
        # fontTools keeps cubic flags only in an extended table, where components have other flags too.
        is_simple = int.from_bytes(data[:2], "big", signed=True) > 0
        glyph.expand(SimpleNamespace(extended=self._is_extended or is_simple, getGlyphName=self._names.__getitem__))
        if is_simple and not self._has_cubics:
            glyph.flags = bytes(glyph.flags).translate(_WITHOUT_CUBIC)
        return glyph

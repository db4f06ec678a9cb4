"""Finds glyphs by character or by name."""

import struct
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from .tables import decoded_table

# Pairs of a platform and an encoding. Those for Unicode are in order of preference.
_UNICODE = ((3, 10), (0, 6), (0, 4), (3, 1), (0, 3), (0, 2), (0, 1), (0, 0))
_SYMBOL, _MAC_ROMAN = (3, 0), (1, 0)
_SYMBOL_PAGE = 0xF000  # where a Symbol map keeps the characters that are typed as 0 to 255
_HEADER, _RECORD = struct.Struct(">HH"), struct.Struct(">HHL")


class _CharacterMaps:
    """Each subtable of cmap is decoded on its own, so that a damaged one does not cost the others."""

    def __init__(self, font: Any) -> None:
        self._font, self.is_damaged = font, False
        self._offsets: dict[tuple[int, int], int] = {}
        try:
            if "cmap" in font:
                self._data = font.reader["cmap"]
                for number in range(_HEADER.unpack_from(self._data)[1]):
                    platform, encoding, offset = _RECORD.unpack_from(self._data, _HEADER.size + number * _RECORD.size)
                    self._offsets.setdefault((platform, encoding), offset)
        except Exception:
            self.is_damaged = True

    def first_of(self, *kinds: tuple[int, int]) -> dict[int, str]:
        for kind in filter(self._offsets.__contains__, kinds):
            header = _HEADER.pack(0, 1) + _RECORD.pack(*kind, _HEADER.size + _RECORD.size)
            try:
                (table,) = decoded_table(self._font, "cmap", header + self._data[self._offsets[kind] :]).tables
                if table.cmap:
                    return _by_code_point(table) if kind == _MAC_ROMAN else dict(table.cmap)
            except Exception:
                self.is_damaged = True
        return {}


def _by_code_point(table: Any) -> dict[int, str]:
    names, encoding = {}, table.getEncoding("mac_roman")  # It depends on the table's language.
    for code, name in table.cmap.items():
        with suppress(ValueError):
            names[ord(bytes([code]).decode(encoding))] = name
    return names


def chosen_glyphs(font: Any, glyphs: str | Iterable[str] | None) -> list[str]:
    if glyphs is None:
        return list(font.getGlyphOrder())
    maps, known, names = _CharacterMaps(font), set(font.getGlyphOrder()), []
    unicode, symbols = maps.first_of(*_UNICODE), maps.first_of(_SYMBOL)
    characters = symbols | unicode or maps.first_of(_MAC_ROMAN)
    for glyph in glyphs:
        name = characters.get(ord(glyph), glyph) if len(glyph) == 1 else glyph
        if name not in known and len(glyph) == 1 and ord(glyph) <= 0xFF and not unicode:
            name = symbols.get(_SYMBOL_PAGE + ord(glyph), glyph)
        if name not in known:
            raise ValueError(f"the font has no glyph {glyph!r}" + ", or its character map is damaged" * maps.is_damaged)
        names.append(name)
    return list(dict.fromkeys(names))

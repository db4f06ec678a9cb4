"""Opens a font, chooses its glyphs, and hands them to the reader of their kind of outline."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral
from typing import Any, TypeVar

from ..._numbers.errors import BezimpWarning
from ..._numbers.hints import Rational
from ..._support.extras import require
from ...curve._conversion import check_curve_count
from ...path import Drawing
from ...path._drawing import add_exact_segments
from .._unread_formats import SVG_FONT
from .cff import CffOutlines
from .characters import chosen_glyphs
from .outline import FontTooLargeError, Outlines
from .tables import colour_glyphs, open_font
from .truetype import TrueTypeOutlines
from .varc import VarcOutlines
from .variation import Location, normalized_location

Result = TypeVar("Result")

DAMAGED_GLYPH, COLOUR_GLYPH = "damaged glyph", "colour glyph without an outline"
_COLLECTION_TAG, _WOFF2_TAG = b"ttcf", b"wOF2"
_COLLECTION_SIZE = slice(8, 12)


def _check_container(data: bytes, font_number: int) -> None:
    if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in data and b"<font" in data:
        raise ValueError(SVG_FONT)
    if data.startswith(_WOFF2_TAG + _COLLECTION_TAG):
        raise ValueError("fontTools cannot read a collection that is packed as WOFF2")
    if data.startswith(_WOFF2_TAG) and not require("fontTools.ttLib.woff2", "fonts").haveBrotli:
        require("brotli", "fonts")
    if isinstance(font_number, bool) or not isinstance(font_number, Integral):
        raise ValueError(f"font_number must be an integer, not {font_number!r}")
    if not data.startswith(_COLLECTION_TAG):
        if font_number != 0:
            raise ValueError(f"this is not a collection, so font_number must be 0, not {font_number}")
    elif not (count := int.from_bytes(data[_COLLECTION_SIZE], "big")):
        raise ValueError("the collection has no fonts")
    elif not 0 <= font_number < count:
        raise ValueError(f"font_number must be from 0 to {count - 1} in this collection, not {font_number}")


def _plain_outlines(font: Any, location: Location) -> Outlines:
    has_cff, has_glyf = "CFF " in font or "CFF2" in font, "glyf" in font or "GLYF" in font
    if has_cff and (font.sfntVersion == "OTTO" or not has_glyf):
        return CffOutlines(font, location)
    if not has_glyf:
        raise ValueError("the font has no outlines")
    return TrueTypeOutlines(font, location)


def _undamaged(names: list[str], read: Callable[[str], Result], drawing: Drawing) -> Iterator[tuple[str, Result]]:
    for name in names:
        try:
            result = read(name)
        except (FontTooLargeError, MemoryError):
            raise
        except Exception:
            drawing.skipped[DAMAGED_GLYPH] += 1
        else:
            yield name, result


def read_font(
    data: bytes,
    source: dict[str, Any],
    glyphs: str | Iterable[str] | None,
    font_number: int = 0,
    location: Mapping[str, float] | None = None,
) -> Drawing:
    """`font_number` counts a collection's fonts from 0, and `location` maps axis tags to user-space values."""
    require("fontTools.ttLib", "fonts")
    _check_container(data, font_number)
    try:
        font = open_font(data, int(font_number))
        names, normalized = chosen_glyphs(font, glyphs), normalized_location(font, location)
        outlines = plain = _plain_outlines(font, normalized)
        if "VARC" in font:  # fontTools rewrites the charstrings that it draws, so it gets a copy.
            outlines = VarcOutlines(open_font(data, int(font_number)), normalized, plain)
    except (ValueError, ImportError, MemoryError):
        raise
    except Exception as error:  # fontTools has no one exception for a damaged file.
        raise ValueError(f"fontTools cannot read this font ({error!r})") from error
    drawing, total, counted = Drawing(), 0, []
    for name, count in _undamaged(names, outlines.curve_count, drawing):
        check_curve_count(total := total + count)
        counted.append(name)
    rationals: dict[Any, Rational] = {}
    empty = set()
    for name, segments in _undamaged(counted, outlines.segments, drawing):
        add_exact_segments(drawing, segments, {**source, "glyph": name}, rationals)
        if not segments:
            empty.add(name)
    if pictures := empty and empty & colour_glyphs(font):
        drawing.skipped[COLOUR_GLYPH] = len(pictures)
    if isinstance(plain, TrueTypeOutlines) and plain.stored.guessed_a_bearing:
        flaw = "the hmtx table lacks side bearings, so some glyphs were moved to start at x = 0"
        warnings.warn(f"{source.get('file', 'font')}: {flaw}", BezimpWarning, stacklevel=4)
    return drawing

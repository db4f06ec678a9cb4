"""Tells a file's format, and hands it to that reader."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Literal

from ..path import Drawing
from ..path._drawing import report_skipped
from ._dxf import read_dxf
from ._files import PathLike, errors_at, read_bytes, unicode_encoding, unzipped
from ._font import read_font
from ._json.reader import NOT_CURVES, read_json
from ._patch_text import starts_as_patch_text
from ._svg import read_svg
from ._table import read_table
from ._unread_formats import refuse_unread_format

_SUFFIXES = {
    "svg": (".svg", ".svgz"),
    "font": (".ttf", ".otf", ".ttc", ".woff", ".woff2"),
    "dxf": (".dxf",),
    "table": (".csv", ".tsv"),
    "json": (".json",),
}
FORMATS = tuple(_SUFFIXES)
_FONT_TAGS = (b"\0\1\0\0", b"OTTO", b"ttcf", b"wOFF", b"wOF2", b"true\0")


def _guess_format(data: bytes, name: str) -> str:
    for format, suffixes in _SUFFIXES.items():
        if os.path.splitext(name)[1].lower() in suffixes:
            return format
    if data.startswith(_FONT_TAGS):
        return "font"
    start = data[:400].decode(unicode_encoding(data) or "latin-1", errors="ignore").lstrip()
    if re.match(r"AutoCAD Binary DXF|0\s+SECTION|999[ \t]*[\r\n]", start):
        return "dxf"
    return {"<": "svg", "{": "json"}.get(start[:1], "table")


def parse(
    data: bytes,
    name: str,
    format: str | None = None,
    glyphs: str | Iterable[str] | None = None,
    decimal: str | None = None,
    hidden: bool = False,
    font_number: int | None = None,
    location: Mapping[str, float] | None = None,
) -> Drawing:
    if format is not None and format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    with errors_at(name):
        data = unzipped(data)
        refuse_unread_format(data)
        format = format or _guess_format(data, name)
        for option, value in (("glyphs", glyphs), ("a font number", font_number), ("a location", location)):
            if value is not None and format != "font":
                hint = "; an SVG font is not read, so convert it to TrueType" if format == "svg" else ""
                raise ValueError(f"{option} can be chosen only in a font{hint}")
        source = {"file": name}
        if format == "font":
            return read_font(data, source, glyphs, 0 if font_number is None else font_number, location)
        if format == "table":
            if starts_as_patch_text(data):
                raise ValueError(NOT_CURVES)
            return read_table(data, source, decimal)
        if format == "json":
            return read_json(data, source)
        return (read_svg if format == "svg" else read_dxf)(data, source, hidden)


def read(
    path: PathLike,
    *,
    format: Literal["svg", "font", "dxf", "table", "json"] | None = None,
    glyphs: str | Iterable[str] | None = None,
    decimal: Literal[".", ","] | None = None,
    hidden: bool = False,
    font_number: int | None = None,
    location: Mapping[str, float] | None = None,
) -> Drawing:
    """The curves in an SVG, font, DXF, CSV or bezimp JSON file. Each one's `source` says where it came from.

    Zero-length segments and unsupported entities are counted in the list's ``skipped``, with one warning for all.

    Parameters
    ----------
    path : str or path-like
    format : {"svg", "font", "dxf", "table", "json"}, optional
        By default, told from the suffix or else from the content.
    glyphs : str or list of str, optional
        For a font: a string of characters, or a list of glyph names and characters. By default, every glyph.
    decimal : {".", ","}, optional
        For a table whose decimal mark is ambiguous.
    hidden : bool
        For SVG and DXF: also read what the file hides.
    font_number : int, optional
        For a collection: which font, counted from 0. By default, the first.
    location : dict, optional
        For a variable font: a value for each axis to move from its default, such as ``{"wght": 700}``.
    """
    name = os.fspath(path)
    drawing = parse(read_bytes(path), name, format, glyphs, decimal, hidden, font_number, location)
    return report_skipped(drawing, name)

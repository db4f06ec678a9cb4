"""From a file's bytes to its records. A record is a name, such as LINE, and the tags that follow it."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._numbers.errors import shorten
from ..._support.extras import require
from .._files import unicode_encoding
from .fields import GEOMETRY_CODES, NotANumber, Tag

_BINARY_SENTINEL = b"AutoCAD Binary DXF"
_RECORD_NAME = re.compile(rb"\s*(3[Dd])?[A-Za-z_]")
_FIRST_IN_UTF8 = "AC1021"
_COMMENT = 999


class Record(NamedTuple):
    name: str
    tags: list[Tag]

    def get(self, code: int, default: Any = None) -> Any:
        """The first sound value with this group code."""
        for other, value in self.tags:
            if other == code and not isinstance(value, NotANumber):
                return value
        return default


def _encoding(data: bytes) -> str:
    def variable(name: bytes) -> str:
        found = re.search(rb"\$%b\s+\d+\s+(\w+)" % name, data)
        return found[1].decode() if found else ""

    if variable(b"ACADVER") >= _FIRST_IN_UTF8:
        return "utf-8"
    return str(require("ezdxf.tools.codepage", "dxf").toencoding(variable(b"DWGCODEPAGE")))


def _decode(line: bytes, encoding: str) -> str:
    try:
        return line.decode(encoding).rstrip()
    except UnicodeDecodeError:
        # Replacement characters would merge the names of different layers or blocks.
        return line.decode("latin-1").rstrip()


def _untidy_number(line: bytes, kind: type, line_number: int, flaws: list[str]) -> Any:
    text = line.decode("latin-1").strip()
    try:
        value = kind(float("".join(text.split())))  # Some programs write an integer as 1.0.
    except (ValueError, OverflowError):
        flaws.append(f"line {line_number}: {shorten(text)} is not a number")
        return NotANumber(flaws[-1])
    if len(text.split()) > 1:
        flaws.append(f"line {line_number}: the number {shorten(text)} has a space in it")
    return value


def _next_record(lines: list[bytes], start: int) -> int:
    starts = (k for k in range(start, len(lines) - 1) if lines[k].strip() == b"0" and _RECORD_NAME.match(lines[k + 1]))
    return next(starts, len(lines))


def _text_tags(data: bytes, flaws: list[str]) -> Iterator[Tag]:
    """ezdxf's loaders stop at the first flaw, and ezdxf.recover would read 1,5 as 1."""
    if encoding := unicode_encoding(data):
        data, encoding = data.decode(encoding).lstrip("\ufeff").encode(), "utf-8"
    encoding = encoding or _encoding(data)
    number_types = require("ezdxf.lldxf.types", "dxf").TYPE_TABLE
    lines, name = data.rstrip(b"\0\x1a").splitlines(), ""
    at = next((k for k, line in enumerate(lines) if line.strip()), None)
    if at is None:
        raise ValueError("the file is empty")
    while at + 1 < len(lines):
        line = lines[at + 1]
        try:
            code = int(lines[at])
        except ValueError:
            code = None
        if code is None or (code == 0 and not _RECORD_NAME.match(line)):
            flaws.append(f"line {at + 1}: {shorten(_decode(lines[at], encoding).strip())} is out of place")
            if lines[at].strip() and name in GEOMETRY_CODES:
                raise ValueError(f"{flaws[-1]} in a {name}, so a line is missing or extra")
            # After a missing line, the next record's 0 may just have been taken as a value.
            at = _next_record(lines, max(at - 1, 0)) if lines[at].strip() else at + 1
            continue
        at += 2
        if code == 0:
            yield code, (name := _decode(line, encoding).strip().upper())
        elif kind := number_types.get(code):
            try:
                value = kind(line)
            except ValueError:
                value = _untidy_number(line, kind, at, flaws)
            yield code, value
        elif code != _COMMENT:
            yield code, _decode(line, encoding)


def _binary_tags(data: bytes, flaws: list[str]) -> Iterator[Tag]:
    try:
        for tag in require("ezdxf.lldxf.tagger", "dxf").binary_tags_loader(data):
            yield tag.code, tag.value
    except (struct.error, IndexError, ValueError, require("ezdxf", "dxf").DXFError):
        flaws.append("the binary data is cut short or damaged")


def read_records(data: bytes, flaws: list[str]) -> Iterator[Record]:
    """The records up to and with EOF. What is wrong with the file is added to `flaws`."""
    record = None
    for tag in (_binary_tags if data.startswith(_BINARY_SENTINEL) else _text_tags)(data, flaws):
        if tag[0] == 0:
            if record:
                yield record
            record = Record(tag[1], [])
            if record.name == "EOF":
                break
        elif record:
            record.tags.append(tag)
    else:
        flaws.append("EOF is missing")
    if record:
        yield record

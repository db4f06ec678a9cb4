"""The points that `bezimp contains` is asked about."""

import re
import sys
from contextlib import suppress

from .._numbers.arrays import object_array
from .._numbers.errors import shorten
from .._numbers.hints import Array, Rational
from .._numbers.scalars import parse_number, require_text_numbers
from ..io._files import decode, errors_at, read_bytes, read_stream, unzipped
from ..io._table import is_comment, table_points
from ..io._unread_formats import refuse_unread_format
from ._inputs import point_rows

_SEPARATOR = re.compile(r"\s*+[,;]\s*+|\s++")

_Point = tuple[list[str], list[Rational]]
"""The text and the values of x and y."""


def _pair(cells: list[str]) -> _Point:
    if len(cells) != 2:
        raise ValueError("write a point as x,y, such as 3,1 or -0.5,1/3")
    return cells, list(map(parse_number, cells))


def _plain_pairs(data: bytes) -> list[_Point]:
    """Two numbers a line. Unlike a table, such a list may be empty, and its separator may change from line to line."""
    require_text_numbers(text := decode(data, legacy=True))
    lines = map(str.strip, text.splitlines())
    rows = ([cell.strip('"') for cell in _SEPARATOR.split(line.rstrip(",; \t"))] for line in lines)
    return [
        _pair(cells)
        for index, cells in enumerate(cells for cells in rows if any(cells) and not is_comment(cells))
        if index or [cell.lower() for cell in cells] != ["x", "y"]
    ]


def _with_decimal_point(cell: str, value: Rational) -> str:
    """The cell's digits, without marks between thousands."""
    for thousands in ",.":
        text = re.sub(rf"[\s'’{thousands}]", "", cell).replace(",", ".")
        with suppress(ValueError):
            if parse_number(text) == value:
                return text
    return str(value)


def _table(data: bytes, decimal: str | None) -> list[_Point]:
    return [(list(map(_with_decimal_point, cells, values)), values) for cells, values in table_points(data, decimal)]


def _file_points(data: bytes, decimal: str | None) -> list[_Point]:
    data = unzipped(data)
    refuse_unread_format(data)
    if decimal == ",":  # Only then can a table differ from plain pairs: 1.250 is 1250.
        with suppress(ValueError):
            return _table(data, decimal)
    with suppress(ValueError):
        return _plain_pairs(data)
    return _table(data, decimal)


def read_query_points(
    words: list[str], file: str | None, decimal: str | None, stdin_is_free: bool
) -> tuple[list[list[str]], Array]:
    """The points as text, and as an (n, 2) array of rationals. Those in `words` come first."""
    if file is None and not words:
        if not stdin_is_free or sys.stdin.isatty():
            raise ValueError('give an input and then points, such as "M0 0 H4 V4 Z" 3,1; see --help')
        file = "-"
    if file == "-" and not stdin_is_free:
        raise ValueError("standard input cannot hold both the curves and the points")
    points: list[_Point] = []
    for word in words:
        with errors_at(f"the point {shorten(word.strip())}"):
            points += map(_pair, point_rows(word) or [[]])
    if file == "-":
        with errors_at("standard input"):
            points += _file_points(read_stream(sys.stdin.buffer), decimal)
    elif file is not None:
        data = read_bytes(file)
        with errors_at(file):
            points += _file_points(data, decimal)
    numbers = [value for _, values in points for value in values]
    return [cells for cells, _ in points], object_array(numbers, (len(points), 2))

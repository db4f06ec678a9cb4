"""The points that `bezimp contains` is asked about."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator

from .._numbers import Array, Rational, object_array, parse_number, shorten
from ..io._files import decode, read_bytes, read_stream
from ..io._table import is_comment
from ._inputs import point_rows

_SEPARATOR = re.compile(r"\s*+[,;]\s*+|\s++")


def _file_rows(name: str) -> Iterator[tuple[str, list[str]]]:
    """Where each point is, and its cells."""
    label = "standard input" if name == "-" else name
    try:
        text = decode(read_stream(sys.stdin.buffer) if name == "-" else read_bytes(name), legacy=True)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None
    is_first = True
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        cells = [cell.strip('"') for cell in _SEPARATOR.split(line.rstrip(",; \t"))]
        if any(cells) and not is_comment(cells):
            if not (is_first and [cell.lower() for cell in cells] == ["x", "y"]):
                yield f"{label}: line {number}", cells
            is_first = False


def read_query_points(words: list[str], file: str | None, stdin_is_free: bool) -> tuple[list[list[str]], Array]:
    """The points as they were written, and as an (n, 2) array of rationals. Those in `words` come first."""
    if file is None and not words:
        if not stdin_is_free or sys.stdin.isatty():
            raise ValueError('give an input and then points, such as "M0 0 H4 V4 Z" 3,1; see --help')
        file = "-"
    if file == "-" and not stdin_is_free:
        raise ValueError("standard input cannot hold both the curves and the points")
    rows = [(f"the point {shorten(word.strip())}", cells) for word in words for cells in point_rows(word) or [[]]]
    if file is not None:
        rows += _file_rows(file)
    numbers: list[Rational] = []
    for place, cells in rows:
        try:
            if len(cells) != 2:
                raise ValueError("write a point as x,y, such as 3,1 or -0.5,1/3")
            numbers += map(parse_number, cells)
        except ValueError as error:
            raise ValueError(f"{place}: {error}") from None
    return [cells for _, cells in rows], object_array(numbers, (len(rows), 2))

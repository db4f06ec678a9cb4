"""The two text formats of patches: .bpt, which lists each patch's points, and Newell's, which indexes shared ones."""

import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any

from .._native.bindings.patch_points import MAX_PATCH_DEGREE
from .._numbers.arrays import frozen, object_array
from .._numbers.errors import shorten
from .._numbers.hints import Rational
from .._numbers.scalars import parse_number, require_text_numbers
from ..patch import Patch
from ..patch._input import PatchData
from ._files import decode, unicode_encoding

# Every patch of a Newell file is bicubic.
_NEWELL_SHAPE = 4, 4
_NEWELL_INDICES = 16
# Enough for a long opening comment and the first three rows.
_HEAD_BYTES = 2**16
# No file within the size limit needs a count of more digits.
_COUNT_DIGITS = 12
# NumPy and spreadsheets write whole numbers with a point or an exponent.
_COUNT = re.compile(r"\+?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE]\+?[0-9]{1,2})?")
_NUMBER_START = re.compile(r"[-+−]?\.?[0-9]")


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the cells of each line that has any."""
    for line_number, line in enumerate(io.StringIO(text.rstrip("\x1a"), newline=None), 1):
        line = line.partition("#")[0].strip()
        # A line has one kind of separator, so that a decimal comma is never taken for one.
        separator = ";" if ";" in line else "," if "," in line else None
        if line := line.rstrip(f"{separator or ''} \t"):
            yield line_number, line.split(separator)


class _Reader:
    """Takes rows one by one, so that a false count costs nothing, and remembers the line for error messages."""

    def __init__(self, text: str) -> None:
        require_text_numbers(text)
        self.rows, self.line = _rows(text), 1
        # Neighbouring patches repeat most of their numbers.
        self.number = cache(parse_number)

    def row(self, what: str, *lengths: int) -> list[str]:
        self.line, cells = next(self.rows, (self.line, []))
        if not cells:
            raise ValueError(f"the file ends here, but {what} should follow")
        if len(cells) not in lengths:
            raise ValueError(f"expected {what}, but found {len(cells):,} values: {shorten(cells)}")
        return cells

    def count(self, what: str) -> int:
        return _whole_number(self.row(what, 1)[0], what)

    def point(self, what: str) -> list[Rational]:
        return list(map(self.number, self.row(f"x, y and z of {what}", 3)))

    def finish(self, what: str) -> None:
        self.line, cells = next(self.rows, (self.line, []))
        if cells:
            raise ValueError(f"the file goes on after {what} that it announces")


def _is_count(cell: str) -> bool:
    if not _COUNT.fullmatch(cell.strip()):
        return False
    value = parse_number(cell)
    return bool(value.denominator == 1 and value < 10**_COUNT_DIGITS)


def _whole_number(cell: str, what: str) -> int:
    if not _is_count(cell):
        raise ValueError(f"{what} must be a whole number of up to {_COUNT_DIGITS} digits, not {shorten(cell)}")
    return int(parse_number(cell))


def _net(points: list[list[Rational]], shape: tuple[int, int]) -> PatchData:
    values = object_array([value for point in points for value in point], (*shape, 3))
    return PatchData("tensor", {"points": frozen(values)})


def _bpt_nets(reader: _Reader, count: int, cells: list[str]) -> Iterator[PatchData]:
    for number in range(1, count + 1):
        patch = f"patch {number:,} of {count:,}"
        if number > 1:
            cells = reader.row(f"the two degrees of {patch}", 2)
        m, n = (_whole_number(cell, "a degree") for cell in cells)
        if max(m, n) > MAX_PATCH_DEGREE:
            raise ValueError(f"the degree {max(m, n):,} is past the limit of {MAX_PATCH_DEGREE}")
        yield _net([reader.point(f"a point of {patch}") for _ in range((m + 1) * (n + 1))], (m + 1, n + 1))
    reader.finish(f"the {count:,} patches")


def _newell_nets(reader: _Reader, count: int, cells: list[str]) -> Iterator[PatchData]:
    indices_by_line = {}
    for number in range(1, count + 1):
        if number > 1:
            cells = reader.row(f"the {_NEWELL_INDICES} indices of patch {number:,} of {count:,}", _NEWELL_INDICES)
        indices_by_line[reader.line] = [_whole_number(cell, "an index") for cell in cells]
    total = reader.count("the number of points")
    points = [reader.point(f"point {number:,} of {total:,}") for number in range(1, total + 1)]
    reader.finish(f"the {total:,} points")
    for line, indices in indices_by_line.items():
        if wrong := [index for index in indices if not 1 <= index <= total]:
            reader.line = line
            raise ValueError(f"there is no point {wrong[0]:,}: indices run from 1 to {total:,}")
        yield _net([points[index - 1] for index in indices], _NEWELL_SHAPE)


def read_patch_text(data: bytes, source: dict[str, Any]) -> list[Patch]:
    reader = _Reader(decode(data, legacy=True))
    try:
        count = reader.count("the number of patches")
        if not count:
            raise ValueError("the number of patches is 0")
        first = reader.row(f"two degrees (.bpt) or {_NEWELL_INDICES} indices (Newell)", 2, _NEWELL_INDICES)
        nets = (_bpt_nets if len(first) == 2 else _newell_nets)(reader, count, first)
        return [Patch._of(net, {**source, "index": index}) for index, net in enumerate(nets)]
    except ValueError as error:
        raise ValueError(f"line {reader.line}: {error}") from None


def head_text(data: bytes) -> str:
    """The start of the text, which may be cut in the middle of a character."""
    head, encoding = data[:_HEAD_BYTES], unicode_encoding(data)
    return head.decode(encoding, errors="replace").lstrip("\ufeff") if encoding else decode(head, legacy=True)


def starts_as_patch_text(data: bytes) -> bool:
    """Whether a count is followed by 16 indices, or by two degrees and a point. No table of curves starts so."""
    rows = [[cell.strip() for cell in cells] for _, cells in islice(_rows(head_text(data)), 3)]
    lengths = list(map(len, rows))
    is_bpt = lengths == [1, 2, 3] and all(map(_NUMBER_START.match, rows[2]))
    return (is_bpt or lengths[:2] == [1, _NEWELL_INDICES]) and all(map(_is_count, rows[0] + rows[1]))

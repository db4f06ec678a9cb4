"""CSV and text tables of points: x, y and, for control points, an optional weight, read exactly as written."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple

from .._numbers.errors import shorten
from .._numbers.hints import Rational
from ..curve import Curve
from ..curve._input import check_length
from ..path import Drawing
from ..path._drawing import add_curve
from ._files import check_size, decode
from ._table_numbers import NumberStyle, looks_numeric

MOST_BYTES = 16 * 2**20
# A short cell such as 1e300000 is a long number, so the numbers have a limit of their own.
_MOST_BITS = 2**30
_SPREADSHEET_ERROR = re.compile(r"#{3,}|#[^\sa-z\d.+-][^\sa-z]*")
_NEARLY_A_NUMBER = re.compile(r"[-+]?(\.?[0-9]|nan$|inf)|#", re.IGNORECASE)
_SEPARATORS = "\t;|, "
_ROLES = {
    **{axis: axis for axis in "xyz"},
    **dict.fromkeys(("w", "wt", "weight", "weights"), "weight"),
    **dict.fromkeys(("curve", "segment"), "curve"),
}
_ROW_LABELS = {"i", "k", "n", "no", "nr", "id", "idx", "index", "number", "point", "row", "unnamed", "name", "label"}


class Row(NamedTuple):
    line: int
    cells: list[str]


def _split(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not empty, without empty cells at their ends."""
    # csv's own limit on a field is lower than ours on a number, so a table without quotes goes around it.
    lines = io.StringIO(text, newline=None)
    reader = None
    if '"' in text:
        reader = csv.reader(
            (line.replace("\t", " ") if separator == " " else line for line in lines),
            delimiter=separator,
            skipinitialspace=separator != "\t",
        )
    rows = reader or (re.split("[ \t]+", line.strip()) if separator == " " else line.split(separator) for line in lines)
    try:
        for count, row in enumerate(rows, 1):
            cells = [cell.strip().strip("\u200b\ufeff\x1a") for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(reader.line_num if reader else count, cells)
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num if reader else 0}: {error}") from None


def _is_data(row: Row) -> bool:
    return sum(map(looks_numeric, row.cells)) >= 2


def is_comment(cells: list[str]) -> bool:
    """A spreadsheet's error such as #DIV/0! or #N/A, with numbers beside it, is a damaged point and no comment."""
    first, *rest = cells
    return first.startswith(("#", "//", "%")) and not (
        _SPREADSHEET_ERROR.fullmatch(first) and any(map(_NEARLY_A_NUMBER.match, rest))
    )


def _find_separator(text: str) -> str:
    start = text[:1_000_000]

    def score(separator: str) -> int:
        try:
            return sum(_is_data(row) for row in islice(_split(start, separator), 200) if not is_comment(row.cells))
        except ValueError:
            return 0

    return max(_SEPARATORS, key=score)


def _words(cell: str) -> list[str]:
    """The words of a header's cell, without a unit in brackets."""
    return re.findall(r"[^\W\d_]+", re.split(r"[(\[]", cell.lower())[0])


def _role(cell: str) -> str | None:
    roles = {_ROLES[word] for word in _words(cell) if word in _ROLES}
    return roles.pop() if len(roles) == 1 else None


def _header_cells(row: Row, separator: str) -> list[str]:
    if separator != " ":
        return row.cells
    return [cell for cell in row.cells if cell not in ("#", "//", "%") and not cell.startswith(("(", "["))]


def _find_header(rows: list[Row], separator: str) -> int | None:
    """The last row that names x and y before the numbers start."""
    found = None
    for k, row in enumerate(rows):
        if {"x", "y"} <= set(map(_role, row.cells)) and not _is_data(row):
            found = k
        elif _is_data(row) and not is_comment(row.cells) and (found is not None or all(map(looks_numeric, row.cells))):
            # Between spaces, a title such as "Table of x and y" splits into cells too.
            if found is not None and separator == " " and len(_header_cells(rows[found], " ")) > len(row.cells) + 1:
                return None
            break
    return found


def _is_title(row: Row, last: Row, separator: str, under_header: bool) -> bool:
    """Whether a row before the numbers is text, and not a point with a slip in it."""
    if not any(map(looks_numeric, row.cells)):
        return len(row.cells) == 1 or not all(map(_NEARLY_A_NUMBER.match, row.cells))
    first = row.cells[0]
    if under_header or looks_numeric(first):
        return False
    if separator == " ":
        return bool(re.fullmatch(r"[^\W\d_]{4,}:?", first)) or len(row.cells) > 3
    return len(row.cells) != len(last.cells) or not all(map(looks_numeric, row.cells[1:]))


def _named_columns(header: Row, names: list[str], rows: list[Row], only_xy: bool) -> dict[str, int]:
    columns: dict[str, int] = {}
    for k, name in enumerate(names):
        cells = [row.cells[k] for row in rows if k < len(row.cells)]
        role = _role(name)
        if only_xy and role not in ("x", "y"):
            continue
        if role in ("x", "y") or (role and any(cells)):
            if columns.setdefault(role, k) != k:
                raise ValueError(f"line {header.line}: two columns are named {role}")
        elif any(map(looks_numeric, cells)) and not (
            set(_words(name)) <= _ROW_LABELS and len(set(cells)) == len(cells)
        ):
            raise ValueError(
                f"line {header.line}: the column {shorten(name)} holds numbers, but is none of x, y, "
                "weight and curve; rename it or remove it"
            )
    for row in rows:
        if len(row.cells) > len(names):
            raise ValueError(f"line {row.line}: there are {len(row.cells)} cells, but the header has {len(names)}")
    return columns


def _positional_columns(titles: list[Row], rows: list[Row]) -> dict[str, int]:
    first = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
    count = len(rows[0].cells) - first
    if titles and len(titles[-1].cells) == len(rows[0].cells):
        for cell, expected in zip(titles[-1].cells[first:], ("x", "y", "weight")):
            if _role(cell) not in (None, "curve", expected):
                raise ValueError(f"line {titles[-1].line}: the header names {shorten(cell)}, but not both x and y")
    for row in rows:
        if count not in (2, 3) or len(row.cells) - first != count:
            raise ValueError(
                f"line {row.line}: there are {len(row.cells) - first} cells; without a header, every row "
                "must be x, y or every row x, y, weight"
            )
    return dict(zip(("x", "y", "weight"), range(first, first + count)))


def _without_third_column(columns: dict[str, int], rows: list[Row]) -> dict[str, int]:
    if columns.pop("weight", None) is not None:
        firsts = [row.cells[columns["x"]] for row in rows]
        if any(firsts == [str(start + k) for k in range(len(rows))] for start in (0, 1)):
            raise ValueError(
                f"line {rows[0].line}: the columns may be x, y and a weight, or a row number, x and y; add a header"
            )
    return columns


def _layout(data: bytes, only_xy: bool = False) -> tuple[dict[str, int], list[Row]]:
    """Which column holds what, and the rows of points."""
    check_size(len(data), MOST_BYTES)
    text = decode(data, legacy=True).rstrip("\0")
    if "\0" in text:
        raise ValueError("this is not a text table; save a spreadsheet as CSV")
    separator = _find_separator(text)
    rows = list(_split(text, separator))
    header = _find_header(rows, separator)
    body = [row for row in rows[0 if header is None else header + 1 :] if not is_comment(row.cells)]
    start = next((k for k, row in enumerate(body) if not _is_title(row, body[-1], separator, header is not None)), None)
    if start is None:
        raise ValueError("there is no row with x and y numbers")
    titles, body = body[:start], body[start:]
    if header is not None:
        return _named_columns(rows[header], _header_cells(rows[header], separator), body, only_xy), body
    columns = _positional_columns(titles, body)
    return _without_third_column(columns, body) if only_xy else columns, body


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _values(columns: dict[str, int], rows: list[Row], decimal: str | None) -> Iterator[dict[str, Rational]]:
    numeric = {role: column for role, column in columns.items() if role != "curve"}
    style = NumberStyle(((row.line, _cell(row, column)) for row in rows for column in numeric.values()), decimal)
    bits = 0
    for row in rows:
        values = {}
        for role, column in numeric.items():
            try:
                if not (cell := _cell(row, column)):
                    raise ValueError("the cell is empty")
                values[role] = style.value(cell)
            except ValueError as error:
                raise ValueError(f"line {row.line}, {role}: {error}") from None
            bits += values[role].numerator.bit_length() + values[role].denominator.bit_length()
        if bits > _MOST_BITS:
            raise ValueError(f"line {row.line}: the numbers are past the limit of {_MOST_BITS:,} bits a table")
        yield values


def table_points(data: bytes, decimal: str | None) -> Iterator[tuple[list[str], list[Rational]]]:
    """The cells and the values of x and y in each row. Other columns cannot change a point, so they are ignored."""
    columns, rows = _layout(data, only_xy=True)
    for row, values in zip(rows, _values(columns, rows, decimal)):
        yield [row.cells[columns[axis]] for axis in "xy"], [values[axis] for axis in "xy"]


def read_table(data: bytes, source: dict[str, Any], decimal: str | None = None) -> Drawing:
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {shorten(decimal)}")
    columns, rows = _layout(data)
    all_values = _values(columns, rows, decimal)
    drawing, seen = Drawing(), set()
    for name, group in groupby(rows, lambda row: _cell(row, columns["curve"]) if "curve" in columns else None):
        lines = [row.line for row in group]
        if name in seen or name == "":
            raise ValueError(f"line {lines[0]}: the rows of a curve must follow each other, and each must name it")
        seen.add(name)
        check_length(len(lines), f"line {lines[0]}: the curve")
        values = list(islice(all_values, len(lines)))
        if len({row.get("z") for row in values}) > 1:
            raise ValueError(f"line {lines[0]}: z varies, so this is not a plane curve")
        where = {**source, "line": lines[0], **({} if name is None else {"curve": name})}
        weights = [row["weight"] for row in values] if "weight" in columns else None
        try:
            add_curve(drawing, Curve([(row["x"], row["y"]) for row in values], weights, source=where))
        except ValueError as error:
            raise ValueError(f"line {lines[0]}: {error}") from None
    return drawing

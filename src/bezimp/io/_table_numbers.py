"""Numbers in table cells: which mark is the decimal one, and each cell's exact value."""

import re
from collections.abc import Iterable

from .._numbers.errors import shorten
from .._numbers.hints import Rational
from .._numbers.scalars import parse_number

_LOOKS_NUMERIC = re.compile(r"[-+−]?[.,]?[0-9][0-9.,'’\u00a0\u202f\u2009]*+(?<!,)(?:[eE][-+−]?[0-9]++)?")
# Reads as a decimal and as a count of thousands.
_AMBIGUOUS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_SPACE = "['’\u00a0\u202f\u2009 ]"
_OTHER = {".": ",", ",": "."}


def looks_numeric(cell: str) -> bool:
    return all(_LOOKS_NUMERIC.fullmatch(part.strip()) for part in cell.split("/", 1))


def _shown_mark(cell: str) -> str | None:
    """The decimal mark that this cell proves, if any."""
    marks = re.findall("[.,]", cell)
    if not marks or _AMBIGUOUS.fullmatch(cell):
        return None
    last: str = marks[-1]
    return _OTHER[last] if marks.count(last) > 1 and "/" not in cell else last


class NumberStyle:
    """How one table writes its numbers, found from all its (line, cell) pairs."""

    def __init__(self, cells: Iterable[tuple[int, str]], decimal: str | None) -> None:
        proofs: dict[str, tuple[int, str]] = {}
        self.groups = decimal is not None
        for line, cell in cells:
            if looks_numeric(cell) and (mark := _shown_mark(cell)):
                proofs.setdefault(mark, (line, cell))
                self.groups |= _OTHER[mark] in cell
        if len(proofs) > 1 and decimal is None:
            (first, one), (second, other) = sorted(proofs.values())
            raise ValueError(
                f"line {second}: {shorten(other)} has another decimal mark than {shorten(one)} on line {first}"
            )
        self.mark = decimal or next(iter(proofs), ".")

    def value(self, cell: str) -> Rational:
        other = _OTHER[self.mark]
        if other in cell and _AMBIGUOUS.fullmatch(cell) and not self.groups:
            raise ValueError(
                f"{shorten(cell)} is ambiguous: is {other!r} a decimal mark, or does it group thousands? "
                "Say which mark is the decimal one with the `decimal` option"
            )
        separator = f"(?:{_SPACE}|[{other}])"
        if re.fullmatch(f"[-+−]?[1-9][0-9]{{0,2}}(?:{separator}[0-9]{{3}})++(?:[{self.mark}][0-9]*)?", cell):
            cell = re.sub(separator, "", cell)
        if other in cell and looks_numeric(cell):
            raise ValueError(f"{shorten(cell)} is not a number with {self.mark!r} as its decimal mark")
        return parse_number(cell.replace(",", ".") if looks_numeric(cell) else cell)

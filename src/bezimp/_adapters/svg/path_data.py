"""The `d` attribute of a path."""

import cmath
import re
from collections.abc import Iterator

from ..._numbers.errors import shorten
from ..segments import ContourStart, Segment
from .arcs import endpoint_arc
from .geometry import Piece, placed

# Possessive, so that no match splits 12 into 1 and 2, and none takes more than linear time.
NUMBER = r"[+-]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+"
# Decimals add up to the start only roughly; a closing line this short, for the contour's size, is rounding.
_CLOSING_NOISE = 1e-13

_SEPARATOR = r"\s*+,?+\s*+"
_NUMBER, _FLAG = f"({NUMBER}){_SEPARATOR}", f"([01]){_SEPARATOR}"
_ARGUMENTS = {
    letter: re.compile(_NUMBER * 3 + _FLAG * 2 + _NUMBER * 2 if letter == "a" else _NUMBER * count, re.ASCII)
    for letter, count in {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7, "z": 0}.items()
}
_COMMAND = re.compile(r"\s*+([MmLlHhVvCcSsQqTtAaZz])\s*+", re.ASCII)


class PathDataError(ValueError):
    """`pieces` is what comes before the error, which a browser draws."""

    def __init__(self, message: str, pieces: list[Piece]) -> None:
        super().__init__(message)
        self.pieces = pieces


def _commands(text: str) -> Iterator[tuple[str, list[float]]]:
    """Each command with one set of its arguments."""
    position, letter, end = 0, "", len(text.rstrip(" \t\r\n\f"))
    while position < end:
        if command := _COMMAND.match(text, position):
            if not letter and command[1] not in "Mm":
                raise ValueError("does not start with M")
            letter, position = command[1], command.end()
        elif letter in ("", "z", "Z"):
            raise ValueError(f"has an unexpected {shorten(text[position:].strip()[:1])} at position {position}")
        elif letter in "Mm":
            letter = "L" if letter == "M" else "l"
        arguments = _ARGUMENTS[letter.lower()].match(text, position)
        if not arguments:
            raise ValueError(f"lacks a number for {letter} at position {position}: {shorten(text[position:][:30])}")
        position = arguments.end()
        yield letter, list(map(float, arguments.groups()))


class Pen:
    """Collects the pieces of contours."""

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self.here = self._start = 0j
        self._first = 0
        self._left_open = False

    def move(self, point: complex) -> None:
        self._left_open |= self.here != self._start
        self.here = self._start = point
        self._first = len(self.pieces)

    def extend(self, pieces: list[Piece]) -> None:
        if self._left_open:
            pieces, self._left_open = [(ContourStart(pieces[0][0]), pieces[0][1]), *pieces[1:]], False
        self.pieces += pieces
        self.here = pieces[-1][0][-1]

    def close(self) -> None:
        if self.here != self._start:
            size = max(abs(points[-1]) for points, _ in self.pieces[self._first :])
            if abs(self.here - self._start) > _CLOSING_NOISE * size:
                self.pieces.append(((self.here, self._start), None))
            else:
                points, weights = self.pieces[-1]
                closed = (*points[:-1], self._start)
                self.pieces[-1] = ContourStart(closed) if type(points) is ContourStart else closed, weights
            self.here = self._start
        self.move(self._start)


def _end_point(pen: Pen, letter: str, numbers: list[float], lost: complex) -> tuple[complex, complex]:
    """The point, and what rounding has lost of it. Carrying that along keeps a long run of relative steps accurate."""
    here = pen.here
    if letter == "H":
        return complex(numbers[0], here.imag), complex(0, lost.imag)
    if letter == "V":
        return complex(here.real, numbers[0]), complex(lost.real, 0)
    step = (
        complex(numbers[0], 0) if letter == "h" else complex(0, numbers[0]) if letter == "v" else complex(*numbers[-2:])
    )
    if letter.isupper():
        return step, 0j
    # A coordinate that does not move must stay as it is, or a level line would tilt.
    carried = complex(lost.real if step.real else 0, lost.imag if step.imag else 0)
    end = here + (step + carried)
    return end, lost - carried + ((step - (end - here)) + carried)


def _draw(pen: Pen, text: str) -> None:
    previous, control, lost = "", 0j, 0j
    for letter, numbers in _commands(text):
        kind, here = letter.lower(), pen.here
        if kind == "z":
            if previous == "m":  # a dot, which counts towards a bounding box
                pen.extend([((here, here), None)])
            pen.close()
            previous, lost = kind, 0j
            continue
        origin = here if letter == kind else 0j
        end, lost = _end_point(pen, letter, numbers, lost)
        if kind == "a":
            rx, ry, degrees, large, increasing = numbers[:5]
            if not cmath.isfinite(end + rx + ry + degrees):
                raise OverflowError
            pieces = endpoint_arc(here, end, (rx, ry), degrees, bool(large), bool(increasing))
        else:
            inner = [origin + complex(*numbers[k : k + 2]) for k in range(0, len(numbers) - 2, 2)]
            if kind in "st":  # Only a curve of the same degree has a control point to reflect.
                inner.insert(0, here + (here - control) if previous in ("cs" if kind == "s" else "qt") else here)
            # A control point that is written as the end point is that point.
            if inner and kind != "t" and numbers[-4:-2] == numbers[-2:]:
                inner[-1] = end
            control, pieces = inner[-1] if inner else end, [((here, *inner, end), None)]
        if not all(cmath.isfinite(point) for points, _ in pieces for point in points):
            raise OverflowError
        if kind == "m":
            pen.move(end)
        else:
            pen.extend(pieces)
        previous = kind


def path_pieces(text: str) -> list[Piece]:
    pen = Pen()
    try:
        _draw(pen, text)
    except OverflowError:
        raise PathDataError("the path data has a number outside the range of doubles", pen.pieces) from None
    except ValueError as error:
        raise PathDataError(f"the path data {error}", pen.pieces) from None
    return pen.pieces


def path_segments(text: str) -> list[Segment]:
    """For path data that a user typed, where any run of commas and spaces separates, and an error is raised."""
    try:
        return placed(path_pieces(re.sub(r"[\s,]", " ", text)))
    except PathDataError as error:
        raise ValueError(str(error)) from None

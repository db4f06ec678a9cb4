"""Numbers, lengths and angles, as attributes and CSS write them."""

import math
import re
from typing import NamedTuple

from ..._adapters.svg.path_data import NUMBER

DEFAULT_FONT_SIZE = 16.0

_DIMENSION = re.compile(rf"\s*+({NUMBER})([a-zA-Z]*+|%)\s*+", re.ASCII)
_LISTED_NUMBER = re.compile(rf"\s*+({NUMBER})\s*+,?+", re.ASCII)
_COMPUTED = re.compile(r"\b(calc|var|min|max|clamp|env|attr|round|mod|rem|abs|hypot)\(", re.IGNORECASE)
# Pixels in a unit, as a fraction, so that 254mm is exactly 960.
_PIXELS = {"": (1, 1), "px": (1, 1), "in": (96, 1), "cm": (4800, 127), "mm": (480, 127), "q": (120, 127)}
_PIXELS |= {"pt": (4, 3), "pc": (16, 1)}
# These depend on a font or on the browser's window, which a file does not fix.
_UNKNOWABLE_UNIT = re.compile(r"r?(ex|ch|cap|ic|lh)|[sld]?v(w|h|i|b|min|max)|cq(w|h|i|b|min|max)")
_DEGREES = {"deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_FONT_SIZES = {"xx-small": 9, "x-small": 10, "small": 13, "medium": 16, "large": 18, "x-large": 24, "xx-large": 32}
_FONT_SIZES |= {"xxx-large": 48}
_FONT_SIZE_STEP = 1.2


class UnreadableError(Exception):
    """A value that a browser would use, and that we cannot work out. A ValueError is one that it would ignore."""


class Metrics(NamedTuple):
    """What relative lengths refer to. A font size that we cannot work out is NaN."""

    width: float
    height: float
    font_size: float = DEFAULT_FONT_SIZE
    root_font_size: float = DEFAULT_FONT_SIZE

    @property
    def diagonal(self) -> float:
        return math.hypot(self.width, self.height) / math.sqrt(2)


def refuse_computed(text: str) -> None:
    if "(" in text and (function := _COMPUTED.search(text)):
        raise UnreadableError(f"{function[1].lower()}()")


def dimension(text: str) -> tuple[float, str]:
    """A number and its unit."""
    match = _DIMENSION.fullmatch(text)
    if not match:
        refuse_computed(text)
        raise ValueError(text)
    if not math.isfinite(value := float(match[1])):
        raise ValueError(text)
    return value, match[2].lower()


def length(text: str, whole: float, metrics: Metrics, needs_unit: bool = False) -> float:
    """A length in user units. `whole` is what 100% stands for."""
    value, unit = dimension(text)
    if needs_unit and value and not unit:
        raise ValueError(text)
    if unit in _PIXELS:
        return value * _PIXELS[unit][0] / _PIXELS[unit][1]
    if unit == "%":
        result = value * whole / 100
    elif unit in ("em", "rem"):
        result = value * (metrics.font_size if unit == "em" else metrics.root_font_size)
    elif _UNKNOWABLE_UNIT.fullmatch(unit):
        raise UnreadableError(f"unit {unit}")
    else:
        raise ValueError(text)
    if math.isnan(result):
        raise UnreadableError("font size")
    return result


def angle(text: str) -> float:
    """A CSS angle, in degrees."""
    value, unit = dimension(text)
    if unit not in _DEGREES and (unit or value):
        raise ValueError(text)
    return value * _DEGREES.get(unit, 1)


def fraction(text: str) -> float:
    value, unit = dimension(text)
    if unit not in ("", "%"):
        raise ValueError(text)
    return value / 100 if unit else value


def font_size(text: str, parent: Metrics, needs_unit: bool) -> float:
    word = text.strip().lower()
    if word in _FONT_SIZES:
        return _FONT_SIZES[word]
    if word in ("larger", "smaller"):
        return parent.font_size * _FONT_SIZE_STEP ** (1 if word == "larger" else -1)
    size = length(text, parent.font_size, parent, needs_unit)
    if size < 0:
        raise ValueError(text)
    return size


def number_list(text: str) -> tuple[list[float], bool]:
    """The numbers up to the first error, and whether there was none."""
    numbers, position = [], 0
    while (match := _LISTED_NUMBER.match(text, position)) and math.isfinite(value := float(match[1])):
        numbers.append(value)
        position = match.end()
    return numbers, not text[position:].strip()

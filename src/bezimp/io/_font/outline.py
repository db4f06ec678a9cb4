"""What the readers of each kind of outline share."""

from typing import Any, Protocol, TypeAlias

Number: TypeAlias = Any
"""An int, an mpq, or a float that was not rounded."""

Segments: TypeAlias = list[list[Number]]
"""The control points of each segment, as x0, y0, x1, y1, ..."""


MOST_GLYPH_POINTS = 0xFFFF  # Point numbers have 16 bits.
MOST_COMPONENT_DEPTH = 64


class Outlines(Protocol):
    def curve_count(self, name: str) -> int:
        """About the length of `segments`, but without expanding components."""

    def segments(self, name: str) -> Segments: ...


class DamagedGlyphError(Exception):
    """The glyph is left out and counted."""


class FontTooLargeError(ValueError):
    """The whole font is refused."""

"""TrueType and OpenType outlines, placed as FreeType places them. Coordinates are exact, in font units.

fontTools decodes the tables. Its glyph sets are not used, because they misplace components and vary glyphs in floats.
"""

from .reader import read_font

__all__ = ["read_font"]

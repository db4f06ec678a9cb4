"""SVG: the outlines that a browser would draw, where it would draw them."""

from .reader import read_svg

__all__ = ["read_svg"]

"""SVG: the outlines that a browser would draw, where it would draw them."""

from .path_data import path_segments
from .reading import read_svg
from .svgelements_objects import shape_segments

__all__ = ["path_segments", "read_svg", "shape_segments"]

"""Where points lie: on a curve, nearest to a shape, and inside or outside it."""

from ..results import PathNearest
from ._nearest import invert, nearest
from ._regions import contains, signed_distance, winding

__all__ = ["PathNearest", "contains", "invert", "nearest", "signed_distance", "winding"]

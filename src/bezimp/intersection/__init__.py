"""Where curves, sets of curves and paths meet, and the pieces between those places."""

from ._intersect import intersect, intersect_all, intersect_many, self_intersections
from ._split import split

__all__ = ["intersect", "intersect_all", "intersect_many", "self_intersections", "split"]

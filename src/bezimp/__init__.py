"""Implicit equations and intersections of plane rational Bézier curves, exact or with proven error bounds."""

from . import linalg
from ._native.dispatch import vector_path
from ._options import BezimpWarning
from .algebraic import AlgebraicNumber
from .batch import ImplicitBatch, implicitize_many
from .curve import Curve
from .implicit import Implicit
from .implicitization import implicitize
from .intersection import intersect, intersect_all, intersect_many, self_intersections
from .location import invert, nearest
from .results import DrawingIntersections, Intersections, Nearest, PairIntersections, SelfIntersections

__version__ = "0.1.0"
__all__ = [
    "BezimpWarning",
    "Curve",
    "Implicit",
    "ImplicitBatch",
    "implicitize",
    "implicitize_many",
    "AlgebraicNumber",
    "DrawingIntersections",
    "Intersections",
    "Nearest",
    "PairIntersections",
    "SelfIntersections",
    "intersect",
    "intersect_all",
    "intersect_many",
    "invert",
    "nearest",
    "self_intersections",
    "linalg",
    "vector_path",
]

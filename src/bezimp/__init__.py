"""Implicit equations and intersections of plane rational Bézier curves, exact or with proven error bounds."""

from . import linalg
from ._native.dispatch import vector_path
from ._options import BezimpWarning
from .batch import ImplicitBatch, implicitize_many
from .curve import Curve
from .implicit import Implicit
from .implicitization import implicitize

__version__ = "0.1.0"
__all__ = [
    "BezimpWarning",
    "Curve",
    "Implicit",
    "ImplicitBatch",
    "implicitize",
    "implicitize_many",
    "linalg",
    "vector_path",
]

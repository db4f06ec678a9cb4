"""Implicit equations of plane rational Bézier curves, exact or with proven error bounds, and intersections."""

import os.path as _os_path

from . import linalg
from ._native.bindings.vector_paths import vector_path
from ._options import BezimpWarning
from .algebraic import AlgebraicNumber
from .approximate_implicitization import approximate, approximate_within
from .approximation import Approximation
from .batch import ImplicitBatch, implicitize_many
from .curve import Curve
from .equation_matrix import EquationMatrix
from .formulas import implicitize_formula
from .implicit import Implicit
from .implicitization import implicitize
from .intersection import intersect, intersect_all, intersect_many, self_intersections
from .inversion import Inversion
from .io import Drawing, dumps, load, loads, patches, read, read_patches, save, segments
from .location import PathNearest, invert, nearest
from .moving_lines import MuBasis, mu_basis
from .patch import Patch
from .path import Path
from .plotting import plot
from .regions import contains, signed_distance, winding
from .results import (
    DrawingIntersections,
    Intersections,
    Nearest,
    PairIntersections,
    PathIntersections,
    PathSelfIntersections,
    SelfIntersections,
)
from .splitting import split

__version__ = "0.1.0"
__all__ = [
    "AlgebraicNumber",
    "Approximation",
    "BezimpWarning",
    "Curve",
    "Drawing",
    "DrawingIntersections",
    "EquationMatrix",
    "Implicit",
    "ImplicitBatch",
    "Intersections",
    "Inversion",
    "MuBasis",
    "Nearest",
    "PairIntersections",
    "Patch",
    "Path",
    "PathIntersections",
    "PathNearest",
    "PathSelfIntersections",
    "SelfIntersections",
    "approximate",
    "approximate_within",
    "contains",
    "dumps",
    "get_include",
    "implicitize",
    "implicitize_formula",
    "implicitize_many",
    "intersect",
    "intersect_all",
    "intersect_many",
    "invert",
    "linalg",
    "load",
    "loads",
    "mu_basis",
    "nearest",
    "patches",
    "plot",
    "read",
    "read_patches",
    "save",
    "segments",
    "self_intersections",
    "signed_distance",
    "split",
    "vector_path",
    "winding",
]


def get_include() -> str:
    """The directory that holds bezimp.h, for C and Cython extensions."""
    return _os_path.join(_os_path.dirname(__file__), "include")

"""Implicit equations of rational Bézier curves and patches; intersections and point location for curves and paths."""

import os.path as _os_path
from typing import TYPE_CHECKING

from . import _released_modules
from ._native.bindings.vector_paths import vector_path
from ._numbers.errors import BezimpWarning
from ._support.exports import on_first_use as _on_first_use

# Type checkers and editors read the imports, and Python the table. A test holds the two equal.
if TYPE_CHECKING:
    from . import linalg
    from .algebraic import AlgebraicNumber
    from .approximation import Approximation, approximate, approximate_within
    from .curve import Curve
    from .formulas import implicitize_formula
    from .implicit import Implicit, ImplicitBatch, implicitize, implicitize_many
    from .intersection import intersect, intersect_all, intersect_many, self_intersections, split
    from .io import dumps, load, loads, read, read_patches, save
    from .location import contains, invert, nearest, signed_distance, winding
    from .moving_lines import EquationMatrix, Inversion, MuBasis, mu_basis
    from .patch import Patch, patches
    from .path import Drawing, Path, segments
    from .plotting import plot
    from .results import (
        DrawingIntersections,
        Intersections,
        Nearest,
        PairIntersections,
        PathIntersections,
        PathNearest,
        PathSelfIntersections,
        SelfIntersections,
    )
else:
    __getattr__, __dir__ = _on_first_use(
        __name__,
        {
            "algebraic": "AlgebraicNumber",
            "approximation": "Approximation approximate approximate_within",
            "curve": "Curve",
            "formulas": "implicitize_formula",
            "implicit": "Implicit ImplicitBatch implicitize implicitize_many",
            "intersection": "intersect intersect_all intersect_many self_intersections split",
            "io": "dumps load loads save read_patches read",
            "linalg": "",
            "location": "contains invert nearest signed_distance winding",
            "moving_lines": "EquationMatrix Inversion MuBasis mu_basis",
            "patch": "Patch patches",
            "path": "Drawing Path segments",
            "plotting": "plot",
            "results": "DrawingIntersections Intersections Nearest PairIntersections PathIntersections "
            "PathNearest PathSelfIntersections SelfIntersections",
        },
    )

_released_modules.register()

__version__ = "0.2.0"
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
    "get_cmake_dir",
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


def get_cmake_dir() -> str:
    """The directory that holds bezimpConfig.cmake, for CMake's ``find_package(bezimp CONFIG)``."""
    return _os_path.join(_os_path.dirname(__file__), "cmake")


def get_include() -> str:
    """The directory that holds bezimp.h, for C and Cython extensions."""
    return _os_path.join(_os_path.dirname(__file__), "include")

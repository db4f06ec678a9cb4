"""Implicit equations of curves and surfaces that are given by formulas. `_formula` reads those."""

from ._implicitize import implicitize_formula

__all__ = ["implicitize_formula"]

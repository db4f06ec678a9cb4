"""Implicit equations of curves that are given by formulas."""

from __future__ import annotations

from typing import Any

from ._formula.arguments import read_formula
from ._formula.elimination import eliminate
from ._formula.rationalizing import RationalFormula
from ._formula.writing import as_expression


def implicitize_formula(x: Any = None, y: Any = None, z: Any = None, *, r: Any = None, variables: Any = None) -> Any:
    """The irreducible equation of the curve (x, y), or of the polar curve r, as a SymPy expression in x and y.

    Other symbols stay as constants, irrational numbers stay exact, and the coefficients are otherwise coprime integers.

    Parameters
    ----------
    x, y, r : str, SymPy expression or number
        Rational in the variable, or in circular functions of its multiples, or in exponential and hyperbolic ones.
    z : None
        Surfaces are not taken.
    variables : str or Symbol, optional
        The variable. By default it is t or theta, or the only symbol.

    Examples
    --------
    >>> implicitize_formula("a cos t", "b sin t")
    -a**2*b**2 + a**2*y**2 + b**2*x**2
    >>> implicitize_formula(r="2 sin θ")
    x**2 + y**2 - 2*y
    """
    if z is not None:
        raise ValueError("only plane curves are taken, so z must be None")
    formula = RationalFormula(read_formula(x, y, r, variables))
    return as_expression(eliminate(formula), formula)

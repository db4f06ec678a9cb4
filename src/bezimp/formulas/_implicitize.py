"""From a formula to its equation."""

from typing import Any

from .._formula.arguments import read_formula
from .._formula.rationalizing import RationalFormula
from .._numbers.hints import Expression
from ._elimination import eliminate
from ._writing import as_expression


def implicitize_formula(
    x: Expression | None = None,
    y: Expression | None = None,
    z: Expression | None = None,
    *,
    r: Expression | None = None,
    variables: Expression | None = None,
) -> Any:
    """The irreducible equation of the curve (x, y), the polar curve r or the surface (x, y, z), as a SymPy expression.

    Other symbols stay as constants, irrational numbers stay exact, and the coefficients are otherwise coprime integers.

    Parameters
    ----------
    x, y, z, r : str, SymPy expression or number
        Rational in each variable, or in circular functions of its multiples, or in exponential and hyperbolic ones,
        and in roots of such expressions.
        One string alone is the whole formula, as in "cos t, sin t" or "r = 1 + cos θ".
    variables : str, Symbol or a pair of them, optional
        By default those of a label such as ``x(s) =``. Otherwise a curve's is t or theta, or the only symbol, and
        a surface's are u and v, s and t, or theta and phi, or the only two symbols.

    Examples
    --------
    >>> implicitize_formula("a cos t", "b sin t")
    -a**2*b**2 + a**2*y**2 + b**2*x**2
    >>> implicitize_formula(r="2 sin θ")
    x**2 + y**2 - 2*y
    >>> implicitize_formula("x(s) = t Cos[s]; y(s) = t Sin[s]")
    -t**2 + x**2 + y**2
    >>> implicitize_formula("u v", "u", "v^2")
    -x**2 + y**2*z
    """
    formula = RationalFormula(read_formula(x, y, z, r=r, variables=variables))
    return as_expression(eliminate(formula), formula)

"""Inputs that are formulas."""

import argparse
from typing import Any, NamedTuple

from .._formula.arguments import read_formula
from .._formula.generators import Kind
from .._formula.libraries import sympy
from .._formula.pieces import pieces_of
from .._formula.rationalizing import RationalFormula
from ..curve import Curve
from ..formulas._elimination import eliminate, plain_curve
from ..formulas._surface_engine import plain_patch
from ..formulas._writing import as_expression
from ..patch import Patch
from ..path import Drawing

# What `plot` draws of a formula that has no period.
PLOT_RANGE = (-2, 2)


class SymbolicEquation(NamedTuple):
    """An equation with symbolic or irrational constants, which `Implicit` cannot hold, or past the limit on patches."""

    expression: Any
    formula: RationalFormula

    def formatted(self, options: argparse.Namespace) -> str:
        if options.format not in ("text", "latex") or options.exact is False or options.precision or options.tol:
            subject = (
                "an equation with symbolic or irrational constants, or from the root of an expression,"
                if self.formula.has_constants
                else "the equation of a surface of such high degrees"
            )
            raise ValueError(f"{subject} is written only as exact text and latex")
        write = sympy.latex if options.format == "latex" else sympy.sstr
        text, coordinates = "", sympy.symbols("x y z")[: len(self.formula.coordinates)]
        for powers, coefficient in sympy.Poly(self.expression, *coordinates).terms(order="grlex"):
            term = write(sympy.Mul(coefficient, *map(pow, coordinates, powers)))
            text += f" - {term[1:].lstrip()}" if term.startswith("-") else f" + {term}"
        return f"{text[3:] if text[1] == '+' else '-' + text[3:]} = 0\n"


def whole_shape(text: str, options: argparse.Namespace) -> Curve | Patch | SymbolicEquation:
    """A curve or a patch with the formula's equation, or that equation itself."""
    formula = RationalFormula(read_formula(text, variables=options.variable))
    if formula.dimension == 1 and not formula.has_constants:
        return plain_curve(*formula.fractions)
    return plain_patch(formula) or SymbolicEquation(as_expression(eliminate(formula), formula), formula)


def formula_drawing(text: str, options: argparse.Namespace) -> Drawing:
    given = read_formula(text, variables=options.variable)
    if len(given.variables) == 2:
        raise ValueError("this formula is a surface, of which only the whole equation can be found, by implicitize")
    formula = RationalFormula(given)
    interval = options.range
    if interval is None and formula.generators[0].kind is not Kind.CIRCULAR:
        if options.command != "plot":
            raise ValueError("this formula has no period, so it needs --range START END")
        interval = PLOT_RANGE if formula.generators[0].step.is_Integer else (0, PLOT_RANGE[1])
    return Drawing(pieces_of(formula, interval))

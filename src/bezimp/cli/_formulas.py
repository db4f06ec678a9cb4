"""Inputs that are formulas."""

from __future__ import annotations

import argparse
from typing import Any, NamedTuple

from .._extras import require
from .._formula.arguments import read_formula
from .._formula.elimination import eliminate, has_constants, plain_curve
from .._formula.generators import Kind
from .._formula.parsing import parse_curve
from .._formula.pieces import pieces_of
from .._formula.rationalizing import RationalFormula
from .._formula.writing import as_expression
from ..curve import Curve
from ..io._drawing import Drawing

# What `plot` draws of a formula that has no period.
PLOT_RANGE = (-2, 2)


class SymbolicEquation(NamedTuple):
    """One with symbolic or irrational constants, which an `Implicit` cannot hold."""

    expression: Any

    def formatted(self, options: argparse.Namespace) -> str:
        if options.format not in ("text", "latex") or options.exact is False or options.precision or options.tol:
            raise ValueError(
                "an equation with symbolic or irrational constants is written only as exact text and latex"
            )
        sympy = require("sympy", "formula")
        write = sympy.latex if options.format == "latex" else sympy.sstr
        text = ""
        for (i, j), coefficient in sympy.Poly(self.expression, *sympy.symbols("x y")).terms(order="grlex"):
            term = write(sympy.Mul(coefficient, sympy.Symbol("x") ** i, sympy.Symbol("y") ** j))
            text += f" - {term[1:].lstrip()}" if term.startswith("-") else f" + {term}"
        return f"{text[3:] if text[1] == '+' else '-' + text[3:]} = 0\n"


def _rational_formula(text: str, options: argparse.Namespace) -> tuple[RationalFormula, Any]:
    parts = parse_curve(text, [options.variable] if options.variable else [])
    formula = read_formula(parts.get("x"), parts.get("y"), parts.get("r"), options.variable)
    return RationalFormula(formula), formula.variable


def whole_curve(text: str, options: argparse.Namespace) -> Curve | SymbolicEquation:
    """A curve with the formula's equation, or that equation itself."""
    formula, _ = _rational_formula(text, options)
    if has_constants(formula):
        return SymbolicEquation(as_expression(eliminate(formula), formula))
    return plain_curve(formula.x, formula.y)


def formula_drawing(text: str, options: argparse.Namespace) -> Drawing:
    formula, variable = _rational_formula(text, options)
    interval = options.range
    if interval is None and formula.generators[0].kind is not Kind.CIRCULAR:
        if options.command != "plot":
            raise ValueError("this formula has no period, so it needs --range START END")
        interval = PLOT_RANGE if formula.generators[0].step.is_Integer else (0, PLOT_RANGE[1])
    return Drawing(pieces_of(formula, variable, interval))

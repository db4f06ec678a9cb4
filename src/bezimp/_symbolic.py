"""To and from SymPy."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._extras import require
from ._notation import Terms
from ._numbers import MAX_DEGREE, Rational, shorten


def _number(sympy: Any, value: Rational | Decimal) -> Any:
    if isinstance(value, Decimal):
        return sympy.Float(str(value), max(17, len(value.as_tuple().digits)))
    return sympy.Rational(int(value.numerator), int(value.denominator))


def expression(equation: Terms, x: Any, y: Any) -> Any:
    sympy = require("sympy", "sympy")
    u, v = (sympy.Symbol(name) if symbol is None else symbol for name, symbol in (("x", x), ("y", y)))
    u, v = (symbol - _number(sympy, middle) if middle else symbol for symbol, middle in zip((u, v), equation.centre))
    return sympy.Add(*(sympy.Mul(_number(sympy, value), u**i, v**j) for value, i, j in equation.terms))


def _coefficients(sympy: Any, polynomial: Any, symbol: Any) -> list[Fraction | float]:
    try:
        values = sympy.Poly(polynomial, symbol).all_coeffs()[::-1]
        return [Fraction(int(value.p), int(value.q)) if value.is_Rational else float(value) for value in values]
    except (sympy.PolynomialError, TypeError):
        raise ValueError(f"{shorten(polynomial)} is not a polynomial in {symbol} with real coefficients") from None


def power_lists(x: Any, y: Any, t: Any) -> dict[str, list[Fraction | float]]:
    sympy = require("sympy", "sympy")
    try:
        coordinates = {"x": sympy.sympify(x, strict=True), "y": sympy.sympify(y, strict=True)}
    except sympy.SympifyError:
        raise TypeError("x and y must be SymPy expressions or numbers") from None
    t, start, end = t if isinstance(t, tuple) else (t, 0, 1)
    symbols = coordinates["x"].free_symbols | coordinates["y"].free_symbols | ({t} if t is not None else set())
    if len(symbols) != 1:
        raise ValueError(f"x and y must depend on just one symbol, not on {sorted(map(str, symbols))}")
    (symbol,) = symbols
    lists = {}
    for name, value in coordinates.items():
        if any(power.exp.is_number and abs(power.exp) > MAX_DEGREE for power in value.atoms(sympy.Pow)):
            raise ValueError(f"{name} has a power past the limit of degree {MAX_DEGREE}")
        parts = sympy.fraction(sympy.together(value.subs(symbol, start + (end - start) * symbol)))
        lists[name], lists[f"{name}_den"] = (_coefficients(sympy, part, symbol) for part in parts)
    return lists

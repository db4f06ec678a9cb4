"""From the arguments of a formula function to two SymPy expressions and their variable."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from .._extras import require
from .._notation import decimal_digits
from .._numbers import as_number, shorten
from .parsing import parse_expression

_USUAL_VARIABLES = ("t", "theta", "θ")
_DOUBLE_BITS = 53


class Formula(NamedTuple):
    x: Any
    y: Any
    variable: Any


def _as_decimal(sympy: Any, number: Any) -> Any:
    """A float counts as the decimal that it prints as, since 0.1 in a formula means a tenth."""
    is_double = number._prec <= _DOUBLE_BITS and sympy.Float(float(number)) == number
    text = repr(float(number)) if is_double else str(sympy.Float(number, decimal_digits(number._prec) - 1))
    return sympy.Rational(*Fraction(Decimal(text)).as_integer_ratio())


def expression_of(value: Any, name: str, known: list[str]) -> Any:
    sympy = require("sympy", "formula")
    if isinstance(value, str):
        return parse_expression(value, name, known)
    if not isinstance(value, sympy.Expr):
        try:
            number = as_number(value)
        except TypeError:
            raise TypeError(f"{name} must be a string, a SymPy expression or a number, not {shorten(value)}") from None
        is_float = isinstance(number, float)
        value = sympy.Float(number) if is_float else sympy.Rational(*map(int, number.as_integer_ratio()))
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise ValueError(f"{name} is not finite: {shorten(value)}")
    return value.xreplace({number: _as_decimal(sympy, number) for number in value.atoms(sympy.Float)})


def _variable_names(variables: Any) -> list[str]:
    if variables is None:
        return []
    items = list(variables) if isinstance(variables, list | tuple) else [variables]
    names = [name for item in items for name in str(item).replace(",", " ").split()]
    if len(names) != 1:
        raise ValueError(f"a curve has one variable, but variables is {shorten(variables)}")
    return names


def _find_variable(symbols: dict[str, Any], names: list[str]) -> Any:
    """None if the formula has no symbol that could be meant."""
    if names:
        spellings = _USUAL_VARIABLES[1:] if names[0] in _USUAL_VARIABLES[1:] else names
        return next((symbols[name] for name in spellings if name in symbols), None)
    usual = [name for name in _USUAL_VARIABLES if name in symbols]
    if len(usual or symbols) > 1:
        listed = ", ".join(usual or sorted(symbols))
        raise ValueError(f"the variable could be any of {listed}; name it with `variables`")
    return symbols[usual[0]] if usual else next(iter(symbols.values()), None)


def read_formula(x: Any, y: Any, r: Any, variables: Any) -> Formula:
    sympy = require("sympy", "formula")
    if (x is None, y is None) != (r is not None, r is not None):
        raise TypeError("give both x and y, or r alone")
    names = _variable_names(variables)
    given = {"x": x, "y": y} if r is None else {"r": r}
    parts = [expression_of(value, name, names) for name, value in given.items()]
    # Symbols of one name are one symbol, whatever their assumptions. A SymPy object's own is kept.
    everything = sorted(set().union(*(part.free_symbols for part in parts)), key=lambda s: len(s.assumptions0))
    symbols = {str(symbol): symbol for symbol in everything}
    parts = [part.xreplace({symbol: symbols[str(symbol)] for symbol in everything}) for part in parts]
    if r is not None and not names and not any(name in symbols for name in _USUAL_VARIABLES):
        # In r = a, the only symbol is a radius and not an angle.
        inside = {symbol for call in parts[0].atoms(sympy.Function) for symbol in call.free_symbols}
        symbols = {name: symbol for name, symbol in symbols.items() if symbol in inside}
    variable = _find_variable(symbols, names)
    if r is not None:
        variable = sympy.Symbol("theta") if variable is None else variable
        parts = [parts[0] * sympy.cos(variable), parts[0] * sympy.sin(variable)]
    if variable is None:
        raise ValueError(
            f"the formula does not depend on {names[0] if names else 'a variable'}, so it is a single point"
        )
    for symbol in everything:
        if str(symbol) in ("x", "y") and str(symbol) != str(variable):
            raise ValueError(f"{symbol} is a coordinate of the equation, so it cannot be a constant too; rename it")
    return Formula(parts[0], parts[1], variable)

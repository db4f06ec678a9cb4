"""From the arguments of a formula function to SymPy expressions and their variables."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from .._extras import require
from .._notation import decimal_digits
from .._numbers import as_number, shorten
from .parsing import SURFACE_VARIABLES, parse_expression
from .tokens import VARIABLE_PAIRS, spelled_out

_USUAL_VARIABLES = ("t", "theta", "θ")
_DOUBLE_BITS = 53


class Formula(NamedTuple):
    """x and y in one variable, or x, y and z in two."""

    coordinates: list[Any]
    variables: list[Any]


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


def variable_names(variables: Any) -> list[str]:
    if variables is None:
        return []
    items = list(variables) if isinstance(variables, list | tuple) else [variables]
    return [name for item in items for name in str(item).replace(",", " ").split()]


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


def _find_variable_pair(symbols: dict[str, Any], names: list[str]) -> list[Any]:
    spelled = {spelled_out(name): symbol for name, symbol in symbols.items()}
    if len(spelled) < len(symbols):
        raise ValueError("the formula has a Greek letter and its name as two symbols; write both in one way")
    if not names:
        usual = [pair for pair in VARIABLE_PAIRS if set(pair) <= set(spelled)]
        if len(usual) > 1 or (not usual and len(spelled) > 2):
            listed = ", ".join(sorted({name for pair in usual for name in pair} or spelled))
            raise ValueError(f"the variables could be any two of {listed}; name them with `variables`")
        names = list(usual[0]) if usual else sorted(spelled)
    found = [spelled[name] for name in map(spelled_out, names) if name in spelled]
    if len(found) < 2:
        raise not_a_surface(f"depends on {found[0]} alone" if found else "depends on no variable", len(found))
    return found


def not_a_surface(cause: str, dimension: int) -> ValueError:
    return ValueError(f"the formula {cause}, so it is {'a curve' if dimension else 'a single point'} and not a surface")


def _expressions(given: dict[str, Any], known: list[str]) -> tuple[list[Any], dict[str, Any]]:
    """With their symbols by name. Symbols of one name are one symbol, whatever their assumptions."""
    parts = [expression_of(value, name, known) for name, value in given.items()]
    # A SymPy object's own symbol is kept.
    everything = sorted(set().union(*(part.free_symbols for part in parts)), key=lambda s: len(s.assumptions0))
    symbols = {str(symbol): symbol for symbol in everything}
    return [part.xreplace({symbol: symbols[str(symbol)] for symbol in everything}) for part in parts], symbols


def _read_curve(given: dict[str, Any], names: list[str]) -> Formula:
    sympy = require("sympy", "formula")
    parts, symbols = _expressions(given, names)
    if "r" in given and not names and not any(name in symbols for name in _USUAL_VARIABLES):
        # In r = a, the only symbol is a radius and not an angle.
        inside = {symbol for call in parts[0].atoms(sympy.Function) for symbol in call.free_symbols}
        symbols = {name: symbol for name, symbol in symbols.items() if symbol in inside}
    variable = _find_variable(symbols, names)
    if "r" in given:
        variable = sympy.Symbol("theta") if variable is None else variable
        parts = [parts[0] * sympy.cos(variable), parts[0] * sympy.sin(variable)]
    if variable is None:
        raise ValueError(
            f"the formula does not depend on {names[0] if names else 'a variable'}, so it is a single point"
        )
    return Formula(parts, [variable])


def _read_surface(given: dict[str, Any], names: list[str]) -> Formula:
    parts, symbols = _expressions(given, names or list(SURFACE_VARIABLES))
    return Formula(parts, _find_variable_pair(symbols, names))


def read_formula(x: Any = None, y: Any = None, z: Any = None, *, r: Any = None, variables: Any = None) -> Formula:
    given = {name: value for name, value in zip("xyzr", (x, y, z, r)) if value is not None}
    if "".join(given) not in ("xy", "xyz", "r"):
        raise TypeError("give both x and y, or r alone" if z is None else "a surface needs x, y and z, and no r")
    names = variable_names(variables)
    count, rule = (1, "a curve has one variable") if z is None else (2, "a surface has two variables")
    if variables is not None and not len(names) == len(set(map(spelled_out, names))) == count:
        raise ValueError(f"{rule}, but variables is {shorten(variables)}")
    formula = _read_curve(given, names) if z is None else _read_surface(given, names)
    constants = set().union(*(part.free_symbols for part in formula.coordinates)) - set(formula.variables)
    if taken := sorted(set(map(str, constants)) & set("xyz"[: count + 1])):
        raise ValueError(f"{taken[0]} is a coordinate of the equation, so it cannot be a constant too; rename it")
    return formula

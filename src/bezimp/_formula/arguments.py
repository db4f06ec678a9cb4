"""From the arguments of a formula function to SymPy expressions and their variables."""

from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from .._numbers.errors import shorten
from .._numbers.scalars import as_number
from .._text.notation import decimal_digits
from .libraries import sympy
from .names import CIRCULAR, SURFACE_VARIABLES, VARIABLE_NAMES, VARIABLE_PAIRS, spelled_out
from .parsing import Part, has_several_parts, parse_expression, parse_part, part_of, split_formula
from .sizes import checked_bits

# In a polar formula these are angles, wherever they stand.
_ANGLE_NAMES = (*VARIABLE_NAMES, "phi", "psi", "Theta", "Phi", "Psi", "vartheta", "varphi")
_DOUBLE_BITS = 53


class Formula(NamedTuple):
    """x and y in one variable, or x, y and z in two."""

    coordinates: list[Any]
    variables: list[Any]


def _as_decimal(number: Any) -> Any:
    """A float counts as the decimal that it prints as, since 0.1 in a formula means a tenth."""
    is_double = number._prec <= _DOUBLE_BITS and sympy.Float(float(number)) == number
    text = repr(float(number)) if is_double else str(sympy.Float(number, decimal_digits(number._prec) - 1))
    return sympy.Rational(*Fraction(Decimal(text)).as_integer_ratio())


def expression_of(value: Any, name: str, known: list[str]) -> Any:
    if isinstance(value, Part):
        return parse_part(value, known)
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
    checked_bits(value)
    return value.xreplace({number: _as_decimal(number) for number in value.atoms(sympy.Float)})


def _variable_names(variables: Any) -> list[str]:
    if variables is None:
        return []
    items = list(variables) if isinstance(variables, list | tuple) else [variables]
    return [name for item in items for name in str(item).replace(",", " ").split()]


def _find_variable(symbols: dict[str, Any], names: list[str]) -> Any:
    """A curve's variable, or None if the formula has no symbol that could be meant."""
    wanted = list(map(spelled_out, names)) or VARIABLE_NAMES
    found = [name for name in symbols if spelled_out(name) in wanted]
    if names and names[0] in found:
        return symbols[names[0]]
    candidates = found if found or names else list(symbols)
    if len(candidates) > 1:
        raise ValueError(f"the variable could be any of {', '.join(sorted(candidates))}; name it with `variables`")
    return symbols[candidates[0]] if candidates else None


def _find_angle(radius: Any, symbols: dict[str, Any], names: list[str]) -> Any:
    """The variable of a polar curve. In r = a, the only symbol is a radius and not an angle."""
    if {"i", "j"} <= set(symbols):
        raise ValueError(
            "r with i and j is ambiguous: write a vector as x, y, or rename the constants of a polar curve"
        )
    calls = [call for call in radius.atoms(sympy.Function) if not names or type(call).__name__ in CIRCULAR]
    angles = {
        name: symbol
        for name, symbol in symbols.items()
        if spelled_out(name) in _ANGLE_NAMES or any(call.has(symbol) for call in calls)
    }
    if (variable := _find_variable(symbols if names else angles, names)) is not None:
        return variable
    if angles:
        other = min(angles)
        raise ValueError(
            f"r does not depend on {names[0]} but has {other}, which is ambiguous: "
            f"make {other} the variable, or for a circle write its radius as one letter"
        )
    return sympy.Symbol(spelled_out(names[0]) if names else "theta")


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
    """The expressions, and their symbols by name. Symbols of one name are one symbol, whatever their assumptions."""
    parts = [expression_of(value, name, known) for name, value in given.items()]
    # A SymPy object's own symbol is kept.
    everything = sorted(set().union(*(part.free_symbols for part in parts)), key=lambda s: len(s.assumptions0))
    symbols = {str(symbol): symbol for symbol in everything}
    return [part.xreplace({symbol: symbols[str(symbol)] for symbol in everything}) for part in parts], symbols


def _read_curve(given: dict[str, Any], names: list[str]) -> Formula:
    parts, symbols = _expressions(given, names)
    variable = _find_angle(parts[0], symbols, names) if "r" in given else _find_variable(symbols, names)
    if "r" in given:
        parts = [parts[0] * sympy.cos(variable), parts[0] * sympy.sin(variable)]
    if variable is None:
        wanted = names[0] if names else "a variable"
        raise ValueError(f"the formula does not depend on {wanted}, so it is a single point")
    return Formula(parts, [variable])


def _read_surface(given: dict[str, Any], names: list[str]) -> Formula:
    parts, symbols = _expressions(given, names or list(SURFACE_VARIABLES))
    return Formula(parts, _find_variable_pair(symbols, names))


def _given_parts(given: dict[str, Any], names: list[str]) -> dict[str, Any]:
    if list(given) == ["x"] and isinstance(given["x"], str) and has_several_parts(given["x"]):
        return dict(sorted(split_formula(given["x"], names).items()))
    if "".join(given) not in ("xy", "xyz", "r"):
        raise TypeError(
            "a surface needs x, y and z, and no r"
            if "z" in given
            else 'give both x and y, or r alone, or one string such as "cos t, sin t"'
        )
    return {name: part_of(value, name, names) if isinstance(value, str) else value for name, value in given.items()}


def _label_variables(labels: list[Part], count: int) -> list[str]:
    """The variables that labels name. Empty if they leave them open, as x(t, a) does by listing a constant too."""
    listed = list(dict.fromkeys(name for label in labels for name in label.variables))
    if len(listed) < count and len(labels) > count:
        raise not_a_surface(f"has labels in {listed[0]} alone", 1)
    if count == 1 and any(set(pair) <= set(listed) for pair in VARIABLE_PAIRS):
        raise ValueError(f"the variable could be any of {', '.join(listed)}; name it with `variables`")
    return listed if len(listed) == count else []


def _check_labels(labels: list[Part], variables: list[str]) -> None:
    """A label lists all the variables and perhaps constants, or else some of the variables."""
    for label in labels:
        if not (set(label.variables) <= set(variables) or set(variables) <= set(label.variables)):
            listed, used = ", ".join(label.variables), ", ".join(variables)
            raise ValueError(
                f"the variable is ambiguous: it is {listed} in the label of {label.name}, but {used} elsewhere"
            )


def read_formula(x: Any = None, y: Any = None, z: Any = None, *, r: Any = None, variables: Any = None) -> Formula:
    """The coordinates and the variables, from the caller's arguments. A string for x alone is the whole formula."""
    names = _variable_names(variables)
    given = _given_parts({name: value for name, value in zip("xyzr", (x, y, z, r)) if value is not None}, names)
    count, rule = (2, "a surface has two variables") if "z" in given else (1, "a curve has one variable")
    if variables is not None and not len(names) == len(set(map(spelled_out, names))) == count:
        raise ValueError(f"{rule}, but variables is {shorten(variables)}")
    typed = [part for part in given.values() if isinstance(part, Part)]
    labels = [part for part in typed if part.variables]
    names = names or _label_variables(labels, count)
    if names:
        _check_labels(labels, list(map(spelled_out, names)))
    read = _read_surface if "z" in given else _read_curve
    formula = read(given, names)
    if not names:
        names = [spelled_out(str(variable)) for variable in formula.variables]
        _check_labels(labels, names)
        if any("[" in part.body for part in typed):
            # Whether a[s] is a subscript or a product depends on the variables, which are known only now.
            formula = read(given, names)
    constants = set().union(*(part.free_symbols for part in formula.coordinates)) - set(formula.variables)
    if taken := sorted(set(map(str, constants)) & set("xyz"[: count + 1])):
        raise ValueError(f"{taken[0]} is a coordinate of the equation, so it cannot be a constant too; rename it")
    return formula

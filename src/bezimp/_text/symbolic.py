"""To and from SymPy."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from .._numbers.errors import MAX_DEGREE, shorten
from .._numbers.hints import Rational
from .._numbers.scalars import binary_parts
from .._numbers.unrounded import is_double, unrounded_number
from .._support.extras import require
from .notation import Terms, decimal_digits


def _rational(sympy: Any, value: Rational) -> Any:
    return sympy.Rational(int(value.numerator), int(value.denominator))


def _number(sympy: Any, value: Rational | Decimal, digits: int) -> Any:
    if not isinstance(value, Decimal):
        return _rational(sympy, value)
    # Not from text, of which Python converts only a few thousand digits.
    return sympy.Float(_rational(sympy, mpq(f"{value:f}")), max(digits, len(value.as_tuple().digits)))


def expression(equation: Terms, *symbols: Any) -> Any:
    """The terms as a SymPy expression. A symbol that is None stands for x, y or z."""
    sympy = require("sympy", "sympy")
    digits = equation.digits
    variables = (sympy.Symbol(name) if symbol is None else symbol for name, symbol in zip("xyz", symbols))
    bases = [
        variable - _number(sympy, middle, digits) if middle else variable
        for variable, middle in zip(variables, equation.centre)
    ]
    return sympy.Add(
        *(sympy.Mul(_number(sympy, value, digits), *map(pow, bases, exponents)) for value, exponents in equation.terms)
    )


def _coefficients(sympy: Any, polynomial: Any, symbol: Any, inexact: Callable[[Any], Any]) -> list[Any]:
    try:
        values = sympy.Poly(polynomial, symbol).all_coeffs()[::-1]
        return [Fraction(int(value.p), int(value.q)) if value.is_Rational else inexact(value) for value in values]
    except (sympy.PolynomialError, TypeError):
        raise ValueError(f"{shorten(polynomial)} is not a polynomial in {symbol} with real coefficients") from None


def power_lists(x: Any, y: Any, t: Any, inexact: Callable[[Any], Any] = float) -> dict[str, list[Any]]:
    """The arguments of `Curve.from_power`. `inexact` converts the coefficients that are not rational."""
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
        lists[name], lists[f"{name}_den"] = (_coefficients(sympy, part, symbol, inexact) for part in parts)
    return lists


def _as_sympy(sympy: Any, value: Any) -> Any:
    """The value for SymPy, which by itself would round another library's wide float."""
    if isinstance(value, sympy.Basic) or binary_parts(value) is None:
        return value
    return _rational(sympy, unrounded_number(value))


def unrounded_power_lists(x: Any, y: Any, t: Any) -> dict[str, list[Any]] | None:
    """As `power_lists`, but exact, for valid arguments; None if doubles hold every number in them.

    Floats become rationals first, because SymPy rounds when it expands. An irrational coefficient has no exact value,
    so it gets the precision of the most precise Float.
    """
    sympy = require("sympy", "sympy")
    t, start, end = t if isinstance(t, tuple) else (t, 0, 1)
    given = sympy.Tuple(*(_as_sympy(sympy, value) for value in (x, y, start, end)))
    values = {number: unrounded_number(number) for number in given.atoms(sympy.Float, sympy.Rational)}
    if all(map(is_double, values.values())):
        return None
    floats = given.atoms(sympy.Float)
    x, y, start, end = given.xreplace({number: _rational(sympy, values[number]) for number in floats})
    bits = max((number._prec for number in floats), default=0)

    def irrational(value: Any) -> Rational:
        return unrounded_number(value.evalf(decimal_digits(bits)) if bits > 53 else float(value))

    return power_lists(x, y, (t, start, end), irrational)

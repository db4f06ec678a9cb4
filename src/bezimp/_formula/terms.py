"""Builds SymPy expressions step by step, and refuses a step before SymPy would compute something huge."""

from decimal import Decimal
from typing import Any, NamedTuple

from .._numbers.errors import MAX_DEGREE, shorten
from .libraries import sympy
from .names import HYPERBOLIC, ROOTS
from .sizes import rational_bits

# SymPy takes a root by trying to factor, which is still quick at this size.
MOST_BITS = 4096
_MOST_DIGITS = 1200
# These are refused later, by name, so SymPy need not look for their values.
_UNEVALUATED = ("Abs", "acot", "asec", "acsc", "asinh", "acosh", "atanh", "acoth", "asech", "acsch")
_EXPONENTIAL = ("exp", *HYPERBOLIC)


class Term(NamedTuple):
    """An expression, with bounds on its nested powers and on the bits of its numbers."""

    value: Any
    degree: int = 1
    bits: int = 0
    has_exponential: bool = False


def _check_size(degree: int, bits: int) -> None:
    if degree > MAX_DEGREE:
        raise ValueError(f"a power is past the limit of degree {MAX_DEGREE}")
    if bits > MOST_BITS:
        raise ValueError(f"a number is past the limit of {MOST_BITS:,} bits")


def _checked_value(value: Any) -> Any:
    if value.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise ValueError("the formula divides by zero, or takes a function where it is infinite")
    if value.has(sympy.I):
        raise ValueError(f"{shorten(value)} is not real")
    return value


def number(text: str) -> Term:
    if len(text) > _MOST_DIGITS or abs(int(text.lower().partition("e")[2] or 0)) > _MOST_DIGITS:
        raise ValueError(f"a number is past the limit of {MOST_BITS:,} bits")
    top, bottom = Decimal(text).as_integer_ratio()
    _check_size(0, bits := max(top, bottom).bit_length())
    return Term(sympy.Rational(top, bottom), 0, bits)


def combined(operation: Any, terms: list[Term]) -> Term:
    """The sum or the product of the terms, as the operation is SymPy's Add or Mul."""
    if len(terms) == 1:
        return terms[0]
    value = operation(*(term.value for term in terms))
    sizes = [term.bits for term in terms]
    coefficients = (each.as_coeff_Mul(rational=True)[0] for each in sympy.Add.make_args(value))
    bits = sum(sizes) if operation is sympy.Mul else max(*sizes, *map(rational_bits, coefficients))
    _check_size(0, bits)
    return Term(value, max(term.degree for term in terms), bits, any(term.has_exponential for term in terms))


def _check_exponent(exponent: Term) -> None:
    if exponent.has_exponential:
        raise ValueError("an exponent cannot hold another exponential")
    if any(abs(each) > MAX_DEGREE for each in exponent.value.atoms(sympy.Rational)):
        raise ValueError(f"an exponent is past the limit of {MAX_DEGREE}")


def power(base: Term, exponent: Term) -> Term:
    value = exponent.value
    if not value.is_Rational:
        _check_exponent(exponent)
        if base.has_exponential:
            raise ValueError("an exponential cannot be raised to a symbolic or irrational power")
        return Term(_checked_value(base.value**value), 1, base.bits + exponent.bits, True)
    times = -(-abs(value.p) // value.q)
    _check_size(max(base.degree * times, value.q), base.bits * times)
    if value.q > 1 and base.value.is_number and base.value.is_negative:
        if value.q % 2 == 0:
            raise ValueError(f"an even root of {shorten(base.value)} is not real")
        result = (-1) ** (value.p % 2) * (-base.value) ** value
    else:
        result = base.value**value
    return Term(_checked_value(result), max(base.degree * times, base.degree), base.bits * times, base.has_exponential)


def applied(name: str, argument: Term) -> Term:
    if name in ROOTS:
        return power(argument, Term(sympy.Rational(1, 2 if name == "sqrt" else 3)))
    if name in _EXPONENTIAL:
        _check_exponent(argument)
    value = getattr(sympy, name)(argument.value, evaluate=name not in _UNEVALUATED)
    has_exponential = argument.has_exponential or name in _EXPONENTIAL
    return Term(_checked_value(value), max(argument.degree, 1), argument.bits, has_exponential)

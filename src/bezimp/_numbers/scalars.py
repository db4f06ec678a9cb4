"""Reads one number as users pass it: an exact one becomes an mpq, and any other a float."""

import math
import numbers
import re
from decimal import Decimal
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from .._native.bindings.conversion import round_all
from .._native.bindings.memory import require_numbers
from .errors import MAX_BITS, MAX_DIGITS, not_a_number, shorten, too_large
from .hints import Rational

_BEYOND_DOUBLES = 1100  # 2 to this power overflows, and its inverse rounds to 0
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]++))?")
# Only an exponent of four digits or more makes a number much longer than its text.
_LONG_EXPONENT = re.compile(r"[eE](?<=[0-9.][eE])[-+−]?0*+([0-9]{4,9})(?![0-9])")
_BITS_PER_DIGIT = math.log2(10)


def _parse_decimal(part: str, text: str) -> Rational:
    match = _DECIMAL.fullmatch(part.strip())
    if not match:
        if part.strip().lstrip("+-").lower() in ("nan", "snan", "inf", "infinity"):
            raise ValueError(f"{shorten(text)} is NaN or infinite; numbers must be finite")
        raise ValueError(f"{shorten(text)} is not a number; write it like 2, -0.5, 1e-3 or 1/3")
    sign, whole, fraction, exponent = match.groups("")
    # Sizes are checked on the text, before any of it is computed.
    digits = exponent.lstrip("+-").lstrip("0")
    if len(digits) > 9:
        raise too_large(shorten(text))
    shift = int(digits or 0) * (-1 if exponent.startswith("-") else 1) - len(fraction)
    if max(len(whole) + len(fraction) + max(shift, 0), -shift) > MAX_DIGITS:
        raise too_large(shorten(text))
    require_numbers(1, (len(part) + abs(shift)) * _BITS_PER_DIGIT)
    value = mpz(whole + fraction, 10) * mpq(10) ** shift
    return -value if sign == "-" else value


def require_text_numbers(text: str) -> None:
    """Refuse at once a text whose numbers do not fit in memory: to find that out by reading them takes minutes."""
    exponents = [exponent for exponent in map(int, _LONG_EXPONENT.findall(text)) if exponent <= MAX_DIGITS]
    if exponents:
        require_numbers(len(exponents), sum(exponents) / len(exponents) * _BITS_PER_DIGIT)


def parse_number(text: str) -> Rational:
    """A decimal or a fraction, exactly as written."""
    numerator, slash, denominator = text.replace("−", "-").partition("/")
    value = _parse_decimal(numerator, text)
    if not slash:
        return value
    divisor = _parse_decimal(denominator, text)
    if not divisor:
        raise ValueError(f"{shorten(text)} has a zero denominator")
    return value / divisor


def binary_parts(value: Any) -> tuple[Any, int] | None:
    """The odd mantissa and the exponent of a float of a type wider than a double; None if it is 0 or not finite."""
    if isinstance(value, np.longdouble):
        if not np.isfinite(value):
            return None
        mantissa, denominator = value.as_integer_ratio()
        exponent = 1 - denominator.bit_length()
    elif hasattr(value, "_mpf_"):  # mpmath's protocol, which gmpy2 and SymPy follow
        negative, mantissa, exponent, _ = value._mpf_
        mantissa = -mantissa if negative else mantissa
    else:
        return None
    if not mantissa:
        return None
    zeros = mpz(mantissa).bit_scan1()
    return mpz(mantissa) >> zeros, int(exponent) + zeros


def from_binary(mantissa: Any, exponent: int) -> Rational:
    require_numbers(1, mantissa.bit_length() + abs(exponent))
    return mpq(mantissa << exponent) if exponent >= 0 else mpq(mantissa, mpz(1) << -exponent)


def _nearest_double(value: Any) -> float:
    """float() would round as the context of the value's own library says."""
    parts = binary_parts(value)
    if parts is None:
        return float(value)
    mantissa, exponent = parts
    magnitude = mantissa.bit_length() + exponent
    if abs(magnitude) > _BEYOND_DOUBLES:
        return math.copysign(math.inf if magnitude > 0 else 0.0, 1 if mantissa > 0 else -1)
    return float(round_all([from_binary(mantissa, exponent)])[0])


def as_number(value: object) -> Rational | float:
    """An mpq for an exact number, the nearest float for any other real one."""
    if isinstance(value, float | np.floating):
        return float(value)
    if isinstance(value, str | Decimal):
        exact = parse_number(str(value))
    elif isinstance(value, mpq | mpz | int):
        exact = mpq(value)
    elif isinstance(value, numbers.Rational):
        exact = mpq(int(value.numerator), int(value.denominator))
    elif isinstance(value, numbers.Real) or hasattr(value, "_mpf_"):
        return _nearest_double(value)
    else:
        raise not_a_number(value)
    bits = max(exact.numerator.bit_length(), exact.denominator.bit_length())
    if bits > MAX_BITS:
        raise too_large("a number")
    require_numbers(1, bits)
    return exact

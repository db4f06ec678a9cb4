"""Reads what users pass as numbers: exact ones become mpq, and any float makes an array float64."""

from __future__ import annotations

import math
import numbers
import operator
import re
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from ._native.bindings.call import LIMITS
from ._native.bindings.conversion import round_all

MAX_DEGREE, MAX_BITS = LIMITS
MAX_DIGITS = int(MAX_BITS * 0.30103)

Array: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]
Rational: TypeAlias = Any  # gmpy2 has no type information
Box: TypeAlias = tuple[Any, ...]  # (x0, x1, y0, y1), and then z0 and z1 in space

# Looking this up through a class is a measurable part of a call that takes microseconds.
new_object = object.__new__

_BEYOND_DOUBLES = 1100  # 2 to this power overflows, and its inverse rounds to 0
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]++))?")


def shorten(value: object) -> str:
    """A value for an error message."""
    text = repr(value)
    return text if len(text) <= 50 else f"{text[:30]}...{text[-10:]}"


def too_large(what: str) -> ValueError:
    return ValueError(f"{what} is too large: the limit is {MAX_BITS:,} bits ({MAX_DIGITS:,} digits) a number")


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
    value = mpz(whole + fraction, 10) * mpq(10) ** shift
    return -value if sign == "-" else value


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
        raise TypeError(f"{shorten(value)} is not a real number")
    if max(exact.numerator.bit_length(), exact.denominator.bit_length()) > MAX_BITS:
        raise too_large("a number")
    return exact


def as_count(value: Any, name: str, largest: int) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {shorten(value)}") from None
    if not 0 <= count <= largest:
        raise ValueError(f"{name} must lie between 0 and {largest}")
    return count


def object_array(items: list[Any], shape: tuple[int, ...]) -> Array:
    return np.fromiter(items, dtype=object, count=len(items)).reshape(shape)


def to_floats(array: Array, name: str = "a number") -> Floats:
    """The nearest doubles to an array from `as_array`."""
    if array.dtype != object:
        return array
    rounded = round_all([mpq(value) for value in array.flat])
    if not np.isfinite(rounded).all():
        raise ValueError(f"{name}: a value lies outside the range of doubles")
    return rounded.reshape(array.shape)


def to_rationals(array: Array) -> Array:
    """Finite doubles at their exact value."""
    return object_array([mpq(value) for value in array.ravel().tolist()], array.shape)


def raw_array(values: object, name: str) -> Array:
    """The values in an array, with none of them converted."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values")
    try:
        return np.asarray(values) if hasattr(values, "__array__") else np.array(values, dtype=object)
    except ValueError:
        raise ValueError(f"{name} has the wrong shape: its rows differ in length") from None


def as_array(values: object, name: str, *, finite: bool = True) -> Array:
    """float64 if any value is a float, otherwise mpq objects. May be the array that came in."""
    array = raw_array(values, name)
    array = array.astype(np.float64, copy=False) if array.dtype.kind == "f" else _convert_items(array, name)
    if finite and array.dtype != object and not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but a value is NaN or infinite, or too large for a double")
    return array


def _convert_items(array: Array, name: str) -> Array:
    items = array.ravel().tolist()
    if all(type(item) is float for item in items) and items:
        return array.astype(np.float64)
    if any(isinstance(item, list | tuple | np.ndarray) for item in items):
        raise ValueError(f"{name} has the wrong shape: its rows differ in length")
    try:
        items = [as_number(item) for item in items]
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None
    exact = [k for k, item in enumerate(items) if type(item) is not float]
    result = object_array(items, (len(items),))
    if len(exact) < len(items):
        result[exact] = to_floats(result[exact], name)
        result = result.astype(np.float64)
    return result.reshape(array.shape)


def same_kind(*arrays: Array) -> list[Array]:
    """All exact as they came, or else all float."""
    if all(array.dtype == object for array in arrays):
        return list(arrays)
    return [to_floats(array) for array in arrays]


def sides(box: Box) -> list[tuple[Any, Any]]:
    """The low and the high end on each axis."""
    return list(zip(box[::2], box[1::2]))


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array

"""Reads what users pass as numbers: exact ones become mpq, and any float makes an array float64."""

from __future__ import annotations

import math
import numbers
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from ._memory import mean_bits
from ._native.bindings.call import LIMITS
from ._native.bindings.conversion import round_all
from ._native.bindings.memory import require_numbers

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
# Only an exponent of four digits or more makes a number much longer than its text.
_LONG_EXPONENT = re.compile(r"[eE](?<=[0-9.][eE])[-+−]?0*+([0-9]{4,9})(?![0-9])")
_BITS_PER_DIGIT = math.log2(10)
_PATCH = "bezimp", "Patch"
# NumPy's limit on the axes of an array.
_DEEPEST_NESTING = 64
_FLINT_CONVERSIONS = {
    "fmpz": "int(value)",
    "fmpq": "str(value), which is exact",
    "fmpz_poly": "[int(c) for c in value.coeffs()] to Curve.from_power",
    "fmpq_poly": "[str(c) for c in value.coeffs()] to Curve.from_power",
}


class NestingError(ValueError):
    """Its text is not given the index of each list that it passes through."""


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


def _class_name(kind: type) -> tuple[str, str]:
    return kind.__module__.partition(".")[0], kind.__name__


def not_a_number(value: object) -> TypeError:
    """Says what was given in place of a number, and what to call for it."""
    package, name = _class_name(type(value))
    if (package, name) == _PATCH:
        return TypeError(
            "a Patch is a surface, but this takes numbers or plane curves; "
            "call bezimp.implicitize(patch) for its equation, or patch(u, v) for its points"
        )
    if package == "flint" and (conversion := _FLINT_CONVERSIONS.get(name)):
        return TypeError(f"{shorten(value)} is a python-flint {name}, which is not read; pass {conversion}")
    kind = name if package == "builtins" else f"{package}.{name}"
    return TypeError(f"{shorten(value)} is not a real number, but of type {kind}")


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
    rounded = round_all([value if type(value) is mpz else mpq(value) for value in array.flat])
    if not np.isfinite(rounded).all():
        raise ValueError(f"{name}: a value lies outside the range of doubles")
    return rounded.reshape(array.shape)


def to_rationals(array: Array) -> Array:
    """Finite doubles at their exact value."""
    require_numbers(array.size, mean_bits(array))
    return object_array([mpq(value) for value in array.ravel().tolist()], array.shape)


def _exact_integers(array: Array) -> Array:
    """The entries of a grid repeat, so they share their numbers."""
    if array.size and (span := int(array.max()) - (low := int(array.min()))) < array.size // 2:
        offsets = array - array.min() if array.dtype.kind == "u" else np.subtract(array, low, dtype=np.int64)
        table = _exact_integers(low + np.arange(span + 1, dtype=np.uint64 if low > 0 else np.int64))
        return table[offsets]
    require_numbers(array.size, 64)
    return np.fromiter(map(mpq, array.ravel().tolist()), dtype=object, count=array.size).reshape(array.shape)


def check_nesting(depth: int) -> None:
    if depth > _DEEPEST_NESTING:
        raise NestingError(f"a list contains itself, or lists are nested more than {_DEEPEST_NESTING} deep")


def nesting_depth(value: Any) -> int:
    """How deeply lists are nested at the first item."""
    depth = 0
    while isinstance(value, list | tuple):
        value, depth = value[0] if value else None, depth + 1
        check_nesting(depth)
    return depth + (value.ndim if isinstance(value, np.ndarray) else 0)


def raw_array(values: object, name: str) -> Array:
    """The values in an array, with none of them converted."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values")
    nesting_depth(values)  # NumPy would not end on a list that contains itself twice.
    try:
        return np.asarray(values) if hasattr(values, "__array__") else np.array(values, dtype=object)
    except ValueError:
        raise ValueError(f"{name} has the wrong shape: its rows differ in length") from None


def as_array(values: object, name: str, *, finite: bool = True) -> Array:
    """float64 if any value is a float, otherwise mpq objects. May be the array that came in."""
    array = raw_array(values, name)
    if array.dtype.kind in "iu":
        return _exact_integers(array)
    array = array.astype(np.float64, copy=False) if array.dtype.kind == "f" else _convert_items(array, name)
    if finite and array.dtype != object and not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but a value is NaN or infinite, or too large for a double")
    return array


def convert_each(convert: Callable[[Any], Any], array: Array, name: str) -> list[Any]:
    """The flat items of an array as numbers, with the array's name in any error."""
    items = array.ravel().tolist()
    kinds = set(map(type, items))
    if array.ndim and _PATCH in map(_class_name, kinds):
        raise TypeError(
            f"{name}: this is a list of patches, which are surfaces, but numbers or plane curves are needed; "
            "for their equations, call bezimp.implicitize(patch) on each"
        )
    if any(issubclass(kind, list | tuple | np.ndarray) for kind in kinds):
        raise ValueError(f"{name} has the wrong shape: its rows differ in length")
    require_numbers(len(items), 0)
    if any(issubclass(kind, str | Decimal) for kind in kinds):
        require_text_numbers(" ".join([str(item) for item in items if isinstance(item, str | Decimal)]))
    try:
        return list(map(convert, items))
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None


def _convert_items(array: Array, name: str) -> Array:
    if array.size and all(type(item) is float for item in array.ravel().tolist()):
        return array.astype(np.float64)
    items = convert_each(as_number, array, name)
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

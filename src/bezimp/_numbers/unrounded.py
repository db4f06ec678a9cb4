"""Reads numbers with all their digits, for the results that must not start from doubles."""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from .arrays import as_array, convert_each, object_array, raw_array
from .errors import MAX_BITS, too_large
from .hints import Array, Rational
from .scalars import as_number, binary_parts, from_binary

_LARGEST_SAFE_INTEGER = 2**53


def unrounded_number(value: object) -> Rational | float:
    """The value as an mpq. Only NaN and the infinities stay floats."""
    parts = binary_parts(value)
    if parts is None:
        number = as_number(value)
        return mpq(number) if type(number) is float and math.isfinite(number) else number
    mantissa, exponent = parts
    # The size is checked first, since a short number can have an exponent of billions.
    if max(mantissa.bit_length() + max(exponent, 0), 1 - exponent) > MAX_BITS:
        raise too_large("a number")
    return from_binary(mantissa, exponent)


def unrounded_array(values: object, name: str) -> Array:
    """Finite numbers of any kind, as mpq objects."""
    array = raw_array(values, name)
    if array.dtype.kind in "iu":
        return as_array(array, name)
    array = object_array(convert_each(unrounded_number, array, name), array.shape)
    if any(type(item) is float for item in array.flat):
        raise ValueError(f"{name} must be finite, but a value is NaN or infinite")
    return array


def is_double(value: Rational) -> bool:
    numerator, denominator = value.numerator, value.denominator
    if not numerator:
        return True
    significant_bits = numerator.bit_length() - numerator.bit_scan1()
    is_binary = denominator.bit_scan1() == denominator.bit_length() - 1
    return bool(
        is_binary and significant_bits <= 53 and numerator.bit_length() <= 1024 and denominator.bit_length() <= 1075
    )


def _item_is_wide(item: Any) -> bool:
    if isinstance(item, float) or (type(item) is int and abs(item) <= _LARGEST_SAFE_INTEGER):
        return False
    number = unrounded_number(item)
    return type(number) is not float and not is_double(number)


def is_wide(values: object, name: str) -> bool:
    """Whether rounding to doubles would change a number in valid input. None stands for input that was left out."""
    if values is None:
        return False
    array = raw_array(values, name)
    if array.dtype.kind == "f":
        with np.errstate(over="ignore", under="ignore"):
            return array.itemsize > 8 and bool((np.isfinite(array) & (array != array.astype(np.float64))).any())
    if array.dtype.kind in "iu":
        array = array[(array > _LARGEST_SAFE_INTEGER) | (array < -_LARGEST_SAFE_INTEGER)]
    try:
        return any(map(_item_is_wide, array.ravel().tolist()))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None

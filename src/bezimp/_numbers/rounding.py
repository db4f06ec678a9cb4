"""Exact values rounded once, to the nearest mpfr of a given precision, whatever gmpy2's current context is."""

import math
from typing import Any

import gmpy2
from gmpy2 import mpfr

from .._native.bindings.memory import require_numbers
from .arrays import object_array
from .hints import Array, BigFloat, Integer
from .scalars import from_binary

# Only mpfr's constructor is given this context: in gmpy2 2.2, a context's own methods still consult the current one.
_TO_NEAREST = gmpy2.context(trap_overflow=True, trap_underflow=True)
# With these bits past the precision, and the last one set if inexact, a truncated value rounds as the true one does.
_GUARD_BITS = 3


def infinity(bits: int) -> BigFloat:
    return mpfr(math.inf, bits, gmpy2.context())


def round_binary(mantissa: Integer, exponent: int, bits: int) -> BigFloat:
    """mantissa * 2**exponent."""
    return mpfr(from_binary(mantissa, exponent), bits, _TO_NEAREST)


def _shifted_divmod(top: Integer, bottom: Integer, shift: int) -> Any:
    return divmod(top << shift, bottom) if shift >= 0 else divmod(top, bottom << -shift)


def round_ratio(top: Integer, bottom: Integer, bits: int) -> BigFloat:
    """top / bottom, for a positive bottom, without the gcd that an mpq would cost."""
    shift = bits + _GUARD_BITS + bottom.bit_length() - top.bit_length()
    quotient, remainder = _shifted_divmod(top, bottom, shift)
    return round_binary(quotient | bool(remainder), -shift, bits)


def round_square_root(top: Integer, bottom: Integer, bits: int) -> BigFloat:
    """sqrt(top / bottom), for a positive bottom."""
    shift = bits + _GUARD_BITS + (bottom.bit_length() - top.bit_length()) // 2 + 1
    quotient, remainder = _shifted_divmod(top, bottom, 2 * shift)
    root, excess = gmpy2.isqrt_rem(quotient)
    return round_binary(root | bool(remainder or excess), -shift, bits)


def round_products(values: Array, factor: Any, bits: int) -> Array:
    """Each of an array of exact numbers times an exact factor."""
    require_numbers(values.size, bits)
    top, bottom = factor.numerator, factor.denominator
    rounded = [round_ratio(value.numerator * top, value.denominator * bottom, bits) for value in values.flat]
    return object_array(rounded, values.shape)

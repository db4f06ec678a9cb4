"""Exact arrays as integers."""

import gmpy2
from gmpy2 import mpz

from .._native.bindings.memory import require_numbers
from .arrays import object_array
from .hints import Array, Integer
from .memory import combination_bits


def over_common_denominator(values: Array) -> tuple[Array, Integer]:
    """The numerators of an array of mpq and mpz, and their denominator."""
    items = values.ravel().tolist()
    if set(map(type, items)) == {mpz}:
        return values, mpz(1)
    require_numbers(len(items), combination_bits(items))
    common = gmpy2.lcm(*{item.denominator for item in items})
    return object_array([item.numerator * (common // item.denominator) for item in items], values.shape), common


def coprime_integers(values: Array) -> Array:
    """The positive multiple of some rationals, not all zero, that has coprime integers."""
    integers, _ = over_common_denominator(values)
    coprime: Array = integers // gmpy2.gcd(*integers.flat)
    return coprime

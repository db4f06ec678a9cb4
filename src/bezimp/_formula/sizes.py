"""The sizes of a formula's numbers, which can be short to write but huge in full."""

from typing import Any

from .._numbers.errors import MAX_BITS


def rational_bits(number: Any) -> int:
    """The length of the numerator or the denominator of a SymPy rational, whichever is longer."""
    return int(max(abs(number.p), number.q).bit_length())


def check_bits(bits: Any) -> None:
    if bits > MAX_BITS:
        raise ValueError(f"the formula has a number of more than {MAX_BITS:,} bits")


def checked_bits(part: Any) -> int:
    """About the bits of its largest number, once SymPy has worked out its floats and unevaluated powers."""
    sizes = list(map(checked_bits, part.args))
    if part.is_Rational:
        bits = rational_bits(part) - 1
    elif part.is_Float:
        _, _, exponent, length = part._mpf_
        bits = abs(exponent + length)
    elif part.is_Pow and part.is_number and (exponent := abs(part.exp.evalf())).is_Number:
        bits = sizes[0] * exponent
    else:
        bits = max(sizes, default=0)
    check_bits(bits)
    return int(bits)

"""Refuses a caller's SymPy expression whose numbers are short to write but huge in full."""

from __future__ import annotations

from typing import Any

from .._numbers.errors import MAX_BITS


def checked_bits(part: Any) -> int:
    """About the bits of its largest number, once SymPy has worked out its floats and unevaluated powers."""
    sizes = list(map(checked_bits, part.args))
    if part.is_Rational:
        bits = max(abs(part.p), part.q).bit_length() - 1
    elif part.is_Float:
        _, _, exponent, length = part._mpf_
        bits = abs(exponent + length)
    elif part.is_Pow and part.is_number and (exponent := abs(part.exp.evalf())).is_Number:
        bits = sizes[0] * exponent
    else:
        bits = max(sizes, default=0)
    if bits > MAX_BITS:
        raise ValueError(f"the formula has a number of more than {MAX_BITS:,} bits")
    return int(bits)

"""Exact numbers as text."""

from .._numbers.hints import Rational


def exact_text(value: Rational) -> str:
    """As `str`. gmpy2 writes a negative number by flipping its sign in place, which other threads would see."""
    return f"-{-value!s}" if value < 0 else str(value)

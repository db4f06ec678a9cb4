"""Exact curve parameters that are not rational."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq, mpz

from ._native.bindings.conversion import round_all
from ._numbers.hints import Number, Rational
from ._numbers.unrounded import unrounded_number
from ._support.classes import public


@public
class AlgebraicNumber:
    """An irrational number: the one root of an integer polynomial in an open interval. Immutable.

    Examples
    --------
    >>> import bezimp
    >>> (s,) = bezimp.intersect([(0, 0), ("1/2", 0), (1, 1)], [(0, "1/2"), (1, "1/2")]).exact_s
    >>> [int(c) for c in s.polynomial], float(s)
    ([-1, 0, 2], 0.7071067811865476)
    >>> low, high = s.refine("1e-100").interval
    >>> low**2 < 0.5 < high**2
    True
    """

    __slots__ = ("_bits", "_low", "_polynomial")

    def __init__(self) -> None:
        raise TypeError("an AlgebraicNumber comes from bezimp.intersect or bezimp.invert")

    @classmethod
    def _make(cls, polynomial: Sequence[Any], low: Any, bits: int) -> AlgebraicNumber:
        self = cls.__new__(cls)
        self.__setstate__({"polynomial": polynomial, "low": low, "bits": bits})
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, "polynomial": self._polynomial, "low": self._low, "bits": self._bits}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._polynomial: tuple[Any, ...] = tuple(state["polynomial"])
        self._low: Any = state["low"]
        self._bits: int = state["bits"]

    @property
    def polynomial(self) -> tuple[Any, ...]:
        """Integer coefficients of 1, t, t**2, ...: squarefree, but not always irreducible."""
        return self._polynomial

    @property
    def interval(self) -> tuple[Rational, Rational]:
        """Rational ends, between which the polynomial has no other root."""
        return mpq(self._low, mpz(1) << self._bits), mpq(self._low + 1, mpz(1) << self._bits)

    def refine(self, width: Number) -> AlgebraicNumber:
        """The same number with an interval no wider than `width`."""
        exact: Rational = unrounded_number(width)
        if isinstance(exact, float) or exact <= 0:
            raise ValueError("width must be positive and finite")
        return self._to_bits(exact.denominator.bit_length() - exact.numerator.bit_length() + 1)

    def _to_bits(self, bits: int) -> AlgebraicNumber:
        from ._native.bindings.exact_parameters import refine_root

        return self._make(self._polynomial, *refine_root(self._polynomial, self._low, self._bits, bits)[:2])

    def __float__(self) -> float:
        number = self
        while True:
            low, high = round_all(list(number.interval)).tolist()
            if low == high:
                return float(low)
            number = number._to_bits(2 * number._bits + 64)

    def __repr__(self) -> str:
        return f"<AlgebraicNumber {float(self)!r}, a root of a polynomial of degree {len(self._polynomial) - 1}>"


def exact_parameter(polynomial: list[Any], low: Any, bits: int, is_exact: bool) -> Rational | AlgebraicNumber:
    """An isolated root as an mpq if it is rational: then it is a multiple of 1 / (leading coefficient)."""
    lead = abs(polynomial[-1])
    if not is_exact:
        from ._native.bindings.exact_parameters import refine_root

        low, bits, is_exact = refine_root(polynomial, low, bits, lead.bit_length() + 1)
    if is_exact:
        return mpq(low, mpz(1) << bits)
    multiple = ((low + 1) * lead) >> bits
    if multiple << bits > low * lead:
        candidate = mpq(multiple, lead)
        if _is_root(polynomial, candidate):
            return candidate
    return AlgebraicNumber._make(polynomial, low, bits)


def _is_root(polynomial: list[Any], candidate: Rational) -> bool:
    """By exact division, which fails within a step or two for a wrong candidate."""
    carry = mpz(0)
    for coefficient in polynomial[:0:-1]:
        carry, remainder = divmod(coefficient + carry * candidate.numerator, candidate.denominator)
        if remainder:
            return False
    return bool(polynomial[0] + carry * candidate.numerator == 0)


def nearest_double(number: Rational | AlgebraicNumber | float) -> float:
    return float(number) if isinstance(number, (AlgebraicNumber, float)) else float(round_all([number])[0])

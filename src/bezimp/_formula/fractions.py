"""Python-flint's polynomials with integer coefficients in several generators, and quotients of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from math import comb, lcm, prod
from operator import mul
from typing import Any, NamedTuple

from .._numbers.errors import MAX_BITS, MAX_DEGREE
from .libraries import flint
from .sizes import check_bits

# A larger polynomial takes seconds to multiply, and its resultant far longer.
MOST_TERMS = 200_000
# Of all its coefficients together, for the same reason.
_MOST_TOTAL_BITS = 2**28


def term_bound(degrees: list[int], total: int) -> int:
    """The most terms that a polynomial with these degrees, and this total degree, can have."""
    used = [degree for degree in degrees if degree > 0]
    return min(prod(degree + 1 for degree in used), comb(max(total, 0) + len(used), len(used)))


def coefficient_bits(polynomial: Any) -> int:
    """The bits of the largest coefficient, rounded down so that the powers of 1 have none."""
    return int(max(map(abs, polynomial.coeffs())).bit_length()) - 1


def _check_product(*factors: tuple[Any, int]) -> None:
    """Refuses a product of powers of polynomials that would be too large, before it is multiplied out."""
    degrees = list(map(sum, zip(*([int(degree) * power for degree in p.degrees()] for p, power in factors))))
    if max(degrees) > MAX_DEGREE:
        needed = f"{max(degrees):,}" if max(degrees) < 10**15 else "over 10^15"
        raise ValueError(f"the formula needs a degree of {needed}, but the limit is {MAX_DEGREE}")
    by_count = prod(comb(len(p) + power - 1, power) for p, power in factors if len(p))
    terms = min(by_count, term_bound(degrees, sum(int(p.total_degree()) * power for p, power in factors)))
    if terms > MOST_TERMS:
        raise ValueError(f"the formula multiplies out to more than {MOST_TERMS:,} terms")
    check_bits(bits := sum(coefficient_bits(p) * power for p, power in factors))
    if terms * bits > _MOST_TOTAL_BITS:
        raise ValueError(f"the formula multiplies out to more than {_MOST_TOTAL_BITS:,} bits")


def checked_product(first: Any, second: Any) -> Any:
    if not (first and second):
        return first * second
    pairs, degree = len(first) * len(second), first.total_degree() + second.total_degree()
    bits = coefficient_bits(first) + coefficient_bits(second)
    if degree > MAX_DEGREE or pairs > MOST_TERMS or bits > MAX_BITS or pairs * bits > _MOST_TOTAL_BITS:
        _check_product((first, 1), (second, 1))
    return first * second


def _power(base: Any, exponent: int) -> Any:
    if base:
        _check_product((base, exponent))
    return base**exponent


def over_rationals(polynomial: Any) -> Any:
    context = flint.fmpq_mpoly_ctx.get(polynomial.context().names(), "lex")
    return context.from_dict(polynomial.to_dict())


def integral_multiple(polynomial: Any) -> Any:
    """A polynomial over the rationals, times the common denominator of its coefficients."""
    context = flint.fmpz_mpoly_ctx.get(polynomial.context().names(), "lex")
    scale = lcm(*(int(value.denom()) for value in polynomial.coeffs()))
    return context.from_dict({powers: (value * scale).numer() for powers, value in polynomial.terms()})


def irreducible_factors(polynomial: Any) -> list[tuple[Any, int]]:
    """Each factor and its power. Over the integers, python-flint 0.9 overflows as it sorts large factors."""
    return [(integral_multiple(factor), power) for factor, power in over_rationals(polynomial).factor()[1]]


class Quotient(NamedTuple):
    """A fraction of two polynomials, in lowest terms."""

    top: Any
    bottom: Any

    def plus(self, other: Quotient) -> Quotient:
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return lowest(
            checked_product(self.top, theirs) + checked_product(other.top, mine), checked_product(self.bottom, theirs)
        )

    def minus(self, other: Quotient) -> Quotient:
        return self.plus(Quotient(-other.top, other.bottom))

    def times(self, other: Quotient) -> Quotient:
        first, second = lowest(self.top, other.bottom), lowest(other.top, self.bottom)
        return Quotient(checked_product(first.top, second.top), checked_product(first.bottom, second.bottom))

    def to_the(self, exponent: int) -> Quotient:
        top, bottom = self if exponent >= 0 else lowest(self.bottom, self.top)
        return Quotient(_power(top, abs(exponent)), _power(bottom, abs(exponent)))


def lowest(top: Any, bottom: Any) -> Quotient:
    if not bottom:
        raise ValueError("the formula divides by zero")
    common = top.gcd(bottom)
    return Quotient(top / common, bottom / common)


def over_common_denominator(fractions: list[Quotient]) -> list[Any]:
    """The numerators, and then the least common denominator."""
    common = reduce(lambda a, b: a * (b / a.gcd(b)), (bottom for _, bottom in fractions))
    return [*(top * (common / bottom) for top, bottom in fractions), common]


def coefficients_in_parameters(polynomial: Any, count: int) -> dict[tuple[int, ...], list[int]]:
    """For each monomial in the other generators, its ascending coefficients in the first `count`, flattened."""
    shape = [int(degree) + 1 for degree in polynomial.degrees()[:count]]
    strides = [prod(shape[k + 1 :]) for k in range(count)]
    parts: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0] * prod(shape))
    for powers, value in polynomial.terms():
        parts[tuple(map(int, powers[count:]))][sum(map(mul, powers, strides))] = int(value)
    return dict(parts)


def coefficients_in_coordinates(terms: Iterable[Any], count: int) -> list[dict[tuple[int, ...], Any]]:
    """The terms that multiply each monomial in the last `count` generators, from the fewest."""
    coefficients: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    for powers, value in terms:
        coefficients[powers[-count:]][powers[:-count] + (0,) * count] = value
    return sorted(coefficients.values(), key=len)


def in_one_variable(polynomial: Any, place: int, values: Sequence[Any] = ()) -> Any:
    """As a polynomial in the generator at this place, with values for the first few. No other may occur."""
    coefficients = [flint.fmpq(0)] * (int(polynomial.degrees()[place]) + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[place]] += coefficient * prod(value ** int(n) for value, n in zip(values, powers))
    return flint.fmpq_poly(coefficients)


def cosine_and_sine(tangent: Any, multiple: int) -> tuple[Quotient, Quotient]:
    """The cosine and the sine of a multiple of the angle whose half has this tangent."""
    bottom = _power(1 + tangent * tangent, abs(multiple))
    terms = [comb(2 * abs(multiple), k) * (-1) ** (k // 2) * tangent**k for k in range(2 * abs(multiple) + 1)]
    sine = sum(terms[1::2], 0 * tangent)
    return Quotient(sum(terms[::2]), bottom), Quotient(sine if multiple > 0 else -sine, bottom)

"""A proof that an equation has no factors, even with complex or irrational coefficients."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from math import prod
from random import Random
from typing import Any

from .._formula.fractions import in_one_variable
from .._formula.libraries import flint
from .._formula.rationalizing import RationalFormula

# Past 2**31, python-flint overflows as it sorts the factors.
_FIRST_PRIME = 2**30 + 3
# An unlucky prime is about as rare as its reciprocal.
_PRIMES_TRIED = 3
# A line meets an irreducible curve in a point modulo the prime more often than not.
_LINES_TRIED = 30


def _residues(formula: RationalFormula, random: Random) -> Iterator[tuple[int, list[int]]]:
    """Primes, each with values for all generators but the coordinates."""
    place = formula.field_place
    minimal = in_one_variable(formula.field.minimal_polynomial, place).numer() if formula.field else [0, 1]
    for prime in filter(lambda each: flint.fmpz(each).is_prime(), count(_FIRST_PRIME, 2)):
        if roots := flint.nmod_poly(minimal, prime).roots():
            yield prime, [*(random.randrange(prime) for _ in range(place)), int(roots[0][0])]


def _has_smooth_point(polynomial: Any, prime: int, random: Random) -> bool:
    context = polynomial.context()
    for _ in range(_LINES_TRIED):
        line = [random.randrange(prime) * context.gens()[0] + random.randrange(prime) for _ in context.gens()]
        if any(factor.total_degree() == power == 1 for factor, power in polynomial.compose(*line).factor()[1]):
            return True
    return False


def is_absolutely_irreducible(equation: Any, formula: RationalFormula) -> bool:
    """Proves it by a prime modulo which the equation keeps its degree, has no factor, and has a smooth point.

    Factors in a larger field would be conjugate, so all would pass through that point.
    """
    start, random = formula.field_place + 1, Random(0)
    degree = max(sum(powers[start:]) for powers in equation.monoms())
    for prime, values in islice(_residues(formula, random), _PRIMES_TRIED):
        terms: dict[tuple[int, ...], int] = defaultdict(int)
        for powers, coefficient in equation.terms():
            terms[powers[start:]] += int(coefficient) * prod(pow(x, int(n), prime) for x, n in zip(values, powers))
        context = flint.nmod_mpoly_ctx.get(list("xyz"[: len(formula.coordinates)]), modulus=prime)
        reduced = context.from_dict({powers: value % prime for powers, value in terms.items() if value % prime})
        degrees = [factor.total_degree() for factor, _ in reduced.factor()[1]]
        if degrees == [degree] and _has_smooth_point(reduced, prime, random):
            return True
    return False

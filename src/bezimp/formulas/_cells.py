"""A point in each region into which the zeros of polynomials cut the line or the plane of the parameters."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import prod
from random import Random
from typing import Any

from .._formula.fractions import in_one_variable, irreducible_factors
from .._formula.libraries import flint
from ._resultants import checked_resultant

# A point with so many random bits is in practice on no special curve.
RANDOM_BITS = 40
# The zeros of a polynomial of a higher degree take many seconds to isolate.
_MOST_DEGREE = 250


def _exact(number: Any) -> Any:
    mantissa, exponent = number.man_exp()
    return mantissa * flint.fmpq(2) ** int(exponent)


def _between_zeros(polynomials: list[Any], random: Random) -> list[Any]:
    """For polynomials in one variable, a rational in each interval that has neither 0 nor a zero of theirs."""
    whole = prod(polynomials, start=flint.fmpq_poly([0, 1]))
    whole = (whole // whole.gcd(whole.derivative())).numer()
    if whole.degree() > _MOST_DEGREE:
        raise ValueError("it would take too long to find where the formula's roots are real")
    zeros = sorted((_exact(z.real.mid()), _exact(z.real.rad())) for z, _ in whole.complex_roots() if z.imag.is_zero())
    reach = 1 + max(abs(middle) + radius for middle, radius in zeros)
    gaps = [(a + r, b - s) for (a, r), (b, s) in pairwise([(-2 * reach, 0), *zeros, (2 * reach, 0)])]
    shares = (flint.fmpq(2**RANDOM_BITS + random.getrandbits(RANDOM_BITS), 3 * 2**RANDOM_BITS) for _ in gaps)
    return [_shortened(start + share * (end - start), end - start) for (start, end), share in zip(gaps, shares)][::-1]


def _shortened(value: Any, width: Any) -> Any:
    """The value, with no more bits than place it inside a gap of this width."""
    scale = 2 ** (RANDOM_BITS + int((1 / width).ceil()).bit_length())
    return flint.fmpq((value * scale).floor(), scale)


def _projection(polynomials: list[Any]) -> list[Any]:
    """Polynomials in the first parameter, between whose zeros the zeros in the second stay finite and apart."""
    second = polynomials[0].context().gens()[1]
    factors = {str(factor): factor for each in (second, *polynomials) for factor, _ in irreducible_factors(each)}
    varying = [each for each in factors.values() if each.degrees()[1]]
    pairs = [*combinations(varying, 2), *((each, each.derivative(1)) for each in varying)]
    fixed = [each for each in factors.values() if not each.degrees()[1]]
    return fixed + [checked_resultant(a, b, 1) if b.degrees()[1] else b for a, b in pairs]


def cell_points(polynomials: list[Any], dimension: int, random: Random) -> Iterator[list[Any]]:
    """A point in each region, for nonzero polynomials in the parameters alone. The axes cut the regions too."""
    on_axis = _projection(polynomials) if dimension == 2 else polynomials
    for first in _between_zeros([in_one_variable(each, 0) for each in on_axis], random):
        if dimension == 1:
            yield [first]
        else:
            on_line = [in_one_variable(each, 1, [first]) for each in polynomials]
            yield from ([first, second] for second in _between_zeros(on_line, random))

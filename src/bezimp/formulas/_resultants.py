"""Python-flint's resultant: what it costs, and the polynomial that it is a power of."""

from functools import reduce
from math import inf
from typing import Any

from .._formula.fractions import coefficient_bits, coefficients_in_coordinates, term_bound

# The time of a resultant is about proportional to a bound on its terms times the product of the two degrees squared.
# That much, or so many terms, take up to about two minutes, during which Ctrl-C has no effect.
_MOST_RESULTANT_WORK, _MOST_RESULTANT_TERMS = 2.5e9, 2e6
# The measured rates of that work, and of the products of two long polynomials, which take over at low degrees.
_SECONDS_A_TERM, _SECONDS_A_PAIR = 4e-8, 5e-11
# The estimate itself would take seconds past these sizes.
_MOST_COUNTED_TERMS, _MOST_COUNTED_PAIRS = 300_000, 2e7
# A step that only prepares an elimination must be short.
_MOST_STEP_SECONDS = 2
# FLINT ends the process when it runs out of memory, and a resultant's steps hold several of this size.
_MOST_RESULTANT_BITS = 2**32


def _bits_a_term(first: Any, second: Any, place: int) -> int:
    """The size of one term of the resultant, with a byte for each generator's power."""
    m, n = int(first.degrees()[place]), int(second.degrees()[place])
    return n * coefficient_bits(first) + m * coefficient_bits(second) + 8 * int(first.context().nvars())


def curve_resultant(first: Any, second: Any, has_roots: bool = False) -> Any:
    """The resultant with respect to the first generator, unless it would take too long."""
    m, n = int(first.degrees()[0]), int(second.degrees()[0])
    degrees = [n * int(a) + m * int(b) for a, b in zip(first.degrees()[1:], second.degrees()[1:])]
    totals = [{int(sum(powers[1:])) for powers in p.monoms()} for p in (first, second)]
    if all(len(each) == 1 for each in totals):  # In a homogeneous resultant, one power follows from the others.
        degrees.remove(max(degrees))
    terms = term_bound(degrees, n * max(totals[0]) + m * max(totals[1]))
    fitting = _MOST_RESULTANT_BITS / _bits_a_term(first, second, 0)
    if terms > min(_MOST_RESULTANT_TERMS, _MOST_RESULTANT_WORK / (m * n) ** 2, fitting):
        kind, advice = ("roots", "") if has_roots else ("constants", "; give some of them values")
        raise ValueError(f"degrees {m} and {n} with these {kind} would take too long to eliminate{advice}")
    return first.resultant(second, "g0")


def resultant_seconds(first: Any, second: Any, place: int, most_seconds: float) -> float:
    """An estimate for the sparse polynomials of a surface, which is infinite past the most.

    Each term of the resultant is a product of n terms of the first and m of the second, and those are counted.
    """
    context, m, n = first.context(), int(first.degrees()[place]), int(second.degrees()[place])
    products, seconds = context.constant(1), 0.0
    most_terms = min(_MOST_COUNTED_TERMS, _MOST_RESULTANT_BITS / _bits_a_term(first, second, place))
    for polynomial, times in ((first, n), (second, m)):
        monomials = context.from_dict({(*p[:place], 0, *p[place + 1 :]): 1 for p in polynomial.monoms()})
        for _ in range(times):
            if len(products) * len(monomials) > _MOST_COUNTED_PAIRS:
                return inf
            terms = len(products := products * monomials)
            seconds = terms * m * n * max(_SECONDS_A_TERM * m * n, _SECONDS_A_PAIR * terms)
            if seconds > most_seconds or terms > most_terms:
                return inf
    return seconds


def checked_resultant(first: Any, second: Any, place: int) -> Any:
    if resultant_seconds(first, second, place, _MOST_STEP_SECONDS) > _MOST_STEP_SECONDS:
        raise ValueError("the formula's roots would take too long to eliminate")
    return first.resultant(second, f"g{place}")


def base_of_power(polynomial: Any, count: int) -> Any:
    """The product of the different factors that hold a coordinate. The coordinates are the last `count` generators."""
    factors = [factor for factor, _ in polynomial.factor_squarefree()[1] if max(factor.degrees()[-count:]) > 0]
    whole, context = reduce(lambda a, b: a * b, factors), polynomial.context()
    content = context.constant(0)
    for terms in coefficients_in_coordinates(whole.terms(), count):
        if (content := content.gcd(context.from_dict(terms))).is_one():
            break
    return whole / content

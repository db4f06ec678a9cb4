"""Constants that only scale and shift a coordinate. They are taken out of a formula, and put back into its equation."""

from __future__ import annotations

from math import comb, prod
from typing import Any, NamedTuple

import numpy as np

from .._formula.fractions import Quotient, coefficient_bits, coefficients_in_parameters, term_bound
from .._formula.rationalizing import RationalFormula

# SymPy needs about a kilobyte for each term of the result, and FLINT ends the process when it runs out of memory.
_MOST_TERMS, _MOST_BITS = 10**6, 2**31


class Unscaled(NamedTuple):
    """A fraction in the parameters alone, and its value in terms of a coordinate and the constants."""

    fraction: Quotient
    value: Quotient


def _unscaled(condition: Any, dimension: int) -> Unscaled | None:
    """One coordinate without constants. None unless all parts combine two polynomials in the parameters."""
    context, parts = condition.context(), coefficients_in_parameters(condition, dimension)
    rows = list(parts.values())
    # The coordinate multiplies the denominator. Any other denominator would raise the degree of a surface.
    first = next(row for powers, row in parts.items() if any(powers[-dimension - 1 :]))
    i = next(k for k, value in enumerate(first) if value)
    rests = [[a * first[i] - b * row[i] for a, b in zip(row, first)] for row in rows]
    second = next(filter(any, rests))
    j = next(k for k, value in enumerate(second) if value)
    if any(a * second[j] != b * rest[j] for rest in rests for a, b in zip(rest, second)):
        return None
    no_parameters, no_others = (0,) * dimension, (0,) * (context.nvars() - dimension)
    monomials = [powers + no_others for powers in np.ndindex(*(int(n) + 1 for n in condition.degrees()[:dimension]))]
    top, bottom = (context.from_dict(dict(zip(monomials, row))) for row in (second, first))
    # Each row, times first[i] * second[j], is row[i] * second[j] * first + rest[j] * second.
    of_first = context.from_dict({no_parameters + powers: row[i] * second[j] for powers, row in parts.items()})
    of_second = context.from_dict({no_parameters + powers: rest[j] for powers, rest in zip(parts, rests)})
    return Unscaled(Quotient(top, bottom), Quotient(-of_first, of_second))


def without_constants(formula: RationalFormula) -> list[Unscaled] | None:
    """Each coordinate unscaled, or None if a constant does more. Every coordinate must depend on a parameter."""
    found = list(filter(None, (_unscaled(condition, formula.dimension) for condition in formula.conditions)))
    return found if len(found) == len(formula.fractions) else None


def _check_size(used: list[list[int]], degrees: list[int], values: list[Quotient]) -> None:
    """Refuses an equation that its constants would make too large. `used` has its powers of the coordinates."""
    counts = [
        [comb(len(top) + k - 1, k) * comb(len(bottom) + n - k - 1, n - k) for k in range(n + 1)]
        for (top, bottom), n in zip(values, degrees)
    ]
    rows = [[n * int(max(pair)) for pair in zip(*(p.degrees() for p in value))] for value, n in zip(values, degrees)]
    total = sum(n * int(max(p.total_degree() for p in value)) for value, n in zip(values, degrees))
    by_count = sum(prod(row[k] for row, k in zip(counts, powers)) for powers in used)
    terms = min(by_count, term_bound(list(map(sum, zip(*rows))), total))
    bits = 8 * len(rows[0]) + sum(n * max(map(coefficient_bits, value)) for value, n in zip(values, degrees))
    if terms > _MOST_TERMS or terms * bits > _MOST_BITS:
        raise ValueError("the equation would have too many terms with these constants; give some of them values")


def with_constants(table: Any, values: list[Quotient]) -> Any:
    """The numerator, at these values, of the polynomial with this table of coefficients."""
    used = np.argwhere(table)
    degrees = used.max(axis=0).tolist()
    _check_size(used.tolist(), degrees, values)
    powers = [[top**k * bottom ** (n - k) for k in range(n + 1)] for (top, bottom), n in zip(values, degrees)]

    def total(part: Any, axis: int) -> Any:
        if axis == len(powers):
            return int(part)
        return sum(power * inner for power, row in zip(powers[axis], part) if (inner := total(row, axis + 1)))

    return total(table, 0)

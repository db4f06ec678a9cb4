"""The irreducible equation of a rational formula: by bezimp's engine where the constants only scale and shift the
coordinates, and otherwise by python-flint's resultant."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from typing import Any

import numpy as np

from ..curve import Curve
from ..implicitization import implicitize
from .fractions import Quotient, term_bound
from .rationalizing import RationalFormula

# The time of a resultant is about proportional to a bound on its terms times the product of the two degrees squared.
# That much, or so many terms, take up to about two minutes, during which Ctrl-C has no effect.
_MOST_RESULTANT_WORK, _MOST_RESULTANT_TERMS = 2.5e9, 2e6


def coefficients_in_parameter(polynomial: Any) -> dict[tuple[int, ...], list[int]]:
    """For each monomial in the constants, the ascending coefficients of its polynomial in the parameter."""
    parts: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0] * (int(polynomial.degrees()[0]) + 1))
    for powers, value in polynomial.terms():
        parts[tuple(map(int, powers[1:]))][powers[0]] = int(value)
    return dict(parts)


def has_constants(formula: RationalFormula) -> bool:
    return any(degree > 0 for p in (*formula.x, *formula.y) for degree in p.degrees()[1:])


def plain_curve(x: Quotient, y: Quotient) -> Curve:
    """For fractions in the parameter alone."""
    top_x, bottom_x, top_y, bottom_y = (next(iter(coefficients_in_parameter(p).values()), [0]) for p in (*x, *y))
    return Curve.from_power(top_x, top_y, bottom_x, bottom_y)


def _condition(fraction: Quotient, coordinate: Any) -> Any:
    return coordinate * fraction.bottom - fraction.top


def _without_constants(fraction: Quotient, coordinate: Any) -> tuple[Quotient, Quotient] | None:
    """A fraction in the parameter alone, and its value in terms of the coordinate and the constants, if there is one.

    There is one if all parts of coordinate * bottom - top are combinations of two polynomials in the parameter.
    """
    context, condition = coordinate.context(), _condition(fraction, coordinate)
    parts = coefficients_in_parameter(condition)
    rows = list(parts.values())
    first, i = rows[0], next(k for k, value in enumerate(rows[0]) if value)
    rests = [[a * first[i] - b * row[i] for a, b in zip(row, first)] for row in rows]
    second = next(filter(any, rests))
    j = next(k for k, value in enumerate(second) if value)
    if any(a * second[j] != b * rest[j] for rest in rests for a, b in zip(rest, second)):
        return None
    zeros = (0,) * (context.nvars() - 1)
    top, bottom = (context.from_dict({(k, *zeros): value for k, value in enumerate(row)}) for row in (second, first))
    # Each row, times first[i] * second[j], is row[i] * second[j] * first + rest[j] * second.
    of_first = context.from_dict({(0, *powers): row[i] * second[j] for powers, row in parts.items()})
    of_second = context.from_dict({(0, *powers): rest[j] for powers, rest in zip(parts, rests)})
    return Quotient(top, bottom), Quotient(-of_first, of_second)


def _by_engine(fractions: list[Quotient], values: list[Quotient]) -> Any:
    table = implicitize(plain_curve(*fractions)).power_coefficients()
    x_powers, y_powers = (
        [top**k * bottom ** (count - 1 - k) for k in range(count)] for (top, bottom), count in zip(values, table.shape)
    )
    rows = (sum(int(row[j]) * y_powers[j] for j in np.flatnonzero(row)) for row in table)
    return sum(power * row for power, row in zip(x_powers, rows))


def _by_resultant(first: Any, second: Any) -> Any:
    m, n = int(first.degrees()[0]), int(second.degrees()[0])
    degrees = [n * int(a) + m * int(b) for a, b in zip(first.degrees()[1:], second.degrees()[1:])]
    totals = [{int(sum(powers[1:])) for powers in p.monoms()} for p in (first, second)]
    if all(len(each) == 1 for each in totals):  # In a homogeneous resultant, one power follows from the others.
        degrees.remove(max(degrees))
    terms = term_bound(degrees, n * max(totals[0]) + m * max(totals[1]))
    if terms > min(_MOST_RESULTANT_TERMS, _MOST_RESULTANT_WORK / (m * n) ** 2):
        raise ValueError(
            f"degrees {m} and {n} with these constants would take too long to eliminate; give some of them values"
        )
    return first.resultant(second, "g0")


def _base_of_power(polynomial: Any) -> Any:
    """Without the factors in the constants alone, and to the first power."""
    factors = [factor for factor, _ in polynomial.factor_squarefree()[1] if max(factor.degrees()[-2:]) > 0]
    whole, context = reduce(lambda a, b: a * b, factors), polynomial.context()
    coefficients: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    for powers, value in whole.terms():
        coefficients[powers[-2:]][*powers[:-2], 0, 0] = value
    content = context.constant(0)
    for terms in sorted(coefficients.values(), key=len):
        if (content := content.gcd(context.from_dict(terms))).is_one():
            break
    return whole / content


def eliminate(formula: RationalFormula) -> Any:
    """The resultant of two fractions in lowest terms is a constant times a power of the equation."""
    fractions, coordinates = (formula.x, formula.y), formula.context.gens()[-2:]
    conditions = list(map(_condition, fractions, coordinates))
    if fixed := [condition for condition in conditions if condition.degrees()[0] == 0]:
        multiple = fixed[0]
    elif len(plain := list(filter(None, map(_without_constants, fractions, coordinates)))) == 2:
        multiple = _by_engine([fraction for fraction, _ in plain], [value for _, value in plain])
    else:
        multiple = _by_resultant(*conditions)
    return formula.field.base_of_power(multiple) if formula.field else _base_of_power(multiple)

"""The equation of a surface with constants, by eliminating one parameter after the other.

While one parameter counts as a constant, two coordinates trace a plane curve, and their resultant gives its
irreducible equation. Two such equations are in different coordinates, so they have no common factor, whatever base
points the surface has. Their resultant is therefore not zero, and the surface's equation is one of its factors.
"""

from __future__ import annotations

from itertools import combinations
from typing import Any, NamedTuple

from .._formula.fractions import irreducible_factors, over_rationals
from .._formula.libraries import flint
from .._formula.rationalizing import RationalFormula
from .._formula.sampling import sample_values
from ._resultants import base_of_power, resultant_seconds


class _Step(NamedTuple):
    """The elimination of one parameter from two polynomials."""

    seconds: float
    first: Any
    second: Any
    place: int

    def resultant(self) -> Any:
        return self.first.resultant(self.second, f"g{self.place}")


def iterated_multiple(conditions: list[Any], most_seconds: float) -> Any:
    """The order of elimination changes the time by orders of magnitude, so the cheapest step is always taken next."""
    first_steps: list[_Step] = []
    best: _Step | None = None
    # For each parameter, the irreducible relations that are free of it.
    relations: tuple[list[Any], ...] = ([], [])

    def add_relation(relation: Any, place: int) -> None:
        nonlocal best, most_seconds
        for other in relations[place]:
            if (seconds := resultant_seconds(relation, other, 1 - place, most_seconds)) <= most_seconds:
                best, most_seconds = _Step(seconds, relation, other, 1 - place), seconds
        relations[place].append(relation)

    for place in (0, 1):
        for condition in conditions:
            if not condition.degrees()[place]:
                add_relation(condition, place)
        for pair in combinations([each for each in conditions if each.degrees()[place]], 2):
            first_steps.append(_Step(resultant_seconds(*pair, place, most_seconds), *pair, place))
    for step in sorted(first_steps, key=lambda each: each.seconds):
        if step.seconds > most_seconds:
            break
        relation = base_of_power(step.resultant(), len(conditions))
        if not relation.degrees()[1 - step.place]:
            return relation
        add_relation(relation, step.place)
    return best.resultant() if best else None


def by_iterated_resultants(formula: RationalFormula, most_seconds: float) -> Any:
    """The equation, or None if a step would take longer than the most.

    Exactly one factor is zero on the surface, so it is proven once each other one is not zero at some point of it.
    """
    if (multiple := iterated_multiple(formula.conditions, most_seconds)) is None:
        return None
    factors = [(factor, over_rationals(factor)) for factor, _ in irreducible_factors(multiple)]
    samples = sample_values(formula.field_place + 1)
    while len(factors) > 1:
        values = next(samples)
        pairs = [[p(*values, 0, 0, 0) for p in fraction] for fraction in formula.fractions]
        if all(bottom for _, bottom in pairs):
            point = [*map(flint.fmpq, values), *(flint.fmpq(*pair) for pair in pairs)]
            factors = [(factor, function) for factor, function in factors if not function(*point)]
    return factors[0][0]

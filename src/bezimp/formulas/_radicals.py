"""The equation of a formula with roots of expressions.

A resultant with each root's relation takes that root out of a coordinate's condition, and the parameters are then
eliminated as without roots. The result holds the curves of all values of the roots, so the factor that is traced must
be picked. If every choice of values gives the same factor, the formula need only be real somewhere. Otherwise each
region between the zeros and poles of the radicands is tried, since the formula is analytic in each.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import product
from random import Random
from typing import Any, NamedTuple

from .._formula.arguments import not_a_surface
from .._formula.fractions import integral_multiple, irreducible_factors, over_rationals
from .._formula.generators import Kind
from .._formula.libraries import flint, sympy
from .._formula.rationalizing import RationalFormula
from .._numbers.errors import shorten
from ._branches import Approximable, Branch, UndecidedError
from ._cells import RANDOM_BITS, cell_points
from ._irreducibility import is_absolutely_irreducible
from ._resultants import checked_resultant

# So many sets of values for the constants are tried in search of a real point.
_CONSTANTS_TRIED = 60
# The first so many of them are positive, as most constants are meant to be. Their range grows.
_POSITIVE_CONSTANTS = 6
# In that search, a constant in a radicand is taken to so many digits, and must lie between this and its reciprocal.
_DIGITS, _MOST_CONSTANT = 30, 1e300


class _Factor(NamedTuple):
    """`whole` has the number field's generator as an independent constant, which keeps the conditions consistent."""

    whole: Any
    reduced: Any


def _vanishing(factors: list[_Factor], branch: Branch) -> _Factor:
    return factors[branch.vanishing([each.reduced for each in factors])]


class RadicalElimination:
    """`multiple_of` eliminates the parameters from one condition for each coordinate."""

    def __init__(self, formula: RationalFormula, multiple_of: Callable[[list[Any]], Any]) -> None:
        self._formula, self._multiple_of, self._random = formula, multiple_of, Random(0)
        self._names = ", ".join(shorten(root.part) for root in formula.roots)
        self._constants = [each.value for each in formula.generators[formula.dimension : formula.roots[0].place]]
        self._eliminated: dict[str, list[_Factor]] = {}

    def equation(self) -> Any:
        try:
            self._conditions = [self._factors(self._norm(each)) for each in self._formula.conditions]
            self._borders = [self._rational_norm(p) for root in self._formula.roots for p in root.radicand]
            found = self._traced()
        except UndecidedError:
            raise self._refuse("a denominator or a radicand may be zero, or the roots depend on each other") from None
        if not is_absolutely_irreducible(found, self._formula):
            raise self._dependent()
        return found

    def _refuse(self, cause: str) -> ValueError:
        return ValueError(f"cannot take {self._names}: {cause}")

    def _dependent(self) -> ValueError:
        return self._refuse(
            "a radicand is a perfect power, or the roots depend on each other, so the formula may follow different "
            "equations in different places; write it with fewer roots"
        )

    def _norm(self, polynomial: Any) -> Any:
        """A polynomial without the roots, which is zero wherever this one is zero for some values of theirs."""
        for place, order, (top, bottom), _ in reversed(self._formula.roots):
            if polynomial.degrees()[place] > 0:
                polynomial = checked_resultant(polynomial, bottom * top.context().gens()[place] ** order - top, place)
        if not polynomial:
            raise UndecidedError
        return polynomial

    def _rational_norm(self, polynomial: Any) -> Any:
        """A norm that is free of the number field's generator too."""
        norm, field, place = self._norm(polynomial), self._formula.field, self._formula.field_place
        if field and norm.degrees()[place] and not (norm := checked_resultant(norm, field.minimal_polynomial, place)):
            raise UndecidedError
        return norm

    def _factors(self, polynomial: Any) -> list[_Factor]:
        """The irreducible factors that hold a coordinate, and that differ in the number field."""
        field, start = self._formula.field, self._formula.field_place + 1
        factors = [factor for factor, _ in irreducible_factors(polynomial) if any(factor.degrees()[start:])]
        pairs = (_Factor(each, field.base_of_power(each) if field else each) for each in factors)
        return list({str(pair.reduced): pair for pair in pairs}.values())

    def _equation_of(self, branch: Branch) -> Any:
        formula = self._formula
        conditions = [_vanishing(factors, branch) for factors in self._conditions]
        if (rank := branch.rank([each.reduced for each in conditions])) < formula.dimension:
            if formula.dimension == 2:
                raise not_a_surface("has a region where it moves in one direction at most", rank)
            raise ValueError(f"the formula has a range of {formula.variables[0]} where it is a single point")
        if (key := str(conditions)) not in self._eliminated:
            self._eliminated[key] = self._factors(self._multiple_of([each.whole for each in conditions]))
        return _vanishing(self._eliminated[key], branch).reduced

    def _constant_values(self) -> Iterator[list[Approximable]]:
        """Real values of the constants' generators."""
        random = self._random
        symbols = sorted({symbol for each in self._constants for symbol in each.free_symbols}, key=str)
        for attempt in range(_CONSTANTS_TRIED if symbols else 1):
            signs, reach = (1, -1) if attempt >= _POSITIVE_CONSTANTS else (1,), attempt // 2
            chosen = {
                symbol: sympy.Rational(random.choice(signs) * (random.getrandbits(RANDOM_BITS) + 1), 2**RANDOM_BITS)
                * sympy.Integer(2) ** random.randint(-reach, reach)
                for symbol in symbols
            }
            values: list[Approximable] = [partial(value.evalf, subs=chosen) for value in self._constants]
            if all(value(_DIGITS).is_real for value in values):
                yield values

    def _real_branches(self, constants: list[Approximable]) -> Iterator[tuple[list[Any], Branch]]:
        """A branch in each region where the formula is real, with its parameters."""
        formula = self._formula
        borders = self._borders
        for place, value in enumerate(constants, formula.dimension):
            if any(each.degrees()[place] for each in borders):
                if not _MOST_CONSTANT**-1 < abs(close := value(_DIGITS)) < _MOST_CONSTANT:
                    return
                close = {f"g{place}": flint.fmpq(*map(int, sympy.Rational(close).as_numer_denom()))}
                borders = [integral_multiple(over_rationals(each).subs(close)) for each in borders]
        varying = formula.generators[: formula.dimension]
        are_positive = [g.kind is Kind.EXPONENTIAL or (g.kind is Kind.POWER and g.step.q % 2 == 0) for g in varying]
        for parameters in cell_points(borders, formula.dimension, self._random) if all(borders) else ():
            is_taken = all(value > 0 for value, is_positive in zip(parameters, are_positive) if is_positive)
            if is_taken and (branch := Branch(formula, parameters, constants, None)).exists:
                yield parameters, branch

    def _traced(self) -> Any:
        formula = self._formula
        are_fixed = not any(any(each.degrees()[formula.dimension :]) for each in self._borders)
        for constants in self._constant_values():
            branches = self._real_branches(constants)
            if first := next(branches, None):
                break
            if are_fixed:
                raise self._refuse("the formula is not real, except perhaps at its radicands' zeros")
        else:
            raise self._refuse("no values of the constants were found for which the formula is real")
        parameters, found = first[0], self._equation_of(first[1])
        # Another choice of values may be a single point or divide by zero, and yet never be taken.
        with suppress(UndecidedError, ValueError):
            choices = product(*(range(root.order) for root in formula.roots))
            if all(self._equation_of(Branch(formula, parameters, constants, turns)) == found for turns in choices):
                return found
        if are_fixed and all(self._equation_of(branch) == found for _, branch in branches):
            return found
        raise self._dependent()

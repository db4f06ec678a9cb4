"""A surface's equation in its number field.

Elimination treats the field's generator as an independent constant. At the generator's true value the result is still
zero on the surface, but it may have further factors, and python-flint cannot factor in a number field.
"""

from collections.abc import Iterator
from itertools import count, islice, product
from math import prod
from typing import Any

from .._formula.fractions import Quotient, in_one_variable, irreducible_factors, term_bound
from .._formula.libraries import flint
from .._formula.number_field import NumberField
from .._formula.rationalizing import RationalFormula
from .._formula.sampling import sample_values

# An irreducible polynomial stays so on almost every line, by Hilbert's irreducibility theorem.
_LINES_TRIED = 3
# The exact kernel of a larger matrix takes minutes.
_MOST_UNKNOWNS = 700
# Equations beyond the number of unknowns make a false solution unlikely.
_SPARE_POINTS = 4


def _is_irreducible_on_a_line(polynomial: Any, field: NumberField, place: int) -> bool:
    """A proof of irreducibility: on some line, the norm keeps its full degree and is irreducible over the rationals."""
    context = polynomial.context()
    parameter, root, size = context.gens()[0], context.gens()[place], context.nvars()
    degree = field.degree * max(sum(powers) - powers[place] for powers in polynomial.monoms())
    for values in islice(sample_values(2 * size), _LINES_TRIED):
        # The shift by the generator keeps the conjugates apart, even if the coefficients lie in a smaller field.
        line = [slope * (parameter + root) + offset for slope, offset in zip(values[:size], values[size:])]
        line[place] = root
        norm = polynomial.compose(*line).resultant(field.minimal_polynomial, f"g{place}")
        if [factor.total_degree() for factor, _ in irreducible_factors(norm)] == [degree]:
            return True
    return False


def _numerators(monomials: list[tuple[int, ...]], values: list[Quotient]) -> Iterator[Any]:
    """The monomials at these values, over one denominator."""
    degrees = map(max, zip(*monomials))
    powers = [[top**k * bottom ** (n - k) for k in range(n + 1)] for (top, bottom), n in zip(values, degrees)]
    return (prod(row[k] for row, k in zip(powers, monomial)) for monomial in monomials)


def _relation(monomials: list[tuple[int, ...]], formula: RationalFormula, field: NumberField) -> Any:
    """A combination of the monomials that is zero on the surface, or None if there is none."""
    context, place = formula.context, formula.field_place
    surface = [*(Quotient(each, each**0) for each in context.gens()[: place + 1]), *formula.fractions]

    modulus, samples, rows = in_one_variable(field.minimal_polynomial, place), sample_values(place), []
    while True:
        for values in islice(samples, len(monomials) // field.degree + _SPARE_POINTS):
            chosen = {f"g{k}": value for k, value in enumerate(values)}
            point = [Quotient(*(in_one_variable(p.subs(chosen), place) for p in fraction)) for fraction in surface]
            entries = [value % modulus for value in _numerators(monomials, point)]
            rows += [flint.fmpq_poly([entry[k] for entry in entries]).numer() for k in range(field.degree)]
        kernel, nullity = flint.fmpz_mat([[row[k] for k in range(len(monomials))] for row in rows]).nullspace()
        if not nullity:
            return None
        found = context.from_dict({powers: kernel[k, 0] for k, powers in enumerate(monomials)}).primitive()[1]
        if field.is_zero(formula.substituted(found)):
            return found


def _least_relation(multiple: Any, formula: RationalFormula, field: NumberField) -> Any:
    """The equation, as the relation of least degree, by undetermined coefficients."""
    place, limits = formula.field_place, [int(degree) for degree in multiple.degrees()]
    del limits[place]
    for degree in count(1):
        if field.degree * term_bound(limits, degree) > _MOST_UNKNOWNS:
            raise ValueError("these irrational numbers would take too long to eliminate; write letters in their place")
        others = [each for each in product(*(range(min(n, degree) + 1) for n in limits)) if sum(each) <= degree]
        monomials = [(*each[:place], k, *each[place:]) for each in others for k in range(field.degree)]
        if (found := _relation(monomials, formula, field)) is not None:
            return found


def factor_in_field(multiple: Any, formula: RationalFormula, field: NumberField) -> Any:
    """The irreducible factor of `multiple` that is zero on the surface."""
    base = field.base_of_power(multiple)
    if _is_irreducible_on_a_line(base, field, formula.field_place):
        return base
    return field.base_of_power(_least_relation(base, formula, field))

"""Hands a surface without constants to bezimp's exact engine."""

from itertools import islice
from math import inf, prod
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._formula.fractions import over_common_denominator
from .._formula.libraries import flint
from .._formula.rationalizing import RationalFormula
from .._formula.sampling import sample_values
from .._native.bindings.patches import POINT_LIMIT, surface_equation
from ..patch import Patch

_PRIME = 2**31 - 1


def bidegree(forms: list[Any]) -> list[int]:
    return [max(int(form.degrees()[place]) for form in forms) for place in (0, 1)]


def _terms(forms: list[Any]) -> Any:
    m, n = bidegree(forms)
    terms = np.full((len(forms), m + 1, n + 1), mpq(0), dtype=object)
    for table, form in zip(terms, forms):
        for (i, j, *_), value in form.terms():
            table[int(i), int(j)] = mpq(int(value))
    return terms


def plain_patch(formula: RationalFormula) -> Patch | None:
    """A patch with the surface's equation. None if that has constants, or is past the engine's limit."""
    if formula.has_constants:
        return None
    forms = over_common_denominator(formula.fractions)
    return Patch.from_power(*_terms(forms)) if 0 < 2 * prod(bidegree(forms)) <= POINT_LIMIT else None


def points_on_a_line(forms: list[Any]) -> float:
    """How many parameter pairs map to a general line: the degree, times the number of times the surface is covered.

    It is found modulo a prime and only serves to estimate times. It is infinite past the engine's limit.
    """
    m, n = bidegree(forms)
    if 2 * m * n > POINT_LIMIT:
        return inf
    context = flint.nmod_mpoly_ctx.get(["s", "t"], modulus=_PRIME)
    reduced = [context.from_dict({at[:2]: int(value) % _PRIME for at, value in form.terms()}) for form in forms]
    planes: list[Any] = [sum(map(mul, weights, reduced)) for weights in islice(sample_values(len(forms), _PRIME), 4)]
    first, second = (planes[k].resultant(planes[k + 1], "t") for k in (0, 2))
    # What two lines share comes from the base points.
    return int(first.total_degree() - first.gcd(second).total_degree())


def surface_table(forms: list[Any]) -> Any:
    """The equation's coefficients of x**i y**j z**k, from X, Y, Z and W in the parameters alone."""
    terms = _terms(forms)
    _, rows, columns = terms.shape
    return surface_equation(terms.ravel().tolist(), rows, columns, 1, None)

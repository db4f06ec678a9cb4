"""Hands a surface without constants to bezimp's exact engine."""

from __future__ import annotations

from itertools import islice
from math import inf
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._extras import require
from .._native.bindings.patches import surface_equation
from .fractions import over_common_denominator
from .rationalizing import RationalFormula
from .sampling import sample_values

_PRIME = 2**31 - 1
# The engine takes no bidegree (m, n) with a larger 2mn.
_MOST_COUNTED_POINTS = 200


def bidegree(forms: list[Any]) -> list[int]:
    return [max(int(form.degrees()[place]) for form in forms) for place in (0, 1)]


def _terms(forms: list[Any]) -> Any:
    m, n = bidegree(forms)
    terms = np.full((len(forms), m + 1, n + 1), mpq(0), dtype=object)
    for table, form in zip(terms, forms):
        for (i, j, *_), value in form.terms():
            table[int(i), int(j)] = mpq(int(value))
    return terms


def numeric_terms(formula: RationalFormula) -> Any:
    """The (4, rows, columns) coefficients of s**i t**j in X, Y, Z and W. None if the surface has constants."""
    return None if formula.has_constants else _terms(over_common_denominator(formula.fractions))


def points_on_a_line(forms: list[Any]) -> float:
    """How many parameter pairs map to a general line: the degree, times the number of times the surface is covered.

    It is found modulo a prime and only serves to estimate times. It is infinite past the engine's limit.
    """
    m, n = bidegree(forms)
    if 2 * m * n > _MOST_COUNTED_POINTS:
        return inf
    context = require("flint", "formula").nmod_mpoly_ctx.get(["s", "t"], modulus=_PRIME)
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

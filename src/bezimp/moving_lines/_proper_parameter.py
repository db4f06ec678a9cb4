"""A canonical parameter for a curve that is traced more than once.

Any Möbius image of a proper parameter is one too. The choice here depends only on the curve as a function of t.
"""

import numpy as np

from .._numbers.arrays import object_array, to_rationals
from .._numbers.denominators import coprime_integers
from .._numbers.hints import Array, Rational
from .._polynomials import bernstein

# Control polygons of these multiples of the degree are searched for a denominator without a root in [0, 1].
_ELEVATIONS = (1, 4, 16)


def _cross(first: Array, second: Array) -> Rational:
    return first[0] * second[1] - first[1] * second[0]


def _normal(vector: Array) -> Array:
    return object_array([-vector[1], vector[0]], (2,))


def _control_vectors(pencil: Array, degree: int) -> Array:
    columns = (bernstein.elevated(bernstein.from_power(column), degree) for column in pencil.T.tolist())
    return np.array(list(columns), dtype=object).T


def _has_one_sign(values: Array) -> bool:
    return bool((values > 0).all() or (values < 0).all())


def _across_cone(vectors: Array) -> Array:
    """If the vectors lie in an open half-plane, a linear form that is equal on the outermost two."""
    right = left = vectors[0]
    for vector in vectors:
        if _cross(right, vector) < 0:
            right = vector
        elif _cross(left, vector) > 0:
            left = vector
    return _normal(left - right)


def _denominator(pencil: Array) -> Array:
    """The weights of the pencil's two polynomials in the new denominator. It is not zero at t = 0."""
    lowest = _normal(pencil[-1])
    for times in _ELEVATIONS:
        vectors = _control_vectors(pencil, times * (len(pencil) - 1))
        for weights in (lowest, _across_cone(vectors)):
            if _has_one_sign(vectors @ weights):
                return weights
    # The arc may cover the whole curve, so a pole is allowed. It is put at the first t = 2, 3, ... that spares t = 0.
    values = (np.polyval(pencil[::-1], np.full(2, t, dtype=object)) for t in range(2, len(pencil) + 2))
    return _normal(next(value for value in values if _cross(value, pencil[0])))


def _substituted(form: Array, change: Array) -> Array:
    """The form in s, where its own parameter is the ratio of the two linear polynomials in the rows of `change`."""
    result, power = form[-1:], np.ones(1, dtype=object)
    for row in form[-2::-1]:
        power = np.convolve(power, change[1])
        result = np.array([np.convolve(column, change[0]) for column in result.T]).T + np.outer(power, row)
    return result


def canonical_parameter(form: Array, top: list[Rational], bottom: list[Rational]) -> tuple[Array, Array]:
    """From a proper form in the parameter top(t) / bottom(t), to the same in s(t), and the two columns of s.

    s(0) is 0. s(1) is 1 unless it is 0, and then the largest Bernstein coefficient of the numerator sets the scale.
    """
    pencil = to_rationals(np.array([top, bottom], dtype=object).T)
    above, below = _normal(pencil[0]), _denominator(pencil)
    below = below / (pencil[0] @ below)
    numerator_end, denominator_end = pencil.sum(axis=0) @ above, pencil.sum(axis=0) @ below
    if numerator_end and denominator_end:
        above = above * (denominator_end / numerator_end)
    else:
        above = above / max(bernstein.from_power((pencil @ above).tolist()), key=abs)
    # s = (above . v) / (below . v), solved for v = (top, bottom).
    change = coprime_integers(np.array([[-above[1], below[1]], [above[0], -below[0]]], dtype=object))
    return coprime_integers(_substituted(form, change)), coprime_integers(pencil @ np.array([above, below]).T)

"""Implicit equations by python-flint, sharing no code with bezimp."""

from fractions import Fraction
from functools import reduce
from math import comb

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz

RING = fmpq_mpoly_ctx.get(("t", "x", "y"), "lex")


def rational(value):
    numerator, denominator = (Fraction(value) if isinstance(value, str) else value).as_integer_ratio()
    return fmpq(int(numerator), int(denominator))


def fraction(value):
    return Fraction(int(value.p), int(value.q))


def from_bernstein(values):
    n, t = len(values) - 1, fmpq_poly([0, 1])
    return sum((value * comb(n, k) * t**k * (1 - t) ** (n - k) for k, value in enumerate(values)), fmpq_poly())


def lowest_terms(top, bottom):
    common = top.gcd(bottom)
    return top // common, bottom // common


def fractions_of(points, weights=None):
    """[(x numerator, x denominator), (y numerator, y denominator)] in lowest terms."""
    weights = [rational(w) for w in ([1] * len(points) if weights is None else weights)]
    tops = (from_bernstein([rational(p[axis]) * w for p, w in zip(points, weights)]) for axis in range(2))
    return [lowest_terms(top, from_bernstein(weights)) for top in tops]


def is_point(fractions):
    return all(poly.degree() <= 0 for pair in fractions for poly in pair)


def lift(poly, variable):
    return sum((c * variable**k for k, c in enumerate(poly.coeffs())), 0 * variable)


def resultant(fractions):
    t, *coordinates = RING.gens()
    p, q = (lift(top, t) - z * lift(bottom, t) for (top, bottom), z in zip(fractions, coordinates))
    return p.resultant(q, "t")


def as_matrix(poly):
    matrix = np.full([int(d) + 1 for d in poly.degrees()[1:]], Fraction(0), dtype=object)
    for (_, i, j), c in poly.to_dict().items():
        matrix[int(i), int(j)] = fraction(c)
    return matrix


def equation(fractions):
    """Power coefficients in bezimp's exact scale."""
    ((factor, _),) = resultant([lowest_terms(*pair) for pair in fractions]).factor_squarefree()[1]
    monic = factor / factor.leading_coefficient()
    return as_matrix(monic * reduce(fmpz.lcm, (c.q for c in monic.coeffs())))


def _to_bernstein(degree, powers, low, high):
    x = fmpq_poly([rational(low), rational(high) - rational(low)])
    on_unit_interval = fmpq_mat([[(x**j)[k] for j in range(powers)] for k in range(degree + 1)])
    indices = range(degree + 1)
    return fmpq_mat([[fmpq(comb(i, k), comb(degree, k)) for k in indices] for i in indices]) * on_unit_interval


def _bernstein_entries(power, box, shape):
    in_x = _to_bernstein(shape[0] - 1, power.shape[0], *box[:2])
    in_y = _to_bernstein(shape[1] - 1, power.shape[1], *box[2:])
    return (in_x * fmpq_mat([[rational(c) for c in row] for row in power]) * in_y.transpose()).entries()


def bernstein(power, box):
    return np.array([fraction(c) for c in _bernstein_entries(power, box, power.shape)]).reshape(power.shape)


def true_error(coefficients, box, power):
    """The error of float coefficients against the exact equation of largest magnitude 1, of either sign."""
    exact = _bernstein_entries(power, box, coefficients.shape)
    largest, given = max(map(abs, exact)), [rational(c) for c in coefficients.flat]
    return fraction(
        min(max(abs(a * scale - b) for a, b in zip(given, exact)) for scale in (largest, -largest)) / largest
    )


def plain(array):
    """gmpy2 numbers as nested lists of Fraction."""
    return np.vectorize(lambda v: Fraction(int(v.numerator), int(v.denominator)), otypes=[object])(array).tolist()


def sylvester_resultant(first, second):
    """python-flint 0.7 has no resultant in one variable."""
    m, n = first.degree(), second.degree()
    rows = [
        [0] * k + p.coeffs()[::-1] + [0] * (count - 1 - k)
        for p, count in ((first, n), (second, m))
        for k in range(count)
    ]
    return fraction(fmpq_mat(rows).det()) if rows else 1

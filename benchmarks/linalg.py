"""The paper's kernels on rationals, beside FLINT."""

import random
from math import comb

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_poly
from gmpy2 import mpq

from bezimp import linalg
from common import SPEEDUP_HEADER, duration, print_table, race, ratio, speedup_row


def to_flint(matrix):
    return fmpq_mat([[fmpq(int(value.numerator), int(value.denominator)) for value in row] for row in matrix])


def integers(rng, count, bits):
    return [rng.getrandbits(bits) * rng.choice([-1, 1]) for _ in range(count)]


def to_power(values):
    n = len(values) - 1
    return [comb(n, k) * sum((-1) ** (k - i) * comb(k, i) * values[i] for i in range(k + 1)) for k in range(n + 1)]


# Each case gives our call and FLINT's. Building the arguments is not timed.
def determinant(matrix):
    theirs = to_flint(matrix)
    return lambda: linalg.determinant(matrix), theirs.det


def bezout_determinant(rng, order, bits=53):
    return determinant(linalg.bernstein_bezout(integers(rng, order + 1, bits), integers(rng, order + 1, bits)))


def fraction_determinant(rng, order):
    entries = [mpq(top, rng.getrandbits(20) + 1) for top in integers(rng, order * order, 20)]
    return determinant(np.reshape(entries, (order, order)))


def resultant(rng, degree, bits=53, other_degree=None):
    p, q = integers(rng, degree + 1, bits), integers(rng, (other_degree or degree) + 1, bits)
    first, second = fmpz_poly(to_power(p)), fmpz_poly(to_power(q))
    return lambda: linalg.resultant(p, q), lambda: first.resultant(second)


def even_nodes(degree):
    return [mpq(k + 1, degree + 2) for k in range(degree + 1)]


def sides(rng, rows, columns):
    return np.reshape([mpq(value) for value in integers(rng, rows * columns, 500)], (rows, columns))


def solve(rng, degree, nodes=None, columns=None, by_neville=False):
    nodes = nodes or even_nodes(degree)
    factors, b = linalg.bernstein_vandermonde_factors(nodes), sides(rng, degree + 1, columns or degree + 1)
    if by_neville:  # The same factors, but without their nodes.
        factors = linalg.BidiagonalFactors(factors.packed)
    matrix, theirs = to_flint(linalg.bernstein_vandermonde(nodes)), to_flint(b)
    return lambda: linalg.solve(factors, b), lambda: matrix.solve(theirs)


def uneven_solve(rng, degree):
    return solve(rng, degree, [mpq(k, 2**20) for k in sorted(rng.sample(range(1, 2**20), degree + 1))])


def interpolate(rng, degree):
    nodes, values = even_nodes(degree), sides(rng, degree + 1, degree + 1)
    matrix, theirs = to_flint(linalg.bernstein_vandermonde(nodes)), to_flint(values)
    return (
        lambda: linalg.interpolate(nodes, nodes, values),
        lambda: matrix.solve(matrix.solve(theirs).transpose()).transpose(),
    )


CASES = [
    ("determinant", "Bernstein-Bézout matrix, 53 bits", bezout_determinant, (4, 10, 20, 40, 100)),
    ("determinant", "the same, 10,000 bits", lambda rng, n: bezout_determinant(rng, n, 10_000), (4, 10)),
    ("determinant", "20-bit fractions, all denominators different", fraction_determinant, (4, 40)),
    ("resultant", "53 bits", resultant, (4, 10, 20, 40, 100)),
    ("resultant", "10,000 bits", lambda rng, n: resultant(rng, n, 10_000), (4, 10)),
    ("resultant", "53 bits, against a cubic", lambda rng, n: resultant(rng, n, other_degree=3), (10, 100)),
    ("solve", "even nodes, 500-bit square right-hand side", solve, (4, 10, 20, 40)),
    ("solve", "the same, one right-hand side", lambda rng, n: solve(rng, n, columns=1), (4, 10, 40)),
    ("solve", "square, factors as from neville", lambda rng, n: solve(rng, n, by_neville=True), (4, 10, 40)),
    ("solve", "the same, one right-hand side", lambda rng, n: solve(rng, n, columns=1, by_neville=True), (4, 10, 40)),
    ("solve", "random 20-bit nodes", uneven_solve, (10, 20)),
    ("interpolate", "even nodes, 500-bit values", interpolate, (4, 10, 20, 40)),
]


def checked(function, make, size):
    ours, theirs = make(random.Random(size), size)
    expected = theirs()
    if to_flint(np.atleast_2d(ours())) != (expected if type(expected) is fmpq_mat else fmpq_mat([[expected]])):
        raise SystemExit(f"FLINT disagrees on {function} at size {size}")
    return ours, theirs


def rows():
    for function, inputs, make, sizes in CASES:
        for size in sizes:
            ours, theirs = checked(function, make, size)
            times = race({"ours": ours, "flint": theirs}, 0.5)
            yield function, inputs, size, *map(duration, times.values()), ratio(times["flint"] / times["ours"])


def manual():
    yield SPEEDUP_HEADER
    for function, noun, make in (("determinant", "order", bezout_determinant), ("solve", "degree", solve)):
        for size in (4, 40):
            ours, theirs = checked(function, make, size)
            yield speedup_row(f"`{function}`, {noun} {size}", ours, "FLINT", theirs)


def main():
    print_table("The paper's kernels", ["function", "input", "order or degree", "bezimp", "FLINT", "ratio"], rows())

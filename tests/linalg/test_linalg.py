import pickle
import random
from fractions import Fraction
from functools import reduce
from math import comb, prod

import numpy as np
import pytest
from flint import fmpq_mat, fmpq_poly, fmpz_mat
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from bezimp import linalg
from bezimp._native.bindings.linalg import apply
from support.cases import families
from support.oracles import equations

numbers = st.fractions(-9, 9, max_denominator=5)
node_lists = st.lists(st.integers(1, 63), min_size=1, max_size=7, unique=True).map(
    lambda values: [Fraction(k, 64) for k in sorted(values)]
)


def floats(values):
    return np.array(values, dtype=float)


def test_the_papers_collocation_matrices():
    b_x = [[64, 48, 12, 1], [27, 54, 36, 8], [8, 36, 54, 27], [1, 12, 48, 64]]
    b_y = [
        "625/1296 125/324 25/216 5/324 1/1296",
        "16/81 32/81 8/27 8/81 1/81",
        "1/16 1/4 3/8 1/4 1/16",
        "1/81 8/81 8/27 32/81 16/81",
        "1/1296 5/324 25/216 125/324 625/1296",
    ]
    for expected in (np.array(b_x, dtype=object) / mpq(125), np.array([list(map(mpq, row.split())) for row in b_y])):
        nodes = [mpq(k + 1, len(expected) + 1) for k in range(len(expected))]
        assert (linalg.bernstein_vandermonde(nodes) == expected).all()
        assert (linalg.solve(linalg.neville(expected), expected) == np.eye(len(expected), dtype=int)).all()


@given(st.lists(numbers, min_size=2, max_size=7), st.lists(numbers, min_size=2, max_size=7))
def test_resultant_agrees_with_flint(p, q):
    first, second = (equations.from_bernstein([equations.rational(c) for c in values]) for values in (p, q))
    if (first.degree(), second.degree()) == (len(p) - 1, len(q) - 1):
        expected = equations.sylvester_resultant(first, second)
        assert linalg.resultant(p, q) == expected
        n = len(p) - 1
        if len(q) == len(p):
            factor = (-1) ** (n * (n - 1) // 2) * prod(comb(n - 1, k) for k in range(n)) ** 2
            assert linalg.determinant(linalg.bernstein_bezout(p, q)) * factor == expected


def test_doubles_follow_rationals():
    rng = np.random.default_rng(0)
    for n in range(1, 7):
        p, q = rng.integers(-99, 99, (2, n + 1))
        assert linalg.bernstein_bezout(floats(p), q) == pytest.approx(floats(linalg.bernstein_bezout(p, q)))
        assert linalg.resultant(floats(p), q) == pytest.approx(float(linalg.resultant(p, q)), rel=1e-9)


@given(st.integers(1, 6), st.integers(0, 999))
def test_determinant(order, seed):
    rng = random.Random(seed)
    matrix = [[rng.choice([0, 0, 1, -2, 3]) for _ in range(order)] for _ in range(order)]
    expected = equations.fraction(fmpq_mat(matrix).det())
    assert linalg.determinant(matrix) == expected
    assert linalg.determinant(floats(matrix)) == pytest.approx(float(expected), abs=1e-11)


def test_determinant_pivots_and_keeps_its_range():
    assert linalg.determinant([[1e-20, 1.0, 1.0], [1.0, 1.0, 0.0], [1.0, 0.0, 1.0]]) == pytest.approx(-2)
    assert linalg.determinant(np.diag([1e200, 1e200, 1e-300])) == pytest.approx(1e100)
    for scale in (1e200, 1e-200):
        with pytest.raises(ValueError, match="range of doubles"):
            linalg.determinant(np.eye(2) * scale)


@given(node_lists)
def test_closed_form_is_neville_elimination(nodes):
    factors = linalg.bernstein_vandermonde_factors(nodes)
    assert (factors.packed == linalg.neville(linalg.bernstein_vandermonde(nodes)).packed).all()
    assert linalg.bernstein_vandermonde_factors(floats(nodes)).packed == pytest.approx(
        floats(factors.packed), rel=1e-14
    )


def test_factors_multiply_to_the_inverse():
    hilbert = np.array([[mpq(1, i + j + 1) for j in range(5)] for i in range(5)])
    factors = pickle.loads(pickle.dumps(linalg.neville(hilbert)))
    inverse = reduce(np.matmul, [*factors.upper, np.diag(1 / factors.pivots), *factors.lower[::-1]])
    assert (inverse @ hilbert == np.eye(5, dtype=int)).all()


@pytest.mark.parametrize(
    "matrix",
    [[[1, 2], [3, 4]], [[1, 0], [1, 1]], [[0, 1], [1, 1]], [[1, 1], [1, 1]], [[-1]], [[1, 1, 1], [1, 2, 2], [1, 3, 4]]],
)
def test_neville_breaks_down_clearly(matrix):
    for given_matrix in (matrix, floats(matrix)):
        with pytest.raises(ValueError, match="totally positive"):
            linalg.neville(given_matrix)


@given(node_lists, node_lists)
def test_interpolation(x_nodes, y_nodes):
    c = np.random.default_rng(1).integers(-9, 9, (len(x_nodes), len(y_nodes))).astype(object)
    values = linalg.bernstein_vandermonde(x_nodes) @ c @ linalg.bernstein_vandermonde(y_nodes).T
    assert (linalg.interpolate(x_nodes, y_nodes, values) == c).all()


def test_interpolation_in_doubles():
    x, y, c = np.arange(1, 5) / 5, np.arange(1, 4) / 4, np.arange(12.0).reshape(4, 3)
    values = linalg.bernstein_vandermonde(x) @ c @ linalg.bernstein_vandermonde(y).T
    assert linalg.interpolate(x, y, values) == pytest.approx(c, abs=1e-12)


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (linalg.determinant, ([[1, 2, 3]],), "square"),
        (linalg.determinant, ([[np.nan]],), "NaN"),
        (linalg.resultant, ([], [1]), "list of numbers"),
        (linalg.resultant, ([0, 1, 2], [1, 3]), "lower degree"),
        (linalg.resultant, ([1, 3], [0, 1, 2]), "lower degree"),
        (linalg.resultant, ([1.0, 1.0], [3]), "lower degree"),
        (linalg.resultant, ([[1, 2]], [1]), "list of numbers"),
        (linalg.determinant, ([[1, 2], [3]],), "differ in length"),
        (linalg.determinant, ([1],), "square"),
        (linalg.interpolate, ([mpq(1, 2)] * 2, [mpq(1, 2)], [[1], [2]]), "increase"),
        (linalg.interpolate, ([mpq(1, 2)], [0], [[1]]), "increase"),
        (linalg.interpolate, ([1], [mpq(1, 2)], [[1]]), "increase"),
        (linalg.interpolate, ([mpq(1, 2)], [mpq(1, 2)], [1]), "shape"),
        (linalg.solve, (linalg.bernstein_vandermonde_factors([mpq(1, 2)]), [1, 2]), "shape"),
        (linalg.bernstein_vandermonde_factors, ([0.5, 0.5],), "increase"),
        (linalg.interpolate, ([0.5], [0.5], [[1, 2]]), "shape"),
        (linalg.solve, (linalg.neville([[1]]), [1, 2]), "shape"),
        (linalg.solve, (linalg.BidiagonalFactors([[0]]), [1]), "totally positive"),
    ],
)
def test_bad_input(function, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        function(*arguments)


def exact_numbers(rng, count):
    """Zeros, the engine's first primes, fractions and long numbers, which each take a branch of their own."""
    pools = [
        lambda: rng.choice([0, 0, 1, -1]),
        lambda: rng.choice([0, 1, -2]) * rng.choice([1, *families.UNLUCKY]),
        lambda: mpq(rng.randint(-99, 99), rng.randint(1, 99)),
        lambda: mpq(rng.getrandbits(300) - 2**299, rng.choice([1, 2**70 + 1])),
    ]
    draw = rng.choice(pools)
    return [mpq(draw()) for _ in range(count)]


@pytest.mark.parametrize("algorithm", ["fastest", "fraction_free", "modular"])
def test_fast_algorithms_equal_the_papers(algorithm, vector_path):
    rng = random.Random(algorithm)
    for _ in range(120):
        n, m = rng.randint(0, 8), rng.randint(0, 4)
        x_factors, y_factors = exact_numbers(rng, n * n), exact_numbers(rng, m * m)
        x_factors[:: n + 1], y_factors[:: m + 1] = ([mpq(rng.randint(1, 9), -7)] * size for size in (n, m))
        for kernel, columns, *inputs in [
            ("determinant", n, exact_numbers(rng, n * n)),
            ("bezout_matrix", n, exact_numbers(rng, n + 1), exact_numbers(rng, n + 1)),
            ("resultant", n, exact_numbers(rng, n + 1), exact_numbers(rng, n + 1)),
            ("solve", m, x_factors, exact_numbers(rng, n * m)),
            ("interpolate", m, x_factors, y_factors, exact_numbers(rng, n * m)),
        ]:
            found, expected = (apply(kernel, n, columns, *inputs, algorithm=name) for name in (algorithm, "paper"))
            assert list(map(repr, found)) == list(map(repr, expected)), (kernel, inputs)


def test_solving_at_nodes_agrees_with_flint():
    rng = random.Random(0)
    for _ in range(60):
        denominators = rng.choice([[12], [2**70], range(2, 99)])
        nodes = sorted({mpq(rng.randrange(1, d), d) for d in rng.choices(denominators, k=rng.randint(1, 12))})
        order, count = len(nodes), rng.randint(1, 3)
        b = np.reshape(exact_numbers(rng, order * count), (order, count))
        matrix, sides = (
            fmpq_mat([list(map(equations.rational, row)) for row in rows])
            for rows in (linalg.bernstein_vandermonde(nodes), b)
        )
        expected = list(map(equations.fraction, matrix.solve(sides).entries()))
        factors = linalg.bernstein_vandermonde_factors(nodes)
        for each in (factors, pickle.loads(pickle.dumps(factors))):
            assert linalg.solve(each, b).ravel().tolist() == expected
            assert linalg.solve(each, b[:, 0]).tolist() == expected[::count]


def test_every_exact_form_is_read_alike():
    rows = [[-(2**63), 2**63 - 1, 0], [1, -1, 5], [7, 2, -3]]
    array, b = np.array(rows, dtype=object), [1, 2**63, -(2**64)]
    factors = linalg.neville([[1, 1, 1], [1, 2, 4], [1, 3, 9]])
    forms = [rows, tuple(map(tuple, rows)), np.array(rows), array, np.asfortranarray(array), list(array)]
    forms += [[list(map(kind, row)) for row in rows] for kind in (mpz, mpq, Fraction, str)]
    for form in forms:
        assert repr(linalg.determinant(form)) == repr(mpq(int(fmpz_mat(rows).det())))
        assert (np.vander([1, 2, 3], increasing=True) @ linalg.solve(factors, form) == array).all()
        assert linalg.resultant(form[0], b) == linalg.resultant(list(map(str, rows[0])), b)


@pytest.mark.parametrize("bits", [63, 64, 128, 640])
def test_numbers_that_fill_their_limbs(bits):
    """Scratch integers cannot grow, so their lengths must allow for every carry."""
    rng = random.Random(bits)
    for m, n in [(1, 1), (4, 4), (9, 1), (9, 3), (28, 3), (29, 2), (70, 3)]:
        p, q = ([mpq(rng.choice([1, -1]) * (2**bits - rng.randint(1, 3))) for _ in range(k + 1)] for k in (m, n))
        assert linalg.resultant(p, q) == apply("resultant", m, n, p, q, algorithm="modular")[0]
        entries = [rng.choice(p) / (2**64 - rng.randint(1, 9)) for _ in range(n * n)]
        expected = fmpq_mat(n, n, list(map(equations.rational, entries))).det()
        assert linalg.determinant(np.reshape(entries, (n, n))) == equations.fraction(expected)


@pytest.mark.parametrize(("order", "bits"), [(40, 100), (12, 3000), (9, 45_000), (2, 200_000)])
def test_large_determinants(order, bits, vector_path):
    """Past one leaf of primes, and past the length from which a remainder tree reduces the input."""
    rng = random.Random(order)
    entries = [rng.getrandbits(rng.choice([bits, bits // 9])) * rng.choice([1, -1]) for _ in range(order * order)]
    found = apply("determinant", order, order, list(map(mpq, entries)), algorithm="modular")[0]
    assert found == int(fmpz_mat(order, order, entries).det())


def test_determinants_that_reach_hadamards_bound(vector_path):
    signs = reduce(np.kron, [np.array([[1, 1], [1, -1]], dtype=object)] * 3)
    for bits in range(1, 450, 7):
        for size in (2**bits, 2**bits - 1):
            assert linalg.determinant(signs * size) == 8**4 * size**8
            assert linalg.determinant(signs[[1, 0, *range(2, 8)]] * size) == -(8**4) * size**8


@given(st.integers(0, 2**32), st.integers(0, 14), st.integers(0, 14), st.booleans())
def test_resultants_with_degree_drops_and_common_roots(seed, m, n, common):
    rng = random.Random(seed)
    polynomials = [fmpq_poly([*map(equations.rational, exact_numbers(rng, degree)), 1]) for degree in (m, n)]
    first, second = (p * fmpq_poly([1, 2, 3]) if common else p for p in polynomials)
    p, q = (
        [
            sum(equations.fraction(each[i]) * comb(k, i) / comb(each.degree(), i) for i in range(k + 1))
            for k in range(each.degree() + 1)
        ]
        for each in (first, second)
    )
    assert linalg.resultant(p, q) == equations.sylvester_resultant(first, second)

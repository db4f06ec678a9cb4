import random
from fractions import Fraction
from math import comb, prod

import numpy as np
import pytest
from flint import fmpq_poly
from gmpy2 import mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from bezimp import Curve, implicitize
from support.cases import families
from support.oracles import equations

METHODS = ["auto", "bezout", "modular"]
PAPER_CURVE = Curve.from_bernstein(x=[4, 4, 3, 3, 7], x_den=[1, 1, 1, 1, 3], y=[2, 3, 3, 3, 4])
PAPER_COEFFICIENTS = """25264/27 66256/81 167852/243 45652/81 36137/81 15728/27 125312/243 320120/729 29164/81 69421/243
    29440/81 79024/243 203228/729 18580/81 14761/81 2048/9 16640/81 14336/81 3940/27 9391/81"""
randoms = st.integers(0, 2**32).map(random.Random)


@pytest.mark.parametrize("method", METHODS)
def test_the_papers_example(method):
    F = implicitize(PAPER_CURVE, method=method, normalize=False)
    assert (F.degree, F.box, F.exact, F.error) == ((3, 4), (0, 1, 0, 1), True, 0)
    assert F.coefficients.ravel().tolist() == [mpq(text) for text in PAPER_COEFFICIENTS.split()]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", families.FAMILIES)
@settings(max_examples=30)
@given(rng=randoms)
def test_agrees_with_flint(family, method, rng):
    curve, fractions = families.draw(family, rng)
    expected = equations.equation(fractions)
    F = implicitize(curve, method=method)
    assert equations.plain(F.power_coefficients()) == expected.tolist()
    assert F.total_degree == max(i + j for i, j in np.argwhere(expected))


@pytest.mark.parametrize("family", families.FAMILIES)
def test_every_vector_path(family, vector_path):
    rng = random.Random(1)
    for _ in range(25):
        curve, fractions = families.draw(family, rng)
        power = implicitize(curve, method="modular").power_coefficients()
        assert equations.plain(power) == equations.equation(fractions).tolist()


@pytest.mark.parametrize("method", METHODS)
@given(rng=randoms, degree=st.integers(1, 5), weighted=st.booleans())
def test_control_points_with_any_weights(method, rng, degree, weighted):
    points, weights = families.grid_curve(rng, degree, weighted)
    expected = equations.equation(equations.fractions_of(points, weights))
    box = (-1, Fraction(7, 3), 2, 5)
    F = implicitize(Curve(points, weights), method=method, box=box)
    assert equations.plain(F.coefficients) == equations.bernstein(expected, box).tolist()
    if not weighted:
        assert implicitize(families.elevate(families.elevate(points)), method=method, box=box) == F


@pytest.mark.parametrize("method", METHODS)
@given(rng=randoms, family=st.sampled_from([families.shared, families.separate, families.unequal, families.huge]))
def test_the_papers_scale(method, rng, family):
    curve, fractions = families.draw(family, rng)
    m, n = (max(p.degree() for p in pair) for pair in fractions)
    if any(top.gcd(bottom).degree() > 0 for top, bottom in fractions):
        with pytest.raises(ValueError, match="lowest terms"):
            implicitize(curve, method=method, normalize=False)
    elif equations.equation(fractions).shape != (n + 1, m + 1):
        with pytest.raises(ValueError, match="improper"):
            implicitize(curve, method=method, normalize=False)
    else:
        size = max(m, n)
        sign = (-1) ** (size * (size - 1) // 2 + n * max(n - m, 0))
        expected = (
            sign
            * equations.as_matrix(equations.resultant(fractions))
            / prod(comb(size - 1, k) for k in range(size)) ** 2
        )
        assert (
            equations.plain(implicitize(curve, method=method, normalize=False).power_coefficients())
            == expected.tolist()
        )


def test_the_papers_scale_is_refused_where_undefined():
    with pytest.raises(ValueError, match="improper"):
        implicitize(Curve.from_power([0, 0, 1], [0, 0, 0, 0, 1]), normalize=False)
    with pytest.raises(ValueError, match="lowest terms"):
        implicitize(Curve.from_power([0, 1, 1], [0, 0, 1], x_den=[1, 1]), normalize=False)


@pytest.mark.parametrize("degree", [12, 21, 34, 41])
def test_high_degrees_vanish_on_the_curve_with_any_workers(degree, vector_path):
    rng = random.Random(degree)
    x, y, w = ([rng.getrandbits(30) for _ in range(degree + 1)] for _ in range(3))
    curve = Curve.from_bernstein(x, y, w, w)
    F = implicitize(curve)
    assert F.total_degree == degree
    assert not F(*curve([mpq(k, 7) for k in range(5)]).T).any()
    assert F(1, 2) != 0
    assert implicitize(curve, workers=3) == F


def high_degree_lists(kind, rng):
    n = rng.randint(40, 47)
    x, y, w = ([rng.randint(-9, 9) for _ in range(n)] + [rng.randint(1, 9)] for _ in range(3))
    modulus = prod(families.PRIMES[:3])
    if kind == "polynomial":
        w = [1]
    elif kind == "sparse":
        x, y, w = [1] + [0] * (n - 1) + [2], [0, 1] + [0] * (n - 2) + [1], [3] + [0] * (n - 1) + [1]
    elif kind == "common root modulo primes":
        x[0], w[0] = modulus, 2 * modulus
    elif kind == "constant modulo primes":
        x = [2 * b + modulus * a for a, b in zip(x, w)]
    return x, y, w


@pytest.mark.parametrize(
    "kind", ["rational", "polynomial", "sparse", "common root modulo primes", "constant modulo primes"]
)
def test_power_sums_agree_with_flint_at_points(kind, vector_path):
    x, y, w = high_degree_lists(kind, random.Random(kind))
    power = implicitize(Curve.from_power(x, y, w, w)).power_coefficients()
    x, y, w = map(fmpq_poly, (x, y, w))
    ratios = {
        mpq(
            sum(c * a**i * b**j for (i, j), c in np.ndenumerate(power)),
            int(equations.sylvester_resultant(x - a * w, y - b * w)),
        )
        for a, b in [(101, -57), (-1009, 313), (77, 2003)]
    }
    assert len(ratios) == 1
    assert 0 not in ratios


@pytest.mark.parametrize("degree", [9, 12, 15])
@pytest.mark.parametrize("seed", range(4))
def test_the_weighted_bound_holds_for_coefficients_of_one_size(degree, seed):
    rng = random.Random(seed)
    x, y, w = ([rng.choice([-1, 1]) * (2**20 - rng.randrange(9)) for _ in range(degree + 1)] for _ in range(3))
    w = [1] if seed & 1 else w
    expected = equations.equation([(equations.from_bernstein(top), equations.from_bernstein(w)) for top in (x, y)])
    assert equations.plain(implicitize(Curve.from_bernstein(x, y, w, w)).power_coefficients()) == expected.tolist()


def test_results_are_gmpy2_numbers():
    F = implicitize([(0, 0), ("1/2", 1), (1, 0)])
    assert {type(c) for c in F.power_coefficients().flat} == {mpz}
    assert {type(c) for c in F.coefficients.flat} == {mpq}


def test_doubles_at_their_exact_value():
    points = [(0.1, 0.2), (0.7, 1e-30), (1.3, 2.0)]
    F = implicitize(points, exact=True)
    assert equations.plain(F.power_coefficients()) == equations.equation(equations.fractions_of(points)).tolist()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("number", [int, float])
def test_a_point_is_refused(method, number):
    for points, weights in [([(1, 2)] * 3, None), ([(1, 2)], None), ([(0, 0), (1, 2), (3, 3)], [0, 5, 0])]:
        with pytest.raises(ValueError, match="single point"):
            implicitize(Curve(np.array(points, dtype=number), weights), method=method)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"box": (0, 0, 0, 1)}, "box is empty"),
        ({"box": (0, 1, 2, 1)}, "box is empty"),
        ({"box": (0, 1, 2)}, "box must be"),
        ({"box": (0, 1, 0, np.nan)}, "NaN"),
        ({"method": "fast"}, "method must be"),
        ({"workers": 0}, "workers"),
        ({"rtol": -1}, "rtol"),
        ({"tol": np.nan}, "tol"),
        ({"tol": 0.1}, "float input only"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        implicitize([(0, 0), (1, 2), (2, 0)], **options)


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize(("degree", "bits"), [(1, 300), (2, 400), (3, 900), (4, 6000)])
def test_long_numbers_take_their_own_algorithms(degree, bits, shared):
    rng = random.Random(degree)
    x, y, w, other = ([rng.getrandbits(bits) - 2 ** (bits - 1) for _ in range(degree + 1)] for _ in range(4))
    curve = Curve.from_power(x, y, w, w if shared else other)
    F = implicitize(curve, normalize=False, workers=2)
    assert implicitize(curve, normalize=False, method="modular") == F
    assert F.degree == (degree, degree)
    assert not F(*curve([0, 1]).T).any()

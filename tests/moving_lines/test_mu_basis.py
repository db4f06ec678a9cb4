"""μ-bases, their matrices and the inversion formula, against python-flint."""

import math
import pickle
import random
import shutil
import warnings
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat, fmpq_poly
from gmpy2 import mpfr, mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

import bezimp
from bezimp import BezimpWarning, Curve, mu_basis
from support.cases import families
from support.cases.families import CUSP, LOOP
from support.oracles import equations
from support.processes import linux_only, python, run

CUBIC = np.array([(0, 0), (6, 9), (13, -6), (20, 2)])
QUINTIC = np.array([(0, 0), (3, 9), (8, -6), (12, 7), (17, 11), (20, 2)])
CIRCLE = Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2])
T = fmpq_poly([0, 1])
seeds = st.integers(0, 2**32).map(random.Random)


def quietly(curve):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BezimpWarning)
        return mu_basis(curve)


def polys(array):
    return [fmpq_poly([equations.rational(c) for c in column]) for column in array.T]


def curve_of(pairs):
    x, x_den, y, y_den = ([equations.fraction(c) for c in p.coeffs()] or [0] for pair in pairs for p in pair)
    return Curve.from_power(x, y, x_den, y_den)


def cross(p, q):
    return [p[(k + 1) % 3] * q[(k + 2) % 3] - p[(k + 2) % 3] * q[(k + 1) % 3] for k in range(3)]


def on_curve(power, form):
    """The numerator of a polynomial in x and y along the curve."""
    x, y, w = form
    terms = np.argwhere(power != 0).tolist()
    degree = max(map(sum, terms))
    return sum(int(power[i, j]) * x**i * y**j * w ** (degree - i - j) for i, j in terms), degree


def value(power, x, y):
    return sum(equations.rational(c) * x**i * y**j for (i, j), c in np.ndenumerate(power))


def check_canonical(M):
    assert (len(M.p), len(M.q)) == (M.mu + 1, M.degree - M.mu + 1)
    pivots = [np.flatnonzero(line[-1])[0] for line in (M.p, M.q)]
    assert (M.mu, pivots[0]) < (M.degree - M.mu, pivots[1])
    for line, other, pivot in zip((M.p, M.q), (M.q, M.p), pivots):
        assert {type(c) for c in line.flat} == {mpz}
        assert math.gcd(*line.flat) == 1
        assert line[-1, pivot] > 0
        assert not other[len(line) - 1 :, pivot].any()


def check_matrices(M, equation, rng):
    for matrix, order in ((M.bezout_matrix, M.degree - M.mu), (M.matrix, M.degree)):
        assert matrix.order == order
        ratios = set()
        for _ in range(3):
            x, y = (rng.randrange(2**40) for _ in range(2))
            entries = fmpq_mat([[equations.rational(c) for c in row] for row in matrix(x, y)])
            ratios.add(entries.det() / value(equation, x, y))
        assert len(ratios) == 1
        assert 0 not in ratios


def check_inversion(M, form, equation):
    (top, top_degree), (bottom, bottom_degree) = (
        on_curve(power, form) for power in (M.inversion.numerator, M.inversion.denominator)
    )
    w = form[2]
    assert bottom != 0
    assert top * w**bottom_degree == T * bottom * w**top_degree
    # Every root of D along the curve is a pole or a singular point.
    roots = bottom / bottom.gcd(bottom.derivative())
    rows, columns = np.indices(equation.shape)
    for slope in ((equation * rows)[1:], (equation * columns)[:, 1:]):
        if slope.any():
            assert roots.gcd(on_curve(slope, form)[0] * w).degree() == roots.degree()


def check(curve, pairs, rng):
    M = quietly(curve)
    check_canonical(M)
    equation = equations.equation(pairs)
    form = cross(polys(M.p), polys(M.q))
    # Lines whose degrees add up to the curve's, and which cross on it, are a μ-basis.
    assert M.degree == np.argwhere(equation != 0).sum(axis=1).max() == max(part.degree() for part in form)
    inner = polys(np.array(M.parameter_coefficients).T)
    assert M.reparametrized == (M.tracing_index > 1) == (inner != [T, 1])
    for part, (top, bottom) in zip(form, pairs):
        new_top, new_bottom = families.compose((part, form[2]), *inner)
        assert new_top * bottom == top * new_bottom
    t = fmpq(1009, 3001)
    assert [equations.rational(c) for c in M.curve(equations.fraction(t))] == [
        part(t) / form[2](t) for part in form[:2]
    ]
    check_matrices(M, equation, rng)
    check_inversion(M, form, equation)
    return M


@pytest.mark.parametrize("family", families.FAMILIES)
@settings(max_examples=10)
@given(seeds)
def test_families(family, rng):
    check(*families.draw(family, rng), rng)


@settings(max_examples=50)
@given(seeds)
def test_small_grids_with_zero_and_negative_weights(rng):
    check(*families.from_points(*families.grid_curve(rng, rng.randint(1, 5), weighted=True, side=3)), rng)


@pytest.mark.parametrize(("mu", "degree"), [(1, 2), (1, 6), (2, 4), (2, 7), (3, 6), (3, 8)])
def test_a_chosen_mu(mu, degree, vector_path):
    rng = random.Random(degree)
    x, y, w = cross(*([families.poly(rng, size, 99) for _ in range(3)] for size in (mu, degree - mu)))
    M = check(curve_of([(x, w), (y, w)]), [(x, w), (y, w)], rng)
    assert (M.mu, M.degree, M.cancelled, M.reparametrized) == (mu, degree, False, False)


@pytest.mark.parametrize("shape", families.FLOAT_SHAPES)
def test_floats_count_at_their_exact_value(shape):
    points = families.FLOAT_SHAPES[shape](np.random.default_rng(1), 4)
    M = check(*families.from_points(points.tolist()), random.Random(0))
    assert quietly([[Fraction(c) for c in point] for point in points]) == M


def test_wide_input_keeps_its_digits():
    wide = mpfr("0.1", 200)
    assert mu_basis([(0, 0), (wide, 1), (2, 0)]) == mu_basis([(0, 0), (mpq(wide), 1), (2, 0)])
    assert mu_basis([(0, 0), (wide, 1), (2, 0)]) != mu_basis([(0, 0), (0.1, 1), (2, 0)])


def test_high_degree_with_long_numbers():
    rng = np.random.default_rng(0)
    points, weights = rng.random((25, 2)), 1 + rng.random(25)
    M = mu_basis(Curve(points, weights))
    check_canonical(M)
    x, y, w = cross(polys(M.p), polys(M.q))
    for part, (top, bottom) in zip((x, y), equations.fractions_of(points.tolist(), weights.tolist())):
        assert part * bottom == top * w
    assert (M.mu, M.degree, M.inversion(*M.curve("2/7"))) == (12, 24, mpq(2, 7))
    assert not (M.bezout_matrix(*M.curve(3)) @ [3**k for k in range(12)]).any()


@settings(max_examples=30)
@given(seeds, st.sampled_from([families.shared, families.separate, families.improper, families.straight]))
def test_every_way_of_writing_gives_one_result(rng, family):
    curve, pairs = families.draw(family, rng)
    factors = [families.poly(rng, rng.randint(0, 2)) / rng.randint(1, 9) for _ in range(2)]
    M = quietly(curve)
    for other in (curve_of([(top * f, bottom * f) for (top, bottom), f in zip(pairs, factors)]), curve.elevated(2)):
        N = quietly(other)
        assert (N, hash(N), N.curve, N.bezout_matrix, N.inversion) == (
            M,
            hash(M),
            M.curve,
            M.bezout_matrix,
            M.inversion,
        )
    assert mu_basis(M.curve) == M


def test_what_changed_is_reported():
    assert repr(mu_basis(CIRCLE)) == "<MuBasis of degree 2, mu = 1>"
    assert repr(mu_basis(CIRCLE.elevated())) == "<MuBasis of degree 2, mu = 1, written at degree 3>"
    assert mu_basis(CIRCLE.elevated()).curve == CIRCLE
    M = mu_basis(Curve.from_power([0, 1, 1], [0, 0, 1, 1], [1, 1], [1, 1]))
    assert (M.cancelled, M.reparametrized, M.parameter("1/3"), M.parameter(0.25)) == (True, False, mpq(1, 3), 0.25)
    assert repr(M) == "<MuBasis of degree 2, mu = 1, common factor cancelled>"
    # x alone has a factor in common with the weights.
    assert not mu_basis(Curve([(2, 0), (2, 1)], [1, 3])).cancelled


@pytest.mark.parametrize(
    ("points", "line"),
    [([(0, 2), (5, 2)], [0, 1, -2]), ([(3, 1), (3, -4)], [1, 0, -3]), ([(0, 0), (0, 1)], [1, 0, 0])],
)
def test_lines(points, line):
    start, end = np.array(points)
    M = mu_basis(points)
    assert (M.mu, M.p.tolist(), M.inversion(*end)) == (0, [line], 1)
    assert mu_basis(Curve(points, [1, 3])).inversion(*Curve(points, [1, 3])("1/5")) == mpq(1, 5)
    uneven = Curve([start, start, end, end])
    with pytest.warns(BezimpWarning, match="tracing index 3"):
        N = mu_basis(uneven)
    assert (N, N.curve) == (M, Curve(points))
    assert N.inversion(*uneven("1/4")) == N.parameter("1/4") == mpq(5, 32)
    assert repr(N) == "<MuBasis of degree 1, mu = 0, parameter replaced (tracing index 3)>"


@pytest.mark.parametrize(
    ("top", "bottom", "end"),
    [
        (T**2, T**0, 1),
        (T - T**2, T**0, 0),
        (T**2, T**2 + 9 * (1 - T) ** 2, 1),
        (3 * T**2 - T, 10 * T**2 - 10 * T + 3, 1),
    ],
)
def test_a_new_parameter_is_finite_on_the_arc(top, bottom, end):
    curve = curve_of([families.compose(pair, top, bottom) for pair in equations.fractions_of(CUBIC.tolist())])
    M = quietly(curve)
    assert M.parameter([0, 1]).tolist() == [0, end]
    t = np.linspace(0, 1, 101)
    assert (np.polyval(M.parameter_coefficients[1][::-1], t) > 0).all()
    assert M.curve(M.parameter(t)) == pytest.approx(curve(t), abs=1e-11)


def test_an_arc_that_covers_its_whole_curve():
    # The inner parameter takes every real value, so every choice of the new one has a pole in [0, 1].
    pairs = [families.compose(pair, 9 * T**2 - 9 * T + 2, 2 * T - 1) for pair in [(1 - T**2, 1 + T**2), (T, 1 + T**2)]]
    M = check(curve_of(pairs), pairs, random.Random(0))
    assert (M.tracing_index, M.parameter([0, 1]).tolist()) == (2, [0, 1])


@pytest.mark.parametrize("points", [CUBIC[:2], CUBIC[:3], CUBIC, QUINTIC[:5], QUINTIC], ids=len)
@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1, 5e6), (1e-120, 0), (1e120, 0)])
def test_doubles_are_accurate_wherever_the_curve_is(points, scale, offset):
    M = mu_basis(Curve(points * scale + float(offset), np.linspace(1, 2, len(points))))
    t = np.linspace(0, 1, 12).reshape(3, 4)
    x, y = np.moveaxis(M.curve(t), -1, 0)
    exact = M.inversion(*(np.vectorize(Fraction)(values) for values in (x, y)))
    assert M.inversion(x, y) == pytest.approx(exact.astype(float), abs=1e-12)
    assert M.inversion(x, y) == pytest.approx(t, abs=1e-7 if offset else 1e-12)


def test_broadcasting_and_number_types():
    M = mu_basis(CIRCLE)
    assert [type(M.inversion(*point)) for point in ((0, 1), (0.0, 1), (0.0, 1.0))] == [type(mpq()), float, float]
    assert M.inversion([[0], [1]], [0, 1, 2]).tolist() == [[0, 1, 2], [0, mpq(1, 2), 1]]
    assert M.inversion(np.zeros(0), 1.0).shape == (0,)
    assert math.isnan(M.inversion(math.nan, 1.0))
    floats, exact = M.matrix([[0.5], [2.0]], [0, 1, 2]), M.matrix([["1/2"], [2]], [0, 1, 2])
    assert (floats.shape, floats.dtype, exact.dtype) == ((2, 3, 2, 2), float, object)
    assert floats.tolist() == exact.tolist()


def test_a_curve_beyond_the_range_of_doubles():
    M = mu_basis([(0, 0), (10**400, 1), (0, 2)])
    assert M.inversion(0.0, [0.0, 2.0]).tolist() == [0, 1]
    with pytest.raises(ValueError, match="range of doubles"):
        M.inversion.to_c()
    with pytest.raises(OverflowError, match="exact numbers"):
        M.bezout_matrix(1.0, 1.0)


@pytest.mark.parametrize(
    ("curve", "point"),
    [(CUSP, ("1/2", "3/4")), (Curve.from_power([0, -1, 1], [0, 0, 0, -1, 0, 1]), (0, 0))],
    ids=["cusp", "node"],
)
def test_a_singular_point_has_no_single_parameter(curve, point):
    inversion = mu_basis(curve).inversion
    x, y = map(equations.rational, point)
    assert value(inversion.numerator, x, y) == value(inversion.denominator, x, y) == 0
    with pytest.raises(ZeroDivisionError, match="singular"):
        inversion(*point)


def test_zero_over_zero_in_doubles_is_nan():
    assert math.isnan(mu_basis([(0, 0), (4, 4), (-4, 4), (0, 0)]).inversion(0.0, 0.0))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_functions_compute_t(tmp_path):
    curves = [Curve(points) for points in (CUBIC + 5 * 10**6, -1.0 * QUINTIC, [(-1, 0), (-1, 5)], CIRCLE, LOOP)]
    code = "".join(mu_basis(curve).inversion.to_c(f"t{k}") for k, curve in enumerate(curves))
    calls = "".join('printf("%.17g ", t{}({}, {}));'.format(k, *curve(0.375)) for k, curve in enumerate(curves))
    (tmp_path / "main.c").write_text(f"#include <stdio.h>\n{code}int main(void) {{ {calls} return 0; }}\n")
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", tmp_path / "main.c", "-o", tmp_path / "main")
    assert list(map(float, run(tmp_path / "main").split())) == pytest.approx([0.375] * len(curves), abs=1e-12)


@pytest.mark.skipif(not shutil.which("glslangValidator"), reason="needs Debian's glslang-tools")
def test_glsl_compiles(tmp_path):
    code = mu_basis(QUINTIC).inversion.to_glsl("f") + mu_basis([(1, 0), (1, 5)]).inversion.to_glsl("g")
    main = "out vec4 color;\nvoid main() { color = vec4(f(gl_FragCoord.xy) + g(gl_FragCoord.xy)); }\n"
    (tmp_path / "shader.frag").write_text(f"#version 300 es\nprecision highp float;\n{code}{main}")
    assert "ERROR" not in run("glslangValidator", tmp_path / "shader.frag")


def test_writing():
    M = mu_basis(CIRCLE)
    assert (str(M.inversion), M.inversion.to_latex()) == ("t = y / (x + 1)", r"t = \frac{y}{x + 1}")
    assert repr(mu_basis(Curve(QUINTIC * 0.1, range(1, 7))).inversion) == "<Inversion of degree 4>"
    assert repr(M.bezout_matrix) == "<EquationMatrix of order 1, quadratic in x and y>"
    sympy = pytest.importorskip("sympy")
    u, v = sympy.symbols("u v")
    assert M.inversion.to_sympy(u, v) == v / (u + 1)
    assert (M.matrix.to_sympy(u, v).det() / (u**2 + v**2 - 1)).cancel() in (1, -1)


def test_results_are_immutable_and_pickle():
    M = quietly(Curve.from_power([0, 0, 1, 1], [0, 0, 0, 0, 1, 1], [1, 1], [1, 1]))
    copy = pickle.loads(pickle.dumps(M))
    assert (repr(copy), copy.parameter(3), copy.curve) == (repr(M), 9, M.curve)
    for result in (M, M.bezout_matrix, M.matrix, M.inversion):
        twin = pickle.loads(pickle.dumps(result))
        assert (twin, hash(twin), result.__getstate__()["version"]) == (result, hash(result), 1)
        assert result != 0
        with pytest.raises(TypeError, match="mu_basis"):
            type(result)()
    assert pickle.loads(pickle.dumps(M.inversion))(0.25, 0.0625) == M.inversion(0.25, 0.0625) == 0.25
    for basis in (M, copy):
        arrays = (
            basis.p,
            basis.q,
            basis.bezout_matrix.coefficients,
            basis.inversion.numerator,
            *basis.parameter_coefficients,
        )
        assert not any(array.flags.writeable for array in arrays)
    with pytest.raises(AttributeError):
        M.p = M.q


def test_bad_input():
    for point in ([(1, 2)], [(1.5, 2), (1.5, 2)], Curve([(1, 2), (3, 4)], [1, 0])):
        with pytest.raises(ValueError, match="point"):
            mu_basis(point)
    with pytest.raises(TypeError, match="one curve"):
        mu_basis(bezimp.Path("M0 0 L1 1 L2 0"))
    with pytest.raises(ValueError, match="identifier"):
        mu_basis(CUBIC).inversion.to_c("f(); g")
    with pytest.raises(ValueError, match="range of a float"):
        mu_basis(CUBIC * 1e120).inversion.to_glsl()


@linux_only
def test_ctrl_c_stops_long_calls():
    code = """
import os, signal, threading, numpy as np, bezimp
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
points = np.random.default_rng(0).random((400, 2))
basis = bezimp.mu_basis(bezimp.Curve.from_power([0, 1] + [0] * 298 + [1], [0] * 149 + [1]))
for job in (lambda: bezimp.mu_basis(points), lambda: basis.inversion):
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        job()
    except KeyboardInterrupt:
        print("stopped")
"""
    assert python("-c", code) == "stopped\n" * 2

"""`Implicit` in three variables, on known polynomials. The reference is plain arithmetic on Fractions."""

import functools
import itertools
import math
import pickle
import random
import shutil
import warnings
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpfr, mpq, mpz

from bezimp import BezimpWarning, implicitize
from bezimp.implicit._surface_equation import equation_from_power
from support.processes import run

BOX = (-1, 2, 0.25, 1.5, -3, -0.5)
CUBE = (-1, 1) * 3
POINTS = [(0.5, 0.75, -1.0), (-0.875, 1.25, -2.5), (1.75, 0.375, -0.625)]


def random_terms(degree, bits, seed=0, keep=lambda term: True):
    rng = random.Random(seed)
    terms = (term for term in itertools.product(range(degree + 1), repeat=3) if sum(term) <= degree and keep(term))
    return {term: rng.randrange(-(2**bits), 2**bits) for term in terms}


SPHERE = {(2, 0, 0): 1, (0, 2, 0): 1, (0, 0, 2): 1, (0, 0, 0): -1}
SURFACES = {
    "sphere": SPHERE,
    "plane": {(0, 0, 1): 2, (0, 0, 0): 3},
    "cylinder": {(2, 0, 0): 1, (0, 0, 2): 4, (0, 0, 0): -9},
    "torus": {
        **{(4, 0, 0): 1, (0, 4, 0): 1, (0, 0, 4): 1, (2, 2, 0): 2, (2, 0, 2): 2, (0, 2, 2): 2},
        **{(2, 0, 0): -10, (0, 2, 0): -10, (0, 0, 2): 6, (0, 0, 0): 9},
    },
    "random": random_terms(4, 500, keep=lambda term: term[1] < 3),
}
each_surface = pytest.mark.parametrize("terms", SURFACES.values(), ids=SURFACES)
each_kind = pytest.mark.parametrize("kind", [{"exact": True}, {}, {"bits": 90}], ids=["exact", "float", "precise"])


def equation(terms, control_box=BOX, *, exact=False, bits=None, box=None):
    power = np.full(np.max(list(terms), axis=0) + 1, mpz(0), dtype=object)
    for term, value in terms.items():
        power[term] = mpz(value)
    power.flags.writeable = False
    return equation_from_power(power, tuple(map(mpq, control_box)), exact=exact, bits=bits, box=box, rtol=1e-12)


def fraction(number):
    return Fraction(*map(int, number.as_integer_ratio()))


def value(terms, point):
    return sum(c * math.prod(Fraction(x) ** k for x, k in zip(point, term)) for term, c in terms.items())


def gradient(terms, point):
    return [
        value({(*t[:axis], t[axis] - 1, *t[axis + 1 :]): c * t[axis] for t, c in terms.items() if t[axis]}, point)
        for axis in range(3)
    ]


def blossoms(degree, low, high):
    """[i, a] is the i-th Bernstein coefficient of t**a: the mean product of a of i highs and degree - i lows."""

    def mean(i, a):
        products = (math.comb(i, k) * math.comb(degree - i, a - k) * high**k * low ** (a - k) for k in range(a + 1))
        return sum(products) / math.comb(degree, a)

    return np.array([[mean(i, a) for a in range(degree + 1)] for i in range(degree + 1)], dtype=object)


def bernstein(terms, box):
    result = np.zeros(np.max(list(terms), axis=0) + 1, dtype=object)
    for term, c in terms.items():
        result[term] = c
    for low, high in zip(box[::2], box[1::2]):
        result = np.tensordot(result, blossoms(len(result) - 1, fraction(low), fraction(high)), (0, 1))
    return result


def pivot(terms, box):
    return max(bernstein(terms, box).flat, key=abs)


def nearest(numbers, bits):
    return [mpfr(mpq(number), bits) for number in numbers]


def assert_correctly_rounded(terms, box):
    exact = bernstein(terms, box)
    exact = exact / max(exact.flat, key=abs)
    assert equation(terms, box).coefficients.tobytes() == (exact.astype(float) + 0.0).tobytes()
    assert list(equation(terms, box, bits=70).coefficients.flat) == nearest(exact.flat, 70)
    return exact


@each_surface
def test_exact_equation(terms):
    F = equation(terms, exact=True)
    assert (F.dimension, F.exact, F.error, F.box) == (3, True, 0, (0, 1) * 3)
    assert (F.degree, F.total_degree) == (tuple(np.max(list(terms), axis=0)), max(map(sum, terms)))
    assert {term: c for term, c in np.ndenumerate(F.power_coefficients()) if c} == terms
    assert (F.coefficients == bernstein(terms, F.box)).all()
    assert not F.coefficients.flags.writeable
    moved = F.on_box(("-1/3", 2, "1/7", "2/5", 10**30, 10**30 + 1))
    assert (moved.coefficients == bernstein(terms, moved.box)).all()
    point = (Fraction(1, 3), Fraction(-7, 5), 4)
    assert (F(*point), list(F.gradient(*point))) == (value(terms, point), gradient(terms, point))


@each_surface
@each_kind
def test_values_at_floats(terms, kind):
    F, scale = equation(terms, **kind), 1 if "exact" in kind else pivot(terms, BOX)
    for point in POINTS:
        size, slopes = float(value(terms, point) / scale), [float(s / scale) for s in gradient(terms, point)]
        assert float(F(*point)) == pytest.approx(size, rel=1e-11)
        assert list(map(float, F.gradient(*point))) == pytest.approx(slopes, rel=1e-11)
        assert float(F.distance(*point)) == pytest.approx(abs(size) / math.hypot(*slopes), rel=1e-11)


@each_kind
def test_arguments_broadcast(kind):
    F, scale = equation(SPHERE, **kind), 1 if "exact" in kind else float(pivot(SPHERE, BOX))
    x, y, z = np.linspace(-1, 2, 13)[:, None, None], np.linspace(0, 1, 14)[::2, None], np.arange(-3, 3)
    assert F(x, y, z).astype(float) == pytest.approx((x * x + y * y + z * z - 1) / scale, abs=1e-13)
    assert [part.shape for part in F.gradient(1, 2, z)] == [(6,)] * 3
    assert F(np.empty((0, 2)), 1, 2).shape == F(np.empty((0, 2), int), 1, 2).shape == (0, 2)


@each_surface
@pytest.mark.parametrize("box", [BOX, CUBE, (1e6 + 0.1, 1e6 + 0.7, 1e-30, 0.3, -5e9, -4e9)])
def test_coefficients_are_correctly_rounded(terms, box):
    assert_correctly_rounded(terms, box)


def test_rounding_survives_cancellation():
    """A polynomial that is small on a far box has huge power coefficients."""
    shift, local, terms = 2**40, random_terms(5, 400), {}
    for (a, b, c), coefficient in local.items():
        for k in range(a + 1):
            terms[k, b, c] = terms.get((k, b, c), 0) + coefficient * math.comb(a, k) * (-shift) ** (a - k)
    far = assert_correctly_rounded(terms, (shift - 1, shift + 1, -1, 1, -1, 1))
    assert (far == bernstein(local, CUBE) / pivot(local, CUBE)).all()


@pytest.mark.parametrize("nudge", [0, 1, -1])
def test_zeros_and_ties_of_opposite_signs(nudge):
    """An odd polynomial has both, and a constant 2**-900 of its size breaks them."""
    terms = random_terms(5, 900, keep=lambda term: term[0] % 2 and term[0] < 4) | {(4, 0, 0): 0, (0, 0, 0): nudge}
    exact = assert_correctly_rounded(terms, CUBE)
    assert (exact[2] == 0).all() == (exact == -1).any() == (nudge == 0)


@pytest.mark.parametrize("nudge", [0, 1, -1])
@pytest.mark.parametrize("ratio", [Fraction(2**53 + 1, 2**54), Fraction(2**53 + 3, 2**54), Fraction(3, 2**1075)])
def test_midpoints_between_doubles(ratio, nudge):
    largest = ratio.denominator * 3**400
    other = int(largest * ratio) + nudge
    assert_correctly_rounded({(0, 0, 0): other, (1, 0, 0): largest - other}, (0, 1) * 3)


def test_degree_18():
    terms = random_terms(18, 6000)
    exact, F = equation(terms, exact=True, box=BOX), equation(terms)
    largest = max(exact.coefficients.flat, key=abs)
    assert exact.coefficients[-1, 0, -1] == value(terms, (BOX[1], BOX[2], BOX[5]))
    assert F.coefficients.ravel()[::7].tolist() == [float(fraction(c / largest)) for c in exact.coefficients.flat[::7]]
    assert exact(*map(mpq, POINTS[1])) == value(terms, POINTS[1])
    assert F(*POINTS[1]) == pytest.approx(float(value(terms, POINTS[1]) / fraction(largest)), abs=1e-15)
    assert repr(exact) == "<Implicit of degree (18, 18, 18), total degree 18, exact>"


@each_surface
def test_float_equation(terms):
    F, scale = equation(terms), pivot(terms, BOX)
    assert (F.box, F.precision, F.error, F.total_degree) == (BOX, 53, 2.0**-54, max(map(sum, terms)))
    for term, c in np.ndenumerate(F.power_coefficients()):
        assert c == pytest.approx(float(terms.get(term, 0) / scale), abs=1e-13)
    box = (-1, 2.25, 0.5, 1.5, -3, -1)
    moved = F.on_box(box)
    assert abs(moved.coefficients - equation(terms, box).coefficients).max() <= moved.error < 1e-12


@each_surface
@pytest.mark.parametrize("box", [(-0.5, 1.1, 0.6, 0.7, -2.9, -1), (-1.3, 2.5, 0.1, 1.9, -3, 0.7)])
@pytest.mark.filterwarnings("ignore::bezimp.BezimpWarning")
def test_a_float_equation_changes_basis_exactly(terms, box):
    F = equation(terms)
    stored = np.vectorize(Fraction, otypes=[object])(F.coefficients)
    moved, growth = stored, abs(stored).max()
    for low, high, *ends in zip(BOX[::2], BOX[1::2], box[::2], box[1::2]):
        a, b = ((Fraction(end) - Fraction(low)) / (Fraction(high) - Fraction(low)) for end in ends)
        degree, rows = len(moved) - 1, []
        for i in range(degree + 1):
            steps = [np.array([1 - t, t]) for t in [a] * (degree - i) + [b] * i]
            rows.append(functools.reduce(np.convolve, steps, np.array([Fraction(1)])))
        moved, growth = np.tensordot(moved, np.array(rows), (0, 1)), growth * abs(np.array(rows)).sum(axis=1).max()
    largest, result = max(moved.flat, key=abs), F.on_box(box)
    assert result.coefficients.tolist() == (moved / largest).astype(float).tolist()
    assert result.error == pytest.approx(2 * F.error * float(growth / abs(largest)) + 2.0**-53, rel=1e-2, abs=0)


@each_surface
def test_precise_equation_rounds_once(terms):
    F, scale, point = equation(terms, bits=200), pivot(terms, BOX), (Fraction(1, 3), 0.1, -2)
    assert (F.precision, F.box, F.dimension) == (200, BOX, 3)
    assert [F(*point), *F.gradient(*point)] == nearest(
        [part / scale for part in (value(terms, point), *gradient(terms, point))], 200
    )
    assert [F.power_coefficients()[term] for term in terms] == nearest([c / scale for c in terms.values()], 200)
    assert F.on_box(CUBE) == equation(terms, bits=200, box=CUBE)


def test_flat_sides_are_widened_as_for_curves():
    line = implicitize([(1.0, -1.5), (4.0, -1.5)])
    assert equation(SURFACES["plane"], (0, 1, 1, 4, -1.5, -1.5)).box == (0, 1, *line.box)


@pytest.mark.parametrize("size", [mpq(10) ** 400, mpq(10) ** -400], ids=["huge", "tiny"])
def test_patches_beyond_doubles(size):
    box = (0, size, 0, size, 0, 0)
    F = equation(SPHERE, box, exact=True)
    assert (F(0.5, 1.0, 2.0), F.distance(0.0, 0.0, 2.0)) == (4.25, 0.75)
    assert equation(SPHERE, box, bits=60).box == (0, size, 0, size, -size / 2, size / 2)
    assert equation(SPHERE, box, box=CUBE) == equation(SPHERE, CUBE)
    for refused in (F.to_c, lambda: equation(SPHERE, box), lambda: equation(SPHERE, (1e30, mpq(1e30) + 1) * 3)):
        with pytest.raises(ValueError, match="range of doubles"):
            refused()
    with pytest.raises(ValueError, match="x, y and z must be finite"):
        F(0.0, 0.0, math.nan)


def test_ill_suited_boxes_warn():
    with pytest.warns(BezimpWarning, match="where the surface lies"):
        equation(SURFACES["torus"], box=(-1e4, 1e4) * 3)
    with pytest.warns(BezimpWarning, match=r"implicitize\(patch, box=box\)"):
        equation(SURFACES["torus"]).on_box((100, 101) * 3)
    with warnings.catch_warnings(action="error"):
        assert equation(SURFACES["torus"], box=(-3, 3) * 3).box == (-3, 3) * 3


@each_kind
def test_bad_arguments(kind):
    F, curve = equation(SPHERE, **kind), implicitize([(0, 0), (1, 2), (2, 0)], precision=kind.get("bits"))
    assert curve.dimension == 2
    for method in ("__call__", "gradient", "distance"):
        with pytest.raises(TypeError, match="needs z"):
            getattr(F, method)(1, 2)
        with pytest.raises(TypeError, match="takes no z"):
            getattr(curve, method)(1, 2, 0)
    with pytest.raises(TypeError, match="takes no z"):
        curve.to_sympy(z=1)
    with pytest.raises(ValueError, match=r"box must be \(x0, x1, y0, y1, z0, z1\)"):
        F.on_box((0, 1, 0, 1))
    with pytest.raises(ValueError, match="z0 < z1"):
        equation(SPHERE, box=(0, 1, 0, 1, 1, 1), **kind)


def test_text_and_latex():
    F = equation(SPHERE, exact=True)
    assert repr(F) == "<Implicit x**2 + y**2 + z**2 - 1 = 0, exact>"
    assert F.to_latex() == "x^{2} + y^{2} + z^{2} - 1 = 0"
    assert str(equation(SPHERE, CUBE)) == "-0.25*x**2 - 0.25*y**2 - 0.25*z**2 + 0.25 = 0"
    assert repr(equation({(0, 0, 1): 3**1000000, (0, 0, 0): 1}, exact=True)).startswith("<Implicit of degree (0, 0, 1)")


@each_kind
def test_text_and_sympy_have_the_values(kind):
    sympy = pytest.importorskip("sympy")
    F, point = equation(SURFACES["torus"], (0, 1, 0, 1, 1000, 1001), **kind), (0.5, 0.25, 1000.5)
    expected = pytest.approx(float(F(*point)), rel=1e-13)
    assert eval(str(F).removesuffix(" = 0"), dict(zip("xyz", point))) == expected
    assert float(F.to_sympy(z=sympy.Symbol("h")).subs(dict(zip("xyh", point)))) == expected


@each_kind
def test_pickles_and_equality(kind):
    F = equation(SURFACES["cylinder"], **kind)
    copy = pickle.loads(pickle.dumps(F))
    assert (copy, hash(copy), type(copy), copy.degree) == (F, hash(F), type(F), (2, 0, 2))
    assert copy(*POINTS[0]) == F(*POINTS[0])
    assert F.__getstate__()["version"] == 2
    assert F not in (equation(SPHERE, **kind), F.on_box((-1, 2, 0, 1, -3, 0)), implicitize([(0, 0), (1, 1)]))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_compiles_and_has_the_values(tmp_path):
    equations = [
        equation(SURFACES["plane"]),
        equation(SURFACES["torus"], exact=True),
        equation(SURFACES["random"], bits=80),
        equation(random_terms(18, 400, keep=lambda term: term[1] < 17 and term[2] < 18)),
    ]
    calls = "".join(f'printf("%.17g ", f{k}{POINTS[1]});' for k in range(len(equations)))
    code = "".join(F.to_c(f"f{k}") for k, F in enumerate(equations))
    assert "double f0(double x, double y, double z)" in code
    (tmp_path / "main.c").write_text(f"#include <stdio.h>\n{code}int main(void) {{ {calls} return 0; }}\n")
    run("cc", "-std=c99", "-O2", "-Wall", "-Wextra", "-Werror", tmp_path / "main.c", "-o", tmp_path / "main")
    values = list(map(float, run(tmp_path / "main").split()))
    assert values == pytest.approx([float(F(*POINTS[1])) for F in equations], rel=1e-11, abs=0)


@pytest.mark.skipif(not shutil.which("glslangValidator"), reason="needs Debian's glslang-tools")
def test_glsl_compiles(tmp_path):
    code = equation(SURFACES["cylinder"]).to_glsl("f") + equation(random_terms(8, 40), exact=True).to_glsl("g")
    main = "out vec4 color;\nvoid main() { color = vec4(f(gl_FragCoord.xyz) + g(gl_FragCoord.xyz)); }\n"
    (tmp_path / "shader.frag").write_text(f"#version 300 es\nprecision highp float;\n{code}{main}")
    assert "ERROR" not in run("glslangValidator", tmp_path / "shader.frag")

"""Equations and paths from formulas."""

import random

import numpy as np
import pytest
import sympy
from flint import fmpz_mpoly_ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, cos, exp, pi, sin, sqrt

from bezimp import Path, contains, implicitize_formula, self_intersections, signed_distance
from bezimp.cli import main
from support.cases.classical import CURVES

x, y, t, a, b = sympy.symbols("x y t a b")
randoms = st.integers(0, 2**32).map(random.Random)


def assert_same_up_to_a_number(found, expected):
    expected = sympy.expand(expected)
    squares = {each**2: 1 - cos(*each.args) ** 2 for each in expected.atoms(sin) if each.free_symbols}
    ratio = sympy.simplify(sympy.cancel(found / sympy.expand(expected.subs(squares))))
    assert ratio.is_number and ratio != 0, ratio


@pytest.mark.parametrize("name", CURVES)
def test_classical_curves(name):
    *formula, equation = CURVES[name]
    found = implicitize_formula(*formula) if len(formula) == 2 else implicitize_formula(r=formula[0])
    assert_same_up_to_a_number(found, sympy.parse_expr(equation, {"alpha": sympy.Symbol("alpha")}))
    assert sympy.gcd_list(list(found.as_coefficients_dict().values())) == 1
    assert all(value.is_Integer for value in found.as_coefficients_dict().values())


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("√2 cos t", "sin t", x**2 + 2 * y**2 - 2),
        ("t", "√2 t^2", y - sqrt(2) * x**2),
        ("(t^2 - 2)/(t - √2)", "t^2", y - (x - sqrt(2)) ** 2),
        ("t^2 + √3 t^4", "t^2", x - y - sqrt(3) * y**2),
        ("(t + √2)^2", "t^2 + √8 t + a", y - x + 2 - a),
        ("cos(t + π/4)", "cos t", 2 * x**2 - 2 * sqrt(2) * x * y + 2 * y**2 - 1),
        ("cos(t + π/7)", "cos t", x**2 - 2 * cos(pi / 7) * x * y + y**2 - 1 + cos(pi / 7) ** 2),
        ("cos(t + 10°)", "cos t", x**2 - 2 * cos(pi / 18) * x * y + y**2 - 1 + cos(pi / 18) ** 2),
        ("π cos(2π t)", "sin(2π t)", x**2 + pi**2 * y**2 - pi**2),
        ("cos(w t)", "sin(w t)", x**2 + y**2 - 1),
        ("0.1t", "t^2", y - 100 * x**2),
        ("√t", "t + 1", y - x**2 - 1),
        ("√a cos t", "a sin t", a * x**2 + y**2 - a**2),
        ("2^t", "4^t + 1", y - x**2 - 1),
        ("10^t", "10^(2t)", y - x**2),
        ("2^t", "8^(-t)", x**3 * y - 1),
        ("(2/3)^t", "2.25^t", x**2 * y - 1),
        ("10^(t + 1)", "100^t", x**2 - 100 * y),
        ("10^t", "cosh(t log(100))", x**4 + 1 - 2 * x**2 * y),
        ("(a b)^t", "(a b)^(2t)", y - x**2),
        ("cos((a + b)t)", "sin((a + b)t)", x**2 + y**2 - 1),
        ("exp(t + 1)", "exp(2t)", x**2 - exp(2) * y),
        ("cos 2t", "cos 4t", y - 2 * x**2 + 1),
        ("a t^2 + b t^4", "t^2", x - a * y - b * y**2),
        ("(t^2 - a^2)/(t - a)", "t^2", y - (x - a) ** 2),
        ("a", "t^2", x - a),
        ("t cos b", "t sin b", x * sin(b) - y * cos(b)),
        (0.1 * t, t**2, y - 100 * x**2),
    ],
)
def test_constants_stay_exact_with_no_extraneous_factor(first, second, expected):
    found = implicitize_formula(first, second)
    point = {x: Rational(3, 7), y: Rational(5, 11), a: Rational(13, 3), b: Rational(2, 9)}
    other = {symbol: value**2 + 1 for symbol, value in point.items()}
    assert not found.atoms(sympy.Float)
    assert abs(((found / expected).subs(point) / (found / expected).subs(other)).evalf(60) - 1) < 1e-50


@settings(max_examples=40)
@given(rng=randoms)
def test_the_equation_vanishes_on_the_curve_and_is_irreducible(rng):
    inner = rng.choice([t, t, t**2, t + a / t])

    def polynomial(degree):
        return sum(rng.choice([0, 1, -2, a, b, a - b]) * inner**k for k in range(degree)) + inner**degree

    parts = [sympy.cancel(polynomial(rng.randint(1, 2)) / (polynomial(rng.randint(0, 1)) + 3)) for _ in range(2)]
    if not all(part.has(t) for part in parts):
        return
    found = implicitize_formula(*parts)
    for _ in range(3):
        values = {symbol: Rational(rng.getrandbits(40) + 1, rng.getrandbits(40) + 1) for symbol in (t, a, b)}
        assert found.xreplace({x: parts[0].xreplace(values), y: parts[1].xreplace(values), **values}) == 0
    terms = {powers: int(value) for powers, value in sympy.Poly(found, x, y, a, b).terms()}
    number, factors = fmpz_mpoly_ctx.get(list("xyab"), "lex").from_dict(terms).factor()
    assert (abs(number), [power for _, power in factors]) == (1, [1])


def test_a_high_lissajous_figure():
    expected = sympy.chebyshevt(20, x) ** 2 + sympy.chebyshevt(21, y) ** 2 - 1
    assert implicitize_formula("cos(21t)", "sin(20t)") == sympy.expand(expected)


def test_the_variable_and_the_names():
    E, gamma, u = sympy.symbols("E gamma u")
    assert implicitize_formula("u^2", "u^3") == x**3 - y**2
    assert implicitize_formula("E t", "gamma t") in (gamma * x - E * y, E * y - gamma * x)
    assert implicitize_formula("t u", "u^2", variables=u) == implicitize_formula("t u", "u^2", variables="u")
    assert implicitize_formula("t u", "u^2", variables="u") == x**2 - t**2 * y
    assert implicitize_formula(r="a") == x**2 + y**2 - a**2
    assert implicitize_formula("x", "x^2") == x**2 - y
    positive = sympy.Symbol("a", positive=True)
    assert implicitize_formula(positive * cos(t), "a sin t") == x**2 + y**2 - positive**2


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (("t - sin t", "1 - cos t"), r"t together with sin\(t\).*not algebraic"),
        (("cos t", "sin(√2 t)"), "not a rational number"),
        (("e^t cos t", "e^t sin t"), "not algebraic"),
        (("t", "log t"), r"log\(t\)"),
        (("2^t", "3^t"), "not a rational number"),
        (("a + b + c + d + f + t", "t^100"), "too many terms"),
        (("6^t", "12^t"), "not a rational number"),
        (("10^t", "e^t"), "not a rational number"),
        (("(10^1000 + 7)^t", "2^t"), "too large to factor"),
        ((2 ** (t + 10**10), 2**t), "bits"),
        (((10**2000 * a + b + t) ** 150, t), "bits"),
        ((sympy.Float(2) ** 10**10 * t, t**2), "bits"),
        ((sympy.Mul(sympy.Pow(10, 10**10, evaluate=False), t, evaluate=False), t**2), "bits"),
        ((cos(sympy.prod(sum(sympy.symbols(f"p{k}_:9")) for k in range(8)) + t), sin(t)), "too long"),
        (("cos(t^2)", "sin t"), r"cos\(t\*\*2\)"),
        (("t^a", "t"), "exponent"),
        (("a b", "a + b"), "variables"),
        (("x t", "t^2"), "coordinate"),
        (("1", "2"), "single point"),
        (("cos^2(t) + sin^2(t)", "2"), "single point"),
        (("1/(cos^2(t) + sin^2(t) - 1)", "t"), "together|zero"),
        (("1/(cos^2(t) + sin^2(t) - 1)", "cos t"), "zero"),
        (("a cos 30t + b sin t", "c sin 29t + d cos t + 1"), "too long to eliminate"),
        (("cos(1000t)", "sin(999t)"), "degree"),
        (("t cos(π/997)", "t^2"), "degree"),
        (("t cos((a+1)^2)", "t^2 cos(a^2 + 2a + 1)"), "other constants"),
        (("t sqrt(a^2 - b^2)", "a t^2 + b"), "other constants"),
        ((sympy.I * t, t**2), "not real"),
        ((t ** (10**9), t), "degree"),
        (("(a + b + c + d + f + t)^200", "t"), "terms"),
    ],
)
def test_refusals_name_the_cause(formula, cause):
    with pytest.raises(ValueError, match=cause):
        implicitize_formula(*formula)


def test_the_lissajous_figure_has_seven_double_points():
    path = Path.from_formula("sin(2t)", "sin(3t)")
    found = self_intersections(path)
    assert (path.exact, path.closed, len(found), len(found.overlaps)) == (True, True, 7, 0)
    assert [0, 0] in found.points.tolist()


@pytest.mark.parametrize(("r", "nodes"), [("cos 3θ", 3), ("cos 2θ", 6), ("2 sin θ", 0), ("1 + 2cos θ", 1)])
def test_a_period_is_traced_once(r, nodes):
    found = self_intersections(Path.from_formula(r=r))
    assert (len(found), len(found.overlaps)) == (nodes, 0)


@pytest.mark.parametrize(
    ("first", "second", "interval", "exact"),
    [
        (cos(3 * t) + sin(t), sin(2 * t) / (2 + cos(t)), None, True),
        (sqrt(2) * cos(t + pi / 5), pi * sin(2 * t), None, False),
        (cos(2 * t) + cos(6 * t), sin(4 * t), (Rational(1, 2), -2), True),
        (t**2 - 1, t**3 - t, (-2, Rational(3, 2)), True),
        (sympy.cosh(t), sympy.sinh(2 * t), (-1, 2), True),
        (10**t, 100**-t, (0, Rational(1, 3)), True),
        (cos(t), sin(2 * t), (0, 20), True),
    ],
)
def test_a_path_follows_its_formula(first, second, interval, exact):
    path = Path.from_formula(first, second, interval)
    points = np.transpose(sympy.lambdify(t, [first, second])(np.linspace(*map(float, interval or (0, 2 * pi)), 200)))
    assert (path.exact, len(path.contours)) == (exact, 1)
    assert abs(signed_distance(path, points)).max() < 1e-13
    assert np.array([path[0](0.0), path[-1](1.0)]) == pytest.approx(points[[0, -1]], abs=1e-13)


@pytest.mark.parametrize(
    ("first", "second", "interval"),
    [
        ("exp(t)", "exp(2t)", (0, 10**10)),
        ("2^t", "4^t", (-(10**10), 0)),
        ("exp(t)", "exp(500t)", (0, 1000)),
        ("t", "t^400", (0, 10**3000)),
        (exp(t + 10**10), exp(t), (0, 1)),
        ("cos t", "sin t", (10**6000, 10**6000 + 1)),
    ],
)
def test_a_path_with_huge_numbers_is_refused(first, second, interval):
    with pytest.raises(ValueError, match="bits"):
        Path.from_formula(first, second, interval)


def test_a_path_starts_right_at_a_large_angle():
    path = Path.from_formula("cos t", "sin t", (10**100, 10**100 + 1))
    assert path[0](0.0) == pytest.approx([float(wave(10**100).evalf(30)) for wave in (cos, sin)], abs=1e-14)


def test_paths_from_formulas_hold_points():
    circle = Path.from_formula("5cos t", "5sin t")
    assert contains(circle, [(3, 4), (3, "3.999"), (3, "4.001")], boundary=False).tolist() == [False, True, False]
    with pytest.raises(ValueError, match="interval"):
        Path.from_formula("t^2", "t^3")
    with pytest.raises(ValueError, match="a has no value"):
        Path.from_formula("a cos t", "sin t")


@pytest.mark.parametrize(
    ("words", "output"),
    [
        (["implicitize", "t^2, t^3"], "x**3 - y**2"),
        (["implicitize", "-cos t, sin t"], "x**2 + y**2 - 1"),
        (["implicitize", "x = a cos t, y = a sin t"], "x**2 + y**2 - a**2"),
        (["implicitize", "r = 2sin θ", "--format", "latex"], "x^{2}"),
        (["implicitize", "r = a", "--format", "latex"], "a^{2}"),
        (["implicitize", "cos(3t), sin(2t)", "--format", "glsl"], "float implicit("),
        (["contains", "r = 1", "0.6,0.8"], "inside"),
        (["intersect", "t, t^2", "0,1 2,1", "--range", "0", "2"], "x=1.0 y=1.0"),
    ],
)
def test_command_line(words, output, capsys):
    assert main(words) == 0
    assert output in capsys.readouterr().out


def test_command_line_plots_and_refuses(tmp_path, capsys):
    for k, formula in enumerate(["r = cos 2θ", "t^2, t^3", "tan t, sin t"]):
        assert main(["plot", formula, "-o", str(tmp_path / f"{k}.png")]) == 0
        assert (tmp_path / f"{k}.png").stat().st_size > 5000
    assert main(["implicitize", "r = a", "--format", "c"]) != 0
    assert "text and latex" in capsys.readouterr().err

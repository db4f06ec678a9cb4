"""Whole formulas as people paste them from books and other programs: read rightly, or refused."""

import contextlib
import random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, cos, exp, pi, sin, sqrt

from bezimp import Path, implicitize_formula
from bezimp._formula.arguments import read_formula
from bezimp._formula.parsing import looks_like_formula, parse_expression
from bezimp.cli import main

x, y, z, t, a, b, s, theta, omega = sympy.symbols("x y z t a b s theta omega")
a_0, a_1, a_n, a_1_2, t_0 = sympy.symbols("a_0 a_1 a_n a_1_2 t_0")
READ = {
    "a[1] cos t + a[0]": a_1 * cos(t) + a_0,
    "a[n] t + a[ 1 ][2] + a[1]^2": a_n * t + a_1_2 + a_1**2,
    "a[-1] t": sympy.Symbol("a_{-1}") * t,
    "a[1 - cos t] + b[t] + 2[3] + a[2b] + a[π] + t[a]": a * (1 - cos(t)) + b * t + 6 + 2 * a * b + a * pi + a * t,
    "sin a[1] t": sin(a_1 * t),
    "aₙ t + t₀ + a₁": a_n * t + t_0 + sympy.Symbol("a1"),
    "v_0x t + r_out": sympy.Symbol("v_0x") * t + sympy.Symbol("r_out"),
    "sqrt2 cos t + sqrt t + sqrt 3*t": sqrt(2) * cos(t) + sqrt(t) + sqrt(3) * t,
    "√3/2 + √2(t + 1) + √2 - ∛8": sqrt(3) / 2 + sqrt(2) * (t + 1) + sqrt(2) - 2,
    "sqrt(1 - t^2) + (1 + t)^(1/2) + √cos 2t + 10^t": sqrt(1 - t**2) + sqrt(1 + t) + sqrt(cos(2 * t)) + 10**t,
    "a cos t/(1 + sin^2 t) + sin t/(t) + sin t/sqrt(t)": a * cos(t) / (1 + sin(t) ** 2) + sin(t) / t + sin(t) / sqrt(t),
    "cos s/(1 + s)": cos(s) / (1 + s),
    "cos(a)t + cos(π/3)t + sin(a + b) t": cos(a) * t + t / 2 + sin(a + b) * t,
    "sin ½t + t^½": sin(t / 2) + sqrt(t),
    "cos\u2061t + sin \u2061 2t": cos(t) + sin(2 * t),
    "2 Sin[Pi t]^2 Sqrt[2] + E^(-t) + Cos[60 Degree] + 1.5*^2": 2 * sin(pi * t) ** 2 * sqrt(2)
    + exp(-t)
    + Rational(301, 2),
    r"Cos[\[Omega] \[Theta]]": cos(omega * theta),
    "np.cos(Math.PI*t) + SIN(t).^2.*t + %pi": cos(pi * t) + sin(t) ** 2 * t + pi,
    r"$x = a\sin\omega t$": a * sin(omega * t),
    r"\cos^2\frac{3}{2}\theta": cos(3 * theta / 2) ** 2,
    r"\cos {\tfrac {1}{3}}\theta + e^{\frac{t}{2}}t + {\frac{a}{b}}^2": cos(theta / 3) + exp(t / 2) * t + a**2 / b**2,
    r"b\cos\frac{a+b}{b}t": b * cos((a + b) / b * t),
    r"\frac12t + \dfrac\pi t + \sqrt2t + \sqrt[3]{t}": t / 2 + pi / t + sqrt(2) * t + t ** Rational(1, 3),
    r"a_1t + a_{0}\cos^3t + t_{0}t + a_\text{n}": a_1 * t + a_0 * cos(t) ** 3 + t_0 * t + a_n,
    r"\mathrm{e}^{-2t} \cdot \operatorname{sech}\bigl(t\bigr)\,\cos 60^\circ": exp(-2 * t) * sympy.sech(t) / 2,
    r"a\left[1-\cos\left(\vartheta\right)\right]": a * (1 - cos(theta)),
}
REFUSED = {
    "ambiguous": [
        *("t[0]", "a(1) cos t", "a{0}", "v_0t", "a_1cos t", "v_xt", "e^a[1]t"),
        *("sqrt2 t", "sqrt 2t", "sqrt a t", "cbrt 2 t", "sqrt 2(t + 1)", "sqrt t/2", "√1 - t²", "√a² - t²", "a ³√t"),
        *(
            "sin t/(2)",
            "sin t/[a + b]",
            "sin t/(2π)",
            "sin t/sqrt(2)",
            "sin t/√2",
            "sin t/t",
            "sin 1/(t)",
            "sin 2 sqrt(2) t",
        ),
        *("cos (n + 1)t", "cos(3/2)θ", r"\cos{2}t", "cos3 t", "sinc t", "cotan t", "sine t", "ln 2 t", "t^1/2"),
        *("2 ½", "t^2   (3)", r"2\frac{1}{2}", r"\cos^23t", r"\cos t\frac{a}{b}", r"\phi + \varphi"),
    ],
    "not a known function": ["sn(2t)", "Re(t + 1)"],
    "raw string": ["\tan t", "\frac{t}{2}", "cos \theta"],
    "not known|missing|early|nested": [
        r"\int t",
        r"\frac{t",
        r"\frac{t}",
        r"\sqrt[3",
        r"\sqrt" * 1500,
        "$" + "{" * 3000,
    ],
    "decimals with a point": ["2,5 t", "cos(2,5 t)"],
}
ELLIPSES = [
    "a cos t, b sin t;",
    "x == a Cos[t] && y == b Sin[t]",
    "{a Cos[t], b Sin[t]}",
    "x[s_] := a Cos[s]; y[s_] := b Sin[s];",
    "x := s -> a*cos(s): y := s -> b*sin(s):",
    "[a*cos(t), b*sin(t)];",
    "(x, y) = (a cos t, b sin t).",
    "(y(φ), x(φ)) = (b sin φ, a cos φ)",
    "r(s) = ⟨a cos s, b sin s⟩",
    "<a cos t, b sin t>",
    "x = a cos t and y = b sin t",
    "x = a cos t  y = b sin t",
    "x(t, a) = a cos t, y(t, b) = b sin t",
    r"$x = a\cos\theta$, $y = b\sin\theta$",
    r"\[ x = a\cos t \quad\text{and}\quad y = b\sin t \]",
    r"\left(a\cos\left(t\right),\ b\sin\left(t\right)\right)",
    r"{\displaystyle (x,y)=(a\cos t,\,b\sin t).}",
    r"{\displaystyle {\begin{aligned}x(\varphi )&=a\cos \varphi ,\\y(\varphi )&=b\sin \varphi .\end{aligned}}}",
    "\\left\\{\\begin{array}{l} x = a\n\\cos t \\\\[2pt]\n y = b\\sin t \\end{array}\\right.",
    r"\vec{r}(t) = \begin{pmatrix} a\cos t \\ b\sin t \end{pmatrix}",
    r"\begin{pmatrix} x \\ y \end{pmatrix} = \begin{pmatrix} a\cos t \\ b\sin t \end{pmatrix}",
]


@pytest.mark.parametrize("text", READ)
def test_what_is_read(text):
    assert parse_expression(text, "x") == READ[text]


@pytest.mark.parametrize(
    ("cause", "text"), [(cause, text) for cause in REFUSED for text in REFUSED[cause]], ids=lambda text: text[:20]
)
def test_what_is_refused(cause, text):
    with pytest.raises(ValueError, match=f"as x: .*({cause})"):
        parse_expression(text, "x")


@pytest.mark.parametrize("text", ELLIPSES)
def test_one_string_in_python_and_on_the_command_line(text, capsys):
    assert implicitize_formula(text) == b**2 * x**2 + a**2 * y**2 - a**2 * b**2
    assert main(["implicitize", text]) == 0
    assert capsys.readouterr().out == "b**2*x**2 + a**2*y**2 - a**2*b**2 = 0\n"


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("x(s) = t cos s, y(s) = t sin s", None, x**2 + y**2 - t**2),
        ("x(s) = t cos s, y = t sin s", None, x**2 + y**2 - t**2),
        ("x(s) = a[t] s, y(s) = a[s]", None, a * x - sympy.Symbol("a_t") * y),
        ("r = a[s] cos(s)/s", None, x**2 + y**2 - a * x),
        ("r(φ) = 2t cos φ", None, x**2 + y**2 - 2 * t * x),
        ("r = 2 cos φ", "φ", x**2 + y**2 - 2 * x),
        ("r = a", None, x**2 + y**2 - a**2),
        ("r(θ) = a", "theta", x**2 + y**2 - a**2),
        ("x(p, q) = p, y(p, q) = q, z(p, q) = t p q", None, t * x * y - z),
        ("t^2,2t", None, 4 * x - y**2),
        ("u^2,2v,u v", None, x * y**2 - 4 * z**2),
        ("p^2,2q,p q", None, x * y**2 - 4 * z**2),
        ("s^2,2t,s t", None, x * y**2 - 4 * z**2),
        ("2, 5 cos t, b sin t", None, x - 2),
    ],
)
def test_variables(text, variables, expected):
    assert implicitize_formula(text, variables=variables) in (expected, -expected)


@pytest.mark.parametrize(
    ("text", "variables", "cause"),
    [
        ("r(phi) = 2 phi", None, "not algebraic"),
        ("r(s) = 2s", None, "not algebraic"),
        ("r = a φ", None, "not algebraic"),
        ("r = 1 + cos t", "theta", "ambiguous"),
        ("r(θ) = 1 + cos s", None, "ambiguous"),
        ("r = 2t", "θ", "ambiguous"),
        ("r(t) = cos(t) i + sin(t) j", None, "ambiguous"),
        ("x(s) = t cos s, y(s) = t sin s", "t", "ambiguous"),
        ("x(s) = s t, y(p) = p t", None, "ambiguous"),
        ("x(s) = s t, y(t) = s t^2", None, "any of s, t"),
        ("x(s, t) = t cos s, y(s, t) = t sin s", None, "any of s, t"),
        ("x(t) = a t, y(t) = a t^2, z(t) = t^3", None, "is a curve"),
        ("x(0) = t, y(0) = t^2", None, "in place of a variable"),
        ("2,5 cos t, b sin t", None, r"2\.5 for a number, or 2, 5"),
        ("2,5cos t,b sin t", None, "ambiguous"),
        ("2,5cos s,b sin s", None, "ambiguous"),
        ("2,5 cos u, v sin u", None, "ambiguous"),
        ("1.000,5 t, b t^2", None, r"1000\.5 for a number"),
        ("1,000 t, b t^2", None, r"1\.000 or 1000 for a number"),
        ("cos t\n + 1, b sin t", None, "line break"),
        ("r² = cos 2θ", None, "sqrt"),
        ("b cos t; 0,5 sin t", None, "ambiguous"),
        ("2,5 s cos t, s sin t", None, "ambiguous"),
        ("r = (2,5 + cos θ)", None, "ambiguous"),
        ("2,5 cos t; 1,5 sin t", None, "decimal comma"),
        ("r = 2,5 cos θ", None, "decimal comma"),
        ("[cos(t), sin(t), t = 0 .. 2*Pi]", None, "range"),
        (r"\cos t, \sin t, 0 \le t \le \pi", None, "range"),
    ],
)
def test_whole_formulas_that_are_refused(text, variables, cause, capsys):
    with pytest.raises(ValueError, match=cause):
        implicitize_formula(text, variables=variables)
    assert looks_like_formula(text)
    assert main(["implicitize", text, *(["--variable", variables] if variables else [])]) == 1
    assert not capsys.readouterr().out


def test_labels_count_in_separate_arguments():
    assert implicitize_formula("x(s) = t cos s", t * sin(s)) == x**2 + y**2 - t**2
    with pytest.raises(ValueError, match="not algebraic"):
        implicitize_formula(r="r(phi) = 2 phi")
    with pytest.raises(TypeError, match="both x and y"):
        implicitize_formula("t^2")


def test_a_path_from_one_string():
    assert Path.from_formula("r = 2 sin θ") == Path.from_formula(r="2 sin θ")
    expected = Path.from_formula("t", "t^2", (0, 1))
    assert Path.from_formula("t, t^2", (0, 1)) == Path.from_formula("t, t^2", interval=(0, 1)) == expected
    with pytest.raises(ValueError, match="surface"):
        Path.from_formula("u, v, u v", (0, 1))


def random_expression(rng, depth):
    if not depth:
        return rng.choice([t, t, a, a_1, omega, theta, pi, Rational(3, 2), Rational(12)])
    first, second = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    return rng.choice(
        [
            lambda: first + second,
            lambda: first - 2 * second,
            lambda: first * second,
            lambda: first / (second**2 + 1),
            lambda: sin(first) ** 2 * second,
            lambda: cos(first) / 3,
            lambda: sqrt(first**2 + 1),
            lambda: (first**2 + 2) ** Rational(2, 3),
            lambda: first * exp(-t / 2),
        ]
    )()


@pytest.mark.parametrize("write", [sympy.latex, sympy.mathematica_code, sympy.maple_code, sympy.octave_code, str])
def test_what_other_printers_write_keeps_its_value(write):
    point = {t: 0.3, a: 1.7, a_1: 0.6, omega: 1.1, theta: -0.9}
    for seed in range(40):
        expression = random_expression(random.Random(seed), 3)
        found = parse_expression(write(expression), "x")
        assert float(found.xreplace(point)) == pytest.approx(float(expression.xreplace(point)), abs=1e-9), seed


PIECES = [*"txyra12,;=()[]{}^_/ $\n\\½√", "Sin", ":=", "->", "x(t)=", "r="]
PIECES += [r"\frac", r"\sqrt", r"\cos", r"\left", r"\\", r"\begin{cases}", r"\text"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=8), st.lists(st.sampled_from(PIECES), max_size=8))
def test_any_pasted_text_is_read_or_refused(first, second):
    with contextlib.suppress(ValueError):
        formula = read_formula(f"{''.join(first)},{''.join(second)}")
        assert len(formula.coordinates) == len(formula.variables) + 1

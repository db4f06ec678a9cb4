"""Formulas as people type them."""

import contextlib
import random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, cos, exp, pi, sin, sqrt

from bezimp._formula.arguments import read_formula
from bezimp._formula.parsing import looks_like_formula, parse_expression, split_formula

t, a, b, e, theta, x0, p_1, omega = sympy.symbols("t a b e theta x0 p_1 omega")
READ = {
    "2t^2 - t**3": 2 * t**2 - t**3,
    "-t^2": -(t**2),
    "2^3^2 t^-2": 512 / t**2,
    "3cos(t)": 3 * cos(t),
    "a(1 - cos t)": a * (1 - cos(t)),
    "sin^2(t) + sin(t)^3 + cos²t": sin(t) ** 2 + sin(t) ** 3 + cos(t) ** 2,
    "sin 2t cos t": sin(2 * t) * cos(t),
    "bsin2t + cost": b * sin(2 * t) + cos(t),
    "sin t / cos t": sin(t) / cos(t),
    "x = 1 − θ·π": 1 - theta * pi,
    "x(t) = at": a * t,
    "cos(ωt + 30°)": cos(omega * t + pi / 6),
    "√2 t + √(2t) + cbrt(-8)": sqrt(2) * t + sqrt(2 * t) - 2,
    "0.1 + 1e-3t + ½t²": Rational(1, 10) + t / 1000 + t**2 / 2,
    "e^t + e^2 + e": exp(t) + e**2 + e,
    "[x0 + p_1]{t}": (x0 + p_1) * t,
    "E I S N gamma": sympy.Mul(*sympy.symbols("E I S N gamma")),
    "(t + 1)(t - 1)/2": (t + 1) * (t - 1) / 2,
}
REFUSED = {
    "ambiguous": [
        "1/2t",
        "sin^-1(t)",
        "sin⁻¹t",
        "t2",
        "2 3",
        "sin t/2",
        "e^2t",
        "acos(t)",
        "√2t",
        "sin 2*t",
        "1½",
    ],
    "known": ["radius cos t", "f(t)", "foo(t)", "sinc(t)", "log10(t)", "eval(t)"],
    "limit": ["t^9^9^9", "9^9^9", "1e999999999", "((t^400)^400)^400", "exp(9^99 log 2)", "t^(1/9^99)"],
    "characters|nested": ["t+" * 6000, "(" * 3000, "sin " * 2000, "√" * 3000, "2^" * 2000, "sin^(" * 1500],
    "zero": ["1/0", "t/(t - t)", "1/tan(π/2)"],
    "not real": ["√(-1)", "log(-2)"],
    "early|place|closed|character|defines": ["", "t +", "(t", "t)", "(t]", "t.real", "2ᵗ", "y = t", "t = 1 = 2"],
}


@pytest.mark.parametrize("text", READ)
def test_what_is_read(text):
    assert parse_expression(text, "x") == READ[text]


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_refused(cause):
    for text in REFUSED[cause]:
        with pytest.raises(ValueError, match=f"as x: .*({cause})"):
            parse_expression(text, "x")


@pytest.mark.parametrize("text", ["tg t", "sh t", "cht", "th t", "lg t", "Cot t", "Ln t", "2Pit"])
def test_other_spellings_are_not_read_as_products(text):
    with pytest.raises(ValueError, match=r"ambiguous: write .* for a product"):
        parse_expression(text, "x")


def test_a_variable_may_have_another_spelling_as_its_name():
    assert parse_expression("cos(2th)", "x", ["th"]) == cos(2 * sympy.Symbol("th"))


def test_area_functions_are_not_read_as_products():
    assert parse_expression("arsinh(t) + artanh t", "x") == sympy.asinh(t) + sympy.atanh(t)


def typed(rng, depth):
    """A random expression, and one way to type it as a factor."""
    if not depth:
        return rng.choice(
            [(t, "t"), (a, "a"), (theta, "θ"), (pi, "π"), (Rational(3, 2), "(1.5)"), (Rational(7), "(7)")]
        )
    (first, left), (second, right) = typed(rng, depth - 1), typed(rng, rng.randrange(depth))
    return rng.choice(
        [
            (first + second, f"({left} + {right})"),
            (first - second, f"[{left}{rng.choice('-−')}{right}]"),
            (first * second, f"({left}{rng.choice(['*', ' ', ' × '])}{right})"),
            (first / (second**2 + 1), f"({left}/({right}^2 + 1))"),
            (first**2, f"({left}{rng.choice(['^2', '**2', '²'])})"),
            (sin(first) ** 2, rng.choice([f"(sin^2({left}))", f"(sin({left})^2)"])),
            (3 * cos(first), f"(3cos({left}))"),
        ]
    )


@given(seed=st.integers(0, 2**32))
def test_typed_expressions_keep_their_value(seed):
    expression, text = typed(random.Random(seed), 3)
    point = {t: 0.3, a: 1.7, theta: -0.9}
    assert float(parse_expression(text, "x").subs(point)) == pytest.approx(float(expression.subs(point)), abs=1e-9)


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"tae019.+-*/^()[]√°π²,=_ ", "sin", "exp", "log", "tan", "9^9"]), max_size=14))
def test_any_text_is_read_or_refused(parts):
    with contextlib.suppress(ValueError):
        assert isinstance(parse_expression("".join(parts), "x"), sympy.Expr)


def test_curves():
    for text in ["t, 2t", "(t, 2t)", "y = 2t; x = t", "x(t) = t\ny(t) = 2t", "(t), (2t)"]:
        assert read_formula(text) == ([t, 2 * t], [t])
    assert read_formula("r = θ") == ([theta * cos(theta), theta * sin(theta)], [theta])
    for text in ["t", "t, t, t, t", "x = t, r = t", "y = t^2", ""]:
        with pytest.raises(ValueError, match="as a curve"):
            split_formula(text)


def test_formulas_are_told_from_points_and_files():
    assert all(map(looks_like_formula, ["2t, 3t^2", "1, t", "r = 1", "cos(t, sin t"]))
    others = ["0,0 1,2", "1e3,2 3,4", "1/3,2 nan,4", "[(0,0),(1,2)]", "drawing.svg", "a,b.csv", "dir/font"]
    assert not any(map(looks_like_formula, others))

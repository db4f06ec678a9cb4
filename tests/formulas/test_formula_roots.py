"""Formulas with roots of expressions."""

import random

import mpmath
import pytest
import sympy
from sympy import cos, pi, sqrt

from bezimp import Path, implicitize_formula
from bezimp.cli import main

x, y, z, t, a, b = sympy.symbols("x y z t a b")
CIRCLE = x**2 + y**2


def equation(text):
    return implicitize_formula(r=text[4:]) if text.startswith("r = ") else implicitize_formula(*text.split(","))


KNOWN = {
    "t, sqrt(1 - t^2)": CIRCLE - 1,
    "t, b sqrt(1 - t^2/a^2)": b**2 * x**2 + a**2 * y**2 - a**2 * b**2,
    "t, sqrt(pi - t^2)": CIRCLE - pi,
    "t, sqrt(√2 - t^2)": CIRCLE - sqrt(2),
    "t, sqrt(1e-40 - (t - 1000)^2)": 10**40 * ((x - 1000) ** 2 + y**2) - 1,
    "t, sqrt(-a - t^2)": CIRCLE + a,
    "r = sqrt(cos(2theta))": CIRCLE**2 - x**2 + y**2,
    "r = a sqrt(2cos(2theta))": CIRCLE**2 - 2 * a**2 * (x**2 - y**2),
    "r = sqrt(a^2 cos(2t) + sqrt(b^4 - a^4 sin(2t)^2))": CIRCLE**2 - 2 * a**2 * (x**2 - y**2) + a**4 - b**4,
    "t, t^(3/2)": x**3 - y**2,
    "t, (1 - t^(2/3))^(3/2)": (CIRCLE - 1) ** 3 + 27 * x**2 * y**2,
    "t, cbrt(1 - t^3)": x**3 + y**3 - 1,
    "t, sqrt(1 + sqrt(1 + t))": (y**2 - 1) ** 2 - 1 - x,
    "sqrt(1 + t), sqrt(1 - t)": CIRCLE - 2,
    "t + sqrt(t^2 + 1), t - sqrt(t^2 + 1)": x * y + 1,
    "sqrt(t + √2), t + √2 + sqrt(t + √2)": x**2 + x - y,
    "t, sqrt(1 - t^2) + 10^30 sqrt(4 - 4t^2)": (2 * 10**30 + 1) ** 2 * (x**2 - 1) + y**2,
    "2, sqrt(1 - t^2)": x - 2,
    # The other signs of these roots give other curves.
    "sqrt(1 - t^2), sqrt(1 - t) sqrt(1 + t)": x - y,
    "sqrt(t), sqrt(t^3)": x**3 - y,
    "t, sqrt((1 + t^2)^2)": x**2 + 1 - y,
    "sqrt(exp(t)), exp(t/2)": x - y,
    "t, cbrt(t^3)": x - y,
    "cos t, sqrt(1 - cos(t)^2)": CIRCLE - 1,
    "u, v, sqrt(1 - u^2 - v^2)": CIRCLE + z**2 - 1,
    "u, v, sqrt(u^2 + v^2)": CIRCLE - z**2,
    "u, v, sqrt(1 - (u - 500)^2 - (v + 900)^2)": (x - 500) ** 2 + (y + 900) ** 2 + z**2 - 1,
    "sqrt(1 - u^2) cos v, sqrt(1 - u^2) sin v, a u": a**2 * (CIRCLE - 1) + z**2,
    "u, v, sqrt(b^2 - (sqrt(u^2 + v^2) - a)^2)": (CIRCLE + z**2 + a**2 - b**2) ** 2 - 4 * a**2 * CIRCLE,
    "u, v, sqrt((1 + u^2 + v^2)^2)": CIRCLE + 1 - z,
}


@pytest.mark.parametrize("text", KNOWN)
def test_known_equations(text):
    assert equation(text) in (sympy.expand(KNOWN[text]), sympy.expand(-KNOWN[text]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t, sqrt(t^2)", "perfect power"),
        ("t, sqrt((t - 10^30)^2)", "perfect power"),
        ("t, sqrt(t^2 - √8 t + 2)", "perfect power"),
        ("t, sqrt((t - pi)^2)", "perfect power"),
        ("t, sqrt(2t^2 + 4t + 2)", "perfect power"),
        ("cos(t/2), sqrt(1 + cos t)", "perfect power"),
        ("sqrt(t + 1), sqrt(2t + 2)", "depend on each other"),
        ("sqrt(t), sqrt(a^2 t)", "depend on each other"),
        ("u, v, sqrt((u^2 + v^2 - 1e-9)^2)", "perfect power"),
        ("t, sqrt(-1 - t^2)", "not real"),
        ("t, sqrt(-t^2)", "not real"),
        ("sqrt(t), sqrt(-t)", "not real"),
        ("sqrt(t - 2), sqrt(1 - t)", "not real"),
        ("exp(t), sqrt(-exp(t))", "not real"),
        ("t, sqrt(-1 - sqrt(1 + t))", "not real"),
        ("u, v, sqrt(-1 - u^2 - v^2)", "not real"),
        ("t, sqrt(3 - pi - t^2)", "is real"),
        ("t, sqrt(-a^2 - t^2)", "is real"),
        ("t, 1/(sqrt((1 + t^2)^2) - 1 - t^2)", "zero"),
        ("sqrt((1 + t^2)^2) - t^2, 3", "single point"),
        ("sqrt(u + v + 1), u + v, (u + v)^2", "not a surface"),
        ("t, sqrt(sin t)", "not algebraic"),
        ("t, (1 + t)^(1/33)", "orders"),
        ("t, sqrt(1 + (1 + t)^500)", "too long"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        equation(text)


def random_formula(rng):
    """Its radicands share factors, so many of its roots are perfect squares or depend on each other."""
    inner = rng.choice([t, t, cos(t)])
    factors = [inner + rng.randint(-1, 1), 2 * inner - 1, rng.randint(-1, 3) - inner**2]
    roots = [sqrt(sympy.expand(sympy.prod(rng.choices(factors, k=rng.randint(1, 2))))) for _ in range(2)]
    if rng.random() < 0.3:
        roots[1] = sqrt(rng.choice(factors) + rng.choice([-1, 1]) * roots[0])
    return [rng.choice([0, inner]) + rng.choice([1, -2, inner]) * rng.choice(roots) for _ in range(2)]


def check_on_real_points(parts):
    """Returns whether the formula was taken."""
    try:
        found = sympy.Poly(implicitize_formula(*parts), x, y)
    except ValueError as error:
        found, cause = None, str(error)
    roots = [each.base for part in parts for each in part.atoms(sympy.Pow) if not each.exp.is_Integer]
    with mpmath.workdps(80):
        values = map(sympy.lambdify(t, [*parts, *roots], "mpmath"), mpmath.linspace(-3.21, 3.3, 50))
        points = [row[:2] for row in values if not any(mpmath.im(each) or each < 0 for each in row[2:])]
        if found is None:
            assert not (points and "not real" in cause), parts
            return False
        function = sympy.lambdify([x, y], found.as_expr(), "mpmath")
        assert all(abs(function(*point)) < 1e-45 for point in points), parts
    assert [power for _, power in sympy.factor_list(found.as_expr(), extension=True)[1]] == [1], parts
    return True


def test_an_equation_is_irreducible_and_holds_at_every_real_point():
    rng = random.Random(1)
    assert sum(check_on_real_points(random_formula(rng)) for _ in range(40)) > 20


def test_a_path_refuses_the_root_of_an_expression():
    with pytest.raises(ValueError, match=r"rational.*sqrt\(1 - t\*\*2\)"):
        Path.from_formula("t", "sqrt(1 - t^2)", (0, 1))
    assert Path.from_formula("t", "t^(3/2)", (1, 4))[0](1).tolist() == [4, 8]


def test_command_line(capsys):
    assert main(["implicitize", "t, sqrt(1-t^2)"]) == 0
    assert capsys.readouterr().out == "x**2 + y**2 - 1 = 0\n"

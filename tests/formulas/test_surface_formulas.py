"""Equations of surfaces from formulas."""

import math
import random

import pytest
import sympy
from flint import fmpz_mpoly_ctx
from gmpy2 import mpq
from sympy import Rational, cos, pi, sin, sqrt

from bezimp import implicitize_formula
from bezimp._formula.arguments import read_formula
from bezimp._formula.parsing import looks_like_formula
from bezimp._formula.rationalizing import RationalFormula
from bezimp.cli import main
from bezimp.formulas import _interpolation as interpolation
from bezimp.formulas._iterated_resultants import by_iterated_resultants
from bezimp.formulas._surface_engine import plain_patch

x, y, z, u, v, a, b, c, d, R, r = sympy.symbols("x y z u v a b c d R r")
RING = fmpz_mpoly_ctx.get(list("xyzab"), "lex")
SQUARED = x**2 + y**2 + z**2


def torus(major, minor, height=z):
    return (SQUARED + major**2 - minor**2) ** 2 - 4 * major**2 * (SQUARED - height**2)


def moebius(radius):
    return y * (SQUARED - radius**2) - 2 * z * (x**2 + y**2 + radius * x)


ENNEPER = ((y**2 - x**2) / (2 * z) + 2 * z**2 / 9 + Rational(2, 3)) ** 3 - 6 * (
    (y**2 - x**2) / (4 * z) - (x**2 + y**2 + 8 * z**2 / 9) / 4 + Rational(2, 9)
) ** 2

KNOWN = {
    "sphere": ("cos u sin v, sin u sin v, cos v", SQUARED - 1),
    "sphere in Greek": ("r sin θ cos φ, r sin θ sin ϕ, r cos theta", SQUARED - r**2),
    "stereographic sphere": ("2s/(1 + s^2 + t^2), 2t/(1 + s^2 + t^2), 1 - 2/(1 + s^2 + t^2)", SQUARED - 1),
    "Mercator's sphere": ("sech u cos v, sech u sin v, tanh u", SQUARED - 1),
    "moved sphere": ("a + cos u sin v, b + sin u sin v, cos v", (x - a) ** 2 + (y - b) ** 2 + z**2 - 1),
    "ellipsoid": (
        "a cos u sin v, b sin u sin v, c cos v",
        (b * c * x) ** 2 + (a * c * y) ** 2 + (a * b * z) ** 2 - (a * b * c) ** 2,
    ),
    "torus": ("(2 + cos v) cos u, (2 + cos v) sin u, sin v", torus(2, 1)),
    "torus with constants": ("(R + r cos v) cos u, (R + r cos v) sin u, r sin v", torus(R, r)),
    "torus with a phase": ("(R + r cos v) cos(u + d), (R + r cos v) sin(u + d), r sin v", torus(R, r)),
    "twisted torus": ("(3 + cos(u + v)) cos u, (3 + cos(u + v)) sin u, sin(u + v)", torus(3, 1)),
    "torus with π": ("(π + cos v) cos u, (π + cos v) sin u, sin v", torus(pi, 1)),
    "tilted torus": (
        "(2 + cos v) cos u, (√3 (2 + cos v) sin u - sin v)/2, ((2 + cos v) sin u + √3 sin v)/2",
        torus(2, 1, (sqrt(3) * z - y) / 2),
    ),
    "cone": ("u cos v, u sin v, a u", a**2 * (x**2 + y**2) - z**2),
    "cylinder": ("a cos u, sin u + cos u, v", x**2 + (a * y - x) ** 2 - a**2),
    "one sheet": ("cosh u cos v, cosh u sin v, sinh u", x**2 + y**2 - z**2 - 1),
    "one sheet by its lines": ("cos u - v sin u, sin u + v cos u, v", x**2 + y**2 - z**2 - 1),
    "two sheets": ("sinh u cos v, sinh u sin v, c cosh u", z**2 - c**2 * (x**2 + y**2 + 1)),
    "paraboloid": ("√u cos v, √u sin v, u", x**2 + y**2 - z),
    "Enneper": ("u - u^3/3 + u v^2, -v + v^3/3 - v u^2, u^2 - v^2", 18**3 * z**3 * ENNEPER),
    "Möbius": ("(1 + v cos(u/2)) cos u, (1 + v cos(u/2)) sin u, v sin(u/2)", moebius(1)),
    "Möbius with a radius": ("(R + v cos(u/2)) cos u, (R + v cos(u/2)) sin u, v sin(u/2)", moebius(R)),
    "Whitney": ("uv, u, v^2", x**2 - y**2 * z),
    "Roman": (
        "a cos u sin u cos^2(v), a sin u sin v cos v, a cos u sin v cos v",
        (x * y) ** 2 + (y * z) ** 2 + (z * x) ** 2 - a * x * y * z,
    ),
    "cross-cap": (
        "sin u sin v cos v, sin 2u sin^2(v), cos 2u sin^2(v)",
        4 * x**2 * (SQUARED + z) + y**2 * (y**2 + z**2 - 1),
    ),
    "Plücker": ("v cos u, v sin u, sin 2u", z * (x**2 + y**2) - 2 * x * y),
    "monkey saddle": ("u cos v, u sin v, u^3 cos 3v", x**3 - 3 * x * y**2 - z),
    "graph": ("x, y, x y", x * y - z),
    "exponentials": ("e^u, e^(2v), exp(u + v)", x**2 * y - z**2),
    "past the engine": ("u, v, u^60 v^60 + u", x**60 * y**60 + x - z),
    "level plane": ("u, v, a", z - a),
    "turned plane": ("u cos d, u sin d, v", x * sin(d) - y * cos(d)),
    "improper with a constant": ("u^2, v^2 + a u^2, u^2 v^2", x * (y - a * x) - z),
    "cancels in the field": ("(u^2 - 2)/(u - √2), v, u^2 + a v", (x - sqrt(2)) ** 2 + a * y - z),
    "improper in the field": ("(u + √2 v)^2, v, (u + √2 v)^4 + √3 v^2", x**2 + sqrt(3) * y**2 - z),
    "lower degree in the field": ("(u + √2)^2, v, (u + √2)^4 + a v^2", x**2 + a * y**2 - z),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_surfaces(name):
    formula, expected = KNOWN[name]
    found, expected = implicitize_formula(*formula.split(",")), sympy.expand(expected)
    assert found in (expected, -expected)


def terms_of(equation):
    """By the powers of x, y, z, a and b. sympy.Poly takes far longer."""
    terms = ((monomial.as_powers_dict(), value) for monomial, value in equation.as_coefficients_dict().items())
    return {tuple(int(powers[each]) for each in (x, y, z, a, b)): int(value) for powers, value in terms}


def random_formula(seed):
    """Rational or circular in each variable, with no constant, or with one or two."""
    rng = random.Random(seed)
    in_u, in_v = (rng.choice([[1, w, w**2], [1, w], [1, cos(w), sin(w)]]) for w in (u, v))

    def polynomial():
        return sum(rng.randint(-3, 3) * first * second for first in in_u for second in in_v)

    parts, bottom = [polynomial() for _ in range(3)], polynomial() if seed % 2 else 1
    for k, constant in enumerate([a, b][: seed % 3]):
        parts[k] += constant * rng.choice(in_u[1:])
    return [part / bottom for part in parts]


@pytest.mark.parametrize("seed", range(10))
def test_random_surfaces_satisfy_an_irreducible_equation(seed):
    formula, rng = random_formula(seed), random.Random(seed)
    terms = terms_of(implicitize_formula(*formula))
    content, factors = RING.from_dict(terms).factor()
    assert abs(content) == 1 and [power for _, power in factors] == [1]
    for _ in range(2):
        values = {symbol: Rational(rng.randint(50, 10**6), rng.randint(50, 999)) for symbol in (u, v, a, b)}
        for w in (u, v):
            values |= {
                cos(w): (1 - values[w] ** 2) / (1 + values[w] ** 2),
                sin(w): 2 * values[w] / (1 + values[w] ** 2),
            }
        point = [mpq(each.p, each.q) for each in (part.xreplace(values) for part in (*formula, a, b))]
        assert sum(value * math.prod(map(pow, point, powers)) for powers, value in terms.items()) == 0


@pytest.mark.parametrize(
    ("name", "centres"),
    # A narrow range of centres meets special cases, such as a radius of zero.
    [("ellipsoid", 2**14), ("torus with constants", 1), ("Möbius with a radius", 1), ("improper with a constant", 1)],
)
def test_interpolation_agrees_with_resultants(name, centres, monkeypatch):
    monkeypatch.setattr(interpolation, "_CENTRE_RANGE", centres)
    formula = RationalFormula(read_formula(*KNOWN[name][0].split(",")))
    expected = by_iterated_resultants(formula, 60)
    assert interpolation.Interpolation(formula, 60).equation() in (expected, -expected)


def test_a_dense_surface_with_a_constant():
    formula = [u**3 * v**2 + a * u + v, u**3 * v**2 + u * v**2 + u + 1, 3 * u**2 * v**2 + 2 * u**3 - v + u * v]
    special = RING.from_dict(terms_of(implicitize_formula(*formula))).subs({"a": -7}).primitive()[1]
    expected = RING.from_dict(terms_of(implicitize_formula(*(part.subs(a, -7) for part in formula))))
    assert special in (expected, -expected)


def test_variables():
    saddle = x * y - z
    assert implicitize_formula("p", "q", "p q") == saddle
    assert implicitize_formula("s", "t", "s t + u") == saddle + u
    for variables in ["u,v", "v u", [u, v], ("u", v)]:
        assert implicitize_formula("u + s", "v", "u v + t", variables=variables) == sympy.expand(
            (x - sympy.Symbol("s")) * y + sympy.Symbol("t") - z
        )
    assert implicitize_formula("α", "β", "a alpha β", variables="α, β") == a * x * y - z
    theta, phi = sympy.symbols("θ φ", real=True)
    assert implicitize_formula(theta, phi, a * theta * phi) == a * x * y - z
    assert implicitize_formula("x(u, v) = u", "y(u,v) = v", "z = 0.1 u v") == x * y - 10 * z
    assert implicitize_formula("z t", "t^2") == x**2 - y * z**2


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("u cos v, u sin v, v", r"cos\(v\) together with v.*surface is in general not algebraic"),
        ("cosh u cos v, cosh u sin v, u", r"cosh\(u\) together with u"),
        ("cos(u v), sin u, v", "a multiple of u plus a multiple of v"),
        ("u, v, log(u^2 + v^2)", r"log\(u\*\*2 \+ v\*\*2\)"),
        ("cos t, sin t, t", "t alone, so it is a curve"),
        ("u + v, (u + v)^2, a", "is a curve"),
        ("cos(u - v), sin(u - v), cos(2u - 2v)", "is a curve"),
        ("u + √2 v, (u + √2 v)^2, √2 u + 2v", "is a curve"),
        ("1, 2, 3", "single point"),
        ("cos^2(u) + sin^2(u), cosh^2(v) - sinh^2(v), a", "single point"),
        ("u, v, z u", "z is a coordinate"),
        ("u + s, v + t, u v", "any two of s, t, u, v"),
        ("p, q, a p q", "any two of a, p, q"),
        ("u, v, 1/(cos^2(a) + sin^2(a) - 1)", "zero"),
        ("u^9 + a u v + v^7, u^8 v + v^9 + u, u^7 + v^8 + u v", "too long"),
        ("u^12 + v^11 + u v, u^11 + v^12 + u, u^6 v^6 + v", "degree"),
    ],
)
def test_refusals_name_the_cause(formula, cause):
    with pytest.raises(ValueError, match=cause):
        implicitize_formula(*formula.split(","))


def test_bad_arguments():
    for variables in ["u", "u,u", "u,v,w"]:
        with pytest.raises(ValueError, match="two variables"):
            implicitize_formula("u", "v", "u v", variables=variables)
    with pytest.raises(ValueError, match="u alone"):
        implicitize_formula("u", "v", "u v", variables="u,w")
    for arguments in [{"z": "u"}, {"z": "u", "r": "v"}, {"x": "u", "y": "v", "z": "u v", "r": 1}]:
        with pytest.raises(TypeError, match="x, y and z"):
            implicitize_formula(**arguments)


def test_a_formula_without_constants_is_a_patch():
    patch = plain_patch(RationalFormula(read_formula("u", "v/2", "u v^2")))
    assert patch(3, 4).tolist() == [3, 2, 48]
    assert plain_patch(RationalFormula(read_formula("u", "v", "√2 u v"))) is None


def test_surfaces_are_told_from_points():
    for text in ["u, v, uv", "(u, v, u v)", "z = u v; x = u; y = v", "x(u, v) = u, y(u, v) = v, z(u, v) = u v"]:
        assert looks_like_formula(text) and read_formula(text) == ([u, v, u * v], [u, v])
    others = ["1,0,1 1,1,1", "1,0,1", "1e3,0,1", "0,0 1,e", "0 0; 1 nan; 2 0", "a,b,c.csv"]
    assert not any(map(looks_like_formula, others))


@pytest.mark.parametrize(
    ("words", "output"),
    [
        (["x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v"], "x**4 + 2*x**2*y**2 + 2*x**2*z**2 + y**4"),
        (["u v, u, v^2"], "-y**2*z + x**2 = 0"),
        (["p, q, a p q", "--variable", "p,q"], "a*x*y - z = 0"),
        (["u, v, a u^2", "--format", "latex"], "a x^{2} - z = 0"),
    ],
)
def test_command_line(words, output, capsys):
    assert main(["implicitize", *words]) == 0
    assert output in capsys.readouterr().out


def test_command_line_does_not_take_a_surface_for_a_path(capsys):
    assert main(["contains", "u, v, u v", "0,0"]) != 0
    assert "is a surface" in capsys.readouterr().err

"""Exact and rounded equations of patches, against python-flint."""

import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import bezimp
from bezimp import Patch, implicitize
from bezimp.cli import main
from support.cases.surface_families import (
    FAMILIES,
    ONE,
    draw,
    from_parts,
    is_surface,
    is_the_equation,
    parts_of,
    polynomial,
    u,
    v,
)
from support.tea_set import FOLDER, needs_tea_set

SADDLE = Patch([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]])
TEA_SET_DEGREES = {
    "teapot": [9] * 12 + [18] * 8 + [13] * 4 + [9] * 8,
    "teacup": [15] * 12 + [18] * 2 + [15] * 4 + [13] * 4 + [15] * 4,
    "teaspoon": [15 if k in (1, 3, 5, 9, 13, 15) else 18 for k in range(1, 17)],
}


def check(patch, parts, **options):
    if is_surface(parts):
        assert is_the_equation(implicitize(patch, **options).power_coefficients(), parts)
    else:
        with pytest.raises(ValueError, match="a curve or a point"):
            implicitize(patch, **options)


def random_patch(m, n, seed=0):
    rng = np.random.default_rng(seed)
    return Patch(rng.random((m + 1, n + 1, 3)), 1 + rng.random((m + 1, n + 1)))


def is_zero_at_samples(equation, patch):
    return not equation(*patch([Fraction(1, 3), Fraction(5, 7)], [Fraction(2, 11), Fraction(1, 2)]).T).any()


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=8)
@given(st.integers(0, 2**32))
def test_every_family(family, seed):
    check(*draw(family, random.Random(seed)))


@pytest.mark.parametrize("family", ["long numbers", "fat base point", "improper in both", "torus"])
def test_every_vector_path(family, vector_path):
    check(*draw(family, random.Random(1)), workers=2)


def test_known_surfaces():
    x_of_torus = 3 + u**2
    cases = {
        "x*y - z = 0": [u, v, u * v, ONE],
        "x**2 + y**2 + z**2 - 1 = 0": [2 * u, 2 * v, 1 - u**2 - v**2, 1 + u**2 + v**2],
        "-y**2*z + x**2 = 0": [u * v, u, v**2, ONE],
        "z - 3 = 0": [u**3 + v, v**2, 3 * ONE, ONE],
        "x**2 - y = 0": [u, u**2, v**3, ONE],
    }
    for text, parts in cases.items():
        assert str(implicitize(from_parts(parts))) == text
    torus = from_parts([x_of_torus * (1 - v**2), x_of_torus * 2 * v, 2 * u * (1 + v**2), (1 + u**2) * (1 + v**2)])
    sympy = pytest.importorskip("sympy")
    x, y, z = sympy.symbols("x y z")
    assert implicitize(torus).to_sympy() == sympy.expand((x**2 + y**2 + z**2 + 3) ** 2 - 16 * (x**2 + y**2))


@pytest.mark.parametrize("special", ["base point", "improper", "plane", "curve", "common factor"])
def test_a_patch_that_is_special_modulo_the_first_primes(special, vector_path):
    """The kernels' primes are the largest under 1.09e8, so every one of the first blocks is unlucky here."""
    rng = random.Random(0)
    primes = [p for p in range(109_000_000, 108_999_000, -1) if fmpz(p).is_prime()][:40]
    residues = {
        "base point": [u * polynomial(rng, 1, 2) + v * polynomial(rng, 2, 1) for _ in range(4)],
        "improper": [polynomial(rng, 1, 2).compose(u**2, v) for _ in range(4)],
        "plane": [u, v, u + v, ONE],
        "curve": [u, u**2, 1 + u**2, ONE + 3 * u],
        "common factor": [(u - v) * polynomial(rng, 1, 1) for _ in range(4)],
    }[special]
    for unlucky in (primes, primes[1::2]):
        parts = [part + math.prod(unlucky) * polynomial(rng, 2, 2) for part in residues]
        equation = implicitize(from_parts(parts))
        assert equation.total_degree == 8
        assert is_zero_at_samples(equation, from_parts(parts))


def test_a_short_equation_from_long_numbers():
    """The guess comes early, and the certificate needs many more primes."""
    a, b = 10**900 * u + 7**800 * v + 1, 3**1500 * v - u
    assert str(implicitize(from_parts([a, b, a * b, ONE]))) == "x*y - z = 0"


def test_very_long_numbers():
    rng = random.Random(0)
    parts = [polynomial(rng, 1, 1, 2**50_000) for _ in range(4)]
    check(from_parts(parts), parts)


@pytest.mark.parametrize(("m", "n"), [(3, 3), (1, 12), (4, 3)])
def test_a_generic_patch_has_degree_2mn_with_any_workers(m, n):
    rng = np.random.default_rng(m)
    patch = Patch(rng.integers(-99, 99, (m + 1, n + 1, 3)), rng.integers(1, 99, (m + 1, n + 1)))
    equation = implicitize(patch)
    assert equation.total_degree == 2 * m * n
    assert is_zero_at_samples(equation, patch)
    assert equation == implicitize(patch, workers=3)


@pytest.mark.parametrize("shape", ["odd degree", "revolution", "translation", "graph", "covered twice"])
def test_lines_with_enough_points_to_halve(shape, vector_path):
    """Some of these are too special to be halved, which the kernel must notice."""
    rng = random.Random(0)
    radius, height = polynomial(rng, 6, 0), polynomial(rng, 6, 0)
    parts = {
        "odd degree": [u * polynomial(rng, 3, 2) + v * polynomial(rng, 4, 1) for _ in range(4)],
        "revolution": [radius * (1 - v**2), radius * 2 * v, height * (1 + v**2), 1 + v**2],
        "translation": [*(polynomial(rng, 4, 0) + polynomial(rng, 0, 4) for _ in range(3)), ONE],
        "graph": [u, v, polynomial(rng, 7, 6), ONE],
        "covered twice": [polynomial(rng, 2, 2).compose(u + v, u * v) for _ in range(4)],
    }[shape]
    check(from_parts(parts), parts)


@pytest.mark.parametrize("point", [(67, -71, 83), (38, -34, 84)])
def test_a_surface_through_the_points_that_give_the_scale(point):
    rng = random.Random(0)
    parts = [u * polynomial(rng, 1, 2, 10**9) + v * polynomial(rng, 2, 1, 10**9) + start for start in (*point, 1)]
    check(from_parts(parts), parts)


def test_an_equation_of_more_terms_than_are_lifted_at_once():
    rng = np.random.default_rng(0)
    patch = Patch(rng.integers(-9, 9, (8, 3, 3)), rng.integers(1, 9, (8, 3)))
    equation = implicitize(patch)
    assert equation.total_degree == 28
    assert is_zero_at_samples(equation, patch)


@pytest.mark.parametrize("vertex", [(1, 0, 0, 0), (0, 2, 0, 0), (3, -2, 5, 0), (0, 0, 0, 1), (4, 0, -9, 6)])
@pytest.mark.parametrize("seed", range(4))
def test_cones_and_cylinders(vertex, seed):
    rng = random.Random(seed)
    along, towards = polynomial(rng, seed // 2, 1) + 11, polynomial(rng, 2, 2)
    parts = [polynomial(rng, 4, 0) * along + coordinate * towards for coordinate in vertex]
    if seed % 2:
        parts = [part.compose(v, u**2) for part in parts]
    check(from_parts(parts), parts)


def test_a_surface_that_is_a_cone_only_where_it_is_sampled():
    rng = random.Random(0)
    parts = [polynomial(rng, 3, 0) + k * v + (v - 1009) * (v - 1010) * polynomial(rng, 1, 0) for k in (1, 2, 3, 0)]
    check(from_parts(parts), parts)


def test_a_cylinder_has_the_equation_of_its_profile():
    profile = np.random.default_rng(0).integers(-9, 9, (31, 3))
    patch = Patch([profile, np.add(profile, (0, 0, 1))])
    flat = implicitize(bezimp.Curve(profile[:, :2])).power_coefficients()
    assert implicitize(patch).power_coefficients()[..., 0].tolist() == flat.tolist()


def test_an_inner_map_of_high_degree_is_removed():
    """At its full bidegree this would take many minutes."""
    parts = [polynomial(random.Random(k), 2, 1) for k in range(4)]
    covering = from_parts([part.compose(u**25 - 2 * u, v**2) for part in parts])
    assert implicitize(covering) == implicitize(from_parts(parts))


def test_points_and_curves_are_refused():
    for points in ([[(1, 2, 3)]], np.ones((3, 3, 3)), [[(0, 0, 0), (1, 2, 3), (2, 0, 1)]] * 2):
        with pytest.raises(ValueError, match="a curve or a point"):
            implicitize(Patch(points))


def test_the_limit_applies_to_the_lowest_terms():
    for m, n in ((8, 8), (11, 10), (100, 100)):
        with pytest.raises(ValueError, match="degree 100"):
            implicitize(random_patch(m, n))
    grid = np.indices((31, 31)).astype(object)
    raised = Patch(np.stack([30 * grid[0], 30 * grid[1], grid[0] * grid[1]], axis=-1))
    assert str(implicitize(raised)) == "x*y - 900*z = 0"


@pytest.mark.parametrize("degree", [11, 100])
def test_a_flat_patch_has_no_limit(degree):
    x, y = np.random.default_rng(0).integers(-99, 99, (2, degree + 1, degree + 1))
    assert str(implicitize(Patch(np.dstack([x, y, x - 2 * y + 3])))) == "x - 2*y - z + 3 = 0"


def test_a_float_patch_gets_the_rounded_equation_of_its_doubles():
    patch = random_patch(2, 2)
    exact, rounded = implicitize(patch, exact=True), implicitize(patch)
    assert is_the_equation(exact.power_coefficients(), parts_of(patch))
    assert rounded.box == tuple(end(patch.points[..., axis]) for axis in range(3) for end in (np.min, np.max))
    values = [Fraction(*map(int, c.as_integer_ratio())) for c in exact.on_box(rounded.box).coefficients.flat]
    largest = max(values, key=abs)
    assert rounded.coefficients.ravel().tolist() == [float(value / largest) for value in values]
    assert abs(rounded(*patch(np.linspace(0, 1, 9), 0.3).T)).max() < 1e-15
    assert implicitize(patch, precision=53).coefficients.ravel().tolist() == rounded.coefficients.ravel().tolist()


def test_equations_are_stored_whole():
    patch = random_patch(1, 2)
    for equation in (implicitize(patch), implicitize(patch, exact=True), implicitize(patch, precision=90)):
        for copy in (pickle.loads(pickle.dumps(equation)), bezimp.loads(bezimp.dumps(equation))):
            assert (copy, copy.distance(0.1, 0.2, 0.3)) == (equation, equation.distance(0.1, 0.2, 0.3))


@pytest.mark.parametrize("options", [{"tol": 1e-9}, {"normalize": False}, {"method": "bezout"}, {"box": (0, 1, 0, 1)}])
def test_options_for_curves_are_refused(options):
    with pytest.raises(ValueError, match=r"for curves|box"):
        implicitize(SADDLE, **options)


def test_an_ill_suited_box_warns_the_caller():
    with pytest.warns(bezimp.BezimpWarning, match="box") as caught:
        implicitize(random_patch(2, 2), box=(100, 101) * 3)
    assert caught[0].filename == __file__


def test_progress_is_reported_and_can_stop_the_job():
    seen = []

    def watch(fraction):
        seen.append(fraction)
        if len(set(seen)) > 2:
            raise LookupError

    with pytest.raises(LookupError):
        implicitize(random_patch(5, 4), progress=watch)
    assert seen == sorted(seen)
    assert 0 < seen[-1] < 1
    implicitize(SADDLE, progress=seen.append)
    assert seen[-1] == 1


@needs_tea_set
@pytest.mark.parametrize("name", TEA_SET_DEGREES)
def test_the_tea_set(name):
    patches = bezimp.read_patches(FOLDER / f"{name}.newell")
    equations = list(map(implicitize, patches))
    assert [equation.total_degree for equation in equations] == TEA_SET_DEGREES[name]
    assert all(map(is_zero_at_samples, equations, patches))
    assert is_the_equation(equations[0].power_coefficients(), parts_of(patches[0]))


def test_the_command_line(capsys, tmp_path):
    file = tmp_path / "saddles.bpt"
    file.write_text("2\n" + "1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0.1\n" * 2)
    assert main(["implicitize", str(file)]) == 0
    assert capsys.readouterr().out == "x*y - 10*z = 0\n" * 2
    assert main(["implicitize", str(file), "--float", "-f", "json"]) == 0
    assert bezimp.loads(capsys.readouterr().out) == [
        implicitize(each, exact=False) for each in bezimp.read_patches(file)
    ]
    for refused in (["intersect"], ["implicitize", "--degree", "2"], ["implicitize", "--tol", "0.1"]):
        assert main([*refused, str(file)]) == 1
        assert "patches" in capsys.readouterr().err
    pytest.importorskip("matplotlib")
    assert main(["plot", str(file), "-o", str(tmp_path / "saddles.png")]) == 0


def test_a_formula_on_the_command_line(capsys):
    pytest.importorskip("sympy")
    assert main(["implicitize", "x = u, y = v, z = u v", "-f", "glsl"]) == 0
    assert "vec3" in capsys.readouterr().out

"""Arguments of the wrong kind get an error that says what they are."""

import shutil
import subprocess

import matplotlib
import pytest

import bezimp
from bezimp import Curve, Patch, Path

matplotlib.use("Agg")
LINE = Curve([(0, 0), (1, 1)])
SADDLE = Patch([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]])
F = bezimp.implicitize([(0, 0), (1, 2), (2, 0)])
TAKE_CURVES = [
    Curve,
    Path,
    bezimp.segments,
    bezimp.implicitize_many,
    bezimp.intersect_all,
    bezimp.self_intersections,
    bezimp.mu_basis,
    lambda given: bezimp.intersect(LINE, given),
    lambda given: bezimp.intersect_many(given, given),
    lambda given: bezimp.nearest(given, (0, 0)),
    lambda given: bezimp.contains(given, (0, 0)),
    lambda given: bezimp.split(given, LINE),
]
TAKE_LISTS = [
    *TAKE_CURVES,
    Patch,
    Patch.triangle,
    LINE,
    LINE.transformed,
    bezimp.patches,
    bezimp.implicitize,
    bezimp.plot,
    bezimp.dumps,
    bezimp.linalg.determinant,
    lambda given: Curve.from_power(given, given),
    lambda given: Curve([(0, 0), (1, 1)], given),
    lambda given: Patch.from_power(given, given, given),
    lambda given: F(given, 0),
    lambda given: SADDLE(given, 0),
    lambda given: bezimp.approximate(given, 2),
    lambda given: bezimp.nearest(LINE, given),
    lambda given: bezimp.contains("M0,0 H1 V1 Z", given),
    lambda given: bezimp.segments(given, knots=given),
]


def lists_that_contain_themselves():
    for start in ([], [LINE], [SADDLE], [(0, 0)], [[(0, 0), (1, 1)]], ["M0,0 H1"]):
        for copies in (1, 2):
            looped = list(start)
            looped += [looped] * copies
            yield looped
            yield [(looped,)]
    deep = [LINE]
    for _ in range(3000):
        deep = [LINE, deep]
    yield deep


@pytest.mark.parametrize("function", TAKE_LISTS)
def test_a_list_that_contains_itself_is_refused(function):
    for looped in lists_that_contain_themselves():
        with pytest.raises((TypeError, ValueError)) as caught:
            function(looped)
        assert len(str(caught.value)) < 300


def test_the_error_says_that_a_list_contains_itself():
    looped = [LINE]
    looped.append(looped)
    with pytest.raises(ValueError, match=r"^a list contains itself"):
        Path(looped)


@pytest.mark.parametrize("function", TAKE_CURVES)
@pytest.mark.parametrize("given", [SADDLE, [SADDLE, SADDLE]])
def test_patches_in_place_of_curves_are_named(function, given):
    with pytest.raises(TypeError, match=r"surface.*bezimp\.implicitize"):
        function(given)


def test_a_list_of_patches_is_told_from_one():
    with pytest.raises(TypeError, match=r"a list of patches.*on each"):
        bezimp.implicitize([SADDLE, SADDLE])
    with pytest.raises(TypeError, match="holds 2"):
        Patch([SADDLE, SADDLE])


def test_the_advice_for_flint_numbers_works():
    flint = pytest.importorskip("flint")
    with pytest.raises(TypeError, match=r"python-flint fmpq.*str\(value\)"):
        Curve([(flint.fmpq(1, 3), 0), (1, 1)])
    assert Curve([(str(flint.fmpq(1, 3)), 0), (1, 1)]) == Curve([("1/3", 0), (1, 1)])


@pytest.mark.parametrize("name", ["int", "double", "return", "typeof", "main", "pow", "hypotf", "y1", "exit"])
def test_names_that_c_reserves_are_refused(name):
    for written in (F, bezimp.mu_basis(LINE).inversion):
        with pytest.raises(ValueError, match="reserved in C"):
            written.to_c(name)


@pytest.mark.parametrize("name", ["vec3", "mat2x3", "in", "sampler2D", "gl_F", "a__b", "main", "length", "half"])
def test_names_that_glsl_reserves_are_refused(name):
    with pytest.raises(ValueError, match="reserved in GLSL"):
        F.to_glsl(name)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_names_that_the_code_uses_or_the_other_language_reserves_compile():
    names = ["x", "y", "f", "u", "u0", "u_rest", "vec3", "integer", "power", "distance"]
    code = "#include <math.h>\n" + "".join(map(F.to_c, names))
    done = subprocess.run(["cc", "-Werror", "-fsyntax-only", "-xc", "-"], input=code, text=True, capture_output=True)
    assert done.returncode == 0, done.stderr

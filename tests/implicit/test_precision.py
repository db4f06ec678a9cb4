"""precision=bits, against Fractions, and the storage of wide curves and equations."""

import json
import math
import pickle
import random
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpfr, mpq
from hypothesis import given
from hypothesis import strategies as st

import bezimp
from bezimp import Curve, implicitize
from bezimp.cli import main
from support import DATA

CUBIC = Curve([(0, "1/3"), (7, 4), (-3, 5), (4, 0)], [1, 2, "1/7", 1])
WIDE = mpfr(1 + mpq(1, 2**100), 200)


def fraction(value):
    return Fraction(*map(int, value.as_integer_ratio()))


fractions = np.vectorize(fraction, otypes=[object])


def nearest(value, bits):
    if not value:
        return value
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    exponent += abs(value) >= Fraction(2) ** exponent
    ulp = Fraction(2) ** (exponent - bits)
    return round(value / ulp) * ulp


def assert_rounded(found, exact, bits):
    assert np.shape(found) == np.shape(exact)
    for number, value in zip(np.ravel(found), np.ravel(exact)):
        assert (type(number), number.precision, fraction(number)) == (mpfr, bits, nearest(value, bits))


def reference(curve, box, normalize=True):
    """The exact equation, and the factor that scales it."""
    exact = implicitize(curve, exact=True, box=box, normalize=normalize)
    return exact, 1 / max(fractions(exact.coefficients).flat, key=abs) if normalize else 1


def random_curve(seed):
    rng = random.Random(seed)
    count = 2 + seed % 5
    weights = [rng.uniform(0.5, 2) for _ in range(count)] if seed % 2 else None
    return Curve([(rng.uniform(-5, 5), rng.uniform(90, 99)) for _ in range(count)], weights)


@pytest.mark.parametrize("normalize", [True, False])
@pytest.mark.parametrize("bits", [2, 24, 53, 300, 1100])
def test_coefficients(bits, normalize):
    for curve in [CUBIC, *map(random_curve, range(6))]:
        F = implicitize(curve, precision=bits, normalize=normalize)
        exact, factor = reference(curve, F.box, normalize)
        true = fractions(exact.coefficients) * factor
        assert_rounded(F.coefficients, true, bits)
        assert_rounded(F.power_coefficients(), fractions(exact.power_coefficients()) * factor, bits)
        assert abs(fractions(F.coefficients) - true).max() <= fraction(F.error) * abs(true).max()
        assert (F.exact, F.precision, F.degree, type(F.error)) == (
            False,
            bits,
            exact.degree,
            mpfr if bits > 1073 else float,
        )


@pytest.mark.parametrize("normalize", [True, False])
def test_53_bits_are_the_correctly_rounded_doubles(normalize):
    for curve in [
        CUBIC,
        Curve([(0, 1), (5, 1)]),
        Curve([(0, 1), (5, 1 + mpq(1, 2**52))]),
        *map(random_curve, range(10)),
    ]:
        F = implicitize(curve, precision=53, normalize=normalize)
        doubles = implicitize(curve, exact=False, rtol=0, normalize=normalize)
        assert (F.box, F.coefficients.tolist(), F.error) == (doubles.box, doubles.coefficients.tolist(), doubles.error)
    assert (doubles.precision, implicitize(CUBIC).precision) == (53, None)


@given(st.fractions(), st.floats(-1e9, 1e9), st.integers(2, 200))
def test_values(x, y, bits):
    F = implicitize(CUBIC, precision=bits)
    exact, factor = reference(CUBIC, F.box)
    value, (along_x, along_y) = fraction(exact(x, Fraction(y))), fractions(exact.gradient(x, Fraction(y)))
    assert_rounded(F(x, y), value * factor, bits)
    assert_rounded(F.gradient(x, y), [along_x * factor, along_y * factor], bits)
    square, scale = value**2 / (along_x**2 + along_y**2), 2**3000
    assert_rounded(F.distance(x, y), Fraction(math.isqrt(math.floor(square * scale**2)), scale), bits)


def test_arguments_broadcast_and_keep_their_digits():
    F = implicitize([(0, 0), (1, 1)], precision=20, normalize=False)
    values = abs(fractions(F([[WIDE], ["4/3"]], [1.0, 1, WIDE])))
    assert values[0].tolist() == [Fraction(1, 2**100)] * 2 + [0]
    assert F(np.empty((0, 1)), [1, 2]).shape == (0, 2)
    with pytest.raises(ValueError, match="finite"):
        F(math.nan, 0)
    circle = implicitize(Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2]), precision=80)
    assert circle.distance([0, 1], 0).tolist() == [math.inf, 0]


def test_boxes():
    box = ("1/3", WIDE, 0.5, 2)
    F = implicitize(CUBIC, precision=150, box=box)
    assert F.box == (mpq(1, 3), WIDE, 0.5, 2)
    assert implicitize(CUBIC, precision=150).on_box((1e9, 2e9, 0, 1)).on_box(box) == F
    exact, factor = reference(CUBIC, box)
    assert_rounded(F.coefficients, fractions(exact.coefficients) * factor, 150)
    huge = implicitize([(0, 0), (10**400, 1), (1, 2)], precision=60)
    assert (huge.box, huge(1, 2)) == ((0, 10**400, 0, 2), 0)
    assert bezimp.loads(bezimp.dumps(huge)) == huge


def everything_about(curve):
    F = implicitize(curve, precision=1200).on_box((0, WIDE, 0, "1e-30"))
    copies = pickle.loads(pickle.dumps(F)), bezimp.loads(bezimp.dumps(F))
    numbers = [*F.coefficients.flat, *F.power_coefficients().flat, F(WIDE, 1e99), *F.gradient(1, WIDE), F.error]
    return [*numbers, F.distance(WIDE, 0.1)], str(F), repr(F), F.to_c(), F.to_glsl(), hash(F), copies


def test_the_context_neither_matters_nor_changes():
    points = [(0, 0), (WIDE, 3), (mpfr("0.1", 90), 1)]
    expected = everything_about(points)
    traps = {f"trap_{name}": True for name in ("inexact", "overflow", "underflow", "erange", "invalid")}
    with gmpy2.context(precision=3, round=gmpy2.RoundDown, emin=-9, emax=9, subnormalize=True, **traps):
        before = repr(gmpy2.get_context())
        found = everything_about(points)
        assert repr(gmpy2.get_context()) == before
    assert found == expected


def test_writing():
    F = implicitize([(0, 0), (1, 3), (2, 0)], precision=100, box=(0, 1, 0, 1))
    assert str(F) == f"-x**2 + 2*x - 0.{'6' * 31}7*y = 0"
    assert f"0.{'6' * 31}7 y" in F.to_latex()
    assert repr(F).endswith("100 bits>")
    sympy = pytest.importorskip("sympy")
    expression = implicitize([(0, 0), (1, 3), (2, 0)], precision=20_000, box=(0, 1, 0, 1)).to_sympy()
    value = sympy.Rational(expression.subs({"x": sympy.Rational(1, 7), "y": 1}))
    assert abs(value - sympy.Rational(-59, 147)) < sympy.Rational(1, 2**19_999)


def test_plot():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    assert bezimp.plot(implicitize(CUBIC, precision=100), ax=figure.subplots()).collections


@pytest.mark.parametrize("format", ["text", "json", "latex", "c", "glsl"])
def test_command_line(format, capsys):
    F = implicitize([(0, 0), (1, 3), (2, 0)], precision=100)
    assert main(["implicitize", "0,0 1,3 2,0", "--precision", "100", "--format", format]) == 0
    texts = {"text": str(F), "json": bezimp.dumps([F]), "latex": F.to_latex(), "c": F.to_c(), "glsl": F.to_glsl()}
    assert capsys.readouterr().out.strip() == texts[format].strip()


@pytest.mark.parametrize("options", [["--precision", "1"], ["--precision", "x"], ["--precision", "99", "--exact"]])
def test_bad_command_line(options):
    with pytest.raises(SystemExit, match="2"):
        main(["implicitize", "0,0 1,3", *options])


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"precision": 1}, ValueError),
        ({"precision": 2**20 + 1}, ValueError),
        ({"precision": 100.0}, TypeError),
        ({"precision": 100, "exact": True}, ValueError),
    ],
)
def test_bad_precision(options, error):
    with pytest.raises(error, match="precision"):
        implicitize(CUBIC, **options)


def test_tol():
    raised = [(0.0, 0.0), (0.2 / 3, 0.4 / 3), (0.4 / 3, 0.4 / 3), (0.2, 1e-17)]
    assert [implicitize(raised, precision=99, tol=tol).total_degree for tol in (None, 1e-12)] == [3, 2]


def stored_items():
    wide = Curve([(0, 0), (WIDE, 2), (3, "1/3")], [1, WIDE, 2], source={"glyph": "ä"})
    return [
        wide,
        Curve.from_power([-0.0, WIDE], [0, 0, 1]),
        Curve([(-0.0, 1), (WIDE, 2)]),
        implicitize(wide, precision=200),
        implicitize(CUBIC, precision=2000, normalize=False, box=(0, "1/3", 1, WIDE)),
        CUBIC,
    ]


def test_version_2_files_open():
    """These files are never regenerated: they stand for what users have stored."""
    for stored in (bezimp.load(DATA / "version2.json"), pickle.loads((DATA / "version2.pickle").read_bytes())):
        assert stored == stored_items()
        assert stored[0].source == {"glyph": "ä"}
        assert np.signbit(stored[2].points[0, 0])
        assert stored[3](3, "1/3") == 0
        assert stored[4].coefficients.tolist() == stored_items()[4].coefficients.tolist()


def test_only_new_items_need_version_2():
    assert [json.loads(bezimp.dumps(item))["version"] for item in stored_items()] == [2] * 5 + [1]
    # Version 1 ignores unknown fields of a pickle, so it must miss the ones that it knows.
    assert not {"points", "x"} & {name for curve in stored_items()[:3] for name in curve.__getstate__()}


@pytest.mark.parametrize(
    ("item", "change", "message"),
    [
        (0, {"unrounded": []}, "unrounded"),
        (0, {"unrounded": {"points": [[0.5, 1]]}}, "not an exact number"),
        (0, {"unrounded": {"points": [["1" + "0" * 400, "1"]]}}, "too large"),
        (0, {"points": [[0, 1]]}, "cannot also"),
        (0, {"exact": True}, "exact"),
        (2, {"rounded": {"points": [["1", "2"]]}}, "double"),
        (3, {"precision": 10**12}, "precision"),
        (3, {"precision": "200"}, "precision"),
        (3, {"power": [["0"]]}, "total_degree"),
        (4, {"box": ["1", "0", "0", "1"]}, "empty"),
    ],
)
def test_damaged_items(item, change, message):
    whole = json.loads(bezimp.dumps(stored_items()))
    whole["items"][item].update(change)
    with pytest.raises(ValueError, match=f"item {item}: .*{message}"):
        bezimp.loads(json.dumps(whole))

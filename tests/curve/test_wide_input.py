"""Input that doubles cannot hold keeps its digits wherever an exact or a wide result is asked for."""

import json
import pickle
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpfr, mpq
from hypothesis import given
from hypothesis import strategies as st

import bezimp
from bezimp import BezimpWarning, Curve, implicitize
from bezimp.cli import main

NEAR_ONE = 1 + Fraction(1, 2**60)
WIDE = mpfr(mpq(NEAR_ONE), 200)
needs_longdouble = pytest.mark.skipif(np.finfo(np.longdouble).nmant < 60, reason="longdouble is a double here")


def from_mpmath():
    mpmath = pytest.importorskip("mpmath")
    with mpmath.workprec(200):
        return 1 + mpmath.mpf(2) ** -60


@pytest.fixture(
    params=[
        pytest.param(lambda: WIDE, id="mpfr"),
        pytest.param(from_mpmath, id="mpmath"),
        pytest.param(lambda: pytest.importorskip("sympy").Float(from_mpmath(), 60), id="sympy"),
        pytest.param(lambda: 1 + np.longdouble(2) ** -60, id="longdouble", marks=needs_longdouble),
        pytest.param(lambda: NEAR_ONE, id="Fraction"),
        pytest.param(lambda: str(NEAR_ONE), id="text"),
    ]
)
def v(request):
    return request.param()


def curves(v, one):
    return [
        Curve([[0, 0], [v, one]]),
        Curve([[0, 0], [1, 2], [3, one]], [1, v, 2]),
        Curve.from_power([0, v], [0, 0, one]),
        Curve.from_bernstein([0, 1, 5], [one, 0, 2], [1, v]),
    ]


def test_equations(v):
    for wide, exact, rounded in zip(curves(v, 1.0), curves(NEAR_ONE, 1), curves(1.0, 1.0)):
        assert not wide.exact
        assert wide.points.tobytes() == rounded.points.tobytes()
        assert implicitize(wide) == implicitize(rounded)
        assert implicitize(wide, exact=True) == implicitize(exact) != implicitize(rounded, exact=True)
        box = (0, 1, 0, 1)
        assert implicitize(wide, precision=99, box=box) == implicitize(exact, precision=99, box=box)
        assert implicitize(wide, tol=0) == implicitize(exact, exact=False)


def test_tol_zero_sees_the_true_degree(v):
    nearly_straight = [[0.0, 0.0], [v, 1.0], [2.0, 2.0]]
    assert implicitize(nearly_straight).total_degree == 1
    assert implicitize(nearly_straight, tol=0).total_degree == 2
    assert implicitize(nearly_straight, exact=True, tol=1e-9).total_degree == 1


def test_value_semantics(v):
    for wide, same, exact, rounded in zip(curves(v, 1.0), curves(WIDE, 1), curves(NEAR_ONE, 1), curves(1.0, 1.0)):
        assert rounded != wide != exact
        for copy in (same, eval(repr(wide)), pickle.loads(pickle.dumps(wide)), bezimp.loads(bezimp.dumps(wide))):
            assert (copy, hash(copy), repr(copy)) == (wide, hash(wide), repr(wide))
            assert copy.points.tobytes() == wide.points.tobytes()


def test_a_curve_with_no_double_in_it_stays_a_float_curve():
    curve = Curve([[WIDE, "1/3"], ["2/3", "1/7"]])
    assert eval(repr(curve)) == curve


def test_wide_types_that_lose_nothing_are_plain_doubles():
    curve = Curve([[mpfr(0.1, 200), np.longdouble(2)], ["1/4", 2**70]])
    assert curve == Curve([[0.1, 2.0], [0.25, 2.0**70]])
    assert json.loads(bezimp.dumps(curve))["version"] == curve.__getstate__()["version"] == 1


def test_intersections(v):
    arch, line = [[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]], [[0.0, v], [2.0, v]]
    for tol, count in ((None, 1), (0, 0)):
        assert len(bezimp.intersect(arch, line, tol=tol)) == count
        assert len(bezimp.intersect_many([arch], [line], tol=tol)) == count
        assert len(bezimp.intersect_many([arch], [line], b_weights=[1.0, 2.0], tol=tol)) == count
        assert len(bezimp.intersect_all([arch, line], tol=tol)) == count
        assert len(bezimp.invert(arch, [1.0, v], tol=tol)) == count
        assert len(bezimp.invert(line, [1.0, 1.0], tol=tol)) == count
    found = bezimp.intersect([[0.0, 0.0], [2.0, 0.0]], [[v, -1.0], [v, 1.0]], tol=0)
    assert found.exact_s.tolist() == pickle.loads(pickle.dumps(found)).exact_s.tolist() == [NEAR_ONE / 2]
    nearly_closed = [[1.0, 0.0], [3.0, 2.0], [-1.0, 2.0], [v, 0.0]]
    assert bezimp.self_intersections(nearly_closed).t.tolist() == [1]
    assert bezimp.self_intersections(nearly_closed, tol=0).exact_t[0] != 1


@needs_longdouble
def test_longdouble_stacks_with_bad_rows():
    arches = np.array([[[0, 0], [1, 2], [2, 0]]] * 4, dtype=np.longdouble)
    lines = np.array([[[0, 1], [2, 1]]] * 4, dtype=np.longdouble)
    lines[0, :, 1] += np.longdouble(2) ** -60
    lines[2, 0, 0] = np.nan
    weights = np.array([[1, 1]] * 3 + [[0, 0]])
    for tol, pairs in ((None, [0, 1]), (0, [1])):
        with pytest.warns(BezimpWarning, match="2 bad"):
            found = bezimp.intersect_many(arches, lines, b_weights=weights, tol=tol)
        assert (found.pair.tolist(), list(found.failed)) == (pairs, [2, 3])


def test_boxes_and_widths(v):
    F = implicitize([[0, 0], [1, 2]], box=(0.5, v, 0, 1))
    assert F.box == F.on_box((0.5, v, 0, 1)).box == (0.5, NEAR_ONE, 0, 1)
    (root,) = bezimp.intersect([(0, 0), ("1/2", 0), (1, 1)], [(0, "1/2"), (1, "1/2")]).exact_s
    low, high = root.refine(mpfr("1e-400")).interval
    assert high - low < mpq(1, 10**400)


def test_nurbs(v):
    def pieces(number, one):
        return bezimp.segments([(0, 0), (number, 2), (4, one), (6, 2)], knots=[0, 0, 0, number, 2, 2, 2])

    for wide, exact, rounded in zip(pieces(v, 1.0), pieces(NEAR_ONE, 1), pieces(1.0, 1.0), strict=True):
        for curve in (wide, bezimp.loads(bezimp.dumps(wide))):
            assert implicitize(curve, exact=True) == implicitize(exact)
            assert (curve.points.tolist(), curve.source) == (rounded.points.tolist(), rounded.source)


def test_sympy():
    sympy = pytest.importorskip("sympy")
    t, wide, exact = sympy.Symbol("t"), sympy.Float(from_mpmath(), 20), sympy.Rational(NEAR_ONE)
    curve = Curve.from_sympy(sympy.Pow(t + wide, 3, evaluate=False), t / 3)  # SymPy 1.12 would round the power.
    assert not curve.exact
    assert implicitize(curve, exact=True) == implicitize(Curve.from_sympy((t + exact) ** 3, t / 3))
    assert bezimp.loads(bezimp.dumps(curve)).points.tolist() == curve.points.tolist()
    piece = Curve.from_sympy(t, t**2, (t, 0.5, from_mpmath()))
    assert bezimp.invert(piece, (NEAR_ONE, NEAR_ONE**2), tol=0).tolist() == [1]
    assert Curve.from_sympy(0.1 * t, t**2) == Curve.from_power([0, 0.1], [0, 0, 1])


def test_command_line(tmp_path, capsys):
    bezimp.save(Curve([[0, 0], [WIDE, 1]]), tmp_path / "wide.json")
    assert main(["implicitize", str(tmp_path / "wide.json"), "--exact"]) == 0
    assert capsys.readouterr().out == f"{2**60}*x - {2**60 + 1}*y = 0\n"


@given(st.integers(-(2**80), 2**80), st.integers(-1200, 900))
def test_rounding_to_doubles_ignores_the_context(mantissa, exponent):
    value = mantissa * Fraction(2) ** exponent
    number = mpfr(mpq(value), 100)
    with gmpy2.context(precision=5, round=gmpy2.RoundUp, emin=-9, emax=9, trap_inexact=True):
        curve = Curve([[number, 0], [0, 1]])
    assert curve.points[0, 0] == float(value)
    assert (curve == Curve([[float(value), 0], [0, 1]])) == (float(value) == value)


def test_huge_exponents_are_refused_before_they_are_expanded():
    mpmath = pytest.importorskip("mpmath")
    for exponent in (10**15, -(10**15)):
        number = mpmath.ldexp(1, exponent)
        with pytest.raises(ValueError, match="too large"):
            Curve([[0, 0], [number, 1]])
        with pytest.raises(ValueError, match="too large"):
            implicitize([[0, 0], [1, 1]], box=(0, number, 0, 1))

"""The functions of version 4 give what the Python API gives."""

import ctypes
import threading
from ctypes import POINTER, Structure, byref, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p, pointer
from pathlib import Path

import numpy as np
import pytest

import bezimp

NULL_POINTER, BAD_DEGREE, BAD_OPTION, BAD_BOX, BAD_EQUATION, EMPTY_PATH, CANCELLED = 14, 15, 18, 21, 23, 24, 25
Progress = ctypes.CFUNCTYPE(c_int, c_double, c_void_p)


class Integer(Structure):
    _fields_ = (("alloc", c_int), ("size", c_int), ("limbs", POINTER(c_uint64)))

    def __int__(self):
        size = sum(self.limbs[k] << 64 * k for k in range(abs(self.size)))
        return -size if self.size < 0 else size


class Rationals(Structure):
    _fields_ = (("rows", c_int), ("columns", c_int), ("values", POINTER(Integer)))


class Curve(Structure):
    _fields_ = (("degree", c_int), ("points", c_void_p), ("weights", c_void_p))


class PatchEquation(Structure):
    _fields_ = (("degrees", c_int * 3), ("box", c_double * 6), ("coefficients", c_void_p))


class Hit(Structure):
    _fields_ = (*((name, c_double) for name in "stxy"), ("multiplicity", c_int64))


class SelfIntersections(Structure):
    _fields_ = (
        ("hit_count", c_size_t),
        ("overlap_count", c_size_t),
        ("hits", POINTER(Hit)),
        ("overlaps", POINTER(c_double)),
        ("pairs", c_void_p * 2),
        ("cusp_count", c_size_t),
        ("cusps", POINTER(c_double)),
    )


@pytest.fixture(scope="module")
def call(shared_library):
    library = ctypes.PyDLL(shared_library(Path(__file__).with_name("version4.c")))
    assert library.start() == 0
    return lambda name, *arguments: ctypes.CFUNCTYPE(c_int)(c_void_p.in_dll(library, name).value)(*arguments)


def as_rationals(array):
    parts = [part for value in array.ravel().tolist() for part in (value, 1)]
    integers = [Integer(1, (part > 0) - (part < 0), pointer(c_uint64(abs(part)))) for part in parts]
    return (Integer * len(parts))(*integers)


def random_points(*shape):
    return np.random.default_rng(shape).integers(-1000, 1000, shape)


def implicitize(call, points, workers=1, answer=lambda fractions: False):
    """The status, the result, a patch's degrees, and the fractions that were reported."""
    power, degrees, fractions, callers = Rationals(), (c_int * 3)(), [], set()

    @Progress
    def report(fraction, data):
        fractions.append(fraction)
        callers.add((data, threading.get_ident()))
        return answer(fractions)

    shape, exact, rest = [n - 1 for n in points.shape[:-1]], as_rationals(points), (workers, report, c_void_p(42))
    if points.ndim == 2:
        status = call("implicitize_q_with_progress", *shape, exact, None, 0, *rest, byref(power))
    else:
        status = call("implicitize_patch_q_with_progress", *shape, exact, None, *rest, degrees, byref(power))
    assert callers == {(42, threading.get_ident())}
    return status, power, degrees, fractions


@pytest.mark.parametrize("shape", [(8, 2), (3, 3, 3)])
def test_progress_runs_from_0_to_1(call, shape):
    points = random_points(*shape)
    status, power, _, fractions = implicitize(call, points, 2)
    assert (status, fractions[0], fractions[-1], fractions) == (0, 0, 1, sorted(fractions))
    expected = bezimp.implicitize(points if len(shape) == 2 else bezimp.Patch(points)).power_coefficients()
    assert [int(power.values[2 * k]) for k in range(power.rows * power.columns)] == expected.ravel().tolist()
    call("free_rationals", byref(power))


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("shape", [(301, 2), (7, 7, 3)])
def test_a_long_call_is_cancelled_midway(call, shape, workers):
    status, power, _, fractions = implicitize(call, random_points(*shape), workers, lambda seen: len(seen) == 2)
    assert (status, bool(power.values), len(fractions)) == (CANCELLED, False, 2)
    assert fractions[1] < 1


@pytest.mark.parametrize("end", [0, 1])
@pytest.mark.parametrize("shape", [(4, 2), (2, 2, 3)])
def test_the_first_and_last_reports_cancel_too(call, shape, end):
    status, power, _, fractions = implicitize(call, random_points(*shape), 1, lambda seen: seen[-1] == end)
    assert (status, bool(power.values), fractions[-1]) == (CANCELLED, False, end)


@pytest.mark.parametrize("shape", [(2, 2, 3), (2, 3, 3), (3, 3, 3), "flat"])
def test_a_patch_equation_in_doubles(call, shape):
    points = random_points(2, 2, 3) * (1, 1, 0) if shape == "flat" else random_points(*shape)
    box = (-1000.1, 1000, -999, 1000.7, -1e3 / 3, 1024)
    expected = bezimp.implicitize(bezimp.Patch(points), exact=False, box=box, rtol=1)
    _, power, degrees, _ = implicitize(call, points)
    coefficients, values = np.empty([degree + 1 for degree in degrees]), np.empty(300)
    equation = PatchEquation(degrees, box, coefficients.ctypes.data)
    assert call("round_patch_equation", byref(power), byref(equation)) == 0
    assert np.array_equal(coefficients, expected.coefficients)
    x, y, z = random_points(3, 300) / 3
    arguments = byref(equation), c_size_t(300), x.ctypes, y.ctypes, z.ctypes, values.ctypes
    assert call("evaluate_patch", *arguments) == 0
    assert np.array_equal(values, expected(x, y, z))
    equation.degrees[0] += 1
    assert call("round_patch_equation", byref(power), byref(equation)) == BAD_EQUATION
    equation.degrees[0] = -1
    assert call("evaluate_patch", *arguments) == BAD_DEGREE
    equation.box[0] = -np.inf
    assert call("evaluate_patch", *arguments) == BAD_BOX
    call("free_rationals", byref(power))
    assert call("round_patch_equation", byref(power), byref(equation)) == NULL_POINTER


@pytest.mark.parametrize(("rule", "name"), [(0, "nonzero"), (1, "evenodd")])
def test_signed_distances(call, rule, name):
    chain = random_points(19, 2) / 7
    cubics = [chain[k : k + 4] for k in range(0, 18, 3)]
    curves, path = (Curve * 6)(*(Curve(3, cubic.ctypes.data, None) for cubic in cubics)), c_void_p()
    points, distances = np.vstack([chain, random_points(3000, 2) / 7]), np.empty(3019)
    arguments = c_size_t(len(points)), points.ctypes
    assert call("pack_path", curves, c_size_t(1), byref(c_size_t(6)), byref(path)) == 0
    assert call("signed_distance", path, *arguments, rule, 2, distances.ctypes) == 0
    assert np.array_equal(distances, bezimp.signed_distance(bezimp.Path(cubics, fill_rule=name), points))
    assert set(np.sign(distances)) == {-1, 0, 1}
    assert call("signed_distance", path, *arguments, 2, 1, distances.ctypes) == BAD_OPTION
    call("free_path", path)
    assert call("pack_path", None, c_size_t(0), None, byref(path)) == 0
    assert call("signed_distance", path, *arguments, rule, 1, distances.ctypes) == EMPTY_PATH
    call("free_path", path)


@pytest.mark.parametrize("tol", [None, 0])
@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (5, 3), (-2, 3), (3, 0)],
        [(0, 0), (1, 1), (0, 1), (1, 0)],
        [(0, 0), (2, 2), (0, 0)],
        random_points(12, 2),
    ],
)
def test_self_intersections(call, points, tol):
    points, result = np.array(points, dtype=float), SelfIntersections()
    curve, expected = Curve(len(points) - 1, points.ctypes.data, None), bezimp.self_intersections(points, tol=tol)
    assert call("self_intersect", byref(curve), c_double(-1 if tol is None else tol), byref(result)) == 0
    assert [(hit.s, hit.t) for hit in result.hits[: result.hit_count]] == list(zip(expected.s, expected.t))
    assert result.overlaps[: 4 * result.overlap_count] == expected.overlaps.ravel().tolist()
    assert result.cusps[: result.cusp_count] == expected.cusps.tolist()
    call("free_self_intersections", byref(result))
    assert not any(bytes(result))

import pickle
import random
import warnings
from fractions import Fraction

import numpy as np
import pytest

import bezimp
from bezimp import BezimpWarning, Curve, Patch, implicitize, implicitize_many
from support import DATA
from support.cases import families
from support.oracles import equations
from support.processes import linux_only, measures_memory, python

POINTS = np.random.default_rng(0).integers(-500, 500, (1500, 4, 2))
WEIGHTS = np.random.default_rng(1).integers(1, 9, (1500, 4))
SADDLE = Patch([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]], [[1, 2], [3, "1/2"]])


def exactly(points, weights=None, **options):
    with warnings.catch_warnings(action="ignore", category=BezimpWarning):
        return implicitize_many(points, weights, exact=True, **options)


def assert_same(batch, shapes):
    """The stored state has the box of the shape too, on which floats are evaluated."""
    expected = [implicitize(shape, exact=True).__getstate__() for shape in shapes]
    assert [equation.__getstate__() for equation in batch] == expected


@pytest.mark.parametrize("bits", [1, 3, 15, 16, 17, 18, 19, 20, 28, 53, 56, 57, 58, 59, 61, 62, 64])
def test_short_curves_agree_with_flint_at_each_word_boundary(bits):
    rng = random.Random(bits)
    top = 2**bits - 1

    def number():
        return rng.choice([top, top, top - 1, rng.randint(0, top), top - top % 6]) * rng.choice([-1, 1])

    curves, expected = [], []
    for _ in range(60):
        count = rng.choice([2, 3, 4, 4, 4])
        x, y, w = ([number() for _ in range(count)] for _ in range(3))
        w = rng.choice([w, [1], [1], w[:1]])
        if rng.random() < 0.2:
            x = [Fraction(value, rng.choice([1, 2, 3, 10])) for value in x]
        in_powers = rng.random() < 0.5
        lists = [[equations.rational(value) for value in values] for values in (x, y, w)]
        p, q, r = map(equations.fmpq_poly if in_powers else equations.from_bernstein, lists)
        if r != 0 and not equations.is_point([equations.lowest_terms(p, r), equations.lowest_terms(q, r)]):
            curves.append((Curve.from_power if in_powers else Curve.from_bernstein)(x, y, w, w))
            expected.append(equations.equation([(p, r), (q, r)]).tolist())
    for curve, row, power in zip(curves, exactly(curves), expected, strict=True):
        assert row == implicitize(curve) == implicitize(curve, workers=2)
        assert equations.plain(row.power_coefficients()) == power
        assert row.total_degree == implicitize(curve).total_degree == np.argwhere(power).sum(axis=1).max()


@pytest.mark.parametrize("family", families.FAMILIES)
def test_hard_families_agree_with_flint(family):
    rng = random.Random(0)
    curves, fractions = zip(*(families.draw(family, rng) for _ in range(8)))
    for equation, pairs in zip(exactly(curves, workers=2), fractions, strict=True):
        assert equations.plain(equation.power_coefficients()) == equations.equation(pairs).tolist()


@pytest.mark.parametrize(
    "convert",
    [
        np.asfortranarray,
        lambda p: p.astype(">i2"),
        lambda p: p.astype(np.uint64),
        lambda p: p * 2**53 + 1,
        lambda p: p.astype(object) * 10**30 + Fraction(1, 3),
        lambda p: p / 8,
        lambda p: p / 7,
        lambda p: p * 1e-300,
        lambda p: (p / 7).astype(np.float32),
        lambda p: p.astype(np.longdouble) / 7,
        lambda p: p[..., 0] + 1j * p[..., 1] / 3,
        lambda p: (p * 2**53 + 1).tolist(),
        lambda p: [*p[:3], *(p[3:] / 3)],
        list,
    ],
)
@pytest.mark.parametrize("weights", [None, WEIGHTS[:12], WEIGHTS[:12] / 3, [1, 2, "1/3", 1], [1, 2**60 + 1, 0.5, 1]])
def test_every_digit_counts(convert, weights):
    points = convert(POINTS[:12])
    each = [weights] * 12 if np.ndim(weights) < 2 else weights
    assert list(exactly(points, weights)) == [implicitize(Curve(*row), exact=True) for row in zip(points, each)]


def test_rows_agree_with_another_method_for_any_number_of_workers():
    points = POINTS % 4  # Many are straight, of lower degree or single points.
    for weights in (None, WEIGHTS % 3 - 1):
        batch = exactly(points, weights, workers=3)
        assert batch.power_coefficients().tolist() == exactly(points / 1, weights).power_coefficients().tolist()
        for k, row in enumerate(points):
            try:
                expected = implicitize(Curve(row, None if weights is None else weights[k]), method="bezout")
            except ValueError:
                assert batch.total_degrees[k] == -1
            else:
                assert batch[k] == expected


def test_paths_patches_and_heavy_curves_mix():
    rng = np.random.default_rng(2)
    heavy = [Curve(rng.integers(-(2**50), 2**50, (count, 2))) for count in (31, 12)]
    patch = Patch(rng.random((3, 3, 3)))
    shapes = [*POINTS[:20], heavy[0], SADDLE, "M0,0 Q1,2 2,0", Curve([(0.5, "1/3"), (1, 2)]), patch, heavy[1]]
    seen = []
    assert_same(exactly(shapes, workers=2, progress=seen.append), shapes)
    assert seen == sorted(seen)
    assert seen[-1] == 1
    path = bezimp.Path("M0,0 H4 Q5,2 4,4.1 C3,5 1,5 0,4 Z")
    assert_same(exactly(path), path)
    assert_same(exactly(bezimp.Drawing(path)), path)
    assert_same(exactly("M0,0 L1,2"), [[(0, 0), (1, 2)]])
    assert_same(exactly(POINTS[:5]), POINTS[:5])


@pytest.mark.parametrize("bits", [2, 15, 19, 20, 50, 57])
def test_straight_and_raised_polynomial_curves_agree_with_flint(bits):
    rng = random.Random(bits)
    curves, expected = [], []
    for _ in range(60):
        a, b, scale = rng.choice([-3, 0, 1, 2]), rng.choice([-2, 1, 3]), rng.choice([1, 1, -1, 6])
        t, u = ([rng.randint(1, 2**bits // 3) for _ in range(rng.randint(2, 4))] for _ in range(2))
        x, y = rng.choice([([a * v for v in t], [t[0] + 1] + [b * v for v in t[1:]]), (t[:3], u[:3])])
        x, y = (values + [0] * (4 - len(values)) for values in rng.sample([x, y], 2))
        curve = Curve.from_power(x, y, [scale], [scale])
        curves += [curve, Curve(curve.points.tolist())]
        expected += [equations.equation([(equations.fmpq_poly(v), equations.fmpq_poly([scale])) for v in (x, y)])] * 2
    for row, power in zip(exactly(curves), expected, strict=True):
        assert equations.plain(row.power_coefficients()) == power.tolist()
        assert row.total_degree == np.argwhere(power).sum(axis=1).max()


def test_stored_rows_keep_the_boxes_of_their_curves():
    nets = [[(0, "1/3"), ("-7/10", 2), (5, -1)], [(2**53 + 1, 0), (0, 1)], [(0, 3), (4, 3)], [(10**400, 0), (0, 1)]]
    curves = [*map(Curve, nets), Curve(nets[0], [1, 0, 2]), Curve(POINTS[0] / 7), Curve.from_power([0, 1], [0, 0, 1])]
    curves += [Curve([(0.5, "1/3"), (1, 2)]), Curve([(2**53, 1), (2**53 - 1, 1)])]
    assert_same(pickle.loads(pickle.dumps(exactly(curves))), curves)


def test_bad_rows_may_have_numbers_beyond_doubles():
    points = POINTS[:3].astype(object) * 10**400
    points[0, 0, 0] = np.nan
    failed = exactly(points, WEIGHTS[:3] * [[1], [0], [1]]).failed
    assert (list(failed), "NaN" in failed[0], "weights" in failed[1]) == ([0, 1], True, True)


def test_bad_rows_cost_no_other():
    line = Patch([[(0, 0, 0), (1, 1, 1)], [(1, 1, 1), (2, 2, 2)]])
    with pytest.warns(BezimpWarning, match="3 bad rows"):
        batch = implicitize_many([[(1, 1), (1, 1)], [(0, np.nan), (1, 1)], line, POINTS[0]], exact=True)
    assert ["point" in batch.failed[0], "NaN" in batch.failed[1], "surface" in batch.failed[2]] == [True] * 3
    assert batch[-1] == implicitize(POINTS[0])
    assert np.isnan(batch.errors).tolist() == [True, True, True, False]
    assert repr(batch) == "<ImplicitBatch of 4 exact equations of degree up to 3, 3 failed>"
    with pytest.raises(ValueError, match=r"row 0 .* single point"):
        batch[0]
    points, weights = POINTS[:3] / 2, WEIGHTS[:3] * [[1], [0], [1]]
    points[2, 1, 1] = np.inf
    for given in (points, points.astype(object)):
        failed = exactly(given, weights).failed
        assert (list(failed), "weights" in failed[1], "infinite" in failed[2]) == ([1, 2], True, True)


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (POINTS[0], {}, "shape"),
        (POINTS[0].tolist(), {}, "shape"),
        (POINTS, {"tol": 1e-3}, "tol"),
        (POINTS, {"progress": 3}, "progress"),
        (POINTS, {"weights": [1, 2]}, "weights"),
        ([POINTS[0], None], {}, r"points\[1\]"),
        ([POINTS[0], [(0, "one"), (1, 1)]], {}, r"points\[1\]"),
        (SADDLE, {}, "one Patch"),
        ([POINTS[0].tolist(), POINTS[1, :3].tolist()], {"weights": [1, 2, 3, 4]}, "one degree"),
        ([[(np.nan, "one"), (1, 1)]], {}, r"points\[0\]"),
    ],
)
def test_bad_arguments(points, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        implicitize_many(points, exact=True, **options)


def test_attributes():
    points = np.array([[(0, 0), (1, 2), (2, 0)], [(0, 0), (1, 1), (3, 3)]])
    batch = exactly(points)
    points[:] = 0
    assert (batch.exact, implicitize_many(POINTS[:1]).exact) == (True, False)
    assert batch.power_coefficients().tolist() == [[[0, 1], [-2, 0], [1, 0]], [[0, -1], [1, 0], [0, 0]]]
    assert batch[0](1.0, 0.5) == pytest.approx(-0.5)
    assert exactly([SADDLE]).power_coefficients()[0].tolist() == implicitize(SADDLE).power_coefficients().tolist()
    for name in ("coefficients", "boxes", "escalated"):
        with pytest.raises(AttributeError, match="an exact batch has no"):
            getattr(batch, name)
    with pytest.raises(ValueError, match="curves and patches"):
        exactly([SADDLE, POINTS[0]]).power_coefficients()
    for index in (2, -3, 10**30):
        with pytest.raises(IndexError, match="batch of 2"):
            batch[index]
    with pytest.raises(TypeError, match="one integer"):
        batch[:1]
    for empty in ([], POINTS[:0], bezimp.Path([])):
        assert list(pickle.loads(pickle.dumps(exactly(empty)))) == []


def stored_batches():
    """`exact_batches.pickle` holds what version 0.2.0 gave for this. It is never regenerated."""
    stack = np.array([[(0, 0), (5, 3), (-2, 3), (3, 0)], [(1, 1)] * 4, [(0, 0), (1, 1), (2, 2), (4, 4)]])
    return [exactly(stack, np.array([1, 2, 3, 1])), exactly([SADDLE, [(0, "1/3"), (10**30, 2), (5, -1)], stack[1]])]


def test_batches_are_stored_whole():
    data = pickle.dumps(stored_batches())
    assert b"bezimp." not in data
    for stored in (data, (DATA / "exact_batches.pickle").read_bytes()):
        for old, new in zip(pickle.loads(stored), stored_batches(), strict=True):
            assert (repr(old), old.failed) == (repr(new), new.failed)
            assert all(old[k].__getstate__() == new[k].__getstate__() for k in range(3) if k not in new.failed)
    batch = exactly(POINTS[:5])
    assert bezimp.loads(bezimp.dumps(batch)) == list(batch)
    state = batch.__getstate__()
    with pytest.raises(ValueError, match="damaged"):
        batch.__setstate__({**state, "words": state["words"][:-1]})


def test_float_batches_report_progress():
    seen = []
    batch = implicitize_many(POINTS, progress=seen.append)
    assert np.array_equal(batch.coefficients, implicitize_many(POINTS).coefficients)
    assert 0 < seen[0] < seen[-1] == 1


@linux_only
def test_ctrl_c_stops_a_batch():
    code = """
import os, signal, threading, numpy as np, bezimp
for shape, workers in (((4000, 31, 2), 1), ((4000, 31, 2), 3), ((2, 161, 2), 2)):
    points = np.random.default_rng(0).random(shape)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        bezimp.implicitize_many(points, exact=True, workers=workers)
    except KeyboardInterrupt:
        print("stopped")
"""
    assert python("-c", code) == "stopped\n" * 3


@measures_memory
def test_a_batch_that_cannot_fit_is_refused():
    code = """
import resource, numpy as np, bezimp
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
rng = np.random.default_rng(0)
for points in (rng.random((50_000, 31, 2)), np.zeros((12_000_000, 4, 2), dtype=int)):
    try:
        bezimp.implicitize_many(points, exact=True)
    except MemoryError:
        print("refused")
"""
    assert python("-c", code) == "refused\n" * 2

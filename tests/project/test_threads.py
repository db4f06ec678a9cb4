"""Many threads on shared objects give the serial answers. ci/python314.sh runs this without the GIL."""

import pickle
import random
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction
from importlib.util import find_spec
from types import SimpleNamespace

import numpy as np
import pytest

import bezimp
from bezimp import Curve, Patch, Path, linalg
from support.processes import python

THREADS = 6
FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
POINTS = np.random.default_rng(0).uniform(-9, 9, (40, 2))
STACK = np.random.default_rng(1).random((12, 4, 2))
X, Y = POINTS.T
THIRD = Fraction(1, 3)
NODES = [Fraction(k, 5) for k in range(1, 5)]


@pytest.fixture(autouse=True)
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


def together(task):
    """The results of task(0), task(1) and so on, from threads that start at once."""
    barrier = threading.Barrier(THREADS)

    def run(index):
        barrier.wait(60)
        return task(index)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(run, range(THREADS)))


def plain(value):
    """A form of any result that == compares in full."""
    if isinstance(value, np.ndarray):
        return value.tolist() if value.dtype == object else repr(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "overlaps"):
        return plain([value.s, value.t, value.points, value.multiplicity, value.overlaps])
    return value


def curves(seed):
    """Two curves in each of the ways that a curve is stored."""
    rng = random.Random(seed)

    def numbers():
        return rng.sample(range(-9, 10), 4)

    def points():
        return list(zip(numbers(), numbers()))

    makers = [
        lambda: Curve(points(), [1, 2, 3, 1]),
        lambda: Curve(np.array(points()) / 1.1),
        lambda: Curve.from_power(numbers(), numbers()),
        lambda: Curve.from_bernstein([THIRD, *numbers()], numbers(), [2, 1]),
        lambda: bezimp.segments("M {} {} C {} {} {} {} {} {}".format(*numbers(), *numbers()))[0],
    ]
    return [SimpleNamespace(a=make(), b=make()) for make in makers]


def equations(seed):
    exact = curves(seed)[0].a
    return [bezimp.implicitize(exact, **options) for options in ({}, {"exact": False}, {"precision": 90})]


def paths(seed):
    text = f"M 0 0 C {seed + 5} 1 8 7 1 6 Q -4 3 -2 -5 A 3 3 0 0 1 4 -5 Z"
    return [SimpleNamespace(a=Path(text), b=Path(STACK[seed] * 9)), SimpleNamespace(a=Path(text), b=curves(seed)[0].a)]


def patches(seed):
    net = np.random.default_rng(seed).integers(-50, 50, (2, 3, 3))
    return [Patch(net), Patch(net / 7), Patch.triangle(net.reshape(6, 3))]


def surfaces(seed):
    return [bezimp.implicitize(patches(seed)[0], **options) for options in ({}, {"exact": False}, {"precision": 90})]


# For each subject: what makes fresh objects from a seed, and the operations on one of them.
SUBJECTS = {
    "curves": (
        curves,
        lambda s: [s.a(0.3), s.a(X / 9), s.a(THIRD), s.a.derivative(0.25), s.a.bounds(), s.a.points, s.a.weights],
        lambda s: [
            s.a.split(THIRD),
            s.a.piece(0.1, 0.6),
            s.a.reversed(),
            s.a.elevated(),
            s.a.transformed(STACK[0, :2]),
        ],
        lambda s: [bezimp.implicitize(s.a, **options) for options in ({}, {"exact": False}, {"workers": 2})],
        lambda s: [bezimp.intersect(s.a, s.b), bezimp.self_intersections(s.b), bezimp.split(s.a, s.b)],
        lambda s: [bezimp.intersect_many([s.a], [s.b]), bezimp.intersect_all([s.a, s.b])],
        lambda s: [bezimp.nearest(s.b, POINTS), bezimp.invert(s.a, s.a(0))],
        lambda s: [bezimp.approximate(s.a, 2).distance, [p.interval for p in bezimp.approximate_within(s.b, 2, 0.5)]],
        lambda s: [bezimp.mu_basis(s.a), bezimp.loads(bezimp.dumps([s.a])), pickle.loads(pickle.dumps(s.b)), hash(s.a)],
    ),
    "equations": (
        equations,
        lambda f: [f(X, Y), f(THIRD, 2), f.gradient(X, Y), f.distance(X, Y)],
        lambda f: [f.coefficients, f.power_coefficients(), f.total_degree, f.on_box(f.box), hash(f)],
        lambda f: [str(f), f.to_latex(), f.to_c("f"), f.to_glsl("f"), bezimp.dumps([f])],
    ),
    "moving lines": (
        lambda seed: [bezimp.mu_basis(curves(seed)[0].a)],
        lambda m: [m.curve, m.matrix(X, Y), m.bezout_matrix(1, 2), m.parameter(THIRD)],
        lambda m: [m.inversion(X, Y), str(m.inversion)],
    ),
    "exact parameters": (
        lambda seed: [bezimp.intersect([(0, 0), (1, 9 + seed), (2, -9), (3, 1)], [(-1, 0), (1, 1), (4, 0)])],
        lambda found: [list(map(float, found.exact_s)), [t.refine(THIRD**40).interval for t in found.exact_t]],
    ),
    "paths": (
        paths,
        lambda s: [bezimp.winding(s.a, POINTS), bezimp.contains(s.a, [THIRD, 1]), bezimp.signed_distance(s.a, POINTS)],
        lambda s: [bezimp.nearest(s.a, POINTS), s.a.to_svg(), s.a.contours, s.a.closed],
        lambda s: [bezimp.intersect(s.a, s.b), bezimp.intersect(s.a, s.b, tol=0), bezimp.split(s.a, s.b)],
        lambda s: [bezimp.self_intersections(s.a, tol=tol) for tol in (None, 0, 1e-6)],
    ),
    "patches": (
        patches,
        lambda p: [p(0.25, 0.5), p(X / 9, Y / 9), p(THIRD, THIRD), p.points, bezimp.dumps([p])],
        lambda p: bezimp.implicitize(p),
    ),
    "surfaces": (
        surfaces,
        lambda f: [f(X[:4], Y[:4], 0.5), f.gradient(1, 2, THIRD), f.power_coefficients()],
        lambda f: [f.coefficients, str(f)],
    ),
    "batches": (
        lambda seed: [bezimp.implicitize_many(STACK + seed)],
        lambda batch: [batch[3], batch.coefficients, batch.failed, bezimp.implicitize_many(STACK, workers=2).errors],
    ),
    "linalg": (
        lambda seed: [linalg.bernstein_vandermonde_factors(NODES)],
        lambda factors: [linalg.solve(factors, NODES), factors.lower, linalg.interpolate(NODES, NODES, [NODES] * 4)],
        lambda factors: [linalg.determinant(factors.packed), linalg.resultant(NODES, [1, -2, 5, 3])],
        lambda _: [linalg.neville(linalg.bernstein_vandermonde(NODES)).packed, linalg.bernstein_bezout(X[:4], Y[:4])],
    ),
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("subject", SUBJECTS)
def test_shared_objects(subject, seed):
    """The objects are fresh, so that first uses race. Threads run in pairs on one operation, beside other pairs."""
    make, *operations = SUBJECTS[subject]
    for alone, shared in zip(make(seed), make(seed)):
        expected = [plain(operation(alone)) for operation in operations]

        def task(index, shared=shared, expected=expected):
            for step in range(len(operations)):
                k = (step + index // 2 + 3 * seed) % len(operations)
                assert plain(operations[k](shared)) == expected[k]

        together(task)


def test_writing_shared_negative_numbers():
    curve = Curve([(-k, -THIRD * k) for k in range(1, 30)])
    expected = {(repr(curve), bezimp.dumps([curve]))}
    assert together(lambda _: {(repr(curve), bezimp.dumps([curve])) for _ in range(50)}) == [expected] * THREADS


def test_first_use_of_many_curves():
    """Short calls, so that threads keep meeting while a curve gains its doubles and its lists."""

    def make():
        return [Curve.from_power([k, 1, 2, 3], [1, k, 0, 5]) for k in range(300)]

    def use(curves):
        return [(bezimp.implicitize(c), plain(c(0.5)), bezimp.nearest(c, (0.5, 2.0))) for c in curves]

    shared = make()
    assert together(lambda _: use(shared)) == [use(make())] * THREADS


@pytest.mark.parametrize(
    ("make", "item"),
    [
        (Curve, (1, 2)),
        (Curve, (1.0, 2.0)),
        (lambda values: Curve([(0, 0), (1, 1)], values), 1),
        (lambda values: Curve([(0.0, 0.0), values]), 1.0),
        (lambda values: Curve.from_power(values, values), 1),
        (lambda values: Curve.from_bernstein([1, 2], [3], values, values), 1),
    ],
)
def test_a_list_that_changes_during_a_call(make, item):
    """The call may refuse the list. Otherwise its curve is that of some length that the list had."""
    values, done, possible = [item] * 2, threading.Event(), set()
    for length in range(2, 21):
        with suppress(ValueError):
            possible.add(tuple(make([item] * length)(0)))

    def change():
        while not done.is_set():
            values.extend([item] * 18)
            done.is_set()  # A call lets other threads in.
            del values[2:]

    with ThreadPoolExecutor(1) as pool:
        pool.submit(change)
        try:
            for _ in range(3000 if FREE_THREADED else 50):  # Each attempt waits many times for the GIL.
                with suppress(ValueError, TypeError, IndexError, RuntimeError):
                    assert tuple(make(values)(0)) in possible
        finally:
            done.set()


FIRST_IMPORTS = """
import sys, threading, bezimp
from concurrent.futures import ThreadPoolExecutor

jobs = [
    lambda: bezimp.implicitize_formula("cos(t)", "sin(2*t)"),
    lambda: bezimp.implicitize_formula("sqrt(2)*t", "t**3"),
    lambda: bezimp.implicitize([(0, 0), (1, 2), (3, 0)]).to_sympy(),
    lambda: bezimp.read(sys.argv[1]),
] * 2
barrier = threading.Barrier(len(jobs))
with ThreadPoolExecutor(len(jobs)) as pool:
    found = list(pool.map(lambda job: (barrier.wait(), job())[1], jobs))
print(found == [job() for job in jobs])
"""


@pytest.mark.skipif(not all(map(find_spec, ["sympy", "flint", "tinycss2", "cssselect2"])), reason="needs extras")
def test_threads_that_load_the_extras(tmp_path):
    file = tmp_path / "circle.svg"
    file.write_text('<svg xmlns="http://www.w3.org/2000/svg"><style>circle{fill:red}</style><circle r="2"/></svg>')
    assert python("-c", FIRST_IMPORTS, file).split() == ["True"]


@pytest.mark.skipif(not FREE_THREADED, reason="needs a free-threaded Python")
def test_importing_leaves_the_gil_off(monkeypatch):
    monkeypatch.delenv("PYTHON_GIL", raising=False)
    assert python("-c", "import sys, bezimp, bezimp.capi; print(sys._is_gil_enabled())").split() == ["False"]

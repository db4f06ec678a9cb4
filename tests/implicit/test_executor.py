"""`implicitize(executor=...)` on executors in this process, on pools, and on a Dask cluster on loopback."""

import itertools
import multiprocessing
import os
import pickle
import random
import signal
import socket
import tracemalloc
from concurrent.futures import CancelledError, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from threading import Timer

import numpy as np
import pytest

import bezimp
from bezimp import Curve, Patch, implicitize
from bezimp._native.bindings import vector_paths
from bezimp.cli import main
from bezimp.implicit import _executor, _residue_table, _tasks
from support.cases import families, surface_families
from support.oracles import equations


def random_curve(degree, bits=53):
    rng = random.Random(degree)
    points = [(rng.getrandbits(bits), rng.getrandbits(bits)) for _ in range(degree + 1)]
    return Curve(points, [rng.getrandbits(bits) for _ in points])


def random_patch(m, n):
    net = np.random.default_rng(m).integers(1, 2**53, (m + 1, n + 1, 4))
    return Patch(net[..., :3].tolist(), net[..., 3].tolist())


CURVE, PATCH = random_curve(12), random_patch(2, 2)
each_shape = pytest.mark.parametrize("shape", [CURVE, PATCH], ids=["curve", "patch"])


def assert_as_local(shape, executor, **options):
    spread = implicitize(shape, executor=executor, **options)
    options.pop("progress", None)
    local = implicitize(shape, **options)
    assert (spread.box, spread.error, spread.degree) == (local.box, local.error, local.degree)
    assert np.array_equal(spread.power_coefficients(), local.power_coefficients())


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


class Inline(Executor):
    """Runs each task at once, through pickles, and on the vector paths in turn. After `limit` tasks it runs none."""

    def __init__(self, limit=None):
        self.futures, self.steps, self.limit = [], [], limit
        self.paths = itertools.cycle(vector_paths.vector_paths())

    def submit(self, function, *arguments):
        future, own_path = Future(), vector_paths.vector_path()
        if self.limit is None or len(self.futures) < self.limit:
            vector_paths.use_vector_path(next(self.paths))
            try:
                future.set_result(through_pickle(self.run(*through_pickle((function, arguments)))))
            except Exception as error:
                future.set_exception(error)
            vector_paths.use_vector_path(own_path)
        self.futures.append(future)
        self.steps += arguments[2:3]
        return future

    def run(self, function, arguments):
        return function(*arguments)


@pytest.mark.parametrize("family", families.FAMILIES)
def test_curves_agree_with_flint(family, vector_path):
    rng = random.Random(2)
    for _ in range(6):
        curve, fractions = families.draw(family, rng)
        power = implicitize(curve, method="modular", executor=Inline()).power_coefficients()
        assert equations.plain(power) == equations.equation(fractions).tolist()


def test_unlucky_primes_are_replaced():
    rng, executor = random.Random(0), Inline()
    x, y, w = ([rng.getrandbits(60) for _ in range(7)] for _ in range(3))
    for values in (x, y, w):
        values[-1] *= np.prod(families.PRIMES[:19], dtype=object)
    assert_as_local(Curve.from_power(x=x, y=y, x_den=w, y_den=w), executor)
    assert "terms" in executor.steps


@pytest.mark.parametrize("name", surface_families.FAMILIES)
def test_surfaces_agree_with_flint(name):
    rng = random.Random(3)
    _, (x, y, z, w) = surface_families.draw(name, rng)
    parts = [x + 3**90 * w, y + 5**60 * x, z + 7**50 * y, w]  # Long enough for many primes.
    if surface_families.is_surface(parts):
        power = implicitize(surface_families.from_parts(parts), executor=Inline()).power_coefficients()
        assert surface_families.is_the_equation(power, parts)


def test_a_wrong_guess_at_the_scale_is_not_certified(monkeypatch):
    guess, errors, executor = _residue_table.guessed_terms, [1], Inline()

    def wrong_at_first(*arguments):
        values = guess(*arguments)
        return values + errors.pop() if values is not None and errors else values

    monkeypatch.setattr(_residue_table, "guessed_terms", wrong_at_first)
    assert_as_local(PATCH, executor)
    assert [step for step, _ in itertools.groupby(executor.steps)] == ["residues", "terms"] * 2


@pytest.mark.parametrize("error", [3, families.PRIMES[0], 0])
def test_a_wrong_guess_at_the_content_is_seen(error, monkeypatch):
    gcd = _residue_table.gcd
    monkeypatch.setattr(_residue_table, "gcd", lambda *sums: error * gcd(*sums))
    assert_as_local(CURVE, Inline())


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        *itertools.product(
            [CURVE, PATCH], [{}, {"workers": 2}, {"workers": -1}, {"exact": False, "rtol": 0}, {"precision": 90}]
        ),
        (CURVE, {"box": (0, 2, 1, 3)}),
        (PATCH, {"box": (0, 2, 1, 3, 0, 1)}),
        (random_curve(3), {"method": "modular"}),
        (CURVE, {"normalize": False}),
        (random_curve(8, 16), {"normalize": False, "exact": False, "rtol": 0}),
        (Curve(np.random.default_rng(0).random((15, 2))), {}),
        (Curve(np.random.default_rng(0).random((9, 2))), {"exact": True}),
        (random_curve(2, 45_000), {"method": "modular"}),
    ],
)
def test_options(shape, options, vector_path):
    executor = Inline()
    assert_as_local(shape, executor, **options)
    assert set(executor.steps) == {"residues", "terms"}


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        (random_curve(3), {}),
        (random_curve(5, 4), {}),
        (random_curve(6), {"method": "bezout"}),
        (Curve(np.random.default_rng(0).random((5, 2))), {}),
        (Patch([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]]), {}),
    ],
)
def test_small_jobs_stay_here(shape, options):
    executor = Inline()
    assert_as_local(shape, executor, **options)
    assert executor.futures == []


def test_not_an_executor():
    with pytest.raises(TypeError, match="executor must be"):
        implicitize(CURVE, executor=4)


@each_shape
def test_thread_pool_and_progress(shape):
    seen = []
    with ThreadPoolExecutor(3) as pool:
        assert_as_local(shape, pool, progress=seen.append)
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)
    assert len(set(seen)) > 5


def test_process_pool_on_the_portable_path(monkeypatch):
    monkeypatch.setenv("BEZIMP_VECTOR_PATH", "portable")
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(bezimp.vector_path).result() == "portable"
        assert_as_local(CURVE, pool)
        assert_as_local(PATCH, pool)


@each_shape
def test_an_error_from_progress_cancels(shape):
    executor = Inline(limit=2)

    def stop(fraction):
        if fraction:
            raise KeyError("enough")

    with pytest.raises(KeyError, match="enough"):
        implicitize(shape, executor=executor, progress=stop)
    assert {future.cancelled() for future in executor.futures[2:]} == {True}


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_cancels():
    executor, timer = Inline(limit=2), Timer(0.01, os.kill, (os.getpid(), signal.SIGINT))

    def interrupt(fraction):
        if fraction and timer.ident is None:
            timer.start()

    with pytest.raises(KeyboardInterrupt):
        implicitize(CURVE, executor=executor, progress=interrupt)
    assert {future.cancelled() for future in executor.futures[2:]} == {True}


def test_a_task_that_someone_else_cancels():
    executor = Inline(limit=2)
    with pytest.raises(CancelledError):
        implicitize(CURVE, executor=executor, progress=lambda done: done and executor.futures[-1].cancel())


@each_shape
@pytest.mark.parametrize("step", ["residues", "terms"])
def test_a_failed_task_raises_its_error(shape, step, monkeypatch):
    monkeypatch.setitem(_tasks._STEPS, step, lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        implicitize(shape, executor=Inline())


@pytest.mark.parametrize("first_foreign_task", [0, 3])
def test_another_version_is_refused(first_foreign_task, monkeypatch):
    class Mixed(Inline):
        def run(self, function, arguments):
            with monkeypatch.context() as patched:
                if len(self.futures) >= first_foreign_task:
                    patched.setattr(bezimp, "__version__", "0.0.7")
                return function(*arguments)

    with pytest.raises(RuntimeError, match=rf"worker has bezimp 0\.0\.7, but the caller has {bezimp.__version__}"):
        implicitize(CURVE, executor=Mixed())


def test_tasks_do_not_grow_with_the_primes(monkeypatch):
    for module in _executor, _residue_table:  # So that small jobs reach the limit.
        monkeypatch.setattr(module, "TASK_RESIDUES", 2**13)

    class Weighing(Inline):
        largest = 0

        def run(self, function, arguments):
            tracemalloc.start()
            result = function(*arguments)
            self.largest = max(self.largest, tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
            return result

    few, many = Weighing(), Weighing()
    implicitize(random_curve(30, 120), executor=few)
    implicitize(random_curve(30, 240), executor=many)
    assert many.largest < 1.2 * few.largest
    assert len(many.futures) > 1.5 * len(few.futures)


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # Without a dashboard, this still sets a port.
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def test_dask(client):
    assert_as_local(PATCH, client.get_executor())
    with pytest.raises(TypeError, match="get_executor"):
        implicitize(CURVE, executor=client)


def test_the_command_line(client, capsys):
    arguments = ["implicitize", " ".join(f"{3**k % 1009}e9,{7**k % 1013}1234567" for k in range(11))]
    assert main(arguments) == 0
    local, before = capsys.readouterr().out, client.cluster.scheduler.n_tasks
    assert main([*arguments, "--scheduler", client.scheduler.address]) == 0
    assert capsys.readouterr().out == local
    assert client.cluster.scheduler.n_tasks > before + 2


def test_a_scheduler_that_does_not_answer(capsys):
    dask = pytest.importorskip("dask")
    pytest.importorskip("distributed")
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert main(["implicitize", "0,0 1,2 2,0", "--scheduler", address]) == 1
    assert address in capsys.readouterr().err


def test_a_dask_worker_is_killed_midway(client):
    victims, killed_at = [min(client.run(os.getpid).values())], []

    def kill(fraction):
        if fraction > 0.1 and victims:
            os.kill(victims.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))
            killed_at.append(fraction)

    assert_as_local(random_curve(50), client.get_executor(), progress=kill)
    assert killed_at[0] < 0.5

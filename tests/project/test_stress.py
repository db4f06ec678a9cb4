"""Limits, interruption, memory and threads."""

import multiprocessing
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import bezimp
from bezimp import Curve
from support.cases import families
from support.processes import linux_only, measures_memory, python

PRELUDE = """
import random, resource, signal, threading, time, os, numpy as np, bezimp
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
def curve(degree, bits, seed=0):
    rng = random.Random(seed)
    x, y, w = ([rng.getrandbits(bits) for _ in range(degree + 1)] for _ in range(3))
    return bezimp.Curve.from_bernstein(x, y, w, w)
def patch(m, n):
    rng = np.random.default_rng(0)
    return bezimp.Patch(rng.random((m + 1, n + 1, 3)), 1 + rng.random((m + 1, n + 1)))
def resident():
    return int(open('/proc/self/statm').read().split()[1]) * resource.getpagesize()
"""


@pytest.mark.parametrize(
    "points",
    [
        [(k, k * k) for k in range(50_000)],
        np.zeros((50_000, 2)),
        [(0, 0), (1, "1e999999999")],
        [(0, 0), (1, "1e-" + "9" * 5000)],
        [(0, 0), (1, 1 << 2**20)],
        [(0, 0), (1, "7" * 10**6)],
    ],
    ids=range(6),
)
def test_limits(points):
    with pytest.raises(ValueError, match="limit"):
        Curve(points)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.svg", "wb") as stream:
        stream.truncate(2**29)
    with pytest.raises(ValueError, match="limit of 256 MiB"):
        bezimp.read(tmp_path / "huge.svg")


@measures_memory
def test_a_job_that_cannot_fit_is_refused_under_a_cap():
    code = """
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
for job in (lambda: bezimp.implicitize(curve(300, 53)), lambda: bezimp.implicitize(curve(300, 53), method="bezout"),
            lambda: bezimp.implicitize(patch(7, 7)),
            lambda: bezimp.implicitize(curve(40, 10**6)), lambda: bezimp.intersect(curve(300, 53), curve(300, 53)),
            lambda: bezimp.implicitize(np.random.default_rng(0).random((501, 2))),
            lambda: bezimp.implicitize(curve(30, 9), box=(0, "1e-300000", 0, "1e300000")).coefficients):
    try:
        job()
    except MemoryError as error:
        print(error)
"""
    assert python("-c", PRELUDE + code).count("this job needs about") == 7


@linux_only
@pytest.mark.parametrize("workers", [1, 3])
def test_ctrl_c_stops_long_calls(workers):
    """Each of these would run for seconds or minutes."""
    code = f"""
cubics = np.broadcast_to(np.random.default_rng(0).random((4, 2)), (300_000, 4, 2)).copy()
high = np.random.default_rng(0).random((2000, 31, 2))
tangle = bezimp.Path(high)
for job in (lambda: bezimp.implicitize(curve(160, 20), workers={workers}),
            lambda: bezimp.implicitize(curve(40, 53), method="bezout", workers={workers}),
            lambda: bezimp.implicitize(patch(5, 5), workers={workers}),
            lambda: bezimp.approximate_within(tangle, 2, 1e-11, workers={workers}),
            lambda: bezimp.implicitize_many(high, workers={workers}),
            lambda: bezimp.intersect_many(cubics, cubics, workers={workers}),
            lambda: bezimp.intersect_all(cubics, workers={workers}),
            lambda: bezimp.nearest(high[:16].reshape(-1, 2), cubics, workers={workers}),
            lambda: bezimp.Curve(high[:16].reshape(-1, 2))(cubics),
            lambda: bezimp.nearest(tangle, cubics + np.random.default_rng(0).random(cubics.shape), workers={workers}),
            lambda: bezimp.winding(tangle, cubics, workers={workers}),
            lambda: bezimp.intersect(*[curve(60, 53)] * 2)):
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        job()
    except KeyboardInterrupt:
        print("stopped")
"""
    assert python("-c", PRELUDE + code) == "stopped\n" * 12


def test_progress_is_reported_and_can_stop_a_job():
    rng = random.Random(0)
    points = [(rng.getrandbits(60), rng.getrandbits(60)) for _ in range(150)]
    seen = []

    def watch(fraction):
        seen.append(fraction)
        if len(set(seen)) > 2:
            raise LookupError

    with pytest.raises(LookupError):
        bezimp.implicitize(points, progress=watch, workers=2)
    assert seen == sorted(seen)
    assert 0 < seen[-1] < 1
    bezimp.implicitize(points[:3], progress=seen.append)
    assert seen[-1] == 1


@measures_memory
def test_a_million_calls_do_not_grow_the_process():
    code = """
cubic, quartic, point = curve(3, 53), curve(4, 80), bezimp.Curve([(1, 1), (1, 1)])
arch, level, cross = map(bezimp.Curve, ([(0.0, 0), (1, 2), (2, 0)], [(0, 1), (2, 1)], [(0, 0.5), (2, 0.5)]))
def stop(_):
    raise ValueError
jobs = [(250, lambda: bezimp.implicitize(cubic)), (250, lambda: bezimp.implicitize(arch)),
        (250, lambda: bezimp.intersect(arch, cross)), (150, lambda: bezimp.implicitize(point)),
        (60, lambda: bezimp.intersect(arch, point)), (10, lambda: bezimp.Curve([(0, "x")])),
        (10, lambda: bezimp.implicitize(quartic).coefficients), (10, lambda: bezimp.linalg.neville([[1, 2], [3, 4]])),
        (3, lambda: bezimp.intersect(arch, level)), (3, lambda: bezimp.intersect_all([arch, cross], progress=stop)),
        (2, lambda: bezimp.nearest(quartic, (0, 0))), (2, lambda: bezimp.invert(cubic, cubic(1)))]
def rounds(count):
    for _ in range(count):
        for repeats, job in jobs:
            for _ in range(repeats):
                try:
                    job()
                except ValueError:
                    pass
    return resident()
before = rounds(1000)  # About 200 kB of growth comes first, and then stops.
print(rounds(1000) - before)
"""
    assert int(python("-c", PRELUDE + code)) < 200_000


@measures_memory
def test_a_stopped_job_leaks_nothing():
    code = """
def stop(fraction):
    if fraction:
        raise KeyboardInterrupt
def rounds(count):
    for _ in range(count):
        try:
            bezimp.implicitize(curve(70, 53), workers=2, progress=stop)
        except KeyboardInterrupt:
            pass
    return resident()
before = rounds(5)
print(rounds(25) - before)
"""
    assert int(python("-c", PRELUDE + code)) < 10**7  # One job holds more than that.


def work(seed):
    rng = random.Random(seed)
    curve, _ = families.draw(rng.choice(families.FAMILIES), rng)
    (a, _), (b, _) = rng.choice(families.PAIR_FAMILIES)(rng)
    batch = bezimp.implicitize_many(np.random.default_rng(seed).random((5000, 4, 2)), workers=2)
    return bezimp.implicitize(curve, workers=2), repr(bezimp.intersect(a, b)), batch.coefficients.sum()


def test_threads_give_the_serial_results():
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(100))) == list(map(work, range(100)))


def test_more_workers_than_cores_or_steps():
    rng = random.Random(0)
    points = [(rng.getrandbits(60), rng.getrandbits(60)) for _ in range(26)]
    with ThreadPoolExecutor(4) as pool:
        found = set(pool.map(lambda workers: bezimp.implicitize(points, workers=workers), [2, 3, 17, 256] * 8))
    assert found == {bezimp.implicitize(points)}


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_use_after_fork():
    expected = list(map(work, range(6)))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(work, range(6)).get(timeout=120) == expected

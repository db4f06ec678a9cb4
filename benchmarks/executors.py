"""One exact equation on two processes. By itself: python benchmarks/executors.py. The memory figures need Linux."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import bezimp
from common import BUDGET, duration, print_table, ratio

HEADER = [
    "Case",
    "One process",
    "Speed-up on two",
    "Serial share",
    "Limit on 100",
    "Answer",
    "Caller's memory over that",
    "A worker's memory",
]
SPAWN = multiprocessing.get_context("spawn")


def random_shape(degrees, bits):
    rng, size = np.random.default_rng(0), [degree + 1 for degree in degrees] + [len(degrees) + 2]
    net = np.array([int.from_bytes(rng.bytes(bits // 8 + 1)) % 2**bits for _ in range(np.prod(size))], object)
    net = net.reshape(size)
    return (bezimp.Curve if len(degrees) == 1 else bezimp.Patch)(net[..., :-1].tolist(), net[..., -1].tolist())


def cases():
    """The two curves of one degree show how memory grows with the number of primes."""
    degree, side = (170, 5) if BUDGET >= 1 else (80, 4)
    return {
        f"Curve of degree {degree}, 53 bits": ((degree,), 53),
        f"Patch of bidegree ({side}, {side}), 53 bits": ((side, side), 53),
        "Curve of degree 40, 300 bits": ((40,), 300),
        "Curve of degree 40, 3,000 bits": ((40,), 3000),
    }


def memory(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * int(next(line for line in lines if line.startswith(field)).split()[1])


def warm_up(executor=None):
    """Loads what a job needs, and returns the memory that is then in use."""
    for degrees in (8,), (2, 2):
        bezimp.implicitize(random_shape(degrees, 53), executor=executor)
    return memory("VmRSS")


def measure(degrees, bits):
    """In a new process, whose peak memory is then that of the job on the pool."""
    shape = random_shape(degrees, bits)
    with ProcessPoolExecutor(2, SPAWN) as pool:
        idle_worker = min(future.result() for future in [pool.submit(warm_up) for _ in range(2)])
        idle = warm_up(pool)
        start, start_cpu = time.perf_counter(), time.process_time()
        spread = bezimp.implicitize(shape, executor=pool)
        two, serial, caller = time.perf_counter() - start, time.process_time() - start_cpu, memory("VmHWM") - idle
        worker = max(pool.map(memory, ["VmHWM"] * 8)) - idle_worker
    start, start_cpu = time.perf_counter(), time.process_time()
    local = bezimp.implicitize(shape)
    one, share = time.perf_counter() - start, serial / (time.process_time() - start_cpu)
    assert np.array_equal(spread.power_coefficients(), local.power_coefficients())
    answer = sum(term.bit_length() for term in local.power_coefficients().flat) / 8
    return (
        duration(one),
        ratio(one / two),
        f"{share:.1%}",
        ratio(1 / (share + (1 - share) / 100)),
        f"{answer / 1e6:.0f} MB",
        ratio(caller / answer),
        f"{worker / 1e6:.0f} MB",
    )


def manual():
    yield HEADER
    for title, case in cases().items():
        with ProcessPoolExecutor(1, SPAWN) as fresh:
            yield title, *fresh.submit(measure, *case).result()


def main():
    rows = manual()
    print_table("One equation on a pool of two processes", next(rows), rows)


if __name__ == "__main__":
    main()

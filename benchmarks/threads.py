"""Two Python threads against one. Run it by itself on a free-threaded Python: python benchmarks/threads.py"""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import numpy as np

import bezimp
from common import BUDGET, duration, print_table, ratio, timed

COLUMNS = ["Time on one thread", "Speed-up on two", "CPU time a call, two over one"]
ROUNDS = 9
ROUND_SECONDS = 0.1


def cases():
    """Each title with what makes one thread's call. Only what a title calls shared is made outside that thread."""
    rng = np.random.default_rng(0)
    net, other, stack, points = (
        rng.random((4, 2)),
        rng.random((4, 2)),
        rng.random((20_000, 4, 2)),
        rng.random((20_000, 2)),
    )
    path, curve = bezimp.Path(rng.random((4, 2))), bezimp.Curve(net)

    def exact(degree):
        return lambda: (
            bezimp.implicitize,
            bezimp.Curve((np.random.default_rng(1).random((degree + 1, 2)) * 1000).astype(int)),
        )

    return {
        "`implicitize`, an exact cubic": exact(3),
        "`implicitize`, a float cubic": lambda: (bezimp.implicitize, bezimp.Curve(net)),
        "`intersect`, two cubics": lambda: (bezimp.intersect, bezimp.Curve(net), bezimp.Curve(other)),
        "`curve(0.3)`": lambda: (bezimp.Curve(net), 0.3),
        "`curve(0.3)`, a shared curve": lambda: (curve, 0.3),
        "`contains`, one point, a shared path": lambda: (bezimp.contains, path, (0.5, 0.5)),
        "`implicitize`, exact, degree 30": exact(30),
        "`implicitize_many`, 20,000 shared cubics": lambda: (bezimp.implicitize_many, stack),
        "`intersect_many`, 2,000 shared pairs": lambda: (bezimp.intersect_many, stack[:2000], stack[-2000:]),
        "`signed_distance`, 20,000 points, a shared path": lambda: (bezimp.signed_distance, path, points),
    }


def cpu_seconds(make, repeats):
    function, *arguments = make()
    arguments, start = tuple(arguments), time.thread_time()
    for _ in range(repeats):
        function(*arguments)
    return time.thread_time() - start


def measure(make, repeats, threads):
    """Seconds a call by the clock, and in CPU time."""
    with ThreadPoolExecutor(threads) as pool:
        start = time.perf_counter()
        used = sum(pool.map(cpu_seconds, [make] * threads, [repeats] * threads))
        return np.array([time.perf_counter() - start, used]) / (threads * repeats)


def row(title, make):
    function, *arguments = make()
    function(*arguments)
    repeats = max(1, int(ROUND_SECONDS * BUDGET / timed(lambda: function(*arguments), 10)))
    one, two = np.array([[measure(make, repeats, threads) for threads in (1, 2)] for _ in range(ROUNDS)]).swapaxes(0, 1)
    speedup, cost = median(one[:, 0] / two[:, 0]), median(two[:, 1] / one[:, 1])
    return title, duration(median(one[:, 0])), ratio(speedup), f"{cost:.2f}"


def measured_rows():
    gil = "with" if getattr(sys, "_is_gil_enabled", lambda: True)() else "without"
    yield [f"Python {sys.version.split()[0]}, {gil} the GIL", *COLUMNS]
    for title, make in cases().items():
        yield row(title, make)


def manual():
    if not (python := os.environ.get("BEZIMP_FREE_THREADED_PYTHON")):
        return measured_rows()
    command = [python, "-c", "import json, threads; print(json.dumps(list(threads.measured_rows())))"]
    return json.loads(subprocess.check_output(command, cwd=Path(__file__).parent, env={**os.environ, "PYTHONPATH": ""}))


def main():
    header, *rows = manual()
    print_table("Two Python threads against one", header, rows)


if __name__ == "__main__":
    main()

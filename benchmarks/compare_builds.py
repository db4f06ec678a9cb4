"""Times public operations in this build and in another, which take turns. A ratio above 1 means that this is slower.

Each build has its own process, and the times are CPU times. Each job has a small single call and a bulk call.
"""

import argparse
import multiprocessing
import os
import sys
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy reads it when it is imported.

import numpy as np

from common import BUDGET, DEJAVU_SANS, ROOT, duration, print_table

ROUNDS = 21
LEAST_ROUNDS = 5
# The seconds for each operation in each build.
SECONDS = 0.4 * BUDGET
# What a worker can time, by title.
CALLS = {}


def equation_calls(bezimp, rng):
    def exact(degree):
        points, weights = rng.integers(1, 2**53, (degree + 1, 2)).tolist(), rng.integers(1, 2**53, degree + 1).tolist()
        return lambda: bezimp.implicitize(bezimp.Curve(points, weights)).power_coefficients()

    def inversion(degree):
        curve = bezimp.Curve(rng.random((degree + 1, 2)))
        return lambda: bezimp.mu_basis(curve).inversion

    def determinant(order):
        return partial(bezimp.linalg.determinant, rng.integers(-(2**53), 2**53, (order, order)).tolist())

    cubic, cubics = bezimp.Curve(rng.random((4, 2))), rng.random((20_000, 4, 2))
    mixed = [bezimp.Curve(rng.random((2 + k % 3, 2))) for k in range(1000)]
    F, path = bezimp.implicitize(cubic), bezimp.Path([bezimp.Curve(points) for points in cubics[:50]])
    yield "exact equation, degree 3", exact(3)
    yield "exact equation, degree 10", exact(10)
    yield "exact equation, degree 20", exact(20)
    yield "exact equation, degree 70", exact(70)
    yield "float equation, a cubic", partial(bezimp.implicitize, cubic)
    yield "implicitize_many, 20,000 cubics", partial(bezimp.implicitize_many, cubics)
    yield "implicitize_many, 1,000 of mixed degrees", partial(bezimp.implicitize_many, mixed)
    yield "equation at 300 bits, a cubic", lambda: bezimp.implicitize(cubic, precision=300).coefficients
    yield "F(x, y), one point", partial(F, 0.3, 0.4)
    yield "F(x, y), 100,000 points", partial(F, *rng.random((2, 100_000)))
    yield "approximate, a cubic", partial(bezimp.approximate, cubic, 2)
    yield "approximate_within, 50 cubics", partial(bezimp.approximate_within, path, 2, 1e-3)
    yield "μ-basis and inversion, degree 3", inversion(3)
    yield "μ-basis and inversion, degree 10", inversion(10)
    yield "determinant, order 4", determinant(4)
    yield "determinant, order 40", determinant(40)
    yield "formula, cos(3t), sin(2t)", partial(bezimp.implicitize_formula, "cos(3t)", "sin(2t)")
    yield "formula, cos(21t), sin(20t)", partial(bezimp.implicitize_formula, "cos(21t)", "sin(20t)")
    yield "Path.from_formula, cos(3t), sin(2t)", partial(bezimp.Path.from_formula, "cos(3t)", "sin(2t)")


def curve_and_patch_calls(bezimp, rng):
    points, net = rng.random((4, 2)), rng.random((4, 4, 3))
    cubic, patch = bezimp.Curve(points), bezimp.Patch(net)
    small = bezimp.Patch(rng.integers(-99, 99, (2, 3, 3)))
    yield "Curve(points)", partial(bezimp.Curve, points)
    yield "curve(t), one value", partial(cubic, 0.3)
    yield "curve(t), 100,000 values", partial(cubic, rng.random(100_000))
    yield "curve.piece", partial(cubic.piece, 0.2, 0.7)
    yield "curve.split", partial(cubic.split, 0.5)
    yield "curve.derivative", partial(cubic.derivative, 0.3)
    yield "curve.bounds", cubic.bounds
    yield "Patch(points)", partial(bezimp.Patch, net)
    yield "patch(u, v), one point", partial(patch, 0.3, 0.4)
    yield "patch(u, v), 10,000 points", partial(patch, *rng.random((2, 10_000)))
    yield "patch equation, bidegree (1, 2)", partial(bezimp.implicitize, small)
    yield "patch equation, bidegree (3, 3)", partial(bezimp.implicitize, patch, exact=True)


def outline(bezimp, count, phase):
    """A closed path of cubics with a petal for every ten."""
    angles = np.linspace(0, 2 * np.pi, 3 * count, endpoint=False)
    points = np.c_[np.cos(angles), np.sin(angles)] * (1 + np.sin(count // 10 * angles + phase) / 5)[:, None]
    return bezimp.Path([bezimp.Curve(points[np.arange(3 * k, 3 * k + 4) % len(points)]) for k in range(count)])


def geometry_calls(bezimp, rng):
    loop, line = bezimp.Curve([(0.0, 0), (7, 4), (-3, 4), (4, 0)]), bezimp.Curve([(0.0, 1), (4, 2)])
    a, b = outline(bezimp, 100, 0), outline(bezimp, 100, 2)
    drawing, points = rng.random((5000, 1, 2)) * 70 + rng.random((5000, 4, 2)), rng.uniform(-1.3, 1.3, (10_000, 2))
    yield "intersect, two curves", partial(bezimp.intersect, loop, line)
    yield "intersect, an exact tangency", partial(bezimp.intersect, loop, [(0, 3), (4, 3)], tol=0)
    yield "intersect_many, 2,000 pairs", partial(bezimp.intersect_many, *rng.random((2, 2000, 4, 2)))
    yield "intersect_all, 5,000 cubics", partial(bezimp.intersect_all, drawing)
    yield "intersect, paths of 100", partial(bezimp.intersect, a, b)
    yield "split, paths of 100", partial(bezimp.split, a, b)
    yield "self_intersections, a cubic", partial(bezimp.self_intersections, loop)
    yield "self_intersections, a new path of 100", lambda: bezimp.self_intersections(bezimp.Path(list(a)))
    yield "invert, one point", partial(bezimp.invert, loop, loop(0.3))
    yield "nearest, a curve and one point", partial(bezimp.nearest, loop, (1.0, 1.0))
    yield "nearest, a path and 10,000 points", partial(bezimp.nearest, a, points)
    for query in (bezimp.contains, bezimp.signed_distance):
        yield f"{query.__name__}, one point", partial(query, a, (0.1, 0.2))
        yield f"{query.__name__}, 10,000 points", partial(query, a, points)


def file_calls(bezimp, folder):
    import ezdxf

    path = outline(bezimp, 300, 0)
    data = path.to_svg()
    for name, shown in (("small", "M0 0C1 2 3 4 5 0"), ("large", data)):
        (folder / f"{name}.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg"><path d="{shown}"/></svg>')
    document = ezdxf.new()
    for k in range(100):
        document.modelspace().add_arc((k, 0), 1, 0, 80)
    document.saveas(folder / "arcs.dxf")
    yield "Path(data), one cubic", partial(bezimp.Path, "M0 0C1 2 3 4 5 0")
    yield "Path(data), 300 cubics", partial(bezimp.Path, data)
    yield "to_svg, 300 cubics", path.to_svg
    yield "JSON out and in, a cubic", lambda: bezimp.loads(bezimp.dumps(path[0]))
    yield "JSON out and in, 300 cubics", lambda: bezimp.loads(bezimp.dumps(path))
    yield "read, an SVG of one cubic", partial(bezimp.read, folder / "small.svg")
    yield "read, an SVG of 300 cubics", partial(bezimp.read, folder / "large.svg")
    yield "read, a DXF of 100 arcs", partial(bezimp.read, folder / "arcs.dxf")
    if Path(DEJAVU_SANS).exists():
        yield "read, 26 glyphs", partial(bezimp.read, DEJAVU_SANS, glyphs="abcdefghijklmnopqrstuvwxyz")


def load(source, folder):
    """In a worker: imports the build, and gives the titles of the calls."""
    sys.path.insert(0, str(source))
    import bezimp

    if not Path(bezimp.__file__).is_relative_to(source):
        raise ImportError(f"bezimp came from {bezimp.__file__}, not from {source}")
    warnings.simplefilter("ignore", bezimp.BezimpWarning)
    for group in (equation_calls, curve_and_patch_calls, geometry_calls):
        CALLS.update(group(bezimp, np.random.default_rng(0)))
    CALLS.update(file_calls(bezimp, folder))
    return list(CALLS)


def cpu_seconds(title, repeats):
    """In a worker: the time of one call."""
    run, start = CALLS[title], time.process_time()
    for _ in range(repeats):
        run()
    return (time.process_time() - start) / repeats


def row(title, workers):
    def turns(order, repeats):
        return [worker.submit(cpu_seconds, title, repeats).result() for worker in order]

    turns(workers, 1)  # The first call pays for imports and caches.
    slower = max(turns(workers, 1))
    if slower < SECONDS / ROUNDS:  # One quick call says little, since its caches are cold.
        slower = max(turns(workers, int(SECONDS / ROUNDS / slower)))
    repeats = max(1, int(SECONDS / ROUNDS / slower))
    rounds = min(ROUNDS, max(LEAST_ROUNDS, int(SECONDS / slower)))
    # The builds go first in turn.
    times = [turns(workers[::step], repeats)[::step] for step in ([1, -1] * rounds)[:rounds]]
    return title, *(duration(median(each)) for each in zip(*times)), f"{median(a / b for a, b in times):.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, metavar="OTHER/src", help="the folder that holds the other built bezimp")
    parser.add_argument("--only", default="", metavar="TEXT", help="time the operations whose titles hold this text")
    options = parser.parse_args()
    if not (options.other / "bezimp").is_dir():
        parser.error(f"{options.other} holds no folder bezimp")
    if hasattr(os, "sched_setaffinity"):  # The workers inherit one core, since cores can differ in speed.
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    pool = partial(ProcessPoolExecutor, 1, multiprocessing.get_context("spawn"))
    with tempfile.TemporaryDirectory() as folder, pool() as this, pool() as other:
        for worker, source in ((this, ROOT / "src"), (other, options.other.resolve())):
            titles = worker.submit(load, source, Path(folder)).result()
        rows = (row(title, [this, other]) for title in titles if options.only in title)
        print_table("CPU time of a call", ["operation", "this build", "the other", "this / other"], rows)


if __name__ == "__main__":
    main()

"""The points and methods of a curve, beside bezier and SciPy, and the equations of curves of mixed degrees."""

from fractions import Fraction

import bezier
import numpy as np
from scipy.interpolate import BPoly

import bezimp
from common import FREE_SERIF, SPEEDUP_HEADER, duration, print_table, race, ratio, speedup_row


def evaluation_cases():
    rng = np.random.default_rng(0)
    cubic, high, weights, t = rng.random((4, 2)), rng.random((21, 2)), rng.random(4) + 0.5, rng.random(10**6)
    rational = [[Fraction(value).limit_denominator(1000) for value in point] for point in cubic.tolist()]
    yield "cubic, one value", cubic, None, 0.3
    yield "cubic, 100 values", cubic, None, t[:100]
    yield "cubic, 100,000 values", cubic, None, t[:100_000]
    yield "cubic, a million values", cubic, None, t
    yield "rational cubic, one value", cubic, weights, 0.3
    yield "rational cubic, a million values", cubic, weights, t
    yield "degree 20, one value", high, None, 0.3
    yield "degree 20, a million values", high, None, t
    yield "degree 100, 10,000 values", rng.random((101, 2)), None, t[:10_000]
    yield "exact cubic, one float", rational, None, 0.3
    yield "exact cubic, a million floats", rational, None, t
    yield "cubic, one integer", cubic, None, 1
    yield "cubic, a million integers", cubic, None, rng.integers(-5, 5, 10**6)
    yield "cubic, a million strided values", cubic, None, rng.random(2 * 10**6)[::2]
    yield "cubic of size 1e300, a million values", cubic * 1e300, None, t


def evaluation_calls(points, weights, t):
    curve, nodes = bezimp.Curve(points, weights), np.array(points, dtype=float)
    if weights is not None:  # Neither peer has weights, so each evaluates the homogeneous curve and divides.
        nodes = np.column_stack([nodes * weights[:, None], weights])
    peer, polynomial = bezier.Curve.from_nodes(nodes.T), BPoly(nodes[:, None], [0, 1])
    if np.ndim(t):
        runs = {"bezier": lambda: peer.evaluate_multi(np.ascontiguousarray(t, dtype=float))}
    else:
        runs = {"bezier": lambda value=float(t): peer.evaluate(value)}
    runs["SciPy"] = lambda: polynomial(t).T
    if weights is not None:
        runs = {name: lambda run=run: (values := run())[:2] / values[2] for name, run in runs.items()}
    for run in runs.values():
        assert np.allclose(run().T, curve(t), rtol=1e-9, atol=1e-12)
    return {"bezimp": lambda: curve(t), **runs}


def evaluation_row(title, *case):
    times = race(evaluation_calls(*case), 0.3)
    return title, duration(times["bezimp"]), *(ratio(times[name] / times["bezimp"]) for name in ("bezier", "SciPy"))


def method_cases():
    points = np.array([(0.1, 0.2), (1.3, 2.9), (2.2, -1.7), (3.1, 0.4)])
    ours, theirs = bezimp.Curve(points), bezier.Curve(np.asfortranarray(points.T), 3)
    matrix, t = np.array([[0.6, -0.8, 1.0], [0.8, 0.6, 2.0]]), np.linspace(0, 1, 1000)
    return {
        "piece": (lambda: ours.piece(0.2, 0.7), lambda: theirs.specialize(0.2, 0.7)),
        "split": (lambda: ours.split(0.5), theirs.subdivide),
        "elevated": (ours.elevated, theirs.elevate),
        "derivative": (lambda: ours.derivative(0.3), lambda: theirs.evaluate_hodograph(0.3)),
        "derivative, 1,000 values": (lambda: ours.derivative(t),),
        "reversed": (ours.reversed,),
        "transformed": (lambda: ours.transformed(matrix),),
        "bounds": (ours.bounds,),
    }


def method_rows(budget):
    for title, calls in method_cases().items():
        best = race(dict(zip(("ours", "theirs"), calls)), budget)
        yield title, duration(best["ours"]), duration(best.get("theirs"))


def batch_rows(budget, count):
    rng = np.random.default_rng(0)
    cases = {
        "random, degrees 1 to 3": [bezimp.Curve(rng.normal(size=(2 + k % 3, 2))) for k in range(count)],
        "FreeSerif": bezimp.read(FREE_SERIF, glyphs="abcdefghijklmnopqrstuvwxyz&")[:count],
    }
    for title, curves in cases.items():
        contenders = {
            "batch": lambda curves=curves: bezimp.implicitize_many(curves),
            "loop": lambda curves=curves: [bezimp.implicitize(curve, exact=False) for curve in curves],
        }
        batch, loop = (value / len(curves) for value in race(contenders, budget).values())
        yield title, f"{len(curves):,}", duration(batch), duration(loop), ratio(loop / batch)


def manual():
    cases = {title: case for title, *case in evaluation_cases()}
    yield SPEEDUP_HEADER
    for values in ("one value", "a million values"):
        calls = evaluation_calls(*cases[f"cubic, {values}"])
        yield speedup_row(f"`curve(t)`, {values}", calls["bezimp"], "bezier", calls["bezier"])
    ours, theirs = method_cases()["piece"]
    yield speedup_row("`piece`", ours, "bezier", theirs)


def main(budget=1.0, count=10_000):
    rows = (evaluation_row(*case) for case in evaluation_cases())
    print_table("Points of a curve", ["case", "time", "against bezier", "against SciPy"], rows)
    print_table("Methods of a float cubic", ["method", "bezimp", "bezier"], method_rows(budget))
    header = ["curves", "count", "implicitize_many", "loop over implicitize", "speed-up"]
    print_table("Equations of curves of mixed degrees, for each curve", header, batch_rows(budget, count))

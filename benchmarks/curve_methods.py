"""The everyday methods of a float cubic, beside the bezier package, and the equations of curves of mixed degrees."""

import bezier
import numpy as np

import bezimp
from common import FREE_SERIF, duration, print_table, race, ratio


def method_rows(budget):
    points = np.array([(0.1, 0.2), (1.3, 2.9), (2.2, -1.7), (3.1, 0.4)])
    ours, theirs = bezimp.Curve(points), bezier.Curve(np.asfortranarray(points.T), 3)
    matrix, t = np.array([[0.6, -0.8, 1.0], [0.8, 0.6, 2.0]]), np.linspace(0, 1, 1000)
    cases = {
        "piece": (lambda: ours.piece(0.2, 0.7), lambda: theirs.specialize(0.2, 0.7)),
        "split": (lambda: ours.split(0.5), theirs.subdivide),
        "elevated": (ours.elevated, theirs.elevate),
        "derivative": (lambda: ours.derivative(0.3), lambda: theirs.evaluate_hodograph(0.3)),
        "derivative, 1,000 values": (lambda: ours.derivative(t),),
        "reversed": (ours.reversed,),
        "transformed": (lambda: ours.transformed(matrix),),
        "bounds": (ours.bounds,),
    }
    for title, calls in cases.items():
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


def main(budget=1.0, count=10_000):
    print_table("Methods of a float cubic", ["method", "bezimp", "bezier"], method_rows(budget))
    header = ["curves", "count", "implicitize_many", "loop over implicitize", "speed-up"]
    print_table("Equations of curves of mixed degrees, for each curve", header, batch_rows(budget, count))

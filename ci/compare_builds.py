"""Compares this build's intersections with those of another build, on seeded degenerate pairs.

Usage: python ci/compare_builds.py OTHER/src [--count N] [--seed N]
Each difference that the slack in tol does not explain is printed with its seed.
Rerun that one with --seed SEED and a count of 1.
"""

import argparse
import os
import pickle
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import numpy as np

import bezimp
from support.cases import contacts
from support.oracles import rounding

# Runs in each build: from a stream of control points and tolerances to a stream of results.
WORKER = """
import pickle, sys, bezimp
while sys.stdin.buffer.peek(1):
    curves, tol = pickle.load(sys.stdin.buffer)
    curves = [bezimp.Curve(*curve) for curve in curves]
    try:
        r = bezimp.intersect(*curves, tol=tol) if curves[1:] else bezimp.self_intersections(*curves, tol=tol)
        result = r.s, r.t, r.multiplicity, r.overlaps, getattr(r, "cusps", ())
    except ValueError as error:
        result = str(error)
    pickle.dump(result, sys.stdout.buffer)
    sys.stdout.flush()
"""
exact = np.frompyfunc(Fraction, 1, 1)


def draw(seed):
    """A name, one or two float curves, and a tol."""
    rng, generator = random.Random(seed), np.random.default_rng(seed)
    if rng.random() < 0.5:
        family = rng.choice(contacts.CONTACTS)
        curves = family(generator, rng.choice([1, 2, 2, 3, 3, 3, 4, 5]), rng.random() < 0.3)
    else:
        family = rng.choice(rounding.FAMILIES)
        curves = rounding.draw(family, rng)
    points = [curve.points.astype(float) for curve in curves]
    if rng.random() < 0.5:
        points = rounding.moved(points, rng)
    rows = [(each, None if (c.weights == 1).all() else c.weights.astype(float)) for each, c in zip(points, curves)]
    tol = rng.choice([None, None, None, 0, np.ptp(points[0]) * 10 ** rng.uniform(-12, -4)])
    return family.__name__, rows[: 1 if rng.random() < 0.1 else 2], tol


def difference(ours, theirs, tol):
    """The first way in which two results differ, or None. At a positive tol a hit may move within its set."""
    if isinstance(ours, str) or isinstance(theirs, str):
        return None if isinstance(ours, str) and ours == theirs else "error"
    margin = 2e-12 if tol == 0 else 1e-7 if tol is None else 1e-3
    hits = [np.column_stack(result[:3]) for result in (ours, theirs)]
    for name, first, second, allowed in [
        ("overlaps", ours[3], theirs[3], margin),
        ("hits", hits[0][:, :2], hits[1][:, :2], 1),
        ("places", hits[0][:, :2], hits[1][:, :2], margin),
        ("multiplicities", *hits, margin),
        ("cusps", ours[4], theirs[4], margin),
    ]:
        try:
            rounding.assert_same_rows(first, second, allowed)
        except AssertionError:
            return name
    return None


def squared_distances(curves, result):
    a, b = (bezimp.Curve(*(None if each is None else exact(each) for each in curve)) for curve in (curves * 2)[:2])
    return ((a(exact(result[0])) - b(exact(result[1]))) ** 2).sum(axis=1)


def explanation(kind, curves, tol, ours, theirs):
    """Why the manual allows both results, or None."""
    if tol == 0 or kind == "error":
        return None
    if tol is None:
        tol = 2.0**-50 * sum(abs(points).max() for points, _ in (curves * 2)[:2])
    wider = [bezimp.Curve(*curve) for curve in curves]
    wider = (bezimp.intersect if curves[1:] else bezimp.self_intersections)(*wider, tol=2 * tol)
    if (len(wider), len(wider.overlaps)) != (len(ours[0]), len(ours[3])):
        return "sets that join between tol and 2 tol"
    if kind == "places" and squared_distances(curves, ours).sum() <= squared_distances(curves, theirs).sum():
        return "a closer approach"
    if kind == "hits" and len(ours[0]) > len(theirs[0]) and max(squared_distances(curves, ours)) <= Fraction(tol) ** 2:
        return "a further pair within tol"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other")
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    workers = [
        subprocess.Popen(
            [sys.executable, "-c", WORKER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": str(path)},
        )
        for path in (Path(bezimp.__file__).parent.parent, options.other)
    ]
    counts = Counter()
    for seed in range(options.seed, options.seed + options.count):
        name, curves, tol = draw(seed)
        for worker in workers:
            pickle.dump((curves, tol), worker.stdin)
            worker.stdin.flush()
        ours, theirs = (pickle.load(worker.stdout) for worker in workers)
        kind = difference(ours, theirs, tol)
        reason = kind and explanation(kind, curves, tol, ours, theirs)
        counts[reason or kind or "same"] += 1
        if kind and not reason:
            print(f"seed {seed}, {name}, tol={tol}: {kind}", flush=True)
            if options.count == 1:
                print(curves, ours, theirs, sep="\n")
    print(dict(counts))


if __name__ == "__main__":
    main()

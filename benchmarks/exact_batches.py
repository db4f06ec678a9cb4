"""Batches of exact equations beside a loop of `implicitize`, and on two threads."""

import pickle

import numpy as np

import bezimp
from common import FREE_SERIF, duration, font_segments, print_table, race, ratio

HEADER = ["Curves", "Time for each", "Against a loop", "Gain from two workers"]
# A loop's time for each curve is measured on so many of them, evenly spread.
LOOP_SAMPLE = 5000


def row(title, curves):
    sample = curves[:: max(len(curves) // LOOP_SAMPLE, 1)]

    def loop():
        return [bezimp.implicitize(curve, exact=True) for curve in sample]

    if list(bezimp.implicitize_many(sample, exact=True, workers=2)) != loop():
        raise SystemExit(f"the batch and the loop disagree on {title}")
    runs = {n: lambda n=n: bezimp.implicitize_many(curves, exact=True, workers=n) for n in (1, 2)}
    times = race({**runs, "loop": loop}, 1, 15)
    each = times[1] / len(curves)
    return title, duration(each), ratio(times["loop"] / len(sample) / each), f"{times[1] / times[2]:.2f}x"


def font_cubics():
    points = font_segments(FREE_SERIF, 3)
    points = points[(points != points[:, :1]).any(axis=(1, 2))]
    return points.astype(int) if (points == points.round()).all() else points


def typical_and_awkward():
    rng, cubics = np.random.default_rng(0), font_cubics()
    curves = [bezimp.Curve(points) for points in cubics.tolist()]
    yield row("FreeSerif's cubics, an array", cubics)
    yield row("FreeSerif's cubics, a list of `Curve`", curves)
    yield row("a tenth of that array", cubics[::10].copy())
    yield row("10,000 cubics of random doubles", rng.normal(size=(10_000, 4, 2)))
    heavy = [bezimp.Curve(rng.integers(-(2**52), 2**52, (41, 2)).tolist()) for _ in range(3)]
    yield row("4,000 cubics, then 3 curves of degree 40", curves[:4000] + heavy)


def reading_rows():
    cubics = font_cubics()[:LOOP_SAMPLE]
    curves = [bezimp.Curve(points) for points in cubics.tolist()]
    for title, given in (("an array", cubics), ("a list of `Curve`", curves)):
        batch = bezimp.implicitize_many(given, exact=True)
        runs = {
            "list": lambda batch=batch: list(batch),
            "pickle": lambda batch=batch: pickle.dumps(batch),
            "loop": lambda: [bezimp.implicitize(curve) for curve in curves],
        }
        times = race(runs, 1, 15)
        yield title, *(duration(times[name] / len(batch)) for name in runs)


def manual():
    yield HEADER
    yield from typical_and_awkward()


def main():
    rng = np.random.default_rng(1)
    others = [
        row("1,000 curves of degree 10", rng.integers(-(2**52), 2**52, (1000, 11, 2))),
        row("5,000 straight cubics", rng.integers(1, 999, (5000, 1, 2)) * np.array([0, 1, 5, 7])[:, None]),
        row("50 biquadratic patches", [bezimp.Patch(net) for net in rng.integers(-999, 999, (50, 3, 3, 3))]),
    ]
    print_table("Exact batches", HEADER, [*typical_and_awkward(), *others])
    header = ["From", "list(batch)", "pickle.dumps(batch)", "A loop over ready-made curves"]
    print_table("Reading a batch of FreeSerif's cubics, time for each", header, reading_rows())

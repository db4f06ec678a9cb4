"""The search over a drawing beside Shapely's tree of boxes, and the points of a curve beside bezier and SciPy."""

import runpy
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import bezier
import numpy as np
import shapely
from scipy.interpolate import BPoly

import bezimp
from common import duration, print_table, race, ratio

drawings = SimpleNamespace(**runpy.run_path(str(Path(__file__).parent.parent / "tests/drawings.py")))
SIZES = 500, 5000


def crowded_drawings(count):
    rng = np.random.default_rng(0)
    yield "lines at 45°", drawings.hatching(count)
    yield "lines at 17°", drawings.hatching(count, 17)
    yield "lines at 17° with random ends, shuffled", drawings.shuffled(drawings.hatching(count, 17, rng), rng)
    yield "concentric rational arcs", drawings.arcs(count, 2)
    yield "the same with random ends, shuffled", drawings.shuffled(drawings.arcs(count, 2, rng), rng)
    yield "concentric cubic arcs", drawings.arcs(count, 3)
    yield "the same with random ends, shuffled", drawings.shuffled(drawings.arcs(count, 3, rng), rng)
    yield "concentric circles of four cubics", drawings.circles(count)
    yield "offsets of an S-shaped cubic", drawings.offsets(count)
    yield "the same, shuffled", drawings.shuffled(drawings.offsets(count), rng)
    offsets = drawings.offsets(count)[0]
    yield "the offsets rounded to 6 decimals", (offsets.round(6), None)
    spans = rng.random((count, 2)) * 0.4 + [0, 0.6]
    trimmed = [bezier.Curve.from_nodes(points.T).specialize(*span).nodes.T for points, span in zip(offsets, spans)]
    yield "the offsets with random ends", (np.array(trimmed), None)


def box_pairs(points):
    """Only the pairs of boxes that meet, which is where a search by boxes starts."""
    boxes = shapely.box(*points.min(axis=1).T, *points.max(axis=1).T)
    return shapely.STRtree(boxes).query(boxes)


def search_row(title, small, large):
    hits = {}

    def run(points, weights):
        hits[len(points)] = len(bezimp.intersect_all(points, weights=weights, joints=False))

    times = race(
        {"small": lambda: run(*small), "large": lambda: run(*large), "boxes": lambda: box_pairs(large[0])}, 0.3
    )
    short, long, boxes = times.values()
    return title, duration(short), duration(long), f"{hits[SIZES[1]]:,}", ratio(long / short), f"{boxes / long:.2g}x"


def search_rows():
    for (title, small), (_, large) in zip(*map(crowded_drawings, SIZES)):
        yield search_row(title, small, large)


def two_set_rows():
    rng = np.random.default_rng(0)
    probes = rng.random((10, 4, 2))
    for title, curves in (
        ("1,000 cubics that cross each other", rng.random((1000, 4, 2))),
        ("5,000 offsets", drawings.offsets(5000)[0]),
    ):
        both = np.concatenate([probes, curves])
        whole = bezimp.intersect_all(both)
        hits = len(bezimp.intersect_all(probes, curves))
        assert hits == np.count_nonzero((whole.i < len(probes)) & (whole.j >= len(probes)))
        times = race(
            {
                "two": lambda curves=curves: bezimp.intersect_all(probes, curves),
                "one": lambda both=both: bezimp.intersect_all(both),
            },
            0.3,
        )
        yield title, f"{hits:,}", duration(times["two"]), ratio(times["one"] / times["two"])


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


def evaluation_row(title, points, weights, t):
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
    times = race({"bezimp": lambda: curve(t), **runs}, 0.3)
    return title, duration(times["bezimp"]), *(ratio(times[name] / times["bezimp"]) for name in runs)


def main():
    header = ["drawing", *(f"{size:,} curves" for size in SIZES), "hits", "growth", "against Shapely's pairs of boxes"]
    print_table("Crowded drawings", header, search_rows())
    print_table("Ten cubics against a drawing", ["drawing", "hits", "time", "against one drawing"], two_set_rows())
    rows = (evaluation_row(*case) for case in evaluation_cases())
    print_table("Points of a curve", ["case", "time", "against bezier", "against SciPy"], rows)

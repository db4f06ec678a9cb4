"""The search over a drawing, beside Shapely's tree of boxes."""

from functools import partial

import bezier
import numpy as np
import shapely

import bezimp
from common import SPEEDUP_HEADER, duration, from_tests, print_table, race, ratio, speedup_row

drawings = from_tests("support.cases.drawings")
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
    return title, duration(short), duration(long), f"{hits[SIZES[1]]:,}", ratio(long / short), ratio(boxes / long)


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


def manual():
    cases = dict(crowded_drawings(1000))
    yield SPEEDUP_HEADER
    for title in ("lines at 17°", "concentric cubic arcs", "the offsets with random ends"):
        points, weights = cases[title]
        ours = partial(bezimp.intersect_all, points, weights=weights, joints=False)
        yield speedup_row(title.removeprefix("the "), ours, "Shapely", partial(box_pairs, points))


def main():
    header = ["drawing", *(f"{size:,} curves" for size in SIZES), "hits", "growth", "against Shapely's pairs of boxes"]
    print_table("Crowded drawings", header, search_rows())
    print_table("Ten cubics against a drawing", ["drawing", "hits", "time", "against one drawing"], two_set_rows())

"""Intersection beside bezier, OpenCASCADE, fontTools and svgpathtools."""

import json
import signal
import warnings
from functools import partial

import bezier
import numpy as np
import svgpathtools
from fontTools.misc.bezierTools import segmentSegmentIntersections
from OCP.collections import Array1_double, Array1_gp_Pnt2d
from OCP.Geom2d import Geom2d_BezierCurve
from OCP.Geom2dAPI import Geom2dAPI_InterCurveCurve, Geom2dAPI_ProjectPointOnCurve
from OCP.gp import gp_Pnt2d

import bezimp
from common import FREE_SERIF, duration, from_tests, glyph_outlines, print_table, race, ratio, seconds

contacts = from_tests("support.cases.contacts")
REPORTED = json.loads((from_tests("support").DATA / "reported_pairs.json").read_text())
SVG_SEGMENTS = {2: svgpathtools.Line, 3: svgpathtools.QuadraticBezier, 4: svgpathtools.CubicBezier}


def bezimp_pairs(a, b):
    result = bezimp.intersect(a, b)
    return result.s, result.t


def cascade_curve(points, weights=None):
    poles, masses = Array1_gp_Pnt2d(1, len(points)), Array1_double(1, len(points))
    for k, point in enumerate(points):
        poles.SetValue(k + 1, gp_Pnt2d(*point))
        masses.SetValue(k + 1, 1.0 if weights is None else weights[k])
    return Geom2d_BezierCurve(poles, masses)


def cascade_intersect(a, b):
    return Geom2dAPI_InterCurveCurve(a, b), a, b


def cascade_pairs(result):
    """OpenCASCADE gives only the points."""
    found, *curves = result
    points = [found.Point(k + 1) for k in range(found.NbPoints())]
    return [[Geom2dAPI_ProjectPointOnCurve(p, curve).LowerDistanceParameter() for curve in curves] for p in points]


# For each library: how to build a curve, the call to time, and how to read (s, t) pairs from its result.
LIBRARIES = {
    "bezimp": (bezimp.Curve, bezimp_pairs, np.column_stack),
    "bezier": (lambda p: bezier.Curve.from_nodes(np.array(p).T), lambda a, b: a.intersect(b), np.transpose),
    "OpenCASCADE": (cascade_curve, cascade_intersect, cascade_pairs),
    "fontTools": (
        lambda p: [tuple(point) for point in p],
        segmentSegmentIntersections,
        lambda hits: [(hit.t1, hit.t2) for hit in hits],
    ),
    "svgpathtools": (
        lambda p: SVG_SEGMENTS[len(p)](*(complex(*point) for point in p)),
        lambda a, b: a.intersect(b),
        list,
    ),
}


def out_of_time(*_):
    raise TimeoutError


def answer(name, a, b):
    """Sorted (s, t) pairs; None if the library cannot take the curves, refuses them, or needs over 2 seconds."""
    build, run, read = LIBRARIES[name]
    signal.signal(signal.SIGALRM, out_of_time)
    signal.alarm(2)
    try:
        return np.reshape(sorted(map(tuple, read(run(build(*a.values()), build(*b.values()))))), (-1, 2))
    except Exception:
        return None
    finally:
        signal.alarm(0)


def is_right(found, hits):
    return found is not None and len(found) == len(hits) and np.allclose(found, np.reshape(hits, (-1, 2)), atol=1e-6)


def exact_hits(a, b):
    """By the exact engine alone."""
    result = bezimp.intersect(a, b, tol=0)
    return [(float(s), float(t)) for s, t in zip(result.exact_s, result.exact_t)]


def pair_rows():
    A, B = np.random.default_rng(0).random((2, 2000, 4, 2))
    few = list(zip(A[:200].tolist(), B[:200].tolist()))
    truth = [exact_hits(a, b) for a, b in few]
    contenders, counts = {"intersect_many": lambda: bezimp.intersect_many(A, B)}, {"intersect_many": len(A)}
    for name, (build, run, _) in LIBRARIES.items():
        counts[name] = len(A) if name in ("bezimp", "bezier", "OpenCASCADE") else 40
        built = [(build(a), build(b)) for a, b in zip(A[: counts[name]].tolist(), B.tolist())]
        contenders[name] = lambda run=run, built=built: [run(a, b) for a, b in built]
    times = {name: value / counts[name] for name, value in race(contenders, 2).items()}
    for name, value in times.items():
        scores = ["", ""]
        if name in LIBRARIES:
            scores[0] = sum(
                is_right(answer(name, {"points": a}, {"points": b}), hits) for (a, b), hits in zip(few, truth)
            )
            scores[1] = sum(
                is_right(answer(name, case["a"], case["b"]), case["hits"]) for case in REPORTED if not case["overlaps"]
            )
        yield name, duration(value), f"{times['bezier'] / value:.3g}x", *scores


def drawing_rows():
    glyphs = [[bezimp.Curve(points) for points in outline] for outline in glyph_outlines(FREE_SERIF)]
    count = sum(map(len, glyphs))
    for joints in (True, False):

        def run(joints=joints):
            return sum(len(bezimp.intersect_all(glyph, joints=joints)) for glyph in glyphs)

        time = seconds(run, 2)
        yield (
            f"FreeSerif's {len(glyphs):,} glyphs, joints={joints}",
            f"{count:,}",
            f"{run():,}",
            duration(time),
            duration(time / count),
        )
    rng = np.random.default_rng(0)
    for count in (10_000, 100_000):
        curves = rng.random((count, 1, 2)) * count**0.5 + rng.random((count, 4, 2))
        time = seconds(lambda curves=curves: bezimp.intersect_all(curves))
        yield (
            "scattered cubics",
            f"{count:,}",
            f"{len(bezimp.intersect_all(curves)):,}",
            duration(time),
            duration(time / count),
        )


CONTACTS = {
    "one starts on the other": contacts.starts_on,
    "a tangency made by rotation": contacts.tangent,
    "a piece cut from the other": contacts.cut_piece,
    "a copy with noise of 1e-9": contacts.near_copy,
    "a copy shifted by 1e-9": contacts.shifted_copy,
    "a contact moved by 1e-16 to 1e-3": contacts.near_miss,
}


def refusals(run, pairs):
    count = 0
    for a, b in pairs:
        try:
            run(a, b)
        except (NotImplementedError, ValueError):
            count += 1
    return count


def pair_calls(pairs, names, weighted=False):
    """For each library, a call that intersects all pairs. bezier's time counts also where it gives up."""
    calls = {}
    for name in names:
        build, run, _ = LIBRARIES[name]
        built = [[build(c.points.tolist(), *[c.weights.tolist()] * weighted) for c in pair] for pair in pairs]
        calls[name] = partial(refusals, bezimp.intersect if name == "bezimp" else run, built)
    return calls


def speedup_cells(times, count, ours="bezimp"):
    peers = (ratio(times[name] / times[ours]) if name in times else "–" for name in ("bezier", "OpenCASCADE"))
    return duration(times[ours] / count), *peers


def contact_rows():
    """OpenCASCADE does not finish some near copies of degree 25."""
    for degree, weighted, count in [(3, False, 100), (3, True, 100), (9, False, 30), (25, False, 5)]:
        for title, family in CONTACTS.items():
            rng = np.random.default_rng(0)
            pairs = [family(rng, degree, weighted) for _ in range(count)]
            names = ["bezimp"] + ["OpenCASCADE"] * (degree < 25) + ["bezier"] * (not weighted)
            calls = pair_calls(pairs, names, weighted)
            yield (
                title,
                f"{degree}{', rational' * weighted}",
                *speedup_cells(race(calls, 0.5), count),
                "–" if weighted else f"{calls['bezier']()} of {count}",
            )


def self_rows():
    for degree in (3, 12, 20, 30):
        rng = np.random.default_rng(0)
        pairs = [contacts.crossing(rng, degree) for _ in range(50)]
        times = race(
            {
                "pair": partial(refusals, bezimp.intersect, pairs),
                "self": partial(refusals, lambda a, _: bezimp.self_intersections(a), pairs),
            }
        )
        yield degree, *(duration(times[name] / 50) for name in ("self", "pair")), f"{times['self'] / times['pair']:.1f}"


def slowest(pairs, **options):
    return max((seconds(lambda a=a, b=b: bezimp.intersect(a, b, **options), 0), name) for name, a, b in pairs)


def degenerate_rows():
    rng = np.random.default_rng(0)
    grid = [pair for pair in rng.integers(0, 4, (5000, 2, 4, 2)) if np.ptp(pair, axis=1).any(axis=1).all()]
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]])
    whole = rng.random((100, 4, 2))
    sets = {
        "reported pairs": [(case["name"], bezimp.Curve(**case["a"]), bezimp.Curve(**case["b"])) for case in REPORTED],
        "cubics on a 4 x 4 grid": [(str(pair.tolist()), *map(bezimp.Curve, pair * 1.0)) for pair in grid],
        "the same, turned in doubles": [(str(pair.tolist()), *map(bezimp.Curve, pair @ turn)) for pair in grid],
        "a cubic and its half, cut in doubles": [
            ("", bezimp.Curve(p), bezimp.Curve(bezier.Curve.from_nodes(p.T).subdivide()[0].nodes.T)) for p in whole
        ],
    }
    for title, pairs in sets.items():
        yield title, f"{len(pairs):,}", duration(slowest(pairs)[0]), duration(slowest(pairs, tol=0)[0])


def manual():
    names = "bezimp", "bezier", "OpenCASCADE"
    A, B = np.random.default_rng(0).random((2, 2000, 4, 2))
    for a, b in zip(A[:20].tolist(), B.tolist()):
        assert all(is_right(answer(name, {"points": a}, {"points": b}), exact_hits(a, b)) for name in names)
    calls = pair_calls([(bezimp.Curve(a), bezimp.Curve(b)) for a, b in zip(A, B)], names)
    times = race({**calls, "batch": lambda: bezimp.intersect_many(A, B)})
    yield "Pair", "Time", "Against bezier", "Against OpenCASCADE"
    yield "random", *speedup_cells(times, len(A))
    yield "random, by `intersect_many`", *speedup_cells(times, len(A), "batch")
    for title in ("a tangency made by rotation", "a copy with noise of 1e-9"):
        rng = np.random.default_rng(0)
        pairs = [CONTACTS[title](rng, 3, False) for _ in range(100)]
        yield title, *speedup_cells(race(pair_calls(pairs, names), 0.5), len(pairs))


def main():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        header = ["library", "a pair", "against bezier", "right of 200 random pairs", "right of 24 reported pairs"]
        print_table("Random cubic pairs", header, pair_rows())
        header = ["contact", "degree", "a pair", "against bezier", "against OpenCASCADE", "bezier gives up on"]
        print_table("Contacts", header, contact_rows())
        print_table("Self-intersections", ["degree", "a curve", "two random curves", "ratio"], self_rows())
        print_table("Drawings", ["drawing", "segments", "hits", "time", "a segment"], drawing_rows())
        print_table("The slowest pair", ["set", "pairs", "default tol", "tol=0"], degenerate_rows())

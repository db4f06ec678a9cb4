"""Where whole paths cross, beside svgpathtools on the same curves and Shapely on the same polygons."""

from itertools import pairwise

import numpy as np
import shapely
import shapely.ops
import svgpathtools

import bezimp
from bezimp import Path, split
from common import SPEEDUP_HEADER, duration, print_table, race, speedup_row

SIZES = 100, 1000
# These give 17 crossings and 161.
FREQUENCIES = 4, 10


def flower(count, phase):
    """A smooth closed outline of cubics, with a petal for every ten."""
    angles, step = np.linspace(0, 2 * np.pi, count, endpoint=False, retstep=True)
    petals = count // 10
    radius, slope = 1 + np.sin(petals * angles + phase) / 5, petals * np.cos(petals * angles + phase) / 5
    points, handles = radius * np.exp(1j * angles), (slope + 1j * radius) * np.exp(1j * angles) * step / 3
    return np.column_stack([points, points + handles, np.roll(points - handles, -1), np.roll(points, -1)])


def zigzag(count, sign):
    """With the opposite sign it crosses this at every other joint of both. Rotated, so that nothing is round."""
    x = np.arange(count + 1)
    return (x + 1j * sign * np.array([0, 1, 0, -1])[x % 4]) * np.exp(0.3j)


def in_plane(z):
    return np.stack([z.real, z.imag], axis=-1)


def path_of(segments):
    return Path([bezimp.Curve(in_plane(np.array(segment))) for segment in segments])


def cases(count):
    """A title, the call, the peer's name and the peer's call. Each call returns what it found."""
    outlines = flower(count, 0), flower(count, 2)
    a, b = map(path_of, outlines)
    c, d = (svgpathtools.Path(*(svgpathtools.CubicBezier(*row) for row in rows)) for rows in outlines)
    # svgpathtools tests every pair, which takes minutes at the larger size.
    peer = "svgpathtools" if count == SIZES[0] else None
    yield "intersect, outlines of cubics", lambda: bezimp.intersect(a, b), peer, lambda: c.intersect(d)
    yield "self_intersections, one such outline", lambda: bezimp.self_intersections(a), None, None

    corners = zigzag(count, 1), zigzag(count, -1)
    p, q = (path_of(pairwise(z)) for z in corners)
    u, v = (shapely.LineString(in_plane(z)) for z in corners)
    title = "zigzags that cross only at joints"
    yield f"intersect, {title}", lambda: bezimp.intersect(p, q), "Shapely", lambda: (u & v).geoms
    yield f"split, {title}", lambda: split(p, q), "Shapely", lambda: shapely.ops.split(u, v).geoms


def lissajous_case(n):
    """Four exact segments of degree 2n that share their ends. Shapely nodes a polyline of 10,000 chords, inexactly."""
    path = Path.from_formula(f"sin({n}t)", f"sin({n - 1}t)")
    t = np.linspace(0, 2 * np.pi, 10_000, endpoint=False) + 0.1
    ring = shapely.LinearRing(np.column_stack([np.sin(n * t), np.sin((n - 1) * t)]))

    def nodes():
        starts = [part.coords[0] for part in shapely.node(ring).geoms]
        return set(starts) - {ring.coords[0]}

    title = f"self_intersections, the exact Lissajous figure sin {n}t, sin {n - 1}t"
    # A new path each time, because a path keeps what its segments have by themselves.
    return title, lambda: bezimp.self_intersections(Path(list(path))), "Shapely", nodes


def rows():
    groups = [*((count, cases(count)) for count in SIZES), (4, map(lissajous_case, FREQUENCIES))]
    for count, group in groups:
        for title, ours, peer, theirs in group:
            found = {}
            calls = {"bezimp": ours} if peer is None else {"bezimp": ours, peer: theirs}
            ours()  # Packs the paths.
            times = race({name: counted(run, found, name) for name, run in calls.items()}, 0.3)
            cells = [duration(times["bezimp"]), found["bezimp"], peer or "–", duration(times.get(peer))]
            yield title, f"{count:,}", *cells, found.get(peer, "–")


def counted(run, found, name):
    return lambda: found.update({name: f"{len(run()):,}"})


def manual():
    outlines, _, zigzags, _ = cases(SIZES[0])
    yield SPEEDUP_HEADER
    for title, (_, ours, peer, theirs) in (
        (f"outlines of {SIZES[0]} cubics", outlines),
        (f"zigzags of {SIZES[0]} lines, crossing at joints", zigzags),
        ("`self_intersections` of sin(10t), sin(9t)", lissajous_case(10)),
    ):
        ours()  # Packs the paths.
        yield speedup_row(title, ours, peer, theirs)


def main():
    header = ["Query", "Segments in a path", "bezimp", "Found", "Peer", "Peer's time", "Peer found"]
    print_table("Crossings of whole paths, once they are packed", header, rows())

"""Making paths, writing them as SVG and storing them as JSON, beside other libraries."""

import json
import random
from itertools import groupby

import svgpathtools

import bezimp
from bezimp.io._reading import parse
from common import SPEEDUP_HEADER, duration, print_table, race, speedup_row

SIZES = (300, 3000)


def path_data(count, command):
    """`command` has a {} for each random number."""
    rng = random.Random(0)
    steps = (command.format(*(f"{rng.uniform(1, 9):.3f}" for _ in range(6))) for _ in range(count))
    return "M0 0" + "".join(steps)


def quintics(count):
    """SVG has no such curves, so each is approximated and the bound is proven."""
    rng = random.Random(0)
    return bezimp.Path(
        [
            bezimp.Curve([(k + j / 5, rng.random() * (0 < j < 5)) for j in range(6)], [1, 2, 1, 3, 2, 1])
            for k in range(count)
        ]
    )


def regrouped(pairs):
    """The peer's nearest to `paths`: the segments of each element, cut into contours."""
    groups = groupby(pairs, key=lambda pair: pair[0])
    return [svgpathtools.Path(*(segment for _, segment in group)).continuous_subpaths() for _, group in groups]


def bare_json(path):
    return json.loads(json.dumps([curve.points.tolist() for curve in path]))


def cases(count):
    """A title, the number of curves, our call, the peer, and its call."""
    cubics, arcs = path_data(count, "c{} {} {} {} {} {}"), path_data(count, "a30 20 {} 0 1 {} {}")
    for title, data in (("cubics", cubics), ("a moveto at every joint", path_data(count, "m0 0l{} {}"))):
        yield (
            f"`Path(data)`, {title}",
            count,
            lambda data=data: bezimp.Path(data),
            "svgpathtools",
            lambda data=data: svgpathtools.parse_path(data).continuous_subpaths(),
        )
    for title, body in (
        ("one element", f'<path d="{cubics}"/>'),
        ("an element for each curve", '<path d="M0 0 1 1"/>' * count),
    ):
        drawing = parse(f"<svg>{body}</svg>".encode(), "drawing.svg")
        pairs = [(curve.source["index"], svgpathtools.bpoints2bezier(curve.points @ [1, 1j])) for curve in drawing]
        yield f"`paths()`, {title}", count, drawing.paths, "svgpathtools", lambda pairs=pairs: regrouped(pairs)
    for title, data in (("cubics", cubics), ("elliptical arcs", arcs)):
        path = bezimp.Path(data)
        yield f"`to_svg()`, {title}", len(path), path.to_svg, "svgpathtools", svgpathtools.parse_path(data).d
    awkward = quintics(count // 50)
    yield "`to_svg(1e-4)`, rational quintics", len(awkward), lambda: awkward.to_svg(1e-4), "–", None
    path = bezimp.Path(cubics)
    yield (
        "JSON, out and in",
        count,
        lambda: bezimp.loads(bezimp.dumps(path)),
        "json, bare points",
        lambda: bare_json(path),
    )


def row(title, count, ours, peer, theirs):
    best = race({"ours": ours, **({"theirs": theirs} if theirs else {})}, budget=0.15)
    peer_cells = (duration(best["theirs"] / count), f"{best['ours'] / best['theirs']:.2f}") if theirs else ("–", "–")
    return title, f"{count:,}", duration(best["ours"] / count), peer, *peer_cells


def manual():
    by_title = {title: case for title, *case in cases(SIZES[0])}
    yield SPEEDUP_HEADER
    for title in ("`Path(data)`, cubics", "`to_svg()`, cubics", "`to_svg()`, elliptical arcs"):
        count, *calls = by_title[title]
        yield speedup_row(title, *calls, count)


def main():
    header = ["task", "curves", "bezimp, a curve", "peer", "peer's time", "bezimp / peer"]
    print_table("Making and writing paths", header, (row(*case) for count in SIZES for case in cases(count)))

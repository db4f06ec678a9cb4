"""Making paths, writing them as SVG and storing them as JSON, and reading awkward SVG files, beside other libraries."""

import io
import json
import random
from itertools import groupby

import svgelements
import svgpathtools

import bezimp
from bezimp.io._reading import parse
from common import duration, print_table, race, seconds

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


def styled_groups(count, selector):
    """`selector` has a {} for the number of the group that it picks."""
    rules = "".join(f"{selector.format(k)}{{stroke:red}}" for k in range(count))
    groups = "".join(f'<g id="g{k}"><path class="p{k}" d="M0 0 1 {k}"/></g>' for k in range(count))
    return f"<svg><style>{rules}</style>{groups}</svg>".encode()


def repeated_path(levels):
    """A path of 1,000 lines, which each level shows ten times."""
    groups = "".join(f'<g id="g{k + 1}">' + f'<use href="#g{k}" x="1"/>' * 10 + "</g>" for k in range(levels))
    return f'<svg><defs><path id="g0" d="M0 0{"h1v1" * 500}"/>{groups}</defs><use href="#g{levels}"/></svg>'.encode()


def refuse(data):
    try:
        parse(data, "drawing.svg")
    except ValueError:
        return
    raise AssertionError("the drawing was read")


def reading_rows():
    for selector in (".p{}", "#g{} path"):
        for count in SIZES:
            data = styled_groups(count, selector)
            best = race(
                {
                    "ours": lambda data=data: parse(data, "drawing.svg"),
                    "theirs": lambda data=data: svgelements.SVG.parse(io.BytesIO(data)),
                },
                budget=0.5,
            )
            title = f"{count:,} groups, each with a rule `{selector.format('K')}`"
            yield title, duration(best["ours"]), duration(best["theirs"]), f"{best['ours'] / best['theirs']:.2f}"
    for levels in (4, 5):
        taken = seconds(lambda levels=levels: refuse(repeated_path(levels)), budget=0.15)
        yield f"refusing `use` elements that expand to {1000 * 10**levels:,} curves", duration(taken), "–", "–"


def main():
    header = ["task", "curves", "bezimp, a curve", "peer", "peer's time", "bezimp / peer"]
    print_table("Making and writing paths", header, (row(*case) for count in SIZES for case in cases(count)))
    print_table("Reading awkward SVG files", ["task", "bezimp", "svgelements", "bezimp / peer"], reading_rows())

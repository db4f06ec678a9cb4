"""What each subcommand does."""

from __future__ import annotations

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import repeat
from typing import Any

import numpy as np

from .._numbers.arrays import to_floats
from .._numbers.hints import Array
from .._support.extras import require
from ..curve import Curve
from ..implicit import Implicit, implicitize
from ..intersection import intersect_all, self_intersections
from ..io._files import write_atomically
from ..io._json import dumps
from ..location import contains
from ..patch import Patch
from ..path import Path
from ..path._grouping import GROUPING_KEYS
from ..plotting import plot
from ._approximations import approximations, summary, wants_approximations
from ._formulas import SymbolicEquation
from ._inputs import read_inputs, read_shapes, read_whole_shapes
from ._query_points import read_query_points
from ._terminal import ProgressBar


def _write(parts: Iterable[str], options: argparse.Namespace) -> None:
    if options.output in (None, "-"):
        sys.stdout.writelines(parts)
    else:
        write_atomically(options.output, "".join(parts).encode())


def _label(curve: Curve | Patch) -> str:
    """Where a curve or a patch came from, in characters that mean nothing to C, GLSL, TeX or a terminal."""
    fields = {**curve.source, "file": os.path.basename(str(curve.source.get("file", ""))) or None}
    text = ", ".join(
        f"{key} {value}" for key, value in fields.items() if value is not None and key not in GROUPING_KEYS
    )
    return re.sub(r"[^A-Za-z0-9 .,:+=-]", "_", text)[:200]


def _formatted(equation: Implicit, label: str, name: str, format: str) -> str:
    if format == "text":
        return f"{equation}\n"
    if format == "latex":
        return f"{equation.to_latex()}{label and f' % {label}'}\n"
    code = equation.to_c(name) if format == "c" else equation.to_glsl(name)
    return (label and f"/* {label} */\n") + code + "\n"


def _write_approximations(options: argparse.Namespace) -> None:
    if options.exact is not None or options.precision or options.tol or options.method != "auto":
        raise ValueError("--degree and --within cannot be used with --exact, --float, --precision, --tol or --method")
    curves = [curve for drawing in read_inputs(options) for curve in drawing]
    found = approximations(curves, options, options.workers)
    if options.format == "json":
        _write([dumps([item for _, item in found])], options)
        return
    parts = []
    for k, (index, item) in enumerate(found):
        facts, name = summary(item, index), "implicit" if len(found) == 1 else f"implicit_{k}"
        label = ", ".join(filter(None, (_label(curves[index]), facts)))
        text = _formatted(item.equation, label, name, options.format)
        parts.append(f"{text[:-1]}  # {facts}\n" if options.format == "text" else text)
    _write(parts, options)


def run_implicitize(options: argparse.Namespace) -> None:
    if wants_approximations(options):
        _write_approximations(options)
        return
    curves = read_whole_shapes(options)
    exact = False if options.tol and options.exact is None else options.exact
    results: list[Any] = []
    with ProgressBar() as bar:
        for k, curve in enumerate(curves):
            if isinstance(curve, SymbolicEquation):
                results.append(curve.formatted(options))
                continue
            equation = implicitize(
                curve,
                exact=exact,
                precision=options.precision,
                method=options.method,
                tol=options.tol,
                workers=options.workers,
                progress=lambda fraction: bar((len(results) + fraction) / len(curves)),
            )
            name = "implicit" if len(curves) == 1 else f"implicit_{k}"
            results.append(
                equation if options.format == "json" else _formatted(equation, _label(curve), name, options.format)
            )
    _write([dumps(results)] if options.format == "json" else results, options)


def _rows(result: Any, indices: Iterable[Any], overlap_indices: Iterable[Any]) -> Iterator[dict[str, Any]]:
    hits = zip(indices, result.s.tolist(), result.t.tolist(), result.points.tolist(), result.multiplicity.tolist())
    for (i, j), s, t, (x, y), multiplicity in hits:
        yield {"type": "hit", "i": int(i), "j": int(j), "s": s, "t": t, "x": x, "y": y, "multiplicity": multiplicity}
    for (i, j), ends in zip(overlap_indices, result.overlaps.tolist()):
        yield {"type": "overlap", "i": int(i), "j": int(j), **dict(zip(("s0", "s1", "t0", "t1"), ends))}


def _own_contacts(curves: list[Curve], tol: float | None, bar: ProgressBar) -> Iterator[dict[str, Any]]:
    for k, curve in enumerate(curves):
        bar(0.5 + k / len(curves) / 2)
        result = self_intersections(curve, tol=tol)
        yield from _rows(result, repeat((k, k)), repeat((k, k)))
        yield from ({"type": "cusp", "i": k, "s": s} for s in result.cusps.tolist())


def _in_doubles(curve: Curve) -> Curve:
    return Curve(to_floats(curve.points), to_floats(curve.weights)) if curve.exact else curve


def run_intersect(options: argparse.Namespace) -> None:
    drawings: list[list[Curve]] = list(read_inputs(options))
    if len(drawings) > 2:
        raise ValueError("intersect takes one input or two; quote each curve's points")
    if options.tol:
        drawings = [list(map(_in_doubles, curves)) for curves in drawings]
    alone = len(drawings) == 1
    with ProgressBar() as bar:
        found = intersect_all(
            *drawings,
            joints=options.joints,
            tol=options.tol,
            workers=options.workers,
            progress=(lambda fraction: bar(fraction / 2)) if alone else bar,
        )
        rows = list(_rows(found, zip(found.i, found.j), zip(found.overlap_i, found.overlap_j)))
        if alone:
            rows += _own_contacts(drawings[0], options.tol, bar)
    if options.format == "json":
        groups = {
            f"{kind}s": [
                {key: value for key, value in row.items() if key != "type"} for row in rows if row["type"] == kind
            ]
            for kind in ("hit", "overlap", "cusp")
        }
        _write([json.dumps(groups, indent=1), "\n"], options)
    else:
        _write(
            (f"{row.pop('type')} {' '.join(f'{key}={value}' for key, value in row.items())}\n" for row in rows), options
        )


def _holders(paths: list[Path], points: Array, boundary: bool) -> list[list[int]]:
    """For each point, the paths that contain it."""
    # Points are rounded as the path's own numbers were, so that 0.1 is on an edge that SVG puts at 0.1.
    rounded = points if all(path.exact for path in paths) else to_floats(points, "points")
    holders: list[list[int]] = [[] for _ in points]
    with ProgressBar() as bar:
        for index, path in enumerate(paths):
            bar(index / len(paths))
            for k in np.flatnonzero(contains(path, points if path.exact else rounded, boundary=boundary)):
                holders[k].append(index)
    return holders


def run_contains(options: argparse.Namespace) -> None:
    words = options.inputs[1:]
    options.inputs = options.inputs[:1]
    stdin_is_free = options.inputs not in ([], ["-"])
    texts, points = read_query_points(words, options.points, options.decimal, stdin_is_free)
    (drawing,) = read_inputs(options)
    if len(drawing) == 1 and drawing[0]._is_point():
        raise ValueError("the input is a single point; quote the curve's points")
    paths = drawing.paths()
    if options.join:
        paths = [Path(drawing, paths[0].fill_rule)]
    paths = [Path(path, options.fill_rule) for path in paths]
    holders = _holders(paths, points, options.boundary)
    if options.format == "json":
        rows = zip(to_floats(points, "points").tolist(), holders)
        answers = [{"x": x, "y": y, "inside": bool(found), "paths": found} for (x, y), found in rows]
        _write([json.dumps({"points": answers}, indent=1), "\n"], options)
    else:
        lines = (
            f"inside x={x} y={y} paths={','.join(map(str, found))}\n" if found else f"outside x={x} y={y}\n"
            for (x, y), found in zip(texts, holders)
        )
        _write(lines, options)


def run_plot(options: argparse.Namespace) -> None:
    shapes: list[Any] = read_shapes(options)
    in_space = isinstance(shapes[0], Patch)
    if in_space and wants_approximations(options):
        raise ValueError("--degree and --within are for curves, not for patches")
    if options.output is None:
        pyplot = require("matplotlib.pyplot", "plot")
        figure = pyplot.figure(layout="constrained")
        if not figure.canvas.required_interactive_framework:
            raise ValueError("there is no display for a window; write a picture with -o FILE")
    else:
        figure = require("matplotlib.figure", "plot").Figure(layout="constrained")
    ax = plot(
        shapes,
        *(item for _, item in (approximations(shapes, options, 1) if wants_approximations(options) else ())),
        ax=figure.add_subplot(projection="3d", computed_zorder=False) if in_space else figure.subplots(),
        box=options.box,
        polygon=options.polygon,
        zero_set=options.zero_set,
        sign=options.sign,
    )
    if all("element" in shape.source for shape in shapes):
        ax.invert_yaxis()  # In SVG, y runs down.
    if options.output is None:
        pyplot.show()
        return
    picture = io.BytesIO()
    figure.savefig(picture, format=os.path.splitext(options.output)[1][1:] or "png", dpi=150, bbox_inches="tight")
    if options.output == "-":
        sys.stdout.buffer.write(picture.getvalue())
    else:
        write_atomically(options.output, picture.getvalue())


COMMANDS: dict[str, Callable[[argparse.Namespace], None]] = {
    "implicitize": run_implicitize,
    "intersect": run_intersect,
    "contains": run_contains,
    "plot": run_plot,
}

"""`bezimp contains`: which paths contain each point."""

import argparse
import json

import numpy as np

from .._numbers.arrays import to_floats
from .._numbers.hints import Array
from ..location import contains
from ..path import Path
from ._inputs import read_inputs
from ._query_points import read_query_points
from ._terminal import ProgressBar, write_output


def _containing_paths(paths: list[Path], points: Array, boundary: bool) -> list[list[int]]:
    """For each point, the paths that contain it."""
    # Points are rounded as the path's own numbers were, so that 0.1 is on an edge that SVG puts at 0.1.
    rounded = points if all(path.exact for path in paths) else to_floats(points, "points")
    containing: list[list[int]] = [[] for _ in points]
    with ProgressBar() as bar:
        for index, path in enumerate(paths):
            bar(index / len(paths))
            for k in np.flatnonzero(contains(path, points if path.exact else rounded, boundary=boundary)):
                containing[k].append(index)
    return containing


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
    containing = _containing_paths(paths, points, options.boundary)
    if options.format == "json":
        rows = zip(to_floats(points, "points").tolist(), containing)
        answers = [{"x": x, "y": y, "inside": bool(found), "paths": found} for (x, y), found in rows]
        write_output([json.dumps({"points": answers}, indent=1), "\n"], options)
    else:
        lines = (
            f"inside x={x} y={y} paths={','.join(map(str, found))}\n" if found else f"outside x={x} y={y}\n"
            for (x, y), found in zip(texts, containing)
        )
        write_output(lines, options)

"""`bezimp implicitize`: the equation of each curve or patch."""

import argparse
import os
import re
from typing import Any

from .._numbers.options import thread_count
from ..curve import Curve
from ..implicit import Implicit, implicitize
from ..implicit._exact_batch import exact_rows
from ..io._json import dumps
from ..patch import Patch
from ..path._grouping import GROUPING_KEYS
from ._approximations import approximations, summary, wants_approximations
from ._formulas import SymbolicEquation
from ._inputs import read_inputs, read_whole_shapes
from ._scheduler import cluster_executor
from ._terminal import ProgressBar, write_output

# Writing an equation takes longer than finding it, so batches stay short enough for the progress bar to move.
_BATCH_SIZE = 1024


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
    if options.scheduler is not None:
        raise ValueError("--degree and --within cannot be used with --scheduler")
    if options.exact is not None or options.precision or options.tol or options.method != "auto":
        raise ValueError("--degree and --within cannot be used with --exact, --float, --precision, --tol or --method")
    curves = [curve for drawing in read_inputs(options) for curve in drawing]
    found = approximations(curves, options, options.workers)
    if options.format == "json":
        write_output([dumps([item for _, item in found])], options)
        return
    parts = []
    for k, (index, item) in enumerate(found):
        facts, name = summary(item, index), "implicit" if len(found) == 1 else f"implicit_{k}"
        label = ", ".join(filter(None, (_label(curves[index]), facts)))
        text = _formatted(item.equation, label, name, options.format)
        parts.append(f"{text[:-1]}  # {facts}\n" if options.format == "text" else text)
    write_output(parts, options)


def _exact_equations(
    shapes: list[Any], start: int, exact: bool | None, options: argparse.Namespace, bar: ProgressBar
) -> dict[int, Implicit]:
    """Those that one batch finds from `start` on, by index. A bad shape is left for `implicitize` to refuse."""
    if exact is False or options.precision is not None or options.tol is not None or options.method != "auto":
        return {}
    part = enumerate(shapes[start : start + _BATCH_SIZE], start)
    places = [k for k, shape in part if isinstance(shape, Curve | Patch) and (exact or shape.exact)]
    rows = exact_rows(
        [shapes[k] for k in places],
        None,
        thread_count(options.workers),
        lambda fraction: bar((start + fraction * len(places)) / len(shapes)),
    )
    return {k: rows.equation(row) for row, k in enumerate(places) if rows.total_degrees[row] >= 0}


def run_implicitize(options: argparse.Namespace) -> None:
    if wants_approximations(options):
        _write_approximations(options)
        return
    curves = read_whole_shapes(options)
    exact = False if options.tol and options.exact is None else options.exact
    results: list[Any] = []
    with cluster_executor(options.scheduler) as executor, ProgressBar() as bar:
        for k, curve in enumerate(curves):
            if k % _BATCH_SIZE == 0:
                found = _exact_equations(curves, k, exact, options, bar) if executor is None else {}
            if isinstance(curve, SymbolicEquation):
                results.append(curve.formatted(options))
                continue
            equation = found.pop(k, None) or implicitize(
                curve,
                exact=exact,
                precision=options.precision,
                method=options.method,
                tol=options.tol,
                workers=options.workers,
                executor=executor,
                progress=lambda fraction: bar((len(results) + fraction) / len(curves)),
            )
            bar((k + 1) / len(curves))
            name = "implicit" if len(curves) == 1 else f"implicit_{k}"
            results.append(
                equation if options.format == "json" else _formatted(equation, _label(curve), name, options.format)
            )
    write_output([dumps(results)] if options.format == "json" else results, options)

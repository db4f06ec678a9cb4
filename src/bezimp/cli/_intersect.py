"""`bezimp intersect`: where two inputs meet, or where one meets itself."""

import argparse
import json
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Any

from .._numbers.arrays import to_floats
from ..curve import Curve
from ..intersection import intersect_all, self_intersections
from ._inputs import read_inputs
from ._terminal import ProgressBar, write_output

_Row = tuple[str, dict[str, Any]]
"""The kind of a contact, and its fields."""


def _rows(result: Any, indices: Iterable[Any], overlap_indices: Iterable[Any]) -> Iterator[_Row]:
    hits = zip(indices, result.s.tolist(), result.t.tolist(), result.points.tolist(), result.multiplicity.tolist())
    for (i, j), s, t, (x, y), multiplicity in hits:
        yield "hit", {"i": int(i), "j": int(j), "s": s, "t": t, "x": x, "y": y, "multiplicity": multiplicity}
    for (i, j), ends in zip(overlap_indices, result.overlaps.tolist()):
        yield "overlap", {"i": int(i), "j": int(j), **dict(zip(("s0", "s1", "t0", "t1"), ends))}


def _own_contacts(curves: list[Curve], tol: float | None, bar: ProgressBar) -> Iterator[_Row]:
    for k, curve in enumerate(curves):
        bar(0.5 + k / len(curves) / 2)
        result = self_intersections(curve, tol=tol)
        yield from _rows(result, repeat((k, k)), repeat((k, k)))
        yield from (("cusp", {"i": k, "s": s}) for s in result.cusps.tolist())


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
        groups = {f"{kind}s": [row for other, row in rows if other == kind] for kind in ("hit", "overlap", "cusp")}
        write_output([json.dumps(groups, indent=1), "\n"], options)
    else:
        lines = (f"{kind} {' '.join(f'{key}={value}' for key, value in row.items())}\n" for kind, row in rows)
        write_output(lines, options)

"""The list of curves that every reader fills."""

import warnings
from collections import Counter
from collections.abc import Iterable
from typing import Any

from .._adapters.curves import segments_of
from .._adapters.nurbs import nurbs_segments
from .._adapters.segments import Segment, planar
from .._native.bindings.curve_data import exact_curves
from .._numbers.errors import BezimpWarning
from .._numbers.hints import ArrayLike, Rational
from .._support.classes import public
from ..curve import Curve, CurveLike
from ..curve._conversion import ZERO_LENGTH, check_curve_count, segment_curves
from ..curve._storage import CurveSequence
from ._grouping import group_into_paths
from ._path import Path


@public
@CurveSequence.register
class Drawing(list[Curve]):
    """A list of curves. `skipped` counts what was left out, by cause."""

    def __init__(self, curves: Iterable[Curve] = ()) -> None:
        super().__init__(curves)
        self.skipped: Counter[str] = Counter()

    def paths(self) -> list[Path]:
        """A `Path` for each SVG element, glyph, DXF entity or saved path, in order, with its source and fill rule.

        A table or a spline gives one path. The curves are grouped by their `source`, so this also works on a drawing
        that has been changed, or made from the curves of others.
        """
        return group_into_paths(self)


def add_curve(drawing: Drawing, curve: Curve) -> None:
    check_curve_count(len(drawing) + 1)
    if curve._is_point():
        drawing.skipped[ZERO_LENGTH] += 1
    else:
        drawing.append(curve)


def add_segments(drawing: Drawing, segments: Iterable[Segment], source: dict[str, Any]) -> None:
    curves, points = segment_curves(Curve, segments, source, len(drawing))
    if points:
        drawing.skipped[ZERO_LENGTH] += points
    drawing.extend(curves)


def add_exact_segments(
    drawing: Drawing, segments: list[list[Any]], source: dict[str, Any], rationals: dict[Any, Rational]
) -> None:
    """A quicker `add_segments` for polynomial segments x0, y0, x1, y1, ..., whose floats are taken as exact.

    `source` holds only strings and numbers. With the same `rationals`, equal coordinates share one object.
    """
    curves = exact_curves(Curve, segments, source, rationals)
    if len(curves) < len(segments):
        drawing.skipped[ZERO_LENGTH] += len(segments) - len(curves)
    drawing.extend(curves)
    check_curve_count(len(drawing))


def skipped_text(drawing: Drawing) -> str:
    return ", ".join(f"{cause} ({count:,})" for cause, count in drawing.skipped.items())


def report_skipped(drawing: Drawing, where: str) -> Drawing:
    if drawing.skipped:
        warnings.warn(f"{where}: left out {skipped_text(drawing)}", BezimpWarning, stacklevel=3)
    return drawing


def segments(obj: CurveLike, weights: ArrayLike | None = None, knots: ArrayLike | None = None) -> Drawing:
    """The Bézier segments of another library's curve, as a list of `Curve`.

    Parameters
    ----------
    obj
        NURBS data as ``(points, weights, knots)`` or as a dict with those keys; a SciPy BSpline, BPoly,
        PPoly (such as a CubicSpline) or ``(t, c, k)``; a matplotlib Path; a curve or path of bezier, svgpathtools,
        svgelements or geomdl; or SVG path data. Exact NURBS data gives exact curves. A SciPy spline with real scalar
        values gives its graph, and one with complex values gives the curve x + iy.
    weights, knots : optional
        With `knots`, `obj` is the control points of a NURBS.

    Examples
    --------
    >>> segments([(0, 0), (2, 2), (4, 0), (6, 2)], knots=[0, 0, 0, 1, 2, 2, 2])
    [Curve([[0, 0], [2, 2], [3, 1]]), Curve([[3, 1], [4, 0], [6, 2]])]
    """
    drawing = Drawing()
    if knots is not None:
        found = nurbs_segments(obj, weights, knots)
    elif weights is not None:
        found = [(obj, weights)]
    elif isinstance(obj, Curve):
        add_curve(drawing, obj)
        found = []
    else:
        found = list(segments_of(obj))
    add_segments(drawing, ((planar(net), net_weights) for net, net_weights in found), {})
    return report_skipped(drawing, "segments")

"""Curves from other libraries' objects."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from numbers import Number
from typing import Any

from .._complex_points import is_complex_row
from .._numbers import nesting_depth
from ..curve import Curve
from ._class_names import entry_for_class
from ._drawing import Drawing, Segment, add_curve, add_segments, arc, planar, report_skipped
from ._matplotlib import matplotlib_segments
from ._nurbs import nurbs_segments
from ._scipy import bpoly_segments, bspline_segments, ppoly_segments, tck_segments
from ._surfaces import is_surface, is_surface_list
from ._svg import path_segments, shape_segments


def _pairs(*points: complex) -> list[tuple[float, float]]:
    return [(float(point.real), float(point.imag)) for point in points]


def _svgpathtools_arc(piece: Any) -> Iterable[Segment]:
    turn = piece.rot_matrix
    centre, first, second, start, end = _pairs(
        piece.center, turn * piece.radius.real, 1j * turn * piece.radius.imag, piece.start, piece.end
    )
    return arc(centre, first, second, math.radians(piece.theta), math.radians(piece.delta), (start, end))


def _svgpathtools_bezier(piece: Any) -> Iterable[Segment]:
    return [(_pairs(*piece.bpoints()), None)]


def _geomdl_curve(curve: Any) -> Iterable[Segment]:
    return nurbs_segments(curve.ctrlpts, curve.weights if curve.rational else None, curve.knotvector, curve.degree)


def _svgelements_segment(piece: Any) -> Iterable[Segment]:
    svg = import_module("svgelements")
    return shape_segments(svg.Path(svg.Move(end=piece.start), copy.copy(piece)))


_CONVERTERS: dict[str, Callable[[Any], Iterable[Segment]]] = {
    "scipy.BSpline": bspline_segments,
    "scipy.BPoly": bpoly_segments,
    "scipy.PPoly": ppoly_segments,
    "matplotlib.Path": matplotlib_segments,
    "bezier.Curve": lambda curve: [(curve.nodes.T, None)],
    "svgpathtools.Path": lambda path: (segment for piece in path for segment in _segments_of(piece)),
    "svgpathtools.Line": _svgpathtools_bezier,
    "svgpathtools.QuadraticBezier": _svgpathtools_bezier,
    "svgpathtools.CubicBezier": _svgpathtools_bezier,
    "svgpathtools.Arc": _svgpathtools_arc,
    "geomdl.Curve": _geomdl_curve,
    "svgelements.Shape": shape_segments,
    "svgelements.PathSegment": _svgelements_segment,
    "builtins.str": path_segments,
}


def _item_depths(obj: Any) -> list[int]:
    return [nesting_depth(item) for item in obj[:4]] if isinstance(obj, list | tuple) else []


def _converter_for(obj: Any) -> Callable[[Any], Iterable[Segment]] | None:
    if converter := entry_for_class(_CONVERTERS, obj):
        return converter
    match _item_depths(obj):
        case [1, coefficients_depth, 0] if coefficients_depth:
            return tck_segments
    return None


def is_curve_object(obj: Any) -> bool:
    """Whether this is another library's curve, path data or a spline, as against control points or a list of curves."""
    if not isinstance(obj, list | tuple):
        return isinstance(obj, Mapping) or _converter_for(obj) is not None
    match _item_depths(obj):
        case [1, coefficients_depth, 0] if coefficients_depth:
            return _are_knots(obj[0])
        case [2, 0 | 1, 1]:
            return _are_knots(obj[2])
        case [_, 1]:
            is_spline = _converter_for(obj[0]) in (bspline_segments, tck_segments) and is_curve_object(obj[0])
            return is_spline and not is_complex_row(obj[1])
    return False


def _are_knots(values: Any) -> bool:
    """Even a line has four knots, which tells them from a point."""
    return len(values) >= 4 and isinstance(values[0], Number | str) and not is_complex_row(values)


def _segments_of(obj: Any) -> Iterable[Segment]:
    if converter := _converter_for(obj):
        return converter(obj)
    if isinstance(obj, Mapping):
        points = obj.get("points", obj.get("control_points"))
        if points is None or "knots" not in obj:
            raise ValueError("NURBS data needs the keys 'points' and 'knots', and may have 'weights' and 'degree'")
        return nurbs_segments(points, obj.get("weights"), obj["knots"], obj.get("degree"))
    depths = _item_depths(obj)
    if depths in ([2, 1, 1], [2, 0, 1]):
        return nurbs_segments(*obj)
    if depths[1:] == [1] and _converter_for(obj[0]) in (bspline_segments, tck_segments):
        return _segments_of(obj[0])  # splprep and make_splprep return the spline with its points' parameters.
    if nesting_depth(obj) == 2 or is_complex_row(obj):
        return [(obj, None)]
    hint = ""
    if is_surface(obj):
        hint = ", which is a surface; bezimp.patches gives its patches, and bezimp.implicitize the equation of each"
    elif is_surface_list(obj):
        hint = ", which holds surfaces; bezimp.patches gives their patches, and bezimp.implicitize the equation of each"
    raise TypeError(f"cannot make curves from {type(obj).__module__}.{type(obj).__name__}{hint}")


def unfiltered_segments(obj: Any) -> list[Curve]:
    """As `segments`, with no warning. An object that is a single point gives that point."""
    curves = [
        points if isinstance(points, Curve) else Curve(planar(points), weights, source={"segment": index})
        for index, (points, weights) in enumerate(_segments_of(obj))
    ]
    return curves if len(curves) == 1 else [curve for curve in curves if not curve._is_point()]


def segments(obj: Any, weights: Any = None, knots: Any = None) -> Drawing:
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
        found = list(_segments_of(obj))
    add_segments(drawing, ((planar(points), masses) for points, masses in found), {})
    return report_skipped(drawing, "segments")

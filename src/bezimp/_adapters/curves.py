"""The segments of other libraries' curves."""

import copy
import math
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from numbers import Number
from typing import Any

from .._numbers.arrays import nesting_depth
from .._numbers.complex_points import is_complex_row
from .arcs import arc
from .class_names import entry_for_class
from .matplotlib_paths import matplotlib_segments
from .nurbs import nurbs_segments
from .scipy_splines import bpoly_segments, bspline_segments, ppoly_segments, tck_segments
from .segments import Segment
from .surfaces import is_surface, is_surface_list
from .svg.path_data import path_segments
from .svg.svgelements_objects import shape_segments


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
    "svgpathtools.Path": lambda path: (segment for piece in path for segment in segments_of(piece)),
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


def segments_of(obj: Any) -> Iterable[Segment]:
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
        return segments_of(obj[0])  # splprep and make_splprep return the spline with its points' parameters.
    if nesting_depth(obj) == 2 or is_complex_row(obj):
        return [(obj, None)]
    hint = ""
    if is_surface(obj):
        hint = ", which is a surface; bezimp.patches gives its patches, and bezimp.implicitize the equation of each"
    elif is_surface_list(obj):
        hint = ", which holds surfaces; bezimp.patches gives their patches, and bezimp.implicitize the equation of each"
    raise TypeError(f"cannot make curves from {type(obj).__module__}.{type(obj).__name__}{hint}")

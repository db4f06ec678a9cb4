"""The boundaries of HATCH and MPOLYGON entities."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._adapters.arcs import arc
from ..._adapters.segments import Segment
from .geometry import bulged_polyline, out_of_ocs, sweep_between
from .loops import Edge, closed_loops
from .splines import control_point_spline, fit_point_spline


def _line_edge(edge: Any) -> Edge:
    return Edge([(np.array([tuple(edge.start), tuple(edge.end)]), None)])


def _conic_edge(edge: Any, major_axis: tuple[float, float], ratio: float) -> Edge:
    """A clockwise edge is stored with 360 minus its angles. ezdxf undoes that, and gives them counter-clockwise."""
    span = sweep_between(edge.start_angle, edge.end_angle, degrees=True)
    # Unlike an ELLIPSE, an edge has true angles from the major axis, not parameters.
    start, end = (
        math.atan2(math.sin(angle), ratio * math.cos(angle))
        for angle in map(math.radians, (edge.start_angle, edge.end_angle))
    )
    sweep = span if ratio == 1 or span in (0, math.tau) else (end - start) % math.tau
    minor_axis = (-ratio * major_axis[1], ratio * major_axis[0])
    result = Edge(list(arc(tuple(edge.center), major_axis, minor_axis, start, sweep)), ends_are_computed=True)
    if not edge.ccw:
        result.reverse()
    return result


def _spline_edge(edge: Any) -> Edge:
    points, closed = np.array([tuple(point) for point in edge.control_points or edge.fit_points]), bool(edge.periodic)
    if edge.control_points:
        return Edge(control_point_spline(points, edge.weights, edge.knot_values, edge.degree, closed))
    return Edge(fit_point_spline(points, edge.start_tangent, edge.end_tangent, closed))


_EDGE_READERS: dict[str, Callable[[Any], Edge]] = {
    "LINE": _line_edge,
    "ARC": lambda edge: _conic_edge(edge, (abs(edge.radius), 0), 1),
    "ELLIPSE": lambda edge: _conic_edge(edge, (edge.major_axis.x, edge.major_axis.y), abs(edge.ratio)),
    "SPLINE": _spline_edge,
}


def hatch_boundaries(entity: Any) -> list[Segment]:
    """An edge or a loop that is only a point comes last, as a segment of zero length, so that it is counted."""
    segments: list[Segment] = []
    points: list[Any] = []
    for path in entity.paths:
        if path.type.name == "POLYLINE":
            segments += bulged_polyline(path.vertices, closed=True)
            points += [path.vertices[0][:2]] if len(path.vertices) == 1 else []
        else:
            edges = [_EDGE_READERS[edge.type.name](edge) for edge in path.edges]
            segments += closed_loops([edge for edge in edges if not edge.is_point])
            points += [edge.start for edge in edges if edge.is_point]
    segments += [(np.array([point, point]), None) for point in points]
    x, y, _ = entity.dxf.offset_vector.xyz if entity.dxftype() == "MPOLYGON" else (0, 0, 0)
    return out_of_ocs(segments, entity, (x, y, entity.dxf.elevation.z))

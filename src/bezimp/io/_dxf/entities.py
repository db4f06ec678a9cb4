"""The segments of one entity, in the coordinates of the block or model space that holds it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ..._adapters.arcs import arc
from ..._adapters.segments import Segment
from ..._numbers.hints import Floats
from ..._support.extras import require
from .fields import HATCHES, DamagedNumberError, parsed_entity
from .geometry import bulged_polyline, out_of_ocs, sweep_between
from .hatches import hatch_boundaries
from .loading import Entity
from .records import Record
from .splines import control_point_spline, fit_point_spline

_SPLINE_FRAME_VERTEX = 16
_CLOSED_OR_PERIODIC = 1 | 2
_FIT_NOT_BY_CHORD = 64 | 128 | 256  # square-root, uniform and custom knots


@dataclass
class Outline:
    """The control points of all segments in one array, so that each copy of a block takes one transformation."""

    points: Floats
    segments: list[tuple[slice, Any]]
    """Each segment's rows of `points`, and its weights."""
    left_out: str | None = None


def _line(entity: Any) -> Iterable[Segment]:
    return [([entity.dxf.start.xyz, entity.dxf.end.xyz], None)]


def _ellipse(entity: Any) -> Iterable[Segment]:
    ellipse = entity.construction_tool()
    sweep = sweep_between(ellipse.start_param, ellipse.end_param, degrees=False)
    return arc(ellipse.center.xyz, ellipse.major_axis.xyz, ellipse.minor_axis.xyz, ellipse.start_param, sweep)


def _circle(entity: Any) -> Iterable[Segment]:
    dxf, plane = entity.dxf, entity.ocs()
    start, end = (dxf.start_angle, dxf.end_angle) if entity.dxftype() == "ARC" else (0, 360)
    return arc(
        plane.to_wcs(dxf.center).xyz,
        (plane.ux * abs(dxf.radius)).xyz,
        (plane.uy * abs(dxf.radius)).xyz,
        math.radians(start),
        sweep_between(start, end, degrees=True),
    )


def _lightweight_polyline(entity: Any) -> Iterable[Segment]:
    return out_of_ocs(bulged_polyline(entity.get_points("xyb"), entity.closed), entity, (0, 0, entity.dxf.elevation))


def _polyline(entity: Any) -> Iterable[Segment]:
    if not (entity.is_2d_polyline or entity.is_3d_polyline):
        raise NotImplementedError
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME_VERTEX]
    if entity.is_3d_polyline:
        places = [vertex.location.xyz for vertex in vertices + vertices[: entity.is_closed]]
        return [(pair, None) for pair in pairwise(places)]
    corners = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in vertices]
    return out_of_ocs(bulged_polyline(corners, entity.is_closed), entity, (0, 0, entity.dxf.elevation.z))


def _spline(entity: Any) -> Iterable[Segment]:
    dxf, closed = entity.dxf, bool(entity.dxf.flags & _CLOSED_OR_PERIODIC)
    if len(entity.control_points):
        points = np.array([tuple(point) for point in entity.control_points])
        return control_point_spline(points, entity.weights, entity.knots, dxf.degree, closed)
    if dxf.flags & _FIT_NOT_BY_CHORD:
        raise NotImplementedError
    points = np.array([tuple(point) for point in entity.fit_points])
    return fit_point_spline(points, dxf.get("start_tangent"), dxf.get("end_tangent"), closed)


_READERS: dict[str, Callable[[Any], Iterable[Segment]]] = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _circle,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _lightweight_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
    "HATCH": hatch_boundaries,
    "MPOLYGON": hatch_boundaries,
}


def _unread_part(record: Record, entity: Any, points: Floats) -> str | None:
    kind = record.name
    if not len(points):
        return f"empty {kind}"
    if kind in HATCHES and not entity.dxf.solid_fill and record.get(78):  # the number of lines
        return f"pattern lines of a {kind}"
    # Some programs close such a spline, each in its own way, and others leave it open.
    if kind == "SPLINE" and entity.closed and (points[0] != points[-1]).any():
        return "closing span of a SPLINE"
    return None


def outline_of(entity: Entity) -> Outline:
    kind = entity.kind
    try:
        if kind not in _READERS:
            raise NotImplementedError
        parsed = parsed_entity(kind, entity.record.tags)
        for vertex in entity.followers:
            parsed.vertices.append(parsed_entity(vertex.kind, vertex.record.tags))
        segments = list(_READERS[kind](parsed))
        points = np.array([point for control, _ in segments for point in control], dtype=float).reshape(-1, 3)
    except DamagedNumberError:
        raise
    except NotImplementedError:
        return Outline(np.empty((0, 3)), [], f"unsupported {kind}")
    except (ValueError, ArithmeticError, IndexError, AttributeError, require("ezdxf", "dxf").DXFError):
        return Outline(np.empty((0, 3)), [], f"malformed {kind}")  # ezdxf gives None for a missing coordinate.
    bounds = pairwise(accumulate((len(control) for control, _ in segments), initial=0))
    rows = [(slice(*bound), weights) for bound, (_, weights) in zip(bounds, segments)]
    return Outline(points, rows, _unread_part(entity.record, parsed, points))

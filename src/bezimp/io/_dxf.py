"""The model space of a DXF drawing, through ezdxf."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from .._extras import require
from ._drawing import MOST_CURVES, Drawing, Segment, add_segments, arc
from ._files import unicode_encoding
from ._nurbs import nurbs_segments

_DEEPEST_BLOCK = 32


def _line(entity: Any) -> Iterator[Segment]:
    yield [entity.dxf.start.xyz, entity.dxf.end.xyz], None


def _ellipse(entity: Any) -> Iterator[Segment]:
    ellipse = entity.construction_tool()
    sweep = require("ezdxf.math", "dxf").ellipse_param_span(ellipse.start_param, ellipse.end_param)
    yield from arc(ellipse.center.xyz, ellipse.major_axis.xyz, ellipse.minor_axis.xyz, ellipse.start_param, sweep)


def _circle(entity: Any) -> Iterator[Segment]:
    dxf, plane = entity.dxf, entity.ocs()
    start, end = (dxf.start_angle, dxf.end_angle) if entity.dxftype() == "ARC" else (0, 360)
    sweep = require("ezdxf.math", "dxf").arc_angle_span_deg(start, end)
    yield from arc(
        plane.to_wcs(dxf.center).xyz,
        (plane.ux * abs(dxf.radius)).xyz,
        (plane.uy * abs(dxf.radius)).xyz,
        math.radians(start),
        math.radians(sweep),
    )


def _bulge(start: complex, end: complex, bulge: float) -> Iterator[Segment]:
    """`bulge` is the tangent of a quarter of the arc's angle. No centre is used: a flat arc's is far away."""
    middle = (start + end) / 2
    if not bulge or start == end:
        yield [start, end], None
    elif abs(bulge) > 0.42:  # over a quarter turn
        top, half = middle - 0.5j * (end - start) * bulge, math.tan(math.atan(bulge) / 2)
        yield from _bulge(start, top, half)
        yield from _bulge(top, end, half)
    else:
        corner = middle - 1j * (end - start) * bulge / (1 - bulge**2)
        yield [start, corner, end], [1.0, (1 - bulge**2) / (1 + bulge**2), 1.0]


def _polyline(entity: Any) -> Iterator[Segment]:
    if entity.dxftype() == "LWPOLYLINE":
        corners, height = [(complex(x, y), float(b)) for x, y, b in entity.get_points("xyb")], entity.dxf.elevation
    else:
        if not (entity.is_2d_polyline or entity.is_3d_polyline):
            raise NotImplementedError
        vertices = [v.dxf for v in entity.vertices if not v.dxf.flags & 16]  # 16 marks a spline's frame.
        if entity.is_3d_polyline:
            places = [v.location.xyz for v in vertices + vertices[: entity.is_closed]]
            yield from ((list(pair), None) for pair in pairwise(places))
            return
        corners, height = [(complex(v.location.x, v.location.y), v.bulge) for v in vertices], entity.dxf.elevation.z
    if entity.is_closed and corners and corners[0][0] != corners[-1][0]:
        corners.append(corners[0])
    plane = entity.ocs()
    for (start, bulge), (end, _) in pairwise(corners):
        for points, weights in _bulge(start, end, bulge):
            yield [plane.to_wcs((p.real, p.imag, height)).xyz for p in points], weights


def _spline(entity: Any) -> Iterable[Segment]:
    spline = entity.construction_tool()
    # The construction tool rescales knots, which rounds them.
    knots = list(entity.knots) if len(entity.control_points) and len(entity.knots) else spline.knots()
    return nurbs_segments(
        [point.xyz for point in spline.control_points], list(spline.weights()) or None, knots, spline.degree
    )


_READERS: dict[str, Callable[[Any], Iterable[Segment]]] = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _circle,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}


def _add_entity(drawing: Drawing, entity: Any, source: dict[str, Any]) -> None:
    kind = entity.dxftype()
    try:
        if kind not in _READERS:
            raise NotImplementedError
        segments = [(np.array(points, dtype=float), weights) for points, weights in _READERS[kind](entity)]
        if any(np.ptp(points[:, 2]) > 1e-9 * np.ptp(points) for points, _ in segments):
            drawing.skipped[f"{kind} not parallel to the xy plane"] += 1
            return
        add_segments(
            drawing,
            [(points[:, :2], weights) for points, weights in segments],
            {**source, "entity": kind, "layer": entity.dxf.layer},
        )
    except NotImplementedError:
        drawing.skipped[f"unsupported {kind}"] += 1
    except (ValueError, ArithmeticError, IndexError, require("ezdxf", "dxf").DXFError):
        drawing.skipped[f"malformed {kind}"] += 1


def _expanded_size(entities: Iterable[Any], sizes: dict[str, int], depth: int) -> int:
    if depth > _DEEPEST_BLOCK:
        raise ValueError("its blocks are nested too deeply, or insert each other in a loop")
    total = 0
    for entity in entities:
        total += 1
        if entity.dxftype() == "INSERT":
            if entity.dxf.name not in sizes:
                sizes[entity.dxf.name] = 1 + _expanded_size(entity.block() or (), sizes, depth + 1)
            total += entity.mcount * sizes[entity.dxf.name]
    return total


def _add_entities(drawing: Drawing, entities: Iterable[Any], source: dict[str, Any]) -> None:
    def skip(entity: Any, _reason: str) -> None:
        drawing.skipped[f"unsupported {entity.dxftype()}"] += 1

    for entity in entities:
        where = {"handle": entity.dxf.handle, **source}  # A block's entities carry the handle of their INSERT.
        if entity.dxftype() != "INSERT":
            _add_entity(drawing, entity, where)
        elif entity.block() is None:
            drawing.skipped["INSERT of a missing block"] += 1
        else:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                _add_entities(
                    drawing, copy.virtual_entities(skipped_entity_callback=skip), {**where, "block": entity.dxf.name}
                )


def _load(data: bytes) -> Any:
    document, tagger = require("ezdxf.document", "dxf"), require("ezdxf.lldxf.tagger", "dxf")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return document.Drawing.load(tagger.binary_tags_loader(data)).modelspace()
        text = data.decode(unicode_encoding(data) or "latin-1").strip()
        if not unicode_encoding(data):
            info = require("ezdxf.filemanagement", "dxf").dxf_stream_info(io.StringIO(text, newline=None))
            text = data.decode(info.encoding, errors="replace").strip()
        lines = (line.rstrip() for line in io.StringIO(text, newline=None))
        return document.Drawing.read(io.StringIO("\n".join(lines))).modelspace()
    except MemoryError:
        raise
    except Exception as error:  # ezdxf has no one exception for a damaged file.
        raise ValueError(f"ezdxf cannot read this DXF ({error!r})") from error


def read_dxf(data: bytes, source: dict[str, Any]) -> Drawing:
    entities = _load(data)
    if _expanded_size(entities, {}, 0) > MOST_CURVES:
        raise ValueError(f"the drawing expands to more than the limit of {MOST_CURVES:,} entities")
    drawing = Drawing()
    _add_entities(drawing, entities, source)
    return drawing

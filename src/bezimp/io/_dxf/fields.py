"""Hands ezdxf the tags that shape an entity, in the order that it expects. The other tags cannot then do harm."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._support.extras import require

Tag = tuple[int, Any]
"""A group code and its value."""


class NotANumber(NamedTuple):
    """Stands for a value that should be a number."""

    message: str


class DamagedNumberError(ValueError):
    """Unlike other faults of an entity, this refuses the file: its other numbers may be written the same way."""


_POINT, _SECOND_POINT, _NORMAL = {10, 20, 30}, {11, 21, 31}, {210, 220, 230}
_PLACED = _POINT | _NORMAL | {38}
_BOUNDARIES = _POINT | _SECOND_POINT | _NORMAL | {12, 22, 13, 23, 40, 42, 50, 51, *range(70, 75), *range(91, 98)}
GEOMETRY_CODES = {
    "LINE": _POINT | _SECOND_POINT,
    "CIRCLE": _PLACED | {40},
    "ARC": _PLACED | {40, 50, 51},
    "ELLIPSE": _POINT | _SECOND_POINT | _NORMAL | {40, 41, 42},
    "LWPOLYLINE": _PLACED | {42, 70},
    "POLYLINE": _POINT | _NORMAL | {70},
    "VERTEX": _POINT | {42, 70},
    "SPLINE": _POINT | _SECOND_POINT | {12, 22, 32, 13, 23, 33, 40, 41, 70, 71},
    "HATCH": _BOUNDARIES,
    "MPOLYGON": _BOUNDARIES,
    "INSERT": _PLACED | {41, 42, 43, 44, 45, 50, 70, 71},
    "BLOCK": _POINT,
}
HATCHES = ("HATCH", "MPOLYGON")
# These hold lists, which ezdxf looks for under a subclass marker. In the others no code comes twice.
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "HATCH": "AcDbHatch", "MPOLYGON": "AcDbMPolygon"}
# Where these are missing, ezdxf would make up a size of 1.
_REQUIRED = {"CIRCLE": {40}, "ARC": {40}, "ELLIPSE": {11, 40}}
_AXES = {x + 10 * axis: (x, axis) for x in (10, 11, 12, 13, 210) for axis in range(3)}
_BOUNDARY_COUNT, _AFTER_BOUNDARIES = 91, (75, 76, 78, 98)
_LOOP_AND_EDGE_TYPES = (92, 72)
_SUBCLASS, _EMBEDDED_OBJECT, _APPLICATION_GROUP = 100, 101, 102


def _own_tags(kind: str, tags: list[Tag]) -> Iterator[Tag]:
    """The tags of the geometry, without those of applications and of a hatch's fill."""
    codes, in_group, in_boundaries = GEOMETRY_CODES[kind], False, False
    for code, value in tags:
        if code in codes and not in_group:
            if isinstance(value, NotANumber):
                raise DamagedNumberError(value.message)
            in_boundaries = in_boundaries or code == _BOUNDARY_COUNT
            yield code, value
        elif code == _APPLICATION_GROUP:
            in_group = value.startswith("{")
        elif code == _EMBEDDED_OBJECT:
            return
        elif code == _SUBCLASS:  # It also ends a group that was left open.
            in_group = False
        elif in_boundaries and code in _AFTER_BOUNDARIES:
            codes, in_boundaries = _SECOND_POINT if kind == "MPOLYGON" else set(), False  # its offset
            yield _AFTER_BOUNDARIES[0], 0  # ezdxf would take the offset for part of the last edge.
    if in_group:
        raise ValueError("an application's group is not closed")


def _with_points(kind: str, tags: Iterator[Tag]) -> list[Tag]:
    """Joins the coordinates of each point, which the format does not oblige to be neighbours."""
    joined: list[Tag] = []
    latest: dict[int, list[Any]] = {}
    for code, value in tags:
        if code not in _AXES:
            joined.append((code, value))
            if code in _LOOP_AND_EDGE_TYPES and kind in HATCHES:
                latest.clear()
            continue
        x_code, axis = _AXES[code]
        point = latest.get(x_code)
        if point is None or point[axis] is not None:
            point = latest[x_code] = [None, None, None]
            joined.append((x_code, point))
        point[axis] = value
    for index, (code, point) in enumerate(joined):
        if code in _AXES:
            # A normal and an elevation are often written as z alone.
            z_is_enough = code in _NORMAL or kind == "POLYLINE" or (kind in HATCHES and index == 0)
            if None in point[:2] and not z_is_enough:
                raise ValueError("a point lacks x or y")
            joined[index] = code, tuple(0.0 if value is None else value for value in point)
    return joined


def parsed_entity(kind: str, tags: list[Tag]) -> Any:
    """An entity of ezdxf that belongs to no document. ValueError is raised if it is malformed."""
    fields = _with_points(kind, _own_tags(kind, tags))
    if kind in _SUBCLASSES:
        fields = [(_SUBCLASS, "AcDbEntity"), (_SUBCLASS, _SUBCLASSES[kind]), *fields]
    elif len(codes := dict(fields)) < len(set(fields)) or not _REQUIRED.get(kind, set()) <= codes.keys():
        raise ValueError("a value is missing, or is given in two ways")
    ezdxf = require("ezdxf", "dxf")
    tag, vertex = ezdxf.lldxf.types.DXFTag, ezdxf.lldxf.types.DXFVertex
    compiled = [tag(0, kind), *((vertex if code in _AXES else tag)(code, value) for code, value in fields)]
    try:
        return ezdxf.entities.factory.load(ezdxf.lldxf.extendedtags.ExtendedTags(compiled))
    except (ezdxf.DXFError, AssertionError, IndexError, TypeError) as error:
        raise ValueError(f"ezdxf cannot read this {kind}") from error

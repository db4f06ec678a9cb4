"""The coordinate systems and polylines that several kinds of entity share."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ..._adapters.segments import Segment
from ..._numbers.hints import Floats
from ..._support.extras import require

_QUARTER_TURN_BULGE = 0.42  # tan(pi / 8), with room for rounding
_ROUNDING = 16 * 2.0**-52
_RELATIVE_GAP = 1e-6  # Many programs write only six decimals.
# In radians. No drawing needs more than a whole turn, but a narrow gap in a circle may be meant.
_TURN_EXCESS, _TURN_SHORTFALL = 1e-3, 1e-5
_LARGEST_ROUNDED_GAP = 1e-3


def ocs_matrix(entity: Any, origin: Any = (0, 0, 0)) -> Floats:
    """The 4 x 4 map out of an entity's object coordinate system (OCS), after a shift to `origin` within it."""
    ocs, matrix = entity.ocs(), np.eye(4)
    matrix[:3, :3] = np.transpose([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz])
    matrix[:3, 3] = matrix[:3, :3] @ np.array(origin, dtype=float)
    return matrix


def transformed(points: Any, matrix: Floats) -> Floats:
    """The images of points in the plane or in space. No BLAS: equal points must stay equal to the last bit."""
    points = np.asarray(points, dtype=float)
    result: Floats = sum(points[:, [axis]] * matrix[:3, axis] for axis in range(points.shape[1])) + matrix[:3, 3]
    return result


def out_of_ocs(segments: Iterable[Segment], entity: Any, origin: Any) -> list[Segment]:
    matrix = ocs_matrix(entity, origin)
    return [(transformed(points, matrix), weights) for points, weights in segments]


def extent(points: Floats) -> float:
    return float(np.ptp(points, axis=0).max())


def rounding_error(points: Floats) -> float:
    return _ROUNDING * float(abs(points).max())


def gap_tolerance(points: Floats) -> float:
    """Ends of an outline through these points are meant to meet if they are this close."""
    return _RELATIVE_GAP * extent(points) + rounding_error(points)


def _last_decimal(*angles: float) -> float:
    """The unit of the last decimal place that the angles need, if they have from one to four, and otherwise 0."""
    places = next((k for k in range(5) if all(round(angle, k) == angle for angle in angles)), 0)
    return 10.0**-places if places else 0.0


def sweep_between(start: float, end: float, *, degrees: bool) -> float:
    """The counter-clockwise sweep in radians. A whole turn that was rounded, up or down, is exactly a whole turn."""
    unit = 0.0 if degrees else _last_decimal(start, end)  # 2 pi has no last decimal, but 360 has.
    difference = math.radians(end - start) if degrees else end - start
    excess = math.remainder(abs(difference), math.tau)
    shortfall = max(_TURN_SHORTFALL, unit if unit <= _LARGEST_ROUNDED_GAP else 0)
    # Backwards, from 359.9999 to 0 is a short arc, and from 360.001 to 0 a long one that may be meant to have a gap.
    least, most = (-shortfall, max(_TURN_EXCESS, unit)) if difference > 0 else (0, shortfall)
    if abs(difference) > math.pi and least <= excess <= most:
        return math.tau
    spans = require("ezdxf.math", "dxf")
    return math.radians(spans.arc_angle_span_deg(start, end)) if degrees else spans.ellipse_param_span(start, end)


def _bulge(start: complex, end: complex, bulge: float) -> Iterator[Segment]:
    """`bulge` is the tangent of a quarter of the arc's angle. No centre is used: a flat arc's is far away."""
    middle = (start + end) / 2
    if not bulge or start == end:
        yield [start, end], None
    elif abs(bulge) > _QUARTER_TURN_BULGE:
        top, half = middle - 0.5j * (end - start) * bulge, math.tan(math.atan(bulge) / 2)
        yield from _bulge(start, top, half)
        yield from _bulge(top, end, half)
    else:
        corner = middle - 1j * (end - start) * bulge / (1 - bulge**2)
        yield [start, corner, end], [1.0, (1 - bulge**2) / (1 + bulge**2), 1.0]


def bulged_polyline(vertices: Iterable[Any], closed: bool) -> Iterator[Segment]:
    """Each vertex is x, y and the bulge of the segment that leaves it."""
    corners = [(complex(x, y), float(bulge)) for x, y, bulge in vertices]
    if closed and corners and corners[0][0] != corners[-1][0]:
        corners.append(corners[0])
    for (start, bulge), (end, _) in pairwise(corners):
        for points, weights in _bulge(start, end, bulge):
            yield np.array([(point.real, point.imag) for point in points]), weights

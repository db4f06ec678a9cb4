"""A path packed for the intersection kernels, with its joints as arrays."""

import math
from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from .._native.bindings.conversion import round_all
from .._native.bindings.intersection import Curves, intersect_itself
from .._numbers.errors import MAX_DEGREE
from .._numbers.hints import Array, Floats, Rational, Tolerance
from .._polynomials.subdivision import de_casteljau
from .._support.columns import HIT_WIDTH, OVERLAP_WIDTH
from ..curve import Curve
from ..curve._joints import joins

# One curve's share of the kernels' default tol, relative to its largest coordinate.
_ROUNDING = 2.0**-50
# An arc is short if these points of it are near its start. Its end alone would pass a loop.
_ARC_SAMPLES = np.array([0.25, 0.5, 0.75, 1.0])
# A point times a smaller weight may have lost digits to underflow.
_LEAST_WEIGHT = 1e-150


class SegmentTable:
    """Arrays with a row for each segment. Joints pass over segments of zero length, which the kernels leave out.

    Attributes
    ----------
    packed
        The segments, and then a *bridge* across each joint whose ends differ, so that nothing slips through the gap.
    bridged
        The segment that each bridge leads into.
    neighbours
        (n, 2): the segments before and after, or -1.
    joints
        (n, 2): a number for each end, which the two ends at a joint share.
    ends
        (n, 2, 2): the first and last points.
    chords
        The distance between them.
    gaps
        The wider of the gaps at the two ends.
    rounding
        The largest share of the default tol among the segment and its neighbours.
    """

    def __init__(self, curves: Sequence[Curve], starts: Sequence[int], tol: Tolerance) -> None:
        self.curves = [curve._at_tolerance(tol) for curve in curves]
        self._pack_control_points()
        self.data = [curve._for_kernel(None) for curve in self.curves]
        self.has_length = np.array([not curve._is_point(None) for curve in self.curves], dtype=bool)
        self._link(curves, starts)
        self._bridge()
        self._within: dict[Tolerance, tuple[Floats, Floats, Floats]] = {}

    def __len__(self) -> int:
        return len(self.curves)

    def _pack_control_points(self) -> None:
        nets = [_control_net(curve) for curve in self.curves]
        self.degrees = np.array([len(points) - 1 for points, _ in nets], dtype=np.intp)
        self._offsets = np.cumsum(self.degrees + 1) - (self.degrees + 1)
        weights = np.concatenate([np.empty(0), *(weights for _, weights in nets)])
        weighted = np.concatenate([np.empty((0, 2)), *(points for points, _ in nets)])
        self._homogeneous = np.column_stack([weighted, weights])
        with np.errstate(all="ignore"):
            points = weighted / weights[:, None]
        for k in np.unique(self._offsets.searchsorted(np.flatnonzero(abs(weights) < _LEAST_WEIGHT), "right") - 1):
            if self.curves[k]._control_net(None) and self.curves[k].weights.all():
                rows = slice(self._offsets[k], self._offsets[k] + self.degrees[k] + 1)
                points[rows] = self.curves[k].points.astype(float)
        self.ends = points[np.column_stack([self._offsets, self._offsets + self.degrees])]
        self.chords = _distances(self.ends[:, 0], self.ends[:, 1])
        sizes = np.nan_to_num(abs(points), posinf=0.0).max(axis=1)
        self.rounding = _ROUNDING * np.maximum.reduceat(sizes, self._offsets)

    def _link(self, curves: Sequence[Curve], starts: Sequence[int]) -> None:
        self.neighbours = np.full((len(self), 2), -1)
        for start, end in pairwise(starts):
            members = [k for k in range(start, end) if self.has_length[k]]
            for before, after in pairwise(members + members[:1]):
                run = range(before, after + 1) if before < after else [*range(before, end), *range(start, after + 1)]
                if all(joins(curves[k], curves[following]) for k, following in pairwise(run)):
                    self.neighbours[before, 1], self.neighbours[after, 0] = after, before
        own, following = np.arange(len(self)), self.neighbours[:, 1]
        self.joints = np.column_stack([own, np.where(following < 0, own + len(self), following)])
        beside = np.where(self.neighbours < 0, 0.0, self.rounding[self.neighbours])
        self.rounding = np.maximum(self.rounding, beside.max(axis=1))

    def _bridge(self) -> None:
        self.gaps = np.zeros(len(self))
        bridges, bridged, ends = [], [], [curve._end_points(None) for curve in self.curves]
        for after, before in enumerate(self.neighbours[:, 0].tolist()):
            if before < 0:
                continue
            end, start = ends[before][1], ends[after][0]
            if end is not None and start is not None and end != start:
                gap = math.hypot(*(float(p - q) for p, q in zip(end, start)))
                self.gaps[[before, after]] = np.maximum(self.gaps[[before, after]], gap)
                bridges.append(Curve([end, start])._for_kernel(None))
                bridged.append(after)
        self.bridged = np.array(bridged, dtype=np.intp)
        self.packed = Curves(self.data + bridges)

    def within_segments(self, tol: Tolerance) -> tuple[Floats, Floats, Floats]:
        """The hits, overlaps and cusps that each segment has by itself."""
        if (found := self._within.get(tol)) is None:
            found = _within_segments(self, tol)
            self._within = {tol: found}  # Only the last tol is kept, so that this cannot grow.
        return found

    def nets(self, segments: Array, degree: int) -> Floats:
        """(k, degree + 1, 3): x w, y w and w, for segments of that degree."""
        nets: Floats = self._homogeneous[self._offsets[segments, None] + np.arange(degree + 1)]
        return nets

    def points_at(self, segments: Array, t: Floats) -> Floats:
        """By de Casteljau's algorithm, a degree at a time. Not finite at a pole."""
        points = np.empty((len(segments), 2))
        degrees = self.degrees[segments]
        with np.errstate(all="ignore"):
            for degree in np.unique(degrees):
                rows = degrees == degree
                values = de_casteljau(self.nets(segments[rows], degree).swapaxes(0, 1), t[rows, None])
                points[rows] = values[:, :2] / values[:, 2:]
        at_end = (t == 0) | (t == 1)
        points[at_end] = self.ends[segments[at_end], t[at_end].astype(np.intp)]
        return points

    def is_short(self, segments: Array, t0: Floats, t1: Floats, reach: Floats) -> Array:
        """Whether each arc from t0 to t1 stays within reach of its start. With no reach, only if t0 = t1."""
        short: Array = t0 == t1
        rows = np.flatnonzero(~short & (reach > 0))
        if len(rows):
            t = t0[rows, None] + (t1 - t0)[rows, None] * np.append(0.0, _ARC_SAMPLES)
            points = self.points_at(segments[rows].repeat(t.shape[1]), t.ravel()).reshape(*t.shape, 2)
            short[rows] = (_distances(points, points[:, :1]) <= reach[rows, None]).all(axis=1)
        return short

    def ends_reached(self, segments: Array, t: Floats, reach: Floats) -> Array:
        """(k, 2): whether only a short arc lies between t and the start, and between t and the end."""
        reached: Array = t[:, None] == (0, 1)
        if reach.any():
            points, inside = self.ends[segments, reached[:, 1].astype(np.intp)], ~reached.any(axis=1)
            points[inside] = self.points_at(segments[inside], t[inside])
            near = _distances(self.ends[segments], points[:, None]) <= reach[:, None]
            rows, ends = np.nonzero(near & ~reached)
            reached[rows, ends] = self.is_short(segments[rows], t[rows], ends.astype(float), reach[rows])
        return reached


def _distances(first: Floats, second: Floats) -> Floats:
    with np.errstate(all="ignore"):
        distances: Floats = np.hypot(first[..., 0] - second[..., 0], first[..., 1] - second[..., 1])
    return distances


def _coordinates(values: list[Rational]) -> Floats:
    """The search tree needs every control point in doubles."""
    rounded: Floats = round_all(values)
    if not np.isfinite(rounded).all():
        raise ValueError("a control point of a path lies outside the range of doubles; scale the path down")
    return rounded


def _control_net(curve: Curve) -> tuple[Floats, Floats]:
    """The points times their weights, and the weights, which are at most 1 so that the products cannot overflow."""
    if float_net := curve._float_net(None):
        points, given = float_net
        if given is None:
            return points, np.ones(len(points))
        given = given / abs(given).max()
        return points * given[:, None], given
    if (exact_net := curve._control_net(None)) and exact_net[1] is None:
        return _coordinates(list(chain(*exact_net[0]))).reshape(-1, 2), np.ones(len(exact_net[0]))
    x, y, weights = curve._homogeneous(None)
    _coordinates([value / weight for values in (x, y) for value, weight in zip(values, weights) if weight])
    if len(weights) > MAX_DEGREE + 1:
        raise ValueError(f"over one denominator, a segment of a path must have a degree up to {MAX_DEGREE}")
    largest = max(map(abs, weights))
    net = round_all([value / largest for value in x + y + weights]).reshape(3, -1).T
    return net[:, :2], net[:, 2]


# A leg of a control polygon that advances by this many tol is well clear of a cusp, which is a leg of about one tol.
_CLEAR_ADVANCE = 16


def _within_segments(table: SegmentTable, tol: Tolerance) -> tuple[Floats, Floats, Floats]:
    hits, overlaps, cusps = [np.empty((0, HIT_WIDTH))], [np.empty((0, OVERLAP_WIDTH))], [np.empty((0, 2))]
    for k in np.flatnonzero(table.has_length & ~_is_monotone(table, tol)).tolist():
        own_hits, own_overlaps, own_cusps = intersect_itself(table.data[k], tol)
        if len(own_hits) or len(own_overlaps) or len(own_cusps):
            hits.append(with_indices(own_hits, k, k))
            overlaps.append(with_indices(own_overlaps, k, k))
            cusps.append(with_indices(own_cusps, k))
    return np.concatenate(hits), np.concatenate(overlaps), np.concatenate(cusps)


def _is_monotone(table: SegmentTable, tol: Tolerance) -> Array:
    """Which segments surely advance along their chords all the way, and so have no loop or cusp.

    With weights of one sign, a curve does so if its control polygon does, because it diminishes variation.
    """
    monotone = np.zeros(len(table), bool)
    for degree in np.unique(table.degrees[table.has_length]):
        segments = np.flatnonzero(table.degrees == degree)
        nets = table.nets(segments, degree)
        weights = nets[..., 2]
        clear = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        if degree > 1:
            with np.errstate(all="ignore"):
                points = nets[..., :2] / weights[..., None]
                chords = points[:, -1] - points[:, 0]
                directions = chords / np.hypot(*chords.T)[:, None]
                advance = (np.diff(points, axis=1) * directions[:, None]).sum(axis=2).min(axis=1)
                # Uneven weights slow a curve by up to the square of their ratio. The largest is 1.
                advance *= abs(weights).min(axis=1) ** 2
                clear &= advance > _CLEAR_ADVANCE * (table.rounding[segments] + (tol or 0.0))
        monotone[segments] = clear
    return monotone


def with_indices(rows: Floats, *indices: int) -> Floats:
    return np.column_stack([np.broadcast_to(indices, (len(rows), len(indices))), rows])

"""Joins the edges of a boundary end to end. Files store them with gaps, backwards and out of order."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from ..._adapters.segments import Segment
from ..._numbers.hints import Floats
from .geometry import extent, gap_tolerance

_NEAR = 1e-2  # An edge within this fraction of the boundary's size is taken out of its turn.
_MOST_EDGES_SEARCHED = 256  # Keeps the time linear.


@dataclass
class Edge:
    segments: list[Segment]
    ends_are_computed: bool = False
    """An arc's ends come from its angles, so they give way to a neighbour's stored coordinates."""

    @property
    def start(self) -> Floats:
        point: Floats = self.segments[0][0][0]
        return point

    @property
    def end(self) -> Floats:
        point: Floats = self.segments[-1][0][-1]
        return point

    @cached_property
    def is_point(self) -> bool:
        return all(extent(points) == 0 for points, _ in self.segments)

    def reverse(self) -> None:
        self.segments = [
            (points[::-1], None if weights is None else weights[::-1]) for points, weights in reversed(self.segments)
        ]

    def distance(self, point: Floats) -> float:
        return min(math.dist(point, self.start), math.dist(point, self.end))


def _take_next(loop: list[Edge], waiting: deque[Edge], tolerance: float, near: float) -> Edge | None:
    """The edge that continues the loop, facing the right way, or None if the loop is complete."""
    end, index = loop[-1].end, 0
    gap = waiting[0].distance(end)
    if gap > tolerance:
        gap, index = min((edge.distance(end), k) for k, edge in enumerate(islice(waiting, _MOST_EDGES_SEARCHED)))
        if math.dist(end, loop[0].start) <= min(gap, near if len(loop) > 1 else tolerance):
            return None
        if gap > near:
            return waiting.popleft()
    edge = waiting[index]
    del waiting[index]
    if math.dist(end, edge.start) > max(gap, tolerance):
        edge.reverse()
    return edge


def _closed(loop: list[Edge], tolerance: float) -> list[Segment]:
    segments: list[Segment] = []
    for edge, following in zip(loop, loop[1:] + loop[:1]):
        segments += edge.segments
        if math.dist(edge.end, following.start) > tolerance:
            segments.append((np.array([edge.end, following.start]), None))
        elif following.ends_are_computed and not edge.ends_are_computed:
            following.start[:] = edge.end
        else:
            edge.end[:] = following.start
    return segments


def closed_loops(edges: list[Edge]) -> Iterator[Segment]:
    """Each segment starts exactly where the last one ends. A line bridges a real gap, as it does for the fill."""
    waiting = deque(edges)
    if not waiting:
        return
    everything = np.concatenate([points for edge in waiting for points, _ in edge.segments])
    if not np.isfinite(everything).all():
        raise ValueError("a coordinate is not finite")
    tolerance, near = gap_tolerance(everything), _NEAR * extent(everything)
    while waiting:
        loop = [waiting.popleft()]
        if waiting and waiting[0].distance(loop[0].start) <= tolerance < waiting[0].distance(loop[0].end):
            loop[0].reverse()
        while waiting and (following := _take_next(loop, waiting, tolerance, near)):
            loop.append(following)
        yield from _closed(loop, tolerance)

"""Where paths meet each other and themselves."""

from __future__ import annotations

import numpy as np

from ._joint_contacts import Contacts, PathPair, with_indices
from ._native.bindings.intersection import intersect_drawings, intersect_itself
from ._numbers import Array, Floats, frozen
from ._options import distance_tolerance
from ._segment_table import SegmentTable, segment_table
from .path import Path
from .results import PathIntersections, PathSelfIntersections

# A leg of a control polygon that advances by this many tol is well clear of a cusp, which is a leg of about one tol.
_CLEAR_ADVANCE = 16


def path_pair(first: Path, second: Path | None, tol: float | None) -> PathPair:
    unrounded = distance_tolerance(tol, False) == 0
    a = segment_table(first, unrounded)
    b = None if second is None else segment_table(second, unrounded)
    exact = a.packed.exact and len(a) > 0 and (b is None or (b.packed.exact and len(b) > 0))
    return PathPair(a, b, distance_tolerance(tol, exact))


def find_contacts(pair: PathPair, threads: int) -> Contacts:
    """For two paths."""
    first, second = pair.tables
    return pair.merge(*intersect_drawings(first.packed, second.packed, pair.tol, True, threads, None)[:2])


def intersect_paths(first: Path, second: Path, tol: float | None, threads: int) -> PathIntersections:
    found = find_contacts(path_pair(first, second, tol), threads)
    result = PathIntersections.__new__(PathIntersections)
    result._hits, result._overlaps = frozen(found.hits), frozen(found.overlaps)
    return result


def intersect_path_itself(path: Path, tol: float | None, threads: int) -> PathSelfIntersections:
    pair = path_pair(path, None, tol)
    table = pair.tables[0]
    # Only the last tol is kept, so that the cache cannot grow.
    cached = path._cache.get("within segments")
    if cached is None or cached[0] != pair.tol:
        cached = path._cache["within segments"] = pair.tol, *_within_segments(table, pair.tol)
    _, own_hits, own_overlaps, cusps = cached
    hits, overlaps, _, _ = intersect_drawings(table.packed, None, pair.tol, True, threads, None)
    found = pair.merge(np.concatenate([hits, own_hits]), np.concatenate([overlaps, own_overlaps]))
    result = PathSelfIntersections.__new__(PathSelfIntersections)
    result._hits, result._overlaps, result._cusps = frozen(found.hits), frozen(found.overlaps), frozen(cusps)
    return result


def _within_segments(table: SegmentTable, tol: float) -> tuple[Floats, Floats, Floats]:
    """The hits, overlaps and cusps that each segment has by itself."""
    hits, overlaps, cusps = [np.empty((0, 7))], [np.empty((0, 6))], [np.empty((0, 2))]
    for k in np.flatnonzero(table.has_length & ~_is_monotone(table, tol)).tolist():
        own_hits, own_overlaps, own_cusps = intersect_itself(table.data[k], tol)
        if len(own_hits) or len(own_overlaps) or len(own_cusps):
            hits.append(with_indices(own_hits, k, k))
            overlaps.append(with_indices(own_overlaps, k, k))
            cusps.append(with_indices(own_cusps, k))
    return np.concatenate(hits), np.concatenate(overlaps), np.concatenate(cusps)


def _is_monotone(table: SegmentTable, tol: float) -> Array:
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
                clear &= advance > _CLEAR_ADVANCE * (table.rounding[segments] + max(tol, 0.0))
        monotone[segments] = clear
    return monotone

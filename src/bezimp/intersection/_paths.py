"""Where paths meet each other and themselves."""

import numpy as np

from .._native.bindings.intersection import intersect_drawings
from .._numbers.arrays import frozen
from .._numbers.options import distance_tolerance
from ..path import Path
from ..results import PathIntersections, PathSelfIntersections
from ._joint_contacts import Contacts, PathPair


def path_pair(first: Path, second: Path | None, tol: float | None) -> PathPair:
    float_tol = distance_tolerance(tol, False)
    a = first._packed.for_intersection(float_tol)
    b = None if second is None else second._packed.for_intersection(float_tol)
    exact = a.packed.exact and len(a) > 0 and (b is None or (b.packed.exact and len(b) > 0))
    return PathPair(a, b, distance_tolerance(tol, exact))


def find_contacts(pair: PathPair, threads: int) -> Contacts:
    """The hits and overlaps of two different paths, each once."""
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
    own_hits, own_overlaps, cusps = table.within_segments(pair.tol)
    hits, overlaps, _, _ = intersect_drawings(table.packed, None, pair.tol, True, threads, None)
    found = pair.merge(np.concatenate([hits, own_hits]), np.concatenate([overlaps, own_overlaps]))
    result = PathSelfIntersections.__new__(PathSelfIntersections)
    result._hits, result._overlaps, result._cusps = frozen(found.hits), frozen(found.overlaps), frozen(cusps)
    return result

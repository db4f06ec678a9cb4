"""Cuts a path where another meets it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._arguments.shapes import as_path
from .._native.bindings.conversion import round_all
from .._native.bindings.exact_parameters import invert_exactly
from .._numbers.hints import Array, Floats, Rational
from .._polynomials.bernstein import product
from .._support.columns import CONTACT, CURVE_I, POINT, S0, S1, S
from ..algebraic import AlgebraicNumber, exact_parameter, nearest_double
from ..curve import Curve, CurveLike
from ..path import Path
from ..path._segment_table import SegmentTable
from ._intersect import intersect
from ._joint_contacts import SAME_PARAMETER, Contacts, PathPair, overlap_ends
from ._paths import find_contacts, path_pair
from ._uneven_cuts import close_rational, is_uneven, parameters_of, rounded_pieces

# A segment and a parameter.
_Cut = tuple[int, Any]


def split(a: CurveLike, b: CurveLike, *, tol: float | None = None) -> list[Path]:
    """The pieces of `a` between the places where `b` meets it: the hits, and both ends of each shared stretch.

    The pieces are in the order of `a`, with its fill rule and source, and neighbours share their end points bit for
    bit. Each contour is cut separately. On a closed one, the piece through its starting point is one path, and comes
    first. Exact curves stay exact: they are cut at the exact parameter if `b` is exact and that is rational, and
    otherwise at a rational nearby.

    Parameters
    ----------
    a, b : Curve, Path, or anything that `Path` takes
    tol : float, optional
        As for `intersect`.

    Examples
    --------
    >>> [len(piece) for piece in split("M0,0 H3 V3 H0 Z", [(1, -1), (1, 4)])]
    [3, 3]
    """
    path = as_path(a)
    pair = path_pair(path, as_path(b), tol)
    table, other = pair.tables
    found = find_contacts(pair, 1)
    hits, stretch_ends = found.hits[:, CONTACT], _stretch_ends(pair, found)
    if path.exact and other.packed.exact:
        cuts = [*_exact_hits(table, other, hits), *_exact_stretch_ends(table, other, stretch_ends)]
    else:
        contacts = np.concatenate([hits, stretch_ends])
        segments = contacts[:, CURVE_I]
        uneven = np.isin(segments, [k for k in np.unique(segments) if is_uneven(table.curves[int(k)])])
        cuts = _rounded_cuts(pair, contacts[~uneven])
        cuts += _uneven_cuts(pair, contacts, found.hits[:, POINT], np.flatnonzero(uneven))
    parameters = _by_segment(table, cuts)
    return [
        Path._from_contours([piece], path.fill_rule, path.source)
        for start, end in pairwise(path._starts)
        for piece in _cut_contour(path, table, range(start, end), parameters)
    ]


def _stretch_ends(pair: PathPair, found: Contacts) -> Floats:
    """Rows i, j, s, t for the ends of overlaps, without those where one overlap leads into the next."""
    overlaps, ends = found.overlaps, found.end_numbers
    # One whose ends are the same contact leads nowhere, unless it goes all the way round a closed segment.
    leads = (ends[:, 0] != ends[:, 1]) | ~pair.tables[0].is_short(
        overlaps[:, CURVE_I].astype(np.intp), overlaps[:, S0], overlaps[:, S1], pair.reach(overlaps)
    )
    passed = np.intersect1d(ends[leads, 0], ends[leads, 1])
    return overlap_ends(overlaps)[~np.isin(ends.ravel(), passed)]


def _rounded_cuts(pair: PathPair, contacts: Floats) -> list[_Cut]:
    """Cuts that are within tol of a joint move to it, and of those within tol of each other the first is kept."""
    table = pair.tables[0]
    contacts = contacts[np.lexsort((contacts[:, S], contacts[:, CURVE_I]))]
    segments, s = contacts[:, CURVE_I].astype(np.intp), contacts[:, S]
    # Even at tol=0, a piece below the rounding of its control points would have no length.
    reach = np.maximum(pair.slack(contacts), table.rounding[segments])
    reached = table.ends_reached(segments, s, reach)
    s = np.where(reached.all(axis=1), s.round(), np.where(reached.any(axis=1), reached[:, 1], s))
    repeated = np.zeros(len(s), bool)
    repeated[1:] = (segments[1:] == segments[:-1]) & table.is_short(segments[1:], s[:-1], s[1:], reach[1:])
    kept = ~repeated | reached.any(axis=1)
    return list(zip(segments[kept].tolist(), s[kept].tolist()))


def _uneven_cuts(pair: PathPair, contacts: Floats, hit_points: Floats, rows: Array) -> list[_Cut]:
    """The cuts of segments with uneven weights, at those rows of the contacts. The hits are the first rows."""
    table, other = pair.tables
    by_segment = defaultdict(list)
    for row, (i, j, s, t) in zip(rows.tolist(), contacts[rows].tolist()):
        if row < len(hit_points):
            point = hit_points[row].tolist()
        else:
            point = other.curves[int(j)]._end_points(None)[int(t)] if t in (0, 1) else None
        by_segment[int(i)].append((s, point))
    return [
        (i, t)
        for i, places in by_segment.items()
        for t in parameters_of(table.curves[i], places, max(pair.tol or 0.0, table.rounding[i]))
    ]


def _rational(curve: Curve, number: Rational | AlgebraicNumber) -> Rational:
    """An irrational is rounded correctly, so it gives the same cut whichever segment it came from."""
    if not isinstance(number, AlgebraicNumber):
        return number
    return close_rational(number) if is_uneven(curve) else mpq(float(number))


def _exact_hits(table: SegmentTable, other: SegmentTable, hits: Floats) -> Iterator[_Cut]:
    by_pair = defaultdict(list)
    for i, j, s, t in hits.tolist():
        by_pair[int(i), int(j)].append((s, t))
    for (i, j), places in by_pair.items():
        found = intersect(table.curves[i], other.curves[j])
        candidates = np.column_stack([found.s, found.t])
        for place in places:
            nearest = abs(candidates - place).max(axis=1).argmin()
            candidates[nearest] = np.inf
            yield i, _rational(table.curves[i], found.exact_s[nearest])


def _exact_stretch_ends(table: SegmentTable, other: SegmentTable, ends: Floats) -> Iterator[_Cut]:
    """A stretch ends at an end point or a turning point of either curve."""
    for i, j, s, t in ends.tolist():
        curve, cutter = table.curves[int(i)], other.curves[int(j)]
        candidates = [mpq(0), mpq(1), *_stationary_parameters(curve)] if t not in (0, 1) else [mpq(0), mpq(1)]
        for u in [mpq(t)] if t in (0, 1) else _stationary_parameters(cutter):
            is_rational_t = not isinstance(u, AlgebraicNumber) and abs(u - t) <= SAME_PARAMETER
            if is_rational_t and (point := cutter._point_or_none(u)):
                candidates[:0] = [exact_parameter(*root) for root in invert_exactly(curve._for_exact_kernel(), *point)]
        nearest = min(candidates, key=lambda candidate: abs(nearest_double(candidate) - s))
        yield int(i), _rational(curve, nearest) if abs(nearest_double(nearest) - s) <= SAME_PARAMETER else mpq(s)


def _stationary_parameters(curve: Curve) -> list[Rational | AlgebraicNumber]:
    """Where the velocity is zero, which is where the numerator of the hodograph goes through the origin."""
    x, y, w = curve._homogeneous()
    dx, dy, dw = ([q - p for p, q in pairwise(values)] for values in (x, y, w))
    hodograph = Curve.from_bernstein(
        *([p - q for p, q in zip(product(change, w), product(values, dw))] for values, change in ((x, dx), (y, dy)))
    )
    if hodograph._is_point():
        return []
    return [exact_parameter(*root) for root in invert_exactly(hodograph._for_exact_kernel(), mpq(0), mpq(0))]


def _by_segment(table: SegmentTable, cuts: list[_Cut]) -> dict[int, set[Any]]:
    """A cut at a joint goes to the start of the next segment. One at an open end cuts nothing."""
    parameters = defaultdict(set)
    for segment, s in cuts:
        if 0 < s < 1:
            parameters[segment].add(s)
        elif (neighbour := int(table.neighbours[segment, int(s)])) >= 0:
            parameters[neighbour if s else segment].add(0)
    return parameters


def _cut_contour(
    path: Path, table: SegmentTable, segments: range, parameters: dict[int, set[Any]]
) -> list[list[Curve]]:
    pieces: list[list[Curve]] = [[]]
    for k in segments:
        curve, cuts = path[k], parameters.get(k, set())
        if 0 in cuts:
            pieces.append([])
        inner = [mpq(s) if curve.exact else s for s in sorted(cuts - {0})]
        if inner and not curve.exact and is_uneven(curve):
            parts = rounded_pieces(curve, inner)
        else:
            parts = [curve.piece(*span) for span in pairwise([0, *inner, 1])] if inner else [curve]
        pieces[-1].append(parts[0])
        pieces.extend([part] for part in parts[1:])
    if len(pieces) == 1:
        return pieces
    first = next(k for k in segments if table.has_length[k])
    closed = table.neighbours[first, 0] >= 0
    if closed and 0 in parameters.get(first, ()):
        leading = pieces.pop(0)  # Only segments of zero length.
        pieces[-1] += leading
    elif closed:
        last = pieces.pop()
        pieces[0] = last + pieces[0]
    for piece, following in pairwise(pieces + pieces[:1] if closed else pieces):
        piece[-1] = _ending_at(piece[-1], following[0]._end_points(None)[0])
    return pieces


def _ending_at(curve: Curve, point: list[Any] | None) -> Curve:
    """Closes the gap at a joint whose ends agree only up to rounding."""
    end = curve._end_points(None)[1]
    if point is None or end is None or end == point:
        return curve
    if curve._reaches_infinity():
        x, y, w = (round_all(values).tolist() for values in curve._homogeneous(None))
        x[-1], y[-1] = (float(value * w[-1]) for value in point)
        return Curve.from_bernstein(x, y, w, w)._with_source(curve.source)
    weights = curve.weights if (curve.weights != 1).any() else None
    return Curve([*curve.points[:-1].tolist(), point], weights, source=curve.source)

"""Makes one contact of the several that the segments round a joint report.

A *contact* is a hit or an end of an overlap, as a row that starts i, j, s, t. A *view* is one pair of segments' report
of it: a contact at a joint of one path has two views, and one at a joint of both has four.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._native.bindings.intersection import intersect_itself, intersect_pair
from .._numbers.hints import Array, Floats, Tolerance
from .._support.columns import CONTACT, CURVE_I, CURVE_J, CURVES, MULTIPLICITY, PARAMETERS, POINT, S0, S1, T0, T1, S, T
from ..path._segment_table import SegmentTable, with_indices

# Each parameter is within 1e-12 of the truth, so two views of one place differ by no more than this.
SAME_PARAMETER = 2e-12
# In units of tol: a hit's set can be 3 tol long before it is an overlap, and lies within tol of the other curve.
_REACH = 4
# The kernels may count a distance of up to 1.0001 tol as within tol.
_TOL_EXCESS = 1.001
# A view is of one of three places on each segment: its start (0), its end (1), or anywhere.
_ANYWHERE, _PLACES = 2, 3
# The columns of each path's segment and parameter.
_SIDES = (CURVE_I, S), (CURVE_J, T)


class Contacts(NamedTuple):
    """Hits (i, j, s, t, x, y, multiplicity) and overlaps (i, j, s0, s1, t0, t1), with each hit once."""

    hits: Floats
    overlaps: Floats
    # (k, 2): a number for each end of each overlap, which ends at one contact share.
    end_numbers: Array


class PathPair:
    """Two packed paths, or one with itself, and the tolerance."""

    def __init__(self, first: SegmentTable, second: SegmentTable | None, tol: Tolerance) -> None:
        self.itself = second is None
        self.tables = first, first if second is None else second
        self.tol = tol

    def slack(self, rows: Floats) -> Floats:
        """A bound on the tol of each pair (i, j) and of the pairs beside it, plus the gaps at their joints."""
        slack = np.full(len(rows), self.tol or 0.0)
        for table, segments in zip(self.tables, _segments(rows)):
            slack += table.gaps[segments]
            if self.tol is None:
                slack += table.rounding[segments]
        return slack

    def reach(self, rows: Floats) -> Floats:
        """How far apart two views of one contact can be."""
        return _REACH * self.slack(rows)

    def merge(self, hits: Floats, overlaps: Floats) -> Contacts:
        """From what the kernel found for all pairs of segments and bridges."""
        hits, overlaps, in_gaps = self._take_out_bridges(hits, overlaps)
        if self.itself:
            hits = hits[~self._is_gapless_joint(hits)]
        if self.tol != 0 or len(in_gaps):
            hits, overlaps = self._complete_views(hits, overlaps, in_gaps)
        at_ends = _is_at_an_end(hits)
        views = np.concatenate([hits[at_ends], in_gaps])
        if not len(views) and not len(overlaps):
            return Contacts(_sorted(hits), overlaps, np.empty((0, 2), np.intp))
        overlaps = _sorted(overlaps)
        contacts = np.concatenate([views[:, CONTACT], overlap_ends(overlaps)])
        reached = self._ends_reached(contacts)
        groups, is_joint = self._groups(contacts, reached)
        view_groups, end_groups = groups[: len(views)], groups[len(views) :]
        best = _best_views(views, view_groups, reached)
        # The end of an overlap is no hit, and nor is a joint that meets itself.
        unwanted = np.zeros(len(contacts), bool)
        unwanted[end_groups] = unwanted[groups[is_joint]] = True
        best = best[~unwanted[view_groups[best]]]
        multiplicity = np.zeros(len(contacts))
        np.maximum.at(multiplicity, view_groups, views[:, MULTIPLICITY])
        views[best, MULTIPLICITY] = multiplicity[view_groups[best]]
        return Contacts(_sorted(np.concatenate([hits[~at_ends], views[best]])), overlaps, end_groups.reshape(-1, 2))

    def _take_out_bridges(self, hits: Floats, overlaps: Floats) -> tuple[Floats, Floats, Floats]:
        """The hits and overlaps of segments, and the contacts of bridges as hits at the start of the next segment."""
        counts = [len(table) for table in self.tables]
        hit_in_gap, overlap_in_gap = ((rows[:, CURVES] >= counts).any(axis=1) for rows in (hits, overlaps))
        contacts = np.concatenate([hits[hit_in_gap, CONTACT], overlap_ends(overlaps[overlap_in_gap])])
        if not len(contacts):
            return hits, overlaps, hits[:0]
        for table, (segment, parameter) in zip(self.tables, _SIDES):
            rows = contacts[:, segment] >= len(table)
            contacts[rows, segment] = table.bridged[contacts[rows, segment].astype(np.intp) - len(table)]
            contacts[rows, parameter] = 0
        if self.itself:
            i, j, s, t = contacts.T
            swapped = (i > j) | ((i == j) & (s > t))
            contacts[swapped] = contacts[swapped][:, [CURVE_J, CURVE_I, T, S]]
        points = self.tables[0].points_at(_segments(contacts)[0], contacts[:, S])
        # Uneven weights can make a rounded parameter miss its point.
        inside = np.flatnonzero(contacts[: np.count_nonzero(hit_in_gap), S] > 0)
        points[inside] = hits[hit_in_gap][inside, POINT]
        return hits[~hit_in_gap], overlaps[~overlap_in_gap], np.column_stack([contacts, points, np.ones(len(points))])

    def _is_gapless_joint(self, hits: Floats) -> Array:
        """Most of a path's hits with itself are joints with no gap or short segment, which link no other views."""
        table, (i, j), s, t = self.tables[0], _segments(hits), hits[:, S], hits[:, T]
        gapless: Array = (s == 1) & (t == 0) & (table.neighbours[i, 1] == j)
        gapless |= (s == 0) & (t == 1) & (table.neighbours[i, 0] == j)
        gapless &= (table.gaps[i] == 0) & (np.minimum(table.chords[i], table.chords[j]) > self.reach(hits))
        return gapless

    def _ends_reached(self, contacts: Floats) -> list[Array]:
        reach = self.reach(contacts)
        sides = zip(self.tables, _segments(contacts), contacts[:, PARAMETERS].T)
        return [table.ends_reached(segments, t, reach) for table, segments, t in sides]

    def _complete_views(self, hits: Floats, overlaps: Floats, in_gaps: Floats) -> tuple[Floats, Floats]:
        """Intersects again, at the slack, each pair that misses a contact which its neighbour has at their joint.

        Neighbours differ in their default tol, and by the gap between them. So one may have a hit at its end that the
        other has inside, and far inside if the angle is small. Only the kernel can tell whether the two are connected.
        """
        seen = np.concatenate([hits[_is_at_an_end(hits), CONTACT], overlap_ends(overlaps)])
        if not len(seen) and not len(in_gaps):
            return hits, overlaps
        implied = self._views_implied(np.concatenate([seen, in_gaps[:, CONTACT]]))
        given = np.sort(self._views_given(seen))
        missing = implied[given.searchsorted(implied, "left") == given.searchsorted(implied, "right")]
        if not len(missing):
            return hits, overlaps
        width = len(self.tables[1])
        first, second = np.divmod(missing, _PLACES * width)
        redone = np.unique(first // _PLACES * width + second // _PLACES)
        pairs = np.column_stack(np.divmod(redone, width))
        found = [[rows[~np.isin(rows[:, CURVE_I] * width + rows[:, CURVE_J], redone)]] for rows in (hits, overlaps)]
        for (i, j), tol in zip(pairs.tolist(), (_TOL_EXCESS * self.slack(pairs)).tolist()):
            a, b = self.tables[0].data[i], self.tables[1].data[j]
            results = intersect_itself(a, tol)[:2] if self.itself and i == j else intersect_pair(a, b, tol)
            for parts, rows in zip(found, results):
                parts.append(with_indices(rows, i, j))
        return np.concatenate(found[0]), np.concatenate(found[1])

    def _view_keys(self, first: Array, second: Array) -> Array:
        """A number for each view that combines a column of each. They hold _PLACES * segment + place, or -1."""
        first, second = np.broadcast_arrays(first[:, :, None], second[:, None, :])
        valid = (first >= 0) & (second >= 0)
        first, second = first[valid], second[valid]
        if self.itself:
            apart = first != second
            first, second = np.minimum(first, second)[apart], np.maximum(first, second)[apart]
        keys: Array = first * (_PLACES * len(self.tables[1])) + second
        return keys

    def _views_given(self, contacts: Floats) -> Array:
        """Each contact is a view of anywhere on its segments, and of the ends that it reaches."""
        places = [
            np.column_stack([np.where(ends, starts[:, None] + (0, 1), -1), starts + _ANYWHERE])
            for starts, ends in zip(_PLACES * _segments(contacts), self._ends_reached(contacts))
        ]
        return self._view_keys(*places)

    def _views_implied(self, contacts: Floats) -> Array:
        """A contact at an end of a segment should also be seen from across that joint."""
        places = []
        for table, segments, t in zip(self.tables, _segments(contacts), contacts[:, PARAMETERS].T):
            end, inside = (t == 1).astype(np.intp), (t > 0) & (t < 1)
            neighbour = table.neighbours[segments, end]
            across = np.where(inside | (neighbour < 0), -1, _PLACES * neighbour + 1 - end)
            places.append(np.column_stack([_PLACES * segments + np.where(inside, _ANYWHERE, end), across]))
        return self._view_keys(*places)

    def _groups(self, contacts: Floats, reached: list[Array]) -> tuple[Array, Array]:
        """A number that the views of one contact share, and which views are only a joint meeting itself."""
        joints = [table.joints[rows] for table, rows in zip(self.tables, _segments(contacts))]
        at_both, is_joint = self._links_at_two_joints(joints, reached)
        links = [at_both, *self._links_at_one_joint(contacts, joints, reached), _links_at_turns(contacts)]
        return _components(len(contacts), np.concatenate(links, axis=1)), is_joint

    def _links_at_two_joints(self, joints: list[Array], reached: list[Array]) -> tuple[Array, Array]:
        """Views at the same joint of each path are of one contact. Also gives those whose two joints are one."""
        rows, first_end, second_end = np.nonzero(reached[0][:, :, None] & reached[1][:, None, :])
        first, second = joints[0][rows, first_end], joints[1][rows, second_end]
        if self.itself:
            first, second = np.minimum(first, second), np.maximum(first, second)
        order = np.lexsort((second, first))
        return _successive(rows[order], first[order], second[order]), rows[self.itself & (first == second)]

    def _links_at_one_joint(self, contacts: Floats, joints: list[Array], reached: list[Array]) -> Iterator[Array]:
        """At a joint of one path, views are of one contact if they are at the same place of the other."""
        sides: list[tuple[Array, ...]] = []
        for ends, numbers, (other, parameter) in zip(reached, joints, _SIDES[::-1]):
            rows, end = np.nonzero(ends)
            sides.append((rows, numbers[rows, end], contacts[rows, other].astype(np.intp), contacts[rows, parameter]))
        if self.itself:
            sides = [tuple(np.concatenate(parts) for parts in zip(*sides))]
        reach = self.reach(contacts)
        for table, (rows, joint, segment, t) in zip(self.tables[::-1], sides):
            order = np.lexsort((t, segment, joint))
            one, following = _successive(order, joint[order], segment[order])
            same = table.is_short(segment[one], t[one], t[following], reach[rows[one]])
            same |= t[following] - t[one] <= SAME_PARAMETER
            yield rows[np.stack([one, following])[:, same]]


def _links_at_turns(contacts: Floats) -> Array:
    """Two overlaps of one pair meet at a turning point."""
    order = np.lexsort(contacts[:, ::-1].T)
    links = _successive(order, *_segments(contacts[order]))
    return links[:, (abs(contacts[links[0]] - contacts[links[1]]) <= SAME_PARAMETER).all(axis=1)]


def _best_views(views: Floats, groups: Array, reached: list[Array]) -> Array:
    """One of each group, on segments that start at the contact. The sort is stable, so views from gaps lose ties."""
    near_starts = np.add(*(ends[: len(views), 0] for ends in reached), dtype=int)
    at_starts = (views[:, PARAMETERS] == 0).sum(axis=1)
    order = np.lexsort((-at_starts, -near_starts, groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def _segments(rows: Floats) -> Array:
    return rows[:, CURVES].T.astype(np.intp)


def _sorted(rows: Floats) -> Floats:
    return rows[np.lexsort(rows[:, CONTACT].T[::-1])]


def _is_at_an_end(hits: Floats) -> Array:
    at_an_end: Array = ((hits[:, PARAMETERS] == 0) | (hits[:, PARAMETERS] == 1)).any(axis=1)
    return at_an_end


def overlap_ends(overlaps: Floats) -> Floats:
    return overlaps[:, [CURVE_I, CURVE_J, S0, T0, CURVE_I, CURVE_J, S1, T1]].reshape(-1, 4)


def _successive(items: Array, first: Array, second: Array) -> Array:
    """(2, k): the items that stand side by side and agree in both keys."""
    same = (first[1:] == first[:-1]) & (second[1:] == second[:-1])
    return np.stack([items[:-1][same], items[1:][same]])


def _components(count: int, links: Array) -> Array:
    """The lowest node of each node's connected component, by hooking and pointer jumping."""
    roots = np.arange(count)
    while True:
        first, second = roots[links]
        if (first == second).all():
            return roots
        np.minimum.at(roots, np.maximum(first, second), np.minimum(first, second))
        while (roots != (jumped := roots[roots])).any():
            roots = jumped

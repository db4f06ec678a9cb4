"""Paths on a small grid, where contacts at joints are the rule, and what exact reasoning says of them."""

import cmath
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product

import numpy as np
from hypothesis import strategies as st

import bezimp
from bezimp import Curve, Path

points = st.tuples(st.integers(0, 3), st.integers(0, 3))
angles = st.integers(1, 628).map(lambda k: k / 100)


@st.composite
def paths(draw, degree=1):
    """One or two contours, open or closed. Repeated corners give segments of zero length."""
    contours = []
    for _ in range(draw(st.integers(1, 2))):
        corners = draw(st.lists(points, min_size=2, max_size=5))
        corners += corners[: draw(st.integers(0, 1))]
        contours.append([Curve([p, *draw(st.lists(points, max_size=degree - 1)), q]) for p, q in pairwise(corners)])
    return Path._from_contours(contours, "nonzero", None)


def polyline(*corners):
    return Path([Curve(line) for line in pairwise(corners)])


def rotated(path, angle, rng=None):
    """In doubles, and away from the origin. With rng, the two ends at a joint differ by a few ulps."""

    def moved(curve):
        z = (curve.points.astype(float) @ [1, 1j]) * cmath.exp(1j * angle) + (7 + 8j)
        moved = np.column_stack([z.real, z.imag])
        if rng is not None and has_length(curve):
            moved[0] += rng.integers(-1, 2, 2) * np.spacing(moved[0])
        return Curve(moved)

    return Path._from_contours([map(moved, contour) for contour in path.contours], path.fill_rule, None)


def has_length(curve):
    return len({tuple(point) for point in curve.points}) > 1


def places(path):
    """A function that gives one name to the two ends at a joint."""
    following, offset = {}, 0
    for contour in path.contours:
        members = [offset + k for k, curve in enumerate(contour) if has_length(curve)]
        following.update(pairwise(members + members[: contour.closed]))
        offset += len(contour)
    return lambda k, t: (following[k], 0) if t == 1 and k in following else (k, t)


def _line_contacts(a, b):
    (p, q), (u, v) = ([np.array([Fraction(int(x)) for x in point]) for point in line.points] for line in (a, b))

    def cross(first, second):
        return first[0] * second[1] - first[1] * second[0]

    def along(point, start, end):
        return (point - start) @ (end - start) / ((end - start) @ (end - start))

    if turn := cross(q - p, v - u):
        s, t = cross(u - p, v - u) / turn, cross(u - p, q - p) / turn
        return [(s, t)] * (0 <= s <= 1 and 0 <= t <= 1), []
    low, high = sorted([along(u, p, q), along(v, p, q)])
    low, high = max(low, 0), min(high, 1)
    if cross(u - p, q - p) or low > high:
        return [], []
    ends = [(s, along(p + s * (q - p), u, v)) for s in (low, high)]
    return (ends[:1], []) if low == high else ([], [ends])


def _pair_contacts(a, b):
    """b is None for a curve with itself. Lines need no kernel."""
    if a.degree == 1 and (b is None or b.degree == 1):
        return ([], []) if b is None else _line_contacts(a, b)
    found = bezimp.self_intersections(a) if b is None else bezimp.intersect(a, b)
    return zip(found.exact_s, found.exact_t), [[(s0, t0), (s1, t1)] for s0, s1, t0, t1 in found.overlaps]


def contacts(first, second=None):
    """The sorted hits (i, j, s, t), and the overlaps as pairs of such rows."""
    other = first if second is None else second
    on_first, on_other = places(first), places(other)

    def row(i, j, s, t):
        pair = [on_first(i, round(float(s), 9)), on_other(j, round(float(t), 9))]
        (i, s), (j, t) = sorted(pair) if second is None else pair
        return i, j, s, t

    indices = range(len(first)), range(len(other))
    hits, overlaps = set(), []
    for i, j in combinations_with_replacement(indices[0], 2) if second is None else product(*indices):
        if has_length(first[i]) and has_length(other[j]):
            found, shared = _pair_contacts(first[i], None if second is None and i == j else other[j])
            hits.update(row(i, j, *hit) for hit in found)
            overlaps += [[row(i, j, *end) for end in ends] for ends in shared]
    hits -= {end for ends in overlaps for end in ends}
    return sorted(hit for hit in hits if second is not None or hit[::2] != hit[1::2]), overlaps

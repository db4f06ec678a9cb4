"""Rounding must not change how curves meet. The reference is the exact result, which other tests hold to FLINT."""

from math import factorial

import numpy as np

from bezimp import Curve, intersect, self_intersections
from support.cases import families

FAMILIES = [
    families.grid_pair,
    families.tiny_grid_pair,
    families.pieces_pair,
    families.retracing_pair,
    families.tangent_pair,
    families.singular_pair,
]
# Of the largest coordinate: the roundings in `moved`, and twice the default tol, within which a hit may lie anywhere.
ROUNDING = 64 * np.spacing(1.0)
# A high root of the rounding is so large that it would let nearly any parameter pass.
LARGEST_HIT_SHIFT, LARGEST_OVERLAP_SHIFT = 2e-2, 1e-3


def moved(points, rng):
    """Turned, scaled and shifted in doubles, which breaks every exact coincidence by rounding."""
    angle, scale, shift = rng.uniform(0, 7), 10 ** rng.uniform(-3, 3), rng.choice([0, 1, 100])
    matrix = scale * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return [np.array(each, dtype=float) @ matrix + shift * scale for each in points]


def draw(family, rng):
    """A pair whose weights have one sign: rounding turns a cancelled pole into a real one."""
    while True:
        curves = [curve for curve, _ in family(rng)]
        if all((curve.weights * curve.weights[0] > 0).all() for curve in curves):
            return curves


def assert_same_rows(found, expected, margin):
    """In any order, since rounding reorders ties. The margin broadcasts. Returns the index of each row's match."""
    assert len(found) == len(expected), (found, expected)
    left, order = list(range(len(found))), []
    for row, allowed in zip(expected, np.broadcast_to(margin, np.shape(expected))):
        excesses = [(np.abs(row - found[k]) - allowed).max() for k in left]
        assert min(excesses) <= 0, (found, expected, allowed)
        order.append(left.pop(int(np.argmin(excesses))))
    return order


def parameter_shift(curve, t, distance):
    """How far t goes before a term of the curve's Taylor series reaches the distance."""
    terms = ((k, np.hypot(*curve.derivative(t, k)) / factorial(k)) for k in range(1, curve.degree + 1))
    return np.spacing(1.0) + min((distance / term) ** (1 / k) for k, term in terms if term)


def allowance(a, b, s, t, multiplicity, distance):
    """How far s and t may move when the curves move by the distance, and the multiplicities that may result."""
    size = min(np.ptp(curve.points, axis=0).max() for curve in (a, b))
    if multiplicity > 1:
        # It splits as a multiple root does, and complex hits are not counted.
        return [(distance / size) ** (1 / multiplicity)] * 2, range(2, multiplicity + 1)
    u, v = a.derivative(s), b.derivative(t)
    cross = abs(u[0] * v[1] - u[1] * v[0])
    if cross <= distance * (np.hypot(*u) + np.hypot(*v) + size):
        # Pieces of one curve, end to end, count 1 by convention. Once rounded, they are two curves that touch.
        return [parameter_shift(a, s, distance), parameter_shift(b, t, distance)], range(1, a.degree * b.degree + 2)
    along = distance * np.hypot(*u) * np.hypot(*v) / cross
    return [parameter_shift(a, s, along), parameter_shift(b, t, along)], [1]


def assert_same_intersections(found, expected, a, b, noise=0):
    """`found` is for the float curves a and b, which are within rounding and `noise` of those of `expected`."""
    distance = noise + ROUNDING * max(np.abs(curve.points).max() for curve in (a, b))
    hits = [allowance(a, b, *hit, distance) for hit in zip(expected.s, expected.t, expected.multiplicity)]
    margins = np.minimum(np.reshape([margin for margin, _ in hits], (-1, 2)), LARGEST_HIT_SHIFT)
    order = assert_same_rows(np.column_stack([found.s, found.t]), np.column_stack([expected.s, expected.t]), margins)
    for multiplicity, (_, possible) in zip(found.multiplicity[order], hits):
        assert multiplicity in possible, (found, expected)
    ends = [parameter_shift(curve, t, distance) for row in expected.overlaps for curve, t in zip((a, a, b, b), row)]
    assert_same_rows(found.overlaps, expected.overlaps, np.minimum(np.reshape(ends, (-1, 4)), LARGEST_OVERLAP_SHIFT))


def check(curves, rng):
    points = moved([curve.points for curve in curves], rng)
    rounded = [Curve(each, curve.weights.astype(float)) for each, curve in zip(points, curves)]
    assert_same_intersections(intersect(*rounded), intersect(*curves), *rounded)
    assert_same_intersections(self_intersections(rounded[0]), self_intersections(curves[0]), rounded[0], rounded[0])


def check_nudged(curves, rng):
    """A nudge leaves slivers and small loops. They are far wider than tol, which must not hide them."""
    size = 10 ** rng.uniform(-6, -1)
    a, b = (
        Curve(
            [[float(value) + rng.uniform(-size, size) for value in point] for point in curve.points],
            curve.weights.astype(float),
        )
        for curve in curves
    )
    piece = families.piece((a.weights[:, None] * np.c_[a.points, [1] * len(a.points)]).tolist(), 0.0625, 0.875)
    piece = Curve([(x / w, y / w) for x, y, w in piece], [w for _, _, w in piece])
    assert_same_intersections(intersect(a, b), intersect(a, b, tol=0), a, b)
    nodes = self_intersections(a, tol=0)
    assert_same_intersections(self_intersections(a), nodes, a, a)
    on_piece = [t for t in (*nodes.s, *nodes.t) if 0.0625 <= t <= 0.875]
    assert len(intersect(a, piece)) == len(on_piece)

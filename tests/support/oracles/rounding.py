"""Rounding must not change how curves meet. The reference is the exact result, which other tests hold to FLINT."""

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
    """In any order, since rounding reorders ties."""
    assert len(found) == len(expected), (found, expected)
    left = list(found)
    for row in expected:
        gaps = [np.abs(row - other).max() for other in left]
        assert min(gaps) <= margin, (found, expected)
        left.pop(int(np.argmin(gaps)))


def assert_same_intersections(found, expected):
    # A contact of order k moves by the k-th root of the rounding.
    assert_same_rows(np.column_stack([found.s, found.t]), np.column_stack([expected.s, expected.t]), 2e-2)
    assert_same_rows(found.overlaps, expected.overlaps, 1e-3)


def check(curves, rng):
    points = moved([curve.points for curve in curves], rng)
    rounded = [Curve(each, curve.weights.astype(float)) for each, curve in zip(points, curves)]
    assert_same_intersections(intersect(*rounded), intersect(*curves))
    assert_same_intersections(self_intersections(rounded[0]), self_intersections(curves[0]))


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
    assert_same_intersections(intersect(a, b), intersect(a, b, tol=0))
    nodes = self_intersections(a, tol=0)
    assert_same_intersections(self_intersections(a), nodes)
    on_piece = [t for t in (*nodes.s, *nodes.t) if 0.0625 <= t <= 0.875]
    assert len(intersect(a, piece)) == len(on_piece)

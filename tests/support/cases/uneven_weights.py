"""Seeded checks of intersections under changes that keep a curve's shape, and at extreme weights.

Each takes a NumPy generator, and asserts.
"""

from fractions import Fraction
from itertools import pairwise
from math import comb

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly

from bezimp import Curve, Path, intersect, intersect_many, self_intersections, split
from support.cases.contacts import cut_piece, starts_along, starts_on, tangent

LARGEST_EXPONENT = 300


def rescaled(curve, exponent):
    """Weight i times 2**(exponent i), which is the same curve exactly."""
    return Curve(curve.points, np.ldexp(curve.weights, exponent * (np.arange(curve.degree + 1) - curve.degree // 2)))


def summary(result):
    return sorted(result.multiplicity.tolist()), len(result.overlaps)


def grazing(rng, n, weighted):
    """The second curve starts on a line at an angle far above rounding, dips by far less than tol, and turns away."""
    leg = 10 ** rng.uniform(-4, 0)
    slope = 10 ** rng.uniform(-10, -8.5) * rng.choice([-1, 1])
    start = rng.choice([0, 0.25])
    points = [(start, 0), (start + leg, slope * leg), *rng.uniform(0.5, 1, (max(n, 2) - 1, 2))]
    return Curve([(0.0, 0), (1, 0)]), Curve(points, rng.uniform(0.5, 2, len(points)) if weighted else None)


def on_grid(rng, n, weighted):
    """Small integers give exact joints, cusps, overlaps and contacts of high order."""
    while True:
        points = rng.integers(0, 3, (2, n + 1, 2)).astype(float)
        if np.ptp(points, axis=1).any(axis=1).all():
            return [Curve(rows, rng.choice([1.0, 2], n + 1) if weighted else None) for rows in points]


def check_invariance(rng):
    family = rng.choice([grazing, grazing, on_grid, on_grid, starts_on, tangent, starts_along, cut_piece])
    a, b = family(rng, int(rng.integers(2, 4)), rng.random() < 0.5)
    expected = summary(intersect(a, b))
    if family is grazing:
        assert sum(expected[0]) == sum(intersect(a, b, tol=0).multiplicity), (a, b)
    variants = [(b, a), (a.reversed(), b), (a, b.reversed())]
    for largest in (3, 12, 60, 300):
        first, second = rng.integers(-largest, largest + 1, 2).tolist()
        variants += [(rescaled(a, first), b), (rescaled(b, second).reversed(), rescaled(a, first))]
    if family in (grazing, starts_on):  # Rounded weights keep these contacts.
        for factor in 10 ** rng.uniform(-4, 4, 2):
            variants.append([Curve(c.points, c.weights * factor ** np.arange(c.degree + 1)) for c in (a, b)])
    for variant in variants:
        assert summary(intersect(*variant)) == expected, (family.__name__, a, b, variant)


def extreme_curve(rng):
    n, largest = int(rng.integers(1, 5)), rng.choice([8, 20, 40, LARGEST_EXPONENT])
    exponents = rng.uniform(-largest, largest, n + 1) * (rng.random(n + 1) < 0.6)
    return Curve(rng.random((n + 1, 2)), 10**exponents)


def true_crossings(curve, height):
    """x where the curve has that y, in order along the curve, from the positive roots in the odds t / (1 - t)."""

    def exact(value):
        return fmpq(*float(value).as_integer_ratio())

    shares = [comb(curve.degree, i) * exact(weight) for i, weight in enumerate(curve.weights)]
    x, y = (fmpq_poly([share * exact(v) for share, v in zip(shares, values)]) for values in curve.points.T)
    w = fmpq_poly(shares)
    with ctx.workprec(200):
        roots = [root.real for root, _ in (y - exact(height) * w).complex_roots() if root.imag == 0 and root.real > 0]
        top, bottom = ([sum(arb(c) * r**i for i, c in enumerate(p.coeffs())) for r in roots] for p in (x, w))
        return [float(p / q) for p, q in zip(top, bottom)]


def check_points(rng):
    curve, height = extreme_curve(rng), rng.uniform(0.2, 0.8)
    line = Curve([(-1, height), (2, height)], 10 ** rng.uniform(-300, 300, 2) if rng.random() < 0.3 else None)
    expected = [(x, height) for x in sorted(true_crossings(curve, height))]
    for tol in (None, 0):
        for result in (intersect(curve, line, tol=tol), intersect(line, curve, tol=tol)):
            assert summary(result) == ([1] * len(expected), 0), (curve, line, tol)
            assert np.allclose(sorted(result.points.tolist()), expected, rtol=0, atol=1e-11), (curve, line, tol)
            assert (result.s > 0).all() and (result.s < 1).all(), (curve, line, tol)


def check_overlaps(rng):
    curve = extreme_curve(rng)
    for other, expected in ((curve, [0, 1, 0, 1]), (curve.reversed(), [0, 1, 1, 0])):
        assert expected in intersect(curve, other).overlaps.tolist(), curve


def exact_copy(curve):
    return Curve([[Fraction(v) for v in point] for point in curve.points], [Fraction(w) for w in curve.weights])


def same_hits(result, expected):
    points = [sorted(found.points.round(9).tolist()) for found in (result, expected)]
    return summary(result) == summary(expected) and np.allclose(*points, rtol=1e-8, atol=2e-9)


def check_two_extremes(rng):
    """In general position the default tol changes nothing."""
    a, b = extreme_curve(rng), extreme_curve(rng)
    expected = intersect(a, b, tol=0)
    for result in (intersect(a, b), intersect(exact_copy(a), b), intersect_many([a], [b]), intersect(Path([a]), b)):
        assert same_hits(result, expected), (a, b)
    # Loops within tol, at a control point with a huge weight, are one cusp, or nothing at an end.
    literal = self_intersections(a, tol=0).points
    near = abs(literal[:, None] - a.points).max(axis=2) < 1e-12
    at_corner = near.any(axis=1)
    for result in (self_intersections(a), self_intersections(a.reversed()), self_intersections(Path([a]))):
        found = result.points[(abs(result.points[:, None] - a.points).max(axis=2) >= 1e-12).all(axis=1)]
        assert len(found) == (~at_corner).sum() and np.allclose(np.sort(found, 0), np.sort(literal[~at_corner], 0)), a
        assert len(result) + len(result.cusps) >= near[:, 1:-1].any() and (result.s < result.t).all(), a


def check_any_signs(rng):
    curve, height = extreme_curve(rng), rng.uniform(0.2, 0.8)
    signs = [1, *rng.choice([-1, 0, 1], curve.degree - 1), rng.choice([-1, 1])]
    curve, line = Curve(curve.points, curve.weights * signs), Curve([(-1, height), (2, height)])
    expected = [(x, height) for x in sorted(true_crossings(curve, height)) if -1 < x < 2]
    for tol in (None, 0):
        found = sorted(intersect(curve, line, tol=tol).points.tolist())
        assert len(found) == len(expected) and np.allclose(found, expected, rtol=0, atol=1e-9), (curve, line, tol)


def check_split(rng):
    curve, height = extreme_curve(rng), rng.uniform(0.2, 0.8)
    line = Curve([(-1, height), (2, height)])
    crossings = [(x, height) for x in sorted(true_crossings(curve, height))]
    for a, b in ((curve, line), (exact_copy(curve), line), (exact_copy(curve), exact_copy(line))):
        pieces = [piece for (piece,) in split(a, b)]
        cuts = [piece.points[0].astype(float).tolist() for piece in pieces[1:]]
        assert len(cuts) == len(crossings) and np.allclose(sorted(cuts), crossings, rtol=0, atol=1e-11), (a, b)
        assert all((p.points[-1] == q.points[0]).all() for p, q in pairwise(pieces)), (a, b)
        if not a.exact:
            found = sorted(x for piece in pieces for x in true_crossings(piece, 0.5))
            assert np.allclose(found, sorted(true_crossings(curve, 0.5)), rtol=0, atol=1e-9), (a, b)


CHECKS = [check_invariance, check_points, check_overlaps, check_two_extremes, check_any_signs, check_split]

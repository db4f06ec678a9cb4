"""Curves at which an approximation's proof is most strained, and exact checks of what it claims there."""

import math
from fractions import Fraction

import numpy as np

from bezimp import Curve
from support.oracles.distance_oracle import StoredEquation, double, point_at, rational

# A sector of one sign beside a node can be this narrow.
DIRECTIONS = 720


def principal_angles(equation, point):
    """Of the Hessian. Beside a cusp, the sector of the other sign is a thin spike along one of them."""
    xx, yy, both = (equation.along(point, direction)[2] for direction in ((1, 0), (0, 1), (1, 1)))
    scale = abs(xx) + abs(yy) + abs(both) or 1
    angle = math.atan2(double((both - xx - yy) / scale), double((xx - yy) / scale)) / 2
    return angle, angle + math.pi / 2


def has_zero_within(equation, point, distance):
    """Whether a StoredEquation is shown to have one, on the line of the gradient or on one of many others."""
    first, reach = equation.gradient_angle(point), rational(distance)
    line = equation.along(point, (math.cos(first), math.sin(first)))
    if line(reach) * line(0) <= 0 or line(-reach) * line(0) <= 0:
        return True
    # The stride is coprime to the count, so that the first few directions are already spread out.
    spread = first + np.arange(DIRECTIONS) * 277 % DIRECTIONS * math.pi / DIRECTIONS
    angles = [*principal_angles(equation, point), *spread]
    return any(abs(s) <= distance for angle in angles for s in equation.zeros_along(point, angle))


def false_distances(found, curve, parameters):
    """Those parameters in the interval whose points are farther from the zero set than is claimed."""
    equation, (start, end) = StoredEquation(found.equation), found.interval
    inside = [t for t in (start, end, *parameters) if start <= t <= end]
    return [t for t in inside if not has_zero_within(equation, point_at(curve, t), found.distance)]


def false_sides(piece, curve, corner):
    """Parameters whose normals have a wrong sign, except within `corner` of the piece's ends."""
    equation, (start, end) = StoredEquation(piece.equation), map(Fraction, piece.interval)
    ends, wrong = [point_at(curve, t) for t in (start, end)], []
    for share in ("1/1000", "1/4", "3/5", "999/1000"):
        t = start + Fraction(share) * (end - start)
        point, ahead = point_at(curve, t), point_at(curve, t + (end - start) / 10**40)
        if any(math.hypot(double(point[0] - x), double(point[1] - y)) < corner for x, y in ends):
            continue
        dx, dy = (b - a for a, b in zip(point, ahead))
        angle = math.atan2(*(double(step / (abs(dx) + abs(dy))) for step in (dx, -dy)))
        normal = equation.along(point, (math.cos(angle), math.sin(angle)))
        if not all(normal(rational(s)) > 0 > normal(-rational(s)) for s in (piece.distance, piece.radius)):
            wrong.append(t)
    return wrong


def singular_cubic(rng, cusp=False, centred=False):
    """Exact control points on an affine image of x**2 = y**2 (y + a**2), and the parameters of its singular point."""
    a = Fraction(0 if cusp else int(rng.integers(1, 99)), 100)
    low, high = (-1, 1) if centred else (-Fraction(int(rng.integers(100, 200)), 100), 1)
    if centred and not cusp:  # The node is then near the middle of the control points' box.
        a = Fraction(int(rng.integers(50, 65)), 100)
    points = Curve.from_power([0, -a * a, 0, 1], [-a * a, 0, 1]).piece(low, high).points
    turn = np.diag(rng.integers(1, 99, 2)) if rng.random() < 0.5 else rng.integers(1, 99, (2, 2)) * [[1, -1], [1, 1]]
    return points @ turn.astype(object) / 37, [(s - low) / (high - low) for s in {-a, a}]


def strained_curve(seed):
    """A curve, its size, and the parameters to check: beside singular points, beside the ends, and at random."""
    rng = np.random.default_rng(seed)
    if rng.random() < 0.7:
        points, special = singular_cubic(rng, rng.random() < 0.3, rng.random() < 0.6)
        weights = [Fraction(1)] * 4
    else:
        count, special = int(rng.integers(3, 7)), []
        points = rng.integers(-999, 999, (count, 2)).astype(object) * Fraction(1, 777)
        weights = [Fraction(10) ** int(k) for k in np.rint(rng.normal(size=count) * rng.choice([0, 1, 4]))]
        if rng.random() < 0.3:
            points[1] = points[0]
    ratio = Fraction(10) ** int(rng.choice([0, 0, 0, -1, 1, -4, 3, -20]))
    weights = [weight * ratio**k for k, weight in enumerate(weights)]
    special = [t / (t + ratio * (1 - t)) for t in special]
    scale = Fraction(10) ** int(rng.choice([0, 0, 0, -150, 150, 7]))
    size = float(np.ptp(points, axis=0).max() * scale)
    exact = rng.random() < 0.4
    away = 10 ** int(rng.choice([0, 2, 8, 13, 15, 19, 30] if exact else [0, 2, 6, 12])) * int(rng.random() < 0.5)
    points = (points + np.array([away, -3 * away], dtype=object)) * scale
    curve = Curve(points, weights) if exact else Curve(points.astype(float), list(map(float, weights)))
    near = [t + sign * min(t, 1 - t) / 10**k for t in special for k in (3, 5, 7, 8, 9) for sign in (-1, 1)]
    plain = [t / (t + ratio * (1 - t)) for t in map(Fraction, rng.random(5))]
    return curve, size, [*special, *near, *plain, Fraction(1, 10**9), 1 - Fraction(1, 10**9)]

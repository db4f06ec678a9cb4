"""Random curves of every awkward kind. Each family takes a random.Random."""

import random
from fractions import Fraction

import numpy as np
from flint import fmpq_poly

from bezimp import Curve
from support.oracles import equations

# The first primes of the modular engine, and the one of its quick coprimality test.
PRIMES = [p for p in range(108999999, 108999600, -2) if all(p % d for d in range(3, 10441, 2))]
UNLUCKY = [*PRIMES[:16], 2147483629]
LOOP = [(0, 0), (5, 3), (-2, 3), (3, 0)]
CUSP = [(0, 0), (1, 1), (0, 1), (1, 0)]


def poly(rng, degree, size=9):
    return fmpq_poly([rng.randint(-size, size) for _ in range(degree)] + [rng.choice([-1, 1]) * rng.randint(1, size)])


def shared(rng):
    n = rng.randint(1, 8)
    w = poly(rng, n)
    return [(poly(rng, n), w), (poly(rng, n), w * rng.randint(1, 3))]


def separate(rng):
    return [(poly(rng, rng.randint(0, 5)), poly(rng, rng.randint(0, 4))) for _ in range(2)]


def unequal(rng):
    w = poly(rng, rng.randint(0, 2))
    return [(poly(rng, rng.randint(0, 9)), w) for _ in range(2)]


def sparse(rng):
    def monomials():
        return sum(rng.choice([-1, 1, 2]) * fmpq_poly([0, 1]) ** k for k in rng.sample(range(10), rng.randint(1, 2)))

    w = rng.choice([fmpq_poly([1]), monomials()])
    return [(monomials(), w), (monomials(), w)]


def common_factors(rng):
    factors = [poly(rng, rng.randint(0, 2), 3) for _ in range(2)]
    return [(top * factor, bottom * factor) for (top, bottom), factor in zip(separate(rng), factors)]


def compose(pair, top, bottom):
    degree = max(p.degree() for p in pair)
    return tuple(
        sum((c * top**k * bottom ** (degree - k) for k, c in enumerate(p.coeffs())), fmpq_poly()) for p in pair
    )


def improper(rng):
    top, bottom = poly(rng, rng.randint(2, 3), 2), poly(rng, rng.randint(0, 2), 2)
    return [compose((poly(rng, rng.randint(1, 3), 3), poly(rng, rng.randint(0, 2), 3)), top, bottom) for _ in range(2)]


def node_on_leading_zero(rng):
    """x has the higher degree, and tends to one of the paper's nodes as t grows."""
    m, n = rng.randint(3, 5), rng.randint(1, 2)
    t = fmpq_poly([0, 1])
    pairs = [
        (poly(rng, m - 1) + rng.randint(1, n + 1) * t**m, poly(rng, m - 1) + (n + 2) * t**m),
        (poly(rng, n), poly(rng, 0)),
    ]
    return pairs[:: rng.choice([1, -1])]


def straight(rng):
    top, bottom = poly(rng, rng.randint(1, 4)), poly(rng, rng.randint(0, 3))
    return [(rng.randint(-2, 2) * top + rng.randint(-3, 3) * bottom, bottom) for _ in range(2)]


def huge(rng):
    n = rng.randint(1, 3)
    w = poly(rng, rng.choice([0, n]), 10**300)
    return [(poly(rng, n, 10**300) / rng.randint(1, 10**200), w) for _ in range(2)]


def unlucky(rng):
    """A curve that loses degree, gains a base point or becomes improper modulo the engine's primes."""
    modulus = int(np.prod(np.array(rng.sample(UNLUCKY, rng.choice([1, 2, 2, 3, 3, 4, 4, 5, 8, 16])), dtype=object)))
    pairs = rng.choice([common_factors, improper, sparse, straight, unequal])(rng)
    n = min(max(p.degree() for pair in pairs for p in pair) + rng.randint(0, 1), 7)
    nudge = rng.choice([0, modulus]) * poly(rng, rng.randint(0, max(n, 0)), 2)
    return [(top + modulus * poly(rng, rng.randint(0, max(n, 0)), 2), bottom + nudge) for top, bottom in pairs]


FAMILIES = [shared, separate, unequal, sparse, common_factors, improper, node_on_leading_zero, straight, huge, unlucky]


def draw(family, rng):
    """A Curve and the fractions that it stands for; never a single point."""
    while True:
        pairs = family(rng)
        if all(bottom != 0 for _, bottom in pairs) and not equations.is_point(
            [equations.lowest_terms(*p) for p in pairs]
        ):
            x, x_den, y, y_den = ([equations.fraction(c) for c in p.coeffs()] or [0] for pair in pairs for p in pair)
            return Curve.from_power(x, y, x_den, y_den), pairs


def elevate(points):
    """One degree up, in the arithmetic of the points: rounded for floats."""
    n = len(points)
    ratio = (lambda k: k / n) if isinstance(points[0][0], float) else (lambda k: Fraction(k, n))
    inner = [[b + (a - b) * ratio(k) for a, b in zip(points[k - 1], points[k])] for k in range(1, n)]
    return [list(points[0]), *inner, list(points[-1])]


def piece(points, start, end):
    """The control points from start to end, by blossoms, in the arithmetic of the arguments."""

    def blossom(parameters):
        rows = np.array(points, dtype=object)
        for t in parameters:
            rows = rows[:-1] * (1 - t) + rows[1:] * t
        return rows[0].tolist()

    n = len(points) - 1
    return [blossom([start] * (n - k) + [end] * k) for k in range(n + 1)]


def grid_curve(rng, degree=None, weighted=False, side=4):
    """Control points on a small integer grid, and weights or None; never a single point."""
    while True:
        count = (degree or rng.randint(1, 3)) + 1
        points = [(rng.randrange(side), rng.randrange(side)) for _ in range(count)]
        weights = [rng.choice([-2, -1, 0, 1, 1, 1, 2, 2, 3]) for _ in range(count)] if weighted else None
        if (weights is None or any(weights)) and not equations.is_point(equations.fractions_of(points, weights)):
            return points, weights


def from_points(points, weights=None):
    return Curve(points, weights), equations.fractions_of(points, weights)


def grid_pair(rng):
    return [from_points(*grid_curve(rng)) for _ in range(2)]


def tiny_grid_pair(rng):
    return [from_points(*grid_curve(rng, rng.randint(1, 4), side=2)) for _ in range(2)]


def weighted_pair(rng):
    return [from_points(*grid_curve(rng, weighted=True, side=3)) for _ in range(2)]


def random_pair(rng):
    def one(count):
        weights = rng.choice([None, [rng.uniform(0.2, 5) for _ in range(count)]])
        return from_points([(rng.random(), rng.random()) for _ in range(count)], weights)

    return [one(rng.randint(2, 5)) for _ in range(2)]


def pieces_pair(rng):
    points, _ = grid_curve(rng, rng.randint(1, 4))
    ranges = (rng.sample(range(-2, 7), 2) for _ in range(2))
    return [from_points(piece(points, Fraction(start, 4), Fraction(end, 4))) for start, end in ranges]


def retracing_pair(rng):
    """Two improper parametrizations of one curve, or of a curve and its mirror image."""
    outer = equations.fractions_of(*grid_curve(rng, rng.randint(1, 2), rng.random() < 0.3))

    def family(rng):
        inner = (
            equations.from_bernstein([rng.randint(-1, 2) for _ in range(rng.randint(2, 4))]),
            poly(rng, rng.randint(0, 1), 2),
        )
        return [compose(pair, *inner) for pair in outer[:: rng.choice([1, 1, 1, -1])]]

    return [draw(family, rng) for _ in range(2)]


def tangent_pair(rng):
    """A contact of a chosen order, at a rational or an irrational parameter."""
    first = equations.fractions_of(*grid_curve(rng))
    bump = rng.choice([fmpq_poly([-1, 3]), fmpq_poly([0, 1]), fmpq_poly([-1, 0, 2])]) ** rng.randint(1, 3)
    return draw(lambda _: first, rng), draw(
        lambda rng: [(top + rng.randint(-2, 2) * bump, bottom) for top, bottom in first], rng
    )


def singular_pair(rng):
    """Both curves have a node or a cusp at the origin."""

    def family(rng):
        factor = rng.choice([fmpq_poly([1, -8, 8]), fmpq_poly([1, -4, 4]), fmpq_poly([0, 0, 1]), fmpq_poly([0, -1, 1])])
        return [(factor * poly(rng, rng.randint(0, 1), 2), fmpq_poly([1])) for _ in range(2)]

    return [draw(family, rng) for _ in range(2)]


def nudged_pair(rng):
    """A degenerate contact, moved by a hair."""
    (a, fractions), (b, _) = rng.choice([grid_pair, pieces_pair])(rng)
    points = np.array(equations.plain(b.points))
    points[rng.randrange(len(points)), rng.randrange(2)] += Fraction(
        rng.choice([-1, 1]), 2 ** rng.choice([10, 25, 40, 48])
    )
    return (a, fractions), from_points(points.tolist())


PAIR_FAMILIES = [
    grid_pair,
    tiny_grid_pair,
    weighted_pair,
    random_pair,
    pieces_pair,
    retracing_pair,
    tangent_pair,
    singular_pair,
    nudged_pair,
]


# Float control points of degree n. These take a NumPy generator.
def turned(points, rng):
    angle = rng.uniform(0, 7)
    return points @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]


def near_lower_degree(rng, n):
    lower = rng.random((max(n, 2), 2)).tolist()
    return np.array(elevate(lower) if n > 1 else lower) + 10.0 ** -rng.integers(3, 16) * rng.random((n + 1, 2))


def on_grid(rng, n):
    return np.array(grid_curve(random.Random(int(rng.integers(1e9))), n)[0], dtype=float)


FLOAT_SHAPES = {
    "unit": lambda rng, n: rng.random((n + 1, 2)),
    "map": lambda rng, n: 5e6 + 30 * rng.random((n + 1, 2)),
    "tiny": lambda rng, n: 1e-120 * rng.random((n + 1, 2)),
    "vast": lambda rng, n: 1e120 * rng.normal(size=(n + 1, 2)),
    "extreme": lambda rng, n: 10.0 ** rng.choice([-300, 300]) * rng.random((n + 1, 2)),
    "flat": lambda rng, n: rng.random((n + 1, 2)) * [1, 10.0 ** -rng.integers(3, 40)],
    "thin": lambda rng, n: turned(rng.random((n + 1, 2)) * [1, 10.0 ** -rng.integers(2, 17)], rng),
    "mixed": lambda rng, n: rng.normal(size=(n + 1, 2)) * 10.0 ** rng.choice([0, 0, -17, -50], (n + 1, 2)),
    "near lower degree": near_lower_degree,
    "grid": on_grid,
    "scaled grid": lambda rng, n: on_grid(rng, n) * 0.1,
}


def random_weights(rng, shape):
    spread = rng.choice([0, 1e-9, 0.01, 1, 5], shape[0])[:, None]
    return np.exp(spread * rng.normal(size=shape)) * np.where(rng.random(shape) < 0.02, -1, 1)

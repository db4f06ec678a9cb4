"""Seeded patches of every degenerate kind, as four polynomials of python-flint, and an oracle for their equations."""

from math import comb

import numpy as np
from flint import fmpq_mpoly_ctx

from bezimp import Patch
from support.oracles.equations import fraction, rational

PARAMETERS = fmpq_mpoly_ctx.get(("u", "v"), "lex")
SPACE = fmpq_mpoly_ctx.get(("x", "y", "z", "w"), "lex")
u, v = PARAMETERS.gens()
ONE = u**0


def polynomial(rng, m, n, size=5):
    return sum(rng.randint(-size, size) * u**i * v**j for i in range(m + 1) for j in range(n + 1))


def from_parts(parts):
    """The patch of X, Y, Z and W."""
    arrays = [np.zeros([max(degree, 0) + 1 for degree in map(int, part.degrees())], dtype=object) for part in parts]
    for array, part in zip(arrays, parts):
        for (i, j), value in part.terms():
            array[int(i), int(j)] = fraction(value)
    return Patch.from_power(*arrays)


def parts_of(patch):
    """From the control points, in the patch's own parameters."""
    if patch.triangular:
        n = patch.degree
        places = [(i, j) for i in range(n + 1) for j in range(n + 1 - i)]
        basis = [comb(n, i) * comb(n - i, j) * u**i * v**j * (1 - u - v) ** (n - i - j) for i, j in places]
    else:
        in_u, in_v = (
            [comb(n, k) * t**k * (1 - t) ** (n - k) for k in range(n + 1)] for n, t in zip(patch.degree, (u, v))
        )
        basis = [a * b for a in in_u for b in in_v]
    weighted = [rational(weight) * each for weight, each in zip(patch.weights.flat, basis)]
    points = patch.points.reshape(-1, 3)
    return [
        *(sum(rational(x) * each for x, each in zip(points[:, axis], weighted)) for axis in range(3)),
        sum(weighted),
    ]


def _generic(rng):
    m, n = rng.choice([(1, 1), (1, 2), (2, 1), (2, 2), (1, 4)])
    return [polynomial(rng, m, n) for _ in range(4)]


def _in_ideal(rng, generators):
    return [sum(polynomial(rng, *rng.choice([(0, 0), (1, 0), (0, 1)])) * g for g in generators) for _ in range(4)]


def _substituted(rng, first, second):
    """A small surface, at two fractions."""
    m, n = rng.choice([(1, 1), (2, 1), (1, 2)])
    terms = [
        first[0] ** i * first[1] ** (m - i) * second[0] ** j * second[1] ** (n - j)
        for i in range(m + 1)
        for j in range(n + 1)
    ]
    return [sum(rng.randint(-5, 5) * term for term in terms) for _ in range(4)]


def _moved(rng, parts):
    """By a projective map, or not at all."""
    return parts if rng.random() < 0.4 else [sum(rng.randint(-3, 3) * part for part in parts) for _ in range(4)]


def _revolved(radius, height, denominator):
    return [radius * (1 - v**2), radius * 2 * v, height * (1 + v**2), denominator * (1 + v**2)]


def _net(rng, m, n):
    return np.array([[[rng.randint(-9, 9) for _ in range(3)] for _ in range(n + 1)] for _ in range(m + 1)])


def _collapsed(rng):
    points = _net(rng, 2, 2)
    for edge in rng.sample([np.s_[0], np.s_[-1], np.s_[:, 0]], rng.randint(1, 2)):
        points[edge] = points[edge][0]
    return Patch(points, [[rng.randint(1, 3) for _ in range(3)] for _ in range(3)])


def _zero_weights(rng):
    return Patch(_net(rng, 2, 2), [[rng.choice([0, 0, 1, 2, -1]) for _ in range(3)] for _ in range(2)] + [[1, 0, 1]])


def _raised(rng):
    points = _net(rng, 1, 2).astype(object) * 6
    for count in (2, 3):
        points = np.array([(k * points[k - 1] + (count - k) * points[k % count]) // count for k in range(count + 1)])
    return Patch(points)


def _triangle(rng):
    n = rng.randint(1, 3)
    count = (n + 1) * (n + 2) // 2
    return Patch.triangle(_net(rng, 0, count - 1)[0], [rng.choice([0, 1, 1, 2]) for _ in range(count - 1)] + [1])


def _common_factor(rng):
    factor = rng.choice([u, v - 2, u - v, u * v + 1, (u + v) ** 2, u - v**3, polynomial(rng, 2, 2)])
    return [factor * part for part in rng.choice([_generic(rng), _in_ideal(rng, [u, v])])]


FAMILIES = {
    "generic": _generic,
    "polynomial": lambda rng: [*_generic(rng)[:3], ONE],
    "long numbers": lambda rng: [polynomial(rng, 2, 1, 10 ** rng.choice([3, 60, 400])) for _ in range(4)],
    "sparse": lambda rng: [u ** rng.randint(0, 3) * v ** rng.randint(0, 3) + rng.randint(0, 1) * u for _ in range(4)],
    "simple base points": lambda rng: _in_ideal(rng, [u * (u - 1), v]),
    "irrational base points": lambda rng: _in_ideal(rng, [u**2 + 1, v**2 - 2]),
    "tangential base point": lambda rng: _in_ideal(rng, [u**3, v - u**2]),
    "fat base point": lambda rng: _in_ideal(rng, [u**2, u * v, v**2]),
    "base point with four generators": lambda rng: _in_ideal(rng, [u**3, u**2 * v, u * v**2, v**3]),
    "common factor": _common_factor,
    "improper in u": lambda rng: _substituted(rng, (u**2 + u, u**2 + 2), (v, ONE)),
    "improper in both": lambda rng: _substituted(rng, (u**2, ONE), (v**2 - v, ONE)),
    "improper by symmetry": lambda rng: _substituted(rng, (u + v, ONE), (u * v, ONE)),
    "improper in v for each u": lambda rng: _substituted(rng, (u, ONE), (v**2 - u * v, ONE)),
    "improper along both": lambda rng: _substituted(rng, (u**2 + v**2 - u * v, ONE), ((u * v * (u - v)) ** 2, ONE)),
    "plane": lambda rng: _moved(rng, [*_generic(rng)[:2], 0 * u, polynomial(rng, 1, 1)]),
    "cylinder": lambda rng: _moved(rng, [polynomial(rng, 3, 0), polynomial(rng, 3, 0), polynomial(rng, 1, 2), ONE]),
    "cone": lambda rng: _moved(rng, [*(v * polynomial(rng, 3, 0) for _ in range(3)), polynomial(rng, 1, 1)]),
    "sphere": lambda rng: _moved(rng, _revolved(1 - u**2, 2 * u, 1 + u**2)),
    "torus": lambda rng: _moved(rng, _revolved(rng.randint(1, 4) * (1 + u**2) + 1 - u**2, 2 * u, 1 + u**2)),
    "revolution": lambda rng: _moved(rng, _revolved(*(polynomial(rng, 3, 0) for _ in range(3)))),
    "curve": lambda rng: _substituted(rng, (u * v + u, v + 2), (u * v + u, v + 2)),
    "collapsed edges": _collapsed,
    "zero weights": _zero_weights,
    "raised degree": _raised,
    "triangle": _triangle,
}


def draw(name, rng):
    """A patch and its four polynomials."""
    while True:
        made = FAMILIES[name](rng)
        if isinstance(made, Patch):
            return made, parts_of(made)
        if made[3]:
            return from_parts(made), made


def is_surface(parts):
    tangents = [[part.derivative(t) * parts[3] - part * parts[3].derivative(t) for part in parts[:3]] for t in (0, 1)]
    return any(tangents[0][k] * tangents[1][k - 1] != tangents[1][k] * tangents[0][k - 1] for k in range(3))


def is_the_equation(power, parts):
    """Only a surface's own equation is irreducible and zero on it."""
    places = np.argwhere(power)
    degree = int(places.sum(axis=1).max())
    form = SPACE.from_dict(
        {(*map(int, place), degree - int(place.sum())): int(power[tuple(place)]) for place in places}
    )
    scale, factors = form.factor()
    return abs(scale) == 1 and [count for _, count in factors] == [1] and not form.compose(*parts, ctx=PARAMETERS)

"""Float pairs that touch or nearly coincide, as drawings hold them. Each takes a NumPy generator and a degree."""

import numpy as np

from bezimp import Curve
from support.cases.families import elevate, piece
from support.oracles import equations


def fractions(curve):
    return equations.fractions_of(curve.points.tolist(), curve.weights.tolist())


def homogeneous(curve):
    return np.c_[curve.points * curve.weights[:, None], curve.weights]


def rebuilt(curve, points):
    return Curve(points, None if (curve.weights == 1).all() else curve.weights)


def cut(curve, start, end):
    rows = np.array(piece(homogeneous(curve).tolist(), start, end))
    return Curve(rows[:, :2] / rows[:, 2:], rows[:, 2]) if (curve.weights != 1).any() else Curve(rows[:, :2])


def random_curve(rng, n, weighted):
    return Curve(rng.random((n + 1, 2)), rng.uniform(0.5, 2, n + 1) if weighted else None)


def place_and_direction(curve, t):
    """As complex numbers."""
    start, onward = (cut(curve, t, t + 1).points[:2] @ [1, 1j]).tolist()
    sign = np.sign(np.prod(cut(curve, t, t + 1).weights[:2]))
    return start, sign * (onward - start) / abs(onward - start)


def laid_along(a, s, b, t, turn=1):
    """b, turned and moved so that it touches a(s) at t."""
    (p, u), (q, v) = place_and_direction(a, s), place_and_direction(b, t)
    points = (b.points @ [1, 1j] - q) * (turn * u / v) + p
    return rebuilt(b, np.c_[points.real, points.imag])


def crossing(rng, n, weighted=False):
    return random_curve(rng, n, weighted), random_curve(rng, n, weighted)


def starts_on(rng, n, weighted=False):
    a, b = crossing(rng, n, weighted)
    return a, rebuilt(b, np.r_[[a(rng.random())], b.points[1:]])


def tangent(rng, n, weighted=False):
    a, b = crossing(rng, n, weighted)
    return a, laid_along(a, rng.uniform(0.1, 0.9), b, rng.uniform(0.1, 0.9))


def starts_along(rng, n, weighted=False):
    a, b = crossing(rng, n, weighted)
    return a, laid_along(a, rng.uniform(0.1, 0.9), b, 0.0)


def smooth_join(rng, n, weighted=False):
    """The ends agree only up to rounding."""
    a, b = crossing(rng, n, weighted)
    return a, laid_along(a, 1.0, b, 0.0)


def cut_piece(rng, n, weighted=False):
    a = random_curve(rng, n, weighted)
    return a, cut(a, *rng.random(2))


def near_copy(rng, n, weighted=False):
    a = random_curve(rng, n, weighted)
    return a, rebuilt(a, a.points + 1e-9 * rng.normal(size=(n + 1, 2)))


def shifted_copy(rng, n, weighted=False):
    a = random_curve(rng, n, weighted)
    return a, rebuilt(a, a.points + 1e-9 * rng.normal(size=2))


def raised_copy(rng, n, weighted=False):
    a = random_curve(rng, n, weighted)
    rows = np.array(elevate(homogeneous(a).tolist()))
    return a, Curve(rows[:, :2] / rows[:, 2:], rows[:, 2]) if weighted else Curve(rows[:, :2])


def doubled_ends(rng, n, weighted=False):
    """A piece of a curve whose handles at both ends have length zero."""
    a = random_curve(rng, max(n, 3), weighted)
    a = rebuilt(a, a.points[[0, 0, *range(2, a.degree - 1), -1, -1]])
    return a, cut(a, 0.0, rng.choice([1.0, rng.random()]))


def near_miss(rng, n, weighted=False):
    """A contact of any kind, moved by anything from a rounding to a visible distance."""
    a, b = rng.choice([starts_on, tangent, starts_along, smooth_join, cut_piece])(rng, n, weighted)
    return a, rebuilt(b, b.points + 10 ** rng.uniform(-16, -3) * rng.normal(size=2))


CONTACTS = [
    starts_on,
    tangent,
    starts_along,
    smooth_join,
    cut_piece,
    near_copy,
    shifted_copy,
    raised_copy,
    doubled_ends,
    near_miss,
]

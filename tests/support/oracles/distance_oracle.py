"""Distances from points to the zero set of a stored equation, in 300-bit balls of python-flint."""

from fractions import Fraction
from math import comb

import numpy as np
from flint import ctx, fmpq, fmpq_poly

BITS = 300


def rational(value):
    return fmpq(*map(int, Fraction(value).as_integer_ratio()))


def double(value):
    """python-flint 0.7 has no float(fmpq)."""
    return int(value.p) / int(value.q)


def point_at(curve, t):
    """Exactly, from the control points as they are."""
    t, degree = rational(t), curve.degree
    x, y, w = (
        sum(rational(value) * comb(degree, k) * t**k * (1 - t) ** (degree - k) for k, value in enumerate(row))
        for row in curve._homogeneous()
    )
    return x / w, y / w


class StoredEquation:
    """The polynomial whose Bernstein coefficients are exactly the stored ones."""

    def __init__(self, equation):
        self.rows = [[rational(value) for value in row] for row in equation.coefficients.tolist()]
        self.box = [rational(value) for value in equation.box]

    def along(self, point, direction):
        """On the line point + s direction, as a polynomial in s."""
        bases = []
        for axis, count in enumerate((len(self.rows), len(self.rows[0]))):
            low, high = self.box[2 * axis : 2 * axis + 2]
            u = fmpq_poly([point[axis] - low, rational(direction[axis])]) / (high - low)
            bases.append([comb(count - 1, k) * u**k * (1 - u) ** (count - 1 - k) for k in range(count)])
        return sum(a * sum(value * b for value, b in zip(row, bases[1])) for a, row in zip(bases[0], self.rows))

    def __call__(self, point):
        return self.along(point, (0, 0))[0]

    def gradient_angle(self, point):
        slopes = [self.along(point, axis)[1] for axis in ((1, 0), (0, 1))]
        largest = max(map(abs, slopes)) or 1
        return np.arctan2(double(slopes[1] / largest), double(slopes[0] / largest))

    def zeros_along(self, point, angle):
        """The signed distances of the real zeros on the line at this angle."""
        line = self.along(point, (np.cos(angle), np.sin(angle)))
        if line.degree() < 1:
            return [] if line else [0.0]
        with ctx.workprec(BITS):
            return [float(root.real) for root, _ in line.complex_roots() if root.imag == 0]

    def distance(self, point, directions=0):
        """At least the true distance, and equal to it to second order: the nearest zero on lines near the gradient.

        More directions are for a point near a singular one.
        """
        angles = self.gradient_angle(point) + np.arange(directions + 1) * np.pi / (directions + 1)
        return min((abs(s) for angle in angles for s in self.zeros_along(point, angle)), default=np.inf)


def true_distance(approximation, curve, samples=25, directions=0):
    """The largest over Chebyshev nodes of the interval."""
    start, end = approximation.interval
    equation = StoredEquation(approximation.equation)
    nodes = np.clip(start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, samples))) / 2, start, end)
    return max(equation.distance(point_at(curve, t), directions) for t in nodes)

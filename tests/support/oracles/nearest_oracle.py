"""The distance from a point to a curve by python-flint's certified roots, in the parameter s = t / (1 - t).

Roots come with relative accuracy, so this parameter resolves both ends, whatever the weights.
"""

from math import comb

from flint import arb, ctx, fmpq, fmpq_poly

from support.oracles.equations import rational

# Enough to follow a curve to 1e100 times its size, on its way to a pole.
BITS = 500


def _midpoint(ball):
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def distance(points, weights, point):
    """For end weights that are not zero."""
    degree, point = len(points) - 1, [rational(value) for value in point]
    terms = [comb(degree, k) * rational(weight) for k, weight in enumerate(weights)]
    x, y = (fmpq_poly([term * (rational(p[k]) - point[k]) for term, p in zip(terms, points)]) for k in range(2))
    w, top = fmpq_poly(terms), x * x + y * y
    slope = top.derivative() * w - 2 * top * w.derivative()
    with ctx.workprec(BITS):
        roots = [root.real for root, _ in (slope.complex_roots() if slope else []) if root.imag == 0]
        places = [_midpoint(root) for root in roots if root > 0]
        squares = [top(s) / w(s) ** 2 for s in [0, *places] if w(s)] + [top[2 * degree] / terms[-1] ** 2]
        return float(arb(min(squares)).sqrt())

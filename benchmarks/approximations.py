"""Approximate equations, against Dokken's method in plain NumPy, which proves nothing."""

import numpy as np
from scipy.special import comb

import bezimp
from common import FREE_SERIF, SPEEDUP_HEADER, duration, font_segments, print_table, race, ratio, seconds

CURVES_A_ROW = 40
FONT_DISTANCE = 0.1
SMOOTH = bezimp.Curve([(0, 0), (1, 2.0), (2, 2.5), (3.5, 2.8), (5, 2), (6, 0.3), (7, -1), (7.4, -2.5)])


def dokken(points, weights, degree):
    """The smallest singular vector of the monomials' values at Chebyshev nodes, in the box of the control points."""
    n = len(points) - 1
    count = n * degree + 1
    t = (1 - np.cos((np.arange(count) + 0.5) * np.pi / count))[:, None] / 2
    k = np.arange(n + 1)
    basis = comb(n, k) * t**k * (1 - t) ** (n - k)
    low, high = points.min(axis=0), points.max(axis=0)
    local = (2 * points - low - high) / (high - low).max()
    if weights is not None:
        basis *= weights / (basis @ weights)[:, None]
    x, y = (basis @ local).T
    i, j = np.array([(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]).T
    terms = np.zeros((degree + 1, degree + 1))
    terms[i, j] = np.linalg.svd(x[:, None] ** i * y[:, None] ** j)[2][-1]
    return terms


def against_numpy(name, curves, degree):
    arrays = [(curve.points, curve.weights if np.ptp(curve.weights) else None) for curve in curves]
    times = race(
        {
            "bezimp": lambda: [bezimp.approximate(curve, degree) for curve in curves],
            "numpy": lambda: [dokken(*pair, degree) for pair in arrays],
        }
    )
    return name, degree, duration(times["bezimp"] / len(curves)), ratio(times["numpy"] / times["bezimp"])


def random_curves(rng, n, rational=False):
    return [
        bezimp.Curve(rng.random((n + 1, 2)), rng.uniform(0.5, 2, n + 1) if rational else None)
        for _ in range(CURVES_A_ROW)
    ]


def single_equations(cubics):
    rng = np.random.default_rng(0)

    def arcs(n):
        return [curve.piece(0.4, 0.6) for curve in random_curves(rng, n)]

    font = [bezimp.Curve(points) for points in rng.choice(cubics, CURVES_A_ROW)]
    rows = [against_numpy("FreeSerif cubics", font, degree) for degree in (1, 2, 3)]
    rows += [against_numpy("a fifth of a random quintic", arcs(5), degree) for degree in (2, 3, 4)]
    rows += [against_numpy(f"a fifth of a random curve of degree {n}", arcs(n), 3) for n in (9, 90)]
    rows += [against_numpy("whole random cubics", random_curves(rng, 3), degree) for degree in (2, 3)]
    rows += [against_numpy("whole random rational nonics", random_curves(rng, 9, True), degree) for degree in (2, 4, 8)]
    print_table("approximate", ["Curves", "Degree", "Time", "Against NumPy"], rows)


def orders():
    """Each pair of lengths is the shortest at which rounding is still far below the distance."""
    rows = []
    for degree, length in ((1, 1 / 32), (2, 1 / 32), (3, 1 / 4), (4, 1)):
        pieces = (SMOOTH.piece(0.4 - 0.4 * h, 0.4 + 0.6 * h) for h in (length, length / 2))
        longer, shorter = (bezimp.approximate(piece, degree).distance for piece in pieces)
        expected = (degree + 1) * (degree + 2) // 2 - 1
        rows.append(
            (degree, f"{length:g}", f"{longer:.2e}", f"{shorter:.2e}", f"{np.log2(longer / shorter):.1f}", expected)
        )
    print_table("Orders of convergence", ["Degree", "Length h", "Distance at h", "At h/2", "Order", "Expected"], rows)


def covering(name, shape, degree, distance, workers=1):
    pieces = []
    time = seconds(lambda: pieces.append(len(bezimp.approximate_within(shape, degree, distance, workers=workers))))
    return name, degree, distance, f"{pieces[0]:,}", duration(time), duration(time / pieces[0])


def coverings(cubics):
    font = bezimp.Path([bezimp.Curve(points) for points in cubics])
    cusp = bezimp.Curve([(0.0, 0), (3, 2), (0, 2), (3, 0)])
    rows = [
        covering(f"all {len(font):,} FreeSerif cubics", font, 2, FONT_DISTANCE),
        covering("the same on two workers", font, 2, FONT_DISTANCE, 2),
        covering("the first tenth of them", font[: len(font) // 10], 2, FONT_DISTANCE),
        covering("all of them, by lines", font, 1, FONT_DISTANCE),
        covering("a cubic with a cusp", cusp, 2, 1e-6),
        covering("the same, with ten times the pieces", cusp, 2, 1e-11),
    ]
    print_table("approximate_within", ["Curves", "Degree", "Distance", "Pieces", "Time", "For each piece"], rows)


def manual():
    rng = np.random.default_rng(0)
    font = [bezimp.Curve(points) for points in rng.choice(font_segments(FREE_SERIF, 3), CURVES_A_ROW)]
    nonics = random_curves(rng, 9, rational=True)
    yield SPEEDUP_HEADER
    for name, curves, degree in (("FreeSerif cubics", font, 2), *(("rational nonics", nonics, n) for n in (4, 8))):
        _, _, time, speedup = against_numpy(name, curves, degree)
        yield f"{name}, to degree {degree}", time, "NumPy", speedup


def main():
    cubics = font_segments(FREE_SERIF, 3)
    single_equations(cubics)
    orders()
    coverings(cubics)

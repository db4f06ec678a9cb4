"""Float implicitization beside the paper's method in NumPy, and its accuracy."""

from functools import partial

import numpy as np
from gmpy2 import mpq
from numpy.polynomial.polynomial import polyval2d

import bezimp
from common import (
    DEJAVU_SANS,
    FREE_SERIF,
    SPEEDUP_HEADER,
    duration,
    font_segments,
    peak_megabytes,
    print_table,
    race,
    seconds,
    speedup_row,
)

NODES = np.arange(1, 5) / 5
INVERSE = np.linalg.inv(bezimp.linalg.bernstein_vandermonde(NODES))
KRONECKER_INVERSE = np.kron(INVERSE, INVERSE)
GRID = np.array([(1, x, y) for x in NODES for y in NODES])
LATER, EARLIER = [1, 2, 3, 2, 3, 3], [0, 0, 0, 1, 1, 2]


def numpy_cubics(points, block=512):
    """The paper's method on each curve's own box, with the curve index last. No bound and no degenerate case."""
    result = np.empty((len(points), 16))
    for start in range(0, len(points), block):
        local = np.ascontiguousarray(points[start : start + block].transpose(2, 1, 0))
        local -= local.min(axis=1, keepdims=True)
        local /= local.max(axis=1, keepdims=True)
        (x, y), (u, v) = local[:, LATER], local[:, EARLIER]
        # Each bracket of the symmetric Bézout matrix is linear in the node, so one product evaluates them all.
        d10, d20, d30, d21, d31, d32 = GRID @ np.stack([x * v - y * u, y - v, u - x], axis=1)
        d21 += d30 / 9
        values = 3 * d21 * d32
        values -= d31 * d31
        values *= d10
        d32 *= d20
        d31 *= d30
        d32 -= 2 / 3 * d31
        d32 *= d20
        values -= d32
        d30 *= d30
        d30 *= d21
        values -= d30 / 3
        coefficients = KRONECKER_INVERSE @ values
        coefficients /= abs(coefficients).max(axis=0)
        result[start : start + block] = coefficients.T
    return result.reshape(-1, 4, 4)


def numpy_any_degree(points, block=16):
    """The paper's method on each curve's own box, with one call of numpy.linalg.det for a block of curves."""
    n = points.shape[1] - 1
    nodes = np.arange(1, n + 2) / (n + 2)
    inverse = np.linalg.inv(bezimp.linalg.bernstein_vandermonde(nodes))
    local = points - points.min(axis=1, keepdims=True)
    x, y = (local / local.max(axis=1, keepdims=True)).transpose(2, 0, 1)

    def bezout(p, q):
        matrix = np.empty((len(points), n, n))
        for j in range(n):
            i = np.arange(1, n + 1)
            matrix[:, :, j] = (p[:, i] * q[:, [j]] - p[:, [j]] * q[:, i]) * n * n
            if j:
                matrix[:, :-1, j] += matrix[:, 1:, j - 1] * j * (n - i[:-1])
            matrix[:, :, j] /= i * (n - j)
        return matrix.reshape(-1, n * n)

    # The matrix is linear in the node, so one product evaluates it on the whole grid.
    parts = np.stack([bezout(x, y), bezout(y, np.ones_like(x)), bezout(np.ones_like(x), x)], axis=1)
    grid = np.array([(1, u, v) for u in nodes for v in nodes])
    values = [np.linalg.det((grid @ parts[k : k + block]).reshape(-1, n, n)) for k in range(0, len(points), block)]
    coefficients = inverse @ np.concatenate(values).reshape(-1, n + 1, n + 1) @ inverse.T
    return coefficients / abs(coefficients).max(axis=(1, 2), keepdims=True)


def check_baseline(points, baseline, allowed):
    batch, plain = bezimp.implicitize_many(points), baseline(points)
    gap = np.minimum(*(abs(batch.coefficients - sign * plain).max(axis=(1, 2)) for sign in (1, -1)))
    if not np.nanmedian(gap) < allowed:
        raise SystemExit("the NumPy baseline disagrees")


def noisy_arcs(rng):
    angles = np.linspace(0, 2, 11)
    return np.c_[np.cos(angles), np.sin(angles)] + rng.normal(0, 0.03, (500, 11, 2))


def batch_rows(cubics):
    rng = np.random.default_rng(0)
    quadratics = font_segments(DEJAVU_SANS, 2)
    raised = np.stack(
        [
            quadratics[:, 0],
            (quadratics[:, 0] + 2 * quadratics[:, 1]) / 3,
            (2 * quadratics[:, 1] + quadratics[:, 2]) / 3,
            quadratics[:, 2],
        ],
        axis=1,
    )
    arcs = np.ones((len(quadratics), 3))
    arcs[:, 1] = rng.uniform(0.5, 1, len(arcs))
    cases = {
        "FreeSerif cubics": (cubics, None),
        "DejaVu Sans quadratics": (quadratics, None),
        "the same, raised to cubics": (raised, None),
        "the same, middle weight 0.5 to 1": (quadratics, arcs),
        "random cubics": (rng.random((100_000, 4, 2)), None),
        "random rational cubics": (rng.random((100_000, 4, 2)), rng.uniform(0.5, 2, (100_000, 4))),
        "FreeSerif cubics, weights 0.9 to 1.1": (cubics, rng.uniform(0.9, 1.1, (len(cubics), 4))),
        "random quintics": (rng.random((20_000, 6, 2)), None),
        **{f"random, degree {n}": (rng.random((500, n + 1, 2)), None) for n in (6, 7, 8, 9, 10, 12, 13)},
        "noisy arcs, degree 10": (noisy_arcs(rng), None),
    }
    for name, (points, weights) in cases.items():
        contenders = {"ours": lambda points=points, weights=weights: bezimp.implicitize_many(points, weights)}
        if points.shape[1] == 4 and weights is None:
            contenders["numpy"] = lambda points=points: numpy_cubics(points)
        elif points.shape[1] > 4:
            check_baseline(points, numpy_any_degree, 1e-3)
            contenders["numpy"] = lambda points=points: numpy_any_degree(points)
        times = {key: value / len(points) for key, value in race(contenders, 2).items()}
        shares = (f"{count / len(points):.3%}" for count in contenders["ours"]().escalated)
        ratio = f"{times['numpy'] / times['ours']:.1f}x" if "numpy" in times else "–"
        yield name, f"{len(points):,}", duration(times["ours"]), duration(times.get("numpy")), ratio, *shares


def evaluation_rows():
    rng = np.random.default_rng(0)
    F = bezimp.implicitize(rng.random((4, 2)))
    power, (x, y) = F.power_coefficients(), rng.random((2, 10**6))
    if not np.allclose(F(x, y), polyval2d(x, y, power)):
        raise SystemExit("polyval2d disagrees")
    times = race({"ours": lambda: F(x, y), "numpy": lambda: polyval2d(x, y, power)})
    yield duration(times["ours"]), duration(times["numpy"]), f"{times['numpy'] / times['ours']:.0f}x"


def memory_rows():
    for count in (10**5, 10**6, 10**7):
        make = f"import numpy as np, bezimp; points = np.random.default_rng(0).random(({count}, 4, 2))\n"
        output = count * (16 * 8 + 4 * 8 + 8 + 3 * 2) / 1e6
        extra = peak_megabytes(make + "batch = bezimp.implicitize_many(points)") - peak_megabytes(make) - output
        yield f"{count:,}", f"{output:,.0f} MB", f"{extra:.1f} MB"


def true_error(F, points):
    exact = bezimp.implicitize(points, exact=True, box=F.box).coefficients
    exact, given = exact / abs(exact).max(), np.vectorize(mpq, otypes=[object])(F.coefficients)
    return float(min(abs(given - exact).max(), abs(given + exact).max()))


def accuracy_rows():
    rng = np.random.default_rng(0)
    for degree in (2, 3, 5, 8, 12, 15):
        curves = rng.random((21, degree + 1, 2))
        results = [
            [bezimp.implicitize(points, **options) for points in curves]
            for options in ({"method": "bezout"}, {}, {"rtol": 0})
        ]
        errors = [np.median([true_error(F, points) for F, points in zip(each, curves)]) for each in results]
        yield (
            degree,
            *(f"{error:.0e}" for error in errors),
            f"{max(F.error for F in results[1]):.0e}",
            duration(seconds(lambda points=curves[0]: bezimp.implicitize(points), 0.2)),
        )


def manual():
    rng = np.random.default_rng(0)
    yield SPEEDUP_HEADER
    for title, points, baseline, allowed in (
        ("all cubics of FreeSerif", font_segments(FREE_SERIF, 3), numpy_cubics, 1e-12),
        ("random, degree 10", rng.random((500, 11, 2)), numpy_any_degree, 1e-3),
        ("noisy arcs, degree 10", noisy_arcs(rng), numpy_any_degree, 1e-3),
        ("random, degree 13", rng.random((200, 14, 2)), numpy_any_degree, 1e-3),
    ):
        with np.errstate(all="ignore"):
            check_baseline(points, baseline, allowed)
            ours = partial(bezimp.implicitize_many, points)
            row = speedup_row(title, ours, "NumPy", partial(baseline, points), len(points), budget=1)
        yield row


def main():
    with np.errstate(all="ignore"):
        cubics = font_segments(FREE_SERIF, 3)
        check_baseline(cubics, numpy_cubics, 1e-12)
        header = ["curves", "count", "bezimp", "NumPy", "ratio", "beyond doubles", "exact"]
        print_table("Batches, time a curve", header, batch_rows(cubics))
        print_table("A cubic's equation at a million points", ["bezimp", "polyval2d", "ratio"], evaluation_rows())
        print_table("Memory", ["cubics", "output", "beyond input and output"], memory_rows())
        header = ["degree", "plain method", "bezimp", "correctly rounded", "largest F.error", "time a call"]
        print_table("Median true error of 21 random curves", header, accuracy_rows())

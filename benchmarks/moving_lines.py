"""μ-bases beside python-flint's nullspace, their matrices beside its polynomials, and inversion beside NumPy."""

import numpy as np
from flint import fmpz_mat, fmpz_mpoly_ctx, fmpz_poly
from numpy.polynomial.polynomial import polyval2d

import bezimp
from bezimp.moving_lines._equation_matrix import hybrid_bezout_matrix
from common import SPEEDUP_HEADER, duration, print_table, race, ratio

RING = fmpz_mpoly_ctx.get(("t", "x", "y"), "lex")
PAIR_RING = fmpz_mpoly_ctx.get(("s", "t", "x", "y"), "lex")
# Past this degree, one call of python-flint's resultant takes too long to wait for.
HIGHEST_RESULTANT = 10


def curves():
    rng = np.random.default_rng(0)

    def rational(degree):
        return bezimp.Curve(rng.random((degree + 1, 2)), 1 + rng.random(degree + 1))

    return {
        "cubic, small integers": bezimp.Curve([(0, 0), (6, 9), (13, -6), (20, 2)]),
        "rational cubic, doubles": rational(3),
        "rational quintic, doubles": rational(5),
        "quintic at map coordinates": bezimp.Curve(5e6 + 30 * rng.random((6, 2))),
        "quintic with numbers from 1e-50 to 1": bezimp.Curve(rng.random((6, 2)) * 10.0 ** rng.integers(-50, 1, (6, 2))),
        "rational, degree 10": rational(10),
        "rational, degree 30": rational(30),
        "rational, degree 50": rational(50),
    }


def homogeneous(M):
    """x w, y w and w, as the cross product of the two lines."""
    p, q = ([fmpz_poly(list(map(int, column))) for column in line.T] for line in (M.p, M.q))
    parts = [p[(k + 1) % 3] * q[(k + 2) % 3] - p[(k + 2) % 3] * q[(k + 1) % 3] for k in range(3)]
    content = parts[0].content().gcd(parts[1].content()).gcd(parts[2].content())
    return [part // content for part in parts]


def following_system(M):
    """The linear system for the moving lines of q's degree. The peer is given it ready made."""
    parts, size = homogeneous(M), len(M.q)
    return fmpz_mat(
        [[part[row - k] if row >= k else 0 for k in range(size) for part in parts] for row in range(M.degree + size)]
    )


def bezoutian(M):
    """A function that multiplies out the polynomial whose coefficients are the Bézout matrix of p and q."""
    s, t, x, y = PAIR_RING.gens()
    p_s, p_t, q_s, q_t = (
        sum((int(a) * x + int(b) * y + int(c)) * variable**k for k, (a, b, c) in enumerate(line))
        for line in (M.p, M.q)
        for variable in (s, t)
    )
    return lambda: (p_s * q_t - p_t * q_s) / (s - t)


def resultant(M):
    """A function that finds the equation. python-flint has no subresultants, and this is the same elimination."""
    t, x, y = RING.gens()
    top_x, top_y, bottom = (sum(c * t**k for k, c in enumerate(part.coeffs())) for part in homogeneous(M))
    return lambda: (top_x - x * bottom).resultant(top_y - y * bottom, "t")


def compared(ours, theirs, budget):
    if theirs is None:
        return duration(race({"ours": ours}, budget)["ours"]), "–"
    best = race({"ours": ours, "theirs": theirs}, budget)
    return duration(best["ours"]), ratio(best["theirs"] / best["ours"])


def exact_row(title, curve, budget):
    M = bezimp.mu_basis(curve)
    system = following_system(M)
    assert system.nullspace()[1] == M.degree - 2 * M.mu + 2
    assert not any((system * fmpz_mat([[int(c)] for c in M.q.flat])).entries())
    peer = resultant(M) if M.degree <= HIGHEST_RESULTANT else None
    return (
        title,
        *compared(lambda: bezimp.mu_basis(curve), system.nullspace, budget),
        *compared(lambda: hybrid_bezout_matrix(M.p, M.q), bezoutian(M), budget),
        *compared(lambda: bezimp.mu_basis(curve).inversion, peer, budget),
    )


def evaluation_row(title, curve, count, budget):
    inversion, t = bezimp.mu_basis(curve).inversion, np.linspace(0, 1, count)
    x, y = np.ascontiguousarray(curve(t).T)
    largest = abs(inversion.denominator).max()
    top, bottom = ((power / largest).astype(float) for power in (inversion.numerator, inversion.denominator))

    def theirs():
        with np.errstate(all="ignore"):
            return polyval2d(x, y, top) / polyval2d(x, y, bottom)

    errors = [np.median(abs(values - t)) for values in (inversion(x, y), theirs())]
    assert errors[0] < 1e-8
    return title, f"{count:,}", *compared(lambda: inversion(x, y), theirs, budget), *(f"{e:.0e}" for e in errors)


def manual():
    cases = curves()
    yield SPEEDUP_HEADER
    for title, degree in (("rational cubic, doubles", 3), ("rational, degree 10", 10)):
        _, basis, nullspace, _, _, inversion, eliminated = exact_row(title, cases[title], 0.3)
        yield f"`mu_basis`, degree {degree}", basis, "nullspace", nullspace
        yield "with its `inversion`", inversion, "resultant", eliminated


def main(budget=1.0, highest=50, count=10_000):
    cases = {title: curve for title, curve in curves().items() if curve.degree <= highest}
    print_table(
        "μ-bases, with the speed-up over python-flint",
        ["curve", "mu_basis", "nullspace", "bezout_matrix", "Bézoutian", "basis and inversion", "resultant"],
        (exact_row(title, curve, budget) for title, curve in cases.items()),
    )
    sizes = [(title, count) for title in cases] + [("rational cubic, doubles", size) for size in (10, 10 * count)]
    print_table(
        "The inversion formula in doubles, with the speed-up over NumPy and the median errors in t",
        ["curve", "points", "inversion", "polyval2d", "error", "polyval2d's error"],
        (evaluation_row(title, cases[title], size, budget) for title, size in sizes),
    )

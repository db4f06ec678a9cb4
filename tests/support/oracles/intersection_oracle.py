"""Intersections by python-flint: resultants and 500-bit root enclosures, sharing no code with bezimp."""

from itertools import pairwise

from flint import arb, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly

from support.oracles.equations import lift, lowest_terms

RING = fmpq_mpoly_ctx.get(("s", "t"), "lex")
S, T = RING.gens()
SHEAR = fmpq(1009, 7919)
ctx.prec = 500


def univariate(poly):
    terms = {int(sum(powers)): c for powers, c in poly.to_dict().items()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms, default=0) + 1)])


def unit_roots(poly):
    roots = [root.real for root, _ in poly.numer().complex_roots() if root.imag == 0]
    return sorted((root for root in roots if not (root < 0 or root > 1)), key=lambda root: root.mid())


def vanishes(poly, s, t):
    return sum((c * s ** int(i) * t ** int(j) for (i, j), c in poly.to_dict().items()), arb(0)).contains(0)


def solutions(p, q):
    if p.is_constant() or q.is_constant():
        return []
    in_s, in_t = (unit_roots(univariate(p.resultant(q, name))) for name in ("t", "s"))
    return [(s, t) for s in in_s for t in in_t if vanishes(p, s, t) and vanishes(q, s, t)]


def multiplicity(p, q, s, t):
    resultant = p.compose(S - SHEAR * T, T).resultant(q.compose(S - SHEAR * T, T), "t")
    (order,) = [order for factor, order in resultant.factor_squarefree()[1] if vanishes(factor, s + SHEAR * t, t)]
    return int(order)


def partners(common, s):
    """The t in [0, 1] that are together with a rational s on an overlap."""
    return unit_roots(univariate(common.compose(0 * S + s, T)))


def is_isolated(common, s, t):
    middle = s.mid().fmpq() if not s.contains(0) else fmpq(0)
    beside = [middle + step for step in (fmpq(1, 2**400), -fmpq(1, 2**400))]
    with ctx.workprec(4000):  # An arc may leave the square as slowly as a high power of the step.
        return not any(
            abs(other - t) < 2.0**-50 for place in beside if 0 <= place <= 1 for other in partners(common, place)
        )


def solve_pair(a, b):
    """Hits (s, t, multiplicity), and the factor whose zeros are the overlaps, for two lists of fractions."""
    a, b = ([lowest_terms(*pair) for pair in curve] for curve in (a, b))
    p, q = (lift(f[0], S) * lift(g[1], T) - lift(g[0], T) * lift(f[1], S) for f, g in zip(a, b))
    common = p.gcd(q)
    p, q = p / common, q / common
    hits = [(s, t, multiplicity(p, q, s, t)) for s, t in solutions(p, q) if not vanishes(common, s, t)]
    special = S * (1 - S) * T * (1 - T) * common.derivative("s") * common.derivative("t")
    hits += [(s, t, 1) for s, t in solutions(common, special) if is_isolated(common, s, t)]
    poles = lift(a[0][1] * a[1][1], S)
    return sorted((float(s), float(t), m) for s, t, m in hits if not vanishes(poles, s, t)), common


def rows(result):
    return list(zip(result.s.tolist(), result.t.tolist(), result.multiplicity.tolist()))


def check(result, a, b):
    """Assert that a result of bezimp.intersect is the true one."""
    hits, common = solve_pair(a, b)
    assert result.multiplicity.tolist() == [m for _, _, m in hits]
    for found, expected in zip(zip(result.s, result.t), hits):
        for value, true in zip(found, expected):
            assert abs(value - true) <= 1e-12
    for s0, s1, t0, t1 in result.overlaps.tolist():
        assert s0 < s1
        assert t0 != t1
        for s, t in ((s0, t0), (s1, t1)):
            assert vanishes(common, arb(s, 1e-15), arb(t, 1e-15))
            assert {s, t} & {0, 1} or vanishes(
                common.derivative("s") * common.derivative("t"), arb(s, 1e-15), arb(t, 1e-15)
            )
    cuts = sorted({0.0, 0.5, 1.0, *result.overlaps[:, :2].ravel().tolist()})
    for start, end in pairwise(cuts):
        for share in (0.001, 0.4321, 0.999) if end - start > 1e-12 else ():  # A double must fit between the cuts.
            s = start + share * (end - start)
            ranges = [sorted(row[2:]) for row in result.overlaps.tolist() if row[0] < s < row[1]]
            together = [] if common.is_constant() else partners(common, fmpq(*s.as_integer_ratio()))
            assert len(together) == len(ranges)
            assert all(any(low - 1e-12 <= t <= high + 1e-12 for low, high in ranges) for t in together)

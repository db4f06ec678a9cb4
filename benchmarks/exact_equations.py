"""Exact implicitization beside FLINT, PARI and SymPy."""

import random

import numpy as np
import sympy
from cypari import pari
from flint import fmpq_mat, fmpz_mat, fmpz_mpoly_ctx, fmpz_poly
from gmpy2 import gcd, mpz

import bezimp
from bezimp._native.bindings import vector_paths
from common import duration, peak_megabytes, print_table, race, ratio, timed
from linalg import to_power

RING = fmpz_mpoly_ctx.get(("t", "x", "y"), "lex")


def random_lists(degree, bits, kind="rational"):
    """Bernstein coefficients of x, y and their two denominators, which are the same list unless kind is "separate"."""
    rng = random.Random(f"{degree} {bits}")
    x, y = ([rng.getrandbits(bits) * rng.choice([-1, 1]) for _ in range(degree + 1)] for _ in range(2))
    w, other = ([rng.getrandbits(bits) + 1 for _ in range(degree + 1)] for _ in range(2))
    if kind == "polynomial":
        w = [1]
    return x, y, w, other if kind == "separate" else w


def ours(x, y, x_den, y_den, **options):
    return bezimp.implicitize(bezimp.Curve.from_bernstein(x, y, x_den, y_den), **options).power_coefficients()


def bernstein_form(x, y, x_den, y_den, **options):
    return bezimp.implicitize(bezimp.Curve.from_bernstein(x, y, x_den, y_den), **options).coefficients


def pencils(lists, t, u, v):
    x, y, x_den, y_den = (sum(c * t**k for k, c in enumerate(values)) for values in lists)
    return x - u * x_den, y - v * y_den


# Each peer gives a call to time and a reader of its result. Building its polynomials is not timed.
def flint_peer(*lists):
    p, q = pencils(lists, *RING.gens())
    return lambda: p.resultant(q, "t"), lambda r: {powers[1:]: c for powers, c in r.to_dict().items()}


def pari_peer(*lists):
    t, u, v = pari("x"), pari("y"), pari("z")  # PARI is fastest when it eliminates its main variable.
    p, q = pencils(lists, t, u, v)
    powers = range(len(lists[0]))
    return lambda: p.polresultant(q), lambda r: {(i, j): r.polcoef(i, u).polcoef(j, v) for i in powers for j in powers}


def grid_peer(*lists):
    nodes = range(len(lists[0]))
    x, y, x_den, y_den = map(fmpz_poly, lists)
    vandermonde = fmpq_mat([[node**k for k in nodes] for node in nodes])

    def run():
        columns = [y - node * y_den for node in nodes]
        values = fmpz_mat([[p.resultant(q) for q in columns] for p in (x - node * x_den for node in nodes)])
        return vandermonde.solve(vandermonde.solve(fmpq_mat(values)).transpose())

    return run, lambda r: {(i, j): r[j, i].p for i in nodes for j in nodes}


def sympy_peer(*lists):
    symbols = sympy.symbols("t x y")
    p, q = (sympy.Poly(pencil, *symbols) for pencil in pencils(lists, *symbols))
    return lambda: p.resultant(q), lambda r: r.as_dict()


def normalized(terms):
    terms = {(int(i), int(j)): mpz(int(c)) for (i, j), c in terms.items() if c != 0}
    divisor = gcd(*terms.values()) * (1 if terms[max(terms)] > 0 else -1)
    return {powers: c // divisor for powers, c in terms.items()}


def read_ours(power):
    return {(i, j): c for i, row in enumerate(power) for j, c in enumerate(row)}


def compare(degree, bits, kind, all_methods=True):
    pari.allocatemem(2**31, silent=True)
    lists = random_lists(degree, bits, kind)
    power = [to_power(values) for values in lists]
    entrants = {"ours": (lambda: ours(*lists), read_ours), "flint": flint_peer(*power), "pari": pari_peer(*power)}
    if bits <= 10_000:
        entrants["grid"] = grid_peer(*power)
    if all_methods and bits <= 1000 and degree <= 5:
        entrants["sympy"] = sympy_peer(*power)
    if all_methods and bits <= 1000 and degree <= 10:
        entrants["bezout"] = (lambda: ours(*lists, method="bezout"), read_ours)
    expected = normalized(read_ours(ours(*lists)))
    for name, (run, read) in entrants.items():
        if normalized(read(run())) != expected:
            raise SystemExit(f"{name} disagrees at degree {degree}")
    runs = {name: run for name, (run, _) in entrants.items()}
    return race(runs | {"bernstein": lambda: bernstein_form(*lists)} if all_methods else runs)


def speedups(times):
    """Over the faster of FLINT and PARI, and over the grid."""
    grid = ratio(times["grid"] / times["ours"]) if "grid" in times else "–"
    return ratio(min(times["flint"], times["pari"]) / times["ours"]), grid


def comparison_rows(cases, results):
    for degree, bits, kind in cases:
        times = results[degree, bits, kind] = compare(degree, bits, kind)
        yield (
            kind,
            f"{bits:,}",
            degree,
            *(duration(times.get(name)) for name in ("ours", "bernstein", "flint", "pari", "grid", "sympy", "bezout")),
            *speedups(times),
        )


def growth_rows():
    for degree, kind in ((2, "separate"), (6, "rational"), (6, "separate")):
        short, long = (random_lists(degree, bits, kind) for bits in (10_000, 100_000))
        times = race({"short": lambda lists=short: ours(*lists), "long": lambda lists=long: ours(*lists)}, 5)
        yield kind, degree, *map(duration, times.values()), ratio(times["long"] / times["short"])


def precision_rows():
    for degree in (3, 10):
        lists = random_lists(degree, 53)
        runs = {bits: lambda bits=bits, lists=lists: bernstein_form(*lists, precision=bits) for bits in (300, 3000)}
        yield degree, *map(duration, race({"exact": lambda lists=lists: bernstein_form(*lists), **runs}).values())


def time_workers(lists, rounds):
    """Seconds in each round for one worker and for two."""
    if read_ours(ours(*lists)) != read_ours(ours(*lists, workers=2)):
        raise SystemExit("two workers disagree with one")
    return np.array([[timed(lambda n=n: ours(*lists, workers=n)) for n in (1, 2)] for _ in range(rounds)]).T


def large_rows(results):
    for degree, rounds in ((50, 41), (100, 5)):
        lists = random_lists(degree, 53)
        one, two = time_workers(lists, rounds)
        results[degree, 53, "rational"] = {"ours": np.median(one)}
        memory = peak_megabytes(
            f"import bezimp; x, y, w, _ = {lists}\n"
            "bezimp.implicitize(bezimp.Curve.from_bernstein(x, y, w, w)).power_coefficients()"
        )
        yield degree, *map(duration, np.median([one, two], axis=1)), f"{np.median(one / two):.2f}x", f"{memory:.0f} MB"


def path_rows():
    """Ratios to the faster peer, with every path and both peers taking turns."""
    before, columns = vector_paths.vector_path(), []
    for degree in (3, 10, 20):
        lists = random_lists(degree, 53)
        power = [to_power(values) for values in lists]
        runs = dict.fromkeys(vector_paths.vector_paths(), lambda lists=lists: ours(*lists))
        runs |= {"flint": flint_peer(*power)[0], "pari": pari_peer(*power)[0]}
        times = race(runs, 3, 21, lambda name: name in ("flint", "pari") or vector_paths.use_vector_path(name))
        peer = min(times.pop("flint"), times.pop("pari"))
        columns.append([f"{duration(value)}, {ratio(peer / value)}" for value in times.values()])
    vector_paths.use_vector_path(before)
    return zip(vector_paths.vector_paths(), *columns)


def plot(results, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    labels = {
        "ours": "bezimp",
        "pari": "PARI",
        "flint": "FLINT",
        "grid": "FLINT on a grid",
        "sympy": "SymPy",
        "bezout": 'bezimp, method="bezout"',
    }
    for name, label in labels.items():
        points = sorted(
            (key[0], times[name]) for key, times in results.items() if key[1:] == (53, "rational") and name in times
        )
        axes.loglog(*zip(*points), "o-", label=label, linewidth=3 if name == "ours" else 1)
    degrees = [3, 5, 10, 20, 50, 100]
    axes.set(xlabel="degree", ylabel="seconds", title="Exact equation of a rational curve, 53-bit coefficients")
    axes.set_xticks(degrees, map(str, degrees))
    axes.legend()
    axes.grid(alpha=0.3)
    figure.savefig(path, dpi=110)


def manual():
    cases = [(3, 53, "polynomial"), *((degree, 53, "rational") for degree in (3, 10, 20)), (3, 10_000, "rational")]
    yield "Curve", "Time", "Against FLINT or PARI", "Against the FLINT grid"
    for degree, bits, kind in cases:
        times = compare(degree, bits, kind, all_methods=False)
        yield f"{kind}, degree {degree}, {bits:,} bits", duration(times["ours"]), *speedups(times)


def main(picture=None):
    cases = [(degree, 53, "rational") for degree in (3, 5, 10, 15, 20)]
    cases += [(degree, 53, "polynomial") for degree in (3, 10, 20)] + [(degree, 53, "separate") for degree in (3, 10)]
    cases += [(degree, 10, "rational") for degree in (3, 10, 20)] + [(degree, 1000, "rational") for degree in (3, 10)]
    cases += [(3, 10_000, "rational"), (4, 100_000, "rational"), (3, 100_000, "separate")]
    results = {}
    header = ["curve", "bits", "degree", "bezimp", ".coefficients", "FLINT", "PARI", "FLINT grid", "SymPy", "bezout"]
    print_table(
        "Exact implicitization", [*header, "against FLINT or PARI", "against the grid"], comparison_rows(cases, results)
    )
    print_table("Long numbers", ["curve", "degree", "10,000 bits", "100,000 bits", "growth"], growth_rows())
    print_table("Chosen precision", ["degree", "exact", "300 bits", "3,000 bits"], precision_rows())
    print_table("High degrees", ["degree", "one worker", "two workers", "gain", "peak memory"], large_rows(results))
    print_table("Vector paths", ["path", "degree 3", "degree 10", "degree 20"], path_rows())
    if picture:
        plot(results, picture)

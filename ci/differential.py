"""A long differential run against python-flint, weighted to degenerate input and unlucky primes.

Usage: python ci/differential.py [--curves N] [--pairs N] [--rounded N] [--seed N] [--workers N]
A failure prints its kind and seed; rerun that one with --seed SEED and a count of 1.
"""

import argparse
import multiprocessing
import random
import sys
import traceback
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import numpy as np

import bezimp
from bezimp._native.bindings import vector_paths
from support.cases import contacts, families
from support.oracles import equations, intersection_oracle, rounding

PATHS = vector_paths.vector_paths()
PAIR_WEIGHTS = {"grid_pair": 24, "tiny_grid_pair": 8, "weighted_pair": 8, "nudged_pair": 3, "singular_pair": 2}


def check_float(rng):
    generator = np.random.default_rng(rng.getrandbits(32))
    degree = rng.choice([1, 2, 2, 3, 3, 3, 3, 4, 5])
    points = rng.choice(list(families.FLOAT_SHAPES.values()))(generator, degree).tolist()
    weights = rng.choice([None, families.random_weights(generator, (1, degree + 1))[0].tolist()])
    F = bezimp.implicitize(bezimp.Curve(points, weights), tol=0)
    exact = equations.equation(equations.fractions_of(points, weights))
    assert F.coefficients.shape == exact.shape
    assert equations.true_error(F.coefficients, F.box, exact) <= F.error <= 1e-12


def check_curve(seed):
    rng = random.Random(seed)
    vector_paths.use_vector_path(PATHS[seed % len(PATHS)])
    if rng.random() < 0.25:
        check_float(rng)
        return "float"
    family = rng.choice([*families.FAMILIES, families.unlucky])
    curve, fractions = families.draw(family, rng)
    expected = equations.equation(fractions).tolist()
    for method in ["auto", "modular"] + ["bezout"] * (rng.random() < 0.02):
        assert equations.plain(bezimp.implicitize(curve, method=method).power_coefficients()) == expected
    return family.__name__


def check_contact(rng):
    family = rng.choice(contacts.CONTACTS)
    curves = family(np.random.default_rng(rng.getrandbits(32)), rng.randint(1, 3), rng.random() < 0.3)
    intersection_oracle.check(bezimp.intersect(*curves, tol=0), *map(contacts.fractions, curves))
    return family.__name__


def check_pair(seed):
    rng = random.Random(seed)
    if rng.random() < 0.1:
        return check_contact(rng)
    (family,) = rng.choices(
        families.PAIR_FAMILIES, [PAIR_WEIGHTS.get(each.__name__, 1) for each in families.PAIR_FAMILIES]
    )
    (a, first), (b, second) = family(rng)
    intersection_oracle.check(bezimp.intersect(a, b, tol=0), first, second)
    return family.__name__


def check_rounded(seed):
    rng = random.Random(seed)
    family = rng.choice(rounding.FAMILIES)
    rng.choice([rounding.check, rounding.check_nudged])(rounding.draw(family, rng), rng)
    return family.__name__


def guarded(task):
    check, seed = task
    try:
        return check(seed)
    except Exception:
        print(f"{check.__name__} failed for seed {seed}\n{traceback.format_exc(-1)}", flush=True)
        return "FAILED"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"curves": 100_000, "pairs": 100_000, "rounded": 50_000, "seed": 0, "workers": None}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    failures = 0
    with multiprocessing.Pool(options.workers) as pool:
        for name, check in {"curves": check_curve, "pairs": check_pair, "rounded": check_rounded}.items():
            count = getattr(options, name)
            tasks = ((check, options.seed + k) for k in range(count))
            counts = Counter(pool.imap_unordered(guarded, tasks, 100))
            failures += counts["FAILED"]
            print(f"{count:,} {name}, {counts['FAILED']} failed: {dict(counts)}", flush=True)
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())

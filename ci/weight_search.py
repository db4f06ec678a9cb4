"""Searches for intersections that change with a curve's direction or parametrization, or go wrong at extreme weights.

Usage: python ci/weight_search.py [SEEDS [FIRST_SEED]]
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from support.cases.uneven_weights import CHECKS


def main(count=2000, first=0):
    failures = 0
    for check in CHECKS:
        for seed in range(first, first + count):
            try:
                check(np.random.default_rng(seed))
            except AssertionError as error:
                failures += 1
                print(check.__name__, seed, error, flush=True)
        print(check.__name__, "ran", count, "seeds", flush=True)
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

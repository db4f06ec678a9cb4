"""Compares the DXF reader with matrix products and with ezdxf's drawing add-on, on random nested drawings.

Usage: python ci/dxf_check.py [--drawings N] [--seed N]
A failure prints its check and seed; rerun that one with --seed SEED --drawings 1.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from bezimp.io._dxf import read_dxf
from support.oracles import dxf_oracle


def check_matrices(seed):
    document, facts = dxf_oracle.random_drawing(seed, tame=False)
    hidden = seed % 3 == 0
    curves = read_dxf(dxf_oracle.to_bytes(document), {}, hidden)
    return len(curves), dxf_oracle.check_against_matrices(curves, document, facts, hidden)


def check_add_on(seed):
    document, facts = dxf_oracle.random_drawing(seed, tame=True)
    curves = read_dxf(dxf_oracle.to_bytes(document), {})
    dxf_oracle.check_against_matrices(curves, document, facts, hidden=False)
    return len(curves), dxf_oracle.check_against_add_on(curves, document)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--drawings", type=int, default=1000, help="for each check")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    failures = Counter()
    for name, check in [("matrix products", check_matrices), ("drawing add-on", check_add_on)]:
        curves, worst = 0, 0.0
        for seed in range(options.seed, options.seed + options.drawings):
            try:
                count, error = check(seed)
                curves, worst = curves + count, max(worst, error)
            except (AssertionError, ValueError) as failure:
                failures[name] += 1
                print(f"{name}, seed {seed}: {failure!r}")
        print(
            f"{name}: {options.drawings - failures[name]:,} of {options.drawings:,} drawings agree, "
            f"with {curves:,} curves and a largest relative error of {worst:.1e}"
        )
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())

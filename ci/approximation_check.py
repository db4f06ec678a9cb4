"""Searches for false claims of `approximate` and `approximate_within`, in exact arithmetic.

Usage: python ci/approximation_check.py FIRST_SEED SECONDS
"""

import itertools
import math
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from bezimp import approximate, approximate_within
from support.cases.approximation_cases import false_distances, false_sides, strained_curve


def outcomes(seed):
    curve, size, parameters = strained_curve(seed)
    degree = 1 + seed % 4
    try:
        for found in {approximate(curve, degree), approximate(curve, 3)}:
            if found.distance == math.inf:
                yield "no bound"
            elif not found.equation.exact:
                yield "FALSE DISTANCE" if false_distances(found, curve, parameters) else "equation"
        # The lowest degree needs too many pieces for a small distance.
        share = 10.0 ** -(2 + seed % 11) if degree > 1 else 1e-3
        distance = max(share * size, 2e-15 * float(abs(curve.points).max()))
        pieces = approximate_within(curve, degree, distance)
    except ValueError as error:
        yield "refused: " + str(error)[:24]
        return
    special = [piece for piece in pieces if any(piece.interval[0] <= t <= piece.interval[1] for t in parameters)]
    for piece in {pieces[0], pieces[-1], *special[:6]}:
        if false_distances(piece, curve, parameters):
            yield "FALSE DISTANCE OF A PIECE"
        yield "FALSE SIDE" if false_sides(piece, curve, size / 2**16) else "piece"


def main(first, seconds):
    counts, deadline = Counter(), time.monotonic() + seconds
    for seed in itertools.takewhile(lambda _: time.monotonic() < deadline, itertools.count(first)):
        found = list(outcomes(seed))
        counts.update(["curve", *found])
        if false := {outcome for outcome in found if outcome.startswith("FALSE")}:
            print(seed, *false, flush=True)
    print(dict(counts))
    return any(outcome.startswith("FALSE") for outcome in counts)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), float(sys.argv[2])))

"""Calls the public functions on doubles near the ends of their range, and prints each call that crashes or is slow.

Usage: python ci/extreme_numbers.py [FIRST_SEED [COUNT]]    Only a crash or a wrong kind of error fails it.
"""

import multiprocessing
import random
import signal
import sys
import warnings
from contextlib import suppress

import bezimp  # noqa: F401 - the calls name it

SIZES = [0.0, 1.0, 1.0, 3.0, 5e-324, 1e-308, 1e-160, 1e160, 9e307, 1.5e308, sys.float_info.max]
WEIGHTS = [1.0, 1.0, 2.0, -1.0, 0.0, 5e-324, 1e-300, 1e300, sys.float_info.max]
TOLERANCES = [None, None, 0, 5e-324, 1.0, 1e308]
CALLS = [
    "bezimp.implicitize({a}, tol={tol})",
    "bezimp.implicitize({a}, tol={tol}, box=(0, 1, 0, 1))",
    "bezimp.implicitize({a}, tol={tol}, exact=True)",
    "bezimp.implicitize({a}, method='bezout')",
    "bezimp.implicitize({a})(*{p})",
    "bezimp.implicitize_many([{a}, {b}], tol={tol})",
    "bezimp.approximate({a}, 2)",
    "bezimp.approximate_within({a}, 2, 1e300)",
    "bezimp.intersect({a}, {b}, tol={tol})",
    "bezimp.intersect_all([{a}, {b}], tol={tol})",
    "bezimp.self_intersections({a}, tol={tol})",
    "bezimp.split({a}, {b}, tol={tol})",
    "bezimp.invert({a}, {p}, tol={tol})",
    "bezimp.nearest({a}, {p})",
    "bezimp.signed_distance([{a}, {b}], {p})",
    "bezimp.contains([{a}, {b}], {p})",
    "bezimp.Path([{a}]).to_svg(tolerance=1e300)",
    "{a}.bounds()",
    "{a}.split(0.3)",
    "{a}.derivative(0.3)",
]
REFUSALS = (ValueError, OverflowError, ZeroDivisionError, MemoryError)
SECONDS = 10


def random_call(rng):
    sizes = rng.sample(SIZES, 3)

    def point():
        return tuple(rng.choice([-1, 1]) * rng.choice(sizes) for _ in range(2))

    def curve():
        count = rng.randint(2, 5)
        weights = rng.choices(rng.sample(WEIGHTS, 2), k=count) if rng.random() < 0.4 else None
        return f"bezimp.Curve({[point() for _ in range(count)]}, {weights})"

    return rng.choice(CALLS).format(a=curve(), b=curve(), p=point(), tol=rng.choice(TOLERANCES))


def run_calls(seed, end):
    """Returns only if every call from the shared seed on returns or refuses."""
    warnings.simplefilter("ignore")
    while seed.value < end:
        signal.alarm(SECONDS)
        with suppress(*REFUSALS):
            eval(random_call(random.Random(seed.value)))
        seed.value += 1


if __name__ == "__main__":
    first, count = [*map(int, sys.argv[1:]), *(0, 20_000)[len(sys.argv) - 1 :]]
    seed, crashes = multiprocessing.RawValue("q", first), 0
    while seed.value < first + count:
        child = multiprocessing.Process(target=run_calls, args=(seed, first + count))
        child.start()
        child.join()
        if child.exitcode:
            print(f"seed {seed.value}, exit {child.exitcode}: {random_call(random.Random(seed.value))}", flush=True)
            seed.value, crashes = seed.value + 1, crashes + (child.exitcode != -signal.SIGALRM)
    sys.exit(crashes > 0)

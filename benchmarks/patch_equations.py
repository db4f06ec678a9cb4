"""Exact equations of patches, beside python-flint's Dixon determinants and Singular's eliminate.

The tea set is not part of the project. BEZIMP_TEA_SET names the folder with teapot.newell and its two companions.
"""

import os
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import partial
from itertools import product
from math import comb, lcm
from pathlib import Path

import numpy as np
from flint import fmpz_mat, fmpz_mpoly_ctx
from numpy.polynomial.polynomial import polyval3d

import bezimp
from common import (
    BUDGET,
    SPEEDUP_HEADER,
    duration,
    median_reported,
    peak_megabytes,
    print_table,
    race,
    ratio,
    seconds,
    speedup_row,
    timed,
)

TIME_LIMIT = 60 * BUDGET
RING = fmpz_mpoly_ctx.get(("u", "v", "a", "b", "x", "y", "z"), "lex")


def integer_parts(patch):
    """X, Y, Z and W of a polynomial patch, in powers of u and v."""
    u, v = RING.gens()[:2]
    scale = lcm(*(int(value.denominator) for value in patch.points.flat))
    in_u, in_v = ([comb(n, k) * t**k * (1 - t) ** (n - k) for k in range(n + 1)] for n, t in zip(patch.degree, (u, v)))
    basis = [first * second for first in in_u for second in in_v]
    columns = patch.points.reshape(-1, 3).T
    return [*(sum(int(value * scale) * each for value, each in zip(row, basis)) for row in columns), scale * u**0]


def dixon_matrices(patch):
    """The four integer matrices that 1, x, y and z multiply."""
    u, v, a, b, x, y, z = RING.gens()
    *tops, bottom = integer_parts(patch)
    conditions = [top - coordinate * bottom for top, coordinate in zip(tops, (x, y, z))]
    f, g, h = ([each.compose(s, t, a, b, x, y, z) for each in conditions] for s, t in ((u, v), (a, v), (a, b)))
    cayley = sum(f[k] * (g[k - 2] * h[k - 1] - g[k - 1] * h[k - 2]) for k in range(3)) / ((u - a) * (v - b))
    m, n = patch.degree
    matrices = np.zeros((4, 2 * m * n, 2 * m * n), dtype=object)
    for powers, value in cayley.terms():
        i, j, k, last, *point = map(int, powers)
        matrices[np.dot(point, (1, 2, 3)), i * 2 * n + j, k * n + last] = int(value)
    return [fmpz_mat(matrix.tolist()) for matrix in matrices]


def baseline(patch):
    """A function for the determinants at the nodes. The matrices are made beforehand, and nothing is interpolated."""
    one, *slopes = dixon_matrices(patch)
    nodes = [node for node in product(range(one.nrows() + 1), repeat=3) if sum(node) <= one.nrows()]
    matrices = [sum((slope * value for slope, value in zip(slopes, node)), one) for node in nodes]
    equation = bezimp.implicitize(patch)
    ours = [int(equation(*nodes[k])) for k in (100, 700)]
    assert ours[0] * matrices[700].det() == ours[1] * matrices[100].det() != 0
    return lambda: [matrix.det() for matrix in matrices]


def singular_seconds(patch):
    """None past the time limit."""
    *tops, bottom = integer_parts(patch)
    conditions = ", ".join(f"{top} - {bottom}*{name}" for top, name in zip(tops, "xyz"))
    script = f"ring r = 0, (u, v, x, y, z), dp; ideal i = {conditions}; deg(eliminate(i, uv)[1]); quit;"
    answers = []

    def run():
        answers.append(subprocess.run(["Singular", "-q", "-c", script], capture_output=True, timeout=TIME_LIMIT).stdout)

    try:
        time = timed(run)
    except subprocess.TimeoutExpired:
        return None
    assert int(answers[0]) == bezimp.implicitize(patch).total_degree
    return time


def singular_row(title, patch):
    ours, theirs = seconds(partial(bezimp.implicitize, patch)), median_reported(partial(singular_seconds, patch))
    return title, duration(ours), "Singular", ratio(theirs / ours) if theirs else f"over {ratio(TIME_LIMIT / ours)}"


def model_row(title, patches):
    """There is no baseline for a whole model, because Dixon's determinant vanishes for a patch with base points."""
    return speedup_row(title, lambda: list(map(bezimp.implicitize, patches)))


def tea_set(name):
    """The patches of one model, or None without the tea set."""
    if folder := os.environ.get("BEZIMP_TEA_SET"):
        return bezimp.read_patches(Path(folder) / f"{name}.newell")
    print("BEZIMP_TEA_SET is not set, so the tea set is left out.", file=sys.stderr)
    return None


def teapot_rows(teapot, for_singular):
    """`for_singular` has the names and numbers of the patches that Singular is given."""
    handle = teapot[12]
    yield speedup_row("teapot patch 13 (handle)", partial(bezimp.implicitize, handle), "FLINT", baseline(handle))
    if shutil.which("Singular"):
        for name, k in for_singular.items():
            yield singular_row(f"teapot patch {k} ({name})", teapot[k - 1])
    yield model_row(f"all {len(teapot)} of the teapot", teapot)


def tea_set_rows(teapot):
    yield from teapot_rows(teapot, {"rim": 1, "handle": 13, "lid": 21})
    yield model_row("the teapot, rounded to doubles", [bezimp.Patch(patch.points.astype(float)) for patch in teapot])
    for name in ("teacup", "teaspoon"):
        patches = tea_set(name)
        yield model_row(f"all {len(patches)} of the {name}", patches)


def random_patch(m, n, collapsed=False):
    rng = np.random.default_rng(0)
    points = rng.random((m + 1, n + 1, 3))
    if collapsed:
        points[0] = points[0, 0]
    return bezimp.Patch(points, 1 + rng.random((m + 1, n + 1)))


def long_patch(bits):
    """In the unit cube, so that its equation can also be rounded to doubles."""
    rng = np.random.default_rng(0)
    numbers = np.array([Fraction(int.from_bytes(rng.bytes(bits // 8)), 2**bits) for _ in range(27)])
    return bezimp.Patch(numbers.reshape(3, 3, 3))


def twice_covered():
    """A bicubic with u**2 in place of u."""
    arrays = np.zeros((4, 7, 4), dtype=int)
    arrays[:, ::2] = np.random.default_rng(0).integers(-99, 99, (4, 4, 4))
    return bezimp.Patch.from_power(*arrays)


def cylinder(degree):
    profile = np.random.default_rng(0).integers(-99, 99, (degree + 1, 3)) * (1, 1, 0)
    return bezimp.Patch([profile, np.add(profile, (1, 2, 3))])


def cone(degree):
    profile = np.random.default_rng(0).integers(-99, 99, (degree + 1, 3))
    return bezimp.Patch([profile, np.broadcast_to((5, 7, 3), profile.shape)])


OTHER_PATCHES = {
    **{f"random 53-bit rational, ({n}, {n})": partial(random_patch, n, n) for n in range(2, 6)},
    "the same, (3, 3) with a collapsed edge": partial(random_patch, 3, 3, collapsed=True),
    "the same, (1, 9)": partial(random_patch, 1, 9),
    "a bicubic of small integers, covered twice": twice_covered,
    **{f"a cylinder of small integers, (1, {n})": partial(cylinder, n) for n in (5, 50)},
    "a cone of small integers, (1, 50)": partial(cone, 50),
    **{f"{bits:,}-bit fractions, (2, 2)": partial(long_patch, bits) for bits in (400, 4000)},
}


def random_patches():
    rows = []
    for name, make in OTHER_PATCHES.items():
        patch, found = make(), []
        times = race(
            {
                "one": lambda patch=patch, found=found: found.append(
                    bezimp.implicitize(patch, exact=True).total_degree
                ),
                "two": lambda patch=patch: bezimp.implicitize(patch, exact=True, workers=2),
                "doubles": lambda patch=patch: bezimp.implicitize(patch, exact=False),
            }
        )
        peak = peak_megabytes(f"from patch_equations import *; bezimp.implicitize(OTHER_PATCHES[{name!r}]())")
        gain = ratio(times["one"] / times["two"])
        rows.append((name, found[0], duration(times["one"]), gain, duration(times["doubles"]), f"{peak:.0f} MB"))
    print_table("Other patches", ["Patch", "Degree", "Exact", "Two workers", "Rounded to doubles", "Peak memory"], rows)


def equation_methods():
    points, box, rows = np.random.default_rng(0).random((3, 10_000)), (0.1, 0.7) * 3, []
    for n in (2, 3, 4):
        patch = random_patch(n, n)
        exact, rounded = bezimp.implicitize(patch, exact=True), bezimp.implicitize(patch)
        power = rounded.power_coefficients()
        if n == 2:  # At higher degrees the powers lose too many digits to be compared.
            assert np.allclose(rounded(*points), polyval3d(*points, power))
        calls = {
            "values": partial(rounded, *points),
            "gradient": partial(rounded.gradient, *points),
            "powers": rounded.power_coefficients,
            "box": partial(rounded.on_box, box),
            "exact box": lambda exact=exact: exact.on_box(box).coefficients,
            "text": partial(str, exact),
            "code": rounded.to_c,
        }
        times = race({**calls, "numpy": partial(polyval3d, *points, power)}, budget=0.3)
        values, *others = (duration(times[name]) for name in calls)
        rows.append((exact.total_degree, values, ratio(times["numpy"] / times["values"]), *others))
    header = "Degree,Values,Against polyval3d,gradient,power_coefficients,on_box,Exact on_box,Exact str,to_c"
    print_table("Using an equation; values and gradients are at 10,000 points", header.split(","), rows)


def manual():
    yield SPEEDUP_HEADER
    if teapot := tea_set("teapot"):
        yield from teapot_rows(teapot, {"rim": 1})
    for n in (3, 4):
        exact = partial(bezimp.implicitize, random_patch(n, n), exact=True)
        yield speedup_row(f"random rational, bidegree ({n}, {n})", exact)


def main():
    if teapot := tea_set("teapot"):
        print_table("The tea set", SPEEDUP_HEADER, tea_set_rows(teapot))
    random_patches()
    equation_methods()

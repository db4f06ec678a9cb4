"""Equations from formulas, beside SymPy's groebner and Singular's eliminate."""

import multiprocessing
import shutil
import subprocess
import time
from contextlib import suppress
from functools import partial
from statistics import median

import sympy
from sympy.core.cache import clear_cache

import bezimp
from common import BUDGET, duration, enough, median_reported, print_table, ratio, seconds

TIME_LIMIT = 20 * BUDGET
HUGE_INTERVALS = [("exp(t)", "exp(2t)", (0, 10**10)), ("exp(t)", "exp(500t)", (0, 1000))]
CUBIC = "{0}0 (1-t)^3 + 3{0}1 t (1-t)^2 + 3{0}2 t^2 (1-t) + {0}3 t^3"
x, y, z, t, u, v, c, s, p, q, a, b = sympy.symbols("x y z t u v c s p q a b")


def on_circle(first, second):
    """The conditions, and the variables to eliminate."""
    parts = (sympy.expand_trig(part).subs({sympy.cos(t): c, sympy.sin(t): s}) for part in (first, second))
    return [*(sympy.expand(own - part) for own, part in zip((x, y), parts)), c**2 + s**2 - 1], [c, s]


def cubic(name):
    return sum(sympy.binomial(3, k) * t**k * (1 - t) ** (3 - k) * sympy.Symbol(f"{name}{k}") for k in range(4))


def lissajous(n):
    return (f"cos({n + 1}t)", f"sin({n}t)"), *on_circle(sympy.cos((n + 1) * t), sympy.sin(n * t))


def cases():
    nephroid = (a * (3 * wave(t) - wave(3 * t)) for wave in (sympy.cos, sympy.sin))
    yield "the nephroid, with its constant", ("a(3cos(t) - cos(3t))", "a(3sin(t) - sin(3t))"), *on_circle(*nephroid)
    conditions = [sympy.expand(x - cubic("p")), sympy.expand(y - cubic("q"))]
    yield "a cubic with eight symbolic coordinates", (CUBIC.format("p"), CUBIC.format("q")), conditions, [t]
    yield "cos(3t), sin(2t)", *lissajous(2)
    yield "cos(21t), sin(20t)", *lissajous(20)
    epitrochoid = (a * wave(t) - b * wave(4 * t) for wave in (sympy.cos, sympy.sin))
    yield "an epitrochoid with two constants", ("a cos t - b cos 4t", "a sin t - b sin 4t"), *on_circle(*epitrochoid)
    conditions = [x - t - p, y - t * q, p**2 - 1 - t**2, q**2 - 2 + t**3]
    yield "two square roots", ("t + sqrt(1 + t^2)", "t sqrt(2 - t^3)"), conditions, [p, q, t]


def surface_cases():
    """c and s are the cosine and sine of u, or of its half in the Möbius strip, and p and q are those of v."""
    circle = c**2 + s**2 - 1
    torus = [x - (a + b * p) * c, y - (a + b * p) * s, z - b * q, circle, p**2 + q**2 - 1]
    formula = "(a + b cos v) cos u", "(a + b cos v) sin u", "b sin v"
    yield "the torus, with two constants", formula, list(map(sympy.expand, torus)), [c, s, p, q]
    enneper = [3 * x - 3 * u + u**3 - 3 * u * v**2, 3 * y - 3 * v + v**3 - 3 * v * u**2, z - u**2 + v**2]
    yield "Enneper's surface", ("u - u^3/3 + u v^2", "v - v^3/3 + v u^2", "u^2 - v^2"), enneper, [u, v]
    strip = [x - (a + v * c) * (c**2 - s**2), y - (a + v * c) * 2 * c * s, z - v * s, circle]
    formula = "(a + v cos(u/2)) cos u", "(a + v cos(u/2)) sin u", "v sin(u/2)"
    yield "the Möbius strip, with its radius", formula, list(map(sympy.expand, strip)), [c, s, v]


def kept_symbols(conditions, eliminated):
    kept = sympy.Tuple(*conditions).free_symbols - set(eliminated)
    return sorted(kept, key=lambda symbol: (symbol not in (x, y, z), str(symbol)))


def groebner(conditions, eliminated):
    """The seconds of one call, and the equation."""
    generators = [*eliminated, *kept_symbols(conditions, eliminated)]
    clear_cache()
    start = time.perf_counter()
    basis = sympy.groebner(conditions, *generators, order="lex")
    return time.perf_counter() - start, basis.exprs[-1]


def sympy_time(conditions, eliminated, ours):
    times = []
    with multiprocessing.Pool(1) as pool:
        while not enough(times):
            try:
                taken, equation = pool.apply_async(groebner, (conditions, eliminated)).get(TIME_LIMIT)
            except multiprocessing.TimeoutError:
                return None
            times.append(taken)
    assert sympy.cancel(equation / ours).is_number
    return median(times)


def singular_time(conditions, eliminated):
    """By its own clock, without its start."""
    names = ",".join(map(str, [*eliminated, *kept_symbols(conditions, eliminated)]))
    script = f"""system("--ticks-per-sec", 1000000); ring R = 0, ({names}), dp;
ideal I = {",".join(map(str, conditions)).replace("**", "^")}; int start = rtimer;
ideal J = eliminate(I, {"*".join(map(str, eliminated))}); print(rtimer - start); quit;"""
    try:
        return int(subprocess.check_output(["Singular", "-q"], input=script, text=True, timeout=TIME_LIMIT)) / 1e6
    except subprocess.TimeoutExpired:
        return None


def compared(peer, ours):
    if peer is None:
        return f"over {ratio(TIME_LIMIT / ours)}"
    return ratio(peer / ours)


def afresh(function, *formula):
    clear_cache()
    return function(*formula)


def row(title, formula, conditions, eliminated):
    ours = seconds(lambda: afresh(bezimp.implicitize_formula, *formula), 0.5)
    theirs = sympy_time(conditions, eliminated, bezimp.implicitize_formula(*formula))
    singular = "–"
    if shutil.which("Singular"):
        singular = compared(median_reported(partial(singular_time, conditions, eliminated)), ours)
    return title, duration(ours), compared(theirs, ours), singular


def refusal(function, *arguments):
    with suppress(ValueError):
        afresh(function, *arguments)
        raise AssertionError("the formula was taken")


def other_rows():
    for function, formula in [
        (bezimp.implicitize_formula, ("cos(3t + π/4)", "√3 sin 2t + cos t")),
        (bezimp.Path.from_formula, ("cos(3t)", "sin(2t)")),
        (bezimp.Path.from_formula, ("cos(21t)", "sin(20t)")),
    ]:
        yield function.__name__, ", ".join(formula), duration(seconds(lambda f=function, g=formula: afresh(f, *g), 0.3))
    for formula in HUGE_INTERVALS:
        title = "{}, {} over {}, refused".format(*formula)
        yield "from_formula", title, duration(seconds(lambda g=formula: refusal(bezimp.Path.from_formula, *g), 0.3))


def manual():
    by_title = {title: case for title, *case in [*cases(), *surface_cases()]}
    yield "Formula", "Time", "Against SymPy", "Against Singular"
    for title in ("cos(3t), sin(2t)", "cos(21t), sin(20t)", "the torus, with two constants"):
        yield row(title, *by_title[title])
    taken = seconds(lambda: refusal(bezimp.Path.from_formula, *HUGE_INTERVALS[0]), 0.3)
    yield "refusing the path exp(t), exp(2t) up to t = 10¹⁰", duration(taken), "–", "–"


def main():
    rows = (row(*case) for case in [*cases(), *surface_cases()])
    print_table("Formulas", ["curve or surface", "bezimp", "against SymPy", "against Singular"], rows)
    print_table("Other calls", ["function", "formula", "time"], other_rows())

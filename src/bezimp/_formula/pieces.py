"""A formula as rational Bézier pieces. Its parameter is s / c, and each piece moves (c, s) along a line."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import iroot, mpq

from .._numbers.arrays import to_floats
from .._numbers.errors import MAX_BITS, shorten
from .._numbers.hints import Rational
from ..curve import Curve
from .arguments import expression_of
from .fractions import coefficients_in_parameters, over_common_denominator
from .generators import Generator, Kind
from .libraries import flint, sympy
from .rationalizing import RationalFormula

# Irrational constants are taken to so many digits, and the control points are then rounded once.
_DIGITS = 60
# Each quarter of a turn is a piece.
_MOST_QUARTERS = 4000
# A piece's time grows as its degree squared times the bits of its numbers. So much takes about five seconds.
_MOST_WORK = 2e10
# SymPy reduces an angle of this size at once.
_MOST_ANGLE_BITS = 2**14
# (c, s) for the halves of the angles that are multiples of a quarter turn.
_QUARTER_DIRECTIONS = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))

Direction = tuple[Any, Any]


def _rational(value: Any, digits: int, what: str) -> Rational:
    number = value if value.is_Rational else value.evalf(digits)
    if not (number.is_Rational or number.is_Float):
        raise ValueError(f"{what} must be a real number, but it is {shorten(value)}")
    if number.is_Float and number and not 1 / sympy.Float(2) ** MAX_BITS < abs(number) < sympy.Float(2) ** MAX_BITS:
        raise ValueError(f"{what} is {shorten(value)}, which needs more than {MAX_BITS:,} bits")
    number = sympy.Rational(number)
    return mpq(number.p, number.q)


def _parts(value: Any) -> tuple[int, int]:
    """gmpy2, python-flint and SymPy do not take each other's rationals."""
    return int(value.numerator), int(value.denominator)


def _forms(formula: RationalFormula) -> list[list[Rational]]:
    """x w, y w and w: ascending coefficients, of one length, with the constants at their values."""
    polynomials = over_common_denominator(formula.fractions)
    constants = [each.value for each in formula.generators[1:]] + ([formula.field.generator] if formula.field else [])
    for constant in constants:
        if constant.free_symbols:
            names = ", ".join(sorted(map(str, constant.free_symbols)))
            raise ValueError(f"a path needs numbers, but {names} has no value")
    values = [_rational(constant, _DIGITS, "a constant") for constant in constants]
    forms = [[mpq(0)] * (max(int(p.degrees()[0]) for p in polynomials) + 1) for _ in polynomials]
    for form, polynomial in zip(forms, polynomials):
        for powers, row in coefficients_in_parameters(polynomial, 1).items():
            factor = math.prod(value**power for value, power in zip(values, powers))
            for k, coefficient in enumerate(row):
                form[k] += factor * coefficient
    return forms


def _substituted(form: list[Any], c: Any, s: Any) -> Any:
    """The form's value at two polynomials, by Horner's rule."""
    total, power = 0 * c, c**0
    for coefficient in reversed(form):
        total, power = total * s + power * coefficient, power * c
    return total


def _least_period(forms: list[list[Rational]]) -> tuple[list[list[Rational]], int]:
    """The forms in the largest multiple of the angle in which they are still rational, and that multiple."""
    count = len(forms[0])
    z = flint.fmpq_poly([0, 1])

    def part_in_z(form: list[Rational], odd: int) -> Any:
        """With z for exp(i angle), c and s are in proportion to z + 1 and i (1 - z). The real or imaginary part."""
        signed = [flint.fmpq(*_parts(value)) * (-1) ** (k // 2) * int(k % 2 == odd) for k, value in enumerate(form)]
        return _substituted(signed, z + 1, 1 - z)

    pairs = [(part_in_z(form, 0), part_in_z(form, 1)) for form in forms]
    multiple = math.gcd(count - 1, *(k for pair in pairs for part in pair for k in range(count) if part[k]))
    if multiple == 1:
        return forms, 1
    powers, slower = range(0, count, multiple), []
    for pair in pairs:
        # Here z stands for i times the new parameter, and the real part is kept.
        parts = [_substituted([part[k] for k in powers], 1 - z, 1 + z) for part in pair]
        slower.append([mpq(*_parts(parts[k % 2][k])) * (-1) ** ((k + 1) // 2) for k in range(len(powers))])
    return slower, multiple


def _directions_between(start: Any, end: Any) -> list[Direction]:
    """The directions (c, s) from one angle to another, with a stop at each quarter turn."""
    what, ends = "an end of the interval", [2 * angle / sympy.pi for angle in (start, end)]
    # The whole turns take digits of their own.
    if (bits := max(int(_rational(each, _DIGITS, what)).bit_length() for each in ends)) > _MOST_ANGLE_BITS:
        raise ValueError(f"{what} is an angle of more than {_MOST_ANGLE_BITS:,} bits")
    first, last = (_rational(each, _DIGITS + bits // 3, what) for each in ends)
    if abs(last - first) > _MOST_QUARTERS:
        raise ValueError(f"the interval has more than {_MOST_QUARTERS // 4:,} periods")
    stops = range(math.floor(min(first, last)) + 1, math.ceil(max(first, last)))
    return [
        _QUARTER_DIRECTIONS[int(quarters) % 8]
        if quarters == int(quarters)
        else (mpq(math.cos(math.pi / 4 * float(quarters % 8))), mpq(math.sin(math.pi / 4 * float(quarters % 8))))
        for quarters in (first, *(stops if first < last else reversed(stops)), last)
    ]


def _parameter_at(generator: Generator, variable: Any, end: Any) -> Any:
    if generator.kind is Kind.POWER:
        if not (end.is_Rational and end > 0):
            return generator.value.subs(variable, end)
        # SymPy would try to factor the number.
        (top, exact_top), (bottom, exact_bottom) = (iroot(each, generator.step.q) for each in (end.p, end.q))
        if exact_top and exact_bottom:
            return sympy.Rational(int(top), int(bottom))
        return sympy.Pow(end, generator.step, evaluate=False)
    exponent = generator.step * generator.base.subs(variable, end)
    # SymPy would write out a power such as 2**(10**10).
    if abs(_rational(exponent, _DIGITS, "the exponent at an end")) > MAX_BITS * math.log(2):
        raise ValueError(
            f"at {variable} = {shorten(end)}, {shorten(generator.part)} needs more than {MAX_BITS:,} bits; "
            "take a shorter interval"
        )
    return sympy.exp(exponent)


def _directions(generator: Generator, multiple: int, variable: Any, interval: Any) -> list[Direction]:
    if interval is None:
        if generator.kind is not Kind.CIRCULAR:
            raise ValueError(f"this formula has no period, so it needs the interval that {variable} runs over")
        # The variable rises.
        return _directions_between(sympy.S.Zero, 2 * sympy.pi * (-1 if (generator.base / variable).is_negative else 1))
    if isinstance(interval, str) or len(interval) != 2:
        raise ValueError(f"interval must be a start and an end, not {shorten(interval)}")
    ends = [expression_of(end, "the interval", []) for end in interval]
    if ends[0] == ends[1]:
        raise ValueError("the interval has no length")
    if generator.kind is Kind.CIRCULAR:
        return _directions_between(*(multiple * generator.step * generator.base.subs(variable, end) for end in ends))
    return [(1, _rational(_parameter_at(generator, variable, end), 17, "the parameter at an end")) for end in ends]


def _piece(forms: list[list[Rational]], start: Direction, end: Direction, exact: bool) -> Curve:
    c, s = (flint.fmpq_poly([flint.fmpq(*_parts(value)) for value in (a, b - a)]) for a, b in zip(start, end))
    moved = (_substituted([flint.fmpq(*_parts(value)) for value in form], c, s) for form in forms)
    x, y, w = ([mpq(*_parts(p[k])) for k in range(len(forms[0]))] for p in moved)
    curve = Curve.from_power(x, y, w, w)
    if curve._reaches_infinity():
        x, y, w = np.array(curve._homogeneous(), dtype=object)
        return curve if exact else Curve.from_bernstein(*(to_floats(row / max(abs(w))) for row in (x, y, w, w)))
    weights = curve.weights / max(curve.weights, key=abs)
    points, own_weights = (curve.points, weights) if exact else (to_floats(curve.points), to_floats(weights))
    return Curve(points, None if (weights == 1).all() else own_weights)


def _check_size(forms: list[list[Rational]], spans: set[tuple[Direction, Direction]]) -> None:
    def bits(value: Any) -> int:
        return max(map(abs, _parts(value))).bit_length() - 1

    degree, own = len(forms[0]) - 1, max(bits(value) for form in forms for value in form)
    sizes = [own + degree * max(map(bits, (*start, *end))) for start, end in spans]
    if max(sizes, default=0) > MAX_BITS or sum(sizes) * degree**2 > _MOST_WORK:
        raise ValueError(
            f"a path of degree {degree} over this interval has numbers of {max(sizes):,} bits, which is too large; "
            "take a shorter interval or a lower degree"
        )


def pieces_of(formula: RationalFormula, interval: Any) -> list[Curve]:
    if formula.roots:
        raise ValueError(
            f"a path's pieces are rational, so it cannot take {shorten(formula.roots[0].part)}; "
            "write the curve without that root, as cos t, sin t for a circle"
        )
    generator, variable, exact = formula.generators[0], formula.variables[0], not formula.has_constants
    forms, multiple = _forms(formula), 1
    if generator.kind is Kind.CIRCULAR:
        forms, multiple = _least_period(forms)
    spans = list(pairwise(_directions(generator, multiple, variable, interval)))
    _check_size(forms, set(spans))
    # Every period has the same pieces.
    pieces = {ends: _piece(forms, *ends, exact) for ends in set(spans)}
    return [pieces[ends] for ends in spans]

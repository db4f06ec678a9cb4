"""An equation as a list of terms, and those as text or LaTeX."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._numbers.hints import Array, Box, Rational
from .._numbers.options import sides
from .digits import exact_text


class Terms(NamedTuple):
    """Each (c, (i, j)) stands for c (x - centre[0])**i (y - centre[1])**j, and likewise with z.

    A Decimal c is a rounded one.
    """

    terms: list[tuple[Rational | Decimal, tuple[int, ...]]]
    centre: tuple[Decimal, ...]
    digits: int = 17
    """The precision of the rounded numbers, some of which are shorter."""


def _graded(power: Array) -> list[tuple[int, ...]]:
    """The exponents of the terms, from the highest in graded lexicographic order."""
    return sorted(map(tuple, np.argwhere(power != 0).tolist()), key=lambda term: (sum(term), term), reverse=True)


def exact_terms(power: Array) -> Terms:
    return Terms([(power[term], term) for term in _graded(power)], (Decimal(0),) * power.ndim)


def decimal_digits(bits: int) -> int:
    """Enough to tell apart all floats of so many bits."""
    return math.ceil(bits * math.log10(2)) + 1


def _decimal(value: Rational, digits: int) -> Decimal:
    """The nearest decimal of so many digits, without trailing zeros."""
    context = Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])
    # Through text, since Decimal converts a long int in quadratic time.
    return context.divide(Decimal(exact_text(value.numerator)), Decimal(str(value.denominator))).normalize(context)


def _shortest(value: Rational, slack: Rational) -> Decimal:
    """The decimal of fewest digits within `slack` of the value."""
    if abs(value) <= slack:
        return Decimal(0)

    def suffices(digits: int) -> bool:
        return bool(abs(mpq(f"{_decimal(value, digits):f}") - value) <= slack)

    enough = 1
    while not suffices(enough):
        enough *= 2
    return _decimal(value, bisect_left(range(enough), True, lo=enough // 2 + 1, key=suffices))


def round_centre(box: Box) -> tuple[Rational, ...]:
    """A point with short coordinates in the box, or 0 on an axis where that is near."""
    return tuple(
        mpq(0)
        if abs(low + high) <= 3 * (high - low)
        else mpq(*_shortest((low + high) / 2, (high - low) / 2).as_integer_ratio())
        for low, high in sides(tuple(map(mpq, box)))
    )


def _decimal_point(centre: tuple[Rational, ...]) -> tuple[Decimal, ...]:
    return tuple(_shortest(middle, 0) for middle in centre)


def float_terms(power: Array, centre: tuple[Rational, ...], box: Box, error: float) -> Terms:
    """Each term keeps the digits that matter on the box at the equation's accuracy."""
    radii = [max(abs(mpq(end) - middle) for end in ends) for middle, ends in zip(centre, sides(box))]
    extents = {term: math.prod(map(pow, radii, term)) for term in _graded(power)}
    noise = mpq(min(max(error / 10, 5e-16), 1e-14)) * max(abs(power[term]) * size for term, size in extents.items())
    terms = [(_shortest(power[term], noise / size), term) for term, size in extents.items()]
    return Terms([term for term in terms if term[0]], _decimal_point(centre))


def precise_terms(power: Array, centre: tuple[Rational, ...], bits: int) -> Terms:
    """Each exact term is rounded to the digits of that precision."""
    digits = decimal_digits(bits)
    require_numbers(int(np.count_nonzero(power)), bits)
    return Terms([(_decimal(power[term], digits), term) for term in _graded(power)], _decimal_point(centre), digits)


def _number(size: Rational | Decimal) -> str:
    if isinstance(size, Decimal):
        return format(size, "f" if -5 < size.adjusted() < 16 else "e")
    return str(size)


def _magnitude(value: Rational | Decimal) -> Rational | Decimal:
    return value.copy_abs() if isinstance(value, Decimal) else abs(value)


def _written(equation: Terms, number: Callable[[Rational | Decimal], str], power: str, times: str) -> str:
    bases = [
        f"({name} {'-' if middle > 0 else '+'} {number(_magnitude(middle))})" if middle else name
        for name, middle in zip("xyz", equation.centre)
    ]
    parts = []
    for value, exponents in equation.terms:
        factors = [base if k == 1 else power.format(base, k) for base, k in zip(bases, exponents) if k]
        if _magnitude(value) != 1 or not factors:
            factors.insert(0, number(_magnitude(value)))
        parts.append(f"{'-' if value < 0 else '+'} {times.join(factors)}")
    text = " ".join(parts)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def plain_text(equation: Terms) -> str:
    return _written(equation, _number, "{}**{}", "*")


def _latex_number(size: Rational | Decimal) -> str:
    text = _number(size)
    if "/" in text:
        return r"\frac{{{}}}{{{}}}".format(*text.split("/"))
    mantissa, _, exponent = text.partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else text


def latex(equation: Terms) -> str:
    return _written(equation, _latex_number, "{}^{{{}}}", " ")

"""An equation as a list of terms, and those as text or LaTeX."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Context, Decimal
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ._numbers import Array, Box, Rational


class Terms(NamedTuple):
    """Each (c, i, j) stands for c (x - centre[0])**i (y - centre[1])**j. A Decimal c is a rounded one."""

    terms: list[tuple[Rational | Decimal, int, int]]
    centre: tuple[Decimal, Decimal]


def _graded(power: Array) -> list[tuple[int, int]]:
    return sorted(((i, j) for i, j in np.argwhere(power != 0).tolist()), key=lambda ij: (-sum(ij), -ij[0]))


def exact_terms(power: Array) -> Terms:
    return Terms([(power[i, j], i, j) for i, j in _graded(power)], (Decimal(0), Decimal(0)))


def _shortest(value: Rational, slack: Rational) -> Decimal:
    """The decimal of fewest digits within `slack` of the value."""
    if abs(value) <= slack:
        return Decimal(0)
    top, bottom = Decimal(int(value.numerator)), Decimal(int(value.denominator))
    digits = 1
    while abs(mpq(*(result := Context(digits).divide(top, bottom)).as_integer_ratio()) - value) > slack:
        digits += 1
    return result.normalize(Context(digits))


def round_centre(box: Box) -> tuple[Rational, Rational]:
    """A point with short coordinates in the box, or 0 on an axis where that is near."""
    x0, x1, y0, y1 = map(mpq, box)
    x, y = (
        mpq(0)
        if abs(low + high) <= 3 * (high - low)
        else mpq(*_shortest((low + high) / 2, (high - low) / 2).as_integer_ratio())
        for low, high in ((x0, x1), (y0, y1))
    )
    return x, y


def float_terms(power: Array, centre: tuple[Rational, Rational], box: Box, error: float) -> Terms:
    """Each term keeps the digits that matter on the box at the equation's accuracy."""
    x_reach, y_reach = (max(abs(mpq(end) - middle) for end in ends) for middle, ends in zip(centre, (box[:2], box[2:])))
    reach = {(i, j): x_reach**i * y_reach**j for i, j in _graded(power)}
    noise = mpq(min(max(error / 10, 5e-16), 1e-14)) * max(abs(power[ij]) * size for ij, size in reach.items())
    terms = [(_shortest(power[i, j], noise / size), i, j) for (i, j), size in reach.items()]
    return Terms([term for term in terms if term[0]], (_shortest(centre[0], 0), _shortest(centre[1], 0)))


def _number(size: Rational | Decimal) -> str:
    if isinstance(size, Decimal):
        return format(size, "f" if -5 < size.adjusted() < 16 else "e")
    return str(size)


def _magnitude(value: Rational | Decimal) -> Rational | Decimal:
    return value.copy_abs() if isinstance(value, Decimal) else abs(value)


def _written(equation: Terms, number: Callable[[Rational | Decimal], str], power: str, times: str) -> str:
    bases = [
        f"({name} {'-' if middle > 0 else '+'} {number(_magnitude(middle))})" if middle else name
        for name, middle in zip("xy", equation.centre)
    ]
    parts = []
    for value, *exponents in equation.terms:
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

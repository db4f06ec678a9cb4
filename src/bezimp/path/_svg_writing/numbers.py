"""Numbers as SVG writes them."""

import math

from gmpy2 import mpz, remove

from ..._native.bindings.conversion import round_all
from ..._numbers.hints import Rational
from ..._text.digits import exact_text


def nearest_doubles(values: list[Rational]) -> list[float]:
    doubles: list[float] = round_all(values).tolist()
    if not all(map(math.isfinite, doubles)):
        raise ValueError("it needs a number outside the range of doubles")
    return doubles


def number_text(value: Rational | float) -> str:
    """A rational's exact decimal if it has one; otherwise the shortest that reads back as the nearest double."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if value.denominator == 1:
        return exact_text(value)
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    if rest != 1:
        return number_text(nearest_doubles([value])[0])
    places = max(twos, fives)
    digits = str(abs(value) * mpz(10) ** places).rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}"

"""The versions of the format, and checked values from the fields of a JSON object."""

import re
import sys
from collections.abc import Callable
from typing import Any

from gmpy2 import mpq, mpz

from ..._native.bindings.memory import require_numbers
from ..._numbers.arrays import object_array
from ..._numbers.errors import MAX_DEGREE, shorten
from ..._numbers.hints import Array, Rational

VERSIONS = (1, 2)
# The first version with more types than curves and equations.
SHAPES_VERSION = 2
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")


def exact_number(value: Any) -> Rational:
    match = _RATIONAL.fullmatch(value) if isinstance(value, str) else None
    require_numbers(1, 4 * len(value) if match else 0)  # A digit holds under four bits.
    if type(value) is int:
        return mpq(value)
    if not match or not (denominator := mpz(match[2] or "1", 10)):
        raise ValueError(f'{shorten(value)} is not an exact number such as "-1/3"')
    return mpq(mpz(match[1], 10), denominator)


def double(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) <= sys.float_info.max:
        raise ValueError(f"{shorten(value)} is not a finite double")
    return float(value)


def field(fields: dict[str, Any], name: str, kind: type) -> Any:
    if type(fields.get(name)) is not kind:
        raise ValueError(f'"{name}" is missing, or is not a JSON {kind.__name__}')
    return fields[name]


def number_list(fields: dict[str, Any], name: str, number: Callable[[Any], Any]) -> list[Any]:
    return [number(value) for value in field(fields, name, list)]


def grid(
    fields: dict[str, Any], name: str, number: Callable[[Any], Any], depth: int, longest: int = MAX_DEGREE + 1
) -> Array:
    """An object array from lists that are nested so deep."""
    items, shape = [field(fields, name, list)], []
    for _ in range(depth):
        if not all(type(row) is list and 0 < len(row) == len(items[0]) for row in items):
            raise ValueError(f'"{name}" must be rows of one length, nested {depth} deep')
        if len(items[0]) > longest:
            raise ValueError(f'"{name}" is past the limit of degree: a list may have {longest:,} entries')
        shape.append(len(items[0]))
        items = [item for row in items for item in row]
    return object_array([number(item) for item in items], tuple(shape))

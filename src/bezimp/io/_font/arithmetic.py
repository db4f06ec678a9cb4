"""The arithmetic, storage and conditional operators of Type 2 charstrings, which fontTools lacks. They are exact."""

import operator
from collections.abc import Callable

from gmpy2 import is_square, isqrt, lcm, mpq

from .outline import DamagedGlyphError, Number
from .variation import FIXED_ONE

_LARGEST_RESULT = 1 << 15  # Operands are 16.16 numbers, and the result of an overflow is undefined.
_STORAGE_SIZE = 32
# Of the common denominator of a glyph's results. This admits every divisor up to 1,000 at once.
_MOST_DENOMINATOR_BITS = 2048


def _square_root(value: Number) -> Number:
    """An irrational root is rounded to 16.16, as in FreeType."""
    value = mpq(value)
    if is_square(value.numerator) and is_square(value.denominator):
        return mpq(isqrt(value.numerator), isqrt(value.denominator))
    return mpq((isqrt(int(4 * FIXED_ONE**2 * value)) + 1) // 2, FIXED_ONE)


# The number of operands, and the result.
_FUNCTIONS: dict[str, tuple[int, Callable[..., Number]]] = {
    "abs": (1, abs),
    "neg": (1, operator.neg),
    "sqrt": (1, _square_root),
    "not": (1, lambda a: int(not a)),
    "add": (2, operator.add),
    "sub": (2, operator.sub),
    "mul": (2, operator.mul),
    "div": (2, lambda a, b: mpq(a) / b),
    "and": (2, lambda a, b: int(bool(a and b))),
    "or": (2, lambda a, b: int(bool(a or b))),
    "eq": (2, lambda a, b: int(a == b)),
    "ifelse": (4, lambda first, second, a, b: first if a <= b else second),
}
ARITHMETIC_OPERATORS = frozenset((*_FUNCTIONS, "drop", "dup", "exch", "index", "roll", "put", "get"))


class Calculator:
    """Works on the operand stack of one glyph."""

    def __init__(self) -> None:
        self._storage: list[Number] = [0] * _STORAGE_SIZE
        self._denominator: Number = 1

    def apply(self, name: str, stack: list[Number]) -> None:
        if name in _FUNCTIONS:
            count, function = _FUNCTIONS[name]
            stack.append(self._checked(mpq(function(*_popped(stack, count)))))
        elif name == "drop":
            stack.pop()
        elif name == "dup":
            stack.append(stack[-1])
        elif name == "exch":
            stack += reversed(_popped(stack, 2))
        elif name == "index":
            depth = max(int(stack.pop()), 0)
            stack.append(stack[-1 - depth])
        elif name == "roll":
            count, shift = map(int, _popped(stack, 2))
            if count > 1:
                rolled, cut = _popped(stack, count), -shift % count
                stack += rolled[cut:] + rolled[:cut]
        elif not 0 <= (place := int(stack.pop())) < _STORAGE_SIZE:
            raise DamagedGlyphError("a place in the storage does not exist")
        elif name == "put":
            self._storage[place] = stack.pop()
        else:
            stack.append(self._storage[place])

    def _checked(self, result: Number) -> Number:
        self._denominator = lcm(self._denominator, result.denominator)
        if abs(result) > _LARGEST_RESULT or self._denominator.bit_length() > _MOST_DENOMINATOR_BITS:
            raise DamagedGlyphError("a calculation overflows")
        return int(result) if result.denominator == 1 else result


def _popped(stack: list[Number], count: int) -> list[Number]:
    if count > len(stack):
        raise DamagedGlyphError("an operator lacks operands")
    operands = stack[-count:]
    del stack[-count:]
    return operands

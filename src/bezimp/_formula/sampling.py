"""Integers to try in place of a formula's generators. An unlucky choice costs time, and never changes a result."""

from collections.abc import Iterator
from itertools import count
from random import Random

# Small values keep the numbers short, and the range grows so that no polynomial is zero at all of them.
_FIRST_RANGE = 30


def sample_values(size: int, first_range: int = _FIRST_RANGE) -> Iterator[list[int]]:
    """Endless lists of so many integers, the same on every call."""
    generator = Random(0)
    return ([generator.randint(-most, most) for _ in range(size)] for most in count(first_range))

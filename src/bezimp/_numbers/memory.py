"""Estimates of the size of exact results, so that a job too large for memory is refused before GMP aborts on it."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
from gmpy2 import gcd

from .._native.bindings.memory import bit_sizes, number_bytes, require_numbers
from .hints import Array

# Denominators of so many bits in all are taken to have no common factor, which saves looking for one.
_SHORT_DENOMINATORS = 4096
# The temporaries of one block of points. NumPy's cost for each call is already lost in a block of this size.
_BLOCK_BYTES = 4e6


def combination_bits(values: Collection[Any] | Array) -> float:
    """A bound on the size of a sum of these exact numbers, each times a small factor."""
    numbers = values.ravel().tolist() if isinstance(values, np.ndarray) else values
    _, largest, common = bit_sizes(numbers)
    if common > _SHORT_DENOMINATORS:
        denominators = {number.denominator for number in numbers}
        longest = max(denominators)
        common = longest.bit_length() + sum((other // gcd(other, longest)).bit_length() - 1 for other in denominators)
        return max(largest, 2 * common)
    return largest + 2 * common


def mean_bits(values: Array) -> float:
    """The mean size of exact numbers, or of finite doubles once they are made exact."""
    if not values.size:
        return 0.0
    if values.dtype == object:
        return bit_sizes(values.flat)[0] / values.size
    return 2 * (53 + float(abs(np.frexp(values)[1]).mean()))


def number_bits(*numbers: Any) -> float:
    """The total size of some exact numbers."""
    return bit_sizes(numbers)[0]


def evaluate_in_blocks(
    evaluate: Callable[..., Array],
    point: Sequence[Array],
    degrees: Sequence[int],
    coefficient_bits: float,
    *,
    results: int,
    temporaries: int,
    rounds: bool = False,
    precision: int = 0,
) -> Array:
    """An exact polynomial function at many points, with memory that stays close to the size of the output.

    `point` has an array for each variable, and these broadcast. `evaluate` takes a flat part of each, and gives
    an array with a row for each point. At one point it makes `temporaries` numbers, and keeps `results` of them.
    Those are exact, or doubles if it `rounds`, or mpfr of a `precision`.
    """
    bits = coefficient_bits + sum(degree * mean_bits(values) for degree, values in zip(degrees, point))
    if any(values.shape != point[0].shape for values in point):
        point = np.broadcast_arrays(*point)
    shape, count = point[0].shape, point[0].size
    if not rounds:  # NumPy holds doubles, and raises MemoryError by itself.
        require_numbers(count * results, precision or bits)
    step = math.ceil(_BLOCK_BYTES / (temporaries * number_bytes(bits + precision)))
    whole = None
    for start in range(0, max(count, 1), step):
        block = [values.flat[start : start + step] for values in point]
        if count > 1:  # A few points may be far longer than the mean.
            longest = (bit_sizes(values)[1] if values.dtype == object else mean_bits(values) for values in block)
            means = map(mean_bits, block)
            require_numbers(1, coefficient_bits + sum(map(math.prod, zip(degrees, longest))))
            bits = coefficient_bits + sum(map(math.prod, zip(degrees, means)))
        require_numbers(len(block[0]) * temporaries, bits + precision)
        part = evaluate(*block)
        if whole is None:
            whole = part if count <= step else np.empty((count, *part.shape[1:]), dtype=part.dtype)
        whole[start : start + step] = part
    assert whole is not None
    return whole.reshape((*shape, *whole.shape[1:]))

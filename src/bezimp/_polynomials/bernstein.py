"""Small pieces of Bernstein algebra on lists and arrays, for work that is not worth a kernel."""

from collections.abc import Callable, Sequence
from math import comb

import numpy as np
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._numbers.arrays import object_array
from .._numbers.hints import Array, Rational
from .._numbers.memory import combination_bits, mean_bits, number_bits
from .trivariate import transformed


def from_power(power: Sequence[Rational]) -> list[Rational]:
    degree = len(power) - 1
    require_numbers(2 * len(power), combination_bits(power) + degree)
    values = [mpq(value) / comb(degree, k) for k, value in enumerate(power)]
    for start in range(degree):
        values[start + 1 :] = [a + b for a, b in zip(values[start:], values[start + 1 :])]
    return values


def from_power_columns(power: Array) -> Array:
    return np.array([from_power(column) for column in power.T.tolist()], dtype=object).T


def product(first: Sequence[Rational], second: Sequence[Rational]) -> list[Rational]:
    m, n = len(first) - 1, len(second) - 1
    require_numbers(3 * (m + n + 1), combination_bits(first) + combination_bits(second) + m + n)
    total = [mpq(0)] * (m + n + 1)
    scaled = [comb(n, j) * b for j, b in enumerate(second)]
    for i, a in enumerate(first):
        weight = comb(m, i) * a
        total[i : i + n + 1] = [value + weight * b for value, b in zip(total[i:], scaled)]
    return [value / comb(m + n, k) for k, value in enumerate(total)]


def elevated(values: Sequence[Rational], degree: int) -> list[Rational]:
    steps = degree + 1 - len(values)
    return product(values, [mpq(1)] * (steps + 1)) if steps else list(map(mpq, values))


def at_one_degree(rows: Sequence[Sequence[Rational]], least: int = 0) -> list[list[Rational]]:
    degree = max(least, *(len(values) - 1 for values in rows))
    return [elevated(values, degree) for values in rows]


def to_power(coefficients: Array, low: Rational, high: Rational) -> Array:
    """Exact power coefficients along axis 0, from Bernstein coefficients on [low, high]."""
    result = coefficients.copy()
    degree = len(result) - 1
    require_numbers(2 * result.size, combination_bits(result) + degree * (number_bits(high - low) + 2))
    for k in range(1, degree + 1):
        result[k:] = result[k:] - result[k - 1 : -1]
    for k in range(degree + 1):
        result[k] = result[k] * (comb(degree, k) / (high - low) ** k)
    return shifted(result, -low)


def shifted(power: Array, offset: Rational) -> Array:
    """The power coefficients along axis 0 of p(t + offset)."""
    result = power.copy()
    if offset:
        require_numbers(result.size, combination_bits(result) + (len(result) - 1) * number_bits(offset))
    for start in range(len(result) - 1 if offset else 0):
        for k in range(len(result) - 2, start - 1, -1):
            result[k] = result[k] + result[k + 1] * offset
    return result


def power_derivative(power: Array, axis: int) -> Array:
    """Power coefficients in the same shape, so that in integers their values have the polynomial's denominator."""
    require_numbers(power.size, mean_bits(power))
    weighted = power.swapaxes(axis, -1) * np.arange(power.shape[axis]).astype(object)
    return np.concatenate([weighted[..., 1:], weighted[..., :1]], axis=-1).swapaxes(axis, -1)


def identity(order: int) -> Array:
    return object_array([mpq(0), mpq(1)], (2,))[np.eye(order, dtype=np.int8)]


def along_axes(values: Array, changes: Sequence[Callable[[Array], Array]]) -> Array:
    """An exact array after a linear change along each axis. Each change is a function that works along axis 0."""
    if values.ndim == 2:
        return changes[1](changes[0](values).T).T
    # Three axes hold too many numbers to reduce a fraction at every step.
    return transformed(values, [change(identity(count)) for change, count in zip(changes, values.shape)])


def change_matrix(degree: int, old: Sequence[float], new: Sequence[float], new_degree: int) -> Array:
    """The exact matrix from coefficients on one interval to those on another, dropping powers over `new_degree`."""
    start, width = mpq(new[0]), mpq(new[1]) - mpq(new[0])
    # Powers about the middle, since dropping those magnifies errors least.
    half = mpq(1, 2)
    centred = to_power(identity(degree + 1), *((mpq(end) - start) / width - half for end in old))
    return from_power_columns(shifted(centred[: new_degree + 1], -half))

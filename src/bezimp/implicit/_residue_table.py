"""The residues that the caller of a job on an executor holds between its two kinds of task."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import gcd, mpz

from .._native.bindings.prime_tasks import combined_terms, guessed_terms
from .._numbers.hints import Array

if TYPE_CHECKING:
    from .._native.bindings.prime_tasks import Packed

# The most residues that a task should hold.
TASK_RESIDUES = 2**18
# Even a short job is cut into so many tasks of each kind, if it has the primes and the terms.
LEAST_TASKS = 16
# Putting terms together starts with a product tree, which costs as much as several terms.
_LEAST_TERMS = 8
# Each prime has more bits than this.
_LEAST_PRIME_BITS = 25


def _bits(primes: Array) -> float:
    """A lower bound on log2 of the product. The factor covers the rounding here, and in a sum of such bounds."""
    return float(np.log2(primes).sum()) * (1 - 1e-9)


class ResidueTable:
    """It is stored in parts of a few terms each, so that the residues are freed as the terms take their place."""

    def __init__(self, term_count: int, expected_bits: float) -> None:
        rows = int(expected_bits / _LEAST_PRIME_BITS) + 16
        size = max(min(TASK_RESIDUES // rows, term_count // LEAST_TASKS), _LEAST_TERMS)
        # By their first terms. Each has a last column for the denominators.
        self._parts = {
            first: np.empty((rows, min(size, term_count - first) + 1), np.int32) for first in range(0, term_count, size)
        }
        self._count = 0
        self._primes: list[Array] = []
        self._denominators: list[Array] = []
        self._sums: list[Array] = []
        self.bits = 0.0

    def clear(self) -> None:
        self._parts.clear()

    def extend(self, primes: Array, residues: Array, sums: Array | None) -> None:
        start, self._count = self._count, self._count + len(primes)
        for first, part in self._parts.items():
            if len(part) < self._count:
                part = self._parts[first] = np.resize(part, (self._count * 5 // 4, part.shape[1]))
            part[start : self._count, :-1] = residues[:, first : first + part.shape[1] - 1]
        self._primes.append(primes)
        self._denominators.append(residues[:, -1].copy())
        if sums is not None:
            self._sums.append(sums)
        self.bits += _bits(primes)

    def clear_fractions(self, scale: "Packed") -> bool:
        """Sets the denominators so that the sums are short integers, if it can. The terms then nearly always are."""
        sums = np.concatenate(self._sums)
        values = guessed_terms(np.concatenate(self._primes), sums, scale)
        if values is None:
            return False
        place, start = int(np.argmax(abs(values))), 0
        for primes, denominators in zip(self._primes, self._denominators):
            moduli = primes.astype(int).tolist()
            value = int(values[place] % math.prod(moduli))
            for k, (prime, residue) in enumerate(zip(moduli, sums[start : start + len(moduli), place].tolist())):
                quotient = residue * pow(value, -1, prime) if value % prime else 0
                denominators[k] = (quotient + prime // 2) % prime - prime // 2
            start += len(moduli)
        # A prime that divides the sum drops out.
        self.bits = _bits(np.concatenate(self._primes)[np.concatenate(self._denominators) != 0])
        return self.bits > 0

    def divide_by_content(self) -> int | None:
        """Divides the terms by the gcd of their sums, and returns its bits. None if a prime divides that."""
        lengths, limbs = combined_terms(np.concatenate(self._primes), np.concatenate(self._sums), 1)
        sums = np.split(limbs.astype("<u8"), np.cumsum(abs(lengths))[:-1])
        content = gcd(*(mpz(int.from_bytes(value.tobytes(), "little")) for value in sums))
        for primes, denominators in zip(self._primes, self._denominators):
            moduli = primes.astype(np.int64)
            rest = content % math.prod(moduli.tolist())
            factors = np.array([int(rest % prime) for prime in moduli.tolist()])
            if not factors.all():
                return None
            denominators[:] = (denominators * factors + moduli // 2) % moduli - moduli // 2
        return int(content.bit_length())

    def parts(self) -> Iterator[tuple[int, Array, Array]]:
        """Gives away each part's first term, primes and residues."""
        primes, denominators = np.concatenate(self._primes), np.concatenate(self._denominators)
        usable = slice(None) if denominators.all() else denominators != 0
        while self._parts:
            first, part = self._parts.popitem()
            part[: self._count, -1] = denominators
            yield first, primes[usable], part[: self._count][usable]

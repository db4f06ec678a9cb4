from typing import TypeAlias

from ..._numbers.hints import Array

Packed: TypeAlias = tuple[Array, Array]
Problem: TypeAlias = tuple[tuple[str, bytes, int, float, float], Packed]

def residues_modulo(problem: Problem, primes: Array, workers: int) -> Array: ...
def combined_terms(primes: Array, residues: Array, workers: int) -> Packed: ...
def guessed_terms(primes: Array, residues: Array, scale: Packed) -> Array | None: ...

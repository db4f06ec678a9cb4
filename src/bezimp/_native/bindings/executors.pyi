from ..._numbers.hints import Floats
from .prime_tasks import Packed, Problem

def first_primes(count: int) -> Floats: ...

class OpenJob:
    problem: Problem
    term_count: int
    least_primes: int
    operations: float
    used: int
    def store(self, first: int, packed: Packed) -> None: ...

class Delegating: ...

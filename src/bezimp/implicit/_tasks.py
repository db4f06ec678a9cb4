"""What runs on an executor's workers. A task's arguments are all that it needs."""

import sys
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

import numpy as np

from .._native.bindings.prime_tasks import combined_terms, residues_modulo
from .._numbers.hints import Array
from .._numbers.options import thread_count

VERSION_NAME = "bezimp:__version__"
# So many random sums of coprime integers share a factor about once in 4,000 times, which only costs more primes.
SUM_COUNT = 12
# With weights up to this, the sums of a surface's residues are exact in doubles.
_LARGEST_WEIGHT = 127


def check_version(callers: str, workers: str) -> None:
    if callers != workers:
        raise RuntimeError(f"a worker has bezimp {workers}, but the caller has {callers}; install the same on both")


def build() -> str:
    """Tasks hold structs as bytes, so the byte order counts too."""
    return f"{resolve_name(VERSION_NAME)}{' (big-endian)' if sys.byteorder == 'big' else ''}"


def weighted_sums(primes: Array, residues: Array, seed: int) -> Array:
    """The table of a few random sums of the terms, which show the terms' common divisor or denominator."""
    size = SUM_COUNT, residues.shape[1] - 1
    weights = np.random.RandomState(seed).randint(-_LARGEST_WEIGHT, _LARGEST_WEIGHT + 1, size, np.int32)
    sums = np.einsum("pk,sk->ps", residues[:, :-1].astype(float), weights.astype(float)).astype(np.int64)
    moduli = primes.astype(np.int64)[:, None]
    return np.column_stack([(sums + moduli // 2) % moduli - moduli // 2, residues[:, -1]]).astype(np.int32)


def _residues(problem: Any, primes: Array, seed: int | None, workers: int) -> tuple[Array, Array, Array | None]:
    """The lucky primes, their table, and with a seed that of the sums."""
    residues = residues_modulo(problem, primes, workers)
    if not (lucky := residues[:, -1] != 0).all():
        primes, residues = primes[lucky], residues[lucky]
    return primes, residues, None if seed is None else weighted_sums(primes, residues, seed)


_STEPS: dict[str, Callable[..., Any]] = {"residues": _residues, "terms": combined_terms}


def run_task(callers_build: str, label: str, step: str, workers: int, *arguments: Any) -> Any:
    """Every version must keep this name and its first argument, so that it can refuse another's tasks.

    The label is unique, since Dask takes equal tasks for one, and two jobs would then cancel each other's.
    """
    check_version(callers_build, build())
    return _STEPS[step](*arguments, thread_count(workers))

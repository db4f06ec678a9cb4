"""One exact equation on an executor.

Tasks of a first kind find all the terms modulo a few primes, and those of a second put a few terms together from all
the primes. Between the two, the caller only holds the residues, at four bytes each.
"""

from concurrent.futures import Executor
from itertools import islice
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any
from uuid import uuid4

import numpy as np

from .._native.bindings.executors import Delegating, OpenJob, first_primes
from .._numbers.errors import shorten
from .._numbers.hints import Progress
from .._numbers.options import thread_count
from ._residue_table import LEAST_TASKS, TASK_RESIDUES, ResidueTable
from ._task_queue import TaskQueue
from ._tasks import VERSION_NAME, build, check_version, run_task

if TYPE_CHECKING:
    from .._native.bindings.prime_tasks import Packed

# So many primes fill the vectors of every instruction set.
_GROUP = 8
# It only guesses how many primes are needed; their true bits are counted.
_BITS_A_PRIME = 26.69
# The engine's estimate of operations, times a task's primes, that takes about a tenth of a second.
_TASK_OPERATIONS = 1.5e9
_MOST_PENDING = 2048
# How much longer than the terms their weighted sums may be.
_SUM_BITS = 25
_LIMB_BITS = 64
# The modulus grows by this factor while a surface's sums are no short fractions.
_GROWTH = 1.3
# The shares of the two kinds of task in the progress report.
_RESIDUES_SHARE, _TERMS_SHARE = 0.8, 0.15


class Distribution(Delegating):
    """Stands in for the `progress` of one call, whose engine then asks it for the terms."""

    def __init__(self, executor: Executor, workers: int, progress: Progress, any_scale: bool) -> None:
        if not callable(getattr(executor, "submit", None)) or hasattr(executor, "get_executor"):
            raise TypeError(
                f"executor must be a concurrent.futures.Executor, such as a Dask client's get_executor(), "
                f"not {shorten(executor)}"
            )
        self._executor, self._workers, self._progress = executor, workers, progress
        self._done, self._any_scale = 0.0, any_scale
        self._attempts = 0

    def __call__(self, fraction: float = 0.0) -> None:
        self._done = max(self._done, fraction)
        if self._progress is not None:
            self._progress(self._done)

    def find_terms(self, job: OpenJob, bits: float, scale: "Packed | None") -> float:
        """As `delegated_terms` in multimodular/delegate.pyx."""
        if not self._attempts:
            self._check_a_worker()
        self._attempts += 1
        table = ResidueTable(job.term_count, bits)
        try:
            if scale is None and self._any_scale:
                if self._find_primitive_terms(job, table, bits):
                    return table.bits
                table = ResidueTable(job.term_count, bits)
            if scale is None:
                self._gather(job, table, bits, None)
            elif not self._gather_until_integers(job, table, bits + _SUM_BITS, scale):
                return 0.0
            self._combine(job, table)
            return table.bits
        finally:
            table.clear()  # A traceback must not keep it alive.

    def _gather_until_integers(self, job: OpenJob, table: ResidueTable, bits: float, scale: "Packed") -> bool:
        """Adds primes until a surface's sums are short fractions, which it clears. False for lack of lucky primes."""
        while self._gather(job, table, bits, self._attempts, may_fail=True):
            if table.clear_fractions(scale):
                return True
            bits = _GROWTH * max(bits, table.bits)
        return False

    def _find_primitive_terms(self, job: OpenJob, table: ResidueTable, bits: float) -> bool:
        """Has the workers divide by a guess at the terms' content, which would be much of the caller's work.

        A result times the guess is congruent to its term, so the two are equal if both are under half the modulus.
        """
        self._gather(job, table, bits + _SUM_BITS + _LIMB_BITS, self._attempts)
        divisor_bits = table.divide_by_content()
        return divisor_bits is not None and self._combine(job, table) + divisor_bits < table.bits - 1

    def _check_a_worker(self) -> None:
        """Each task checks too, but a release without executors could not even unpickle one."""
        with TaskQueue(self._executor, self) as tasks:
            tasks.submit(0, resolve_name, VERSION_NAME)
            check_version(resolve_name(VERSION_NAME), tasks.take()[1])

    def _submit(self, tasks: TaskQueue, key: int, step: str, *arguments: Any) -> None:
        tasks.submit(key, run_task, build(), uuid4().hex, step, self._workers, *arguments)

    def _gather(self, job: OpenJob, table: ResidueTable, bits: float, seed: int | None, may_fail: bool = False) -> bool:
        """Extends the table to over so many bits, with sums if there is a seed. It fails for lack of lucky primes."""
        most = min(
            _TASK_OPERATIONS / job.operations, TASK_RESIDUES / job.term_count, bits / _BITS_A_PRIME / LEAST_TASKS
        )
        size = _GROUP * max(int(max(most, job.least_primes) / _GROUP), thread_count(self._workers))
        primes, asked = np.empty(0), 0
        with TaskQueue(self._executor, self) as tasks:
            while table.bits <= bits:
                missing = _GROUP * (int((bits - table.bits) / _BITS_A_PRIME / _GROUP) + 1) - asked
                if len(primes) < job.used + missing:
                    primes = first_primes((job.used + missing) * 65 // 64)  # Later primes are a little shorter.
                while missing > 0 and len(tasks) < _MOST_PENDING:
                    count = min(size, missing)
                    self._submit(tasks, count, "residues", job.problem, primes[job.used : job.used + count], seed)
                    job.used, asked, missing = job.used + count, asked + count, missing - count
                count, part = tasks.take()
                asked -= count
                table.extend(*part)
                if may_fail and not table.bits:
                    return False
                self._done = max(self._done, _RESIDUES_SHARE * min(table.bits / bits, 1))
        return True

    def _combine(self, job: OpenJob, table: ResidueTable) -> int:
        """Returns a bound on the terms' bits."""
        parts, stored, limbs = table.parts(), 0, 0
        with TaskQueue(self._executor, self) as tasks:
            while stored < job.term_count:
                for first, primes, residues in islice(parts, _MOST_PENDING - len(tasks)):
                    self._submit(tasks, first, "terms", primes, residues)
                first, terms = tasks.take()
                job.store(first, terms)
                stored, limbs = stored + len(terms[0]), max(limbs, int(abs(terms[0]).max()))
                self._done = max(self._done, _RESIDUES_SHARE + _TERMS_SHARE * stored / job.term_count)
        return _LIMB_BITS * limbs

"""Shares the rows of an exact batch among threads, by rough estimates of their cost in microseconds."""

import numpy as np

from .._native.bindings.exact_batches import PENDING_STATUS, BatchJob
from .._native.bindings.memory import bit_sizes, require_numbers
from .._numbers.hints import Array, Floats, Progress

# Cheap rows go out together in steps of this cost, which hides the cost of a step.
_STEP_COST = 300.0
# From this cost on, a single row gains from threads of its own.
_THREADED_COST = 5000.0
# Up to this degree, long numbers are multiplied in GMP on one thread.
_UNTHREADED_DEGREE = 4
# The first pass is short beside any job that lasts long enough to report, unless it is all of the job.
_FIRST_PASS_SHARE = 0.5


def _part(progress: Progress, start: float, share: float) -> Progress:
    if progress is None:
        return None
    return lambda fraction: progress(min(start + share * fraction, 1.0))


def _estimates(job: BatchJob, rows: Array, patches: dict[int, Array]) -> tuple[Floats, Floats]:
    """The cost and the degree of each equation. The powers and the factors fit timings of random input."""
    degrees, bits = job.sizes[rows].T.astype(float)
    terms, result_bits = (degrees + 1) * (degrees + 2) / 2, 2 * degrees * (bits + degrees)
    costs = 5 + terms * result_bits * (terms + 100 + result_bits**0.6) / 1e5
    # A curve's equation is seldom much smaller than this. A patch's may be, so its own kernel checks.
    require_numbers(len(rows), float((terms * result_bits)[degrees >= 0].sum()) / len(rows) / 2)
    for place, grid in zip(np.searchsorted(rows, list(patches)), patches.values()):
        degrees[place] = degree = 2 * (grid.shape[1] - 1) * (grid.shape[2] - 1)
        costs[place] = 50 + degree**5 * (bit_sizes(grid.flat)[1] + 10) / 2000
    return costs, degrees


def run_job(job: BatchJob, patches: dict[int, Array], workers: int, progress: Progress) -> bool:
    """Finds every row, given the terms of those that are patches. False if doubles cannot hold a stack's integers."""
    reported = 0.0

    def report_first_pass(fraction: float) -> None:
        nonlocal reported
        reported = fraction * _FIRST_PASS_SHARE
        if progress is not None:
            progress(reported)

    job.find_short(workers, None if progress is None else report_first_pass)
    rows = np.flatnonzero(job.equations.heads[:, 0] == PENDING_STATUS)
    if not len(rows):
        return True
    if not patches and job.sizes[rows, 0].min() < 0:
        return False
    costs, degrees = _estimates(job, rows, patches)
    # The dearest go first, so that the cheap ones fill the gaps at the end.
    order = np.argsort(-costs, kind="stable")
    rows, costs, degrees = rows[order], costs[order], degrees[order]
    remaining = np.cumsum(costs[::-1])[::-1]
    scale = (1 - reported) / remaining[0]
    # A row that would keep the other threads waiting gets them all.
    alone = (costs > _THREADED_COST) & (degrees > _UNTHREADED_DEGREE) & (2 * workers * costs > remaining)
    for row, cost in zip(rows[alone], costs[alone] * scale):
        job.find(np.array([row]), np.array([0, 1]), workers, _part(progress, reported, cost))
        reported += cost
        if progress is not None:
            progress(min(reported, 1.0))
    rows, costs = rows[~alone], costs[~alone]
    if len(rows):
        steps = (np.cumsum(costs) - costs) // _STEP_COST
        starts = np.flatnonzero(np.diff(steps, prepend=-1, append=np.inf))
        job.find(rows, starts, workers, _part(progress, reported, 1 - reported))
    return True

"""`implicitize_many`, which checks its options and chooses between a float batch and an exact one."""

from __future__ import annotations

from .._arguments.stacks import warn_of_bad_rows
from .._numbers.errors import shorten
from .._numbers.hints import ArrayLike, CurveSource, Progress
from .._numbers.options import distance_tolerance, thread_count, tolerance
from ._batch import ImplicitBatch
from ._float_batch import float_state


def implicitize_many(
    points: CurveSource,
    weights: ArrayLike | None = None,
    *,
    exact: bool = False,
    tol: float | None = None,
    rtol: float = 1e-12,
    workers: int = 1,
    progress: Progress = None,
) -> ImplicitBatch:
    """The float or exact equations of N curves, in their order, as `implicitize` gives them.

    A bad row, such as a single point or a NaN, costs no other row its result: it is listed in ``failed``, with one
    warning for all.

    Parameters
    ----------
    points : array-like of shape (N, n+1, 2), or a Path, a Drawing or a list of curves of any degrees
        An array may have any strides and any real dtype, or be complex with shape (N, n+1); its values are taken as
        doubles, unless `exact`. With mixed degrees, n is the highest.
    weights : array-like of shape (N, n+1) or (n+1,), optional
    exact : bool
        True takes every number at its exact value, and ``batch[k]`` is then ``implicitize(points[k], exact=True)``.
        A list may then hold patches too. It takes no positive `tol`, and `rtol` has no effect.
    tol, rtol, workers, progress
        As for `implicitize`.

    Examples
    --------
    >>> batch = implicitize_many([[(0, 0), (1, 2), (2, 0)], [(0, 0), (1, 1), (3, 3)]])
    >>> batch.coefficients.shape, batch.total_degrees.tolist()
    ((2, 3, 3), [2, 1])
    >>> print(implicitize_many([[(0, 0), (1, 2), (2, 0)], [(0, 0), ("1/3", 1)]], exact=True)[1])
    3*x - y = 0
    """
    options = distance_tolerance(tol, False), tolerance(rtol, "rtol"), thread_count(workers)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function of the fraction done, not {shorten(progress)}")
    batch = ImplicitBatch.__new__(ImplicitBatch)
    if exact:
        from ._exact_batch import exact_rows  # It loads the kernels for patches.

        if options[0]:
            raise ValueError("an exact batch takes its numbers as they are, so it takes no positive tol")
        batch._rows = exact_rows(points, weights, options[2], progress)
    else:
        batch.__setstate__({**float_state(points, weights, options, progress), "rtol": options[1]})
    if (exact or batch.escalated[1]) and batch.total_degrees.min(initial=0) < 0:
        warn_of_bad_rows(batch.failed, "rows" if exact else "curves", stacklevel=2)
    if progress is not None:
        progress(1.0)
    return batch

"""The equations of many curves at once: the batch type, and the work for float ones."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from gmpy2 import mpz

from .._arguments.stacks import listed, real_rows, stacked, warn_of_bad_rows
from .._native.bindings.call import status_text
from .._native.bindings.implicitization import fill_batch, float_equation
from .._numbers.arrays import as_array, contiguous_doubles, frozen, is_contiguous_doubles, to_floats
from .._numbers.complex_points import as_pairs, is_complex_row
from .._numbers.errors import shorten
from .._numbers.hints import Array, ArrayLike, CurveSource, Floats, Progress, Tolerance
from .._numbers.options import distance_tolerance, thread_count, tolerance
from .._support.classes import public
from ..curve import Curve
from ..curve._input import check_points_shape, starts_with_point
from ._forms import HALF_ULP, DoubleForm
from ._implicit import Implicit, equation_of
from ._mixed_degrees import raised

if TYPE_CHECKING:
    from ._exact_batch import ExactRows

_Options: TypeAlias = tuple[Tolerance, float, int]  # tol, rtol and the number of threads

# Input that is not contiguous float64 is converted this many numbers at a time, so that memory does not grow with N.
_CONVERTED_AT_ONCE = 1 << 18
# Progress is reported between so many parts of an array, unless they would be too short to keep the threads busy.
_PROGRESS_REPORTS, _ROWS_A_WORKER = 50, 1024


@public
class ImplicitBatch:
    """The equations that `implicitize_many` found. Immutable; ``batch[k]`` is one `Implicit`."""

    __slots__ = ("_boxes", "_coefficients", "_degrees", "_errors", "_escalated", "_rows", "_rtol", "_unraised")
    # An exact batch has only this, and a float batch has None here.
    _rows: ExactRows | None

    def __init__(self) -> None:
        raise TypeError("an ImplicitBatch comes from bezimp.implicitize_many")

    def __getstate__(self) -> dict[str, Any]:
        if self._rows is not None:
            return {"version": 2, **self._rows.state()}
        state = {name[1:]: getattr(self, name) for name in self.__slots__}
        return {"version": 1, **{name: value for name, value in state.items() if value is not None}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "words" in state:
            from ._exact_batch import ExactRows

            self._rows = ExactRows.from_state(state)
            return
        self._rows = None
        self._coefficients, self._boxes, self._errors, self._degrees = (
            frozen(state[name]) for name in ("coefficients", "boxes", "errors", "degrees")
        )
        self._rtol: float = state["rtol"]
        self._escalated: tuple[int, int] = state["escalated"]
        # For mixed degrees: each equation's own shape, its coefficients in the corner of the batch's, and its error.
        self._unraised: tuple[Array, Floats, Floats] | None = state.get("unraised")

    @property
    def exact(self) -> bool:
        """Whether the equations are exact. Such a batch has no `coefficients`, `boxes` or `escalated`."""
        return self._rows is not None

    def _require_floats(self, name: str, advice: str) -> None:
        if self._rows is not None:
            raise AttributeError(f"an exact batch has no {name}; {advice}")

    def power_coefficients(self) -> Array:
        """For an exact batch, a new array of mpz whose [k, i, j] multiplies x**i * y**j in equation k.

        Patches add an axis for z. Lower degrees are padded with zeros, and a bad row is all zeros.
        """
        if (rows := self._rows) is None:
            raise TypeError("a float batch has Bernstein .coefficients; for powers use batch[k].power_coefficients()")
        if 0 < (patches := rows.patch_count()) < len(self):
            raise ValueError("curves and patches do not fit in one array; use batch[k].power_coefficients()")
        result = np.full((len(self), *rows.shapes.max(axis=0, initial=1)[: 3 if patches else 2]), mpz(0), dtype=object)
        for k in np.flatnonzero(rows.total_degrees >= 0).tolist():
            power = rows.packed.power(k)
            result[k][tuple(map(slice, power.shape))] = power
        return result

    @property
    def coefficients(self) -> Floats:
        """(N, n+1, n+1). An equation of lower degree is raised to this shape, and a bad row is NaN."""
        self._require_floats("array of Bernstein coefficients", "use power_coefficients() or batch[k].coefficients")
        return self._coefficients

    @property
    def boxes(self) -> Floats:
        """(N, 4): x0, x1, y0, y1."""
        self._require_floats("boxes", "each of its equations is on the unit square or cube")
        return self._boxes

    @property
    def errors(self) -> Floats:
        """(N,): each equation's proven error bound, which is 0 if it is exact. A bad row has NaN."""
        return self._errors if self._rows is None else frozen(np.where(self.total_degrees < 0, np.nan, 0.0))

    @property
    def total_degrees(self) -> Array:
        """(N,), with -1 for a bad row."""
        return self._degrees[:, 2] if self._rows is None else self._rows.total_degrees

    @property
    def failed(self) -> Mapping[int, str]:
        """The cause for each bad row, by index."""
        statuses = self._degrees[:, 0] if self._rows is None else self._rows.statuses
        return {int(k): status_text(statuses[k]) for k in np.flatnonzero(self.total_degrees < 0)}

    @property
    def escalated(self) -> tuple[int, int]:
        """How many curves needed more than plain doubles, and how many of those needed exact arithmetic."""
        self._require_floats("count of escalated curves", "all of its arithmetic is exact")
        return self._escalated

    def __len__(self) -> int:
        return len(self.total_degrees)

    def __getitem__(self, index: int) -> Implicit:
        """At its lowest degrees, unless lowering them would cost the digits that rtol asked for."""
        k = operator.index(index)
        if self._rows is not None:
            if self._rows.total_degrees[k] < 0:
                raise ValueError(f"row {k} has no equation: {status_text(self._rows.statuses[k])}")
            return self._rows.equation(k % len(self))
        in_x, in_y, total = self._degrees[k].tolist()
        if total < 0:
            raise ValueError(f"curve {k} has no equation: {status_text(in_x)}")
        coefficients, error = self._coefficients[k], self._errors[k]
        if self._unraised is not None:
            (rows, columns), corner, error = (array[k] for array in self._unraised)
            coefficients = corner[:rows, :columns]
        box = tuple(self._boxes[k].tolist())
        stored = DoubleForm(frozen(coefficients.copy()), total, box, float(error), self._rtol)
        lowest = stored.changed(box, (in_x + 1, in_y + 1))
        return equation_of(lowest if lowest.error <= self._rtol else stored)

    def __iter__(self) -> Iterator[Implicit]:
        return (self[k] for k in range(len(self)))

    def __repr__(self) -> str:
        if self._rows is not None:
            degree, bad = self.total_degrees.max(initial=0), np.count_nonzero(self.total_degrees < 0)
            failed = f", {bad:,} failed" if bad else ""
            return f"<ImplicitBatch of {len(self):,} exact equations of degree up to {degree}{failed}>"
        return f"<ImplicitBatch of {len(self):,} curves of degree {self._coefficients.shape[1] - 1}>"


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
        batch.__setstate__({**_float_state(points, weights, options, progress), "rtol": options[1]})
    if (exact or batch.escalated[1]) and batch.total_degrees.min(initial=0) < 0:
        warn_of_bad_rows(batch.failed, "rows" if exact else "curves", stacklevel=2)
    if progress is not None:
        progress(1.0)
    return batch


def _float_state(points: Any, weights: Any, options: _Options, progress: Progress) -> dict[str, Any]:
    items = listed(points, weights, "points")
    if items is None or (not items and np.asarray(points).ndim == 3):
        return _of_one_degree(*stacked(real_rows(points, "points"), weights, "points"), options, progress)
    if (stack := _as_one_array(items)) is not None:
        return _of_one_degree(stack, None, options, progress)
    return _of_any_degrees(items, options, progress)


def _as_one_array(items: list[Any]) -> Array | None:
    """Real control points of one degree, which are quicker to read together. None for any other list."""
    if not set(map(type, items)) <= {list, tuple, np.ndarray}:
        return None
    try:
        return stacked(items, None, "points")[0]
    except (TypeError, ValueError):
        if starts_with_point(items) and not any(map(is_complex_row, items)):
            raise  # These are the points of one curve, and the error gives the shape that is needed.
        return None


def _empty_arrays(count: int, side: int) -> dict[str, Array]:
    return {
        "coefficients": np.empty((count, side, side)),
        "boxes": np.empty((count, 4)),
        "errors": np.empty(count),
        "degrees": np.empty((count, 3), dtype=np.int16),
    }


def _of_one_degree(
    points: Array, weights: Array | None, options: _Options, progress: Progress = None
) -> dict[str, Any]:
    count, side = points.shape[:2]
    arrays = _empty_arrays(count, side)
    ready = is_contiguous_doubles(points) and (weights is None or is_contiguous_doubles(weights))
    step = max(count if ready else _CONVERTED_AT_ONCE // side, 1)
    if progress is not None:
        step = min(step, max(count // _PROGRESS_REPORTS, _ROWS_A_WORKER * options[2]))
    beyond_doubles = exact = 0
    for start in range(0, count, step):
        rows = slice(start, start + step)
        tally = fill_batch(
            contiguous_doubles(points[rows]),
            None if weights is None else contiguous_doubles(weights[rows]),
            *options,
            *(array[rows] for array in arrays.values()),
        )
        beyond_doubles, exact = beyond_doubles + tally[0], exact + tally[1]
        if progress is not None and start + step < count:
            progress((start + step) / count)
    return {**arrays, "escalated": (beyond_doubles, exact)}


def _of_one_curve(curve: Curve, options: _Options) -> dict[str, Any]:
    """For a curve that control points in doubles cannot express."""
    tol, rtol, workers = options
    try:
        found, box, error, total, _, _ = float_equation(curve._for_kernel(tol), 0, True, tol, rtol, None, workers, None)
    except (ValueError, OverflowError):
        # The kernel names the cause, given a row with the same fault: one point, or numbers beyond doubles.
        return _of_one_degree(np.full((1, 2, 2), 0.0 if curve._is_point() else np.inf), None, options)
    degrees = [(len(found) - 1, found.shape[1] - 1, total)]
    arrays = {"coefficients": found[None], "boxes": [box], "errors": np.array([error]), "degrees": degrees}
    return {**arrays, "escalated": (1, 1)}


def _net_or_curve(item: Any, tol: Tolerance) -> tuple[Floats, Floats | None] | Curve:
    """Bare control points are taken as doubles, and need not be finite: the kernel lists such a row as failed."""
    if isinstance(item, Curve):
        return item._for_exact_kernel(tol).net_in_doubles() or item._at_tolerance(tol)
    if not starts_with_point(item):
        if not is_complex_row(item):
            return _net_or_curve(Curve(item), tol)
        item = as_pairs(item, "points")
    points = to_floats(as_array(item, "points", finite=False))
    check_points_shape(points.shape)
    return points, None


def _of_any_degrees(items: list[Any], options: _Options, progress: Progress) -> dict[str, Any]:
    tol, rtol, workers = options
    groups, others = defaultdict(list), {}
    for place, item in enumerate(items):
        try:
            net = _net_or_curve(item, tol)
        except (TypeError, ValueError) as error:
            raise type(error)(f"points[{place}]: {error}") from None
        if isinstance(net, tuple):
            points, weights = net
            groups[len(points), weights is None].append((place, points, weights))
        else:
            others[place] = net
    side = max([count for count, _ in groups] + [curve.degree + 1 for curve in others.values()] + [2])
    arrays = _empty_arrays(len(items), side)
    shapes = np.empty((len(items), 2), dtype=np.int16)
    corners, errors = np.zeros_like(arrays["coefficients"]), np.empty(len(items))

    def store(places: Array, part: dict[str, Any]) -> Array:
        """Returns which rows missed rtol by being raised."""
        _, rows, columns = part["coefficients"].shape
        shapes[places], errors[places] = (rows, columns), part["errors"]
        corners[places, :rows, :columns] = part["coefficients"]
        arrays["boxes"][places], arrays["degrees"][places] = part["boxes"], part["degrees"]
        arrays["coefficients"][places], arrays["errors"][places] = raised(part["coefficients"], part["errors"], side)
        missed: Array = (arrays["errors"][places] > rtol) & (part["errors"] > HALF_ULP)
        return missed

    # Raising magnifies an error, so an equation that then misses rtol is found again, correctly rounded.
    rounding = tol, 0.0, workers
    escalated, done = np.zeros(2, dtype=int), 0
    for members in groups.values():
        indices, nets, given = zip(*members)
        places, points = np.array(indices), np.concatenate(nets).reshape(len(nets), -1, 2)
        weights = None if given[0] is None else np.array(given)
        part = _of_one_degree(points, weights, options)
        escalated += part["escalated"]
        if (again := store(places, part)).any():
            store(places[again], _of_one_degree(points[again], None if weights is None else weights[again], rounding))
        if progress is not None and (done := done + len(members)) < len(items):
            progress(done / len(items))
    for place, curve in others.items():
        part = _of_one_curve(curve, options)
        escalated += part["escalated"]
        if store(np.array([place]), part).any():
            store(np.array([place]), _of_one_curve(curve, rounding))
        if progress is not None and (done := done + 1) < len(items):
            progress(done / len(items))
    unraised = None if (shapes == side).all() else (shapes, corners, errors)
    return {**arrays, "escalated": tuple(escalated.tolist()), "unraised": unraised}

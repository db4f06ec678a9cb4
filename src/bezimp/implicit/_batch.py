"""Float equations of many curves at once."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from .._arguments.stacks import listed, real_rows, stacked, warn_of_bad_rows
from .._native.bindings.call import status_text
from .._native.bindings.implicitization import fill_batch, float_equation
from .._numbers.arrays import as_array, contiguous_doubles, frozen, is_contiguous_doubles, to_floats
from .._numbers.complex_points import as_pairs, is_complex_row
from .._numbers.hints import Array, ArrayLike, CurveSource, Floats, Tolerance
from .._numbers.options import distance_tolerance, thread_count, tolerance
from .._support.classes import public
from ..curve import Curve
from ..curve._input import check_points_shape, starts_with_point
from ._forms import HALF_ULP, DoubleForm
from ._implicit import Implicit, equation_of
from ._mixed_degrees import raised

_Options: TypeAlias = tuple[Tolerance, float, int]  # tol, rtol and the number of threads

# Input that is not contiguous float64 is converted this many numbers at a time, so that memory does not grow with N.
_CONVERTED_AT_ONCE = 1 << 18


@public
class ImplicitBatch:
    """The equations that `implicitize_many` found. Immutable; ``batch[k]`` is one `Implicit`."""

    __slots__ = ("_boxes", "_coefficients", "_degrees", "_errors", "_escalated", "_rtol", "_unraised")

    def __init__(self) -> None:
        raise TypeError("an ImplicitBatch comes from bezimp.implicitize_many")

    def __getstate__(self) -> dict[str, Any]:
        state = {name[1:]: getattr(self, name) for name in self.__slots__}
        return {"version": 1, **{name: value for name, value in state.items() if value is not None}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._coefficients, self._boxes, self._errors, self._degrees = (
            frozen(state[name]) for name in ("coefficients", "boxes", "errors", "degrees")
        )
        self._rtol: float = state["rtol"]
        self._escalated: tuple[int, int] = state["escalated"]
        # For mixed degrees: each equation's own shape, its coefficients in the corner of the batch's, and its error.
        self._unraised: tuple[Array, Floats, Floats] | None = state.get("unraised")

    @property
    def coefficients(self) -> Floats:
        """(N, n+1, n+1). An equation of lower degree is raised to this shape, and a bad row is NaN."""
        return self._coefficients

    @property
    def boxes(self) -> Floats:
        """(N, 4): x0, x1, y0, y1."""
        return self._boxes

    @property
    def errors(self) -> Floats:
        """(N,): each equation's proven error bound."""
        return self._errors

    @property
    def total_degrees(self) -> Array:
        """(N,), with -1 for a bad row."""
        return self._degrees[:, 2]

    @property
    def failed(self) -> Mapping[int, str]:
        """The cause for each bad row, by index."""
        return {int(k): status_text(self._degrees[k, 0]) for k in np.flatnonzero(self.total_degrees < 0)}

    @property
    def escalated(self) -> tuple[int, int]:
        """How many curves needed more than plain doubles, and how many of those needed exact arithmetic."""
        return self._escalated

    def __len__(self) -> int:
        return len(self._errors)

    def __getitem__(self, index: int) -> Implicit:
        """At its lowest degrees, unless lowering them would cost the digits that rtol asked for."""
        k = operator.index(index)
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
        return f"<ImplicitBatch of {len(self):,} curves of degree {self._coefficients.shape[1] - 1}>"


def implicitize_many(
    points: CurveSource,
    weights: ArrayLike | None = None,
    *,
    tol: float | None = None,
    rtol: float = 1e-12,
    workers: int = 1,
) -> ImplicitBatch:
    """The float equations of N curves, in their order, as `implicitize` gives them.

    A bad row, such as a single point or a NaN, costs no other row its result: it is listed in ``failed``, with one
    warning for all.

    Parameters
    ----------
    points : array-like of shape (N, n+1, 2), or a Path, a Drawing or a list of curves of any degrees
        An array may have any strides and any real dtype, or be complex with shape (N, n+1); its values are taken as
        doubles. With mixed degrees, n is the highest.
    weights : array-like of shape (N, n+1) or (n+1,), optional
    tol, rtol, workers
        As for `implicitize`.

    Examples
    --------
    >>> batch = implicitize_many([[(0, 0), (1, 2), (2, 0)], [(0, 0), (1, 1), (3, 3)]])
    >>> batch.coefficients.shape, batch.total_degrees.tolist()
    ((2, 3, 3), [2, 1])
    """
    options = distance_tolerance(tol, False), tolerance(rtol, "rtol"), thread_count(workers)
    items = listed(points, weights, "points")
    if items is None or (not items and np.asarray(points).ndim == 3):
        state = _of_one_degree(*stacked(real_rows(points, "points"), weights, "points"), options)
    elif (stack := _as_one_array(items)) is not None:
        state = _of_one_degree(stack, None, options)
    else:
        state = _of_any_degrees(items, options)
    batch = ImplicitBatch.__new__(ImplicitBatch)
    batch.__setstate__({**state, "rtol": options[1]})
    if batch.escalated[1] and batch.total_degrees.min() < 0:
        warn_of_bad_rows(batch.failed, "curves", stacklevel=2)
    return batch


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


def _of_one_degree(points: Array, weights: Array | None, options: _Options) -> dict[str, Any]:
    count, side = points.shape[:2]
    arrays = _empty_arrays(count, side)
    ready = is_contiguous_doubles(points) and (weights is None or is_contiguous_doubles(weights))
    step = max(count if ready else _CONVERTED_AT_ONCE // side, 1)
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


def _of_any_degrees(items: list[Any], options: _Options) -> dict[str, Any]:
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
    escalated = np.zeros(2, dtype=int)
    for members in groups.values():
        indices, nets, given = zip(*members)
        places, points = np.array(indices), np.concatenate(nets).reshape(len(nets), -1, 2)
        weights = None if given[0] is None else np.array(given)
        part = _of_one_degree(points, weights, options)
        escalated += part["escalated"]
        if (again := store(places, part)).any():
            store(places[again], _of_one_degree(points[again], None if weights is None else weights[again], rounding))
    for place, curve in others.items():
        part = _of_one_curve(curve, options)
        escalated += part["escalated"]
        if store(np.array([place]), part).any():
            store(np.array([place]), _of_one_curve(curve, rounding))
    unraised = None if (shapes == side).all() else (shapes, corners, errors)
    return {**arrays, "escalated": tuple(escalated.tolist()), "unraised": unraised}

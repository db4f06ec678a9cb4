"""Float equations of many curves at once."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, TypeAlias

import numpy as np

from .._arguments.stacks import listed, real_rows, stacked
from .._native.bindings.implicitization import fill_batch, float_equation
from .._numbers.arrays import as_array, contiguous_doubles, is_contiguous_doubles, to_floats
from .._numbers.complex_points import as_pairs, is_complex_row
from .._numbers.hints import Array, Floats, Progress, Tolerance
from ..curve import Curve
from ..curve._input import check_points_shape, starts_with_point
from ._forms import HALF_ULP
from ._mixed_degrees import raised

_Options: TypeAlias = tuple[Tolerance, float, int]  # tol, rtol and the number of threads

# Input that is not contiguous float64 is converted this many numbers at a time, so that memory does not grow with N.
_CONVERTED_AT_ONCE = 1 << 18
# Progress is reported between so many parts of an array, unless they would be too short to keep the threads busy.
_PROGRESS_REPORTS, _ROWS_A_WORKER = 50, 1024


def float_state(points: Any, weights: Any, options: _Options, progress: Progress) -> dict[str, Any]:
    """The state of an `ImplicitBatch` but for its rtol, from the arguments of `implicitize_many`."""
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

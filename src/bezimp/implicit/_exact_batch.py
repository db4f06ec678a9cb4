"""Exact equations of many curves and patches at once."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._arguments.stacks import listed, real_rows, stacked
from .._native.bindings.curve_data import CurveData, from_doubles
from .._native.bindings.exact_batches import BatchJob
from .._numbers.arrays import as_array, contiguous_doubles, raw_array
from .._numbers.complex_points import is_complex_row
from .._numbers.hints import Array, Progress
from ..curve import Curve
from ..curve._input import check_points_shape, starts_with_point
from ..patch import Patch
from ._exact_rows import ExactRows
from ._scheduling import run_job

_LARGEST_SAFE_INTEGER = 2**53


def exact_rows(points: Any, weights: Any, workers: int, progress: Progress) -> ExactRows:
    """For the arguments of `implicitize_many`."""
    if isinstance(points, Patch):
        raise TypeError("points must be a list of curves or patches, not one Patch")
    is_stack = isinstance(points, np.ndarray) and points.ndim == 3
    items = None if is_stack else listed(points, weights, "points")
    if items is None:
        return _of_arrays(raw_array(real_rows(points, "points"), "points"), weights, workers, progress)
    if type(items) is not list:  # Text and other libraries' curves give a Drawing.
        items = list(items)
    if not items or type(items[0]) is Curve:
        job = BatchJob(len(items))
        if job.set_curves(items, Curve):
            run_job(job, {}, workers, progress)
            return ExactRows(job.equations, items)
    layouts = {(item.shape, item.dtype) if type(item) is np.ndarray else None for item in items}
    if len(layouts) == 1 and None not in layouts and starts_with_point(items[0]):
        return _of_arrays(np.array(items), None, workers, progress)
    if starts_with_point(items) and not any(map(is_complex_row, items)):
        stacked(items, None, "points")  # These are the points of one curve, and the error gives the shape needed.
    return _of_rows(items, [None] * len(items), workers, progress)


def _as_words(array: Array) -> Array | None:
    """As int64 or float64, if one of those holds every value."""
    if array.dtype.kind == "f" and array.itemsize <= 8:
        return contiguous_doubles(array)
    if array.dtype.kind == "i" or (array.dtype.kind == "u" and array.max(initial=0) <= _LARGEST_SAFE_INTEGER):
        return np.require(array, np.int64, ["C", "A"])
    return None


def _of_arrays(points: Array, weights: Any, workers: int, progress: Progress) -> ExactRows:
    weights = None if weights is None else raw_array(weights, "weights")
    if weights is not None and points.dtype == object and points.ndim == 1 and len(points):
        raise ValueError("weights go with control points of one degree; give each other curve or patch its own")
    # Only the shapes are checked here, since converting the numbers could round them.
    stacked(np.broadcast_to(0, points.shape), None if weights is None else np.broadcast_to(0, weights.shape), "points")
    if weights is not None:
        if weights.dtype == object and set(map(type, weights.flat)) in ({float}, {int}):
            plain = np.array(weights.tolist())
            weights = plain if plain.tolist() == weights.tolist() else weights
        weights = np.broadcast_to(weights, points.shape[:2])
    point_words, weight_words = _as_words(points), None if weights is None else _as_words(weights)
    if point_words is not None and (weights is None or weight_words is not None):
        job = BatchJob(len(points))
        job.set_stack(point_words, weight_words)
        if run_job(job, {}, workers, progress):
            return ExactRows(job.equations, job.points)
    return _of_rows(points.tolist(), [None] * len(points) if weights is None else weights.tolist(), workers, progress)


def _numbers(values: Array, name: str) -> list[Any]:
    """Each is read alone, since no one array holds both a NaN and a number beyond doubles."""
    return [as_array(value, name, finite=False).item() for value in values.flat]


def _bad_row(points: Any, weights: Any) -> CurveData | None:
    """For control points with a NaN, an infinity or no weight, a row with that fault for the kernel to list."""
    try:
        net = raw_array(points, "points")
        check_points_shape(net.shape)
        given = [1] if weights is None else _numbers(raw_array(weights, "weights"), "weights")
        numbers = _numbers(net, "points") + given
    except (TypeError, ValueError):
        return None
    if any(isinstance(number, float) and not math.isfinite(number) for number in numbers):
        return from_doubles(np.full((2, 2), np.nan), None)
    return None if any(given) else from_doubles(np.eye(2), np.zeros(2))


def _of_rows(items: list[Any], weights: list[Any], workers: int, progress: Progress) -> ExactRows:
    origins: list[Curve | Patch | None] = []
    data: list[CurveData | Array] = []
    for k, (item, given) in enumerate(zip(items, weights)):
        try:
            shape = item if isinstance(item, (Curve, Patch)) else Curve(item, given)
        except (TypeError, ValueError) as error:
            if (bad := _bad_row(real_rows([item], "points")[0], given)) is None:
                raise type(error)(f"points[{k}]: {error}") from None
            origins.append(None)
            data.append(bad)
        else:
            origins.append(shape)
            data.append(shape._for_exact_kernel() if isinstance(shape, Curve) else shape._monomial_terms())
    patches = {k: terms for k, terms in enumerate(data) if isinstance(terms, np.ndarray)}
    job = BatchJob(len(data))
    job.set_items(data)
    run_job(job, patches, workers, progress)
    return ExactRows(job.equations, origins)

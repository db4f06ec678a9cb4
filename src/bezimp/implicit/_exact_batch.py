"""Exact equations of many curves and patches at once."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._arguments.stacks import listed, real_rows, stacked
from .._native.bindings.curve_data import CurveData, exact_data, from_doubles
from .._native.bindings.exact_batches import BatchJob, PackedEquations, unpacked
from .._numbers.arrays import as_array, contiguous_doubles, frozen, raw_array, to_floats
from .._numbers.complex_points import is_complex_row
from .._numbers.hints import Array, Floats, Progress
from ..curve import Curve
from ..curve._input import check_points_shape, starts_with_point
from ..patch import Patch
from ._forms import UNIT_SQUARE, ExactForm
from ._implicit import Implicit, equation_of
from ._scheduling import run_job
from ._surface_equation import equation_from_power

_LARGEST_SAFE_INTEGER = 2**53


class Stack(NamedTuple):
    """Curves of one degree in doubles, and whether they were given as integers."""

    points: Floats
    weights: Floats | None
    exact: bool

    def curve(self, k: int) -> Curve:
        rows = [array[k] for array in (self.points, self.weights) if array is not None]
        return Curve(*(row.astype(np.int64).tolist() if self.exact else row for row in rows))


class ExactRows:
    """The packed equations, and the shapes that they came from, near which they are evaluated at floats."""

    def __init__(self, packed: PackedEquations, origins: Stack | list[Any]) -> None:
        self.packed, self._origins = packed, origins
        heads = frozen(packed.heads)
        self.statuses, self.total_degrees, self.shapes = heads[:, 0], heads[:, 1], heads[:, 2:]

    def equation(self, k: int) -> Implicit:
        power = self.packed.power(k)
        origin = self._origins.curve(k) if isinstance(self._origins, Stack) else self._origins[k]
        if isinstance(origin, Patch):
            return equation_from_power(power, origin._control_box(), exact=True, bits=None, box=None, rtol=0.0)
        return equation_of(ExactForm(power, int(self.total_degrees[k]), UNIT_SQUARE, origin))

    def patch_count(self) -> int:
        return 0 if isinstance(self._origins, Stack) else sum(isinstance(item, Patch) for item in self._origins)

    def state(self) -> dict[str, Any]:
        origins = self._origins._asdict() if isinstance(self._origins, Stack) else self._origins
        return {"heads": self.packed.heads, "words": self.packed.words(), "origins": origins}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> ExactRows:
        origins = state["origins"]
        return cls(unpacked(state["heads"], state["words"]), Stack(**origins) if isinstance(origins, dict) else origins)


def exact_rows(points: Any, weights: Any, workers: int, progress: Progress) -> ExactRows:
    """For the arguments of `implicitize_many`."""
    if isinstance(points, Patch):
        raise TypeError("points must be a list of curves or patches, not one Patch")
    is_stack = isinstance(points, np.ndarray) and points.ndim == 3
    items = None if is_stack else listed(points, weights, "points")
    if items is None:
        return _of_arrays(raw_array(real_rows(points, "points"), "points"), weights, workers, progress)
    if (data := exact_data(items, Curve)) is not None:
        return _of_items(items, data, workers, progress)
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
            exact = point_words.dtype.kind == "i" and (weight_words is None or weight_words.dtype.kind == "i")
            return ExactRows(job.equations, Stack(job.points, job.weights, exact))
    return _of_rows(points.tolist(), [None] * len(points) if weights is None else weights.tolist(), workers, progress)


def _bad_row(points: Any, weights: Any) -> CurveData | None:
    """Control points with a NaN, an infinity or no weight, in a form that the kernel lists as failed."""
    try:
        net = to_floats(as_array(points, "points", finite=False))
        check_points_shape(net.shape)
        given = np.ones(len(net)) if weights is None else to_floats(as_array(weights, "weights", finite=False))
    except (TypeError, ValueError):
        return None
    if np.isfinite(net).all() and np.isfinite(given).all() and given.any():
        return None
    return from_doubles(np.array(net), np.array(given))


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
    return _of_items(origins, data, workers, progress, patches)


def _of_items(
    origins: list[Any], data: list[Any], workers: int, progress: Progress, patches: dict[int, Array] | None = None
) -> ExactRows:
    job = BatchJob(len(data))
    job.set_items(data)
    run_job(job, patches or {}, workers, progress)
    return ExactRows(job.equations, origins)

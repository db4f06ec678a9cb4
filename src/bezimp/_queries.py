"""The packed form of a path, and query points as the kernels read them."""

from __future__ import annotations

from typing import Any

from ._complex_points import as_pairs
from ._geometry import as_points
from ._native.bindings.conversion import round_all
from ._native.bindings.paths import PathData
from ._numbers import Array, Floats, Rational
from ._stacks import plain_doubles
from ._unrounded import is_wide, unrounded_array
from .path import Path


def packed(path: Path, need_segment: bool = False) -> PathData:
    if need_segment and not path:
        raise ValueError("the path is empty, so nothing on it is nearest")
    if "packed" not in path._cache:
        path._cache["packed"] = PathData([curve._unrounded()._with_doubles() for curve in path], path._starts)
    data: PathData = path._cache["packed"]
    return data


def _real_pairs(points: Any, name: str) -> Any:
    return points if (pairs := as_pairs(points, name)) is None else pairs


def unrounded_points(points: Any, name: str) -> Array:
    return unrounded_array(_real_pairs(points, name), name)


def exact_query(points: Any) -> tuple[Floats, list[Rational] | None, tuple[int, ...]]:
    """Rows x, y in doubles; the true coordinates, if those are not them; and the shape of the result."""
    array = as_points(points, "points")
    if array.dtype != object and not is_wide(_real_pairs(points, "points"), "points"):
        return plain_doubles(array).reshape(-1, 2), None, array.shape[:-1]
    exact = (array if array.dtype == object else unrounded_points(points, "points")).ravel().tolist()
    return round_all(exact).reshape(-1, 2), exact, array.shape[:-1]


def shaped(values: Array, shape: tuple[int, ...]) -> Any:
    """A Python number for one point."""
    return values.reshape(shape) if shape else values.item()

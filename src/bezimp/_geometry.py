"""From whatever a user gives to one curve, to several, to a patch, or to points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ._complex_points import as_pairs, has_complex_dtype, is_complex_row
from ._curve_input import starts_with_point
from ._numbers import Array, NestingError, as_array, check_nesting, nesting_depth, raw_array
from .curve import Curve
from .io._drawing import Drawing
from .io._objects import is_curve_object, segments, unfiltered_segments
from .io._surfaces import is_surface, is_surface_list, patches
from .patch import Patch
from .path import Path


def _is_curve_list(obj: Any) -> bool:
    """Whether the items are curves or groups of them, rather than points. Bad control points are not."""
    if isinstance(obj, Path | Drawing):
        return True
    if not isinstance(obj, list | tuple):
        if not hasattr(obj, "__array__"):
            return False
        obj = np.asarray(obj)
        if obj.dtype != object or obj.ndim != 1:
            return bool(obj.shape[2:] == (2,) or (obj.ndim == 2 and obj.dtype.kind == "c"))
    if not len(obj):
        return False
    first = obj[0]
    if isinstance(first, str):
        return first.lstrip().startswith(("M", "m"))
    if isinstance(first, Curve | Path | Drawing) or is_curve_object(first) or nesting_depth(first) > 1:
        return True
    if isinstance(first, list | tuple) and first and isinstance(first[0], Curve):
        return True
    # A pair of real numbers is a point, and the complex number beside it a mistake.
    return any(map(is_complex_row, obj)) and not any(starts_with_point([item]) for item in obj)


def _read_out(obj: Any) -> Any:
    """An iterator as a list. The segments of svgelements are iterators too, but not over control points."""
    return list(obj) if isinstance(obj, Iterator) and not is_curve_object(obj) else obj


def curves_of(obj: Any, depth: int = 0) -> list[Curve]:
    """All the curves in anything that `Path` takes."""
    if isinstance(obj, Curve):
        return [obj]
    obj = _read_out(obj)
    if isinstance(obj, list | tuple | Path) and all(isinstance(item, Curve) for item in obj):
        return list(obj)
    if is_curve_object(obj):
        return segments(obj)
    if not _is_curve_list(obj):
        is_array_like = isinstance(obj, list | tuple) or hasattr(obj, "__array__") or hasattr(obj, "__getitem__")
        return [Curve(obj)] if is_array_like else segments(obj)
    check_nesting(depth)
    curves: list[Curve] = []
    for index, item in enumerate(raw_array(obj, "curves") if hasattr(obj, "__array__") else obj):
        try:
            curves += curves_of(item, depth + 1)
        except NestingError:
            raise
        except (TypeError, ValueError) as error:
            raise type(error)(f"curve {index}: {error}") from None
    return curves


def as_curve_or_path(obj: Any) -> Curve | Path:
    """Control points, or an object that is one segment, give a `Curve`. Lists of curves and path data give a `Path`."""
    if isinstance(obj, Curve | Path):
        return obj
    obj = _read_out(obj)
    if is_curve_object(obj):
        if not isinstance(obj, str) and len(found := unfiltered_segments(obj)) == 1:
            return found[0]
        return Path(obj)
    return Path(obj) if _is_curve_list(obj) else Curve(obj)


def as_path(obj: Any) -> Path:
    return obj if isinstance(obj, Path) else Path(obj)


def only_curve(obj: Any) -> Curve | None:
    """The one curve that an object holds. None if it should be read as control points."""
    if isinstance(obj, Curve):
        return obj
    if is_curve_object(obj):
        curves = unfiltered_segments(obj)
    elif _is_curve_list(obj):
        curves = curves_of(obj)
    else:
        return None
    if not curves:
        raise ValueError(f"expected one curve, but this {type(obj).__name__} holds none")
    if len(curves) > 1:
        raise TypeError(
            f"expected one curve, but this {type(obj).__name__} holds {len(curves):,}; call implicitize_many for their "
            "equations, or bezimp.Path to use them together, to index them or to loop over them"
        )
    return curves[0]


def only_patch(obj: Any) -> Patch | None:
    """The one patch that an object holds. None if it should be read as control points."""
    if not is_surface(obj) and not is_surface_list(obj):
        return None
    found = patches(obj)
    if not found:
        raise ValueError(f"expected one patch, but this {type(obj).__name__} holds none")
    if len(found) > 1:
        raise TypeError(
            f"expected one patch, but this {type(obj).__name__} holds {len(found):,}; bezimp.patches gives them all"
        )
    return found[0]


def as_points(points: Any, name: str, *, finite: bool = True) -> Array:
    """Pairs of shape (..., 2), or complex numbers of shape (...), as an array of pairs from `as_array`."""
    pairs = as_pairs(points, name) if has_complex_dtype(points) else None
    try:
        array = as_array(points if pairs is None else pairs, name, finite=finite)
    except TypeError:
        if (pairs := as_pairs(points, name)) is None:
            raise
        array = as_array(pairs, name, finite=finite)
    if array.shape[-1:] != (2,):
        raise ValueError(f"{name} must have shape (..., 2), not {array.shape}")
    return array

"""Curves from segments, from other libraries' objects and from lists of those.

`Curve`'s own constructor calls these functions, so they take that class as `kind`.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar, cast

import numpy as np

from .._adapters.curves import is_curve_object, segments_of
from .._adapters.segments import ContourStart, Segment, WideSegment, planar
from .._numbers.arrays import nesting_depth, raw_array
from .._numbers.complex_points import is_complex_row
from .._numbers.errors import BezimpWarning, NestingError, check_nesting
from ._input import starts_with_point
from ._joints import polygons_join
from ._storage import CurveSequence, CurveStorage

_Curve = TypeVar("_Curve", bound=CurveStorage)

ZERO_LENGTH = "zero-length segment"
MOST_CURVES = 2_000_000


def check_curve_count(count: int) -> None:
    if count > MOST_CURVES:
        raise ValueError(f"there are more curves than the limit of {MOST_CURVES:,}")


def _from_segment(kind: Callable[..., _Curve], points: Any, weights: Any, source: dict[str, Any]) -> _Curve:
    if type(points) is not WideSegment:
        return kind(points, weights, source=source)
    curve, exact = kind(*points.rounded, source=source), kind(*points.unrounded)
    return curve if exact._homogeneous() == curve._homogeneous() else curve._derived(curve._data, exact)


def segment_curves(
    kind: Callable[..., _Curve], segments: Iterable[Segment], source: dict[str, Any], count: int = 0
) -> tuple[list[_Curve], int]:
    """The segments that are not single points, and how many are. `count` curves have been made before."""
    curves: list[_Curve] = []
    last, has_moved, index = None, False, -1
    for index, (points, weights) in enumerate(segments):
        check_curve_count(count + len(curves) + 1)
        if type(points) is ContourStart:
            points, has_moved = list(points), True  # Curve is quickest with a plain list.
        if has_moved and last is not None and polygons_join(last, points):  # No gap shows it, so the source must.
            source, has_moved = {**source, "contour": source.get("contour", 0) + 1}, False
        curve = _from_segment(kind, points, weights, {**source, "segment": index})
        if not curve._is_point():  # After a segment that is left out, it is the next that starts the contour.
            curves.append(curve)
            last, has_moved = points, False
    return curves, index + 1 - len(curves)


def object_curves(kind: Callable[..., _Curve], obj: Any) -> list[_Curve]:
    """As `segments`, with no warning. An object that is a single point gives that point."""
    curves = [
        _from_segment(kind, planar(points), weights, {"segment": index})
        for index, (points, weights) in enumerate(segments_of(obj))
    ]
    return curves if len(curves) == 1 else [curve for curve in curves if not curve._is_point()]


def _curves_with_length(kind: type[_Curve], obj: Any) -> list[_Curve]:
    curves, points = segment_curves(kind, ((planar(net), weights) for net, weights in segments_of(obj)), {})
    if points:
        warnings.warn(f"segments: left out {ZERO_LENGTH} ({points:,})", BezimpWarning, stacklevel=4)
    return curves


def is_curve_list(obj: Any) -> bool:
    """Whether the items are curves or groups of them, rather than points. Bad control points are not."""
    if isinstance(obj, CurveSequence):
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
    if isinstance(first, CurveStorage | CurveSequence) or is_curve_object(first) or nesting_depth(first) > 1:
        return True
    if isinstance(first, list | tuple) and first and isinstance(first[0], CurveStorage):
        return True
    # A pair of real numbers is a point, and the complex number beside it a mistake.
    return any(map(is_complex_row, obj)) and not any(starts_with_point([item]) for item in obj)


def read_out(obj: Any) -> Any:
    """An iterator as a list. The segments of svgelements are iterators too, but not over control points."""
    return list(obj) if isinstance(obj, Iterator) and not is_curve_object(obj) else obj


def curves_of(kind: type[_Curve], obj: Any, depth: int = 0) -> list[_Curve]:
    """All the curves in anything that `Path` takes."""
    if isinstance(obj, kind):
        return [obj]
    obj = read_out(obj)
    if isinstance(obj, list | tuple | CurveSequence) and all(isinstance(item, kind) for item in obj):
        return list(obj)
    if is_curve_object(obj):
        return _curves_with_length(kind, obj)
    if not is_curve_list(obj):
        is_array_like = isinstance(obj, list | tuple) or hasattr(obj, "__array__") or hasattr(obj, "__getitem__")
        return [cast(Callable[[Any], _Curve], kind)(obj)] if is_array_like else _curves_with_length(kind, obj)
    check_nesting(depth)
    curves: list[_Curve] = []
    for index, item in enumerate(raw_array(obj, "curves") if hasattr(obj, "__array__") else obj):
        try:
            curves += curves_of(kind, item, depth + 1)
        except NestingError:
            raise
        except (TypeError, ValueError) as error:
            raise type(error)(f"curve {index}: {error}") from None
    return curves


def only_curve(kind: type[_Curve], obj: Any) -> _Curve | None:
    """The one curve that an object holds. None if it should be read as control points."""
    if isinstance(obj, kind):
        return obj
    if is_curve_object(obj):
        curves = object_curves(kind, obj)
    elif is_curve_list(obj):
        curves = curves_of(kind, obj)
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

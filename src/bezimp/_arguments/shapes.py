"""From whatever a user gives to a curve or a path."""

from typing import Any

from .._adapters.curves import is_curve_object
from .._native.bindings.paths import PathData
from ..curve import Curve, CurveLike
from ..curve._conversion import is_curve_list, object_curves, read_out
from ..path import Path


def as_curve_or_path(obj: Any) -> Curve | Path:
    """Control points, or an object that is one segment, give a `Curve`. Lists of curves and path data give a `Path`."""
    if isinstance(obj, Curve | Path):
        return obj
    obj = read_out(obj)
    if is_curve_object(obj):
        if not isinstance(obj, str) and len(found := object_curves(Curve, obj)) == 1:
            return found[0]
        return Path(obj)
    return Path(obj) if is_curve_list(obj) else Curve(obj)


def as_path(obj: Any) -> Path:
    return obj if isinstance(obj, Path) else Path(obj)


def as_curve(curve: CurveLike) -> Curve:
    return curve if isinstance(curve, Curve) else Curve(curve)


def packed(path: Path, need_segment: bool = False) -> PathData:
    """The form that locates points."""
    if need_segment and not path:
        raise ValueError("the path is empty, so nothing on it is nearest")
    return path._packed.for_location

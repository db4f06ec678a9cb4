"""From whatever a user gives to one curve, or to several."""

from __future__ import annotations

from typing import Any

from .curve import Curve
from .path import Path


def curves_of(obj: Any) -> list[Curve]:
    """All the curves in anything that `Path` takes."""
    from .io import segments  # It imports the value types.

    if isinstance(obj, Curve):
        return [obj]
    if isinstance(obj, list | tuple | Path) and all(isinstance(item, Curve) for item in obj):
        return list(obj)
    return segments(obj)


def as_curve_or_path(obj: Any) -> Curve | Path:
    """Control points, or an object that is one segment, give a `Curve`. Anything that may hold several gives a `Path`."""
    if isinstance(obj, Curve | Path):
        return obj
    try:
        return Curve(obj)
    except (TypeError, ValueError):
        return Path(obj)


def as_path(obj: Any) -> Path:
    found = as_curve_or_path(obj)
    return found if isinstance(found, Path) else Path(found)

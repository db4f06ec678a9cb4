"""From a list or an array of curves to the set that the intersection kernels read."""

from typing import Any

import numpy as np

from .._native.bindings.curve_data import CurveData, from_doubles
from .._native.bindings.intersection import Curves
from .._numbers.arrays import contiguous_doubles, raw_array
from .._numbers.hints import Array
from .._numbers.options import distance_tolerance
from .._numbers.unrounded import is_wide
from ..curve import Curve, CurveLike
from .stacks import listed, real_rows, stacked


def _fits_doubles(array: Array | None) -> bool:
    return (
        array is None
        or array.dtype.kind == "f"
        or not array.size
        or (array.dtype != object and array.min() >= -(2**53) and array.max() <= 2**53)
    )


def curve_set(curves: Any, weights: Any, name: str, tol: float | None) -> Curves:
    """At tol=0 the curves keep the digits that doubles cannot hold."""
    items = listed(curves, weights, name)
    unrounded = distance_tolerance(tol, False) == 0
    if items is not None:
        return Curves([_listed_curve(curve, None, name, k, unrounded) for k, curve in enumerate(items)], None, False)
    curves = real_rows(curves, name)
    points, weight_stack = stacked(curves, weights, name)
    wide = unrounded and (is_wide(curves, name) or is_wide(weights, "weights"))
    if not wide and _fits_doubles(points) and _fits_doubles(weight_stack):
        exact = points.dtype.kind != "f" and (weight_stack is None or weight_stack.dtype.kind != "f")
        return Curves(
            contiguous_doubles(points), None if weight_stack is None else contiguous_doubles(weight_stack), exact
        )
    rows = list(zip(points, [None] * len(points) if weight_stack is None else weight_stack))
    if not wide:
        return Curves([_listed_curve(*row, name, k, False) for k, row in enumerate(rows)], None, False)
    given_weights = None if weight_stack is None else np.broadcast_to(raw_array(weights, "weights"), weight_stack.shape)
    items = [
        _bad_row(*rows[k]) or _listed_curve(row, None if given_weights is None else given_weights[k], name, k, True)
        for k, row in enumerate(raw_array(curves, name))
    ]
    return Curves(items, None, False)


def _listed_curve(curve: CurveLike, weights: Any, name: str, index: int, unrounded: bool) -> CurveData:
    try:
        made = curve if isinstance(curve, Curve) else Curve(curve, weights)
        return made._for_kernel(0 if unrounded else None)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}[{index}]: {error}") from None


def _bad_row(points: Array, weights: Array | None) -> CurveData | None:
    """A row of an array that `Curve` would refuse, in a form that the kernel lists as failed. None for a good row."""
    finite = all(array is None or array.dtype.kind != "f" or np.isfinite(array).all() for array in (points, weights))
    if finite and (weights is None or weights.any()):
        return None
    return from_doubles(contiguous_doubles(points), None if weights is None else contiguous_doubles(weights))

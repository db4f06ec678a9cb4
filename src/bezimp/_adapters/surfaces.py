"""The Bézier patches of other libraries' spline surfaces."""

import warnings
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._native.bindings.patch_points import MAX_PATCH_DEGREE
from .._native.bindings.trivariate import axis_products
from .._numbers.arrays import frozen, raw_array, to_floats
from .._numbers.denominators import over_common_denominator
from .._numbers.errors import BezimpWarning
from .._numbers.hints import Array, Integer
from .._numbers.memory import mean_bits
from .._numbers.unrounded import unrounded_array
from .._polynomials.bernstein import identity
from .class_names import entry_for_class
from .nurbs import checked_degree, extraction_matrices, greville_abscissae, points_and_weights


class SurfaceSpan(NamedTuple):
    """The exact control points of one patch, with its weights if it has any, by those names."""

    arrays: dict[str, Array]
    source: dict[str, Any]


def _span(net: Array, divisor: Integer, source: dict[str, Any]) -> SurfaceSpan:
    """The span whose control net is these integers over a divisor."""
    require_numbers(net.size, mean_bits(net) + divisor.bit_length())
    if net.shape[2] == 3:
        return SurfaceSpan({"points": frozen(net / mpq(divisor))}, source)
    points, weights = points_and_weights(net * mpq(1))
    if not np.count_nonzero(weights):
        raise ValueError("all weights of a knot span are zero")
    return SurfaceSpan({"points": frozen(points), "weights": frozen(weights / divisor)}, source)


def _split(points: Any, weights: Any, knots: Sequence[Any], degrees: Sequence[int]) -> list[SurfaceSpan]:
    """The spans of a spline surface. `points` is a grid of points, or of heights for a graph."""
    net = unrounded_array(points, "points")
    u_knots, v_knots = (unrounded_array(values, "knots") for values in knots)
    m, n = (
        checked_degree(values, count, degree, MAX_PATCH_DEGREE)
        for values, count, degree in zip((u_knots, v_knots), net.shape, degrees)
    )
    if net.ndim == 2:
        abscissae = np.meshgrid(greville_abscissae(u_knots, m), greville_abscissae(v_knots, n), indexing="ij")
        net = np.dstack([*abscissae, net])
    if weights is not None:
        weights = unrounded_array(weights, "weights").reshape(*net.shape[:2], 1)
        require_numbers(net.size, mean_bits(net) + mean_bits(weights))
        net = np.dstack([net * weights, weights])
    u_ends, v_ends = to_floats(u_knots).tolist(), to_floats(v_knots).tolist()
    # In integers, since reducing a fraction at each step of knot insertion would take most of the time.
    in_u, in_v = (
        [(k, *over_common_denominator(matrix)) for k, matrix in extraction_matrices(values, degree).items()]
        for values, degree in ((u_knots, m), (v_knots, n))
    )
    unit, found = over_common_denominator(identity(net.shape[2]))[0], []
    for (i, (row, left, u_divisor)), (j, (column, right, v_divisor)) in product(enumerate(in_u), enumerate(in_v)):
        integers, divisor = over_common_denominator(net[row - m : row + 1, column - n : column + 1])
        source = {"span": [i, j], "u": u_ends[row : row + 2], "v": v_ends[column : column + 2]}
        found.append(_span(axis_products(integers, [left, right, unit]), divisor * u_divisor * v_divisor, source))
    return found


def _geomdl_spans(surface: Any) -> list[SurfaceSpan]:
    points, sizes = raw_array(surface.ctrlpts, "ctrlpts"), (surface.ctrlpts_size_u, surface.ctrlpts_size_v)
    if points.shape != (sizes[0] * sizes[1], 3):
        raise ValueError(f"a surface needs {sizes[0]} by {sizes[1]} points (x, y, z), not the shape {points.shape}")
    if surface.trims:
        warnings.warn("the surface's trim curves are left out, so its patches are whole", BezimpWarning, stacklevel=3)
    knots, degrees = (surface.knotvector_u, surface.knotvector_v), (surface.degree_u, surface.degree_v)
    return _split(points.reshape(*sizes, 3), surface.weights if surface.rational else None, knots, degrees)


def _ndbspline_spans(spline: Any) -> list[SurfaceSpan]:
    if len(spline.t) != 2:
        raise ValueError(f"a surface has two parameters, but this NdBSpline has {len(spline.t)}")
    values = raw_array(spline.c, "c")
    if values.shape[2:] not in ((), (1,), (3,)):
        raise ValueError(f"a surface's values must be numbers or have 3 coordinates, not the shape {values.shape[2:]}")
    return _split(values[..., 0] if values.shape[2:] == (1,) else values, None, spline.t, spline.k)


def _bivariate_spline_spans(spline: Any) -> list[SurfaceSpan]:
    knots = spline.get_knots()
    rows, columns = (len(values) - degree - 1 for values, degree in zip(knots, spline.degrees))
    return _split(spline.get_coeffs()[: rows * columns].reshape(rows, columns), None, knots, spline.degrees)


_CONVERTERS: dict[str, Callable[[Any], list[SurfaceSpan]]] = {
    "geomdl.Surface": _geomdl_spans,
    "scipy.NdBSpline": _ndbspline_spans,
    "scipy.BivariateSpline": _bivariate_spline_spans,
}
_SURFACE_CLASSES = dict.fromkeys([*_CONVERTERS, "geomdl.SurfaceContainer", "bezimp.Patch"], True)


def converter_for(obj: Any) -> Callable[[Any], list[SurfaceSpan]] | None:
    return entry_for_class(_CONVERTERS, obj)


def is_surface(obj: Any) -> bool:
    """Whether this is a patch, another library's surface or a container of them. A list is not."""
    return bool(entry_for_class(_SURFACE_CLASSES, obj))


def is_surface_list(obj: Any) -> bool:
    return isinstance(obj, list | tuple) and bool(obj) and is_surface(obj[0])

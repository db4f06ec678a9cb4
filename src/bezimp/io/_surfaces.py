"""The Bézier patches of other libraries' spline surfaces."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._bernstein import identity
from .._memory import mean_bits
from .._native.bindings.memory import require_numbers
from .._native.bindings.patch_points import MAX_PATCH_DEGREE
from .._native.bindings.trivariate import axis_products
from .._numbers import Array, check_nesting, frozen, raw_array, to_floats
from .._options import BezimpWarning
from .._patch_input import PatchData, inexact
from .._rounding import Integer
from .._trivariate import over_common_denominator
from .._unrounded import unrounded_array
from ..patch import Patch
from ._class_names import entry_for_class
from ._nurbs import checked_degree, extraction_matrices, greville_abscissae, points_and_weights


def _float_patch(net: Array, divisor: Integer, source: dict[str, Any]) -> Patch:
    """From integers over a divisor. It keeps their digits, since rounding would raise the degree of its equation."""
    require_numbers(net.size, mean_bits(net) + divisor.bit_length())
    if net.shape[2] == 3:
        arrays = {"points": net / mpq(divisor)}
    else:
        points, weights = points_and_weights(net * mpq(1))
        if not np.count_nonzero(weights):
            raise ValueError("all weights of a knot span are zero")
        arrays = {"points": points, "weights": weights / divisor}
    return Patch._of(
        inexact(PatchData("tensor", True, {name: frozen(array) for name, array in arrays.items()})), source
    )


def _split(points: Any, weights: Any, knots: Sequence[Any], degrees: Sequence[int]) -> list[Patch]:
    """`points` is a grid of points, or of heights for a graph."""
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
        masses = unrounded_array(weights, "weights").reshape(*net.shape[:2], 1)
        require_numbers(net.size, mean_bits(net) + mean_bits(masses))
        net = np.dstack([net * masses, masses])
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
        found.append(
            _float_patch(axis_products(integers, [left, right, unit]), divisor * u_divisor * v_divisor, source)
        )
    return found


def _geomdl_patches(surface: Any) -> list[Patch]:
    points, sizes = raw_array(surface.ctrlpts, "ctrlpts"), (surface.ctrlpts_size_u, surface.ctrlpts_size_v)
    if points.shape != (sizes[0] * sizes[1], 3):
        raise ValueError(f"a surface needs {sizes[0]} by {sizes[1]} points (x, y, z), not the shape {points.shape}")
    if surface.trims:
        warnings.warn("the surface's trim curves are left out, so its patches are whole", BezimpWarning, stacklevel=3)
    knots, degrees = (surface.knotvector_u, surface.knotvector_v), (surface.degree_u, surface.degree_v)
    return _split(points.reshape(*sizes, 3), surface.weights if surface.rational else None, knots, degrees)


def _ndbspline_patches(spline: Any) -> list[Patch]:
    if len(spline.t) != 2:
        raise ValueError(f"a surface has two parameters, but this NdBSpline has {len(spline.t)}")
    values = raw_array(spline.c, "c")
    if values.shape[2:] not in ((), (1,), (3,)):
        raise ValueError(f"a surface's values must be numbers or have 3 coordinates, not the shape {values.shape[2:]}")
    return _split(values[..., 0] if values.shape[2:] == (1,) else values, None, spline.t, spline.k)


def _bivariate_spline_patches(spline: Any) -> list[Patch]:
    knots = spline.get_knots()
    rows, columns = (len(values) - degree - 1 for values, degree in zip(knots, spline.degrees))
    return _split(spline.get_coeffs()[: rows * columns].reshape(rows, columns), None, knots, spline.degrees)


def _collected_patches(surfaces: Any, depth: int = 1) -> list[Patch]:
    check_nesting(depth)
    return [
        patch if patch is surface else Patch._of(patch._data, {**patch.source, "surface": index})
        for index, surface in enumerate(surfaces)
        for patch in (_collected_patches(surface, depth + 1) if isinstance(surface, list | tuple) else patches(surface))
    ]


_CONVERTERS: dict[str, Callable[[Any], list[Patch]]] = {
    "bezimp.Patch": lambda patch: [patch],
    "geomdl.Surface": _geomdl_patches,
    "geomdl.SurfaceContainer": _collected_patches,
    "scipy.NdBSpline": _ndbspline_patches,
    "scipy.BivariateSpline": _bivariate_spline_patches,
}


def is_surface(obj: Any) -> bool:
    """Whether this is a patch, another library's surface or a container of them. A list is not."""
    return entry_for_class(_CONVERTERS, obj) is not None


def is_surface_list(obj: Any) -> bool:
    return isinstance(obj, list | tuple) and bool(obj) and is_surface(obj[0])


def patches(obj: Any) -> list[Patch]:
    """The Bézier patches of another library's spline surface, one for each pair of knot spans.

    A patch's `source` has its knot intervals as ``u`` and ``v``, and the place of the two spans as ``span``.

    Parameters
    ----------
    obj
        A geomdl surface or SurfaceContainer, a SciPy NdBSpline of two parameters, a SciPy BivariateSpline, or a list
        of these. A spline with scalar values gives its graph z = f(x, y).
    """
    convert = _collected_patches if isinstance(obj, list | tuple) else entry_for_class(_CONVERTERS, obj)
    if convert is None:
        raise TypeError(
            f"cannot make patches from {type(obj).__module__}.{type(obj).__name__}; "
            "Patch takes control points, read_patches a file, and segments a curve"
        )
    return convert(obj)

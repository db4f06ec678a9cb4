"""The Bézier patches of other libraries' spline surfaces."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._native.bindings.patch_points import MAX_PATCH_DEGREE
from .._numbers import Array, frozen, raw_array, to_floats
from .._options import BezimpWarning
from .._patch_input import PatchData, inexact
from .._unrounded import unrounded_array
from ..patch import Patch
from ._class_names import entry_for_class
from ._nurbs import bezier_spans, checked_degree, greville_abscissae, points_and_weights


def _float_patch(net: Array, rational: bool, source: dict[str, Any]) -> Patch:
    """It keeps the digits of knot insertion, since rounding them would raise the degree of its equation."""
    arrays = dict(zip(("points", "weights"), points_and_weights(net))) if rational else {"points": net}
    if rational and not np.count_nonzero(arrays["weights"]):
        raise ValueError("all weights of a knot span are zero")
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
        net = np.dstack([net * masses, masses])
    strips = bezier_spans(net, u_knots, m)
    # With v as the first axis, one pass cuts all the strips.
    cells = bezier_spans(np.stack(list(strips.values())).transpose(2, 0, 1, 3), v_knots, n)
    u_ends, v_ends = to_floats(u_knots).tolist(), to_floats(v_knots).tolist()
    return [
        _float_patch(
            column[:, i].swapaxes(0, 1).copy(),
            weights is not None,
            {"span": [i, j], "u": u_ends[u_knot : u_knot + 2], "v": v_ends[v_knot : v_knot + 2]},
        )
        for i, u_knot in enumerate(strips)
        for j, (v_knot, column) in enumerate(cells.items())
    ]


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


def _collected_patches(surfaces: Any) -> list[Patch]:
    return [
        patch if patch is surface else Patch._of(patch._data, {**patch.source, "surface": index})
        for index, surface in enumerate(surfaces)
        for patch in patches(surface)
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

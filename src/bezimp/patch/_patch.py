"""The surface patch value type."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._adapters.surfaces import converter_for, is_surface, is_surface_list
from .._native.bindings.patch_points import FloatPatch
from .._numbers.arrays import frozen, to_floats
from .._numbers.errors import check_nesting
from .._numbers.hints import Array, ArrayLike, Numbers, Rational, SurfaceSource
from .._support.classes import new_object, public
from .._text.reprs import constructor_call
from ._input import POWER_NAMES, PatchData, inexact, power_data, tensor_data, triangle_data
from ._points import exact_points, float_patch, float_points, parameter_arrays
from ._terms import grid_shape, homogeneous_net, monomial_terms

_CONSTRUCTORS = {"tensor": "Patch", "triangle": "Patch.triangle", "power": "Patch.from_power"}
_STATE_VERSION = 1


@public
class Patch:
    """A rational Bézier surface patch, for u and v from 0 to 1. Immutable.

    Parameters
    ----------
    points : array-like of shape (m+1, n+1, 3)
        Control points, not premultiplied by the weights. The first index goes with u, and the second with v. Numbers
        are exact, float or wide as for `Curve`. Anything that `patches` takes will do too, if it is one patch.
    weights : array-like of shape (m+1, n+1), optional
        Of any sign, and not all zero.
    source : mapping, optional
        Where the patch came from. It takes no part in comparisons.

    Examples
    --------
    >>> saddle = Patch([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]])
    >>> saddle("1/2", "1/3").tolist()
    [mpq(1,2), mpq(1,3), mpq(1,6)]
    """

    __slots__ = ("_data", "_kernel", "_net", "_source")
    _data: PatchData
    _source: dict[str, Any]
    # These two are made on demand.
    _kernel: FloatPatch | None
    _net: Array | None

    def __init__(
        self, points: SurfaceSource, weights: ArrayLike | None = None, *, source: Mapping[str, Any] | None = None
    ) -> None:
        if (patch := _only_patch(points)) is None:
            self._hold(tensor_data(points, weights), source)
        elif weights is not None:
            raise TypeError(f"weights go with control points, not with a {type(points).__name__}")
        else:
            self._hold(patch._data, patch._source if source is None else source)

    def _hold(self, data: PatchData, source: Mapping[str, Any] | None) -> None:
        self._data, self._source, self._kernel, self._net = data, dict(source or {}), None, None

    @classmethod
    def _of(cls, data: PatchData, source: Mapping[str, Any] | None) -> Patch:
        patch = new_object(cls)
        patch._hold(data, source)
        return patch

    def _with_source(self, source: Mapping[str, Any]) -> Patch:
        return Patch._of(self._data, source)

    @classmethod
    def triangle(
        cls, points: ArrayLike, weights: ArrayLike | None = None, *, source: Mapping[str, Any] | None = None
    ) -> Patch:
        """A triangular patch of degree n, for u >= 0, v >= 0 and u + v <= 1.

        `points` is rows of the lengths n+1, n, ..., 1, in which row i, column j goes with
        ``u**i * v**j * (1-u-v)**(n-i-j)``. It may also be those rows from last to first, or one flat list with the
        longest row first. `weights` is laid out as `points` is, or is flat in the same order.

        Examples
        --------
        >>> Patch.triangle([[(0, 0, 1), (0, 1, 0)], [(1, 0, 0)]])(0.25, 0.5).tolist()
        [0.25, 0.5, 0.25]
        """
        return cls._of(triangle_data(points, weights), source)

    @classmethod
    def from_power(
        cls,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        w: ArrayLike | None = None,
        *,
        den: ArrayLike | None = None,
        source: Mapping[str, Any] | None = None,
    ) -> Patch:
        """The patch (x / w, y / w, z / w), from 2-D arrays whose [i, j] multiplies ``u**i * v**j``.

        The arrays may differ in shape. `den` is another name for `w`.

        Examples
        --------
        >>> Patch.from_power([[0], [1]], [[0, 1]], [[0, 0], [0, 1]])(2, 3).tolist()
        [mpq(2,1), mpq(3,1), mpq(6,1)]
        """
        if w is not None and den is not None:
            raise TypeError("w and den are two names for the denominator; give only one")
        return cls._of(power_data(x, y, z, den if w is None else w), source)

    @property
    def exact(self) -> bool:
        """Whether the numbers are rationals rather than doubles."""
        return self._data.exact

    @property
    def triangular(self) -> bool:
        """Whether the patch is a triangle rather than a tensor product."""
        return self._data.basis == "triangle"

    @property
    def source(self) -> Mapping[str, Any]:
        """Where the patch came from, such as ``{"file": ..., "index": ...}``."""
        return MappingProxyType(self._source)

    @property
    def degree(self) -> tuple[int, int] | int:
        """The degrees (m, n) in u and v as written, or the total degree n of a triangle."""
        rows, columns = grid_shape(self._data)
        return rows - 1 if self.triangular else (rows - 1, columns - 1)

    @property
    def points(self) -> Array:
        """The (m+1, n+1, 3) control points, or a triangle's flat list. Raises ValueError if one lies at infinity."""
        if self._data.basis != "power":
            return self._typed(self._data.arrays["points"])
        net = self._homogeneous().transpose(1, 2, 0).copy()
        weightless = net[..., 3] == 0
        if np.count_nonzero(net[weightless]):
            raise ValueError("a control point of this patch lies at infinity")
        # As in a curve, a point of weight zero takes the place of the first that has a weight.
        net[weightless] = net[~weightless][0]
        return self._typed(net[..., :3] / net[..., 3:])

    @property
    def weights(self) -> Array:
        """A weight for each control point; ones for a polynomial patch."""
        if self._data.basis == "power":
            return self._typed(self._homogeneous()[3])
        arrays = self._data.arrays
        return self._typed(arrays["weights"] if "weights" in arrays else np.full(arrays["points"].shape[:-1], mpq(1)))

    def _typed(self, array: Array) -> Array:
        return frozen(array if self.exact else to_floats(array))

    def _homogeneous(self) -> Array:
        """Exact Bernstein coefficients of x w, y w, z w and w, with shape (4, rows, columns)."""
        if self._net is None:
            self._net = frozen(homogeneous_net(self._data))
        return self._net

    def _monomial_terms(self) -> Array:
        """The mpq coefficients of s**i t**j in X, Y, Z and W, for some parametrization of the same surface."""
        return monomial_terms(self._data)

    def _control_box(self) -> tuple[Rational, ...]:
        """The exact (x0, x1, y0, y1, z0, z1) of the control points whose weight is not zero."""
        if self._data.basis == "power":
            net = self._homogeneous()
            net = net[:, net[3] != 0]
            coordinates = net[:3] / net[3]
        else:
            points, weights = self._data.every_digit["points"], self._data.every_digit.get("weights")
            coordinates = (points.reshape(-1, 3) if weights is None else points[weights != 0]).T
        return tuple(mpq(end(values)) for values in coordinates.tolist() for end in (min, max))

    def __call__(self, u: Numbers, v: Numbers) -> Array:
        """The points at u and v, which broadcast, with shape (..., 3): exact if the patch, u and v are.

        Where the denominator is zero, an exact point raises ZeroDivisionError. A float coordinate is then infinite,
        or NaN if its numerator is zero too, since the limit there can depend on the direction.
        """
        if self._kernel is not None and (point := self._kernel.point(u, v)) is not None:
            return point
        u, v = parameter_arrays(u, v, self.exact)
        if u.dtype == object:
            return exact_points(self._data, u, v)
        if self._kernel is None:
            self._kernel = float_patch(self._data)
        return float_points(self._data, self._kernel, u, v)

    def _lists(self) -> dict[str, Any]:
        return {name: array.tolist() for name, array in self._data.every_digit.items()}

    def __getstate__(self) -> dict[str, Any]:
        numbers = self._lists() if self._data.unrounded is None else {"unrounded": self._lists()}
        return {"version": _STATE_VERSION, "source": dict(self._source), "basis": self._data.basis, **numbers}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _STATE_VERSION:
            raise ValueError(f"this patch was stored in version {state['version']}, which needs a later bezimp")
        lists = state.get("unrounded", state)
        if state["basis"] == "power":
            data = power_data(*(lists[name] for name in POWER_NAMES))
        else:
            control_data = triangle_data if state["basis"] == "triangle" else tensor_data
            data = control_data(lists["points"], lists.get("weights"))
        self._hold(inexact(data) if "unrounded" in state else data, state["source"])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Patch):
            return NotImplemented
        same_kind = self.exact == other.exact and self.degree == other.degree
        return same_kind and self._homogeneous().tolist() == other._homogeneous().tolist()

    def __hash__(self) -> int:
        return hash((self.degree, *self._homogeneous().flat))

    def __repr__(self) -> str:
        return constructor_call(_CONSTRUCTORS[self._data.basis], self._lists(), self._data.unrounded is not None)


def _only_patch(obj: Any) -> Patch | None:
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


def _collected_patches(surfaces: Any, depth: int = 1) -> list[Patch]:
    check_nesting(depth)
    return [
        patch if patch is surface else patch._with_source({**patch.source, "surface": index})
        for index, surface in enumerate(surfaces)
        for patch in (_collected_patches(surface, depth + 1) if isinstance(surface, list | tuple) else patches(surface))
    ]


def patches(obj: SurfaceSource) -> list[Patch]:
    """The Bézier patches of another library's spline surface, one for each pair of knot spans.

    A patch's `source` has its knot intervals as ``u`` and ``v``, and the place of the two spans as ``span``.

    Parameters
    ----------
    obj
        A geomdl surface or SurfaceContainer, a SciPy NdBSpline of two parameters, a SciPy BivariateSpline, or a list
        of these. A spline with scalar values gives its graph z = f(x, y).
    """
    if isinstance(obj, Patch):
        return [obj]
    if convert := converter_for(obj):
        # They keep every digit, since rounding would raise the degrees of their equations.
        return [Patch._of(inexact(PatchData("tensor", arrays)), source) for arrays, source in convert(obj)]
    if isinstance(obj, list | tuple) or is_surface(obj):
        return _collected_patches(obj)
    raise TypeError(
        f"cannot make patches from {type(obj).__module__}.{type(obj).__name__}; "
        "Patch takes control points, read_patches a file, and segments a curve"
    )

"""The cases of `patch(u, v)` that need more than the kernel: broadcasting, exact values, poles and base points."""

from __future__ import annotations

from typing import Any

import numpy as np
from gmpy2 import mpq

from ._curve_points import is_machine_integer
from ._native.bindings.conversion import round_all
from ._native.bindings.patch_points import FloatPatch
from ._numbers import Array, Floats, as_array, to_floats, to_rationals
from ._patch_input import Basis, PatchData
from ._patch_terms import monomial_terms


def _rounded(values: Array) -> Floats:
    """Infinite past the largest double."""
    return round_all(values.ravel().tolist()).reshape(values.shape)


def _corners(terms: Array) -> Floats:
    """NaN where the weight is zero."""
    corners = terms[:, [0, -1]][:, :, [0, -1]].transpose(1, 2, 0)
    has_weight = corners[..., 3:] != 0
    points = _rounded(corners[..., :3] / np.where(has_weight, corners[..., 3:], 1))
    return np.where(has_weight, points, np.nan)


def float_patch(data: PatchData) -> FloatPatch:
    terms, power = monomial_terms(data), data.basis == "power"
    denominator = data.arrays.get("w" if power else "weights")
    rational = False
    if denominator is not None:
        rational = denominator.tolist() != [[1]] if power else bool((denominator != 1).any())
        # A power of two brings the denominator into range, and changes no digit.
        largest = mpq(max(map(abs, denominator.ravel().tolist())))
        terms = terms * mpq(2) ** (largest.denominator.bit_length() - largest.numerator.bit_length())
    corners = _corners(terms) if rational and not power else None
    return FloatPatch(_rounded(terms), corners, power, data.basis == "triangle", rational)


def _horner(coefficients: Any, t: Array, rest: Array | None) -> Any:
    """The sum of coefficients[k] * t**k * rest**(degree - k), in which None stands for 1."""
    total, power = coefficients[-1], rest
    for coefficient in coefficients[-2::-1]:
        if power is None:
            total = total * t + coefficient
        else:
            total, power = total * t + coefficient * power, power * rest
    return total


def _homogeneous_points(terms: Array, basis: Basis, u: Array, v: Array) -> Array:
    """X, Y, Z and W, exactly, with shape (len(u), 4)."""
    u, v = u[:, None], v[:, None]
    u_rest = 1 - u if basis == "tensor" else None
    v_rest = None if basis == "power" else 1 - v if basis == "tensor" else 1 - u - v
    rows = [
        _horner(row[: len(row) - i] if basis == "triangle" else row, v, v_rest)
        for i, row in enumerate(terms.transpose(1, 2, 0))
    ]
    return np.broadcast_to(_horner(rows, u, u_rest), (len(u), 4))


def exact_points(data: PatchData, u: Array, v: Array) -> Array:
    values = _homogeneous_points(monomial_terms(data), data.basis, u, v)
    for k in np.flatnonzero(values[:, 3] == 0)[:1]:
        kind = "pole" if any(values[k]) else "base point, where it is 0/0,"
        raise ZeroDivisionError(f"the patch has a {kind} at (u, v) = ({u[k]}, {v[k]})")
    points: Array = values[:, :3] / values[:, 3:]
    return points


def float_points(data: PatchData, kernel: FloatPatch, u: Floats, v: Floats) -> Floats:
    """A point that the kernel cannot give is worked out exactly, and rounded."""
    points, finite = kernel.points(u, v)
    if not finite:
        failed = ~np.isfinite(points).all(axis=1)
        values = _homogeneous_points(monomial_terms(data), data.basis, to_rationals(u[failed]), to_rationals(v[failed]))
        top, bottom = values[:, :3], values[:, 3:]
        quotients = _rounded(top / np.where(bottom == 0, 1, bottom))
        points[failed] = np.where(bottom != 0, quotients, np.where(top == 0, np.nan, np.inf))
    return points


def flat_parameters(u: Any, v: Any, exact: bool) -> tuple[Array, Array, tuple[int, ...]]:
    """u and v as flat arrays of one length, and their common shape. They are mpq if both can be, and if `exact`."""
    u, v = (
        as_array(np.asarray(values, dtype=np.float64) if not exact and is_machine_integer(values) else values, name)
        for values, name in ((u, "u"), (v, "v"))
    )
    if not (exact and u.dtype == v.dtype == object):
        u, v = to_floats(u, "u"), to_floats(v, "v")
    if u.shape != v.shape:
        try:
            u, v = np.broadcast_arrays(u, v)
        except ValueError:
            raise ValueError(f"u and v have the shapes {u.shape} and {v.shape}, which do not broadcast") from None
    return np.require(u.ravel(), requirements="A"), np.require(v.ravel(), requirements="A"), u.shape

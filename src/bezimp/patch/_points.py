"""The cases of `patch(u, v)` that need more than the kernel: broadcasting, exact values, poles and base points."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._native.bindings.memory import require_numbers
from .._native.bindings.patch_points import FloatPatch
from .._numbers.arrays import as_array, contiguous_doubles, is_machine_integer, rounded_array, to_floats, to_rationals
from .._numbers.hints import Array, Floats
from .._numbers.memory import combination_bits, evaluate_in_blocks, mean_bits
from ._input import Basis, PatchData
from ._terms import monomial_terms


def _corners(terms: Array) -> Floats:
    """The four corner points, correctly rounded, or NaN where the weight is zero."""
    corners = terms[:, [0, -1]][:, :, [0, -1]].transpose(1, 2, 0)
    has_weight = corners[..., 3:] != 0
    points = rounded_array(corners[..., :3] / np.where(has_weight, corners[..., 3:], 1))
    return np.where(has_weight, points, np.nan)


def float_patch(data: PatchData) -> FloatPatch:
    terms, power = monomial_terms(data), data.basis == "power"
    denominator = data.every_digit.get("w" if power else "weights")
    rational = False
    if denominator is not None:
        rational = denominator.tolist() != [[1]] if power else bool((denominator != 1).any())
        # A power of two brings the denominator into range, and changes no digit.
        largest = mpq(max(map(abs, denominator.ravel().tolist())))
        require_numbers(terms.size, mean_bits(terms) + mean_bits(denominator))
        terms = terms * mpq(2) ** (largest.denominator.bit_length() - largest.numerator.bit_length())
    corners = _corners(terms) if rational and not power else None
    return FloatPatch(rounded_array(terms), corners, power, data.basis == "triangle", rational)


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


def _at_points(finish: Callable[[Array, Array, Array], Array], data: PatchData, u: Array, v: Array) -> Array:
    """`finish` turns the homogeneous points at flat u and v into points. Those are doubles if u and v are."""
    terms = monomial_terms(data)
    _, rows, columns = terms.shape

    def evaluate_block(u: Array, v: Array) -> Array:
        u, v = to_rationals(u), to_rationals(v)
        return finish(_homogeneous_points(terms, data.basis, u, v), u, v)

    degrees, bits = [rows - 1, columns - 1], combination_bits(terms)
    return evaluate_in_blocks(
        evaluate_block, [u, v], degrees, bits, results=3, temporaries=4 * (rows + 4), rounds=u.dtype != object
    )


def exact_points(data: PatchData, u: Array, v: Array) -> Array:
    return _at_points(_projected, data, u, v)


def _projected(values: Array, u: Array, v: Array) -> Array:
    for k in np.flatnonzero(values[:, 3] == 0)[:1]:
        kind = "pole" if any(values[k]) else "base point, where it is 0/0,"
        raise ZeroDivisionError(f"the patch has a {kind} at (u, v) = ({u[k]}, {v[k]})")
    points: Array = values[:, :3] / values[:, 3:]
    return points


def float_points(data: PatchData, kernel: FloatPatch, u: Floats, v: Floats) -> Floats:
    """A point that the kernel cannot give is worked out exactly, and rounded."""
    if u.shape != v.shape:
        u, v = np.broadcast_arrays(u, v)
    shape = u.shape
    u, v = contiguous_doubles(u.ravel()), contiguous_doubles(v.ravel())
    points, finite = kernel.points(u, v)
    if not finite:
        failed = ~np.isfinite(points).all(axis=1)
        points[failed] = _at_points(_projected_in_doubles, data, u[failed], v[failed])
    return points.reshape((*shape, 3))


def _projected_in_doubles(values: Array, _u: Array, _v: Array) -> Floats:
    top, bottom = values[:, :3], values[:, 3:]
    quotients = rounded_array(top / np.where(bottom == 0, 1, bottom))
    return np.where(bottom != 0, quotients, np.where(top == 0, np.nan, np.inf))


def parameter_arrays(u: Any, v: Any, exact: bool) -> tuple[Array, Array]:
    """u and v as arrays that broadcast. They are mpq if both can be, and if `exact`."""
    u, v = (
        as_array(np.asarray(values, dtype=np.float64) if not exact and is_machine_integer(values) else values, name)
        for values, name in ((u, "u"), (v, "v"))
    )
    if u.shape != v.shape:
        try:
            np.broadcast_shapes(u.shape, v.shape)
        except ValueError:
            raise ValueError(f"u and v have the shapes {u.shape} and {v.shape}, which do not broadcast") from None
    return (u, v) if exact and u.dtype == v.dtype == object else (to_floats(u, "u"), to_floats(v, "v"))

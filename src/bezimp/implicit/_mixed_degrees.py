"""Sorts a list of curves into arrays of one degree, and raises their equations to one shape."""

from __future__ import annotations

import operator
from collections import defaultdict
from itertools import chain, compress
from math import comb
from typing import Any, NamedTuple

import numpy as np

from .._native.bindings.conversion import round_all
from .._numbers.arrays import as_array, to_floats
from .._numbers.complex_points import as_pairs, is_complex_row
from .._numbers.hints import Array, Floats
from ..curve import Curve
from ..curve._input import check_points_shape, starts_with_point
from ._forms import HALF_ULP, rescaled_error


class Group(NamedTuple):
    """Curves of one degree in doubles, and their places in the list."""

    places: Array
    points: Floats
    weights: Floats | None


def by_degree(items: list[Any], name: str, unrounded: bool) -> tuple[list[Group], dict[int, Curve]]:
    """The groups, and by place the curves that control points in doubles cannot express."""
    floats: defaultdict[tuple[int, bool], list[tuple[int, Floats, Floats | None]]] = defaultdict(list)
    exact: defaultdict[tuple[int, bool], dict[int, Curve]] = defaultdict(dict)
    others = {}
    for place, item in enumerate(items):
        try:
            curve = item if isinstance(item, Curve) else _curve_or_points(item)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{name}[{place}]: {error}") from None
        if not isinstance(curve, Curve):
            floats[len(curve), True].append((place, curve, None))
            continue
        curve = curve._at_tolerance(0 if unrounded else None)
        if net := curve._float_net(None):
            floats[len(net[0]), net[1] is None].append((place, *net))
        elif exact_net := curve._control_net(None):
            exact[len(exact_net[0]), exact_net[1] is None][place] = curve
        else:
            others[place] = curve
    groups = []
    for (_, is_polynomial), members in floats.items():
        places, stack, masses = zip(*members)
        groups.append(Group(np.array(places), np.array(stack), None if is_polynomial else np.array(masses)))
    for (count, is_polynomial), curves in exact.items():
        numbers = [[*chain(*own[0]), *(own[1] or [])] for curve in curves.values() if (own := curve._control_net(None))]
        rows = round_all(list(chain.from_iterable(numbers))).reshape(len(curves), -1)
        fits = np.array(list(map(operator.eq, numbers, _comparable(rows))))
        others.update(compress(curves.items(), ~fits))
        if fits.any():
            points, weights = np.hsplit(rows[fits], [2 * count])
            kept = np.array(list(curves))[fits]
            groups.append(Group(kept, points.reshape(-1, count, 2), None if is_polynomial else weights))
    return groups, others


def _comparable(rows: Floats) -> list[list[float]]:
    """Whole numbers, as fonts have, become ints, which an mpq compares with far faster than with floats."""
    are_whole = abs(rows).max() < 2**63 and (rows == rows.round()).all()
    lists: list[list[float]] = (rows.astype(np.int64) if are_whole else rows).tolist()
    return lists


def _curve_or_points(item: Any) -> Curve | Floats:
    """Control points are taken as doubles, and need not be finite: the kernel lists such a row as failed."""
    if not starts_with_point(item):
        if not is_complex_row(item):
            return Curve(item)
        item = as_pairs(item, "points")
    points = to_floats(as_array(item, "points", finite=False))
    check_points_shape(points.shape)
    return points


def _elevation_matrix(old: int, new: int) -> Floats:
    """Between Bernstein coefficients of these degrees. Each entry is correctly rounded, and each row sums to 1."""
    return np.array(
        [
            [comb(old, j) * comb(new - old, i - j) / comb(new, i) if j <= i else 0.0 for j in range(old + 1)]
            for i in range(new + 1)
        ]
    )


def raised(coefficients: Floats, errors: Floats, side: int) -> tuple[Floats, Floats]:
    """Equations whose largest coefficient is 1, at the shape (side, side) and that scale, with their error bounds."""
    count, rows, columns = coefficients.shape
    if rows == columns == side:
        return coefficients, errors
    new = _elevation_matrix(rows - 1, side - 1) @ coefficients @ _elevation_matrix(columns - 1, side - 1).T
    flat = new.reshape(count, -1)
    pivots = flat[np.arange(count), abs(flat).argmax(axis=1)]
    # Averages do not magnify the old errors. Each product rounds once a term and once for its matrix, and two more
    # roundings cover the terms of second order.
    rounding = (rows + columns + 4) * 2 * HALF_ULP
    with np.errstate(divide="ignore", invalid="ignore"):
        return new / pivots[:, None, None] + 0.0, rescaled_error((errors + rounding) / abs(pivots))

"""The zero set and the sign of a polynomial in a window, by subdividing its Bernstein form.

A cell is dropped only when its coefficients share a sign, so no thin loop or isolated point can slip between samples.
"""

from typing import NamedTuple

import numpy as np

from .._native.bindings.conversion import rounded_form
from .._numbers.arrays import to_rationals
from .._numbers.hints import Array, Box, Floats
from .._polynomials.subdivision import halves

DEPTH = 10
_MOST_NUMBERS = 2 * 10**7
_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


class Trace(NamedTuple):
    segments: Floats
    """(k, 2, 2) short lines along the zero set."""
    dots: Floats
    """(k, 2) places where it is too fine for lines: isolated points, cusps and very thin parts."""
    signs: Array
    """An image with a row for each y: 1 or -1, and 0 on the zero set."""


def _halves(count: int) -> Floats:
    """The two matrices that halve a polynomial."""
    return np.array(halves(list(np.eye(count)), 0.5))


def _exact_cell(power: list[object], rows: int, window: Box, place: Array, side: int) -> Floats:
    x, y = (window[k] + (window[k + 1] - window[k]) * (place[k // 2] + np.arange(2)) / side for k in (0, 2))
    coefficients, factor = rounded_form(power, rows, (*x, *y))
    return coefficients if factor > 0 else -coefficients


def _crossings(cells: Floats, places: Array) -> tuple[Floats, Floats]:
    """Marching squares on the last cells, in units of one cell."""
    values = cells[:, [0, -1, -1, 0], [0, 0, -1, -1]]
    onward = np.roll(values, -1, axis=1)
    crossed = (values > 0) != (onward > 0)
    cell, edge = np.nonzero(crossed)
    share = values[cell, edge] / (values[cell, edge] - onward[cell, edge])
    points = places[cell] + _CORNERS[edge] + share[:, None] * (_CORNERS[(edge + 1) % 4] - _CORNERS[edge])
    return points.reshape(-1, 2, 2), places[~crossed.any(axis=1)] + 0.5


def trace(power: Array, window: Box, most_depth: int = DEPTH) -> Trace:
    """The zero set and the signs of the polynomial with these exact power coefficients."""
    rows, columns = power.shape
    flat = to_rationals(power).ravel().tolist()
    in_x, in_y = _halves(rows), _halves(columns)
    places, signs = np.zeros((1, 2), dtype=int), np.zeros((1, 1), dtype=np.int8)
    cells, noise = _exact_cell(flat, rows, window, places[0], 1)[None], np.full(1, 1e-16)
    for depth in range(1, most_depth + 1):
        if 4 * cells.size > _MOST_NUMBERS:
            break
        cells = (in_x[:, None] @ cells[:, None, None] @ in_y.transpose(0, 2, 1)).reshape(-1, rows, columns)
        places = (2 * places[:, None] + [(0, 0), (0, 1), (1, 0), (1, 1)]).reshape(-1, 2)
        size = abs(cells).max(axis=(1, 2)) + 1e-300
        cells, noise = cells / size[:, None, None], (np.repeat(noise, 4) + 2e-16 * (rows + columns)) / size
        # F varies over many orders of magnitude, so a cell whose digits are used up starts again from the exact form.
        for k in np.flatnonzero(noise > 1e-7):
            cells[k], noise[k] = _exact_cell(flat, rows, window, places[k], 2**depth), 1e-16
        sign = (cells.min(axis=(1, 2)) > noise).astype(np.int8) - (cells.max(axis=(1, 2)) < -noise)
        signs = signs.repeat(2, axis=0).repeat(2, axis=1)
        signs[places[:, 1], places[:, 0]] = sign
        cells, noise, places = cells[sign == 0], noise[sign == 0], places[sign == 0]
    origin, unit = np.array(window[::2]), (np.array(window[1::2]) - window[::2]) / len(signs)
    segments, dots = _crossings(cells, places)
    return Trace(origin + segments * unit, origin + dots * unit, signs)

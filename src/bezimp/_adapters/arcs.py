"""Elliptical arcs, from their centres, as rational quadratics."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._numbers.hints import Array, Floats


def arc(
    centre: Any, first_axis: Any, second_axis: Any, start: float, sweep: float, ends: tuple[Any, Any] | None = None
) -> Iterator[tuple[Floats, list[float]]]:
    """centre + first_axis cos(a) + second_axis sin(a) from a = start, in rational quadratics of up to a quarter turn.

    Known `ends` are kept to the last bit, so that neighbours still join.
    """
    if not abs(sweep) <= 2 * math.tau:
        raise ValueError("an arc's angle is out of range")
    count = max(1, math.ceil(abs(sweep) / (math.pi / 2) - 1e-9))
    weight = math.cos(sweep / count / 2)
    angles = start + sweep * np.arange(2 * count + 1) / (2 * count)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    directions[abs(directions) < 4e-16] = 0  # at multiples of a quarter turn
    directions[1::2] /= weight
    points: Array = np.asarray(centre, dtype=float) + directions @ np.array([first_axis, second_axis], dtype=float)
    if ends is not None:
        points[0], points[-1] = ends
    elif abs(abs(sweep) - math.tau) < 1e-12:
        points[-1] = points[0]
    for k in range(count):
        yield points[2 * k : 2 * k + 3], [1.0, weight, 1.0]

"""Moves a TrueType glyph's points by its gvar deltas, inferring those that the font leaves out."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from .outline import Number
from .variation import Location, region_scalar


def _inferred(place: int, low: int, low_delta: int, high: int, high_delta: int) -> Number:
    if low == high:
        return low_delta if low_delta == high_delta else 0
    if place <= low:
        return low_delta
    if place >= high:
        return high_delta
    return low_delta + mpq((place - low) * (high_delta - low_delta), high - low)


def _completed(deltas: list[int | None], places: list[int], contour_ends: Sequence[int]) -> list[Number]:
    """One axis of the deltas. A missing one is interpolated between its given neighbours in its contour."""
    complete: list[Number] = [delta or 0 for delta in deltas]
    for start, end in pairwise([0, *contour_ends]):
        given = [k for k in range(start, end) if deltas[k] is not None]
        for before, after in zip(given, given[1:] + given[:1]):
            if after == before + 1:
                continue
            low, high = (before, after) if places[before] <= places[after] else (after, before)
            gap = range(before + 1, after) if before < after else [*range(before + 1, end), *range(start, after)]
            for k in gap:
                complete[k] = _inferred(places[k], places[low], complete[low], places[high], complete[high])
    return complete


def varied(
    points: tuple[list[int], list[int]], contour_ends: Sequence[int], variations: Sequence[Any], location: Location
) -> list[list[Number]]:
    """The moved x and y. `points` ends with the phantom points, which like component offsets are in no contour."""
    moved = list(points)
    for variation in variations:
        if scalar := region_scalar(location, variation.axes):
            for axis, places in enumerate(points):
                deltas = _completed([delta and delta[axis] for delta in variation.coordinates], places, contour_ends)
                moved[axis] = [place + scalar * delta for place, delta in zip(moved[axis], deltas, strict=True)]
    return moved

"""A variable font's location, and the weight that it gives to each delta. All of it is in rationals."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from numbers import Real
from typing import Any, TypeAlias

from gmpy2 import mpq

from ..._numbers.hints import Rational
from .outline import Number

Location: TypeAlias = dict[str, Rational]
"""Normalized coordinates by axis tag. Those that are zero are left out, so the default location is empty."""

FIXED_ONE = 1 << 16
_F2DOT14_ONE = 1 << 14
_NO_VARIATION_INDEX = 0xFFFFFFFF


def _rounded(value: Rational, one: int) -> Rational:
    """The nearest fixed-point number. Ties go up, as OpenType prescribes."""
    return mpq((2 * value * one + 1) // 2, one)


def _user_value(axis: Any, value: Any) -> Rational:
    low, high = axis.minValue, axis.maxValue
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        try:
            # The limits are stored in 16.16, so a limit of 0.1 is met only by a value that is rounded alike.
            fixed = _rounded(mpq(float(value)), FIXED_ONE)
        except (ValueError, OverflowError):  # not finite
            pass
        else:
            if low <= fixed <= high:
                return fixed
    raise ValueError(f"axis {axis.axisTag!r} takes a number from {low:g} to {high:g}, not {value!r}")


def _normalized(axis: Any, value: Rational) -> Rational:
    default = mpq(axis.defaultValue)
    if value == default:
        return mpq(0)
    limit = mpq(axis.minValue if value < default else axis.maxValue)
    return _rounded((value - default) / abs(limit - default), FIXED_ONE)


def _mapped(value: Rational, segment_map: Mapping[float, float]) -> Rational:
    knots = sorted((mpq(before), mpq(after)) for before, after in segment_map.items())
    for (start, mapped_start), (end, mapped_end) in pairwise(knots):
        if start <= value <= end:
            return _rounded(mapped_start + (mapped_end - mapped_start) * (value - start) / (end - start), FIXED_ONE)
    return value


def _cross_mapped(location: Location, table: Any, axes: Sequence[Any]) -> Location:
    """Version 2 of avar, in which each axis may move the others."""
    if table.VarStore is None:
        return location
    store, moved = VariationStore(table.VarStore, axes, location), {}
    for number, axis in enumerate(axes):
        indices = table.VarIdxMap.mapping if table.VarIdxMap else None
        index = indices[min(number, len(indices) - 1)] if indices else number
        value = location[axis.axisTag] + store.item(index) / _F2DOT14_ONE
        moved[axis.axisTag] = max(mpq(-1), min(_rounded(value, _F2DOT14_ONE), mpq(1)))
    return moved


def normalized_location(font: Any, user_location: Mapping[str, float] | None) -> Location:
    """The location by OpenType's rules, which round to 2.14, so that a master's location meets its deltas' peak."""
    if user_location is not None and not isinstance(user_location, Mapping):
        raise ValueError(f"location must map axis tags to numbers, as {{'wght': 700}} does, not {user_location!r}")
    if not user_location:
        return {}
    if "fvar" not in font:
        raise ValueError("a location can be chosen only in a variable font")
    axes = font["fvar"].axes
    tags = [axis.axisTag for axis in axes]
    if len(set(tags)) < len(tags):
        raise ValueError("two axes of the font have the same tag")
    for tag in user_location:
        if tag not in tags:
            raise ValueError(f"the font has no axis {tag!r}; its axes are {', '.join(map(repr, tags))}")
    avar, location = font.get("avar"), {}
    for axis, tag in zip(axes, tags):
        value = _normalized(axis, _user_value(axis, user_location.get(tag, axis.defaultValue)))
        location[tag] = _rounded(_mapped(value, avar.segments.get(tag, {})) if avar else value, _F2DOT14_ONE)
    if getattr(avar, "majorVersion", 1) == 2:
        location = _cross_mapped(location, avar.table, axes)
    return {tag: value for tag, value in location.items() if value}


def region_scalar(location: Location, region: Mapping[str, tuple[float, float, float]]) -> Rational:
    """The weight of a delta whose region has this start, peak and end on each axis."""
    scalar = mpq(1)
    for tag, (start, peak, end) in region.items():
        value = location.get(tag, 0)
        ignored = peak == 0 or not start <= peak <= end or start < 0 < end
        if ignored or value == peak:
            continue
        if not start < value < end:
            return mpq(0)
        foot = mpq(start if value < peak else end)
        scalar *= (value - foot) / (mpq(peak) - foot)
    return scalar


class VariationStore:
    """An item variation store at one location."""

    def __init__(self, store: Any, axes: Sequence[Any], location: Location) -> None:
        scalars = [region_scalar(location, region.get_support(axes)) for region in store.VarRegionList.Region]
        self._subtables = store.VarData
        self._scalars = [[scalars[index] for index in subtable.VarRegionIndex] for subtable in store.VarData]

    def blend(self, subtable: int, deltas: Iterable[Number]) -> Rational:
        pairs = zip(self._scalars[subtable], deltas, strict=True)
        return sum((scalar * delta for scalar, delta in pairs if scalar), mpq(0))

    def item(self, index: int) -> Rational:
        if index == _NO_VARIATION_INDEX:
            return mpq(0)
        subtable, row = divmod(index, 1 << 16)
        return self.blend(subtable, self._subtables[subtable].Item[row])

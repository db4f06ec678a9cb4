"""The forms of a path that the kernels read. Each is made when a query first needs it."""

from __future__ import annotations

from collections.abc import Sequence

from .._native.bindings.paths import PathData
from .._numbers.hints import Tolerance
from .._support.classes import lazy
from ..curve import Curve
from ._segment_table import SegmentTable


class PackedForms:
    def __init__(self, curves: Sequence[Curve], starts: Sequence[int]) -> None:
        self._curves, self._starts = curves, starts

    @lazy
    def for_location(self) -> PathData:
        return PathData([curve._for_kernel(0) for curve in self._curves], self._starts)

    def for_intersection(self, tol: Tolerance) -> SegmentTable:
        return self._unrounded_table if tol == 0 else self._rounded_table

    @lazy
    def _unrounded_table(self) -> SegmentTable:
        return SegmentTable(self._curves, self._starts, 0)

    @lazy
    def _rounded_table(self) -> SegmentTable:
        return SegmentTable(self._curves, self._starts, None)

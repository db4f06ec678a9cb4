"""The forms of a path that the kernels read. Each is made when a query first needs it."""

from collections.abc import Sequence

from .._native.bindings.paths import PathData
from .._numbers.hints import Tolerance
from .._support.classes import lazy
from ..curve import Curve
from ._segment_table import SegmentTable


class PackedForms:
    def __init__(self, curves: Sequence[Curve], starts: Sequence[int]) -> None:
        self._curves, self._starts = curves, starts
        self._tables: dict[Tolerance, SegmentTable] = {}

    @lazy
    def for_location(self) -> PathData:
        return PathData([curve._for_kernel(0) for curve in self._curves], self._starts)

    def for_intersection(self, tol: Tolerance) -> SegmentTable:
        key = 0 if tol == 0 else None
        if key not in self._tables:
            self._tables[key] = SegmentTable(self._curves, self._starts, key)
        return self._tables[key]

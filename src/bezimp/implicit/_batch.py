"""The type that holds the equations of many curves or patches."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from gmpy2 import mpz

from .._native.bindings.call import status_text
from .._numbers.arrays import frozen
from .._numbers.errors import shorten
from .._numbers.hints import Array, Floats
from .._support.classes import public
from ._forms import DoubleForm
from ._implicit import Implicit, equation_of

if TYPE_CHECKING:
    from ._exact_rows import ExactRows


@public
class ImplicitBatch:
    """The equations that `implicitize_many` found. Immutable; ``batch[k]`` is one `Implicit`."""

    __slots__ = ("_boxes", "_coefficients", "_degrees", "_errors", "_escalated", "_rows", "_rtol", "_unraised")
    # An exact batch has only this, and a float batch has None here.
    _rows: ExactRows | None

    def __init__(self) -> None:
        raise TypeError("an ImplicitBatch comes from bezimp.implicitize_many")

    def __getstate__(self) -> dict[str, Any]:
        if self._rows is not None:
            return {"version": 2, **self._rows.state()}
        state = {name[1:]: getattr(self, name) for name in self.__slots__}
        return {"version": 1, **{name: value for name, value in state.items() if value is not None}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "words" in state:
            from ._exact_rows import ExactRows

            self._rows = ExactRows.from_state(state)
            return
        self._rows = None
        self._coefficients, self._boxes, self._errors, self._degrees = (
            frozen(state[name]) for name in ("coefficients", "boxes", "errors", "degrees")
        )
        self._rtol: float = state["rtol"]
        self._escalated: tuple[int, int] = state["escalated"]
        # For mixed degrees: each equation's own shape, its coefficients in the corner of the batch's, and its error.
        self._unraised: tuple[Array, Floats, Floats] | None = state.get("unraised")

    @property
    def exact(self) -> bool:
        """Whether the equations are exact. Such a batch has no `coefficients`, `boxes` or `escalated`."""
        return self._rows is not None

    def _require_floats(self, name: str, advice: str) -> None:
        if self._rows is not None:
            raise AttributeError(f"an exact batch has no {name}; {advice}")

    def power_coefficients(self) -> Array:
        """For an exact batch, a new array of mpz whose [k, i, j] multiplies x**i * y**j in equation k.

        Patches add an axis for z. Lower degrees are padded with zeros, and a bad row is all zeros.
        """
        if (rows := self._rows) is None:
            raise TypeError("a float batch has Bernstein .coefficients; for powers use batch[k].power_coefficients()")
        if 0 < (patches := rows.patch_count()) < len(self):
            raise ValueError("curves and patches do not fit in one array; use batch[k].power_coefficients()")
        result = np.full((len(self), *rows.shapes.max(axis=0, initial=1)[: 3 if patches else 2]), mpz(0), dtype=object)
        for k in np.flatnonzero(rows.total_degrees >= 0).tolist():
            power = rows.packed.power(k)
            result[k][tuple(map(slice, power.shape))] = power
        return result

    @property
    def coefficients(self) -> Floats:
        """(N, n+1, n+1). An equation of lower degree is raised to this shape, and a bad row is NaN."""
        self._require_floats("array of Bernstein coefficients", "use power_coefficients() or batch[k].coefficients")
        return self._coefficients

    @property
    def boxes(self) -> Floats:
        """(N, 4): x0, x1, y0, y1."""
        self._require_floats("boxes", "each of its equations is on the unit square or cube")
        return self._boxes

    @property
    def errors(self) -> Floats:
        """(N,): each equation's proven error bound, which is 0 if it is exact. A bad row has NaN."""
        return self._errors if self._rows is None else frozen(np.where(self.total_degrees < 0, np.nan, 0.0))

    @property
    def total_degrees(self) -> Array:
        """(N,), with -1 for a bad row."""
        return self._degrees[:, 2] if self._rows is None else self._rows.total_degrees

    @property
    def failed(self) -> Mapping[int, str]:
        """The cause for each bad row, by index."""
        statuses = self._degrees[:, 0] if self._rows is None else self._rows.statuses
        return {int(k): status_text(statuses[k]) for k in np.flatnonzero(self.total_degrees < 0)}

    @property
    def escalated(self) -> tuple[int, int]:
        """How many curves needed more than plain doubles, and how many of those needed exact arithmetic."""
        self._require_floats("count of escalated curves", "all of its arithmetic is exact")
        return self._escalated

    def __len__(self) -> int:
        return len(self.total_degrees)

    def __getitem__(self, index: int) -> Implicit:
        """At its lowest degrees, unless lowering them would cost the digits that rtol asked for."""
        try:
            k, count = operator.index(index), len(self)
        except TypeError:
            raise TypeError(f"a batch takes one integer as its index, not {shorten(index)}") from None
        if not -count <= k < count:
            raise IndexError(f"the index is out of range for a batch of {count:,}")
        if self._rows is not None:
            return self._rows.equation(k % count)
        in_x, in_y, total = self._degrees[k].tolist()
        if total < 0:
            raise ValueError(f"curve {k} has no equation: {status_text(in_x)}")
        coefficients, error = self._coefficients[k], self._errors[k]
        if self._unraised is not None:
            (rows, columns), corner, error = (array[k] for array in self._unraised)
            coefficients = corner[:rows, :columns]
        box = tuple(self._boxes[k].tolist())
        stored = DoubleForm(frozen(coefficients.copy()), total, box, float(error), self._rtol)
        lowest = stored.changed(box, (in_x + 1, in_y + 1))
        return equation_of(lowest if lowest.error <= self._rtol else stored)

    def __iter__(self) -> Iterator[Implicit]:
        return map(self.__getitem__ if self._rows is None else self._rows.equation, range(len(self)))

    def __repr__(self) -> str:
        if self._rows is not None:
            degree, bad = self.total_degrees.max(initial=0), np.count_nonzero(self.total_degrees < 0)
            failed = f", {bad:,} failed" if bad else ""
            return f"<ImplicitBatch of {len(self):,} exact equations of degree up to {degree}{failed}>"
        return f"<ImplicitBatch of {len(self):,} curves of degree {self._coefficients.shape[1] - 1}>"

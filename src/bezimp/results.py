"""The value types that intersection and point location return. All are immutable."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._native.bindings.call import status_text
from ._native.bindings.exact_parameters import exact_contacts
from ._numbers.arrays import frozen, object_array
from ._numbers.hints import Array, Floats
from ._support.classes import public
from ._support.columns import CURVE_I, CURVE_J, HIT_WIDTH, MULTIPLICITY, OVERLAP_WIDTH, S0, S, T, X
from .algebraic import exact_parameter, nearest_double
from .curve import Curve

# Rows start with two indices, one or none, so the columns that all of them have are counted from the end.
_S, _T, _X, _MULTIPLICITY = (column - HIT_WIDTH for column in (S, T, X, MULTIPLICITY))
_S0 = S0 - OVERLAP_WIDTH
_PAIR = 0


class _Hits:
    __slots__ = ("_hits", "_overlaps")
    _stored: tuple[str, ...] = ("hits", "overlaps")
    _hits: Floats
    _overlaps: Floats

    @property
    def s(self) -> Floats:
        """The parameter of each hit on the first curve."""
        return self._hits[:, _S]

    @property
    def t(self) -> Floats:
        """The parameter of each hit on the second curve."""
        return self._hits[:, _T]

    @property
    def points(self) -> Floats:
        """(k, 2): the first curve at s."""
        return self._hits[:, _X:_MULTIPLICITY]

    @property
    def multiplicity(self) -> Array:
        """1 for a plain crossing, 2 for a simple tangency or a cusp, and so on."""
        return _integers(self._hits[:, _MULTIPLICITY])

    @property
    def overlaps(self) -> Floats:
        """(k, 4): s0, s1, t0, t1, with s0 < s1, and t0 > t1 where the curves run opposite ways."""
        return self._overlaps[:, _S0:]

    def __len__(self) -> int:
        """The number of hits."""
        return len(self._hits)

    def __bool__(self) -> bool:
        """Whether there is any hit or overlap."""
        return bool(len(self._hits) or len(self._overlaps))

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, **{name: getattr(self, f"_{name}") for name in self._stored}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name in self._stored:
            value = state[name]
            setattr(self, f"_{name}", frozen(value) if isinstance(value, np.ndarray) else value)

    def __repr__(self) -> str:
        if len(self._hits) + len(self._overlaps) > 12:
            return f"<{type(self).__name__}: {len(self._hits):,} hits, {len(self._overlaps):,} overlaps>"
        fields = (f"{name}={getattr(self, name).tolist()}" for name in ("s", "t", "multiplicity", "overlaps"))
        return f"<{type(self).__name__} {', '.join(fields)}>"


def _causes(statuses: Array) -> dict[int, str]:
    return {int(k): status_text(statuses[k]) for k in np.flatnonzero(statuses)}


def _integers(column: Floats) -> Array:
    return frozen(column.astype(np.intp))


@public
class Intersections(_Hits):
    """What two curves have in common. Hits are sorted by s, then t."""

    __slots__ = ("_curves", "_exact")
    _stored: tuple[str, ...] = ("hits", "overlaps", "curves")
    # None at tol > 0, since the hits are then not those of the numbers as they are.
    _curves: tuple[Curve, Curve] | None
    _exact: Array

    @property
    def exact_s(self) -> Array:
        """s exactly, as mpq where rational and otherwise `AlgebraicNumber`. For exact input or tol=0."""
        return self._exact_parameters()[:, 0]

    @property
    def exact_t(self) -> Array:
        """As `exact_s`."""
        return self._exact_parameters()[:, 1]

    def _exact_parameters(self) -> Array:
        if self._curves is None:
            raise ValueError("exact parameters need exact input or tol=0")
        if not hasattr(self, "_exact"):
            roots = exact_contacts(*(curve._for_exact_kernel() for curve in self._curves))
            numbers = [exact_parameter(*root) for root in roots]
            pairs = object_array(numbers, (len(numbers) // 2, 2))
            rounded = np.array([nearest_double(number) for number in numbers]).reshape(-1, 2)
            order = []
            for hit in self._hits[:, _S:_X]:
                order.append(int(np.argmin(abs(rounded - hit).max(axis=1))))
                rounded[order[-1]] = np.inf
            self._exact = frozen(pairs[order])
        return self._exact


@public
class SelfIntersections(Intersections):
    """Where a curve meets itself, each place once with s < t, and its cusps."""

    __slots__ = ("_cusps",)
    _stored = (*Intersections._stored, "cusps")
    _cusps: Floats

    @property
    def cusps(self) -> Floats:
        """The parameters strictly between 0 and 1 where the velocity is zero. They are not listed as hits."""
        return self._cusps


class _ManyHits(_Hits):
    __slots__ = ("_statuses",)
    _stored = (*_Hits._stored, "statuses")
    _statuses: Array

    @property
    def failed(self) -> Mapping[int, str]:
        """The cause for each input that was left out, such as a single point, by index."""
        return _causes(self._statuses)


@public
class PairIntersections(_ManyHits):
    """The results of `intersect_many`, sorted by pair, then s, then t."""

    __slots__ = ()

    @property
    def pair(self) -> Array:
        """The pair that each hit belongs to."""
        return _integers(self._hits[:, _PAIR])

    @property
    def overlap_pair(self) -> Array:
        """The pair that each overlap belongs to."""
        return _integers(self._overlaps[:, _PAIR])


class _IndexedHits(_Hits):
    """Rows that start with the indices of two curves."""

    __slots__ = ()

    @property
    def i(self) -> Array:
        return _integers(self._hits[:, CURVE_I])

    @property
    def j(self) -> Array:
        return _integers(self._hits[:, CURVE_J])

    @property
    def overlap_i(self) -> Array:
        return _integers(self._overlaps[:, CURVE_I])

    @property
    def overlap_j(self) -> Array:
        return _integers(self._overlaps[:, CURVE_J])


@public
class DrawingIntersections(_ManyHits, _IndexedHits):
    """The results of `intersect_all`, sorted by i, j, s and t. Curve i has the parameter s. In one drawing, i < j."""

    __slots__ = ("_other_statuses",)
    _stored = (*_ManyHits._stored, "other_statuses")
    _other_statuses: Array | None

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"other_statuses": None, **state})

    @property
    def other_failed(self) -> Mapping[int, str]:
        """As `failed`, for the curves of the second drawing."""
        return {} if self._other_statuses is None else _causes(self._other_statuses)


@public
class PathIntersections(_IndexedHits):
    """What two paths have in common, sorted by i, j, s and t. Segment i of the first has the parameter s.

    A hit at a joint is listed once, on the segment that starts there.
    """

    __slots__ = ()


@public
class PathSelfIntersections(PathIntersections):
    """Where a path meets itself, each place once with (i, s) before (j, t), and its cusps. Joints are not hits."""

    __slots__ = ("_cusps",)
    _stored = (*PathIntersections._stored, "cusps")
    # Rows of a segment and a parameter.
    _cusps: Floats

    @property
    def cusps(self) -> Floats:
        """The parameters strictly between 0 and 1 where a segment's velocity is zero."""
        return self._cusps[:, 1]

    @property
    def cusp_i(self) -> Array:
        """The segment that each cusp belongs to."""
        return _integers(self._cusps[:, 0])


@public
class Nearest(NamedTuple):
    """The parameter of the nearest point of a curve, and the distance to it."""

    t: Any
    distance: Any


@public
class PathNearest(NamedTuple):
    """The segment and the parameter of the nearest point of a path, and the distance to it."""

    segment: Any
    t: Any
    distance: Any

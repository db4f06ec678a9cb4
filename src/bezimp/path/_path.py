"""The path value type."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from types import MappingProxyType
from typing import Any, Literal, TypeAlias, get_args, overload

from .._formula.arguments import read_formula
from .._formula.pieces import pieces_of
from .._formula.rationalizing import RationalFormula
from .._numbers.hints import Expression
from .._support.classes import new_object, public
from ..curve import Curve, CurveLike
from ..curve._conversion import curves_of
from ..curve._joints import contour_starts, joins
from ..curve._storage import CurveSequence
from ._packing import PackedForms
from ._svg_writing.commands import path_data

FillRule: TypeAlias = Literal["nonzero", "evenodd"]
FILL_RULES = get_args(FillRule)


@public
@CurveSequence.register
class Path(Sequence[Curve]):
    """A sequence of curves of any degrees, in contours, with a fill rule. Immutable.

    A new contour starts wherever a curve does not go on from the one before, up to rounding, after a contour closes,
    and at each moveto of path data.

    Parameters
    ----------
    obj : curves, SVG path data, or anything that `segments` takes
    fill_rule : "nonzero" or "evenodd"
        Which winding numbers count as inside. The default is "nonzero", or the rule of `obj` if that is a path.
    source : mapping, optional
        Where the path came from. It takes no part in comparisons.

    Examples
    --------
    >>> Path("M0,0 H2 V2 Z M5,5 Q6,7 7,5")
    <Path: 4 curves in 2 contours, nonzero>
    """

    __slots__ = ("_curves", "_fill_rule", "_packed", "_source", "_starts")
    _curves: tuple[Curve, ...]
    # The index of each contour's first curve, and then the number of curves.
    _starts: tuple[int, ...]
    _fill_rule: FillRule
    _source: dict[str, Any]
    _packed: PackedForms

    def __init__(
        self, obj: CurveLike, fill_rule: FillRule | None = None, *, source: Mapping[str, Any] | None = None
    ) -> None:
        if isinstance(obj, Path):
            rule = obj._fill_rule if fill_rule is None else fill_rule
            self._set(obj._curves, obj._starts, rule, obj._source if source is None else source)
        else:
            curves = tuple(curves_of(Curve, obj))
            self._set(curves, contour_starts(curves), "nonzero" if fill_rule is None else fill_rule, source)

    def _set(
        self, curves: tuple[Curve, ...], starts: tuple[int, ...], fill_rule: FillRule, source: Mapping[str, Any] | None
    ) -> Path:
        if fill_rule not in FILL_RULES:
            raise ValueError(f"fill_rule must be 'nonzero' or 'evenodd', not {fill_rule!r}")
        self._curves, self._starts, self._fill_rule = curves, starts, fill_rule
        self._source, self._packed = dict(source or {}), PackedForms(curves, starts)
        return self

    @classmethod
    def _from_contours(
        cls, contours: Iterable[Iterable[Curve]], fill_rule: FillRule, source: Mapping[str, Any] | None
    ) -> Path:
        """With these contours, whatever their ends are. Empty ones are dropped."""
        kept = [curves for contour in contours if (curves := tuple(contour))]
        starts = tuple(accumulate(map(len, kept), initial=0))
        return new_object(cls)._set(tuple(chain.from_iterable(kept)), starts, fill_rule, source)

    @classmethod
    def from_formula(
        cls,
        x: Expression | None = None,
        y: Expression | None = None,
        interval: Iterable[Any] | None = None,
        *,
        r: Expression | None = None,
        variables: Expression | None = None,
        fill_rule: FillRule = "nonzero",
    ) -> Path:
        """One period of a trigonometric curve, or any formula over ``interval=(start, end)``, as rational pieces.

        The formula is as for `implicitize_formula`, but every constant must be a number. The pieces are exact unless
        one of those is irrational.

        Examples
        --------
        >>> Path.from_formula("cos t", "sin t")
        <Path: 4 curves in 1 contour, nonzero>
        """
        if interval is None and isinstance(y, tuple | list):  # after a whole formula in one string
            y, interval = None, y
        formula = read_formula(x, y, r=r, variables=variables)
        if len(formula.variables) == 2:
            raise ValueError("this formula is a surface, and a path needs a curve")
        curves = tuple(pieces_of(RationalFormula(formula), interval))
        return new_object(cls)._set(curves, contour_starts(curves, ends_on_closing=False), fill_rule, None)

    @property
    def fill_rule(self) -> FillRule:
        return self._fill_rule

    @property
    def source(self) -> Mapping[str, Any]:
        """Where the path came from, such as ``{"file": ..., "glyph": ...}``."""
        return MappingProxyType(self._source)

    @property
    def exact(self) -> bool:
        """Whether every curve is exact."""
        return all(curve.exact for curve in self._curves)

    @property
    def contours(self) -> tuple[Path, ...]:
        """Each contour as a path of its own."""
        return tuple(Path._from_contours([curves], self._fill_rule, self._source) for curves in self._contour_curves())

    @property
    def closed(self) -> bool:
        """Whether every contour ends where it starts, up to rounding."""
        return all(joins(curves[-1], curves[0]) for curves in self._contour_curves())

    def to_svg(self, tolerance: float | None = None) -> str:
        """SVG path data, for the `d` attribute of a ``path`` element. A closed contour ends in Z.

        Lines, quadratics, cubics and elliptical arcs are written as such. Any other curve becomes cubics that are
        proven to lie within `tolerance` of it. A pole raises ValueError.

        Parameters
        ----------
        tolerance : float, optional
            A positive distance. By default, at most 1e-5 of the longer side of the path's bounding box.

        Examples
        --------
        >>> Path([Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2]), Curve([(0, 1), ("0.1", 0), (1, 0)])]).to_svg()
        'M1,0 A1,1 0 0,1 0,1 Q0.1,0 1,0 Z'
        """
        return path_data(list(self._contour_curves()), tolerance)

    def _contour_curves(self) -> Iterator[tuple[Curve, ...]]:
        return (self._curves[start:end] for start, end in pairwise(self._starts))

    def __len__(self) -> int:
        return len(self._curves)

    def __iter__(self) -> Iterator[Curve]:
        return iter(self._curves)

    @overload
    def __getitem__(self, index: int) -> Curve: ...

    @overload
    def __getitem__(self, index: slice) -> Path: ...

    def __getitem__(self, index: int | slice) -> Curve | Path:
        if isinstance(index, slice):
            return Path(self._curves[index], self._fill_rule, source=self._source)
        return self._curves[index]

    def __getstate__(self) -> dict[str, Any]:
        contours = list(self._contour_curves())
        return {"version": 1, "contours": contours, "fill_rule": self._fill_rule, "source": self._source}

    def __setstate__(self, state: dict[str, Any]) -> None:
        path = Path._from_contours(state["contours"], state["fill_rule"], None)
        self._set(path._curves, path._starts, path._fill_rule, state["source"])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Path):
            return NotImplemented
        return (self._fill_rule, self._starts, self._curves) == (other._fill_rule, other._starts, other._curves)

    def __hash__(self) -> int:
        return hash((self._fill_rule, self._starts, self._curves))

    def __repr__(self) -> str:
        counts = ((len(self), "curve"), (len(self._starts) - 1, "contour"))
        return f"<Path: {' in '.join(f'{n:,} {name}' + 's' * (n != 1) for n, name in counts)}, {self._fill_rule}>"


SurePath: TypeAlias = Path | str | Sequence[Curve | Path]
"""What is read as a path whatever its value, for overloads."""

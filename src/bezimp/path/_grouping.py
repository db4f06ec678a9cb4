"""Which curves of a drawing make one path. The curves' sources alone decide, so a list may be changed freely."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ..curve import Curve
from ..curve._joints import contour_starts
from ._path import Path

# For each kind of owner, the keys of a source that tell one from another. Any other curve belongs to its file.
_OWNERS = {
    "element": ("file", "element", "index", "id"),
    "glyph": ("file", "glyph"),
    "entity": ("file", "handle", "block", "entity", "layer", "instance"),
}
_EVEN_ODD_ENTITIES = ("HATCH", "MPOLYGON")

GROUPING_KEYS = ("contour", "fill_rule", "instance", "saved_path", "saved_segment")
"""The keys of a source that are there only for `paths`."""


def _owner(source: Mapping[str, Any]) -> dict[str, Any]:
    """The part of a curve's source that names its path."""
    if isinstance(saved := source.get("saved_path"), dict):
        return saved
    for kind, keys in _OWNERS.items():
        if kind in source:
            return {key: source[key] for key in keys if key in source}
    return {"file": source["file"]} if "file" in source else {}


def _hashable(value: Any) -> Hashable:
    """Users may put anything in a source."""
    return value if value is None or isinstance(value, str | int) else repr(value)


def _path(curves: list[Curve]) -> Path:
    first = curves[0].source
    owner = _owner(first)
    is_saved = owner is first.get("saved_path")
    default = "evenodd" if first.get("entity") in _EVEN_ODD_ENTITIES else "nonzero"
    starts, source = contour_starts(curves, ends_on_closing=not is_saved), owner.get("source") if is_saved else owner
    return Path.__new__(Path)._set(tuple(curves), starts, first.get("fill_rule", default), source)


def group_into_paths(curves: Iterable[Curve]) -> list[Path]:
    groups: list[list[Curve]] = []
    # For each owner, its latest group and the segment numbers in that.
    latest: dict[Hashable, tuple[list[Curve], set[Hashable]]] = {}
    last_owner: dict[str, Any] | None = None
    name: tuple[Hashable, ...] = ()
    for curve in curves:
        if not isinstance(curve, Curve):
            raise TypeError(f"a drawing must hold only curves, not {type(curve).__name__}")
        source = curve.source
        if (owner := _owner(source)) is not last_owner:  # The curves of a saved path share one, which may be large.
            last_owner, name = owner, (*owner, *map(_hashable, owner.values()))
        number = _hashable(source.get("saved_segment", source.get("segment")))
        key = (number is None, name)
        # A number that comes again belongs to another copy, or to another spline that has no name.
        if key not in latest or number in latest[key][1]:
            groups.append([])
            latest[key] = groups[-1], set()
        group, numbers = latest[key]
        group.append(curve)
        if number is not None:
            numbers.add(number)
    return list(map(_path, groups))

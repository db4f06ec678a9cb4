"""An element's properties, after the cascade and inheritance."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeVar

from .style_sheets import Declaration
from .values import DEFAULT_FONT_SIZE, Metrics, UnreadableError, font_size, fraction, length, refuse_computed

Value = TypeVar("Value")

_DISPLAYS = frozenset(
    """none contents inline block run-in flow flow-root table flex grid ruby math list-item inline-block inline-table
    inline-flex inline-grid table-row-group table-header-group table-footer-group table-row table-cell table-caption
    table-column-group table-column""".split()  # noqa: SIM905
)
_MARKERS = ("marker-start", "marker-mid", "marker-end")


def _keyword(choices: frozenset[str] | tuple[str, ...]) -> Callable[[Declaration], str]:
    def parse(declaration: Declaration) -> str:
        refuse_computed(declaration.text)
        words = declaration.text.lower().split()
        if not words or not all(word in choices for word in words):
            raise ValueError(declaration.text)
        return words[0]

    return parse


def _is_paint(declaration: Declaration) -> bool:
    if not (word := declaration.text.strip().lower()):
        raise ValueError(word)
    return word not in ("none", "transparent")


def _is_even_odd(declaration: Declaration) -> bool:
    if (word := declaration.text.strip().lower()) not in ("nonzero", "evenodd"):
        raise ValueError(word)
    return word == "evenodd"


def _is_positive(parse: Callable[[str], float]) -> Callable[[Declaration], bool]:
    def test(declaration: Declaration) -> bool:
        try:
            return parse(declaration.text) > 0
        except UnreadableError:
            return True

    return test


def _width(text: str) -> float:
    if (width := length(text, 1, Metrics(1, 1))) < 0:
        raise ValueError(text)
    return width


_DISPLAY, _VISIBILITY = _keyword(_DISPLAYS), _keyword(("visible", "hidden", "collapse"))
_TRANSFORM_BOX = _keyword(("view-box", "fill-box", "content-box", "stroke-box", "border-box"))
_OVERFLOW = _keyword(("visible", "auto", "hidden", "scroll", "clip"))
_IS_OPAQUE = _is_positive(fraction)
# The inherited properties, of which only a yes or a no matters: how each is read, and its initial value.
_INHERITED: dict[str, tuple[Callable[[Declaration], bool], bool]] = {
    "visibility": (lambda declaration: _VISIBILITY(declaration) == "visible", True),
    "fill": (_is_paint, True),
    "fill-opacity": (_IS_OPAQUE, True),
    "fill-rule": (_is_even_odd, False),
    "stroke": (_is_paint, False),
    "stroke-opacity": (_IS_OPAQUE, True),
    "stroke-width": (_is_positive(_width), True),
    **dict.fromkeys(_MARKERS, (lambda declaration: declaration.text.strip().lower().startswith("url("), False)),
}
_INITIAL_FLAGS = {name: initial for name, (_, initial) in _INHERITED.items()}


class Style:
    def __init__(self, declarations: list[Declaration], parent: Style | None) -> None:
        self._parent = parent
        self._declared: dict[str, list[Declaration]] = {}
        for declaration in declarations:
            self._declared.setdefault(declaration.name, []).append(declaration)
        outer: dict[str, bool] = parent._flags if parent else _INITIAL_FLAGS
        own = {name: self.value(name, *_INHERITED[name], outer[name]) for name in self._declared if name in _INHERITED}
        self._flags: dict[str, bool] = outer | own
        self.font_size: float = parent.font_size if parent else DEFAULT_FONT_SIZE
        self.root_font_size: float = parent.root_font_size if parent else DEFAULT_FONT_SIZE
        if "font-size" in self._declared:
            self.font_size = self._own_font_size()
        if not parent:
            self.root_font_size = self.font_size

    def _own_font_size(self) -> float:
        outer = self.metrics(0, 0)
        try:
            return self.value(
                "font-size",
                lambda declaration: font_size(declaration.text, outer, not declaration.is_attribute),
                DEFAULT_FONT_SIZE,
                outer.font_size,
            )
        except UnreadableError:
            return math.nan  # It matters only to a length in em.

    def declares(self, name: str) -> bool:
        return name in self._declared

    def declared(self, name: str) -> tuple[Declaration, ...]:
        return tuple(self._declared.get(name, ()))

    @property
    def inherited_state(self) -> tuple[bool, ...]:
        """What decides whether the elements within draw anything."""
        return *self._flags.values(), self.font_size > 0

    def value(
        self,
        name: str,
        parse: Callable[[Declaration], Value],
        initial: Value,
        inherited: Value | None = None,
        css: bool = True,
    ) -> Value:
        """The value of the strongest declaration that `parse` accepts. `inherited` is for a property that inherits."""
        for declaration in reversed(self._declared.get(name, ())):
            if not (css or declaration.is_attribute):
                continue
            word = declaration.text.strip().lower() if len(declaration.text) < 20 else ""
            if word == "initial":
                return initial
            if word == "inherit" and inherited is None and self._parent:
                return self._parent.value(name, parse, initial, css=css)
            if word in ("inherit", "unset", "revert", "revert-layer"):
                break
            try:
                return parse(declaration)
            except ValueError:
                continue
        return initial if inherited is None else inherited

    def metrics(self, width: float, height: float) -> Metrics:
        return Metrics(width, height, self.font_size, self.root_font_size)

    @property
    def display(self) -> str:
        return self.value("display", _DISPLAY, "inline")

    @property
    def transform_box(self) -> str:
        return self.value("transform-box", _TRANSFORM_BOX, "view-box")

    @property
    def shows_overflow(self) -> bool:
        return self.value("overflow", _OVERFLOW, "hidden") in ("visible", "auto")

    @property
    def is_transparent(self) -> bool:
        return not self.value("opacity", _IS_OPAQUE, True)

    @property
    def is_visible(self) -> bool:
        return self._flags["visibility"]

    @property
    def is_painted(self) -> bool:
        flags = self._flags
        is_stroked = flags["stroke"] and flags["stroke-opacity"] and flags["stroke-width"]
        return (flags["fill"] and flags["fill-opacity"]) or is_stroked

    @property
    def is_even_odd(self) -> bool:
        return self._flags["fill-rule"]

    @property
    def has_markers(self) -> bool:
        return any(self._flags[name] for name in _MARKERS)

    def is_set(self, name: str) -> bool:
        """Whether a property whose initial value is `none` has another."""
        return self.value(name, lambda declaration: declaration.text.strip().lower() != "none", False)

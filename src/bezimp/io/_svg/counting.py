"""Refuses a drawing that expands to too many curves, before any is made."""

from collections import Counter
from collections.abc import Hashable, Iterator
from xml.etree.ElementTree import Element

from ..._adapters.segments import Segment
from ...curve._conversion import check_curve_count
from .boxes import Rectangle
from .document import Document
from .rendering import Place, Renderer, Visit
from .style import Style
from .style_sheets import StyleSheets


class CurveCounter(Renderer):
    """Walks as the renderer does, but only once through copies that differ in nothing but place or size."""

    def __init__(self, document: Document, sheets: StyleSheets, hidden: bool) -> None:
        super().__init__(document, sheets, Counter(), hidden)
        self._total = 0
        self._counts: dict[Hashable, int] = {}

    def check(self, elements: list[Visit]) -> None:
        # Each entry has a copy's key, the total before it, and the children that are still to count.
        stack: list[tuple[Hashable, int, Iterator[Visit]]] = [(None, self._total, iter(elements))]
        while stack:
            if (child := next(stack[-1][2], None)) is None:
                key, before, _ = stack.pop()
                self._counts[key] = self._total - before
            elif (key := self._key(*child)) in self._counts:
                self._total += self._counts[key]
            else:
                before = self._total
                stack.append((key, before, iter(self._readable_part(*child)[1])))
            check_curve_count(self._total)

    def _key(self, element: Element, place: Place) -> Hashable:
        scope = place.scope if self._sheets.has_rules else None
        use_size = place.use_size and tuple(side == 0 for side in place.use_size)
        state = place.style and place.style.inherited_state
        return element, scope, place.trail, state, use_size, place.width > 0, place.height > 0, self._measuring > 0

    def _segments(self, name: str, element: Element, style: Style, place: Place) -> list[Segment]:
        data = style.declared("d") if name == "path" else element.get("points") if name.startswith("poly") else None
        if not data or (name, data) not in self._counts:
            self._counts[name, data] = len(self._pieces(name, element, style, place))
        self._total += self._counts[name, data]
        return []

    def _box(self, segments: list[Segment], children: list[Visit]) -> Rectangle:
        """What is measured need not be drawn, but must keep to the limit too."""
        self.check(children)
        return Rectangle(0, 1, 1)

    def _reference_box(self, name: str, element: Element, style: Style, place: Place) -> Rectangle:
        drawn, self._total = self._total, 0
        try:
            return super()._reference_box(name, element, style, place)
        finally:
            self._total = drawn

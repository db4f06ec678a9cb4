"""Walks the tree as a browser does, and collects the shapes that it would draw."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias
from xml.etree.ElementTree import Element

from ..._adapters.segments import Segment
from ..._adapters.svg.geometry import IDENTITY, Affine, Piece, placed
from ..._adapters.svg.path_data import PathDataError
from .boxes import Rectangle, bounding_box
from .document import MOST_ELEMENTS, NO_TRAIL, TOO_MANY_ELEMENTS, Document, Trail
from .shapes import SHAPES, position
from .style import Style
from .style_sheets import Declaration, StyleSheets
from .transforms import about, attribute_transform, css_transform, transform_origin
from .values import UnreadableError
from .viewports import fit, root_size, viewport_side

_UNSUPPORTED = ("text", "image", "foreignObject")
_GRAPHICS = frozenset(("svg", "g", "a", "switch", "use", *SHAPES, *_UNSUPPORTED))
_ANIMATIONS = ("animate", "animateMotion", "animateTransform", "set")
_MARKED = ("path", "line", "polyline", "polygon")
_TRANSFORMS = ("transform", "scale", "rotate", "translate")  # from the innermost
_EXTENSIONS = {"http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML"}
_SIDES = ("width", "height")
_LANGUAGE = "en"
# A transform about a group's own box walks the group once more, so such groups may not nest without end.
_DEEPEST_MEASURING = 20


class Place(NamedTuple):
    """What an element takes from its ancestors."""

    style: Style | None
    matrix: Affine
    width: float
    height: float
    # The element that the nearest `use` shows, if there is one.
    scope: Element | None = None
    trail: Trail = NO_TRAIL
    # For the element that a `use` shows: the size which that sets for an `svg` or a `symbol`.
    use_size: tuple[float | None, float | None] | None = None


Visit: TypeAlias = tuple[Element, Place]


class Shape(NamedTuple):
    element: Element
    segments: list[Segment]
    is_even_odd: bool


def _passes_conditions(element: Element) -> bool:
    extensions, languages = element.get("requiredExtensions"), element.get("systemLanguage")
    if extensions is not None and not (extensions.split() and set(extensions.split()) <= _EXTENSIONS):
        return False
    return languages is None or any(tag.strip().lower().partition("-")[0] == _LANGUAGE for tag in languages.split(","))


class Renderer:
    def __init__(self, document: Document, sheets: StyleSheets, skipped: Counter[str], hidden: bool) -> None:
        self._document, self._sheets, self._skipped, self._hidden = document, sheets, skipped, hidden
        # Above 0 while a bounding box is measured. That counts unpainted shapes too, and reports nothing.
        self._measuring = 0
        self._visits = 0

    def _skip(self, cause: str) -> None:
        if not self._measuring:
            self._skipped[cause] += 1

    def shapes(self, elements: list[Visit]) -> Iterator[Shape]:
        """The shapes that these elements and their contents draw, in order."""
        stack = elements[::-1]
        while stack:
            shape, children = self._readable_part(*stack.pop())
            if shape:
                yield shape
            stack += reversed(children)

    def _readable_part(self, element: Element, place: Place) -> tuple[Shape | None, list[Visit]]:
        self._visits += 1
        if self._visits > 2 * MOST_ELEMENTS:
            raise ValueError(TOO_MANY_ELEMENTS)
        try:
            return self._visit(element, place)
        except UnreadableError as error:
            if self._measuring:
                raise
            self._skip(f"{self._document.name(element)} with an unsupported {error}")
        except ArithmeticError:
            self._skip(f"malformed {self._document.name(element)}")
        return None, []

    def _visit(self, element: Element, place: Place) -> tuple[Shape | None, list[Visit]]:
        name = self._document.name(element)
        if not (name in _GRAPHICS or (name == "symbol" and place.use_size)) or not _passes_conditions(element):
            return None, []
        style = Style(self._sheets.declarations(element, place.scope), place.style)
        if self._is_hidden(name, style, element):
            return None, []
        if style.is_set("animation-name") or any(self._document.name(child) in _ANIMATIONS for child in element):
            self._skip("unsupported animation")
        if place.style is None:
            place = Place(None, IDENTITY, *root_size(element, style))
        own = IDENTITY if style.display == "contents" else self._own_transform(name, element, style, place)
        if self._measuring and (own.x_axis.imag or own.y_axis.real):
            raise UnreadableError("transform-box")  # Browsers disagree on how tight a box round a turned shape is.
        if own.is_singular:
            return None, []
        segments, children = self._contents(name, element, style, place._replace(matrix=own.then(place.matrix)))
        return Shape(element, segments, style.is_even_odd) if segments else None, children

    def _is_hidden(self, name: str, style: Style, element: Element) -> bool:
        """Whether the element is hidden, with all that is in it."""
        is_group = name in ("g", "use", "svg") and element is not self._document.root
        undisplayed = style.display == "none" or (style.display == "contents" and not is_group)
        if self._measuring:
            return undisplayed
        return not self._hidden and (undisplayed or (style.is_transparent and style.display != "contents"))

    def _reference_box(self, name: str, element: Element, style: Style, place: Place) -> Rectangle:
        if style.transform_box == "view-box" or place.style is None:
            return Rectangle(0, place.width, place.height)
        # Browsers and the standard disagree on the coordinates in which these elements have their box.
        is_unknown = name in ("svg", "symbol", "use") or style.transform_box in ("stroke-box", "border-box")
        if is_unknown or self._measuring >= _DEEPEST_MEASURING:
            raise UnreadableError("transform-box")
        self._measuring += 1
        try:
            return self._box(*self._contents(name, element, style, place._replace(matrix=IDENTITY)))
        finally:
            self._measuring -= 1

    def _box(self, segments: list[Segment], children: list[Visit]) -> Rectangle:
        return bounding_box([*segments, *(segment for shape in self.shapes(children) for segment in shape.segments)])

    def _own_transform(self, name: str, element: Element, style: Style, place: Place) -> Affine:
        if style.is_set("offset-path"):
            raise UnreadableError("offset-path")
        properties = [each for each in _TRANSFORMS if style.declares(each)]
        if not properties or name in _UNSUPPORTED:
            return IDENTITY
        box, metrics = self._reference_box(name, element, style, place), style.metrics(place.width, place.height)

        def parse(declaration: Declaration) -> Affine:
            if declaration.is_attribute:
                return attribute_transform(declaration.text)
            return css_transform(declaration.name, declaration.text, box, metrics)

        matrix = IDENTITY
        for each in properties:
            matrix = matrix.then(style.value(each, parse, IDENTITY))
        origin = style.value(
            "transform-origin",
            lambda declaration: transform_origin(declaration.text, box, metrics, not declaration.is_attribute),
            complex(box.width, box.height) / 2 if place.style is None else box.corner,
        )
        return about(origin, matrix)

    def _contents(self, name: str, element: Element, style: Style, place: Place) -> tuple[list[Segment], list[Visit]]:
        """The element's own outline, and the elements that it shows."""
        if name in SHAPES or name in _UNSUPPORTED:
            return self._outline(name, element, style, place), []
        trail = self._document.trail(element, place.trail)
        inner = Place(style, place.matrix, place.width, place.height, place.scope, trail)
        if name == "use":
            return [], self._used(element, style, inner)
        children = list(element)
        if name == "switch":
            children = [child for child in children if self._document.name(child) and _passes_conditions(child)][:1]
        elif name == "a":
            children = [child for child in children if self._document.name(child) != "a"]
        elif name in ("svg", "symbol") and style.display != "contents":
            fitted = fit(element, self._viewport(style, place), style.shows_overflow)
            if fitted is None:
                return [], []
            inner = Place(style, fitted[0].then(place.matrix), fitted[1].width, fitted[1].height, place.scope, trail)
        return [], [(child, inner) for child in children]

    @staticmethod
    def _viewport(style: Style, place: Place) -> Rectangle:
        if place.style is None:
            return Rectangle(0, place.width, place.height)
        metrics, sizes = style.metrics(place.width, place.height), []
        for name, whole, given in zip(_SIDES, metrics, place.use_size or (None, None)):
            own = viewport_side(style, name, whole, metrics) if given is None else given
            sizes.append(whole if own is None else own)
        return Rectangle(position(style, ("x", "y"), metrics, css=False), *sizes)

    def _used(self, use: Element, style: Style, place: Place) -> list[Visit]:
        target = self._document.targets.get(use)
        if target is None:
            if reference := self._document.reference(use):
                self._skip("use of a missing element" if reference.startswith("#") else "use of an external file")
            return []
        if target in place.trail:
            self._skip("use that refers to itself")
            return []
        metrics = style.metrics(place.width, place.height)
        shift = Affine(offset=position(style, ("x", "y"), metrics))
        width, height = (viewport_side(style, name, whole, metrics) for name, whole in zip(_SIDES, metrics))
        return [(target, place._replace(matrix=shift.then(place.matrix), scope=target, use_size=(width, height)))]

    def _outline(self, name: str, element: Element, style: Style, place: Place) -> list[Segment]:
        shows_all = self._hidden or self._measuring
        if not (shows_all or style.is_visible):
            return []
        if name in _UNSUPPORTED:
            if self._measuring:
                raise UnreadableError(f"box round {name}")
            self._skip(f"unsupported {name}")
            return []
        if name in _MARKED and style.has_markers:
            self._skip("unsupported marker")
        if not (shows_all or style.is_painted):
            return []
        return self._segments(name, element, style, place)

    def _pieces(self, name: str, element: Element, style: Style, place: Place) -> list[Piece]:
        try:
            return SHAPES[name](element, style, style.metrics(place.width, place.height))
        except PathDataError as error:
            self._skip(f"malformed {name}")
            return error.pieces

    def _segments(self, name: str, element: Element, style: Style, place: Place) -> list[Segment]:
        segments = placed(self._pieces(name, element, style, place), place.matrix)
        if not all(math.isfinite(x + y) for points, _ in segments for x, y in points):
            raise OverflowError
        return segments

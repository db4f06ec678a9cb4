"""From bytes to a tree of elements, within limits. No external entity or reference is ever opened."""

import codecs
import re
from collections.abc import Iterator
from typing import TypeAlias
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...curve._conversion import MOST_CURVES
from .._files import unicode_encoding
from .loops import find_loops

MOST_ELEMENTS = MOST_CURVES // 4
TOO_MANY_ELEMENTS = f"the drawing expands to more than the limit of {MOST_ELEMENTS:,} elements"
_DEEPEST_NESTING = 400
_MOST_LOOP_COPIES = 20_000  # Copies within a loop differ by their trails, so each must be walked on its own.
_MOST_SHAPE_CURVES = 8  # of a rounded rectangle

Trail: TypeAlias = frozenset[Element]
"""Those of an element and its ancestors, through `use` too, that a `use` within it could refer back to."""
_Copy: TypeAlias = tuple[Element, Trail]
NO_TRAIL: Trail = frozenset()

_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,200}?\sencoding\s*=\s*[\"']([\w.:-]+)")
# Browsers read these labels as the larger code pages that programs really write.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949", "big5": "cp950"}
_SUPERSETS |= {"iso8859-1": "cp1252", "ascii": "cp1252"}
_ALIASES = {"windows-31j": "cp932", "x-sjis": "cp932", "windows-949": "cp949", "windows-874": "cp874", "x-gbk": "gbk"}


def _decoded(data: bytes) -> str:
    """A stray byte can only be part of a name or a text, so it costs no geometry."""
    encoding = unicode_encoding(data)
    if not encoding:
        declared = _DECLARED_ENCODING.match(data)
        label = declared[1].decode().lower() if declared else "utf-8"
        try:
            encoding = codecs.lookup(_ALIASES.get(label, label)).name
            # A label such as UTF-16 cannot be true of a declaration that has just been read as ASCII.
            encoding = _SUPERSETS.get(encoding, encoding) if "<a".encode(encoding) == b"<a" else "utf-8"
        except (LookupError, UnicodeError):
            raise ValueError(f"it declares the unknown encoding {label!r}; save it as UTF-8") from None
    return data.decode(encoding, errors="replace").lstrip("\ufeff \t\r\n")


class Document:
    def __init__(self, data: bytes) -> None:
        text = _decoded(data)
        try:
            self.root = ElementTree.fromstring(text)
        except ElementTree.ParseError as error:
            raise ValueError(f"this is not well-formed SVG ({error})") from None
        namespace, _, name = self.root.tag.rpartition("}")
        if name != "svg":
            raise ValueError("this XML is not SVG")
        self._prefix = namespace and f"{namespace}}}"
        self.links_style_sheet = "<?xml-stylesheet" in text
        self._by_id = {element.get("id"): element for element in reversed(list(self.root.iter()))}
        uses = self.root.iter(f"{self._prefix}use")
        self.targets = {use: target for use in uses if (target := self._looked_up(use)) is not None}
        self._used = set(self.targets.values())
        self._loops = find_loops(self.root, self._contents) if self.targets else {}
        # Whether a small file could give too many curves. CSS can give one `path()` to any number of elements.
        self.may_multiply = self._checked_expansion() > max(MOST_CURVES, len(text)) or "path(" in text

    @property
    def has_font(self) -> bool:
        return self.root.find(f".//{self._prefix}font/{self._prefix}glyph") is not None

    def name(self, element: Element) -> str:
        """The tag without its namespace. Empty for an element of another namespace."""
        name = element.tag.removeprefix(self._prefix)
        return name if element.tag.startswith(self._prefix) and not name.startswith("{") else ""

    @staticmethod
    def reference(use: Element) -> str:
        return use.get("href", use.get(_XLINK_HREF, "")).strip()

    def _looked_up(self, use: Element) -> Element | None:
        reference = self.reference(use)
        return self._by_id.get(unquote(reference[1:])) if reference.startswith("#") else None

    def _contents(self, element: Element) -> list[Element]:
        return [*element, self.targets[element]] if element in self.targets else list(element)

    def trail(self, element: Element, outer: Trail) -> Trail:
        """The element's trail, given that of what shows it. Nothing leads back into a loop once it is left."""
        if element not in self._loops:
            return NO_TRAIL
        is_same_loop = outer and self._loops[next(iter(outer))] == self._loops[element]
        trail = outer if is_same_loop else NO_TRAIL
        return trail | {element} if element in self._used else trail

    def _copies(self, element: Element, trail: Trail) -> Iterator[_Copy]:
        for child in element:
            yield child, self.trail(child, trail)
        if (target := self.targets.get(element)) is not None and target not in trail:
            yield target, self.trail(target, trail)

    def _checked_expansion(self) -> int:
        """Refuses elements that multiply past the limit, and bounds the curves that their attributes can give."""
        totals: dict[_Copy, tuple[int, int, int]] = {}  # elements, depth and curves
        most_copies = sum(1 for _ in self.root.iter()) + _MOST_LOOP_COPIES
        top = self.root, self.trail(self.root, NO_TRAIL)
        stack = [(top, self._copies(*top))]
        while stack:
            copy, pending = stack[-1]
            if (child := next((child for child in pending if child not in totals), None)) is not None:
                stack.append((child, self._copies(*child)))
                size = depth = 0
            else:
                stack.pop()
                size, depth = 1, 1
                curves = _MOST_SHAPE_CURVES + len(copy[0].get("d", "")) + len(copy[0].get("points", ""))
                for inner_size, inner_depth, inner_curves in map(totals.__getitem__, self._copies(*copy)):
                    size, depth, curves = size + inner_size, max(depth, 1 + inner_depth), curves + inner_curves
                totals[copy] = size, depth, curves
            if len(stack) + depth > _DEEPEST_NESTING:
                raise ValueError("its elements are nested too deeply")
            if size > MOST_ELEMENTS:
                raise ValueError(TOO_MANY_ELEMENTS)
            if len(totals) > most_copies:
                raise ValueError(f"its loops of `use` expand to more than the limit of {_MOST_LOOP_COPIES:,} elements")
        return totals[top][2]

"""Which CSS declarations apply to which element, through tinycss2 and cssselect2."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from ..._support.extras import require
from .document import Document
from .rule_index import RuleIndex

# The properties that decide whether and where a shape is drawn. These can be attributes of any element.
_ATTRIBUTES = frozenset(
    """display visibility opacity fill fill-opacity fill-rule stroke stroke-opacity stroke-width font-size
    marker-start marker-mid marker-end transform overflow transform-origin""".split()  # noqa: SIM905
)
# Geometry is an attribute only of the elements that have it, so a group has no `x` to hand down.
_ATTRIBUTES_OF = {
    **dict.fromkeys(("svg", "symbol", "use"), _ATTRIBUTES | {"x", "y", "width", "height"}),
    "rect": _ATTRIBUTES | {"x", "y", "width", "height", "rx", "ry"},
    "circle": _ATTRIBUTES | {"cx", "cy", "r"},
    "ellipse": _ATTRIBUTES | {"cx", "cy", "rx", "ry"},
    "path": _ATTRIBUTES | {"d"},
}
_PROPERTIES = _ATTRIBUTES.union(*_ATTRIBUTES_OF.values())
_PROPERTIES |= {"font", "marker", "transform-box", "translate", "rotate", "scale", "offset", "offset-path"}
_PROPERTIES |= {"animation", "animation-name"}
# The size comes before an optional line height and the families.
_SIZE_IN_FONT = re.compile(r"(?:^|\s)([\d.]++[a-z%]++|(?:x{1,3}-)?(?:small|large)(?:e?r)?|medium)(?=[\s/])")
_SCREEN = {"", "all", "screen", "only screen", "not print"}
_NOT_SCREEN = {"print", "only print", "not screen", "speech"}
# cssselect2 backtracks. A selector that could take more steps than this for one element is left out.
_MOST_STEPS = 100_000


class Declaration(NamedTuple):
    name: str
    text: str
    important: bool = False
    is_attribute: bool = False


class _Rule(NamedTuple):
    parsed: Any
    compiled: Any
    declarations: list[Declaration]


def _longhands(name: str, text: str) -> list[tuple[str, str]]:
    if name == "marker":
        return [(f"marker-{place}", text) for place in ("start", "mid", "end")]
    if name == "font":
        size = _SIZE_IN_FONT.search(text.lower())
        return [("font-size", size[1] if size else text)]
    return [({"offset": "offset-path", "animation": "animation-name"}.get(name, name), text)]


def _applies_on_screen(media: str) -> bool | None:
    """Whether a media query holds on a screen. None if that depends on the browser's window or settings."""
    queries = {" ".join(query.split()) for query in media.lower().split(",")}
    return True if queries & _SCREEN else False if queries <= _NOT_SCREEN else None


def _depth_and_breadth(root: Element) -> tuple[int, int]:
    """The depth of the tree, and the most children that an element has."""
    depth, breadth, level = 0, 1, [root]
    while level:
        depth, breadth = depth + 1, max(breadth, *map(len, level))
        level = [child for element in level for child in element]
    return depth, breadth


class StyleSheets:
    def __init__(self, document: Document, skipped: Counter[str]) -> None:
        self._css, self._selectors = require("tinycss2", "svg"), require("cssselect2", "svg")
        self._skipped, self._document = skipped, document
        self._inline: dict[str, list[Declaration]] = {}
        self._tree_shape = _depth_and_breadth(document.root)
        self._rules_by_text: dict[Hashable, list[_Rule]] = {}
        self._namespaces: dict[str | None, str] = {}
        self._matched: dict[Element | None, dict[Element, list[Declaration]]] = {}
        if document.links_style_sheet:
            skipped["external style sheet"] += 1
        try:
            for element in document.root.iter():
                if document.name(element) == "style" and element.get("type", "").lower() in ("", "text/css"):
                    self._namespaces = {}
                    self._add_rules("".join(element.itertext()), _applies_on_screen(element.get("media", "")))
        except RecursionError:
            raise ValueError("its style sheet is nested too deeply") from None
        rules = (rule for group in self._rules_by_text.values() for rule in group if not rule.compiled.pseudo_element)
        self._rules = sorted(rules, key=lambda rule: rule.compiled.specificity)  # from the weakest
        self._index = RuleIndex([rule.parsed for rule in self._rules])
        self.has_rules = bool(self._rules)

    def _declarations(self, content: Any) -> Iterator[Declaration]:
        for item in self._css.parse_blocks_contents(content, skip_comments=True, skip_whitespace=True):
            if item.type in ("qualified-rule", "at-rule"):
                self._skipped["unsupported nested CSS rule"] += 1
            elif item.type == "declaration" and item.lower_name in _PROPERTIES:
                for name, text in _longhands(item.lower_name, self._css.serialize(item.value).strip()):
                    yield Declaration(name, text, item.important)

    def _add_rules(self, content: Any, applies: bool | None) -> None:
        if applies is False:
            return
        for rule in self._css.parse_stylesheet(content, skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule":
                declarations = list(self._declarations(rule.content))
                if declarations and not (applies and self._add_selectors(rule.prelude, declarations)):
                    self._skipped["unsupported CSS rule"] += 1
            elif rule.type == "at-rule":
                self._add_at_rule(rule, applies)

    def _add_at_rule(self, rule: Any, applies: bool | None) -> None:
        keyword = rule.lower_at_keyword
        if keyword == "import":
            self._skipped["external style sheet"] += 1
        elif keyword == "namespace":
            tokens = [token for token in rule.prelude if token.type in ("ident", "url", "string", "function")]
            if tokens:
                address = (tokens[-1].arguments or tokens)[0] if tokens[-1].type == "function" else tokens[-1]
                self._namespaces[tokens[0].value if tokens[0].type == "ident" else None] = getattr(address, "value", "")
        elif keyword in ("media", "supports", "layer", "container", "scope") and rule.content:
            inner = _applies_on_screen(self._css.serialize(rule.prelude)) if keyword == "media" else None
            self._add_rules(rule.content, False if inner is False else applies and inner)

    def _is_affordable(self, selector: str) -> bool:
        depth, breadth = self._tree_shape
        ancestors = len(re.sub(r"\s*([>+~,(])\s*", r"\1", selector).split()) - 1 + selector.count(":has")
        siblings = selector.count("~") + selector.count(" of ") + selector.count(":has")
        steps = math.comb(depth, min(ancestors, depth // 2)) * math.comb(breadth, min(siblings, breadth // 2))
        return steps <= _MOST_STEPS

    def _add_selectors(self, prelude: Any, declarations: list[Declaration]) -> bool:
        text = self._css.serialize(prelude)
        try:
            rules = [
                _Rule(parsed, self._selectors.compiler.CompiledSelector(parsed), declarations)
                for parsed in self._selectors.parser.parse(prelude, self._namespaces)
            ]
        except (self._selectors.SelectorError, NotImplementedError, SyntaxError, StopIteration, RuntimeError):
            return False
        if not all(map(self._is_affordable, re.split(r",(?![^()]*\))", text))):
            return False
        # A sheet of icons may repeat one rule for each, and only the last copy matters.
        key = text.strip(), tuple(self._namespaces.items()), tuple(declarations)
        self._rules_by_text.pop(key, None)
        self._rules_by_text[key] = rules
        return True

    def _match_all(self, scope: Element | None) -> dict[Element, list[Declaration]]:
        root = self._document.root
        if scope is not None:
            root = Element("shadow-root")  # so that `:root` does not match the copy
            root.append(scope)
        return {
            wrapper.etree_element: [
                declaration
                for number in sorted(numbers)
                if self._rules[number].compiled.test(wrapper)
                for declaration in self._rules[number].declarations
            ]
            for wrapper, numbers in self._index.candidates(root)
        }

    def declarations(self, element: Element, scope: Element | None) -> list[Declaration]:
        """The element's declarations, weakest first. In what a `use` shows, selectors see nothing outside `scope`."""
        attributes = _ATTRIBUTES_OF.get(self._document.name(element), _ATTRIBUTES)
        found = [Declaration(name, text, False, True) for name, text in element.items() if name in attributes]
        try:
            if self.has_rules:
                if scope not in self._matched:
                    self._matched[scope] = self._match_all(scope)
                found += self._matched[scope][element]
            if (style := element.get("style")) is not None:
                if style not in self._inline:
                    self._inline[style] = list(self._declarations(style))
                found += self._inline[style]
        except RecursionError:
            raise ValueError("its styles are nested too deeply") from None
        return sorted(found, key=lambda declaration: declaration.important)

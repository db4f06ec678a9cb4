"""Finds the few style rules that could match an element, so that the others are never tested.

cssselect2's own index looks only at a selector's last part, which many rules like `#layer7 path` share.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element

from ..._support.extras import require

_Feature: TypeAlias = tuple[str, str | int]
"""An attribute and one word of its value, a tag, or a position among siblings. Case is ignored."""

_Key: TypeAlias = tuple[bool, int, _Feature]
"""Whether to look at an ancestor instead of the element, how many siblings before that (0 or 1), and for what."""

_TAG, _POSITION = "<tag>", "<position>"


def _needed_features(compound: Any, parser: Any) -> Iterator[_Feature]:
    for part in compound.simple_selectors:
        name, value = "", ""
        if isinstance(part, parser.IDSelector):
            name, value = "id", part.ident
        elif isinstance(part, parser.ClassSelector):
            name, value = "class", part.class_name
        elif isinstance(part, parser.LocalNameSelector):
            name, value = _TAG, part.local_name
        elif isinstance(part, parser.AttributeSelector) and part.operator in ("=", "~="):
            name, value = part.name.lower(), part.value
        elif isinstance(part, parser.FunctionalPseudoClassSelector) and part.name == "nth-child":
            types = [token.type for token in part.arguments]
            if types == ["number"]:
                yield _POSITION, part.arguments[0].int_value
        for word in value.lower().split():
            yield name, word


def _needed_keys(tree: Any, parser: Any) -> Iterator[_Key]:
    """What must all be present for the selector to match, from its last part to its first."""
    is_ancestor, siblings_back = False, 0
    while tree is not None:
        is_combined = isinstance(tree, parser.CombinedSelector)
        if siblings_back <= 1:
            for feature in _needed_features(tree.right if is_combined else tree, parser):
                yield is_ancestor, siblings_back, feature
        if is_combined and tree.combinator in "+~":
            siblings_back += 1 if tree.combinator == "+" else 2
        else:
            is_ancestor, siblings_back = True, 0
        tree = tree.left if is_combined else None


class RuleIndex:
    """Files each selector under the one of its keys that the fewest selectors share."""

    def __init__(self, parsed_selectors: list[Any]) -> None:
        parser = require("cssselect2.parser", "svg")
        needs = [list(_needed_keys(selector.parsed_tree, parser)) for selector in parsed_selectors]
        shares = Counter(key for keys in needs for key in keys)
        self._numbers: defaultdict[_Key | None, list[int]] = defaultdict(list)
        for number, keys in enumerate(needs):
            self._numbers[min(keys, key=shares.__getitem__, default=None)].append(number)
        self._attributes = {key[2][0] for key in self._numbers if key}

    def _features(self, wrapper: Any) -> list[_Feature]:
        features: list[_Feature] = [(_TAG, wrapper.local_name.lower()), (_POSITION, wrapper.index + 1)]
        for qualified_name, value in wrapper.etree_element.items():
            if (name := qualified_name.rpartition("}")[2].lower()) in self._attributes:
                features += [(name, word) for word in value.lower().split()]
        return features

    def candidates(self, root: Element) -> Iterator[tuple[Any, list[int]]]:
        """Each element of the tree, as cssselect2 wraps it, and the numbers of the selectors that could match it."""
        top = require("cssselect2", "svg").ElementWrapper.from_xml_root(root)
        stack: list[tuple[Any, set[_Key | None]]] = [([top], {None} if None in self._numbers else set())]
        while stack:
            siblings, inherited = stack.pop()
            previous: list[_Feature] = []
            for wrapper in siblings:
                features = self._features(wrapper)
                near = [(back, feature) for back, group in enumerate((features, previous)) for feature in group]
                own, handed_down = (
                    {key for back, feature in near if (key := (is_ancestor, back, feature)) in self._numbers}
                    for is_ancestor in (False, True)
                )
                yield wrapper, [number for key in inherited | own for number in self._numbers[key]]
                if len(wrapper.etree_element):
                    stack.append((wrapper.iter_children(), inherited | handed_down))
                previous = features

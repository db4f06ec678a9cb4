"""Reads formulas as people type them. The text is data, and is never evaluated as Python."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from .._numbers.errors import shorten
from .grammar import ExpressionReader
from .names import CIRCULAR, SURFACE_VARIABLES, VARIABLE_NAMES, VARIABLE_PAIRS, spelled_out
from .notations import normalized
from .tokens import tokenize

_NAMES = r"\w+(?:\s*,\s*\w+)*"
_ARGUMENTS = rf"(?:[(\[]\s*(?P<arguments>{_NAMES})\s*[)\]]\s*)?"
_EQUALS = "(?::=|==?)"
# As in x =, x(t) =, Mathematica's x[t_] := and Maple's x := t ->.
_LABEL = re.compile(rf"(?P<name>\w+)\s*{_ARGUMENTS}{_EQUALS}\s*(?:\(?\s*(?P<mapped>{_NAMES})\s*\)?\s*->)?")
_COORDINATES = re.compile(rf"(?P<names>[(\[{{][^=]*[)\]}}])\s*{_EQUALS}(?P<values>[^=]*)")
_BEFORE_LABEL = re.compile(rf"(?:&&|\band\b|:|(?<=[\w)\]}}°])\s)\s*(?=[xyz]\s*{_ARGUMENTS}{_EQUALS})")
_SQUARED_RADIUS = re.compile(r"\W*r ?(?:\^|\*\*)\W*2\W*=")
_RANGE = re.compile(r"[≤≥∈]|\.\.|\w\s*[<>]=?\s*[-\w]")
# As in 2,5 and 1.000,5, and between thousands as in 1,000.5.
_DECIMAL_COMMA = re.compile(r"(?<![\w.])[0-9]+(?:,[0-9]{3}\.[0-9]+|(?:\.[0-9]{3})*,[0-9]+(?![.0-9]))")
# What control points may hold beside digits and signs, and what ends a file's name.
_IN_POINTS = re.compile(r"(?<=[\d.])e(?=[-+]?\d)|\b(?:nan|inf|infinity)\b", re.IGNORECASE)
_FILE_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]{1,4}$")
_BETWEEN_POINTS = re.compile(r"\d\s+\.?\d")
_ONLY_IN_FORMULAS = re.compile(rf"[\^$]|\\[A-Za-z]|{'|'.join(CIRCULAR)}|\d ?t\b", re.IGNORECASE)


class Part(NamedTuple):
    """The text of one coordinate: as it is shown in errors, and normalized without its label."""

    shown: str
    body: str
    name: str = ""
    # Those that the label lists.
    variables: tuple[str, ...] = ()


@contextmanager
def _reading(text: str, name: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"cannot read {shorten(text)} as {name}: {error}") from None


def _without_ending(text: str) -> str:
    """The text without what closes a statement or a sentence."""
    text = text.strip()
    return text[:-1].rstrip() if text.endswith((";", ":", ",", ".")) and not text.endswith("..") else text


def _labelled(text: str) -> Part:
    text = _without_ending(text)
    if not (label := _LABEL.match(text)):
        return Part(text, text)
    listed = f"{label['arguments'] or ''} {label['mapped'] or ''}".replace(",", " ").split()
    if numbers := [name for name in listed if not name[0].isalpha()]:
        raise ValueError(f"its label has {numbers[0]} in place of a variable")
    return Part(text, text[label.end() :], label["name"], tuple(spelled_out(name.rstrip("_")) for name in listed))


def part_of(text: str, name: str, known: Collection[str] = ()) -> Part:
    """One coordinate's text, before which `name` may stand as a label."""
    with _reading(text, name):
        part = _labelled(normalized(text, tuple(known)))
        if part.name not in ("", name):
            raise ValueError(f"it defines {part.name}")
    return part._replace(shown=text, name=name)


def parse_part(part: Part, known: Collection[str] = ()) -> Any:
    """The SymPy expression. `known` lists the variables, whose names are not products however long they are."""
    variables = tuple(map(spelled_out, known))
    with _reading(part.shown, part.name):
        return ExpressionReader(tokenize(part.body.rstrip(), variables), variables).read()


def parse_expression(text: str, name: str, known: Collection[str] = ()) -> Any:
    return parse_part(part_of(text, name, known), known)


def _outer_parts(text: str) -> list[str]:
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and character in ",;\n":
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts if part.strip()]


def _is_enclosed(text: str) -> bool:
    depths = list(accumulate((character in "([{") - (character in ")]}") for character in text))
    return text[0] + text[-1] in ("()", "[]", "{}") and 0 not in depths[:-1]


def _items(text: str) -> list[str]:
    """The items of a list, which may stand in up to three pairs of brackets, as pasted LaTeX does."""
    parts = _outer_parts(_without_ending(text))
    for _ in range(3):
        if len(parts) == 1 and _is_enclosed(parts[0]):
            parts = _outer_parts(_without_ending(parts[0][1:-1]))
    return parts


def _as_numbers(digits: str) -> str:
    """What digits with a comma may stand for."""
    top, bottom = digits.split(",")
    readings = [f"{top.replace('.', '')}.{bottom}"] * ("." not in bottom)
    if len(bottom.partition(".")[0]) == 3 and "." not in top:
        readings.append(top + bottom)
    return " or ".join(readings)


def _ambiguous_comma(digits: str) -> ValueError:
    numbers, spaced = _as_numbers(digits), digits.replace(",", ", ")
    return ValueError(f"{digits} is ambiguous: write {numbers} for a number, or {spaced} for two coordinates")


def _labelled_parts(text: str) -> list[Part]:
    items = _items(text)
    if len(items) == 1 and (vector := _COORDINATES.fullmatch(items[0])):
        names, values = _items(vector["names"]), _items(vector["values"])
        if len(names) == len(values):
            items = [f"{name} = {value}" for name, value in zip(names, values)]
    parts = list(map(_labelled, items))
    if len(parts) == 1 and parts[0].name and len(values := _items(parts[0].body)) > 1:
        # A point that is named as a whole, as in r(t) = (cos t, sin t).
        may_be_one_number = len(values) == 2 and parts[0].name in ("x", "y", "z", "r")
        if may_be_one_number and (comma := _DECIMAL_COMMA.search(parts[0].body)):
            raise _ambiguous_comma(comma[0])
        return [Part(value, value, "", parts[0].variables) for value in values]
    return parts


def _check_commas(text: str, parts: list[Part], known: Collection[str]) -> None:
    """A curve with one decimal comma has three parts, as a surface does."""
    if len(known) == 2 or not (comma := _DECIMAL_COMMA.search(text)):
        return
    names = {token.text for part in parts for token in tokenize(part.body, known or SURFACE_VARIABLES)}
    signs_of_surface = [
        any(names.issuperset(pair) for pair in VARIABLE_PAIRS),
        names.isdisjoint(VARIABLE_NAMES),
        text[: comma.start()].endswith(("^", "**")),
    ]
    # Only text such as u^2,2v,uv passes: it sets no separator apart, and it makes poor sense as a curve.
    if re.search(r", |[;\n]", _without_ending(text)) or sum(signs_of_surface) < 2:
        raise _ambiguous_comma(comma[0])


def _check_line_breaks(text: str, parts: list[Part]) -> None:
    """A curve whose coordinate goes on in a second line has three parts too."""
    has_other_separator = re.search("[,;]", _without_ending(text))
    for before, part in pairwise(parts):
        if has_other_separator and part.body.startswith(("+", "-")) and f"{before.body}\n{part.body}" in text:
            raise ValueError(
                f"the line break before {shorten(part.body)} is ambiguous: join the lines, or put a comma between them"
            )


def split_formula(text: str, known: Collection[str] = ()) -> dict[str, Part]:
    """From "cos t, sin t", "(t, t^2)", "x = ..., y = ...", "r = ..." or "u, v, u v", the parts by name."""
    with _reading(text, "a curve or a surface"):
        lines = (" ".join(line.split()) for line in normalized(text, tuple(known)).split("\n"))
        plain = _BEFORE_LABEL.sub("\n", "\n".join(filter(None, lines)))
        if _RANGE.search(plain):
            raise ValueError("a range is not part of a formula; give it as `interval`, or with --range")
        parts = _labelled_parts(plain)
        names = [part.name for part in parts]
        if names == [""] * 3:
            _check_commas(plain, parts, known)
            _check_line_breaks(plain, parts)
        if names in ([""] * 2, [""] * 3):
            names = list("xyz"[: len(names)])
        if sorted(names) not in (["x", "y"], ["r"], ["x", "y", "z"]):
            if _SQUARED_RADIUS.match(plain):
                raise ValueError("write r = sqrt(...) in place of r^2 = ...")
            if comma := _DECIMAL_COMMA.search(plain):
                raise ValueError(f"if {comma[0]} is a number with a decimal comma, write {_as_numbers(comma[0])}")
            raise ValueError('write "cos t, sin t", "x = ..., y = ...", "r = ..." or "x = ..., y = ..., z = ..."')
    return {name: part._replace(name=name) for name, part in zip(names, parts)}


def has_several_parts(text: str) -> bool:
    """Whether this may be a whole formula, and not one coordinate alone."""
    return bool(re.search(r"[,;=≔\n]|\\\\|\\coloneqq", text))


def looks_like_formula(text: str) -> bool:
    """Whether the text is a formula, as opposed to control points or the name of a file."""
    has_letters = any(character.isalpha() for character in _IN_POINTS.sub("", text))
    commas = sum(map(_without_ending(text).count, ",;"))
    has_parts = commas == 1 or (commas == 2 and not _BETWEEN_POINTS.search(text))
    is_marked = "=" in text or (has_several_parts(text) and bool(_ONLY_IN_FORMULAS.search(text)))
    return has_letters and (is_marked or has_parts) and not _FILE_SUFFIX.search(text)

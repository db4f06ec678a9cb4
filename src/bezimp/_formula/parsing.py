"""Reads formulas as people type them. The text is data, and is never evaluated as Python."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

from .._numbers import shorten
from .grammar import ExpressionReader
from .tokens import VARIABLE_PAIRS, normalized, tokenize

_LEADING_NAME = re.compile(r"\s*(\w+)\s*(?:\(\s*\w+\s*(?:,\s*\w+\s*)?\)\s*)?=")
# What control points may hold beside digits and signs, and what ends a file's name.
_IN_POINTS = re.compile(r"(?<=[\d.])e(?=[-+]?\d)|\b(?:nan|inf|infinity)\b", re.IGNORECASE)
_FILE_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]{1,4}$")
_BETWEEN_POINTS = re.compile(r"\d\s+\.?\d")
SURFACE_VARIABLES = tuple(name for pair in VARIABLE_PAIRS for name in pair)


def parse_expression(text: str, name: str, known: Collection[str] = ()) -> Any:
    """`name` may stand before it with an equals sign, and `known` lists longer names that are not products."""
    try:
        plain = normalized(text)
        if leading := _LEADING_NAME.match(plain):
            if leading[1] != name:
                raise ValueError(f"it defines {leading[1]}")
            plain = plain[leading.end() :]
        return ExpressionReader(tokenize(plain, known), tuple(known)).read()
    except ValueError as error:
        raise ValueError(f"cannot read {shorten(text)} as {name}: {error}") from None


def _outer_parts(text: str) -> list[str]:
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and character in ",;\n":
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts if part.strip()]


def parse_formula(text: str, known: Collection[str] = ()) -> dict[str, Any]:
    """From "cos t, sin t", "(t, t^2)", "x = ..., y = ...", "r = ..." or "u, v, u v", the expressions by name."""
    parts = _outer_parts(normalized(text))
    if len(parts) == 1 and parts[0][0] + parts[0][-1] in ("()", "[]"):
        parts = _outer_parts(parts[0][1:-1])
    names = [leading[1] if (leading := _LEADING_NAME.match(part)) else "" for part in parts]
    if names in ([""] * 2, [""] * 3):
        names = list("xyz"[: len(names)])
    if sorted(names) not in (["x", "y"], ["r"], ["x", "y", "z"]):
        raise ValueError(
            f'cannot read {shorten(text)} as a curve or a surface; write "cos t, sin t", "x = ..., y = ...", '
            '"r = ..." or "x = ..., y = ..., z = ..."'
        )
    if "z" in names:
        known = known or SURFACE_VARIABLES
    return {name: parse_expression(part, name, known) for name, part in zip(names, parts)}


def looks_like_formula(text: str) -> bool:
    """As opposed to control points or the name of a file."""
    has_letters = any(character.isalpha() for character in _IN_POINTS.sub("", text))
    commas = text.count(",") + text.count(";")
    has_parts = commas == 1 or (commas == 2 and not _BETWEEN_POINTS.search(text))
    return has_letters and ("=" in text or has_parts) and not _FILE_SUFFIX.search(text)

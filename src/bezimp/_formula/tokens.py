"""Splits a typed formula into numbers, names, functions and signs."""

import re
from collections.abc import Collection, Iterator
from enum import Enum
from typing import NamedTuple

from .._numbers.errors import shorten
from .names import CIRCULAR, FUNCTIONS, GREEK, ROOTS, VARIABLE_NAMES

FRACTION = r"\frac"

# Other notations' names that are short enough to pass for products, and ours for each.
_OTHER_SPELLINGS = {
    **{"tg": "tan", "sh": "sinh", "ch": "cosh", "th": "tanh", "lg": "log(...)/log(10)"},
    **{"Cot": "cot", "Ln": "ln", "LN": "ln", "Pi": "pi", "PI": "pi"},
}
# Functions that are not taken, and that would pass for products too.
_OTHER_FUNCTION = re.compile(r"(?<![A-Za-z_])(?:[scd]n|Re|Im|[SCE]i)(?=[(\[])")
_TOKEN = re.compile(
    r"(?P<space>\s*)(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<word>[A-Za-z]+|[{''.join(GREEK)}])(?P<suffix>_[A-Za-z0-9]+|[0-9]+(?![.0-9]))?"
    r"|(?P<sign>\*\*|\\frac|[-+*/^()\[\]{}°√])|(?P<other>\S))"
)
_INDEX = re.compile(rf"([(\[{{])\s*(-?[0-9]+|[A-Za-z{''.join(GREEK)}]|{'|'.join(GREEK.values())})\s*[)\]}}]")


class TokenKind(Enum):
    NUMBER = 0
    NAME = 1
    FUNCTION = 2
    SIGN = 3
    END = 4


class Token(NamedTuple):
    kind: TokenKind
    text: str
    # Whether it follows the one before without a space.
    attached: bool


def _split_word(word: str, known: Collection[str]) -> list[str]:
    """The longest names from the left, and single letters between them."""
    names = sorted((name for name in (*known, *FUNCTIONS, *GREEK.values()) if name in word), key=len, reverse=True)
    parts = []
    while word:
        parts.append(next((name for name in names if word.startswith(name)), word[0]))
        word = word[len(parts[-1]) :]
    return parts


def _check_word(word: str, parts: list[str]) -> None:
    if word[0] == "a" and len(parts) > 1 and parts[1].removesuffix("h") in CIRCULAR and parts[0] == "a":
        raise ValueError(
            f"a{parts[1]} is ambiguous: write a {parts[1]} for a product, or arc{parts[1]} for the inverse"
        )
    letters = "".join(part for part in parts if len(part) == 1)
    for run in (letters, letters.removesuffix("t")):
        if run in _OTHER_SPELLINGS and run in word:
            raise ValueError(f"{run} is ambiguous: write {_OTHER_SPELLINGS[run]}, or {' '.join(run)} for a product")
    is_product = len(letters) <= 2 or (word == letters and len(set(word)) == len(word) == 3 and word[-1] == "t")
    # A short name such as mu is far more often part of a word than a factor in one.
    if not is_product or (len(letters) == 2 and len(parts) > 2 and not set(parts) & {*FUNCTIONS, *VARIABLE_NAMES}):
        raise ValueError(f"{shorten(word)} is not a known name; put * or a space between factors, and use short names")


def _check_index(word: str, index: str, known: Collection[str]) -> None:
    """An index must not swallow the factor after it, as in v_0t and a_1cos t."""
    rest = index[1:].lstrip("0123456789")
    if rest in (*VARIABLE_NAMES, *known) or rest.startswith((*CIRCULAR, *ROOTS, "exp")):
        product = f"{word}_{index.removesuffix(rest)} {rest}"
        raise ValueError(
            f"{word}_{index} is ambiguous: write {product} for a product, or give the constant another name"
        )


def _word_tokens(word: str, suffix: str, known: Collection[str]) -> Iterator[tuple[TokenKind, str]]:
    if GREEK.get(word, word) + suffix in known:
        yield TokenKind.NAME, GREEK.get(word, word) + suffix
        return
    parts = _split_word(word := GREEK.get(word, word), known)
    _check_word(word, parts)
    *first, last = parts
    yield from ((TokenKind.FUNCTION if part in FUNCTIONS else TokenKind.NAME, part) for part in first)
    if last in FUNCTIONS:
        if suffix.startswith("_") or (suffix and last == "log"):
            raise ValueError(f"{last}{suffix} is not a known function")
        yield TokenKind.FUNCTION, last
        yield from [(TokenKind.NUMBER, suffix)] * bool(suffix)
    elif suffix.isdigit() and last in (*VARIABLE_NAMES, "pi", *known):
        raise ValueError(f"{last}{suffix} is ambiguous: write {last}^{suffix}, {suffix}{last} or {last}_{suffix}")
    else:
        _check_index(last, suffix[1:] if suffix.startswith("_") else "", known)
        yield TokenKind.NAME, last + suffix


def _subscripted(name: str, index: re.Match[str], variables: Collection[str]) -> str:
    """The one name that a[1] or a[n] stands for, and nothing if the brackets group."""
    label = GREEK.get(index[2], index[2])
    is_constant, is_integer = name not in (*variables, "pi"), not label.isalpha()
    if index[1] + index[0][-1] != "[]":
        if not (is_constant and label.isdigit()):
            return ""
    elif label in (*variables, "pi") or not (is_constant or is_integer):
        return ""
    elif is_constant:
        return f"{name}_{{{label}}}" if label.startswith("-") else f"{name}_{label}"
    raise ValueError(f"{name}{index[0]} is ambiguous: write {name}_{label} for a constant, or {name}*{label}")


def tokenize(text: str, known: Collection[str]) -> list[Token]:
    """The tokens of normalized text. The `known` names are the variables, with Greek letters spelled out."""
    if (other := _OTHER_FUNCTION.search(text)) and other[0] not in known:
        raise ValueError(f"{other[0]} is not a known function; for a product write {' '.join(other[0])}")
    tokens, place = [], 0
    while match := _TOKEN.match(text, place):
        place = match.end()
        if match["other"]:
            hint = "; write decimals with a point" * (match["other"] == ",")
            raise ValueError(f"cannot read the character {match['other']!r}{hint}")
        if match["word"]:
            parts = list(_word_tokens(match["word"], match["suffix"] or "", known))
            while parts[-1][0] is TokenKind.NAME and (index := _INDEX.match(text, place)):
                if not (name := _subscripted(parts[-1][1], index, known or VARIABLE_NAMES)):
                    break
                parts[-1], place = (TokenKind.NAME, name), index.end()
        elif match["number"]:
            parts = [(TokenKind.NUMBER, match["number"])]
        else:
            parts = [(TokenKind.SIGN, match["sign"].replace("**", "^"))]
        tokens += [Token(kind, part, bool(k) or not match["space"]) for k, (kind, part) in enumerate(parts)]
    return [*tokens, Token(TokenKind.END, "", False)]

"""Splits a typed formula into numbers, names, functions and signs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterator
from enum import Enum
from typing import NamedTuple

from .._numbers import shorten

MOST_CHARACTERS = 10_000
VARIABLE_NAMES = ("t", "theta")
VARIABLE_PAIRS = (("u", "v"), ("s", "t"), ("theta", "phi"))

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
# Each spelling, and SymPy's name for it.
FUNCTIONS = {
    **{name + ending: name + ending for name in _CIRCULAR for ending in ("", "h")},
    **{f"arc{name}{ending}": f"a{name}{ending}" for name in _CIRCULAR for ending in ("", "h")},
    **{f"ar{name}h": f"a{name}h" for name in _CIRCULAR},
    **{name: name for name in ("exp", "sqrt", "cbrt", "log")},
    **{"cosec": "csc", "ln": "log", "abs": "Abs"},
}
# Other notations' names that are short enough to pass for products, and ours for each.
_OTHER_SPELLINGS = {
    **{"tg": "tan", "sh": "sinh", "ch": "cosh", "th": "tanh", "lg": "log(...)/log(10)"},
    **{"Cot": "cot", "Ln": "ln", "LN": "ln", "Pi": "pi", "PI": "pi"},
}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon"
)
_GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", f"{_GREEK_NAMES} phi chi psi omega".split()))
_GREEK |= {letter.upper(): name.title() for letter, name in _GREEK.items() if letter in "γδθλξσφψω"}
_SIGNS = str.maketrans("−–×·⋅∗÷⁄∕", "--****///")
_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TOKEN = re.compile(
    r"(?P<space>\s*)(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<word>[A-Za-z]+|[{''.join(_GREEK)}])(?P<suffix>_[A-Za-z0-9]+|[0-9]+(?![.0-9]))?"
    r"|(?P<sign>\*\*|[-+*/^()\[\]{}°√])|(?P<other>\S))"
)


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


def normalized(text: str) -> str:
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"a formula may have {MOST_CHARACTERS:,} characters, but this has {len(text):,}")
    # Superscripts and fractions would otherwise become plain digits that join those before them.
    text = _SUPERSCRIPT.sub(lambda power: f"^({power[0]})", text)
    text = re.sub("(?<![0-9])([¼-¾⅐-⅞])", r"(\1)", text)
    for character in set(text) - set("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"):
        if unicodedata.decomposition(character).startswith(("<super>", "<circle>")):
            raise ValueError(f"cannot read the character {character!r}; write powers with ^")
    if mixed := re.search("[0-9][¼-¾⅐-⅞]", text):
        raise ValueError(f"{mixed[0]} is ambiguous: write a sum or a product")
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


def spelled_out(name: str) -> str:
    """The name of a Greek letter, and any other name as it is."""
    return _GREEK.get(unicodedata.normalize("NFKC", name), name)


def _pieces(word: str, known: Collection[str]) -> list[str]:
    """The longest names from the left, and single letters between them."""
    names = sorted((name for name in (*known, *FUNCTIONS, *_GREEK.values()) if name in word), key=len, reverse=True)
    pieces = []
    while word:
        pieces.append(next((name for name in names if word.startswith(name)), word[0]))
        word = word[len(pieces[-1]) :]
    return pieces


def _check_word(word: str, pieces: list[str]) -> None:
    if word[0] == "a" and len(pieces) > 1 and pieces[1].removesuffix("h") in _CIRCULAR and pieces[0] == "a":
        raise ValueError(
            f"a{pieces[1]} is ambiguous: write a {pieces[1]} for a product, or arc{pieces[1]} for the inverse"
        )
    letters = "".join(piece for piece in pieces if len(piece) == 1)
    for run in (letters, letters.removesuffix("t")):
        if run in _OTHER_SPELLINGS and run in word:
            raise ValueError(f"{run} is ambiguous: write {_OTHER_SPELLINGS[run]}, or {' '.join(run)} for a product")
    is_product = len(letters) <= 2 or (word == letters and len(set(word)) == len(word) == 3 and word[-1] == "t")
    # A short name such as mu is far more often part of a word than a factor in one.
    if not is_product or (len(letters) == 2 and len(pieces) > 2 and not set(pieces) & {*FUNCTIONS, *VARIABLE_NAMES}):
        raise ValueError(f"{shorten(word)} is not a known name; put * or a space between factors, and use short names")


def _word_tokens(word: str, suffix: str, known: Collection[str]) -> Iterator[tuple[TokenKind, str]]:
    if word + suffix in known:
        yield TokenKind.NAME, _GREEK.get(word, word) + suffix
        return
    pieces = _pieces(word := _GREEK.get(word, word), known)
    _check_word(word, pieces)
    *first, last = pieces
    yield from ((TokenKind.FUNCTION if piece in FUNCTIONS else TokenKind.NAME, piece) for piece in first)
    if last in FUNCTIONS:
        if suffix.startswith("_") or (suffix and last == "log"):
            raise ValueError(f"{last}{suffix} is not a known function")
        yield TokenKind.FUNCTION, last
        yield from [(TokenKind.NUMBER, suffix)] * bool(suffix)
    elif suffix.isdigit() and last in (*VARIABLE_NAMES, "pi", *known):
        raise ValueError(f"{last}{suffix} is ambiguous: write {last}^{suffix}, {suffix}{last} or {last}_{suffix}")
    else:
        yield TokenKind.NAME, last + suffix


def tokenize(text: str, known: Collection[str]) -> list[Token]:
    """For normalized text."""
    tokens = []
    for match in _TOKEN.finditer(text.rstrip()):
        if match["other"]:
            raise ValueError(f"cannot read the character {match['other']!r}")
        if match["word"]:
            parts = list(_word_tokens(match["word"], match["suffix"] or "", known))
        else:
            parts = [
                (TokenKind.NUMBER, match["number"])
                if match["number"]
                else (TokenKind.SIGN, match["sign"].replace("**", "^"))
            ]
        tokens += [Token(kind, part, bool(k) or not match["space"]) for k, (kind, part) in enumerate(parts)]
    return [*tokens, Token(TokenKind.END, "", False)]

"""Brings what people paste, from typeset pages and from other programs, into one plain notation."""

import re
import unicodedata

from .latex import from_latex
from .names import FUNCTIONS, GREEK

_MOST_CHARACTERS = 10_000

_INVISIBLE = "\u200b\u2060\u2061\u2062\ufeff"
_SIGNS = str.maketrans("−–‐×·⋅∙∗÷⁄∕⟨⟩" + _INVISIBLE, "---*****///()" + " " * len(_INVISIBLE))
_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
# Digits alone after a constant need no mark, as in x0.
_SUBSCRIPT = re.compile("(?<=[tθ])[₀-₉]+(?![₀-ₜᵢ-ᵥⱼ])|(?<![₀-₉])[₀-₉]*[ₐ-ₜᵢ-ᵥⱼ][₀-ₜᵢ-ᵥⱼ]*")
_FRACTION = re.compile("[¼-¾⅐-⅞]")
_MIXED_NUMBER = re.compile(r"(?<![\w^.])([0-9]+)\s*\\frac\{([0-9]+)\}\{([0-9]+)\}")
# What Python makes of a LaTeX command in a string that is not raw.
_ESCAPED_COMMAND = re.compile(r"[\a\b]|\frac|\t(?:heta|an|au|imes|frac|ext)|\r(?:ight|ho|angle)|\v(?:ar|ec)")
_MATHEMATICA_LETTER = re.compile(r"\\\[(?:Curly)?([A-Z][a-z]+)\]")
_WORD = re.compile(r"(?<![A-Za-z_\\])[A-Za-z]+(?=(\s*[(\[])?)")
_OTHER_NAMES = {"Pi": "pi", "PI": "pi", "Degree": "°", "CubeRoot": "cbrt"}
# Without a bracket after them, these could be products.
_SHORT_FUNCTIONS = ("Cot", "Ln", "LN")
_REWRITINGS = (
    (re.compile(r"\b(?:np|numpy|math|Math|sp|sympy)\.(?=[A-Za-z])"), ""),
    (re.compile(r"%(?=pi\b|e\b)"), ""),  # Maxima
    (re.compile(r"(?<!\.)\.(?=[*/^])"), ""),  # MATLAB
    (re.compile(r"(?<=[0-9.])\*\^(?=-?[0-9])"), "e"),  # Mathematica's 1.5*^-3
    (re.compile(r"<([^<>]*,[^<>]*)>"), r"(\1)"),
    (re.compile("∛"), " cbrt "),
    (re.compile("≔"), ":="),
    (re.compile("[→↦]"), "->"),
)


def _greek_name(letter: re.Match[str]) -> str:
    if letter[1].lower() not in GREEK.values():
        raise ValueError(f"cannot read the character {letter[0][:30]}")
    return f" {letter[1].lower()}"


def _usual_name(match: re.Match[str], known: tuple[str, ...]) -> str:
    word = match[0]
    if word in known or (word in _SHORT_FUNCTIONS and not match[1]):
        return word
    return word.lower() if word.lower() in FUNCTIONS else _OTHER_NAMES.get(word, word)


def _from_unicode(text: str) -> str:
    """Raised and lowered characters, and fractions, would otherwise join the plain ones before them."""
    if root := re.search(r"(?<!\S)([²³⁴⁵⁶⁷⁸⁹])√", text):
        order = unicodedata.digit(root[1])
        raise ValueError(f"{root[0]} is ambiguous: write (...)^(1/{order}) for a root, or ^{order} √ for a power")
    text = _SUPERSCRIPT.sub(lambda power: f"^({power[0]})", text)
    text = _SUBSCRIPT.sub(lambda index: f"_{index[0]} ", text)
    text = _FRACTION.sub(
        lambda part: r"\frac{{{}}}{{{}}}".format(*unicodedata.normalize("NFKC", part[0]).split("⁄")), text
    )
    for character in set(text) - set("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"):
        if unicodedata.decomposition(character).startswith(("<super>", "<circle>")):
            raise ValueError(f"cannot read the character {character!r}; write powers with ^")
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


def normalized(text: str, known: tuple[str, ...] = ()) -> str:
    """The text in plain notation. The `known` names are left as they are."""
    if len(text) > _MOST_CHARACTERS:
        raise ValueError(f"a formula may have {_MOST_CHARACTERS:,} characters, but this has {len(text):,}")
    if _ESCAPED_COMMAND.search(text):
        raise ValueError('a backslash has become a control character; write LaTeX in a raw string, r"..."')
    text = _MATHEMATICA_LETTER.sub(_greek_name, text)
    text = _from_unicode(from_latex(text) if "\\" in text or "$" in text else text)
    if mixed := _MIXED_NUMBER.search(text):
        whole, part = mixed[1], f"{mixed[2]}/{mixed[3]}"
        raise ValueError(f"{whole} before the fraction {part} is ambiguous: write {whole} + {part} or {whole} * {part}")
    for pattern, replacement in _REWRITINGS:
        text = pattern.sub(replacement, text)
    return _WORD.sub(lambda word: _usual_name(word, known), text)

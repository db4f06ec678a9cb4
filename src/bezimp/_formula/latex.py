r"""Rewrites LaTeX as plain text. Only \frac{...}{...} remains, since a bracket would end a function's argument."""

import re

from .names import FUNCTIONS, GREEK

_MOST_NESTING = 40

_PIECE = re.compile(r"\\(?:[A-Za-z]+|.)|.", re.DOTALL)
_MATRIX = re.compile(r"\\(begin|end)\s*\{[pb]matrix\}")
_ENVIRONMENT = re.compile(r"\\begin\s*\{array\}\s*\{[lcr ]*\}|\\(?:begin|end)\s*\{[A-Za-z]+\*?\}")
_LINE_BREAK = re.compile(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?")
_LONG_SCRIPT = re.compile(r"([_^])\s*([0-9])([0-9]+)")
_INDEX = re.compile(r"\s*_\s*(?:\{\s*([A-Za-z0-9]+)\s*\}|([0-9]|(?<= )[A-Za-z]+))(?=([A-Za-z0-9]?))")
_DEGREES = re.compile(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})")
_INVISIBLE_BRACKET = re.compile(r"\\(?:left|right)\s*\.")
# A brace that only gathers the lines of a system.
_SYSTEM_BRACE = re.compile(r"\\left\s*\\\{(?=\s*\{?\s*\\begin)")

_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")
_FONTS = ("operatorname", "text", "textrm", "mbox", "mathrm", "mathit", "mathbf", "boldsymbol", "vec")
_VARIANTS = {f"var{name}": name for name in ("epsilon", "theta", "rho", "phi")}
_WORDS = {**{name: name for name in (*FUNCTIONS, *GREEK.values())}, **_VARIANTS}
_SIGNS = {
    **dict.fromkeys((*",;:! ()[]\n", "quad", "qquad", "displaystyle", "textstyle"), " "),
    **dict.fromkeys(("left", "right"), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    **{"cdot": "*", "times": "*", "ast": "*", "div": "/", "degree": "°", "coloneqq": ":=", "mapsto": "->"},
    **{"{": "{", "}": "}", "lbrace": "{", "rbrace": "}", "lbrack": "[", "rbrack": "]", "langle": "(", "rangle": ")"},
    **dict.fromkeys(("le", "leq", "leqslant", "lt", "ge", "geq", "gt", "in"), "≤"),
}


def check_depth(depth: int) -> None:
    if depth > _MOST_NESTING:
        raise ValueError(f"it is nested more than {_MOST_NESTING} levels deep")


class _Rewriter:
    def __init__(self, text: str) -> None:
        self._pieces = _PIECE.findall(text)[::-1]

    def until(self, closing: str, depth: int) -> str:
        """The plain text up to a closing bracket. An empty `closing` is the end of the text."""
        text = ""
        while self._pieces and self._pieces[-1] != closing:
            text += self._piece(depth)
        if closing and not self._take(closing):
            raise ValueError(f"a {closing!r} is missing")
        return text

    def _take(self, piece: str) -> bool:
        while self._pieces and self._pieces[-1].isspace():
            self._pieces.pop()
        return self._pieces[-1:] == [piece] and bool(self._pieces.pop())

    def _argument(self, depth: int) -> str:
        if self._take("{"):
            return self.until("}", depth + 1)
        if not self._pieces:
            raise ValueError("it ends too early")
        return self._piece(depth + 1)

    def _word(self, word: str) -> str:
        """The word, kept apart from the letters and digits around it."""
        runs_on = bool(self._pieces) and self._pieces[-1].isalnum()
        return f" {word}{' ' * runs_on}"

    def _group(self, depth: int) -> str:
        """Wikipedia puts braces around every fraction, and they end nothing."""
        starts_fraction = bool(self._pieces) and self._pieces[-1][1:] in _FRACTIONS
        fraction = self._piece(depth) if starts_fraction else ""
        rest = self.until("}", depth)
        return fraction if fraction and not rest.strip() and self._pieces[-1:] != ["^"] else f"{{{fraction}{rest}}}"

    def _piece(self, depth: int) -> str:
        check_depth(depth)
        piece: str = self._pieces.pop()
        if piece == "{":
            return self._group(depth + 1)
        if not piece.startswith("\\"):
            return " " if piece in "$&~" else piece
        command = piece[1:]
        if command in _FRACTIONS:
            return rf"\frac{{{self._argument(depth)}}}{{{self._argument(depth)}}}"
        if command == "sqrt":
            order = self.until("]", depth + 1) if self._take("[") else ""
            radicand = self._argument(depth)
            return f" (({radicand})^(1/({order})))" if order else f" sqrt({radicand})"
        if command in _FONTS:
            return self._word(self._argument(depth))
        if command in _WORDS:
            return self._word(_WORDS[command])
        if command not in _SIGNS:
            raise ValueError(f"the LaTeX command {piece[:30]} is not known")
        return _SIGNS[command]


def from_latex(text: str) -> str:
    if long := _LONG_SCRIPT.search(text):
        sign, first, rest = long.groups()
        raise ValueError(f"{long[0]} is ambiguous in LaTeX: write {sign}{{{first}{rest}}} or {sign}{{{first}}} {rest}")
    commands = {piece[1:] for piece in _PIECE.findall(text)}
    for variant, name in _VARIANTS.items():
        if {variant, name} <= commands:
            raise ValueError(rf"\{name} beside \{variant} is ambiguous: write both in one way, or rename one")
    if r"\begin" in text:
        text = _MATRIX.sub(lambda edge: "(" if edge[1] == "begin" else ")", text)
        text = _ENVIRONMENT.sub(" ", _SYSTEM_BRACE.sub("", text))
    # In LaTeX a line ends at two backslashes, and not where the source's line does.
    if r"\\" in text:
        text = _LINE_BREAK.sub("\n", text.replace("\n", " "))
    text = _Rewriter(_DEGREES.sub("°", _INVISIBLE_BRACKET.sub("", text))).until("", 0)
    return _INDEX.sub(lambda index: f"_{index[1] or index[2]}{' ' * bool(index[3])}", re.sub(" +", " ", text))

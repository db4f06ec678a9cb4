"""A recursive-descent reader of one expression, which refuses what people read in two ways."""

from __future__ import annotations

from typing import Any

from .._extras import require
from . import terms
from .terms import Term
from .tokens import FUNCTIONS, VARIABLE_NAMES, Token, TokenKind

_MOST_NESTING = 40
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class ExpressionReader:
    def __init__(self, tokens: list[Token], variables: tuple[str, ...]) -> None:
        self._sympy, self._tokens, self._variables = require("sympy", "formula"), tokens, (*VARIABLE_NAMES, *variables)
        self._place = self._depth = 0

    def read(self) -> Any:
        result = self._sum()
        if self._next.kind is not TokenKind.END:
            raise self._unexpected()
        return result.value

    @property
    def _next(self) -> Token:
        return self._tokens[self._place]

    def _take(self, *signs: str) -> str:
        """The next token if it is one of these signs, and otherwise nothing."""
        if self._next.kind is not TokenKind.SIGN or self._next.text not in signs:
            return ""
        self._place += 1
        return self._tokens[self._place - 1].text

    def _unexpected(self) -> ValueError:
        return ValueError(f"{self._next.text!r} is out of place" if self._next.text else "it ends too early")

    def _starts_factor(self) -> bool:
        kind, text, _ = self._next
        return text in (*_CLOSING, "√") if kind is TokenKind.SIGN else kind is not TokenKind.END

    def _is_negated(self) -> bool:
        negated = False
        while sign := self._take("+", "-"):
            negated ^= sign == "-"
        return negated

    def _sum(self) -> Term:
        parts = [self._product()]
        while self._next.text in ("+", "-"):
            parts.append(self._product())
        return terms.combined(self._sympy.Add, parts)

    def _product(self) -> Term:
        factors = [self._signed_power()]
        while True:
            if self._take("/"):
                factors.append(terms.power(self._signed_power(), Term(self._sympy.S.NegativeOne)))
                if self._starts_factor():
                    raise ValueError("a form like 1/2t is ambiguous: write 1/(2t) or (1/2)t")
            elif self._take("*"):
                factors.append(self._signed_power())
            elif self._starts_factor():
                factors.append(self._adjacent_power())
            else:
                return terms.combined(self._sympy.Mul, factors)

    def _adjacent_power(self) -> Term:
        if self._next.kind is TokenKind.NUMBER:
            raise ValueError(f"{self._next.text} follows a factor, which is ambiguous: write * or ^ before it")
        return self._power()

    def _signed_power(self) -> Term:
        negated, term = self._is_negated(), self._power()
        return term._replace(value=-term.value) if negated else term

    def _power(self) -> Term:
        self._depth += 1
        if self._depth > _MOST_NESTING:
            raise ValueError(f"it is nested more than {_MOST_NESTING} levels deep")
        first, result = self._next, self._atom()
        if self._take("°"):
            result = terms.combined(self._sympy.Mul, [result, Term(self._sympy.pi / 180, 1, 8)])
        if self._take("^"):
            result = self._raised(result, first)
        self._depth -= 1
        return result

    def _raised(self, base: Term, first: Token) -> Term:
        exponent, is_e = self._signed_power(), first.text == "e" and base.value.is_Symbol
        runs_on = self._next.kind is TokenKind.NAME and self._next.attached
        is_bare = self._tokens[self._place - 1].text not in _CLOSING.values()
        if runs_on and is_bare and (is_e or first.kind is TokenKind.NUMBER or not exponent.value.is_number):
            raise ValueError("a form like e^2t is ambiguous: write e^(2t) or e^2 t")
        return terms.applied("exp", exponent) if is_e and not exponent.value.is_number else terms.power(base, exponent)

    def _atom(self) -> Term:
        if opening := self._take(*_CLOSING):
            inner = self._sum()
            if not self._take(_CLOSING[opening]):
                raise (
                    ValueError(f"{opening!r} is not closed") if self._next.kind is TokenKind.END else self._unexpected()
                )
            return inner
        if self._take("√"):
            return self._root()
        kind, text, _ = self._next
        if kind in (TokenKind.SIGN, TokenKind.END):
            raise self._unexpected()
        self._place += 1
        if kind is TokenKind.NUMBER:
            return terms.number(text)
        if kind is TokenKind.FUNCTION:
            return self._call(text)
        ahead = [token.text for token in self._tokens[self._place : self._place + 3]]
        if text != "pi" and self._next.attached and any(ahead == ["(", name, ")"] for name in self._variables):
            raise ValueError(f"{text}({ahead[1]}) is not a known function; for a product write {text} {ahead[1]}")
        return Term(self._sympy.pi if text == "pi" else self._sympy.Symbol(text))

    def _root(self) -> Term:
        is_bare = self._next.text not in _CLOSING
        radicand = self._power() if is_bare else self._atom()
        if is_bare and self._next.kind is TokenKind.NAME and self._next.attached:
            raise ValueError("a form like √2t is ambiguous: write √(2t) or √2 t")
        return terms.applied("sqrt", radicand)

    def _call(self, name: str) -> Term:
        exponent = None
        if self._take("^"):
            negated, exponent = self._is_negated(), self._nested_atom()
            if negated or not (exponent.value.is_Rational and exponent.value > 0):
                raise ValueError(
                    f"a form like {name}^-1(t) is ambiguous: write 1/{name}(t) or {name}(t)^n, or the inverse by name"
                )
        argument = self._nested_atom() if self._next.text in _CLOSING else self._bare_argument(name)
        result = terms.applied(FUNCTIONS[name], argument)
        return result if exponent is None else terms.power(result, exponent)

    def _nested_atom(self) -> Term:
        """Brackets count as nesting inside `_power`, and anything else here must be a number."""
        if self._next.text not in _CLOSING and self._next.kind is not TokenKind.NUMBER:
            raise self._unexpected()
        return self._atom()

    def _bare_argument(self, name: str) -> Term:
        """As in sin 2t. It runs up to the next function or sign."""
        start, factors = self._place, [self._signed_power()]

        def has_variable() -> bool:
            return any(token.text in self._variables for token in self._tokens[start : self._place])

        while self._next.kind is TokenKind.NAME and not has_variable():
            factors.append(self._power())
        after = self._tokens[min(self._place + 1, len(self._tokens) - 1)]
        if (
            self._next.kind is TokenKind.NAME
            or self._next.text in _CLOSING
            or (self._next.text == "/" and after.kind is not TokenKind.FUNCTION and after.text not in _CLOSING)
            or (self._next.text == "*" and after.kind is not TokenKind.FUNCTION and not has_variable())
        ):
            raise ValueError(f"where the argument of {name} ends is ambiguous: put it in brackets, as in {name}(t/2)")
        return terms.combined(self._sympy.Mul, factors)

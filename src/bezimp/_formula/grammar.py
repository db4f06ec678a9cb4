"""A recursive-descent reader of one expression, which refuses what people read in two ways."""

from typing import Any

from . import terms
from .latex import check_depth
from .libraries import sympy
from .names import CIRCULAR, FUNCTIONS, ROOTS, VARIABLE_NAMES
from .terms import Term
from .tokens import FRACTION, Token, TokenKind

_CLOSING = {"(": ")", "[": "]", "{": "}"}


class ExpressionReader:
    def __init__(self, tokens: list[Token], variables: tuple[str, ...]) -> None:
        self._tokens, self._variables = tokens, (*VARIABLE_NAMES, *variables)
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
        return text in (*_CLOSING, "√", FRACTION) if kind is TokenKind.SIGN else kind is not TokenKind.END

    def _has_variable(self, start: int) -> bool:
        """Whether a variable is among the tokens that were read since this place."""
        return any(token.text in self._variables for token in self._tokens[start : self._place])

    def _is_negated(self) -> bool:
        negated = False
        while sign := self._take("+", "-"):
            negated ^= sign == "-"
        return negated

    def _sum(self) -> Term:
        parts = [self._product()]
        while self._next.text in ("+", "-"):
            parts.append(self._product())
        return terms.combined(sympy.Add, parts)

    def _product(self) -> Term:
        factors = [self._signed_power()]
        while True:
            if self._take("/"):
                factors.append(terms.power(self._signed_power(), Term(sympy.S.NegativeOne)))
                if self._starts_factor():
                    raise ValueError("a form like 1/2t is ambiguous: write 1/(2t) or (1/2)t")
            elif self._take("*"):
                factors.append(self._signed_power())
            elif self._starts_factor():
                factors.append(self._adjacent_power())
            else:
                return terms.combined(sympy.Mul, factors)

    def _adjacent_power(self) -> Term:
        if self._next.kind is TokenKind.NUMBER:
            raise ValueError(f"{self._next.text} follows a factor, which is ambiguous: write * or ^ before it")
        opening, *rest = self._tokens[self._place : self._place + 4]
        is_last_bracket = opening.text == "(" and [token.text for token in rest[1:]] == [")", ""]
        if is_last_bracket and not opening.attached and rest[0].kind is TokenKind.NUMBER:
            number = rest[0].text
            raise ValueError(f"a closing ({number}) is ambiguous: write *{number}, or drop an equation's number")
        return self._power()

    def _signed_power(self) -> Term:
        negated, term = self._is_negated(), self._power()
        return term._replace(value=-term.value) if negated else term

    def _power(self) -> Term:
        self._depth += 1
        check_depth(self._depth)
        first, result = self._next, self._atom()
        if self._take("°"):
            result = terms.combined(sympy.Mul, [result, Term(sympy.pi / 180, 1, 8)])
        if self._take("^"):
            result = self._raised(result, first)
        self._depth -= 1
        return result

    def _raised(self, base: Term, first: Token) -> Term:
        start, exponent = self._place, self._signed_power()
        is_e = base.value.is_Symbol and (first.text == "e" or (first.text == "E" and self._has_variable(start)))
        if self._next.text == "/" and [token.text for token in self._tokens[start : self._place]] == ["1"]:
            raise ValueError("a form like t^1/2 is ambiguous: write t^(1/2) or t/2")
        runs_on = self._next.kind is TokenKind.NAME and self._next.attached
        is_bare = self._tokens[self._place - 1].text not in _CLOSING.values()
        if runs_on and is_bare and (is_e or first.kind is TokenKind.NUMBER or not exponent.value.is_number):
            raise ValueError("a form like e^2t is ambiguous: write e^(2t) or e^2 t")
        return terms.applied("exp", exponent) if is_e and not exponent.value.is_number else terms.power(base, exponent)

    def _atom(self) -> Term:
        if opening := self._take(*_CLOSING):
            inner = self._sum()
            if self._next.kind is TokenKind.END:
                raise ValueError(f"{opening!r} is not closed")
            if not self._take(_CLOSING[opening]):
                raise self._unexpected()
            return inner
        if self._take("√"):
            return terms.applied("sqrt", self._radicand("√"))
        if self._take(FRACTION):
            top, bottom = self._nested_atom(), self._nested_atom()
            return terms.combined(sympy.Mul, [top, terms.power(bottom, Term(sympy.S.NegativeOne))])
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
        return Term(sympy.pi if text == "pi" else sympy.Symbol(text))

    def _radicand(self, name: str) -> Term:
        """Without brackets it is one factor. Only after the sign √ is a space enough to end it."""
        if self._next.text in _CLOSING:
            return self._atom()
        first, radicand = self._next, self._power() if name == "√" else self._signed_power()
        after, value = self._next, radicand.value
        if (
            (after.kind is TokenKind.NAME and after.attached)
            or (first.kind is TokenKind.FUNCTION and self._starts_factor())
            or (name != "√" and (after.kind is TokenKind.NAME or after.text in (*_CLOSING, FRACTION)))
        ):
            raise ValueError(f"a form like {name}2 t is ambiguous: write {name}(2t) or {name}(2) t")
        if name != "√" and self._divisor_may_belong(set(self._variables)):
            raise ValueError(f"a form like {name} t/2 is ambiguous: write {name}(t/2) or {name}(t)/2")
        # The bar over a sum is lost in pasting, and nobody writes the root of a square.
        is_square = (value.is_Pow and value.exp == 2) or (value.is_Integer and sympy.sqrt(value).is_Integer)
        if is_square and after.text in ("+", "-"):
            raise ValueError(f"a form like {name}1 - t is ambiguous: write {name}(1 - t) or {name}(1) - t")
        return radicand

    def _call(self, name: str) -> Term:
        exponent = None
        if self._take("^"):
            negated, exponent = self._is_negated(), self._atom() if self._next.text == FRACTION else self._nested_atom()
            if negated or not (exponent.value.is_Rational and exponent.value > 0):
                raise ValueError(
                    f"a form like {name}^-1(t) is ambiguous: write 1/{name}(t) or {name}(t)^n, or the inverse by name"
                )
        if name in ROOTS:
            argument = self._radicand(name)
        else:
            argument = self._bracketed_argument(name) if self._next.text in _CLOSING else self._bare_argument(name)
        result = terms.applied(FUNCTIONS[name], argument)
        return result if exponent is None else terms.power(result, exponent)

    def _nested_atom(self) -> Term:
        """Brackets count as nesting inside `_power`, and anything else here must be a number."""
        if self._next.text not in _CLOSING and self._next.kind is not TokenKind.NUMBER:
            raise self._unexpected()
        return self._atom()

    def _bracketed_argument(self, name: str) -> Term:
        """Books write cos (n + 1)t for cos((n + 1)t), and LaTeX does not show the braces of cos{2}t."""
        start, opening, argument = self._place, self._next, self._atom()
        if self._next.kind is not TokenKind.NAME or self._has_variable(start):
            return argument
        value, is_braced = argument.value, opening.text == "{" and self._tokens[start + 1].text != "("
        is_multiple = (value.is_Rational and not value.is_Integer) or (value.is_Add and not value.has(sympy.pi))
        runs_on = self._next.text in (*self._variables, "pi") and (self._next.attached or not opening.attached)
        if is_braced or (name.startswith(CIRCULAR) and opening.text == "(" and is_multiple and runs_on):
            raise ValueError(f"a form like {name}(n + 1)t is ambiguous: write {name}((n + 1)t) or {name}(n + 1)*t")
        return argument

    def _divisor_may_belong(self, variables: set[str]) -> bool:
        """Whether a constant divides next, which may be part of an argument, as in sin t/(2) but not sin t/(1 + t)."""
        if self._next.text != "/":
            return False
        place, depth = self._place + 1, 0
        while (token := self._tokens[place]).kind is not TokenKind.END:
            if (token.kind is TokenKind.FUNCTION and token.text not in ROOTS) or (
                token.text in variables and place > self._place + 1
            ):
                return False
            depth += (token.text in _CLOSING) - (token.text in _CLOSING.values())
            if depth <= 0 and token.text not in ROOTS:
                break
            place += 1
        return True

    def _bare_argument(self, name: str) -> Term:
        """An argument without brackets, as in sin 2t. It runs up to the next function or sign."""
        start, factors = self._place, [self._signed_power()]
        while self._next.kind is TokenKind.NAME and not self._has_variable(start):
            if not self._next.attached and self._tokens[start - 1].kind is TokenKind.FUNCTION:
                self._check_gap(name, self._tokens[start : self._place])
            factors.append(self._power())
        argument, has_variable = terms.combined(sympy.Mul, factors), self._has_variable(start)
        variables = {*self._variables, *(() if has_variable else map(str, argument.value.free_symbols))}
        after = self._tokens[min(self._place + 1, len(self._tokens) - 1)]
        is_plain_number = argument.value.is_Rational or argument.value is sympy.pi
        if self._divisor_may_belong(set() if is_plain_number else variables):
            raise ValueError(f"a form like {name} t/2 is ambiguous: write {name}(t/2) or {name}(t)/2")
        if (
            self._next.kind is TokenKind.NAME
            or self._next.text in (*_CLOSING, FRACTION)
            or (self._next.text in ("√", *ROOTS) and argument.value.is_Rational)
            or (self._next.text == "*" and after.kind is not TokenKind.FUNCTION and not has_variable)
        ):
            raise ValueError(
                f"where the argument of {name} ends is ambiguous: write brackets, as in {name}(a b) or {name}(a) b"
            )
        return argument

    def _check_gap(self, name: str, before: list[Token]) -> None:
        """For a space inside a bare argument: cos3 t may have lost a raised 3, and sinc t may be another function."""
        text, rest = "".join(token.text for token in before), self._next.text
        is_joined = all(token.attached for token in before)
        if text.isdigit() and is_joined and FUNCTIONS[name] != "log":
            raise ValueError(f"{name}{text} {rest} is ambiguous: write {name}({text}{rest}) or {name}^{text}({rest})")
        if FUNCTIONS[name] == "log" or (is_joined and all(len(token.text) == 1 for token in before) and text.isalpha()):
            raise ValueError(
                f"where the argument of {name} ends is ambiguous: write {name}({text} {rest}) or {name}({text}) {rest}"
            )

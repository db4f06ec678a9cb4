"""Writes a formula as two rational functions of one parameter and of the constants."""

from __future__ import annotations

from functools import reduce
from typing import Any

from .._extras import require
from .arguments import Formula
from .fractions import Quotient, cosine_and_sine
from .generators import (
    CIRCULAR_NAMES,
    HYPERBOLIC_NAMES,
    Generators,
    Kind,
    exponent_of,
    known_values,
    terms_of,
)
from .number_field import NumberField

# Each function as the cosine and the sine to these powers.
_POWERS = ((0, 1), (1, 0), (-1, 1), (1, -1), (-1, 0), (0, -1))
_AS_POWERS = {name: powers for names in (CIRCULAR_NAMES, HYPERBOLIC_NAMES) for name, powers in zip(names, _POWERS)}


class RationalFormula:
    """The polynomials' generators are the parameter, the constants, the number field's generator, x and y."""

    def __init__(self, formula: Formula) -> None:
        found = Generators([formula.x, formula.y], formula.variable)
        self._variable, self.generators = formula.variable, found.all
        count = len(self.generators) + 3
        self.context = require("flint", "formula").fmpz_mpoly_ctx.get([f"g{k}" for k in range(count)], "lex")
        self._symbols = self.context.gens()
        self._places = {(each.kind, each.base): (self._symbols[k], each.step) for k, each in enumerate(self.generators)}
        self.field = NumberField(found.numbers, self.context) if found.numbers else None
        self.x, self.y = (self._evaluate(part) for part in formula[:2])
        if self.field:
            self.x, self.y = self.field.lowest(self.x), self.field.lowest(self.y)
        if not any(p.degrees()[0] > 0 for p in (*self.x, *self.y)):
            raise ValueError(f"the formula does not change with {formula.variable}, so it is a single point")

    def _number(self, top: int, bottom: int = 1) -> Quotient:
        return Quotient(self.context.constant(top), self.context.constant(bottom))

    def _generator_power(self, kind: Kind, base: Any, multiple: Any) -> Quotient:
        symbol, step = self._places[kind, base]
        return Quotient(symbol, self.context.constant(1)).to_the(int(multiple / step))

    def _evaluate(self, part: Any) -> Quotient:
        name = type(part).__name__
        if part.is_Rational:
            return self._number(part.p, part.q)
        if part.is_Add or part.is_Mul:
            return reduce(Quotient.plus if part.is_Add else Quotient.times, map(self._evaluate, part.args))
        if part.is_Pow and part.exp.is_Integer:
            return self._power(self._evaluate(part.base), int(part.exp))
        if self.field and part in self.field.numbers:
            return self.field.quotient_of(part)
        if name in _AS_POWERS:
            pair = self._circular(part.args[0]) if name in CIRCULAR_NAMES else self._hyperbolic(part.args[0])
            return reduce(Quotient.times, map(self._power, pair, _AS_POWERS[name]))
        if (exponent := exponent_of(part)) is not None:
            return self._exponential(exponent)
        return self._generator_power(Kind.POWER, *part.as_base_exp())

    def _power(self, base: Quotient, exponent: int) -> Quotient:
        if self.field and exponent < 0 and not self.field.reduced(base.top):
            raise ValueError("the formula divides by zero")
        return base.to_the(exponent)

    def _circular(self, argument: Any) -> tuple[Quotient, Quotient]:
        cosine, sine = self._number(1), self._number(0)
        for multiple, base in terms_of(argument):
            if known := known_values(Kind.CIRCULAR, multiple, base, self._variable):
                c, s = map(self._evaluate, known)
            else:
                tangent, step = self._places[Kind.CIRCULAR, base]
                c, s = cosine_and_sine(tangent, int(multiple / step))
            cosine, sine = (
                cosine.times(c).plus(sine.times(Quotient(-s.top, s.bottom))),
                sine.times(c).plus(cosine.times(s)),
            )
        return cosine, sine

    def _exponential(self, argument: Any) -> Quotient:
        result = self._number(1)
        for multiple, base in terms_of(argument):
            known = known_values(Kind.EXPONENTIAL, multiple, base, self._variable)
            result = result.times(
                self._evaluate(*known) if known else self._generator_power(Kind.EXPONENTIAL, base, multiple)
            )
        return result

    def _hyperbolic(self, argument: Any) -> tuple[Quotient, Quotient]:
        growing = self._exponential(argument)
        rising, falling = growing.times(self._number(1, 2)), growing.to_the(-1).times(self._number(1, 2))
        return rising.plus(falling), rising.plus(Quotient(-falling.top, falling.bottom))

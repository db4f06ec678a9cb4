"""Writes a formula as rational functions of its parameters and of the constants."""

from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

from .arguments import Formula, not_a_surface
from .exponents import exponent_of, terms_of, with_prime_logarithms
from .fractions import Quotient, checked_product, cosine_and_sine, over_common_denominator
from .generators import Generators, Kind, known_values
from .libraries import flint
from .names import CIRCULAR, HYPERBOLIC
from .number_field import NumberField
from .sampling import sample_values

# Each function as the cosine and the sine to these powers.
_POWERS = ((0, 1), (1, 0), (-1, 1), (1, -1), (-1, 0), (0, -1))
_AS_POWERS = {name: powers for names in (CIRCULAR, HYPERBOLIC) for name, powers in zip(names, _POWERS)}


def _determinant(a: Any, b: Any, c: Any, d: Any) -> Any:
    return checked_product(a, d) - checked_product(b, c)


class Root(NamedTuple):
    """The generator at this place, to the power `order`, is the radicand. `part` is for messages."""

    place: int
    order: int
    radicand: Quotient
    part: Any


class RationalFormula:
    """The polynomials' generators are the parameters, the constants, the roots of expressions, the number field's
    generator and the coordinates.

    `dimension` counts the parameters, and `fractions` has one more item than that.
    """

    def __init__(self, formula: Formula) -> None:
        found = Generators(*formula)
        self.variables, self.generators = formula.variables, found.all
        self.dimension, self.field_place = len(self.variables), len(self.generators)
        count = self.field_place + 1 + len(formula.coordinates)
        self.context = flint.fmpz_mpoly_ctx.get([f"g{k}" for k in range(count)], "lex")
        symbols = self.context.gens()
        self.coordinates = symbols[self.field_place + 1 :]
        self._places = {(each.kind, each.base): (symbols[k], each.step) for k, each in enumerate(self.generators)}
        self.field = NumberField(found.numbers, self.context, self.field_place) if found.numbers else None
        self.fractions = list(map(self._evaluate, formula.coordinates))
        self.roots = [
            Root(place, each.step.q, self._evaluate(each.base), each.part)
            for place, each in enumerate(found.roots, self.field_place - len(found.roots))
        ]
        if self.roots:
            # What cancels, and whether the formula moves, depends on their values, so the elimination finds that out.
            return
        if self.field:
            # A surface's elimination allows for a factor that cancels only in the field, where gcds are slow.
            simplest = self.field.lowest if self.dimension == 1 else self.field.simplified
            self.fractions = list(map(simplest, self.fractions))
        if self.dimension == 1:
            self._check_curve()
        else:
            self._check_surface()

    @property
    def conditions(self) -> list[Any]:
        """For each coordinate, the polynomial that is zero where it equals its fraction."""
        return [coordinate * bottom - top for coordinate, (top, bottom) in zip(self.coordinates, self.fractions)]

    @property
    def has_constants(self) -> bool:
        """Whether there are symbolic or irrational constants, or roots of expressions. The engines take neither."""
        return bool(self.roots) or any(
            max(p.degrees()[self.dimension :]) > 0 for fraction in self.fractions for p in fraction
        )

    def _is_zero(self, polynomial: Any) -> bool:
        return self.field.is_zero(polynomial) if self.field else not polynomial

    def substituted(self, polynomial: Any) -> Any:
        """The numerator of a polynomial without parameters, with the fractions in place of the coordinates."""
        start = self.field_place + 1
        degree = max(sum(powers[start:]) for powers in polynomial.monoms())
        # The first parameter's place is free to hold the powers of the denominator.
        form = {(degree - sum(powers[start:]), *powers[1:]): value for powers, value in polynomial.terms()}
        *tops, bottom = over_common_denominator(self.fractions)
        return self.context.from_dict(form).compose(bottom, *self.context.gens()[1:start], *tops)

    def _check_curve(self) -> None:
        if not any(p.degrees()[0] > 0 for fraction in self.fractions for p in fraction):
            raise ValueError(f"the formula does not change with {self.variables[0]}, so it is a single point")

    def _check_surface(self) -> None:
        """The dimension of the image is the rank of the Jacobian, whose rows are here without their denominators."""
        values = {f"g{k}": value for k, value in enumerate(next(sample_values(self.field_place)))}
        jets = [[(p, p.derivative(0), p.derivative(1)) for p in fraction] for fraction in self.fractions]
        # Full rank at one point settles it, without the products of large polynomials.
        at_point = [[tuple(p.subs(values) for p in jet) for jet in pair] for pair in jets]
        for pairs in (at_point, jets):
            rows = [[_determinant(top[k], top[0], bottom[k], bottom[0]) for k in (1, 2)] for top, bottom in pairs]
            if not all(self._is_zero(_determinant(*upper, *lower)) for upper, lower in combinations(rows, 2)):
                return
        first, second = self.variables
        if all(self._is_zero(entry) for row in rows for entry in row):
            raise not_a_surface(f"does not change with {first} or {second}", 0)
        raise not_a_surface(f"moves in one direction only as {first} and {second} change", 1)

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
            pair = self._circular(part.args[0]) if name in CIRCULAR else self._hyperbolic(part.args[0])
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
        for multiple, base in terms_of(argument, self.variables):
            if known := known_values(Kind.CIRCULAR, multiple, base, self.variables):
                c, s = map(self._evaluate, known)
            else:
                tangent, step = self._places[Kind.CIRCULAR, base]
                c, s = cosine_and_sine(tangent, int(multiple / step))
            cosine, sine = cosine.times(c).minus(sine.times(s)), sine.times(c).plus(cosine.times(s))
        return cosine, sine

    def _exponential(self, argument: Any) -> Quotient:
        result = self._number(1)
        for multiple, base in terms_of(argument, self.variables):
            known = known_values(Kind.EXPONENTIAL, multiple, base, self.variables)
            factor = self._evaluate(*known) if known else self._generator_power(Kind.EXPONENTIAL, base, multiple)
            result = result.times(factor)
        return result

    def _hyperbolic(self, argument: Any) -> tuple[Quotient, Quotient]:
        growing = self._exponential(with_prime_logarithms(argument))
        rising, falling = growing.times(self._number(1, 2)), growing.to_the(-1).times(self._number(1, 2))
        return rising.plus(falling), rising.minus(falling)

"""Finds the independent quantities in which a formula is rational.

Sines and cosines of rational multiples of one angle are rational in the tangent of half of a common part of it.
The same holds for exponentials and one exponential, and for roots and one root, of the variable and of constants.
The root of an expression in the variables is one more generator, which a relation ties to the others.
"""

from dataclasses import dataclass, field
from enum import Enum
from math import gcd, lcm, prod
from typing import Any

from .._numbers.errors import shorten
from .exponents import exponent_of, terms_of, with_prime_logarithms
from .libraries import sympy
from .names import CIRCULAR, HYPERBOLIC
from .sizes import check_bits, rational_bits

# A bound on the degree of the field that the irrational numbers generate. SymPy takes minutes for a larger one.
_MOST_ALGEBRAIC_DEGREE = 48
# The roots of expressions may have so many values together, and each multiplies the degrees that are eliminated.
_MOST_ROOT_VALUES = 32


class Kind(Enum):
    POWER = 0
    CIRCULAR = 1
    EXPONENTIAL = 2


@dataclass
class Generator:
    """base**step, tan(step * base / 2) or exp(step * base). The formula has whole multiples of `step`."""

    kind: Kind
    base: Any
    # A part of the formula that needs it, for messages.
    part: Any
    multiples: list[Any] = field(default_factory=list)

    @property
    def step(self) -> Any:
        top = 1 if self.kind is Kind.POWER else gcd(*(each.p for each in self.multiples))
        return sympy.Rational(top, lcm(*(each.q for each in self.multiples)))

    @property
    def value(self) -> Any:
        if self.kind is Kind.POWER:
            return self.base**self.step
        return sympy.tan(self.step * self.base / 2) if self.kind is Kind.CIRCULAR else sympy.exp(self.step * self.base)


def _refusal(part: Any, cause: str) -> ValueError:
    return ValueError(f"cannot take {shorten(part)}: {cause}")


class Generators:
    """The generators of one formula. The variables' come first, and `numbers` are the irrational algebraic ones.

    The last are the `roots` of expressions in the variables, each after those that its radicand holds.
    """

    def __init__(self, parts: list[Any], variables: list[Any]) -> None:
        self._variables = variables
        self._found: dict[tuple[Kind, Any], Generator] = {}
        self._roots: dict[Any, Generator] = {}
        self.numbers: list[Any] = []
        for part in parts:
            self._visit(part)
        varying = list(map(self._generator_of, variables))
        self._check_roots()
        constants = [each for each in self._found.values() if not each.base.has(*variables)]
        _check_arguments(constants)
        self.roots = list(self._roots.values())
        self.all = [*varying, *sorted(constants, key=lambda each: (str(each.base), each.kind.value)), *self.roots]

    def _add(self, kind: Kind, base: Any, multiple: Any, part: Any) -> None:
        self._found.setdefault((kind, base), Generator(kind, base, part)).multiples.append(multiple)

    def _visit(self, part: Any) -> None:
        name = type(part).__name__
        if part.is_Rational:
            return
        if part.is_Add or part.is_Mul:
            for each in part.args:
                self._visit(each)
        elif part.is_Pow and part.exp.is_Integer:
            self._visit(part.base)
        elif part.is_Symbol or part is sympy.pi:
            self._add(Kind.POWER, part, sympy.S.One, part)
        elif is_algebraic_number(part):
            self._add_number(part)
        elif name in CIRCULAR:
            self._visit_argument(Kind.CIRCULAR, part.args[0], part)
        elif name in HYPERBOLIC:
            self._visit_argument(Kind.EXPONENTIAL, with_prime_logarithms(part.args[0]), part)
        elif part.is_Pow and not part.exp.is_Rational and (part.base.has(*self._variables) or part.base.is_negative):
            raise _refusal(part, "its exponent must be a rational number")
        elif (exponent := exponent_of(part)) is not None:
            self._visit_argument(Kind.EXPONENTIAL, exponent, part)
        else:
            self._visit_root(part)

    def _visit_root(self, part: Any) -> None:
        base, exponent = part.as_base_exp()
        if base.has(*self._variables) and base not in self._variables:
            self._add_root(part)
            return
        is_logarithm = isinstance(base, sympy.log) and (base.args[0].is_Symbol or base.args[0].is_prime)
        if not (base.is_Symbol or base is sympy.pi or is_logarithm or (part.is_Pow and base.free_symbols)):
            raise _refusal(part, "how it depends on other numbers is not known; write a letter in its place")
        self._add(Kind.POWER, base, exponent, part)

    def _add_root(self, part: Any) -> None:
        if not part.is_Pow:
            takes = "rational functions, roots, and circular or exponential functions"
            raise _refusal(part, f"a formula may have only {takes}")
        if part.base not in self._roots:
            self._visit(part.base)
        self._roots.setdefault(part.base, Generator(Kind.POWER, part.base, part)).multiples.append(part.exp)
        if prod(each.step.q for each in self._roots.values()) > _MOST_ROOT_VALUES:
            raise _refusal(part, f"the orders of the roots of expressions multiply to more than {_MOST_ROOT_VALUES}")

    def _visit_argument(self, kind: Kind, argument: Any, part: Any) -> None:
        for multiple, base in terms_of(argument, self._variables):
            if base.has(sympy.I):
                raise _refusal(part, "it is not real")
            for variable in self._variables:
                if base.has(variable) and (base / variable).has(*self._variables):
                    multiples = " plus ".join(f"a multiple of {each}" for each in self._variables)
                    raise _refusal(part, f"its argument must be {multiples} plus a constant")
            if (known := known_values(kind, multiple, base, self._variables)) is None:
                self._add(kind, base, multiple, part)
            for value in known or ():
                self._visit(value)

    def _add_number(self, number: Any) -> None:
        if not number.is_real:
            raise _refusal(number, "it is not real")
        if number not in self.numbers:
            self.numbers.append(number)
        roots = {each for value in self.numbers for each in value.atoms(sympy.Pow)}
        angles = {each for value in self.numbers for each in value.atoms(sympy.Function)}
        # All these angles lie in the real part of one cyclotomic field.
        turn = 4 * lcm(*((each.args[0] / sympy.pi).q for each in angles))
        circular = int(sympy.totient(turn)) // 2 if turn < _MOST_ALGEBRAIC_DEGREE**2 else turn
        degree = prod(each.exp.q for each in roots) * circular
        if degree > _MOST_ALGEBRAIC_DEGREE:
            raise _refusal(number, "the irrational numbers have too high a degree; write a letter in its place")

    def _generator_of(self, variable: Any) -> Generator:
        varying = [each for each in self._found.values() if each.base.has(variable)]
        if not varying:
            raise ValueError(f"the formula does not depend on {variable}, so it is a single point")
        if len(varying) > 1:
            first, second = (shorten(each.part) for each in varying[:2])
            cause = (
                "the ratio of their rates is not a rational number"
                if varying[0].kind is varying[1].kind
                else f"they are different kinds of function of {variable}"
            )
            shape = "curve" if len(self._variables) == 1 else "surface"
            raise ValueError(
                f"cannot take {first} together with {second}: {cause}, and such a {shape} is in general not algebraic"
            )
        return varying[0]

    def _check_roots(self) -> None:
        """The root of a sum is independent only if it has a constant of its own."""
        for generator in self._found.values():
            if generator.kind is Kind.POWER and not (generator.base.is_Atom or isinstance(generator.base, sympy.log)):
                others = [each.base for each in self._found.values() if each is not generator]
                if not any(all(not other.has(symbol) for other in others) for symbol in generator.base.free_symbols):
                    raise _refusal(generator.part, "it depends on the other constants; write a letter in its place")


def _check_arguments(constants: list[Generator]) -> None:
    """A term that still holds a sum, such as (a + 1)**2, could be a combination of the other terms."""
    for kind in (Kind.CIRCULAR, Kind.EXPONENTIAL):
        alike = [each for each in constants if each.kind is kind]
        for generator in alike:
            if len(alike) > 1 and generator.base.has(sympy.Add):
                raise _refusal(generator.part, "it may depend on the other constants; expand its argument")


def is_algebraic_number(part: Any) -> bool:
    """Whether this is built from rationals by roots, and by circular functions of rational multiples of pi."""
    if part.is_Add or part.is_Mul:
        return all(map(is_algebraic_number, part.args))
    if part.is_Pow:
        return bool(part.exp.is_Rational) and is_algebraic_number(part.base)
    if type(part).__name__ in CIRCULAR:
        return bool((part.args[0] / sympy.pi).is_Rational)
    return bool(part.is_Rational or part is sympy.I or part is sympy.GoldenRatio)


def known_values(kind: Kind, multiple: Any, base: Any, variables: list[Any]) -> tuple[Any, ...] | None:
    """The cosine and sine, or the exponential, of one term of an argument, if they need no generator of their own."""
    if kind is Kind.CIRCULAR and (base is sympy.pi or isinstance(base, sympy.asin | sympy.acos | sympy.atan)):
        if base is not sympy.pi and (base.has(*variables) or not multiple.is_Integer or abs(multiple) > 1):
            raise ValueError(f"cannot take {shorten(multiple * base)} inside a circular function")
        return sympy.cos(multiple * base), sympy.sin(multiple * base)
    if kind is Kind.EXPONENTIAL and isinstance(base, sympy.log):
        check_bits(abs(multiple) * max(map(rational_bits, base.atoms(sympy.Rational)), default=0))
        return (base.args[0] ** multiple,)
    return None

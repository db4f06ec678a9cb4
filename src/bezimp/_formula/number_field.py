"""The field that a formula's irrational algebraic numbers generate. Polynomials carry its generator as a variable."""

from collections import defaultdict
from functools import reduce
from math import gcd, lcm
from typing import Any

from .fractions import Quotient, coefficients_in_coordinates, lowest
from .libraries import flint, sympy


class NumberField:
    """Arithmetic in the field. `place` is that of its generator among a polynomial's, just before the coordinates."""

    def __init__(self, numbers: list[Any], context: Any, place: int) -> None:
        self.numbers, self._context, self._place = numbers, context, place
        variable = sympy.Dummy()
        minimal, factors, expansions = sympy.primitive_element(numbers, variable, ex=True, polys=True)
        self.generator = sympy.Add(*(factor * number for factor, number in zip(factors, numbers)))
        self._domain = sympy.QQ.algebraic_field((minimal, self.generator))
        self._elements = {number: self._domain.new(digits) for number, digits in zip(numbers, expansions)}
        self._ring = sympy.ring([f"h{k}" for k in range(context.nvars() - 1)], self._domain, sympy.lex)[0]
        self._powers = [self._domain.one]
        self.degree, root = int(minimal.degree()), context.gens()[place]
        digits = minimal.clear_denoms(convert=True)[1].primitive()[1].all_coeffs()
        self.minimal_polynomial: Any = sum(int(digit) * root**k for k, digit in enumerate(reversed(digits)))

    def _generator_power(self, exponent: int) -> Any:
        while len(self._powers) <= exponent:
            self._powers.append(self._powers[-1] * self._domain.new([1, 0]))
        return self._powers[exponent]

    def reduced(self, polynomial: Any) -> Any:
        """The same polynomial as one of SymPy's with coefficients in the field."""
        terms: dict[tuple[int, ...], Any] = defaultdict(lambda: self._domain.zero)
        for powers, value in polynomial.terms():
            others = list(map(int, powers))
            own = others.pop(self._place)
            terms[*others,] += self._generator_power(own) * self._domain.convert(int(value))
        return self._ring.from_dict({powers: value for powers, value in terms.items() if value})

    def _integers(self, *polynomials: Any) -> list[Any]:
        """The inverse of `reduced`, up to one rational factor for all."""
        tables = [
            {
                (*powers[: self._place], own, *powers[self._place :]): digit
                for powers, value in polynomial.items()
                for own, digit in enumerate(reversed(value.to_list()))
                if digit
            }
            for polynomial in polynomials
        ]
        scale = lcm(*(int(digit.denominator) for table in tables for digit in table.values()))
        return [
            self._context.from_dict(
                {powers: int(digit.numerator) * scale // int(digit.denominator) for powers, digit in table.items()}
            )
            for table in tables
        ]

    def quotient_of(self, number: Any) -> Quotient:
        return Quotient(*self._integers(self._ring.ground_new(self._elements[number]), self._ring.one))

    def in_products(self, polynomial: Any) -> tuple[Any, list[Any]]:
        """A multiple of a reduced polynomial, in which the generator's k-th power stands for the k-th of some products.

        Those are the simplest products of the formula's own numbers that span the field.
        """
        size = self.degree
        products: list[Any] = []
        rows: list[list[Any]] = []
        waiting = [(sympy.S.One, self._domain.one)]
        while len(rows) < size:
            product, element = waiting.pop(0)
            row = [flint.fmpq(int(digit.numerator), int(digit.denominator)) for digit in reversed(element.to_list())]
            row += [0] * (size - len(row))
            if flint.fmpq_mat([*rows, row]).rank() > len(rows):
                rows.append(row)
                products.append(product)
                waiting += [
                    (product * number, element * self._elements[number]) for number in sorted(self.numbers, key=str)
                ]
        change = flint.fmpq_mat(rows).inv().numer_denom()[0].tolist()
        terms: dict[tuple[int, ...], Any] = defaultdict(int)
        for powers, value in polynomial.terms():
            for k, factor in enumerate(change[powers[self._place]]):
                terms[*powers[: self._place], k, *powers[self._place + 1 :]] += value * factor
        return self._context.from_dict(terms), products

    def is_zero(self, polynomial: Any) -> bool:
        return not polynomial % self.minimal_polynomial

    def simplified(self, fraction: Quotient) -> Quotient:
        """The fraction with the least powers of the generator. A factor that is common only in the field may remain."""
        return lowest(*self._integers(*map(self.reduced, fraction)))

    def lowest(self, fraction: Quotient) -> Quotient:
        """A curve's fraction, without any factor that is common in the field."""
        top, bottom = map(self.reduced, fraction)
        if not (bottom.is_ground or self._are_coprime(top, bottom)):
            _, top, bottom = top.cofactors(bottom)
        return Quotient(*self._integers(top, bottom))

    def _are_coprime(self, top: Any, bottom: Any) -> bool:
        """A quick proof that no factor holds the parameter: a resultant that is not zero for some constants."""
        first, second = self._integers(top, bottom)
        values = {f"g{k}": 1009 * k + 17 * k * k for k in range(1, self._place)}
        special = [p.subs(values) if values else p for p in (first, second)]
        same_degrees = [self.reduced(p).degree(0) for p in special] == [top.degree(0), bottom.degree(0)]
        return bool(top and same_degrees and self.reduced(special[0].resultant(special[1], "g0")))

    def base_of_power(self, polynomial: Any) -> Any:
        """F, from a constant multiple of a power of a polynomial F that has no factor without a coordinate."""
        whole = self.reduced(polynomial)
        content = self._ring.zero
        for terms in coefficients_in_coordinates(whole.items(), self._ring.ngens - self._place):
            content = content.gcd(self._ring.from_dict(terms))
            if content.is_ground:
                break
        whole = whole.exquo(content).monic()
        most = reduce(gcd, (*whole.LM, *whole.degrees()))
        roots = (_root(whole, order) for order in range(most, 1, -1) if most % order == 0)
        return self._integers(next((root for root in roots if root is not None), whole))[0]


def _root(power: Any, order: int) -> Any:
    """The root of a monic polynomial, found term by term from the highest. None if it has none."""
    ring, limits = power.ring, [degree // order for degree in power.degrees()]
    root = ring.term_new(tuple(degree // order for degree in power.LM), ring.domain.one)
    slope = root ** (order - 1) * order
    while rest := power - root**order:
        powers = tuple(a - b for a, b in zip(rest.LM, slope.LM))
        if not all(0 <= degree <= limit for degree, limit in zip(powers, limits)):
            return None
        root += ring.term_new(powers, rest.LC / slope.LC)
    return root

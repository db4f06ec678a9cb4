"""From a polynomial in a formula's generators back to a SymPy expression in its constants."""

from functools import cache, cmp_to_key
from math import gcd
from typing import Any

from .._formula.generators import Generator, Kind
from .._formula.libraries import flint, sympy
from .._formula.rationalizing import RationalFormula


def _in_cosine_and_sine(polynomial: Any, place: int, generator: Generator) -> tuple[Any, Any]:
    """Replaces the tangent of a half angle. Returns the polynomial, and the angle whose cosine takes its place.

    The sine takes the place of the first parameter, which has been eliminated, and has at most the first power.
    """
    context, degree = polynomial.context(), int(polynomial.degrees()[place])
    sine, cosine = context.gens()[0], context.gens()[place]
    if degree % 2:  # It is a form in the cosine and sine of the half angle.
        factors = [sine**k * cosine ** (degree - k) for k in range(degree + 1)]
    else:
        factors = [
            sine ** (k % 2) * (1 - cosine) ** (k // 2) * (1 + cosine) ** ((degree - k) // 2) for k in range(degree + 1)
        ]
    parts: list[dict[tuple[int, ...], Any]] = [{} for _ in factors]
    for powers, value in polynomial.terms():
        parts[powers[place]][*powers[:place], 0, *powers[place + 1 :]] = value
    result = sum(context.from_dict(part) * factor for part, factor in zip(parts, factors))
    return result, generator.step * generator.base / (1 + degree % 2)


def _sum_of_monomials(terms: list[tuple[tuple[int, ...], int]], symbols: list[Any]) -> Any:
    """SymPy's own sum, without its search for terms and factors that combine, which takes most of its time."""
    canonical = cmp_to_key(sympy.Basic.compare)
    used = {(k, n) for powers, _ in terms for k, n in enumerate(powers) if n}
    factors = {(k, n): sympy.Pow(symbols[k], n, evaluate=False) if n > 1 else symbols[k] for k, n in used}
    ranks = {key: rank for rank, key in enumerate(sorted(used, key=lambda key: canonical(factors[key])))}
    monomials: list[Any] = []
    constant: list[Any] = []
    for powers, value in terms:
        own = [factors[key] for key in sorted(filter(ranks.__contains__, enumerate(powers)), key=ranks.__getitem__)]
        number = [sympy.Integer(value)] * (value != 1 or not own)
        (monomials if own else constant).append(sympy.Mul(*number, *own, evaluate=False))
    return sympy.Add(*constant, *sorted(monomials, key=canonical), evaluate=False)


def as_expression(polynomial: Any, formula: RationalFormula) -> Any:
    """The expression has coprime integers, and a positive first term of the highest degree in the coordinates."""
    count = len(formula.coordinates)
    # Counted from the end, since sines are inserted before it.
    field_place = -count - 1
    values = [None] * formula.dimension + [each.value for each in formula.generators[formula.dimension :]]
    values += [None, *sympy.symbols("x y z")[:count]]
    if formula.field:
        polynomial, products = formula.field.in_products(polynomial)
    for place, generator in enumerate(formula.generators):
        if generator.kind is Kind.CIRCULAR and polynomial.degrees()[place] > 0:
            polynomial, angle = _in_cosine_and_sine(polynomial, place, generator)
            # The sine moves to a place of its own, just before the field's generator.
            extended = flint.fmpz_mpoly_ctx.get([f"g{k}" for k in range(len(values) + 1)], "lex")
            polynomial = extended.from_dict(
                {(0, *p[1:field_place], p[0], *p[field_place:]): value for p, value in polynomial.terms()}
            )
            values[place] = sympy.cos(angle)
            values.insert(field_place, sympy.sin(angle))
    terms = [(tuple(map(int, powers)), int(value)) for powers, value in polynomial.terms()]
    leading = max(terms, key=lambda term: (sum(term[0][-count:]), term[0][-count:], term[0]))[1]
    scale = gcd(*(value for _, value in terms)) * (1 if leading > 0 else -1)
    terms = [(powers, value // scale) for powers, value in terms]
    used = [value for value, degree in zip(values, polynomial.degrees()) if degree > 0 and value is not None]
    if all(value.is_Symbol for value in used) and not formula.field:
        return _sum_of_monomials(terms, values)
    power = cache(
        lambda place, exponent: products[exponent] if place == len(values) + field_place else values[place] ** exponent
    )
    expression = sympy.Add(
        *(sympy.Mul(value, *(power(k, n) for k, n in enumerate(powers) if n)) for powers, value in terms)
    )
    return sympy.expand(expression).primitive()[1] if formula.field else expression

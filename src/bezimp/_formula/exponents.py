"""Angles and exponents, as sums of rational multiples of independent terms."""

from math import prod
from typing import Any

from .._numbers.errors import shorten
from .libraries import flint, sympy

# SymPy multiplies out so many terms in a fraction of a second.
_MOST_TERMS = 256
# What trial division leaves of a number is factored in a fraction of a second up to this size.
_MOST_FACTORED_BITS = 128


def _logarithm_in_primes(number: Any) -> Any:
    terms = []
    for whole, sign in ((number.p, 1), (number.q, -1)):
        for factor, power in flint.fmpz(whole).factor_smooth():
            if factor.bit_length() > _MOST_FACTORED_BITS:
                raise ValueError(f"the base {shorten(number)} is too large to factor; write a letter in its place")
            terms += [sign * int(power * times) * sympy.log(int(prime)) for prime, times in factor.factor()]
    return sympy.Add(*terms)


def with_prime_logarithms(argument: Any) -> Any:
    """The logarithms of primes are independent over the rationals, which those of 2, 5 and 10 are not."""
    logarithms = argument.atoms(sympy.log)
    rational = [each for each in logarithms if each.args[0].is_Rational and each.args[0] > 0]
    return argument.xreplace({each: _logarithm_in_primes(each.args[0]) for each in rational})


def exponent_of(part: Any) -> Any:
    """The argument, if this part is exp of it or a power with a symbolic exponent. Otherwise None."""
    if isinstance(part, sympy.exp) or part is sympy.E:
        return with_prime_logarithms(part.as_base_exp()[1])
    if part.is_Pow and not part.exp.is_Rational:
        return with_prime_logarithms(part.exp * sympy.expand_log(sympy.log(part.base), force=True))
    return None


def _expanded_length(part: Any) -> int:
    lengths = list(map(_expanded_length, part.args))
    if (length := sum(lengths) if part.is_Add else prod(lengths) if part.is_Mul else 1) > _MOST_TERMS:
        raise ValueError(f"cannot take {shorten(part)} as an angle or an exponent: it is too long")
    return length


def _cannot_cancel(terms: list[Any]) -> bool:
    """Whether these different terms hold nothing with identities, such as those of sines, that could make a sum 0."""
    calls = (call for term in terms for call in term.atoms(sympy.Function))
    return not any(term.has(sympy.Add) for term in terms) and all(
        isinstance(call, sympy.log) and call.args[0].is_Atom for call in calls
    )


def terms_of(argument: Any, variables: list[Any]) -> list[tuple[Any, Any]]:
    """The rational multiples, each with its term. A variable's rate may be a sum, as in t (log 2 + log 5) for 10**t."""
    _expanded_length(argument)
    terms = [term for term in sympy.Add.make_args(sympy.expand_mul(argument)) if term != 0]
    gathered = []
    for variable in variables:
        rates = [term / variable for term in terms if term.has(variable)]
        if len(rates) > 1 and _cannot_cancel(rates):
            multiple, rate = sympy.Add(*rates).primitive()
            sign = -1 if rate.could_extract_minus_sign() else 1
            gathered.append((sign * multiple, variable * (sign * rate)))
            terms = [term for term in terms if not term.has(variable)]
    return gathered + [term.as_coeff_Mul(rational=True) for term in terms]

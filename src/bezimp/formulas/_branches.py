"""One choice of values for a formula's roots, followed at one point in ball arithmetic."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import combinations
from math import prod
from typing import Any

from .._formula.libraries import flint, sympy
from .._formula.rationalizing import RationalFormula

# In bits. A value that the last cannot tell from zero leads to a refusal, and never to an answer.
_PRECISIONS = (256, 2048, 16384)

# Gives a real number to so many digits, as SymPy's evalf does.
Approximable = Callable[[int], Any]


class UndecidedError(Exception):
    """A value that must not be zero seems to be."""


@contextmanager
def _precision(bits: int) -> Iterator[None]:
    settings = flint.ctx
    before, settings.prec = settings.prec, bits
    try:
        yield
    finally:
        settings.prec = before


def _value(polynomial: Any, point: list[Any]) -> Any:
    terms = (c * prod(x ** int(n) for x, n in zip(point, powers) if n) for powers, c in polynomial.terms())
    return sum(terms, flint.acb(0))


def _is_nonzero(ball: Any) -> bool:
    return bool(ball.is_finite() and not ball.contains(0))


def _ball(number: Approximable, bits: int) -> Any:
    # A digit is over three bits, so some are to spare.
    sign, mantissa, exponent, _ = sympy.Float(number(bits // 3))._mpf_
    return flint.acb(flint.arb(((-1) ** sign * int(mantissa), int(exponent))) * flint.arb(1, (1, -bits)))


class Branch:
    """`turns` picks each root among its complex values. Without it, each is real, and positive if its order is even."""

    def __init__(
        self,
        formula: RationalFormula,
        parameters: list[Any],
        constants: list[Approximable],
        turns: tuple[int, ...] | None,
    ) -> None:
        self._formula, self._parameters, self._constants, self._turns = formula, parameters, constants, turns
        self._points: dict[int, list[Any] | None] = {}

    def _point(self, bits: int) -> list[Any] | None:
        """The values of all generators, or None if a root that should be real is not."""
        formula = self._formula
        point = [*map(flint.acb, self._parameters), *(_ball(each, bits) for each in self._constants)]
        point += [flint.acb(0)] * len(formula.roots)
        point.append(_ball(formula.field.generator.evalf, bits) if formula.field else flint.acb(0))
        for k, (place, order, (top, bottom), _) in enumerate(formula.roots):
            if not _is_nonzero(radicand := _value(top, point) / _value(bottom, point)):
                raise UndecidedError
            # The negative axis is the cut of the principal root, so a ball there is turned away from it.
            is_negative = radicand.real.mid() < 0
            root = (-radicand if is_negative else radicand).root(order)
            if self._turns is not None:
                root *= flint.acb(flint.fmpq(2 * self._turns[k] + is_negative, order)).exp_pi_i()
            elif is_negative and order % 2 == 0:
                return None
            point[place] = -root if is_negative and self._turns is None else root
        point += [_value(top, point) / _value(bottom, point) for top, bottom in formula.fractions]
        if not all(each.is_finite() for each in point):
            raise UndecidedError
        return point

    def _values(self, polynomials: list[Any]) -> Iterator[tuple[int, list[Any] | None]]:
        """Rising precisions, each with the values of the polynomials on the branch."""
        for bits in _PRECISIONS:
            with _precision(bits):
                try:
                    if bits not in self._points:
                        self._points[bits] = self._point(bits)
                except UndecidedError:
                    continue
                point = self._points[bits]
                values = None if point is None else [_value(each, point) for each in polynomials]
            yield bits, values

    @property
    def exists(self) -> bool:
        for _, values in self._values([]):
            return values is not None
        raise UndecidedError

    def vanishing(self, factors: list[Any]) -> int:
        """Of factors whose product is zero on the branch, the index of the one that is, by ruling out the others."""
        for _, values in self._values(factors):
            left = [k for k, value in enumerate(values or ()) if not _is_nonzero(value)]
            if len(left) == 1:
                return left[0]
        raise UndecidedError

    def rank(self, conditions: list[Any]) -> int:
        """A lower bound on the Jacobian's rank. A coordinate's gradient is a multiple of that of its condition."""
        dimension, rank = self._formula.dimension, 0
        for bits, slopes in self._values([each.derivative(k) for each in conditions for k in range(dimension)]):
            if not (slopes and any(map(_is_nonzero, slopes))):
                continue
            rank, rows = 1, zip(slopes[::2], slopes[1::2])
            with _precision(bits):
                if dimension == 1 or any(_is_nonzero(a * d - b * c) for (a, b), (c, d) in combinations(rows, 2)):
                    return dimension
        return rank

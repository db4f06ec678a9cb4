"""The equation of a surface with a few constants, interpolated from the engine's equations at integer values of them.

The engine gives each equation only up to a factor. Along a line in the space of the constants, the ratio of two
coefficients is a rational function, whose denominator gives those factors. Lines through one centre then agree in
scale, and Newton's formula combines them, one coordinate of their direction at a time.

A result is taken only if exact substitution gives zero. It is then a multiple of the equation, and its degree in the
coordinates is that of a special case, which cannot be higher than the equation's. Any other factor is thus a constant.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from math import comb, inf, prod
from typing import Any

import numpy as np

from .._formula.fractions import integral_multiple, over_common_denominator
from .._formula.libraries import flint
from .._formula.rationalizing import RationalFormula
from .._formula.sampling import sample_values
from ._surface_engine import bidegree, points_on_a_line, surface_table

# Few lines from a centre in so large a range meet a special case, such as a radius of zero.
_CENTRE_RANGE = 2**14
# If the engine refuses so many centres in a row, the cause is its limits and not a special case.
_MOST_CENTRES = 20
# With more points on a line, the first sample alone could take seconds.
_MOST_POINTS_ON_A_LINE = 48
# Finding the degrees costs about as much as one line, and a refusal must come soon.
_MOST_LINE_SECONDS = 6
# The kernel that fits a fraction of a higher degree takes seconds.
_MOST_DEGREE = 40
# The measured seconds of one sample, as a polynomial in the most terms that its degree allows.
_SAMPLE_SECONDS = (1e-3, 1.5e-5, 5e-9)
# And those for each unit of (2mn)**3 at bidegree (m, n), which count where there are many base points.
_MATRIX_SECONDS = 4e-8


class _SpecialCaseError(Exception):
    """The samples do not fit one polynomial, so another centre is needed."""


def _at_constants(forms: list[Any], places: list[int], constants: list[int]) -> list[Any]:
    values = {f"g{place}": value for place, value in zip(places, constants)}
    return [form.subs(values) for form in forms]


class _Pencil:
    """The lines through one centre. The first constant's generator stands for the distance along a line."""

    def __init__(self, forms: list[Any], places: list[int], centre: list[int]) -> None:
        self._forms, self._places, self._centre = forms, places, centre
        self._context = flint.fmpq_mpoly_ctx.get(forms[0].context().names(), "lex")
        self._at_centre = self._sample(centre)
        self.degree = int(self._at_centre.total_degree())
        self.sample_seconds = sum(factor * comb(self.degree + 3, 3) ** k for k, factor in enumerate(_SAMPLE_SECONDS))
        self.sample_seconds += _MATRIX_SECONDS * (2 * prod(bidegree(forms))) ** 3
        # An equation's values at two points combine its coefficients in two ways, as a rule with no common factor.
        points = sample_values(self._context.nvars(), _CENTRE_RANGE + max(map(abs, centre)))
        self._probes = [list(map(flint.fmpq, next(points))) for _ in range(2)]

    def _sample(self, constants: list[int]) -> Any:
        try:
            table = surface_table(_at_constants(self._forms, self._places, constants))
        except ValueError:  # The surface has shrunk to a curve, or its denominator to zero.
            raise _SpecialCaseError from None
        others = (0,) * (self._context.nvars() - table.ndim)
        return self._context.from_dict({(*others, *at): int(table[*at]) for at in np.argwhere(table).tolist()})

    def _samples(self, direction: list[int]) -> Iterator[tuple[Any, list[Any]]]:
        """At the distances 0, 1, 2 and so on, each equation and its values at the probes."""
        for distance in count():
            constants = [start + distance * step for start, step in zip(self._centre, direction)]
            equation = self._sample(constants) if distance else self._at_centre
            yield equation, [equation(*probe).numer() for probe in self._probes]

    def _ratios(self, values: list[list[Any]], degree: int) -> Any:
        """A kernel and its dimension. Its vectors hold the top and bottom of each fraction that fits the ratios."""
        rows = [
            [factor * distance**k for factor in (bottom, -top) for k in range(degree + 1)]
            for distance, (top, bottom) in enumerate(values)
        ]
        return flint.fmpz_mat(rows).nullspace()

    def degree_along(self, direction: list[int], most: int) -> int:
        """The first degree at which a fraction fits one sample more than it needs, or else one above the most."""
        samples, values = self._samples(direction), []
        for degree in range(most + 1):
            values += [next(samples)[1], next(samples)[1]]
            if self._ratios(values, degree)[1]:
                return degree
        return most + 1

    def _along(self, direction: list[int], degree: int) -> Any:
        """The equation on one line, in the scale that it has at the centre."""
        samples = self._samples(direction)
        equations, values = zip(*(next(samples) for _ in range(2 * degree + 1)))
        kernel, _ = self._ratios(list(values), degree)
        top, bottom = (flint.fmpz_poly([kernel[k + at, 0] for k in range(degree + 1)]) for at in (0, degree + 1))
        bottom //= top.gcd(bottom)
        if not (bottom(0) and all(value for _, value in values)):
            raise _SpecialCaseError
        scales = (flint.fmpq(bottom(k) * values[0][1], bottom(0) * values[k][1]) for k in range(degree + 1))
        return self._newton([equation * scale for equation, scale in zip(equations, scales)], self._places[0])

    def _newton(self, values: list[Any], place: int) -> Any:
        """The polynomial that has these values where this generator is 0, 1, 2 and so on."""
        for order in range(1, len(values)):
            values[order:] = [(after - before) / order for before, after in zip(values[order - 1 :], values[order:])]
        generator, total = self._context.gens()[place], values[-1]
        for node in reversed(range(len(values) - 1)):
            total = total * (generator - node) + values[node]
        return total

    def _across(self, direction: list[int], degrees: list[int]) -> Any:
        """The equation on all lines whose direction starts so. The other generators stand for the rest of it."""
        known = len(direction)
        if known == len(degrees):
            return self._along(direction, degrees[0])
        parts = [self._across([*direction, step], degrees) for step in range(degrees[known] + 1)]
        return self._newton(parts, self._places[known])

    def equation(self, degrees: list[int]) -> Any:
        """The whole equation, from the total degree in the constants, and the degree in each but the first."""
        first, *others = self._places
        terms = {}
        for powers, value in self._across([1], degrees).terms():
            # An offset from the centre is the distance times a coordinate of the direction.
            if (own := powers[first] - sum(powers[place] for place in others)) < 0:
                raise _SpecialCaseError
            terms[*powers[:first], own, *powers[first + 1 :]] = value
        centre = dict(zip(self._places, self._centre))
        offsets = (generator - centre.get(place, 0) for place, generator in enumerate(self._context.gens()))
        return integral_multiple(self._context.from_dict(terms).compose(*offsets)).primitive()[1]


class Interpolation:
    """A plan that takes about `seconds`, which is infinite if it is past the most that is allowed."""

    def __init__(self, formula: RationalFormula, most_seconds: float) -> None:
        self._formula, self._most_seconds = formula, most_seconds
        self._places = [
            place
            for place in range(formula.dimension, formula.field_place + 1)
            if any(condition.degrees()[place] for condition in formula.conditions)
        ]
        self._forms = over_common_denominator(formula.fractions)
        self._points = sample_values(len(self._places), _CENTRE_RANGE)
        self._plan()

    def _plan(self) -> None:
        self.seconds = inf
        for centre in islice(self._points, _MOST_CENTRES):
            if points_on_a_line(_at_constants(self._forms, self._places, centre)) > _MOST_POINTS_ON_A_LINE:
                return
            with suppress(_SpecialCaseError):
                self._pencil = _Pencil(self._forms, self._places, centre)
                self.seconds = self._find_degrees()
                return

    def _find_degrees(self) -> float:
        """Returns the seconds, and gives up as soon as they are known to be too many."""
        pencil, size = self._pencil, len(self._places)
        # Each further constant at least doubles the number of lines.
        line_seconds = min(_MOST_LINE_SECONDS, self._most_seconds / 2 ** (size - 1))
        most = min(_MOST_DEGREE, int(line_seconds / pencil.sample_seconds / 2))
        # The degree in the constants is seldom under half of that in the coordinates.
        if 2 * most < pencil.degree or (total := pencil.degree_along(next(self._points), most)) > most:
            return inf
        self._degrees, seconds = [total], (2 * total + 1) * pencil.sample_seconds
        for axis in np.eye(size, dtype=int)[1:].tolist():
            self._degrees.append(degree := pencil.degree_along(axis, total))
            if (seconds := seconds * (degree + 1)) > self._most_seconds:
                return inf
        return seconds

    def equation(self) -> Any:
        """The equation, or None if a new plan, after a special case, turns out too slow."""
        while self.seconds < inf:
            with suppress(_SpecialCaseError):
                found = self._pencil.equation(self._degrees)
                if found and not self._formula.substituted(found):
                    return found
            self._plan()
        return None

"""Matrices whose determinant is a curve's equation."""

from __future__ import annotations

from functools import partial, reduce
from typing import Any

import numpy as np
from gmpy2 import mpz

from .._native.bindings.memory import require_numbers
from .._numbers.arrays import as_array, frozen, rounded_array, to_rationals
from .._numbers.hints import Array, Expression, Numbers
from .._numbers.memory import combination_bits, evaluate_in_blocks, mean_bits
from .._support.classes import Value, new_object, public
from .._support.extras import require
from .._text import notation, symbolic

# The powers of x and y that a, b and c go with in a x + b y + c.
_LINE_POWERS = ((1, 0), (0, 1), (0, 0))


@public
class EquationMatrix(Value):
    """A square matrix of integer polynomials in x and y, whose determinant is a multiple of the equation. Immutable.

    At the curve's point for t, it takes the column (1, t, t**2, ...) to zero. A `MuBasis` makes these.

    Examples
    --------
    >>> import bezimp
    >>> bezimp.mu_basis([(0, 0), (1, 2), (2, 0)]).matrix(1, 1).astype(int).tolist()
    [[-1, 2], [-1, 2]]
    """

    _origin = "an EquationMatrix comes from bezimp.mu_basis"
    __slots__ = ("_coefficients",)
    _coefficients: Array

    @classmethod
    def _of(cls, coefficients: Array) -> EquationMatrix:
        self = new_object(cls)
        self._coefficients = frozen(coefficients)
        return self

    @property
    def coefficients(self) -> Array:
        """A read-only array of mpz, whose [i, j] is the matrix that multiplies x**i * y**j."""
        return self._coefficients

    @property
    def order(self) -> int:
        """The number of rows, and of columns."""
        return int(self._coefficients.shape[-1])

    @property
    def degree(self) -> int:
        """The highest total degree of an entry: 1 or 2."""
        return len(self._coefficients) - 1

    def __call__(self, x: Numbers, y: Numbers) -> Array:
        """The matrices at (x, y), broadcast, in the last two axes. Exact if x and y are, or else correctly rounded."""
        point = [as_array(x, "x"), as_array(y, "y")]
        rounds, entries = any(values.dtype != object for values in point), self.order**2
        sizes = [self.degree] * 2, combination_bits(self._coefficients)
        return evaluate_in_blocks(
            partial(self._at, rounds), point, *sizes, results=entries, temporaries=3 * entries, rounds=rounds
        )

    def _at(self, rounds: bool, x: Array, y: Array) -> Array:
        u, v = (to_rationals(coordinates).reshape(-1, 1, 1) for coordinates in (x, y))
        powers = ((i, j) for i in range(self.degree + 1) for j in range(self.degree + 1 - i))
        values: Array = reduce(np.add, (u**i * v**j * self._coefficients[i, j] for i, j in powers))
        if rounds:
            values = rounded_array(values)
            if not np.isfinite(values).all():
                raise OverflowError("an entry lies outside the range of doubles; give x and y as exact numbers")
        return values

    def to_sympy(self, x: Expression | None = None, y: Expression | None = None) -> Any:
        """A SymPy matrix, by default in the symbols x and y."""
        rows = self._coefficients.transpose(2, 3, 0, 1)
        entries = [[symbolic.expression(notation.exact_terms(power), x, y) for power in row] for row in rows]
        return require("sympy", "sympy").Matrix(entries)

    def __repr__(self) -> str:
        return f"<EquationMatrix of order {self.order}, {'linear' if self.degree == 1 else 'quadratic'} in x and y>"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, "coefficients": self._coefficients.tolist()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._coefficients = frozen(np.array(state["coefficients"], dtype=object))

    def _key(self) -> tuple[Any, ...]:
        return self._coefficients.shape, tuple(self._coefficients.flat)


def _zeros(*shape: int) -> Array:
    return np.full(shape, mpz(0), dtype=object)


def _put_shifts(rows: Array, line: Array) -> None:
    """Make row k the coefficients of t**k times the moving line."""
    for k in range(rows.shape[2]):
        for (i, j), column in zip(_LINE_POWERS, line.T):
            rows[i, j, k, k : k + len(line)] = column


def sylvester_matrix(p: Array, q: Array) -> EquationMatrix:
    mu, order = len(p) - 1, len(p) + len(q) - 2
    matrix = _zeros(2, 2, order, order)
    _put_shifts(matrix[:, :, : order - mu], p)
    _put_shifts(matrix[:, :, order - mu :], q)
    return EquationMatrix._of(matrix)


def hybrid_bezout_matrix(p: Array, q: Array) -> EquationMatrix:
    """The shifts of p that fit, and then mu rows of the Bézout matrix of q and the next shift."""
    mu, order = len(p) - 1, len(q) - 1
    if mu == 0:
        return sylvester_matrix(p, q)
    require_numbers(18 * mu * order, mean_bits(p) + mean_bits(q))
    shifts = order - mu
    matrix = _zeros(3, 3, order, order)
    _put_shifts(matrix[:, :, :shifts], p)
    # Row k is t times the one before, plus p[mu - k] q - q[order - k] t**shifts p. Terms in t**order cancel.
    products = np.multiply.outer(p[:0:-1], q[:-1]).transpose(1, 3, 0, 2)
    products[..., shifts:] -= np.multiply.outer(q[:shifts:-1], p[:-1]).transpose(3, 1, 0, 2)
    rows = matrix[:, :, shifts:]
    for (i, j), by_q in zip(_LINE_POWERS, products):
        for (k, m), product in zip(_LINE_POWERS, by_q):
            rows[i + k, j + m] += product
    for row in range(1, mu):
        rows[:, :, row, 1:] += rows[:, :, row - 1, :-1]
    return EquationMatrix._of(matrix)

"""A curve's parameter as a rational function of its point."""

from __future__ import annotations

from functools import reduce
from typing import Any

import numpy as np
from gmpy2 import gcd, mpz

from .._native.bindings.moving_lines import subresultant
from .._numbers.arrays import as_array, frozen, to_floats
from .._numbers.hints import Array, Box, Expression, Numbers
from .._polynomials.evaluation import FloatPolynomial, exact_quotient, float_quotient
from .._support.classes import Value, new_object, public
from .._text import codegen, notation, symbolic

# A repr shows the formula only up to this degree and this length.
_SHOWN_DEGREE, _SHOWN_LENGTH = 5, 400


@public
class Inversion(Value):
    """The formula t = N(x, y) / D(x, y) for the parameter of a point on a curve. Immutable.

    N and D both vanish at the curve's singular points, and at no other point that has a finite parameter. Off the
    curve, N / D is not the parameter of the nearest point; see `nearest`. A `MuBasis` makes these.

    Examples
    --------
    >>> import bezimp
    >>> inversion = bezimp.mu_basis([(0, 0), (1, 2), (2, 0)]).inversion
    >>> inversion("2/3", "8/9"), inversion([0.5, 1.0], [0.75, 1.0]).tolist()
    (mpq(1,3), [0.25, 0.5])
    """

    _origin = "an Inversion comes from bezimp.mu_basis"
    __slots__ = ("_box", "_denominator", "_forms", "_numerator")
    _numerator: Array
    _denominator: Array
    # Where the formula is evaluated in doubles; None if they cannot hold the curve.
    _box: Box | None
    _forms: tuple[FloatPolynomial, FloatPolynomial] | None

    def _set(self, numerator: Array, denominator: Array, box: Box | None) -> Inversion:
        self._numerator, self._denominator, self._box, self._forms = frozen(numerator), frozen(denominator), box, None
        return self

    @property
    def numerator(self) -> Array:
        """A read-only array of mpz, whose [i, j] multiplies x**i * y**j in N."""
        return self._numerator

    @property
    def denominator(self) -> Array:
        """The same for D, with the same shape."""
        return self._denominator

    @property
    def degree(self) -> int:
        """The higher of the total degrees of N and D."""
        return int(np.argwhere((self._numerator != 0) | (self._denominator != 0)).sum(axis=1).max())

    def _float_forms(self) -> tuple[FloatPolynomial, FloatPolynomial] | None:
        if self._forms is None and self._box is not None:
            top, bottom = (
                FloatPolynomial.from_power(power, self._box) for power in (self._numerator, self._denominator)
            )
            # Either factor alone may overflow.
            self._forms = (
                FloatPolynomial(top.coefficients, self._box, top.factor / bottom.factor),
                FloatPolynomial(bottom.coefficients, self._box),
            )
        return self._forms

    def __call__(self, x: Numbers, y: Numbers) -> Any:
        """N / D, broadcast as in NumPy. Exact if both arguments are.

        Where D is zero, as at a singular point, exact arguments raise ZeroDivisionError. Floats give NaN or an
        infinity there, or an arbitrary number if rounding hides the zero.
        """
        x, y = as_array(x, "x", finite=False), as_array(y, "y", finite=False)
        exact = x.dtype == object and y.dtype == object
        forms = None if exact else self._float_forms()
        if forms is None:
            return exact_quotient(self._numerator, self._denominator, x, y, rounds=not exact)
        return float_quotient(*forms, to_floats(x, "x"), to_floats(y, "y"))

    def to_c(self, name: str = "inversion") -> str:
        """The source of ``double name(double x, double y)``, which evaluates N / D in Bernstein form near the curve."""
        return codegen.quotient(self._float_forms(), name, codegen.C)

    def to_glsl(self, name: str = "inversion") -> str:
        """The source of ``float name(vec2 p)``, which does the same in single precision."""
        return codegen.quotient(self._float_forms(), name, codegen.GLSL)

    def _terms(self) -> list[notation.Terms]:
        return [notation.exact_terms(power) for power in (self._numerator, self._denominator)]

    def to_sympy(self, x: Expression | None = None, y: Expression | None = None) -> Any:
        """N / D as a SymPy expression, by default in the symbols x and y."""
        top, bottom = (symbolic.expression(terms, x, y) for terms in self._terms())
        return top / bottom

    def to_latex(self) -> str:
        """The formula in LaTeX, without dollar signs."""
        return r"t = \frac{{{}}}{{{}}}".format(*map(notation.latex, self._terms()))

    def __str__(self) -> str:
        """In Python's syntax."""
        texts = map(notation.plain_text, self._terms())
        return "t = {} / {}".format(*(text if text.isalnum() else f"({text})" for text in texts))

    def __repr__(self) -> str:
        if self.degree > _SHOWN_DEGREE or len(text := str(self)) > _SHOWN_LENGTH:
            return f"<Inversion of degree {self.degree}>"
        return f"<Inversion {text}>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": 1,
            "numerator": self._numerator.tolist(),
            "denominator": self._denominator.tolist(),
            "box": self._box,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set(
            np.array(state["numerator"], dtype=object), np.array(state["denominator"], dtype=object), state["box"]
        )

    def _key(self) -> tuple[Any, ...]:
        return self._numerator.shape, tuple(self._numerator.flat), tuple(self._denominator.flat)


def _linear_in_t(form: Array, p: Array, q: Array) -> Array:
    """The coefficients of 1 and of t in a moving curve that follows the curve, in powers of x and y."""
    degree, mu = len(form) - 1, len(p) - 1
    # The two lines of a conic's p meet at one of its points, which may lie on the arc.
    if mu > 1 or degree == 2:
        return np.array(subresultant(form))
    return np.array([[[c, b], [a, mpz(0)]] for a, b, c in (p if mu else q)], dtype=object)


def inversion_formula(form: Array, p: Array, q: Array, box: Box | None) -> Inversion:
    """With coprime integers, of which the last in D that is not zero is positive."""
    both = _linear_in_t(form, p, q)
    _, rows, columns = np.argwhere(both).max(axis=0) + 1
    both = both[:, :rows, :columns]
    divisor = reduce(gcd, both.flat)
    if both[1][both[1] != 0][-1] < 0:
        divisor = -divisor
    return new_object(Inversion)._set(both[0] // -divisor, both[1] // divisor, box)

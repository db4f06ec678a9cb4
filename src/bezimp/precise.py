"""The equation value type for a chosen precision. Pickles name this module."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from . import _notation, _trivariate_rounding
from ._evaluation import FloatForm, Point
from ._memory import mean_bits, number_bits
from ._native.bindings.conversion import round_all
from ._native.bindings.memory import require_numbers
from ._numbers import Array, Rational, frozen
from ._precise_evaluation import PreciseForm
from ._rounding import round_binary, round_products
from ._unrounded import is_double, unrounded_array
from .implicit import Implicit

_SMALLEST_DOUBLE_EXPONENT = -1074


class PreciseImplicit(Implicit):
    """An `Implicit` whose numbers are mpfr of `precision` bits. ``implicitize(curve, precision=bits)`` makes these.

    It keeps the exact equation, so every coefficient and value is rounded only once, to nearest.

    Examples
    --------
    >>> import bezimp
    >>> F = bezimp.implicitize([(0, 0), (1, 3), (2, 0)], precision=100)
    >>> F(1, "1/2")
    mpfr('-0.33333333333333333333333333333346',100)
    """

    __slots__ = ("_bits", "_equation", "_factor", "_precise_form")
    _bits: int
    # F is this exact equation, which is on the same box, times the factor.
    _equation: Implicit
    _factor: Rational | None
    _precise_form: PreciseForm | None

    @classmethod
    def _rounding(cls, equation: Implicit, bits: int, normalized: bool) -> PreciseImplicit:
        self = cls.__new__(cls)
        self._hold(equation, bits, normalized)
        return self

    def _hold(self, equation: Implicit, bits: int, normalized: bool) -> None:
        self._equation, self._bits, self._normalized, self._total = equation, bits, normalized, equation.total_degree
        box = equation.box
        self._box = tuple(round_all(list(box)).tolist()) if all(map(is_double, box)) else box
        self._factor = None if normalized else mpq(1)
        self._power = self._coefficients = self._form = self._precise_form = None

    def _scale(self) -> Rational:
        if self._factor is None:
            if self.dimension == 2:
                exact = self._equation.coefficients
                self._factor = 1 / exact.flat[np.argmax(abs(exact))]
            else:
                self._factor = 1 / _trivariate_rounding.first_largest(self._equation.power_coefficients(), self._box)
        return self._factor

    @property
    def precision(self) -> int:
        """The number of bits in each coefficient and value."""
        return self._bits

    @property
    def degree(self) -> tuple[int, ...]:
        """The degrees in x and in y, and in z for a surface."""
        return self._equation.degree

    @property
    def error(self) -> Any:
        """A bound on the error of each coefficient, relative to the largest; an mpfr if too small for a float."""
        # Half an ulp of the largest coefficient; or of the numbers just below it, if it is exactly 1.
        exponent = -self._bits - self._normalized
        if exponent >= _SMALLEST_DOUBLE_EXPONENT:
            return math.ldexp(1.0, exponent)
        return round_binary(1, exponent, self._bits)

    @property
    def coefficients(self) -> Array:
        """The Bernstein coefficients on `box`, correctly rounded. Read-only."""
        if self._coefficients is None:
            if self.dimension == 3 and self._normalized:
                power = self._equation.power_coefficients()
                self._coefficients, pivot = _trivariate_rounding.at_precision(power, self._box, self._bits)
                self._factor = 1 / pivot
            else:
                self._coefficients = frozen(round_products(self._equation.coefficients, self._scale(), self._bits))
        return self._coefficients

    def power_coefficients(self) -> Array:
        """A new array whose [i, j] multiplies x**i * y**j, or [i, j, k] also z**k, correctly rounded."""
        return round_products(self._equation.power_coefficients(), self._scale(), self._bits)

    def _power_about(self, *point: Rational) -> Array:
        exact = self._equation._power_about(*point)
        require_numbers(exact.size, mean_bits(exact) + number_bits(self._scale()))
        scaled: Array = exact * self._scale()
        return scaled

    def _float_form(self) -> FloatForm | None:
        if self._form is None and (form := self._equation._float_form()) is not None:
            self._form = FloatForm(form.coefficients, form.box, form.factor * self._scale())
        return self._form

    def _evaluator(self) -> PreciseForm:
        if self._precise_form is None:
            self._precise_form = PreciseForm(self._equation.power_coefficients(), self._scale(), self._bits)
        return self._precise_form

    def _point(self, x: Any, y: Any, z: Any) -> Point:
        self._check_z(z)
        return list(map(unrounded_array, (x, y, z), "xyz"[: self.dimension]))

    def __call__(self, x: Any, y: Any, z: Any = None) -> Any:
        """F(x, y) or F(x, y, z), correctly rounded and broadcast as in NumPy. All digits of the arguments count."""
        point = self._point(x, y, z)
        return self._evaluator().value(*point)

    def gradient(self, x: Any, y: Any, z: Any = None) -> tuple[Any, ...]:
        """(dF/dx, dF/dy), and dF/dz for a surface, as `__call__` gives F."""
        point = self._point(x, y, z)
        return self._evaluator().gradient(*point)

    def distance(self, x: Any, y: Any, z: Any = None) -> Any:
        """|F| / |grad F|, as `__call__` gives F: to first order, the distance to the whole zero set."""
        point = self._point(x, y, z)
        return self._evaluator().distance(*point)

    def on_box(self, box: Any) -> PreciseImplicit:
        """The same equation on another box, as ``implicitize(curve, box=box, precision=bits)`` gives it."""
        return self._rounding(self._equation.on_box(box), self._bits, self._normalized)

    def _terms(self) -> _notation.Terms:
        centre = _notation.round_centre(self._equation._curve_box() or self._box)
        return _notation.precise_terms(self._power_about(*centre), centre, self._bits)

    def _accuracy(self) -> str:
        return f"{self._bits} bits"

    def __getstate__(self) -> dict[str, Any]:
        return {**self._equation.__getstate__(), "version": 2, "precision": self._bits, "normalized": self._normalized}

    def __setstate__(self, state: dict[str, Any]) -> None:
        equation = Implicit.__new__(Implicit)
        equation.__setstate__(state)
        self._hold(equation, state["precision"], state["normalized"])

    def _key(self) -> tuple[Any, ...]:
        return self._bits, self._box, self.degree, tuple(self._power_about(*[0] * self.dimension).flat)

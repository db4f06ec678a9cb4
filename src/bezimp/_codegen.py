"""An equation, or a quotient of two polynomials, as the source of a C or GLSL function."""

from __future__ import annotations

import re
from math import comb
from typing import NamedTuple

import numpy as np

from ._evaluation import FloatForm
from ._native.bindings.conversion import round_all
from ._numbers import Floats, shorten


class Language(NamedTuple):
    real: str
    signature: str
    x: str
    y: str
    precision: type[np.float32] | type[np.float64]


C = Language("double", "double {}(double x, double y)", "x", "y", np.float64)
GLSL = Language("float", "float {}(vec2 p)", "p.x", "p.y", np.float32)
_OUT_OF_RANGE = "the curve lies outside the range of doubles"


def _literal(value: float, language: Language) -> str:
    if not abs(value) <= float(np.finfo(language.precision).max):
        raise ValueError(f"the equation does not fit the range of a {language.real}")
    return str(language.precision(value))


def _basis(name: str, coordinate: str, degree: int, ends: tuple[float, float], language: Language) -> list[str]:
    """Lines that set name0, name1, ... to the Bernstein polynomials on the interval."""
    if not degree:
        return [f"{language.real} {name}0 = 1.0 + 0.0 * {coordinate};"]  # so that no parameter is unused
    if not ends[1] - ends[0] >= float(np.finfo(language.precision).tiny):
        raise ValueError(f"the equation does not fit the range of a {language.real}")
    low, high, width = (_literal(value, language) for value in (*ends, ends[1] - ends[0]))
    lines = [
        f"{language.real} {name} = ({coordinate} - {low}) / {width}, {name}_rest = ({high} - {coordinate}) / {width};"
    ]
    for k in range(degree + 1):
        factors = (
            [_literal(comb(degree, k), language)] * (0 < k < degree) + [name] * k + [f"{name}_rest"] * (degree - k)
        )
        lines.append(f"{language.real} {name}{k} = {' * '.join(factors)};")
    return lines


def _check_name(name: str) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise ValueError(f"name must be an identifier of ASCII letters, digits and underscores, not {shorten(name)}")


def _bases(form: FloatForm, language: Language) -> list[str]:
    rows, columns = form.coefficients.shape
    lines = _basis("u", language.x, rows - 1, form.box[:2], language)
    return lines + _basis("v", language.y, columns - 1, form.box[2:], language)


def _sum(variable: str, coefficients: Floats, language: Language) -> list[str]:
    """Lines that set the variable to the polynomial with these Bernstein coefficients."""
    lines = [f"{language.real} {variable} = 0.0;"]
    for i, row in enumerate(coefficients.tolist()):
        terms = " + ".join(f"{_literal(value, language)} * v{j}" for j, value in enumerate(row))
        lines.append(f"{variable} += u{i} * ({terms});")
    return lines


def _definition(name: str, lines: list[str], language: Language) -> str:
    body = "".join(f"    {line}\n" for line in lines).replace("+ -", "- ").replace("- -", "+ ")
    return f"{language.signature.format(name)}\n{{\n{body}}}\n"


def function(form: FloatForm | None, name: str, language: Language) -> str:
    _check_name(name)
    if form is None:
        raise ValueError(_OUT_OF_RANGE)
    lines = _bases(form, language)
    coefficients, factor = form.coefficients, form.factor
    if language is GLSL or not 1e-290 < abs(factor) < 1e290:
        coefficients, factor = coefficients / abs(coefficients).max(), 1 if factor > 0 else -1
        lines.insert(0, "/* A positive multiple of F. */")
    lines += _sum("f", coefficients, language)
    lines.append("return f;" if factor == 1 else f"return {_literal(float(factor), language)} * f;")
    return _definition(name, lines, language)


def quotient(forms: tuple[FloatForm, FloatForm] | None, name: str, language: Language) -> str:
    """The first form over the second, which has the same box and shape."""
    _check_name(name)
    if forms is None:
        raise ValueError(_OUT_OF_RANGE)
    top, bottom = forms
    factor = _literal(round_all([top.factor / bottom.factor]).item(), language)
    lines = _bases(top, language) + _sum("n", top.coefficients, language) + _sum("d", bottom.coefficients, language)
    return _definition(name, [*lines, f"return {factor} * n / d;"], language)

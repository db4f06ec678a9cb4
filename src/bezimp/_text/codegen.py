"""An equation, or a quotient of two polynomials, as the source of a C or GLSL function."""

import re
from math import comb
from typing import NamedTuple

import numpy as np

from .._native.bindings.conversion import round_all
from .._numbers.errors import shorten
from .._numbers.hints import Floats
from .._numbers.options import sides
from .._polynomials.evaluation import FloatPolynomial
from . import reserved_names


class Language(NamedTuple):
    name: str
    reserved: re.Pattern[str]
    real: str
    precision: type[np.float32] | type[np.float64]
    constant: str
    initializer: str
    """The form of an array's initializer, given its items."""


C = Language("C", reserved_names.IN_C, "double", np.float64, "static const", "{{{}}}")
GLSL = Language("GLSL", reserved_names.IN_GLSL, "float", np.float32, "const", "float[]({})")
_OUT_OF_RANGE = "the curve or surface lies outside the range of doubles"
_BASIS_NAMES = "uvw"
# A surface with more coefficients than a sextic gets a table and loops, since compilers are slow on long expressions.
_MOST_UNROLLED = 7**3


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


def _check_name(name: str, language: Language) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise ValueError(f"name must be an identifier of ASCII letters, digits and underscores, not {shorten(name)}")
    if language.reserved.fullmatch(name):
        raise ValueError(f"the name {name!r} is reserved in {language.name}; choose another, such as 'implicit'")


def _bases(form: FloatPolynomial, language: Language) -> list[str]:
    coordinates = ("p.x", "p.y", "p.z") if language is GLSL else ("x", "y", "z")
    axes = zip(_BASIS_NAMES, coordinates, form.coefficients.shape, sides(form.box))
    return [
        line for name, coordinate, count, ends in axes for line in _basis(name, coordinate, count - 1, ends, language)
    ]


def _combination(values: list[float], basis: str, language: Language) -> str:
    return " + ".join(f"{_literal(value, language)} * {basis}{k}" for k, value in enumerate(values))


def _sum(variable: str, coefficients: Floats, language: Language) -> list[str]:
    """Lines that set the variable to the polynomial with these Bernstein coefficients."""
    lines = [f"{language.real} {variable} = 0.0;"]
    if coefficients.ndim == 3 and coefficients.size > _MOST_UNROLLED:
        return lines + _loops(variable, coefficients, language)
    for index in np.ndindex(coefficients.shape[:-1]):
        outer = " * ".join(f"{name}{k}" for name, k in zip(_BASIS_NAMES, index))
        inner = _combination(coefficients[index].tolist(), _BASIS_NAMES[len(index)], language)
        lines.append(f"{variable} += {outer} * ({inner});")
    return lines


def _loops(variable: str, coefficients: Floats, language: Language) -> list[str]:
    """Lines that add a polynomial in three variables to the variable, from a table of its coefficients."""
    real, (planes, rows, columns) = language.real, coefficients.shape
    lines = []
    for name, count in zip(_BASIS_NAMES, coefficients.shape):
        items = ", ".join(f"{name}{k}" for k in range(count))
        lines.append(f"{real} {name}_basis[{count}] = {language.initializer.format(items)};")
    table = ",".join(
        "\n    " + ", ".join(_literal(value, language) for value in row)
        for row in coefficients.reshape(-1, columns).tolist()
    )
    initializer = language.initializer.format(table + "\n")
    return [
        *lines,
        *f"{language.constant} {real} table[{coefficients.size}] = {initializer};".splitlines(),
        f"for (int i = 0; i < {planes}; i++) {{",
        f"    for (int j = 0; j < {rows}; j++) {{",
        f"        {real} row = 0.0;",
        f"        for (int k = 0; k < {columns}; k++)",
        f"            row += table[(i * {rows} + j) * {columns} + k] * w_basis[k];",
        f"        {variable} += u_basis[i] * v_basis[j] * row;",
        "    }",
        "}",
    ]


def _definition(name: str, dimension: int, lines: list[str], language: Language) -> str:
    parameters = f"vec{dimension} p" if language is GLSL else ", ".join(f"double {axis}" for axis in "xyz"[:dimension])
    body = "".join(f"    {line}\n" for line in lines).replace("+ -", "- ").replace("- -", "+ ")
    return f"{language.real} {name}({parameters})\n{{\n{body}}}\n"


def function(form: FloatPolynomial | None, name: str, language: Language) -> str:
    _check_name(name, language)
    if form is None:
        raise ValueError(_OUT_OF_RANGE)
    lines = _bases(form, language)
    coefficients, factor = form.coefficients, form.factor
    if language is GLSL or not 1e-290 < abs(factor) < 1e290:
        coefficients, factor = coefficients / abs(coefficients).max(), 1 if factor > 0 else -1
        lines.insert(0, "/* A positive multiple of F. */")
    lines += _sum("f", coefficients, language)
    lines.append("return f;" if factor == 1 else f"return {_literal(float(factor), language)} * f;")
    return _definition(name, coefficients.ndim, lines, language)


def quotient(forms: tuple[FloatPolynomial, FloatPolynomial] | None, name: str, language: Language) -> str:
    """The first form over the second, which has the same box and shape."""
    _check_name(name, language)
    if forms is None:
        raise ValueError(_OUT_OF_RANGE)
    top, bottom = forms
    factor = _literal(round_all([top.factor / bottom.factor]).item(), language)
    lines = _bases(top, language) + _sum("n", top.coefficients, language) + _sum("d", bottom.coefficients, language)
    return _definition(name, top.coefficients.ndim, [*lines, f"return {factor} * n / d;"], language)

"""The limits on input, and the errors and the warning that several folders raise."""

from .._native.bindings.call import LIMITS
from .._support.classes import public

MAX_DEGREE, MAX_BITS = LIMITS
MAX_DIGITS = int(MAX_BITS * 0.30103)
# NumPy's limit on the axes of an array.
_DEEPEST_NESTING = 64
_FLINT_CONVERSIONS = {
    "fmpz": "int(value)",
    "fmpq": "str(value), which is exact",
    "fmpz_poly": "[int(c) for c in value.coeffs()] to Curve.from_power",
    "fmpq_poly": "[str(c) for c in value.coeffs()] to Curve.from_power",
}


class NestingError(ValueError):
    """Its text is not given the index of each list that it passes through."""


def shorten(value: object) -> str:
    """A value for an error message."""
    text = repr(value)
    return text if len(text) <= 50 else f"{text[:30]}...{text[-10:]}"


def too_large(what: str) -> ValueError:
    return ValueError(f"{what} is too large: the limit is {MAX_BITS:,} bits ({MAX_DIGITS:,} digits) a number")


def _class_name(kind: type) -> tuple[str, str]:
    return kind.__module__.partition(".")[0], kind.__name__


def is_patch_class(kind: type) -> bool:
    return _class_name(kind) == ("bezimp", "Patch")


def not_a_number(value: object) -> TypeError:
    """Says what was given in place of a number, and what to call for it."""
    package, name = _class_name(type(value))
    if is_patch_class(type(value)):
        return TypeError(
            "a Patch is a surface, but this takes numbers or plane curves; "
            "call bezimp.implicitize(patch) for its equation, or patch(u, v) for its points"
        )
    if package == "flint" and (conversion := _FLINT_CONVERSIONS.get(name)):
        return TypeError(f"{shorten(value)} is a python-flint {name}, which is not read; pass {conversion}")
    kind = name if package == "builtins" else f"{package}.{name}"
    return TypeError(f"{shorten(value)} is not a real number, but of type {kind}")


def check_nesting(depth: int) -> None:
    if depth > _DEEPEST_NESTING:
        raise NestingError(f"a list contains itself, or lists are nested more than {_DEEPEST_NESTING} deep")


@public
class BezimpWarning(UserWarning):
    """A result is less accurate than was asked for, or part of the input was left out."""

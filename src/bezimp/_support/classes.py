"""Decorators for the package's classes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Class = TypeVar("_Class", bound=type)
_Value = TypeVar("_Value")


def public(kind: _Class) -> _Class:
    """Pickles and reprs then name the class as users do, whichever private module holds it."""
    kind.__module__ = "bezimp"
    return kind


class lazy(Generic[_Value]):
    """As `functools.cached_property`, without Python 3.11's one lock for all instances. Threads share the value."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute

    def __get__(self, instance: Any, owner: type | None = None) -> _Value:
        value: _Value = instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))
        return value


# Looking this up through a class is a measurable part of a call that takes microseconds.
new_object = object.__new__

"""What the package's classes share."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Generic, TypeVar

_Class = TypeVar("_Class", bound=type)
_Value = TypeVar("_Value")


def public(kind: _Class) -> _Class:
    """Pickles and reprs then name the class as users do, whichever private module holds it."""
    kind.__module__ = "bezimp"
    return kind


class Value:
    """A result that only the package makes, as `_origin` tells users. Two are equal if their keys are."""

    __slots__ = ()
    _origin: ClassVar[str]

    def __init__(self) -> None:
        raise TypeError(self._origin)

    @abstractmethod
    def _key(self) -> tuple[Any, ...]: ...

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, type(self)) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())


class lazy(Generic[_Value]):
    """As `functools.cached_property`, without Python 3.11's one lock for all instances. Threads share the value."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute

    def __get__(self, instance: Any, owner: type | None = None) -> _Value:
        value: _Value = instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))
        return value


# Looking this up through a class is a measurable part of a call that takes microseconds.
new_object = object.__new__

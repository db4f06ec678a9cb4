"""Tells other libraries' objects apart by class name, so that no library is imported to find out."""

from collections.abc import Mapping
from typing import TypeVar

_Entry = TypeVar("_Entry")


def entry_for_class(table: Mapping[str, _Entry], obj: object) -> _Entry | None:
    """The entry for the object's class or its nearest base. The keys are written as "package.Class"."""
    for kind in type(obj).__mro__:
        if entry := table.get(f"{kind.__module__.partition('.')[0]}.{kind.__name__}"):
            return entry
    return None

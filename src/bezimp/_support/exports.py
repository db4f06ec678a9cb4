"""Names that a package loads on first use, so that a program pays only for the subjects that it needs."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def on_first_use(package: str, exports: dict[str, str]) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`, from each submodule and its names. Submodules load that way too."""
    homes = {name: module for module, names in exports.items() for name in names.split()}
    namespace = vars(sys.modules[package])

    def load(name: str) -> Any:
        if name in homes:
            return namespace.setdefault(name, getattr(import_module(f"{package}.{homes[name]}"), name))
        if name in exports:
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}", name=name, obj=sys.modules[package])

    return load, lambda: sorted({*namespace, *homes, *exports})

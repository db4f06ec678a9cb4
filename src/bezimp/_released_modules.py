"""Modules that earlier releases had. Programs import them and stored pickles name them, so they still resolve."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from typing import Any

# For each of them, the folder that now has its names.
_FOLDERS = {
    "approximate_implicitization": "approximation",
    "batch": "implicit",
    "equation_matrix": "moving_lines",
    "implicitization": "implicit",
    "inversion": "moving_lines",
    "io._drawing": "path",
    "precise": "implicit",
    "regions": "location",
    "splitting": "intersection",
}


def _forwarded(folder: str, name: str) -> Any:
    if name.startswith("__") and name != "__all__":
        raise AttributeError(name)
    return getattr(import_module(f"bezimp.{folder}"), name)


def register() -> None:
    for name, folder in _FOLDERS.items():
        module = sys.modules[f"bezimp.{name}"] = module_from_spec(ModuleSpec(f"bezimp.{name}", None))
        vars(module)["__getattr__"] = partial(_forwarded, folder)
        if "." not in name:
            setattr(sys.modules["bezimp"], name, module)

"""Loads an optional dependency when it is first needed."""

from importlib import import_module
from typing import Any

# Modules whose package has another name.
_PACKAGES = {"flint": "python-flint"}


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        package = _PACKAGES.get(module) or module.partition(".")[0].lower()
        raise ImportError(
            f"this needs {package}: run `pip install {package}`, "
            f'or `pip install ".[{extra}]"` in bezimp\'s source folder'
        ) from error

"""SymPy and python-flint, which are optional, and so are imported at their first use."""

from typing import Any

from .._support.extras import require


class _Library:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # Tools such as doctest probe every object of a module.
            raise AttributeError(name)
        return vars(self).setdefault(name, getattr(require(self._module, "formula"), name))


sympy, flint = _Library("sympy"), _Library("flint")

"""Curves from files and from other libraries. Their public names are those of the `bezimp` package."""

from ._drawing import Drawing
from ._json import dumps, load, loads, save
from ._objects import segments
from ._reading import read

__all__ = ["Drawing", "dumps", "load", "loads", "read", "save", "segments"]

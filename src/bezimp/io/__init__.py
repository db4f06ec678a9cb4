"""Curves and patches from files and from other libraries. Their public names are those of the `bezimp` package."""

from ._drawing import Drawing
from ._json import dumps, load, loads, save
from ._objects import segments
from ._patch_files import read_patches
from ._reading import read
from ._surfaces import patches

__all__ = ["Drawing", "dumps", "load", "loads", "patches", "read", "read_patches", "save", "segments"]

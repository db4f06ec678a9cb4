"""Picks the vector kernels with the most lanes that this CPU runs, unless BEZIMP_VECTOR_PATH names others."""

from cpython.pycapsule cimport PyCapsule_GetPointer

from ..runtime.externs cimport has_avx2, has_avx512
from ..simd.dispatch cimport select_lanes
from ..simd.table cimport Lanes

import os
from importlib import import_module
from importlib.util import find_spec

cdef str chosen = ""


def vector_paths():
    """The paths that can run here, most lanes first."""
    supported = {"avx512": has_avx512(), "avx2": has_avx2(), "portable": True}
    return [name for name in supported if supported[name] and find_spec(f"bezimp._native.simd.{name}")]


def vector_path():
    """The name of the vector kernels in use: "avx512", "avx2" or "portable"."""
    return chosen


def use_vector_path(str name):
    global chosen
    if name not in vector_paths():
        raise ValueError(f"the vector path {name!r} cannot run here; choose from {', '.join(vector_paths())}")
    table = import_module(f"bezimp._native.simd.{name}").table
    select_lanes(<const Lanes *>PyCapsule_GetPointer(table, b"bezimp.lanes"))
    chosen = name


use_vector_path(os.environ.get("BEZIMP_VECTOR_PATH") or vector_paths()[0])

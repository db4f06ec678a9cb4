"""The tables of functions that C and Cython programs fetch."""

from cpython.pycapsule cimport PyCapsule_New

from ._native.c_api cimport arguments, curves, intersections, linalg, patches, paths, rationals
from ._native.c_api.released cimport released_table
from .capi_types cimport BEZIMP_API_VERSION, BEZIMP_CAPSULE, BEZIMP_CAPSULE_4, bezimp_api

from ._native.c_api.released import __pyx_capi__ as _released_functions

cdef bezimp_api table
table.version = BEZIMP_API_VERSION
table.status_text = arguments.status_text
table.implicitize = curves.implicitize
table.implicitize_many = curves.implicitize_many
table.evaluate = curves.evaluate
table.intersect = intersections.intersect
table.intersect_many = intersections.intersect_many
table.free_intersections = intersections.free_intersections
table.implicitize_q = curves.implicitize_q
table.free_rationals = rationals.free_rationals
table.bernstein_bezout = linalg.bernstein_bezout
table.determinant = linalg.determinant
table.resultant = linalg.resultant
table.neville = linalg.neville
table.vandermonde_factors = linalg.vandermonde_factors
table.solve = linalg.solve
table.interpolate = linalg.interpolate
table.bernstein_bezout_q = linalg.bernstein_bezout_q
table.determinant_q = linalg.determinant_q
table.resultant_q = linalg.resultant_q
table.neville_q = linalg.neville_q
table.vandermonde_factors_q = linalg.vandermonde_factors_q
table.solve_q = linalg.solve_q
table.interpolate_q = linalg.interpolate_q
table.pack_path = paths.pack_path
table.free_path = paths.free_path
table.winding = paths.winding
table.contains = paths.contains
table.nearest = paths.nearest
table.implicitize_patch_q = patches.implicitize_patch_q
table.implicitize_q_with_progress = curves.implicitize_q_with_progress
table.implicitize_patch_q_with_progress = patches.implicitize_patch_q_with_progress
table.round_patch_equation = patches.round_patch_equation
table.evaluate_patch = patches.evaluate_patch
table.signed_distance = paths.signed_distance
table.self_intersect = intersections.self_intersect
table.free_self_intersections = intersections.free_self_intersections


cdef const bezimp_api *table_4(bint detailed) noexcept nogil:
    if not detailed:
        return released_table()
    return &table


_C_API = PyCapsule_New(<void *>released_table(), BEZIMP_CAPSULE, NULL)
_C_API_4 = PyCapsule_New(&table, BEZIMP_CAPSULE_4, NULL)
# Cython modules that were compiled against versions 1 to 3 look for each function in this module.
globals()["__pyx_capi__"].update(_released_functions)

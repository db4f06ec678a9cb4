"""Implicitization of surfaces, as Python calls it."""

from ..patches.equation cimport SurfaceRequest, find_surface_equation
from ..runtime.externs cimport MAX_PATCH_POINTS, MAX_SURFACE_DEGREE
from .arrays cimport frozen, take_integers
from .call cimport Call, new_call

from .call import TooLargeError

# The most that 2mn may be, for a bidegree (m, n) in lowest terms.
POINT_LIMIT = MAX_PATCH_POINTS


def surface_equation(list terms, int rows, int columns, int workers, report):
    """Coprime integer power coefficients, from the (4, rows, columns) terms of X, Y, Z and W in any two parameters."""
    if len(terms) != 4 * rows * columns or not terms:
        raise ValueError("the terms do not fit their shape")
    cdef Call call = new_call(workers, report)
    cdef SurfaceRequest request
    request.m, request.n, request.terms = rows - 1, columns - 1, call.views(terms)
    try:
        call.run(find_surface_equation, &request)
    except TooLargeError:
        raise ValueError("the surface is past the limit: its equation may have degree %d, and its bidegree (m, n) in "
                         "lowest terms needs 2mn <= %d" % (MAX_SURFACE_DEGREE, MAX_PATCH_POINTS)) from None
    shape = [request.degrees[axis] + 1 for axis in range(3)]
    return frozen(take_integers(request.power, shape[0] * shape[1] * shape[2])).reshape(shape)

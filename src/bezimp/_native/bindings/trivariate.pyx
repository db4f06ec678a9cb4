"""Polynomials in three variables, as Python calls their kernels. The fronts have checked the shapes."""

from libc.math cimport fabs

from ..algebra.basis cimport Grid
from ..algebra.trivariate cimport Substitution, Tensor, entry_count, multiply_axes, substitute
from ..curves.control_points cimport control_box
from ..curves.curve_input cimport CurveInput
from ..equations.trivariate_evaluation cimport TrivariateEvaluation, evaluate_trivariate
from ..runtime.arena cimport Arena
from ..runtime.externs cimport DEFAULT_TOL, OK, Q, Z
from .arrays cimport doubles_in, doubles_out, take_integers
from .call cimport Call, new_call

import numpy as np


cdef struct Change:
    Tensor tensor
    Substitution substitutions[3]
    Grid matrices[3]


cdef Z *integer_views(Call call, list numbers) except NULL:
    """Read-only views of a list of mpz, packed into the room of their views as rationals."""
    cdef Q *views = call.views(numbers)
    cdef Z *packed = <Z *>views
    cdef Py_ssize_t i
    for i in range(1, len(numbers)):
        packed[i] = views[i].num
    return packed


cdef Tensor tensor_view(Call call, array) except *:
    cdef Tensor tensor
    tensor.shape = array.shape
    tensor.c = integer_views(call, array.ravel().tolist())
    return tensor


cdef object take_tensor(Tensor tensor):
    return take_integers(tensor.c, entry_count(tensor)).reshape(tensor.shape[0], tensor.shape[1], tensor.shape[2])


cdef void substitution_body(Arena *arena, void *context) noexcept nogil:
    cdef Change *job = <Change *>context
    job.tensor = substitute(arena, job.tensor, job.substitutions)


def substituted(power, axes):
    """An array of mpz after a `Substitution` along each axis, which is given as (before, offset, after)."""
    cdef Call call = new_call()
    cdef Change job
    job.tensor = tensor_view(call, power)
    for axis, (before, offset, after) in enumerate(axes):
        job.substitutions[axis] = Substitution(
            integer_views(call, before), integer_views(call, [offset]), integer_views(call, after))
    call.run(substitution_body, &job)
    return take_tensor(job.tensor)


cdef void product_body(Arena *arena, void *context) noexcept nogil:
    cdef Change *job = <Change *>context
    job.tensor = multiply_axes(arena, job.tensor, job.matrices)


def axis_products(array, matrices):
    """An array of mpz with a matrix of mpz applied along each of its three axes."""
    cdef Call call = new_call()
    cdef Change job
    job.tensor = tensor_view(call, array)
    for axis, matrix in enumerate(matrices):
        job.matrices[axis] = Grid(matrix.shape[0], matrix.shape[1], integer_views(call, matrix.ravel().tolist()))
    call.run(product_body, &job)
    return take_tensor(job.tensor)


def evaluate(coefficients, box, x, y, z):
    """Values at x, y and z: contiguous float arrays of one shape."""
    values = np.empty(x.shape)
    cdef double ends[6]
    ends = box
    planes, rows, columns = coefficients.shape
    cdef TrivariateEvaluation job = TrivariateEvaluation(
        doubles_in(coefficients), planes, rows, columns, &ends[0], doubles_in(x), doubles_in(y), doubles_in(z),
        doubles_out(values), values.size)
    new_call().run(evaluate_trivariate, &job)
    return values


def widened_box(box):
    """Six doubles with each flat side widened as a curve's is, or None where doubles cannot hold the result."""
    cdef double ends[6]
    ends = box
    cdef double largest = 0
    cdef int axis, longest = 0
    for axis in range(3):
        largest = max(largest, fabs(ends[2 * axis]), fabs(ends[2 * axis + 1]))
        if ends[2 * axis + 1] - ends[2 * axis] > ends[2 * longest + 1] - ends[2 * longest]:
            longest = axis
    # Each side is paired with the longest, as the box of a plane segment.
    cdef double corners[4]
    cdef double plane_box[4]
    cdef CurveInput diagonal
    diagonal.degree, diagonal.points = 1, &corners[0]
    result = []
    for axis in range(3):
        corners[:] = [ends[2 * axis], ends[2 * longest], ends[2 * axis + 1], ends[2 * longest + 1]]
        if control_box(&diagonal, DEFAULT_TOL * largest, plane_box) != OK:
            return None
        result += plane_box[0], plane_box[1]
    return tuple(result)

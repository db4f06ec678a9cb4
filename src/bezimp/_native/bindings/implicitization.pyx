"""Implicitization and evaluation, as Python calls them. The fronts have checked the arguments."""

cimport numpy as cnp
from cpython.object cimport PyObject
from cpython.ref cimport Py_XDECREF, Py_XINCREF
from cpython.type cimport PyType_GenericNew
from libc.stdint cimport int16_t

from ..algebra.poly cimport padded
from ..curves.control_points cimport control_box, default_tol
from ..curves.curve_input cimport CurveInput
from ..curves.parametrization cimport Parametrization, parametrize, reduce_terms
from ..equations.batch cimport BatchRun, implicitize_batch
from ..equations.closed_form cimport ShortEquation
from ..equations.evaluation cimport Evaluation, evaluate_points
from ..equations.short_curves cimport short_equation
from ..equations.single cimport Request, find_exact_equation, find_float_equation, new_request
from ..runtime.arena cimport Arena
from ..runtime.externs cimport OK
from ..runtime.gmp cimport take_rational
from ..simd.table cimport Batch
from .arrays cimport copy_doubles, doubles_in, doubles_out, frozen, take_integers, take_poly
from .call cimport Call, kernel_tol, new_call
from .curve_data cimport CurveData, kernel_input
from .integer_arrays cimport copy_integers

import numpy as np

cnp.import_array()


def short_implicit(curve, CurveData data not None, implicit_type, form_type, box):
    """The exact `Implicit` of a curve up to degree 3 with short numbers, or None.

    It is built here, and with the GIL held, because the arithmetic takes less time than a few Python calls.
    """
    cdef ShortEquation found
    if not short_equation(&data.given, &found):
        return None
    form, equation = PyType_GenericNew(<type>form_type, (), ()), PyType_GenericNew(<type>implicit_type, (), ())
    form.power = frozen(copy_integers(found.power.c, found.power.rows, found.power.columns))
    form._total, form.box, form._origin, equation._form = found.total, box, curve, form
    return equation


def copy_objects(cnp.ndarray array not None):
    """`array.copy()`, without the set-up that is most of NumPy's time for a few objects."""
    if cnp.PyArray_TYPE(array) != cnp.NPY_OBJECT or not cnp.PyArray_ISCARRAY_RO(array):
        return array.copy()
    result = cnp.PyArray_SimpleNew(cnp.PyArray_NDIM(array), cnp.PyArray_DIMS(array), cnp.NPY_OBJECT)
    cdef PyObject **source = <PyObject **>cnp.PyArray_DATA(array)
    cdef PyObject **target = <PyObject **>cnp.PyArray_DATA(result)
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(array)):
        Py_XDECREF(target[i])
        Py_XINCREF(source[i])
        target[i] = source[i]
    return result


def exact_equation(CurveData data, int method, bint normalize, double tol, int workers, report):
    """Integer power coefficients, the factor to take them by (or None), and the total degree."""
    cdef Request request = new_request(kernel_input(data), method, normalize, tol, 0)
    cdef Call call = new_call(workers, report)
    call.run(find_exact_equation, &request)
    return (frozen(take_integers(request.power.c, request.power.rows, request.power.columns)),
            take_rational(request.scale) if request.scale else None, request.total)


def float_equation(CurveData data, int method, bint normalize, tol, double rtol, box, int workers, report):
    """Coefficients of largest magnitude 1, box, error, total degree, the paper's scale, and the plain method's result.

    The last two are None unless asked for.
    """
    cdef Request request = new_request(kernel_input(data), method, normalize, kernel_tol(tol), rtol)
    if box is not None:
        request.box = box
        request.box_given = True
    cdef Call call = new_call(workers, report)
    call.run(find_float_equation, &request)
    cdef int rows = request.power.rows, columns = request.power.columns
    return (frozen(copy_doubles(request.coefficients, rows, columns)),
            (request.box[0], request.box[1], request.box[2], request.box[3]), request.error, request.total,
            take_rational(request.scale) if request.scale else None,
            copy_doubles(request.plain, rows, columns) if request.plain else None)


def curve_box(CurveData data, tol=None):
    """The default box of a curve that has its doubles, or None where doubles cannot hold one."""
    cdef double box[4]
    cdef CurveInput given = kernel_input(data)
    if not given.points or control_box(&given, default_tol(&given) if tol is None else tol, box) != OK:
        return None
    return box[0], box[1], box[2], box[3]


cdef void reduce_body(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    request.curve = parametrize(arena, &request.given)
    reduce_terms(arena, &request.curve)
    # Python takes the numbers, so the denominators must not be one polynomial.
    request.curve.y.den = padded(arena, request.curve.y.den, request.curve.y.den.degree)


def lowest_terms(CurveData data):
    """The four lists in the power basis, without common factors."""
    cdef Request request
    request.given = kernel_input(data)
    cdef Call call = new_call()
    call.run(reduce_body, &request)
    cdef Parametrization curve = request.curve
    return take_poly(curve.x.num), take_poly(curve.x.den), take_poly(curve.y.num), take_poly(curve.y.den)


def fill_batch(points, weights, tol, double rtol, int workers, coefficients, boxes, errors, cnp.ndarray degrees):
    """Fills the four arrays. Returns how many rows went beyond doubles, and how many of those were done exactly."""
    cdef int side = points.shape[1]
    cdef BatchRun request
    request.batch = Batch(side - 1, doubles_in(points), doubles_in(weights), kernel_tol(tol), rtol, side, side,
                          doubles_out(coefficients), doubles_out(boxes), doubles_out(errors),
                          <int16_t *>cnp.PyArray_DATA(degrees))
    request.count = len(points)
    new_call(workers).run(implicitize_batch, &request)
    return request.escalations.beyond_doubles, request.escalations.exact


def evaluate(coefficients, box, x, y):
    """Values at x and y: contiguous float arrays of one shape."""
    values = np.empty(x.shape)
    cdef double ends[4]
    ends = box
    cdef Evaluation job = Evaluation(doubles_in(coefficients), coefficients.shape[0], coefficients.shape[1], &ends[0],
                                     doubles_in(x), doubles_in(y), doubles_out(values), values.size)
    new_call().run(evaluate_points, &job)
    return values

from .curve_input cimport CurveInput


# Either `inputs`, or a stack of curves of one degree of which `first` is the first.
cdef struct CurveSet:
    Py_ssize_t count
    const CurveInput *inputs
    CurveInput first


cdef inline CurveInput curve_at(const CurveSet *curves, Py_ssize_t index) noexcept nogil:
    if curves.inputs:
        return curves.inputs[index]
    cdef CurveInput given = curves.first
    given.points += index * 2 * (given.degree + 1)
    if given.weights:
        given.weights += index * (given.degree + 1)
    return given

from ..algebra.plane cimport Vector
from .local_equation cimport LocalEquation


cdef bint find_sign_change(const LocalEquation *equation, Vector centre, Vector along, double radius,
                           Vector *reach) noexcept nogil

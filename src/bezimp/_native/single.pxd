from .arena cimport Arena
from .basis cimport Grid
from .externs cimport Q
from .parametrization cimport Parametrization, Source


cdef struct Request:
    Source source
    int method
    bint normalize
    double tol, rtol
    double box[4]
    bint box_given
    # Results. The equation is `scale` times `power` or `coefficients`; without a scale, those themselves.
    Parametrization curve
    Grid power
    Q *scale
    double *coefficients
    double *plain
    int total
    double error


cdef Request new_request(Source source, int method, bint normalize, double tol, double rtol) noexcept nogil
cdef void find_exact_equation(Arena *arena, void *context) noexcept nogil
cdef void find_float_equation(Arena *arena, void *context) noexcept nogil

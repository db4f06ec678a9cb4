from ..algebra.fraction cimport Fraction
from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z


# A curve (x / w, y / w) that is traced once, with no factor common to x, y and w.
cdef struct ProperForm:
    int degree
    # The coefficients of t**k in x, y and w are at 3k, 3k + 1 and 3k + 2. They are coprime.
    Z *terms
    # Whether the curve as given, over its least common denominator, had such a factor.
    bint cancelled
    # How often that curve is traced, and the new parameter as a function of the old.
    int index
    Fraction inner


cdef ProperForm reduced_terms(Arena *arena, const CurveInput *given) noexcept nogil

"""Exact curve parameters, as Python asks for them. Each is (polynomial, low, bits, exact), the fields of a Root."""

from ..algebra.basis cimport clear_denominators
from ..algebra.poly cimport Poly, integer, padded
from ..algebra.roots cimport Root, Roots, isolate, refine
from ..curves.curve_input cimport CurveInput
from ..curves.parametrization cimport point_preimage
from ..equations.algebraic_curve cimport algebraic_curve
from ..intersection.exact.substitution cimport ExactPair, exact_pair, intersect_exactly
from ..intersection.results cimport ExactIntersections
from ..runtime.arena cimport Arena, allocate, integers
from ..runtime.externs cimport Q
from ..runtime.gmp cimport mpz_set, take_integer
from .arrays cimport take_integers
from .call cimport Call, new_call
from .curve_data cimport CurveData, kernel_input

from gmpy2 import mpq


cdef struct ExactRequest:
    CurveInput a, b
    Q *numbers
    int count
    long long bits
    # Results.
    Roots roots
    Root root


cdef Root own_copy(Arena *arena, const Root *root) noexcept nogil:
    """Roots share their polynomials, and Python is about to take the numbers."""
    cdef Root copy = Root(padded(arena, root.p, root.p.degree), integers(arena, 1), root.bits, root.exact)
    mpz_set(copy.low, root.low)
    return copy


cdef list take_roots(Roots roots):
    cdef Root root
    cdef list result = []
    for root in roots.items[:roots.count]:
        result.append((take_integers(root.p.c, root.p.degree + 1).tolist(), take_integer(root.low), root.bits,
                       root.exact))
    return result


cdef void contacts_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactRequest *request = <ExactRequest *>context
    cdef ExactPair pair = exact_pair(arena, &request.a, &request.b)
    cdef ExactIntersections found = intersect_exactly(arena, &pair)
    cdef Root *roots = <Root *>allocate(arena, 2 * found.contact_count * sizeof(Root))
    cdef int k
    for k in range(found.contact_count):
        roots[2 * k], roots[2 * k + 1] = own_copy(arena, found.contacts[k].s), own_copy(arena, found.contacts[k].t)
    request.roots = Roots(2 * found.contact_count, roots)


def exact_contacts(CurveData a, CurveData b):
    """s and t of each hit in turn, in no set order."""
    cdef ExactRequest request
    request.a, request.b = kernel_input(a), kernel_input(b)
    cdef Call call = new_call()
    call.run(contacts_body, &request)
    return take_roots(request.roots)


cdef void inversion_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactRequest *request = <ExactRequest *>context
    request.roots = isolate(arena, point_preimage(arena, algebraic_curve(arena, &request.a).map, request.numbers))
    cdef int k
    for k in range(request.roots.count):
        request.roots.items[k] = own_copy(arena, request.roots.items + k)


def invert_exactly(CurveData curve, x, y):
    cdef ExactRequest request
    cdef Call call = new_call()
    request.a, request.numbers = kernel_input(curve), call.views([x, y])
    call.run(inversion_body, &request)
    return take_roots(request.roots)


cdef void refinement_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactRequest *request = <ExactRequest *>context
    request.root.low = clear_denominators(arena, request.numbers, request.count + 1, integer(arena, 1))
    request.root.p = Poly(request.count - 1, request.root.low + 1)
    refine(arena, &request.root, request.bits)


def refine_root(polynomial, low, long long bits, long long wanted_bits):
    """The new low, bits and exact."""
    cdef ExactRequest request
    cdef Call call = new_call()
    request.numbers, request.count = call.views([mpq(value) for value in (low, *polynomial)]), len(polynomial)
    request.root.bits, request.root.exact, request.bits = bits, False, wanted_bits
    call.run(refinement_body, &request)
    return take_integer(request.root.low), request.root.bits, request.root.exact

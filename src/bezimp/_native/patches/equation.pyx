"""The irreducible equation of any rational surface: settles the degenerate cases, and scales the result."""

from ..algebra.basis cimport Grid, clear_denominators
from ..algebra.poly cimport Poly, content, integer, trimmed
from ..equations.equation cimport normalized
from ..runtime.arena cimport checkpoint, fail, integers, require_memory
from ..runtime.externs cimport NOT_A_SURFACE, ZERO_DENOMINATOR
from ..runtime.gmp cimport bit_length, is_one, mpz_divexact, mpz_lcm, mpz_mul, mpz_pow_ui, mpz_set_si, swap
from .common_factor cimport without_common_factor
from .cone cimport cone_equation
from .degenerate cimport has_area, has_normal_along, plane_of
from .inner_map cimport without_inner_maps
from .modular cimport Cube, certified_equation
from .surface cimport SAMPLE_V, Surface, part_size, surface_term, trimmed_surface


cdef Z *remove_contents(Arena *arena, Surface surface) noexcept nogil:
    """Each only scales a coordinate, but would lengthen the equation's terms."""
    cdef Z *contents = integers(arena, 4)
    cdef Z *terms
    cdef int part, k
    for part in range(4):
        terms = surface_term(surface, part, 0, 0)
        content(arena, contents + part, terms, part_size(surface))
        for k in range(part_size(surface)):
            mpz_divexact(terms + k, terms + k, contents + part)
    return contents


cdef Cube plane_cube(Arena *arena, Z *plane) noexcept nogil:
    cdef Cube result = Cube(1, integers(arena, 8))
    cdef int part
    for part in range(4):
        swap(result.terms + (4 >> part), plane + part)
    return result


cdef void set_power(Arena *arena, SurfaceRequest *request, Cube cube) noexcept nogil:
    """At its true degree in each variable. This takes the cube's numbers."""
    cdef int side = cube.degree + 1, i, j, k
    cdef int *degrees = request.degrees
    degrees[0] = degrees[1] = degrees[2] = 0
    for i in range(side):
        for j in range(side - i):
            for k in range(side - i - j):
                if cube.terms[(i * side + j) * side + k].size:
                    degrees[0], degrees[1], degrees[2] = i, max(degrees[1], j), max(degrees[2], k)
    request.power = integers(arena, (degrees[0] + 1) * (degrees[1] + 1) * (degrees[2] + 1))
    for i in range(degrees[0] + 1):
        for j in range(degrees[1] + 1):
            for k in range(degrees[2] + 1):
                swap(request.power + (i * (degrees[1] + 1) + j) * (degrees[2] + 1) + k,
                     cube.terms + (i * side + j) * side + k)


cdef void restore_contents(Arena *arena, Cube cube, const Z *contents) noexcept nogil:
    """In the homogeneous equation, each coordinate is multiplied by the contents' common multiple over its own."""
    cdef int side = cube.degree + 1, part, i, j, k
    cdef Z *powers = integers(arena, 4 * side + 2)
    cdef Z *multiple = powers + 4 * side
    cdef Z *factor = multiple + 1
    cdef Z *term
    mpz_set_si(multiple, 1)
    for part in range(4):
        mpz_lcm(multiple, multiple, contents + part)
    require_memory(arena, side * side * side / 6.0 * cube.degree * bit_length(multiple) / 8)
    for part in range(4):
        mpz_divexact(factor, multiple, contents + part)
        for i in range(side):
            mpz_pow_ui(powers + part * side + i, factor, i)
    for i in range(0 if is_one(multiple) else side):
        for j in range(side - i):
            checkpoint(arena)
            mpz_mul(multiple, powers + i, powers + side + j)
            for k in range(side - i - j):
                term = cube.terms + (i * side + j) * side + k
                mpz_mul(factor, powers + 2 * side + k, powers + 3 * side + cube.degree - i - j - k)
                mpz_mul(factor, factor, multiple)
                mpz_mul(term, term, factor)


cdef void find_surface_equation(Arena *arena, void *context) noexcept nogil:
    cdef SurfaceRequest *request = <SurfaceRequest *>context
    cdef int size = (request.m + 1) * (request.n + 1)
    cdef Surface surface = Surface(request.m, request.n,
                                   clear_denominators(arena, request.terms, 4 * size, integer(arena, 1)))
    if trimmed(Poly(size - 1, surface_term(surface, 3, 0, 0))).degree < 0:
        fail(arena, ZERO_DENOMINATOR)
    surface = trimmed_surface(arena, surface)
    cdef Z *plane = plane_of(arena, surface)
    # A flat patch needs no lowest terms, and so has no limit.
    if not (plane and has_normal_along(arena, surface, SAMPLE_V)):
        surface = without_common_factor(arena, surface)
        if not has_area(arena, surface):
            fail(arena, NOT_A_SURFACE)
    cdef Z *contents
    cdef Cube cube
    if plane:
        cube = plane_cube(arena, plane)
    else:
        surface = without_inner_maps(arena, surface)
        contents = remove_contents(arena, surface)
        if not cone_equation(arena, surface, &cube):
            cube = certified_equation(arena, surface)
        restore_contents(arena, cube, contents)
    set_power(arena, request, cube)
    normalized(arena, Grid(request.degrees[0] + 1, (request.degrees[1] + 1) * (request.degrees[2] + 1), request.power))

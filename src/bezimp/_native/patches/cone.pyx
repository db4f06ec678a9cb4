"""The equation of a cone from that of a plane curve. A cylinder is a cone whose vertex is at infinity.

docs/internals/bounds.md has the proof, under "Cones and cylinders".
"""

from ..algebra.basis cimport Grid, entry
from ..algebra.fraction cimport Fraction
from ..algebra.poly cimport Poly, combination, equal, height, primitive, product, taylor_shift, trimmed, value_at
from ..curves.parametrization cimport Parametrization
from ..equations.equation cimport equation_of, normalized, total_degree
from ..runtime.arena cimport Mark, checkpoint, integers, release, require_memory
from ..runtime.externs cimport METHOD_AUTO, Z
from ..runtime.gmp cimport mpz_addmul, mpz_mul, mpz_neg, mpz_pow_ui, mpz_set, swap
from .degenerate cimport plane_of
from .surface cimport SAMPLE_V, curve_in_u, new_surface, surface_term, transposed


# From a vertex V, coordinate i becomes V[axis] * X[i] - V[i] * X[axis], for each of the three others.
# `factor` is V[axis], which is not zero, and `offsets` has those V[i].
cdef struct Projection:
    int axis
    int others[3]
    Z *factor
    Z *offsets


cdef bint find_vertex(Arena *arena, Surface surface, Projection *projection) noexcept nogil:
    """Whether the chords of two curves u = constant meet. The projection is from that point."""
    cdef Surface points = new_surface(arena, 1, 1)  # Four points, as the parts of which `plane_of` finds a relation.
    cdef Z *vertex = integers(arena, 4)
    cdef Poly curve
    cdef int part, i, j
    for part in range(4):
        for j in range(2):
            curve = curve_in_u(arena, surface, part, SAMPLE_V + j, False)
            for i in range(2):
                swap(surface_term(points, 2 * i + j, 0, 0) + part, value_at(arena, curve, SAMPLE_V + i))
    cdef Z *relation = plane_of(arena, points)
    for j in range(2 if relation else 0):
        for part in range(4):
            mpz_addmul(vertex + part, relation + j, surface_term(points, j, 0, 0) + part)
    cdef Poly coordinates = trimmed(Poly(3, vertex))
    if coordinates.degree < 0:
        return False
    coordinates = primitive(arena, coordinates)
    projection.axis, projection.factor = coordinates.degree, coordinates.c + coordinates.degree
    projection.offsets = integers(arena, 3)
    for i in range(3):
        projection.others[i] = i + (i >= projection.axis)
        if i < projection.axis:
            mpz_set(projection.offsets + i, coordinates.c + i)
    return True


cdef bint find_profile(Arena *arena, Surface by_v, const Projection *projection, Poly *profile) noexcept nogil:
    """Whether the projected surface is one curve in u, whatever v is. `by_v` is the transposed surface."""
    cdef Poly row[3]
    cdef Mark mark
    cdef int j, i
    profile[2].degree = -1
    for j in range(by_v.m + 1):
        mark = arena.top
        for i in range(3):
            row[i] = combination(arena, projection.factor, row_in_u(by_v, projection.others[i], j),
                                 projection.offsets + i, row_in_u(by_v, projection.axis, j))
        if profile[2].degree < 0:
            if row[2].degree < 0 and max(row[0].degree, row[1].degree) >= 0:
                return False
            profile[0], profile[1], profile[2] = row[0], row[1], row[2]
            continue
        for i in range(2):
            checkpoint(arena)
            if not equal(product(arena, row[i], profile[2]), product(arena, row[2], profile[i])):
                return False
        release(arena, mark)
    return profile[2].degree >= 0


cdef inline Poly row_in_u(Surface by_v, int part, int j) noexcept nogil:
    return trimmed(Poly(by_v.n, surface_term(by_v, part, j, 0)))


cdef Cube substituted(Arena *arena, Grid curve, const Projection *projection) noexcept nogil:
    """The curve's homogeneous equation at the projected coordinates."""
    cdef int degree = total_degree(curve), side = degree + 1, i, p, q, k, rest
    cdef double growth = max(height(Poly(2, projection.offsets)), height(Poly(0, projection.factor))) + 2
    cdef double bits = height(Poly(curve.rows * curve.columns - 1, curve.c)) + degree * growth
    require_memory(arena, side * side * side * (bits / 48 + sizeof(Z)))
    cdef Cube cube = Cube(degree, integers(arena, side * side * side))
    cdef int[4] strides = [side * side, side, 1, 0]
    cdef int along = strides[projection.axis]
    cdef int across[3]
    cdef Z *powers = integers(arena, side)
    cdef Z *offsets = integers(arena, 3)
    cdef Z *line
    for i in range(3):
        across[i] = strides[projection.others[i]]
        mpz_neg(offsets + i, projection.offsets + i)
    for p in range(side):
        mpz_pow_ui(powers + p, projection.factor, p)
    for p in range(min(side, curve.rows)):
        for q in range(min(side - p, curve.columns)):
            swap(cube.terms + p * across[0] + q * across[1] + (degree - p - q) * across[2], entry(curve, p, q))
    for i in range(3):
        for p in range(side):
            for q in range(side - p):
                checkpoint(arena)
                rest = degree - p - q
                line = cube.terms + p * across[(i + 1) % 3] + q * across[(i + 2) % 3] + rest * along
                taylor_shift(arena, line, rest, across[i] - along, offsets + i)
                for k in range(rest + 1 if i == 2 else 0):
                    mpz_mul(line + k * (across[i] - along), line + k * (across[i] - along), powers + p + q + k)
    return cube


cdef bint cone_equation(Arena *arena, Surface surface, Cube *result) noexcept nogil:
    """Whether the lines of one parameter all pass through one point. The surface must have an area and not be flat."""
    cdef Mark mark = arena.top
    cdef Surface other = transposed(arena, surface)
    cdef Projection projection
    cdef Poly profile[3]
    cdef Parametrization curve
    cdef int _
    for _ in range(2):
        if find_vertex(arena, surface, &projection) and find_profile(arena, other, &projection, profile):
            curve = Parametrization(Fraction(profile[0], profile[2]), Fraction(profile[1], profile[2]))
            result[0] = substituted(arena, normalized(arena, equation_of(arena, curve, METHOD_AUTO)), &projection)
            return True
        surface, other = other, surface
    release(arena, mark)
    return False

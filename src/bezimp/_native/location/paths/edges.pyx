"""Turns segments into edges of nearly straight pieces with positive weights."""

from libc.math cimport INFINITY
from libc.string cimport memset

from ...algebra.binomials cimport binomial_row
from ...algebra.double_double cimport DoubleDouble, divide
from ...algebra.fraction cimport degree_of
from ...algebra.plane cimport Vector, moved, norm, stretched, taxicab
from ...algebra.poly cimport product, value_at
from ...algebra.roots cimport isolate
from ...algebra.rounding cimport round_ratio
from ...curves.control_points cimport has_one_signed_weights
from ...curves.parametrization cimport Parametrization, cancel_factors, parametrize
from ...runtime.arena cimport Mark, doubles, enlarge, release
from ...runtime.externs cimport UNDERFLOW
from ..even_arcs cimport EvenArc, EvenArcs, ParameterMap, fitted_arcs, has_even_weights
from ..polygon cimport Polygon, velocity_numerator
from .packed cimport MEAN_ERROR, NO_CHORD, PathPiece, chord_share, form_count, forms_of, halve_polygon, polygon_of


cdef enum:
    # A piece is halved at most so often to make it thin.
    THINNING_LEVELS = 3
    # Above this degree the search behind `nearest` for one curve is as fast as the forms.
    HIGHEST_PLAIN_DEGREE = 16

# A piece is thin if it is within this share of its size from its chord.
cdef double THIN_SHARE = 1.0 / 12
# A scaled coordinate must leave room for its square.
cdef double LARGEST_COORDINATE = 1e100
# Four of the smallest doubles: over the rounding of a tiny exact curve and point, before they are scaled.
cdef double SUBNORMAL_ERROR = 2e-323
# 2**-96 of a curve's own scale: over the error of an even arc, apart from what is relative to its coordinates.
cdef double ARC_ERROR = 1.3e-29


cdef bint lies_in_hull(const CurveInput *given) noexcept nogil:
    """Whether the curve's doubles describe it, with weights of one sign."""
    return given.points and has_one_signed_weights(given)


cdef void add_values(Arena *arena, PackedPath *path, int count) noexcept nogil:
    cdef int _
    for _ in range(count):
        path.values = <double *>enlarge(arena, path.values, path.value_count, sizeof(double))
        path.value_count += 1
    memset(path.values + path.value_count - count, 0, count * sizeof(double))


cdef void distance_forms(Arena *arena, const Polygon *polygon, int count, double *forms) noexcept nogil:
    """Rows a, b, c such that a - b x - c y are Bernstein coefficients with the sign of the slope of the distance."""
    cdef Mark mark = arena.top
    cdef int n = polygon.degree, m = count - 1 - n, i, j
    cdef double *c = doubles(arena, 3 * (n + 1))
    cdef const double *own = binomial_row(arena, n)
    cdef const double *whole = binomial_row(arena, count - 1)
    cdef double share
    for i in range(n + 1):
        c[2 * (n + 1) + i] = share = polygon.weights[i] if polygon.weights else 1
        c[i], c[n + 1 + i] = share * polygon.points[i].x, share * polygon.points[i].y
    cdef const double *velocity = velocity_numerator(arena, c, n, polygon.weights != NULL)
    for i in range(n + 1):
        for j in range(m + 1):
            share = own[i] / whole[i + j]
            forms[3 * (i + j)] += share * (c[i] * velocity[j] + c[n + 1 + i] * velocity[m + 1 + j])
            forms[3 * (i + j) + 1] += share * c[2 * (n + 1) + i] * velocity[j]
            forms[3 * (i + j) + 2] += share * c[2 * (n + 1) + i] * velocity[m + 1 + j]
    release(arena, mark)


cdef void add_pieces(Arena *arena, PackedPath *path, const Polygon *polygon, Vector origin, ParameterMap parameters,
                     double u0, double u1, int levels, double *memory) noexcept nogil:
    """`memory` has room for the halves of all levels."""
    cdef int n = polygon.degree, i
    cdef Vector first = polygon.points[0], chord = moved(polygon.points[n], -1, first), point
    cdef PathPiece piece = PathPiece(n, polygon.weights != NULL, False, path.value_count, u0, u1, parameters,
                                     moved(origin, 1, first), 0, 0, 0)
    for i in range(1, n + 1):
        point = moved(polygon.points[i], -1, first)
        piece.size = max(piece.size, taxicab(point))
        piece.thickness = max(piece.thickness, norm(moved(point, -chord_share(chord, point), chord)))
    cdef Polygon halves[2]
    if levels and piece.thickness > THIN_SHARE * piece.size:
        halve_polygon(polygon, halves, memory)
        for i in range(2):
            add_pieces(arena, path, halves + i, origin, parameters, u0 + i * (u1 - u0) / 2,
                       u1 - (1 - i) * (u1 - u0) / 2, levels - 1, memory + 6 * (n + 1))
        return
    piece.error = polygon.error + MEAN_ERROR * (taxicab(piece.origin) + piece.size) + UNDERFLOW
    piece.error += SUBNORMAL_ERROR * path.scale
    piece.plain = n <= HIGHEST_PLAIN_DEGREE
    add_values(arena, path, (2 + piece.rational) * (n + 1) + 3 * piece.plain * form_count(&piece))
    cdef Polygon stored = polygon_of(path, &piece)
    for i in range(n + 1):
        stored.points[i] = moved(polygon.points[i], -1, first)
        if piece.rational:
            stored.weights[i] = polygon.weights[i] / polygon.weights[0]
    if piece.plain:
        distance_forms(arena, &stored, form_count(&piece), forms_of(path, &piece))
    path.pieces = <PathPiece *>enlarge(arena, path.pieces, path.piece_count, sizeof(PathPiece))
    path.pieces[path.piece_count] = piece
    path.piece_count += 1
    path.highest_degree = max(path.highest_degree, n)


cdef Polygon new_polygon(Arena *arena, int degree, bint rational) noexcept nogil:
    """With the memory that `add_pieces` needs after its weights."""
    cdef double *memory = doubles(arena, (3 + 6 * THINNING_LEVELS) * (degree + 1))
    cdef double *weights = memory + 2 * (degree + 1) if rational else NULL
    return Polygon(degree, <Vector *>memory, weights, 0, 0)


cdef bint add_polygon(Arena *arena, PackedPath *path, Polygon polygon, ParameterMap parameters) noexcept nogil:
    """Takes control points in the path's coordinates. False if they are too large."""
    cdef Vector origin = polygon.points[0]
    cdef int i
    for i in range(polygon.degree + 1):
        if not taxicab(polygon.points[i]) < LARGEST_COORDINATE:
            return False
        polygon.points[i] = moved(polygon.points[i], -1, origin)
        polygon.size = max(polygon.size, taxicab(polygon.points[i]))
    # This covers the rounding of an exact curve's doubles too.
    polygon.error += MEAN_ERROR * (taxicab(origin) + polygon.size)
    add_pieces(arena, path, &polygon, origin, parameters, 0, 1, THINNING_LEVELS, <double *>polygon.points + 3 *
               (polygon.degree + 1))
    return True


cdef bint add_arcs(Arena *arena, PackedPath *path, const CurveInput *given) noexcept nogil:
    """For a curve without poles whose weights are uneven or differ in sign. False if doubles cannot hold it."""
    cdef EvenArcs arcs = fitted_arcs(arena, given, LARGEST_COORDINATE)
    cdef double shrinkage = path.scale / arcs.scale
    cdef EvenArc arc
    cdef Polygon polygon
    cdef const DoubleDouble *c
    cdef int count, i
    if arcs.extent < INFINITY:
        return False
    for arc in arcs.items[:arcs.count]:
        c, count = arc.curve.c, arc.curve.degree + 1
        polygon = new_polygon(arena, arc.curve.degree, arc.curve.rational)
        polygon.error = ARC_ERROR * shrinkage
        for i in range(count):
            polygon.points[i] = Vector(divide(c[i], c[2 * count + i]).high * shrinkage,
                                       divide(c[count + i], c[2 * count + i]).high * shrinkage)
            if polygon.weights:
                polygon.weights[i] = c[2 * count + i].high
        if not add_polygon(arena, path, polygon, arc.parameters):
            return False
    return True


cdef bint add_hull(Arena *arena, PackedPath *path, const CurveInput *given) noexcept nogil:
    cdef Polygon polygon = new_polygon(arena, max(given.degree, 1), given.weights != NULL)
    cdef int i, k
    for i in range(polygon.degree + 1):
        k = min(i, given.degree)
        polygon.points[i] = Vector(given.points[2 * k] * path.scale, given.points[2 * k + 1] * path.scale)
        if given.weights:
            polygon.weights[i] = given.weights[k] / given.weights[0]
    return add_polygon(arena, path, polygon, ParameterMap(0, 1, 1))


cdef inline void count_pieces(PackedPath *path, Edge *edge, bint in_doubles) noexcept nogil:
    edge.piece_count = path.piece_count - edge.first_piece if in_doubles else 0


cdef void add_straight(Arena *arena, PackedPath *path, Edge *edge) noexcept nogil:
    cdef Polygon polygon = new_polygon(arena, 1, False)
    polygon.points[0], polygon.points[1] = edge.start, edge.end
    count_pieces(path, edge, add_polygon(arena, path, polygon, ParameterMap(0, 1, 1)))


cdef inline Vector exact_end(Arena *arena, Parametrization curve, int t, double scale) noexcept nogil:
    return Vector(round_ratio(arena, value_at(arena, curve.x.num, t), value_at(arena, curve.x.den, t)) * scale,
                  round_ratio(arena, value_at(arena, curve.y.num, t), value_at(arena, curve.y.den, t)) * scale)


cdef Edge segment_edge(Arena *arena, PackedPath *path, Py_ssize_t segment) noexcept nogil:
    """Adds its pieces to the path."""
    cdef const CurveInput *given = path.segments + segment
    cdef Edge edge = Edge(segment, NO_CHORD, Vector(0, 0), Vector(0, 0), path.piece_count, 0)
    cdef const Vector *points = <const Vector *>given.points
    if has_even_weights(given):
        edge.start, edge.end = stretched(points[0], path.scale), stretched(points[given.degree], path.scale)
        count_pieces(path, &edge, add_hull(arena, path, given))
        return edge
    cdef Parametrization exact = parametrize(arena, given)
    cancel_factors(arena, &exact)
    if isolate(arena, product(arena, exact.x.den, exact.y.den)).count:
        path.has_pole = True
        return edge
    edge.start, edge.end = exact_end(arena, exact, 0, path.scale), exact_end(arena, exact, 1, path.scale)
    if degree_of(exact.x) == 0 and degree_of(exact.y) == 0:
        add_straight(arena, path, &edge)
    elif points:
        count_pieces(path, &edge, add_arcs(arena, path, given))
    return edge


cdef Edge chord_edge(Arena *arena, PackedPath *path, const Edge *before, const Edge *after) noexcept nogil:
    cdef Edge edge = Edge(before.segment, after.segment, before.end, after.start, path.piece_count, 0)
    add_straight(arena, path, &edge)
    return edge

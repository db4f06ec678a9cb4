"""Cuts a curve with very uneven weights into pieces on which a double can hold the parameter.

In the odds r = t / (1 - t), control point i has the share C(n, i) w_i r**i. The curve moves only near the odds at which
the largest share passes from one point to another. Those are the edges of the Newton polygon of the shares.
"""

from libc.math cimport INFINITY, fabs, hypot, isfinite, ldexp, log2, lround

from ..algebra.basis cimport homogeneous_form, integer_binomials
from ..algebra.poly cimport Poly
from ..algebra.rounding cimport round_rational
from ..curves.control_points cimport bounding_box, largest_coordinate
from ..curves.curve_input cimport input_of
from ..curves.parametrization cimport Parametrization, parametrize
from ..equations.algebraic_curve cimport Homogeneous, algebraic_curve
from ..location.even_arcs cimport weight_ratio
from ..runtime.arena cimport allocate, checkpoint, doubles, rationals
from ..runtime.externs cimport Q, Z
from ..runtime.gmp cimport (
    bit_length, mpq_add, mpq_canonicalize, mpq_div, mpq_mul, mpq_set_d, mpq_sub, mpz_mul_2exp, mpz_set, swap,
)
from .double_doubles.cover cimport LEAST_TOL
from .results cimport strictly_inside

cdef enum:
    # The exponent that stands for the odds at an end of the curve. No weight has so many bits.
    ENDLESS = 1 << 29
    # In bits: the edges of one piece lie within this range of odds, apart from what the binomials add.
    PIECE_RANGE = 24
    # With weights of both signs, errors are relative to a piece's largest weight, so pieces are shorter. One share
    # outweighs all others this far from the edges, apart from the binomials, and the weights there have one sign.
    MIXED_PIECE_RANGE = 10
    MIXED_MARGIN = 4

# Weights within this ratio are even as they are.
cdef double UNCUT_RATIO = 16
# In tol: a distance that the 1.0001 tol of the guarantee absorbs.
cdef double NEGLIGIBLE = 2.0 ** -15
# A weight above this share of the largest loses nothing to underflow.
cdef double LEAST_WEIGHT = 1e-250


# The upper hull of the points (i, log2 of share i at r = 1).
cdef struct NewtonPolygon:
    int edge_count
    int *vertices
    double *levels


cdef bint changes_sign(const CurveInput *given, Poly shares) noexcept nogil:
    """`shares` is read only for a curve that is not lossless."""
    cdef bint positive = False, negative = False
    cdef double value
    cdef int i
    for i in range((given.degree if given.lossless else shares.degree) + 1):
        value = given.weights[i] if given.lossless else shares.c[i].size
        positive, negative = positive or value > 0, negative or value < 0
    return positive and negative


cdef Poly in_odds(Arena *arena, Poly p, int degree) noexcept nogil:
    cdef Poly result = homogeneous_form(arena, p, degree)
    cdef int i
    for i in range((degree + 1) // 2):
        swap(result.c + i, result.c + degree - i)
    return result


cdef Homogeneous exact_shares(Arena *arena, const CurveInput *given) noexcept nogil:
    """x w, y w and w as polynomials in the odds."""
    cdef Parametrization curve = parametrize(arena, given)
    cdef Homogeneous form = Homogeneous(curve.x.num, curve.y.num, curve.x.den)
    if curve.x.den.c != curve.y.den.c:
        form = algebraic_curve(arena, given).form
    cdef int n = max(given.degree, form.x.degree, form.y.degree, form.w.degree)
    return Homogeneous(in_odds(arena, form.x, n), in_odds(arena, form.y, n), in_odds(arena, form.w, n))


cdef inline double edge_odds(const NewtonPolygon *polygon, int edge) noexcept nogil:
    """log2 of the odds at which the two ends of the edge have equal shares."""
    cdef int i = polygon.vertices[edge], j = polygon.vertices[edge + 1]
    return (polygon.levels[i] - polygon.levels[j]) / (j - i)


cdef NewtonPolygon newton_polygon(Arena *arena, double *levels, int degree) noexcept nogil:
    cdef NewtonPolygon polygon = NewtonPolygon(-1, <int *>allocate(arena, (degree + 1) * sizeof(int)), levels)
    cdef int i
    for i in range(degree + 1):
        if levels[i] == -INFINITY:
            continue
        polygon.edge_count += 1
        polygon.vertices[polygon.edge_count] = i
        while (polygon.edge_count > 1 and
               edge_odds(&polygon, polygon.edge_count - 1) <= edge_odds(&polygon, polygon.edge_count - 2)):
            polygon.edge_count -= 1
            polygon.vertices[polygon.edge_count] = i
    return polygon


cdef inline int mean_odds(const NewtonPolygon *polygon, int first, int last) noexcept nogil:
    return lround((edge_odds(polygon, first) + edge_odds(polygon, last)) / 2)


cdef inline int slowest_odds(const NewtonPolygon *polygon, int vertex) noexcept nogil:
    """Where the two vertices beside this one have equal shares."""
    cdef int i = polygon.vertices[vertex - 1], j = polygon.vertices[vertex + 1]
    return lround((polygon.levels[i] - polygon.levels[j]) / (j - i))


cdef bint rescale_weights(Arena *arena, const CurveInput *given, EvenPiece *piece) noexcept nogil:
    """The whole of a lossless curve, still lossless. False if a weight would underflow."""
    cdef double *weights = doubles(arena, given.degree + 1)
    cdef double top = -INFINITY
    cdef int i
    for i in range(given.degree + 1):
        top = max(top, log2(fabs(given.weights[i])) + i * piece.middle)
    for i in range(given.degree + 1):
        weights[i] = ldexp(given.weights[i], i * piece.middle - <int>top)
        if given.weights[i] != 0 and fabs(weights[i]) < LEAST_WEIGHT:
            return False
    piece.curve = input_of(given.degree, given.points, weights)
    return True


cdef Q *power_of_two(Arena *arena, int exponent) noexcept nogil:
    cdef Q *power = rationals(arena, 1)
    cdef Z *part = &power.num if exponent > 0 else &power.den
    mpq_set_d(power, 1)
    mpz_mul_2exp(part, part, max(exponent, -exponent))
    return power


cdef Q *piece_coefficients(Arena *arena, const Z *shares, int n, int start, int middle, int end) noexcept nogil:
    """Bernstein coefficients in u, where (1 - t) : t is (1 - u) (1, 2**start) + u 2**middle (2**-end, 1)."""
    cdef Q *c = rationals(arena, n + 1)
    cdef const Z *binomials = integer_binomials(arena, n)
    cdef Q *term = rationals(arena, 1)
    cdef Q *first = rationals(arena, 1) if start == -ENDLESS else power_of_two(arena, start)
    cdef Q *last = rationals(arena, 1) if end == ENDLESS else power_of_two(arena, -end)
    cdef Q *rest = power_of_two(arena, 0)
    cdef int level, i
    mpq_mul(term, first, last)
    mpq_sub(rest, rest, term)
    for i in range(n + 1):
        mpz_set(&c[i].num, shares + i)
        mpz_set(&c[i].den, binomials + i)
        mpq_canonicalize(c + i)
    for level in range(0 if end == ENDLESS else n):
        checkpoint(arena)
        for i in range(n, level, -1):
            mpq_mul(term, c + i - 1, last)
            mpq_add(c + i, c + i, term)
    for level in range(0 if start == -ENDLESS else n):
        checkpoint(arena)
        for i in range(n - level):
            mpq_mul(term, c + i + 1, first)
            mpq_mul(c + i, c + i, rest)
            mpq_add(c + i, c + i, term)
    for i in range(1, n + 1):
        mpq_mul(c + i, c + i, power_of_two(arena, i * middle))
    return c


cdef CurveInput exact_piece(Arena *arena, Homogeneous shares, int first, int last, int start, int middle,
                            int end) noexcept nogil:
    """From the control points `first` to `last`."""
    cdef int n = last - first, axis, i, k
    cdef double *points = doubles(arena, 2 * n + 2)
    cdef double *weights = doubles(arena, n + 1)
    cdef CurveInput piece = input_of(n, points, weights)
    cdef const Q *w = piece_coefficients(arena, shares.w.c + first, n, start, middle, end)
    cdef const Q *largest = NULL
    cdef Q *ratio = rationals(arena, 1)
    piece.lossless = False
    for axis in range(2):
        piece.lists[2 * axis] = piece_coefficients(arena, (shares.y.c if axis else shares.x.c) + first, n, start,
                                                   middle, end)
        piece.lists[2 * axis + 1], piece.lengths[2 * axis], piece.lengths[2 * axis + 1] = w, n + 1, n + 1
    for i in range(n + 1):
        if w[i].num.size and (not largest or bit_length(&w[i].num) - bit_length(&w[i].den) >
                              bit_length(&largest.num) - bit_length(&largest.den)):
            largest = w + i
    for i in range(n + 1):
        mpq_div(ratio, w + i, largest)
        weights[i] = round_rational(arena, ratio)
        k = i if w[i].num.size else largest - w  # A point without weight takes the place of another.
        for axis in range(2):
            mpq_div(ratio, piece.lists[2 * axis] + k, w + k)
            points[2 * i + axis] = round_rational(arena, ratio)
    return piece


cdef double size_of(const CurveInput *given) noexcept nogil:
    cdef double box[4]
    bounding_box(given, box)
    return (box[1] - box[0]) + (box[3] - box[2])


cdef inline double last_leg(const CurveInput *given) noexcept nogil:
    cdef const double *leg = given.points + 2 * (given.degree - 1)
    return hypot(leg[2] - leg[0], leg[3] - leg[1])


cdef EvenPieces cut_at_vertices(Arena *arena, Homogeneous shares, const NewtonPolygon *polygon, double longest,
                                double separate, int margin, double tol) noexcept nogil:
    """Where two edges are `separate` bits apart, the control points beyond their vertex have no say, and are left out.

    So are pieces of a negligible size. With a `margin`, what lies so many bits outside the edges is cut off too.
    """
    cdef int edges = polygon.edge_count, edge = 0, first = 0, start = -ENDLESS, end, last, final, low, high, k
    cdef int cuts[4]
    cdef int middles[3]
    cdef bint stops
    cdef EvenPieces pieces = EvenPieces(0, <EvenPiece *>allocate(arena, 3 * edges * sizeof(EvenPiece)), True)
    cdef EvenPiece *piece
    cdef char *apart = <char *>allocate(arena, edges + 1)
    for k in range(edges + 1):
        apart[k] = k == 0 or k == edges or edge_odds(polygon, k) - edge_odds(polygon, k - 1) > separate
    while edge < edges:
        final = edge + 1
        while not apart[final] and edge_odds(polygon, final) - edge_odds(polygon, edge) <= longest:
            final += 1
        k = final
        while not apart[k]:
            k += 1
        last = shares.w.degree if k == edges else polygon.vertices[k]
        end = ENDLESS if final == edges else max(slowest_odds(polygon, final), start + 1)
        low, high = lround(edge_odds(polygon, edge)) - margin, lround(edge_odds(polygon, final - 1)) + margin
        # Three parts, of which the outer ones may be empty.
        cuts[0], cuts[3] = start, end
        cuts[1] = low if margin and edge > 0 and start < low < end else start
        cuts[2] = high if margin and final < edges and cuts[1] < high < end else end
        middles[0], middles[1], middles[2] = low, mean_odds(polygon, edge, final - 1), high
        for k in range(3):
            if cuts[k] == cuts[k + 1]:
                continue
            piece = pieces.items + pieces.count
            piece.start, piece.middle, piece.end = cuts[k], middles[k], cuts[k + 1]
            stops = apart[final] and piece.end == end
            piece.curve = exact_piece(arena, shares, first, last, -ENDLESS if apart[edge] and piece.start == start else
                                      piece.start, piece.middle, ENDLESS if stops else piece.end)
            piece.stops_at_end = stops or last_leg(&piece.curve) <= 2 * tol
            pieces.count += size_of(&piece.curve) > NEGLIGIBLE * tol
        edge, start, first = final, end, last if apart[final] else first
    return pieces


cdef EvenPieces even_pieces(Arena *arena, const CurveInput *given, double tol) noexcept nogil:
    """For a curve that has its doubles, and a positive tol. The pieces are within 0.0001 tol of it."""
    cdef EvenPieces whole = EvenPieces(1, <EvenPiece *>allocate(arena, sizeof(EvenPiece)), False)
    whole.items[0] = EvenPiece(given[0], -ENDLESS, 0, ENDLESS, False)
    if not weight_ratio(given.weights, given.degree) > UNCUT_RATIO or tol < 2 * LEAST_TOL * largest_coordinate(given):
        return whole
    cdef Homogeneous shares = Homogeneous(Poly(-1, NULL), Poly(-1, NULL), Poly(-1, NULL))
    cdef int n = given.degree, i
    if not given.lossless:
        shares = exact_shares(arena, given)
        n = shares.w.degree
    cdef double *levels = doubles(arena, n + 1)
    cdef bint mixed = changes_sign(given, shares.w)
    cdef int margin = MIXED_MARGIN + lround(log2(n)) if mixed else 0
    cdef double binomial = 0, longest = (MIXED_PIECE_RANGE if mixed else PIECE_RANGE) + 2 * log2(n)
    for i in range(n + 1):
        if given.lossless:
            levels[i] = log2(fabs(given.weights[i])) + binomial
            binomial += log2(<double>(n - i) / (i + 1))
        elif shares.w.c[i].size:
            levels[i] = bit_length(shares.w.c + i)
        else:
            levels[i] = -INFINITY
            if shares.x.c[i].size or shares.y.c[i].size:  # A point at infinity has no share to compare.
                longest = INFINITY
    cdef NewtonPolygon polygon = newton_polygon(arena, levels, n)
    if polygon.edge_count < 1:
        return whole
    cdef double separate = INFINITY
    cdef int middle = mean_odds(&polygon, 0, polygon.edge_count - 1)
    if edge_odds(&polygon, polygon.edge_count - 1) - edge_odds(&polygon, 0) > longest:
        # Halfway between edges that are g bits apart, the shares on either side add up to under 2**(2 - g/2).
        separate = max(longest, 2 * (log2(size_of(given)) - log2(tol) - log2(NEGLIGIBLE) + 3))
    elif max(middle, -middle) < (MIXED_MARGIN if mixed else 1):
        return whole
    elif given.lossless:
        whole.items.middle = middle
        whole.changed = rescale_weights(arena, given, whole.items)
        if whole.changed:
            return whole
    if given.lossless:
        shares = exact_shares(arena, given)
    cdef EvenPieces pieces = cut_at_vertices(arena, shares, &polygon, longest, separate, margin, tol)
    for i in range(pieces.count):
        if not isfinite(largest_coordinate(&pieces.items[i].curve)):
            pieces.count = 0
            break
    whole.items.middle = 0
    return pieces if pieces.count else whole


cdef double whole_parameter(const EvenPieces *pieces, int index, double u) noexcept nogil:
    """It is 0 or 1 only at an end of the curve."""
    if not pieces.changed or u == 0 and index == 0 or u == 1 and index == pieces.count - 1:
        return u
    cdef const EvenPiece *piece = pieces.items + index
    cdef double odds
    if u == 0 or u == 1:
        odds = ldexp(1, piece.end if u else piece.start)
    else:
        odds = ldexp((u + ldexp(1 - u, piece.start - piece.middle)) / (1 - u + ldexp(u, piece.middle - piece.end)),
                     piece.middle)
    return strictly_inside(odds / (1 + odds) if odds < 1 else 1 - 1 / (1 + odds))

"""Where a curve comes closest to a point: the roots of (curve - point) . velocity, isolated in Bernstein form.

The curve is subdivided rather than that product, whose coefficients so keep their relative accuracy near cusps.
"""

from libc.math cimport INFINITY, copysign, fabs, hypot, isfinite, sqrt
from libc.string cimport memcpy, memset

from ..algebra.binomials cimport binomial_row
from ..algebra.de_casteljau cimport halve_coefficients
from ..algebra.double_double cimport multiply, subtract
from ..runtime.arena cimport CHECKPOINT_DEGREE, Mark, checkpoint, doubles, fail, release
from ..runtime.externs cimport TOO_LARGE, ULP
from .double_double_curve cimport Sample, sample, scale_for
from .sorted_lists cimport insert_sorted

cdef enum:
    MAX_DEPTH = 52
    # Past this the product's binomials overflow.
    HIGHEST_PRODUCT_DEGREE = 1000

# The noise that each degree adds to a piece's coefficients, relative to their size: a shade over one rounding.
cdef double LEVEL_NOISE = 1.2e-16
# In units of the pieces' rounding: how far a foot may be hidden by it, and up to what distance its digits matter.
cdef double HIDDEN_RANGE = 64, REFINED_RANGE = 1e6
# A point farther off than this fraction of the coordinates gains nothing from the last bit of t.
cdef double TANGENT_RANGE = 1e-3
# After a Newton step this short, the next would be below an ulp.
cdef double CONVERGED_STEP = 1e-11


cdef struct Search:
    Arena *arena
    const DoubleDoubleCurve *curve
    Point point
    int degree, product_degree
    # Pieces farther off than `reach` are dropped. It shrinks to the best distance found unless it is a tolerance.
    double reach
    bint shrinks
    # The rounding error of a piece's control points, and the power of two that those are scaled by.
    double noise, magnification
    Feet feet
    # Binomials of the curve's degree, the velocity's and the product's.
    const double *own
    const double *of_speed
    const double *of_product
    double *product
    double *scratch


cdef double distance_at(const DoubleDoubleCurve *curve, double t, Point point) noexcept nogil:
    """From the curve within an ulp of t, which on a fast curve is far more than an ulp of distance."""
    cdef Sample at = sample(curve, t)
    cdef double dx = subtract(at.point.x, point.x).high, dy = subtract(at.point.y, point.y).high
    cdef double step = -(dx * at.vx + dy * at.vy) / (at.vx * at.vx + at.vy * at.vy)
    # Within an ulp of a pole the tangent is no guide: it would lead back from any distance.
    if (0 < t < 1 and fabs(step) < ULP * t and
            hypot(dx, dy) < TANGENT_RANGE * max(hypot(point.x.high, point.y.high), 1)):
        dx, dy = dx + step * at.vx, dy + step * at.vy
    return hypot(dx, dy) if isfinite(dx + dy) else INFINITY


cdef Foot newton_refined(const Search *search, double t) noexcept nogil:
    """Newton's method in double-doubles, where the point is so close that the last digits of t matter."""
    cdef Foot foot = Foot(t, distance_at(search.curve, t, search.point)), better
    cdef Sample at
    cdef int _
    for _ in range(8 if foot.distance < REFINED_RANGE * search.noise and 0 < t < 1 else 0):
        at = sample(search.curve, foot.t)
        better.t = foot.t - ((subtract(at.point.x, search.point.x).high * at.vx +
                              subtract(at.point.y, search.point.y).high * at.vy) / (at.vx * at.vx + at.vy * at.vy))
        if not 0 <= better.t <= 1 or better.t == foot.t:
            break
        better.distance = distance_at(search.curve, better.t, search.point)
        if not better.distance < foot.distance:
            break
        foot = better
    return foot


cdef Foot ternary_search(const Search *search, Foot foot, double end) noexcept nogil:
    """The nearest place before the curve, on its way to `end`, is twice as far from the point as it is now."""
    cdef double near = foot.t, far = end, step = 1e-17, third
    cdef int _
    while step < fabs(end - near):
        if distance_at(search.curve, near + copysign(step, end - near), search.point) > 2 * foot.distance:
            far = near + copysign(step, end - near)
            break
        step *= 2
    for _ in range(30):
        third = (far - near) / 3
        if distance_at(search.curve, near + third, search.point) < distance_at(search.curve, far - third, search.point):
            far -= third
        else:
            near += third
    return Foot(near, distance_at(search.curve, near, search.point))


cdef void record(Search *search, Foot foot) noexcept nogil:
    if not foot.distance <= search.reach:
        return
    if search.shrinks:
        search.reach = foot.distance
    search.feet.items = insert_sorted(search.arena, search.feet.items, &search.feet.count, &foot)


cdef void consider(Search *search, double t) noexcept nogil:
    cdef Foot foot = newton_refined(search, t)
    record(search, foot)
    # So near an end or a cusp, a foot is lost in the rounding of the pieces, and Newton's method cannot start.
    if not search.shrinks and search.reach < foot.distance < HIDDEN_RANGE * search.noise:
        record(search, ternary_search(search, foot, 0))
        record(search, ternary_search(search, foot, 1))


cdef int weight_sign(const double *piece, int count) noexcept nogil:
    """The sign that all weights share, or 0."""
    cdef int i
    for i in range(count):
        if not piece[2 * count + i] * (1 if piece[2 * count] > 0 else -1) > 0:
            return 0
    return 1 if piece[2 * count] > 0 else -1


cdef double hull_distance(const double *piece, int count) noexcept nogil:
    cdef double squares = 0, low, high, value
    cdef int axis, i
    for axis in range(2):
        low, high = INFINITY, -INFINITY
        for i in range(count):
            value = piece[axis * count + i] / piece[2 * count + i]
            low, high = min(low, value), max(high, value)
        value = max(low, -high, 0.0)
        squares += value * value
    return sqrt(squares)


cdef double build_product(Search *search, const double *piece) noexcept nogil:
    """D . (D'w - Dw') for the homogeneous offset D, or D . D' without weights. Returns the coefficients' noise."""
    cdef int n = search.degree, count = n + 1, speed_degree = search.product_degree - n, axis, i, j
    cdef const double *own = search.own
    cdef const double *of_speed = search.of_speed
    cdef const double *w = piece + 2 * count
    cdef const double *d
    cdef double *speed = search.scratch
    cdef double largest_weight = 0, farthest = 0, fastest = 0, term
    memset(search.product, 0, (search.product_degree + 1) * sizeof(double))
    for i in range(count):
        largest_weight = max(largest_weight, fabs(w[i]))
    for axis in range(2):
        d = piece + axis * count
        memset(speed, 0, (speed_degree + 1) * sizeof(double))
        for i in range(n):
            if not search.curve.rational:
                speed[i] = of_speed[i] * (d[i + 1] - d[i])
                continue
            for j in range(i + 1, count):
                term = d[j] / largest_weight * (w[i] / largest_weight) - d[i] / largest_weight * (w[j] / largest_weight)
                speed[i + j - 1] += (j - i) * own[i] * own[j] / n * term
        for j in range(speed_degree + 1):
            fastest = max(fastest, fabs(speed[j]) / of_speed[j])
        for i in range(count):
            term = d[i] / largest_weight
            farthest = max(farthest, fabs(term))
            for j in range(speed_degree + 1):
                search.product[i + j] += term * own[i] * speed[j]
    for i in range(search.product_degree + 1):
        search.product[i] /= search.of_product[i]
    return search.noise * search.magnification * (4 * farthest + 2 * fastest)


cdef double product_root(Search *search) noexcept nogil:
    """The one sign change of the product in (0, 1), by Newton's method inside a bracket."""
    cdef int degree = search.product_degree, level, i, _
    cdef double *c = search.scratch
    cdef double low = 0, high = 1, u = 0.5, slope = 0, following, side = 0
    for i in range(degree, -1, -1):
        side = search.product[i] if search.product[i] else side
    for _ in range(60):
        memcpy(c, search.product, (degree + 1) * sizeof(double))
        for level in range(degree, 0, -1):
            slope = c[1] - c[0]
            for i in range(level):
                c[i] += u * (c[i + 1] - c[i])
        if (c[0] > 0) == (side > 0):
            low = u
        else:
            high = u
        following = u - c[0] / (degree * slope)
        if fabs(following - u) < CONVERGED_STEP and low <= following <= high:
            return following
        u = following if low < following < high else (low + high) / 2
    return u


cdef bint noise_hides_end(const Search *search, const double *piece, int end) noexcept nogil:
    """Whether the piece reaches so much farther from the point than that end that its noise may hide a foot there."""
    cdef int count = search.degree + 1, i
    cdef double offset = fabs(piece[end]) + fabs(piece[count + end]), largest = 0
    for i in range(2 * count):
        largest = max(largest, fabs(piece[i]))
    return search.noise * search.magnification * fabs(piece[2 * count + end]) < offset < largest / 8


cdef void search_piece(Search *search, double *piece, double start, double width, int depth) noexcept nogil:
    """`piece` has room after it for the pieces of all deeper levels."""
    cdef int count = search.degree + 1, last = search.product_degree, side = weight_sign(piece, count), i, axis
    if count > CHECKPOINT_DEGREE:
        checkpoint(search.arena)
    if side and hull_distance(piece, count) > (search.reach + HIDDEN_RANGE * search.noise) * search.magnification:
        return
    cdef double noise = build_product(search, piece), previous = 0
    cdef double *c = search.product
    cdef int changes = 0, unsure = 0
    for i in range(last + 1):
        if fabs(c[i]) > noise:
            changes += previous != 0 and (previous > 0) != (c[i] > 0)
            previous = c[i]
        else:
            c[i] = 0
            unsure += 0 < i < last or noise_hides_end(search, piece, search.degree if i else 0)
    if previous == 0 or depth == MAX_DEPTH:
        consider(search, start + width / 2)
    elif changes > 1 or unsure:
        for axis in range(3):  # The left half goes one level down, and the right half stays here.
            halve_coefficients(piece + axis * count, search.degree, 1, piece + (3 + axis) * count)
        search_piece(search, piece + 3 * count, start, width / 2, depth + 1)
        search_piece(search, piece, start + width / 2, width / 2, depth + 1)
    else:
        for i in range(2):
            if c[i * last] == 0:
                consider(search, start + i * width)
        if changes and side * previous >= 0:
            consider(search, start + width * product_root(search))


cdef Feet find_feet(Arena *arena, const DoubleDoubleCurve *curve, Point point, double reach,
                    bint shrinks) noexcept nogil:
    """Both ends and the local minima, as far as they are within reach, in order."""
    cdef int n = curve.degree, count = n + 1, product_degree = 3 * n - 2 if curve.rational else 2 * n - 1, i
    if product_degree > HIGHEST_PRODUCT_DEGREE:
        fail(arena, TOO_LARGE)
    cdef double *memory = doubles(arena, 2 * (product_degree + 2) + 3 * count * (MAX_DEPTH + 1))
    cdef double *piece = memory + 2 * (product_degree + 2)
    cdef double size = 0
    for i in range(count):
        piece[i] = subtract(curve.c[i], multiply(point.x, curve.c[2 * count + i])).high
        piece[count + i] = subtract(curve.c[count + i], multiply(point.y, curve.c[2 * count + i])).high
        piece[2 * count + i] = curve.c[2 * count + i].high
    cdef bint plain = weight_sign(piece, count)
    for i in range(2 * count):
        size = max(size, fabs(piece[i] / piece[2 * count + i % count] if plain else piece[i]))
    cdef Search search = Search(arena, curve, point, n, product_degree, reach, shrinks, LEVEL_NOISE * (n + 2) * size,
                                scale_for(size), Feet(0, NULL), binomial_row(arena, n),
                                binomial_row(arena, product_degree - n), binomial_row(arena, product_degree), memory,
                                memory + product_degree + 2)
    for i in range(2 * count):
        piece[i] *= search.magnification
    consider(&search, 0)
    consider(&search, 1)
    search_piece(&search, piece, 0, 1, 0)
    return search.feet


cdef Foot nearest_foot(Arena *arena, const DoubleDoubleCurve *curve, Point point) noexcept nogil:
    """Of equally near points, the first."""
    cdef Mark mark = arena.top
    cdef Feet feet = find_feet(arena, curve, point, INFINITY, True)
    cdef Foot best = feet.items[0], foot
    for foot in feet.items[:feet.count]:
        if foot.distance < best.distance:
            best = foot
    release(arena, mark)
    return best

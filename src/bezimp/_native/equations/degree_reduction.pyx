"""Finds the line, or the curve of lower degree, that a float curve is within tol of. Every test is exact."""

from libc.math cimport fabs, isfinite
from libc.string cimport memset

from ..curves.control_points cimport bounding_box, has_one_signed_weights
from ..curves.curve_input cimport input_of
from ..curves.parametrization cimport parametrize
from ..runtime.arena cimport checkpoint, rationals
from ..runtime.externs cimport Q
from ..runtime.gmp cimport mpq_add, mpq_cmp, mpq_div, mpq_mul, mpq_set_d, mpq_sub, negate, set_fraction, sign

# For each degree, a bound on the rounding of the highest difference over its size: see docs/internals/bounds.md.
cdef double DIFFERENCE_ERROR = 1e-15


# Homogeneous control points about the box's centre, split into a fit of low degree and what that leaves over.
cdef struct Fit:
    int degree
    # x, y and the weights, degree + 1 of each.
    Q *values
    Q *residuals
    Q *centre
    Q *radius
    Q *tol
    Q *scratch


cdef int farthest_point(const CurveInput *given) noexcept nogil:
    """The last control point at the largest max-norm distance from the first."""
    cdef const double *p = given.points
    cdef double reach = 0, distance
    cdef int farthest = 0, i
    for i in range(1, given.degree + 1):
        distance = max(fabs(p[2 * i] - p[0]), fabs(p[2 * i + 1] - p[1]))
        if distance >= reach:
            farthest, reach = i, distance
    return farthest


cdef void set_difference(Q *result, double a, double b, Q *scratch) noexcept nogil:
    mpq_set_d(result, a)
    mpq_set_d(scratch, b)
    mpq_sub(result, result, scratch)


cdef void add_product(Q *total, const Q *a, const Q *b, Q *scratch) noexcept nogil:
    mpq_mul(scratch, a, b)
    mpq_add(total, total, scratch)


cdef bint lies_along_line(Arena *arena, const CurveInput *given, const double *start, const double *end,
                          double tol) noexcept nogil:
    """Whether every control point is within tol of the line through two different points."""
    cdef Q *normal = rationals(arena, 6)
    cdef Q *limit = normal + 2
    cdef Q *offset = normal + 3
    cdef Q *term = normal + 4
    cdef Q *scratch = normal + 5
    cdef int i, axis
    set_difference(normal, end[1], start[1], scratch)
    set_difference(normal + 1, start[0], end[0], scratch)
    mpq_set_d(offset, tol)
    for axis in range(2):
        mpq_mul(term, normal + axis, offset)
        add_product(limit, term, term, scratch)
    for i in range(given.degree + 1):
        set_fraction(offset, 0, 1)
        for axis in range(2):
            set_difference(term, given.points[2 * i + axis], start[axis], scratch)
            add_product(offset, term, normal + axis, scratch)
        mpq_mul(offset, offset, offset)
        if mpq_cmp(offset, limit) > 0:
            return False
    return True


cdef bint has_full_degree(const CurveInput *given, const double *box, double tol) noexcept nogil:
    """Whether, in doubles, the highest difference is clearly too large for any lower degree to fit."""
    cdef double radius = (box[1] - box[0]) / 2 + (box[3] - box[2]) / 2
    cdef double dx = 0, dy = 0, dw = 0, weight_size = 0, binomial = 1, weight
    cdef int n = given.degree, i
    for i in range(n + 1):
        weight = binomial * (given.weights[i] / given.weights[0] if given.weights else 1)
        dx += weight * ((given.points[2 * i] - box[0]) / radius - (box[1] - box[0]) / radius / 2)
        dy += weight * ((given.points[2 * i + 1] - box[2]) / radius - (box[3] - box[2]) / radius / 2)
        dw, weight_size = dw + weight, weight_size + fabs(weight)
        binomial = -binomial * (n - i) / (i + 1)
    return max(fabs(dx), fabs(dy), fabs(dw)) > weight_size * (2 * tol / radius + DIFFERENCE_ERROR * n)


cdef Fit start_fit(Arena *arena, const CurveInput *given, const double *box, double tol) noexcept nogil:
    """The fit of degree 1: the line between the end points."""
    cdef int n = given.degree, i, axis
    cdef Q *small = rationals(arena, 8)
    cdef Fit fit = Fit(n, rationals(arena, 3 * (n + 1)), rationals(arena, 3 * (n + 1)), small, small + 2, small + 3,
                       small + 4)
    cdef Q *weights = fit.values + 2 * (n + 1)
    cdef Q *row
    cdef double radius = (box[1] - box[0]) / 2 + (box[3] - box[2]) / 2
    if isfinite(radius):
        mpq_set_d(fit.radius, radius)
    else:
        for axis in range(2):
            set_difference(fit.scratch, box[2 * axis + 1] / 2, box[2 * axis] / 2, fit.scratch + 1)
            mpq_add(fit.radius, fit.radius, fit.scratch)
    mpq_set_d(fit.tol, tol)
    for i in range(n + 1):
        mpq_set_d(weights + i, fabs(given.weights[i]) if given.weights else 1)
        for axis in range(2):
            mpq_set_d(fit.centre + axis, box[2 * axis] / 2 + box[2 * axis + 1] / 2)
            row = fit.values + axis * (n + 1)
            mpq_set_d(row + i, given.points[2 * i + axis])
            mpq_sub(row + i, row + i, fit.centre + axis)
            mpq_mul(row + i, row + i, weights + i)
    for axis in range(3):
        row = fit.values + axis * (n + 1)
        mpq_sub(fit.scratch, row + n, row)
        for i in range(n + 1):
            set_fraction(fit.scratch + 1, -i, n)
            mpq_sub(fit.residuals + axis * (n + 1) + i, row + i, row)
            add_product(fit.residuals + axis * (n + 1) + i, fit.scratch, fit.scratch + 1, fit.scratch + 2)
    return fit


cdef void dot(Q *result, const Q *a, const Q *b, int count, Q *scratch) noexcept nogil:
    cdef int i
    set_fraction(result, 0, 1)
    for i in range(count):
        add_product(result, a + i, b + i, scratch)


cdef void fit_direction(Fit *fit, const Q *direction, const Q *norm) noexcept nogil:
    cdef int count = fit.degree + 1, axis, i
    cdef Q *share = fit.scratch
    for axis in range(3):
        dot(share, fit.residuals + axis * count, direction, count, share + 1)
        mpq_div(share, share, norm)
        negate(&share.num)
        for i in range(count):
            add_product(fit.residuals + axis * count + i, share, direction + i, share + 1)


cdef bint fit_is_close(const Fit *fit) noexcept nogil:
    """Whether |(dx, dy)| + radius * |dw| <= tol * w at each control point."""
    cdef int count = fit.degree + 1, i
    cdef Q *allowed = fit.scratch
    cdef Q *moved = allowed + 1
    for i in range(count):
        mpq_mul(allowed, fit.radius, fit.residuals + 2 * count + i)
        if sign(&allowed.num) > 0:
            negate(&allowed.num)
        add_product(allowed, fit.tol, fit.values + 2 * count + i, moved)
        if sign(&allowed.num) < 0:
            return False
        mpq_mul(allowed, allowed, allowed)
        mpq_mul(moved, fit.residuals + i, fit.residuals + i)
        add_product(moved, fit.residuals + count + i, fit.residuals + count + i, moved + 1)
        if mpq_cmp(moved, allowed) > 0:
            return False
    return True


cdef bint fit_lower_degree(Arena *arena, Fit *fit) noexcept nogil:
    """Least squares with fixed ends, at degree 2 and upwards until one is close.

    The control points of a raised curve of degree k are a polynomial of degree k in their index, so each further
    degree is one more projection, on orthogonal polynomials that vanish at both ends.
    """
    cdef int n = fit.degree, i, _
    cdef Q *current = rationals(arena, n + 2)  # The last item holds the squared norm.
    cdef Q *previous = rationals(arena, n + 2)
    for i in range(n + 1):
        set_fraction(current + i, i * (n - i), 1)
    set_fraction(previous + n + 1, 1, 1)
    for _ in range(2, n):
        checkpoint(arena)
        dot(current + n + 1, current, current, n + 1, fit.scratch)
        fit_direction(fit, current, current + n + 1)
        if fit_is_close(fit):
            return True
        mpq_div(fit.scratch, current + n + 1, previous + n + 1)
        negate(&fit.scratch.num)
        for i in range(n + 1):
            mpq_mul(previous + i, previous + i, fit.scratch)
            set_fraction(fit.scratch + 1, 2 * i - n, 1)
            add_product(previous + i, current + i, fit.scratch + 1, fit.scratch + 2)
        current, previous = previous, current
    return False


cdef Parametrization fitted_curve(Arena *arena, Fit *fit) noexcept nogil:
    cdef int count = fit.degree + 1, axis, i
    cdef Q *weights = fit.values + 2 * count
    cdef CurveInput given
    memset(&given, 0, sizeof(CurveInput))
    for i in range(3 * count):
        mpq_sub(fit.values + i, fit.values + i, fit.residuals + i)
    for axis in range(2):
        for i in range(count):
            add_product(fit.values + axis * count + i, fit.centre + axis, weights + i, fit.scratch)
        given.lists[2 * axis], given.lists[2 * axis + 1] = fit.values + axis * count, weights
        given.lengths[2 * axis] = given.lengths[2 * axis + 1] = count
    return parametrize(arena, &given)


cdef Parametrization reduce_degree(Arena *arena, const CurveInput *given, double tol) noexcept nogil:
    if tol == 0 or not has_one_signed_weights(given):
        return parametrize(arena, given)
    cdef int farthest = farthest_point(given), axis
    cdef double ends[4]
    for axis in range(2):
        ends[axis], ends[2 + axis] = given.points[axis], given.points[2 * farthest + axis]
    cdef CurveInput line = input_of(1, ends, NULL)
    if (ends[0] != ends[2] or ends[1] != ends[3]) and lies_along_line(arena, given, ends, ends + 2, tol):
        return parametrize(arena, &line)
    cdef double box[4]
    cdef Fit fit
    bounding_box(given, box)
    if given.degree > 2 and not has_full_degree(given, box, tol):
        fit = start_fit(arena, given, box, tol)
        if fit_lower_degree(arena, &fit):
            return fitted_curve(arena, &fit)
    return parametrize(arena, given)

"""Fits equations to a curve by least squares at Chebyshev nodes, as Dokken's method does.

Dokken fixes the size of the coefficients, and so may prefer a small gradient to a small distance. Here the mean slope
across the curve is fixed instead, and an uneven slope and large coefficients are penalized as far as that pays.
"""

from libc.math cimport INFINITY, M_PI, atan2, cos, fabs, sin, sqrt
from libc.string cimport memcpy, memset

from ..algebra.binomials cimport binomial_row
from ..algebra.plane cimport Vector, dot, moved, norm, stretched
from ..runtime.arena cimport Mark, allocate, checkpoint, doubles, release
from .least_squares cimport absorb_rows, solve_gram, times_gram
from .local_equation cimport MOST_FIT_DEGREE, value_and_gradient
from .spans cimport Span

cdef enum:
    MOST_TERMS = (MOST_FIT_DEGREE + 1) * (MOST_FIT_DEGREE + 2) // 2
    MOST_NODES_A_SPAN = 200
    ROWS_A_BLOCK = 64
    TAUBIN_STEPS = 3

# An equation is well conditioned if its terms add up to less than this times its slope across the curve.
cdef double GOOD_CONDITION = 30
# Rounding alone puts the zero set about this far off, times that ratio.
cdef double ROUNDING_DISTANCE = 2e-15
# A slope is even enough if it never falls under this share of its mean.
cdef double EVEN_SLOPE = 0.25
# The penalty's weight grows by this factor from one attempt to the next.
cdef double PENALTY_STEP = 4
# Each degree must gain this factor over the one below, or the simpler equation is kept.
cdef double GAIN_A_DEGREE = 1.05
# A residual below this, relative to the terms, may be that of the curve's own equation.
cdef double VANISHING_RESIDUAL = 1e-11


cdef struct Sample:
    Vector point
    # The unit normal to the left. It is zero at the ends of a span, where a curve may stand still.
    Vector normal


cdef struct Problem:
    Sample *samples
    Py_ssize_t count
    # The monomials come in the order of their total degrees, so that a lower degree uses a corner of each factor.
    int order
    # The triangular factors of the values at the nodes and of the penalty, and the sum of the slopes.
    double *values
    double *penalty
    double *slopes
    bint vanishes


cdef inline int term_count(int degree) noexcept nogil:
    return (degree + 1) * (degree + 2) // 2


cdef inline int node_count(const Span *span, int degree) noexcept nogil:
    """Half as many again as determine the equation's values, so that the largest is not missed by much."""
    return min(3 * span.degree * degree // 2 + 4, MOST_NODES_A_SPAN)


cdef void sample_span(Arena *arena, const Span *span, int count, Sample *samples) noexcept nogil:
    """By Horner's rule in t / (1 - t), or in its inverse past the middle."""
    cdef Mark mark = arena.top
    cdef int n = span.degree, k, i, place
    cdef double *weights = binomial_row(arena, n)
    cdef double step = cos(M_PI / (count - 1)), cosine = 1, previous = step, ratio, weight, weight_slope, speed
    cdef Vector total, slope, point
    for i in range(n + 1 if span.weights else 0):
        weights[i] *= span.weights[i]
    for k in range(count):
        ratio = max(1 - fabs(cosine), 0) / (1 + fabs(cosine))
        total = slope = Vector(0, 0)
        weight = weight_slope = 0
        for i in range(n + 1):
            place = i if cosine < 0 else n - i
            slope, weight_slope = moved(total, ratio, slope), weight + ratio * weight_slope
            total = moved(stretched(total, ratio), weights[place], span.points[place])
            weight = ratio * weight + weights[place]
        point = stretched(total, 1 / weight)
        slope = stretched(moved(slope, -weight_slope, point), (-1 if cosine < 0 else 1) / weight)
        speed = norm(slope)
        samples[k] = Sample(point, Vector(0, 0))
        if 0 < k < count - 1 and speed > n * span.drift:
            samples[k].normal = Vector(-slope.y / speed, slope.x / speed)
        cosine, previous = 2 * step * cosine - previous, cosine
    release(arena, mark)


cdef void add_samples(Problem *problem, int degree, const Sample *samples, int rows, double *values,
                      double *slopes) noexcept nogil:
    cdef int total, j, k, below, here
    cdef double coordinate, normal
    for k in range(rows):
        values[k], slopes[k] = 1, 0
    for total in range(1, degree + 1):
        for j in range(total + 1):
            below, here = (term_count(total - 2) + min(j, total - 1)) * rows, (term_count(total - 1) + j) * rows
            for k in range(rows):
                coordinate = samples[k].point.y if j == total else samples[k].point.x
                normal = samples[k].normal.y if j == total else samples[k].normal.x
                values[here + k] = coordinate * values[below + k]
                slopes[here + k] = coordinate * slopes[below + k] + normal * values[below + k]
                problem.slopes[here // rows] += slopes[here + k]
    absorb_rows(problem.values, problem.order, problem.order, values, rows, False)
    absorb_rows(problem.penalty, problem.order, problem.order, slopes, rows, False)


cdef void factor_problem(Arena *arena, Problem *problem, int degree) noexcept nogil:
    cdef int order = term_count(degree), rows = <int>min(problem.count, ROWS_A_BLOCK), k
    cdef double *memory = doubles(arena, order * (2 * order + 1 + 2 * rows))
    cdef double *block = memory + order * (2 * order + 1)
    cdef Py_ssize_t first
    memset(memory, 0, order * (2 * order + 1) * sizeof(double))
    problem.order, problem.values = order, memory
    problem.penalty, problem.slopes = memory + order * order, memory + 2 * order * order
    for k in range(order):
        problem.penalty[k * order + k] = sqrt(problem.count) / GOOD_CONDITION
    for first from 0 <= first < problem.count by ROWS_A_BLOCK:
        if first:
            checkpoint(arena)
        add_samples(problem, degree, problem.samples + first, <int>min(problem.count - first, rows), block,
                    block + order * rows)


cdef Fit fit_line(Arena *arena, const Problem *problem) noexcept nogil:
    """Along the nodes' principal axis, midway between the farthest on each side."""
    cdef Fit fit = Fit(1, doubles(arena, 4), 0, 0, True)
    cdef Vector mean = Vector(0, 0), mean_normal = Vector(0, 0), offset
    cdef double difference = 0, product = 0, low = INFINITY, high = -INFINITY
    cdef Py_ssize_t k
    for k in range(problem.count):
        mean = moved(mean, 1.0 / problem.count, problem.samples[k].point)
        mean_normal = moved(mean_normal, 1, problem.samples[k].normal)
    for k in range(problem.count):
        offset = moved(problem.samples[k].point, -1, mean)
        difference, product = difference + offset.x ** 2 - offset.y ** 2, product + offset.x * offset.y
    cdef double angle = atan2(2 * product, difference) / 2
    cdef Vector normal = Vector(-sin(angle), cos(angle))
    if dot(normal, mean_normal) < 0:
        normal = stretched(normal, -1)
    for k in range(problem.count):
        low = min(low, dot(normal, problem.samples[k].point))
        high = max(high, dot(normal, problem.samples[k].point))
        fit.one_sided &= dot(normal, problem.samples[k].normal) >= 0
    fit.terms[0], fit.terms[1], fit.terms[2], fit.terms[3] = -(low + high) / 2, normal.y, normal.x, 0
    fit.estimate = fit.score = (high - low) / 2 + ROUNDING_DISTANCE
    return fit


cdef bint assess(Problem *problem, const double *solution, Fit *fit) noexcept nogil:
    """Fills in the fit from terms in the order of the factors. Returns whether no penalty is called for."""
    cdef int degree = fit.degree, total, j
    cdef double size = 0, residual = 0, distance = 0, mean = 0, least = INFINITY, value, slope
    cdef Vector gradient
    cdef Py_ssize_t k
    for total in range(degree + 1):
        for j in range(total + 1):
            fit.terms[(total - j) * (degree + 1) + j] = solution[term_count(total - 1) + j]
            size += fabs(solution[term_count(total - 1) + j])
    fit.one_sided = True
    for k in range(problem.count):
        value = fabs(value_and_gradient(fit.terms, degree, degree, problem.samples[k].point, &gradient))
        slope = norm(gradient)
        residual, mean, least = max(residual, value), mean + slope / problem.count, min(least, slope)
        distance = max(distance, (value + ROUNDING_DISTANCE * size) / slope)
        fit.one_sided &= dot(gradient, problem.samples[k].normal) >= 0
    problem.vanishes |= residual < VANISHING_RESIDUAL * size
    # Where the sides swap, a singular point is near, and the distance goes with the square root of the value.
    fit.estimate = distance if fit.one_sided else max(distance, sqrt(residual / size + ROUNDING_DISTANCE))
    fit.score = fit.estimate * (1 + size / (GOOD_CONDITION * mean)) * GAIN_A_DEGREE ** (degree - 1)
    return fit.one_sided and size < GOOD_CONDITION * mean and least > EVEN_SLOPE * mean


cdef void penalized_factor(const Problem *problem, int order, double weight, double *factor,
                           double *block) noexcept nogil:
    cdef int i, j
    memcpy(factor, problem.values, order * problem.order * sizeof(double))
    for j in range(order):
        for i in range(order):
            block[j * order + i] = weight * problem.penalty[i * problem.order + j]
    absorb_rows(factor, order, problem.order, block, order, True)


cdef double normalize_solution(const Problem *problem, int order, double *solution) noexcept nogil:
    """To a unit penalty and a positive mean slope. Returns the root of the sum of the squared values."""
    cdef double slope = 0, penalty = 0, residual = 0, of_penalty, of_values
    cdef int i, j
    for i in range(order):
        of_penalty = of_values = 0
        for j in range(i, order):
            of_penalty += problem.penalty[i * problem.order + j] * solution[j]
            of_values += problem.values[i * problem.order + j] * solution[j]
        slope, penalty = slope + problem.slopes[i] * solution[i], penalty + of_penalty ** 2
        residual += of_values ** 2
    for i in range(order):
        solution[i] /= sqrt(penalty) if slope >= 0 else -sqrt(penalty)
    return sqrt(residual / penalty)


cdef void insert_fit(Fits *fits, Fit fit) noexcept nogil:
    cdef int k = fits.count
    if not fit.score < INFINITY:
        return
    while k and fits.items[k - 1].score > fit.score:
        fits.items[k] = fits.items[k - 1]
        k -= 1
    fits.items[k] = fit
    fits.count += 1


cdef void fit_degree(Arena *arena, Problem *problem, int degree, bint one_sided, Fits *fits) noexcept nogil:
    """Adds the best one-sided fit, and unless only those are wanted, the best of the others."""
    cdef int order = term_count(degree), size = (degree + 1) ** 2, i, _
    cdef double *factor = doubles(arena, 2 * order * problem.order + 3 * size)
    cdef double *block = factor + order * problem.order
    cdef double *terms = block + order * problem.order
    cdef double solution[MOST_TERMS]
    cdef Fit best[2]
    cdef Fit trial = Fit(degree, terms + 2 * size, 0, 0, False)
    cdef double weight = ROUNDING_DISTANCE * GOOD_CONDITION / 4, residual
    cdef bint first = True, good = False
    for i in range(2):
        best[i] = Fit(degree, terms + i * size, INFINITY, INFINITY, i)
    while weight < 1 and not good:
        penalized_factor(problem, order, weight, factor, block)
        memcpy(solution, problem.slopes, order * sizeof(double))
        solve_gram(factor, order, problem.order, solution)
        if first and not one_sided:
            # The mean slope is zero on a figure of eight, so this goes on to Taubin's eigenvector from any start.
            for _ in range(TAUBIN_STEPS):
                for i in range(order):
                    solution[i] += 1e-3 / (i + 1)
                times_gram(problem.penalty, order, problem.order, solution)
                solve_gram(factor, order, problem.order, solution)
                normalize_solution(problem, order, solution)
        residual = normalize_solution(problem, order, solution)
        good = assess(problem, solution, &trial)
        if trial.score < best[trial.one_sided].score:
            trial, best[trial.one_sided] = best[trial.one_sided], trial
        # A penalty far below the residual would change nothing, and one above the best score cannot beat it.
        weight, first = max(weight * PENALTY_STEP, residual), False
        if not residual < min(best[1].score, INFINITY if one_sided else best[0].score,
                              fits.items[0].score if fits.count else INFINITY):
            break
    insert_fit(fits, best[1])
    if not one_sided:
        insert_fit(fits, best[0])


cdef Fits fit_equations(Arena *arena, Spans spans, int degree, bint one_sided) noexcept nogil:
    """Candidates of every total degree up to this one, for spans in a frame."""
    cdef Fits fits = Fits(<Fit *>allocate(arena, 2 * degree * sizeof(Fit)), 0, False)
    cdef Problem problem
    cdef Py_ssize_t k, count = 0
    for k in range(spans.count):
        count += node_count(spans.items + k, degree)
    problem.samples, problem.count = <Sample *>allocate(arena, count * sizeof(Sample)), 0
    for k in range(spans.count):
        if k:
            checkpoint(arena)
        sample_span(arena, spans.items + k, node_count(spans.items + k, degree), problem.samples + problem.count)
        problem.count += node_count(spans.items + k, degree)
    cdef Fit line = fit_line(arena, &problem)
    problem.vanishes = line.estimate < VANISHING_RESIDUAL
    if line.one_sided or not one_sided:
        insert_fit(&fits, line)
    if degree > 1:
        factor_problem(arena, &problem, degree)
    for k in range(degree, 1, -1):
        fit_degree(arena, &problem, <int>k, one_sided, &fits)
    fits.vanishes = problem.vanishes
    return fits

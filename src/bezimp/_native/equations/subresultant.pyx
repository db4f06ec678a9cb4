"""The first subresultant in t of X - x W and Y - y W, for a curve (X / W, Y / W) of degree n.

It is linear in t, and its two coefficients are minors of a Bézout matrix, of total degree below n in x and y. Modulo
each prime, Euclid's algorithm finds them on a triangle of nodes, and Newton's interpolation gives their terms.
"""

from libc.math cimport log2

from ..algebra.basis cimport entry, new_grid
from ..multimodular.engine cimport ModularJob, compute_modulo_primes
from ..runtime.arena cimport CHECKPOINT_DEGREE, allocate, checkpoint, doubles
from ..runtime.gmp cimport bit_length
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport INPUT_DIGIT_BITS, Digits, Lanes


cdef struct Shape:
    int degree, width


# As in the vector kernels, residues lie about zero, so that a sum of two products is an exact double.
cdef struct Field:
    double p, inverse


cdef inline double reduced(double a, Field field) noexcept nogil:
    cdef double rounder = 6755399441055744.0  # 1.5 * 2**52: a sum of this size keeps no fraction.
    return a - ((a * field.inverse + rounder) - rounder) * field.p


cdef inline int node_count(int degree) noexcept nogil:
    return degree * (degree + 1) // 2


cdef double *input_residues(Arena *arena, const Digits *inputs, Field field) noexcept nogil:
    """Horner's rule on all the inputs in step, so that no reduction waits for the one before."""
    cdef double *values = doubles(arena, inputs.count)
    cdef Py_ssize_t i, k
    for i in range(inputs.count):
        values[i] = 0
    for k in range(inputs.longest - 1, -1, -1):
        for i in range(inputs.count):
            if inputs.starts[i] + k < inputs.starts[i + 1]:
                values[i] = reduced(values[i] * (1 << INPUT_DIGIT_BITS) + inputs.digits[inputs.starts[i] + k], field)
    return values


cdef double euclid(double *f, double *g, int degree, Field field, double *constant, double *slope) noexcept nogil:
    """The first subresultant of f and g, as fractions over the result, which is not zero. Overwrites both.

    Each step expands the determinant along its first column, so leading coefficients may be zero.
    """
    cdef int m = degree, n = degree, k, _
    cdef double factor = 1, leads = 1, denominator = 1, lead, top
    cdef double *high
    while True:
        if m < n:
            f, g, m, n = g, f, n, m
            factor = factor if (m | n) & 1 else -factor
            # A step that scales f scales n - 1 rows: once for each time that the lower degree is yet to fall.
            denominator = reduced(denominator * leads, field)
        if n == 1:
            break
        lead, top = g[n], f[m]
        if lead == 0:
            factor, denominator = reduced(factor * top, field), reduced(denominator * leads, field)
            n -= 1
            continue
        high = f + m - n
        for k in range(m - n):
            f[k] = reduced(lead * f[k], field)
        for k in range(n):
            high[k] = reduced(lead * high[k] - top * g[k], field)
        factor, leads = reduced(factor * (lead if n & 1 else -lead), field), reduced(leads * lead, field)
        m -= 1
    for _ in range(m - 2):
        factor = reduced(factor * g[1], field)
    constant[0], slope[0] = reduced(factor * g[0], field), reduced(factor * g[1], field)
    return denominator


cdef double share_denominator(double *values, const double *denominators, int side, Field field) noexcept nogil:
    """Bring both triangles of fractions over one denominator, and return it."""
    cdef double others = 1  # The product of the denominators on one side.
    cdef int backwards, step, k
    for backwards in range(2):
        others = 1
        for step in range(side * side):
            k = side * side - 1 - step if backwards else step
            if k // side + k % side < side:
                values[k] = reduced(values[k] * others, field)
                values[side * side + k] = reduced(values[side * side + k] * others, field)
                others = reduced(others * denominators[k], field)
    return others


cdef void to_newton(double *values, int count, int stride, const double *weights, Field field) noexcept nogil:
    """From values at 0, 1, 2, ... to forward differences, each times its weight."""
    cdef int i, k
    for i in range(1, count):
        for k in range(count - 1, i - 1, -1):
            values[k * stride] = reduced(values[k * stride] - values[(k - 1) * stride], field)
    for k in range(count):
        values[k * stride] = reduced(values[k * stride] * weights[k], field)


cdef void to_monomials(double *values, int count, int stride, Field field) noexcept nogil:
    """From coefficients of 1, x, x (x - 1), ... to those of the powers of x."""
    cdef int node, k
    for node in range(count - 2, 0, -1):
        for k in range(node, count - 1):
            values[k * stride] = reduced(values[k * stride] - node * values[(k + 1) * stride], field)


cdef void interpolate(double *values, int side, const double *weights, Field field) noexcept nogil:
    cdef int i
    for i in range(side):
        to_newton(values + i * side, side - i, 1, weights, field)
    for i in range(side):
        to_newton(values + i, side - i, side, weights, field)
    for i in range(side):
        to_monomials(values + i * side, side - i, 1, field)
    for i in range(side):
        to_monomials(values + i, side - i, side, field)


cdef void modulo_prime(Arena *arena, Shape shape, const Digits *inputs, Field field, double *residues) noexcept nogil:
    cdef int n = shape.degree, i, j, k, part
    cdef double *curve = input_residues(arena, inputs, field)
    cdef double *f = doubles(arena, n + 1)
    cdef double *g = doubles(arena, n + 1)
    cdef double *values = doubles(arena, 2 * n * n)
    cdef double *denominators = doubles(arena, n * n)
    for i in range(n):
        if n > CHECKPOINT_DEGREE:
            checkpoint(arena)
        for j in range(n - i):
            for k in range(n + 1):
                f[k] = reduced(curve[3 * k] - i * curve[3 * k + 2], field)
                g[k] = reduced(curve[3 * k + 1] - j * curve[3 * k + 2], field)
            k = i * n + j
            denominators[k] = euclid(f, g, n, field, values + k, values + n * n + k)
    cdef double denominator = share_denominator(values, denominators, n, field)
    # Newton's coefficients are differences over k!. These weights are (n - 1)! / k!, which needs no division.
    cdef double *weights = doubles(arena, n)
    weights[n - 1] = 1
    for k in range(n - 1, 0, -1):
        weights[k - 1] = reduced(weights[k] * k, field)
    for part in range(2):
        interpolate(values + part * n * n, n, weights, field)
        for i in range(n):
            for j in range(n - i):
                residues[0] = values[(part * n + i) * n + j]
                residues += shape.width
    residues[0] = reduced(reduced(denominator * weights[0], field) * weights[0], field)


cdef void modulo_primes(Arena *arena, const void *shape, const Digits *inputs, const double *primes,
                        double *residues) noexcept nogil:
    cdef int lane
    for lane in range((<Shape *>shape).width):
        modulo_prime(arena, (<Shape *>shape)[0], inputs, Field(primes[lane], 1 / primes[lane]), residues + lane)


cdef double subresultant_bits(const Z *curve, int degree) noexcept nogil:
    """Hadamard's bound for |x| = |y| = 1, which bounds each term too. Each polynomial has degree - 1 rows."""
    cdef double bits = 0, height
    cdef int axis, k
    for axis in range(2):
        height = 0
        for k in range(degree + 1):
            height = max(height, bit_length(curve + 3 * k + axis), bit_length(curve + 3 * k + 2))
        bits += height + 1 + log2(degree + 1) / 2
    return (degree - 1) * bits


cdef void first_subresultant(Arena *arena, const Z *curve, int degree, Grid *result) noexcept nogil:
    """`result` gets the coefficients of 1 and of t. The curve is laid out as in `ProperForm`, with a degree over 1."""
    cdef Z **terms = <Z **>allocate(arena, 2 * node_count(degree) * sizeof(Z *))
    cdef int count = 0, part, i, j
    for part in range(2):
        result[part] = new_grid(arena, degree, degree)
        for i in range(degree):
            for j in range(degree - i):
                terms[count] = entry(result[part], i, j)
                count += 1
    cdef const Lanes *lanes = active_lanes()
    cdef Shape shape = Shape(degree, lanes.width)
    cdef double nodes = <double>degree * degree
    cdef ModularJob job = ModularJob(lanes, modulo_primes, &shape, curve, 3 * degree + 3, terms, count,
                                     subresultant_bits(curve, degree), count * nodes, 4 * nodes)
    compute_modulo_primes(arena, &job)

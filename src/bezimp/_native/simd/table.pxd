# What each instruction set's module offers.
from libc.stdint cimport int16_t

from ..curves.float_curve cimport FloatCurve
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z


cdef enum:
    # Input integers are cut into signed digits of this many bits.
    INPUT_DIGIT_BITS = 24
    # Chinese remaindering of a few integers sums over so many primes at once. Beyond that a product tree is faster.
    LEAF_PRIMES = 128


# Integer k is digits[starts[k]:starts[k + 1]], from the least significant up. Each has at least one digit.
cdef struct Digits:
    Py_ssize_t count, longest
    Py_ssize_t *starts
    double *digits


# Computes some integers from the inputs, modulo one prime a lane. It stores a vector of numerators for each, and then
# their common denominator. A zero there means that the prime is of no use.
ctypedef void (*ResidueKernel)(Arena *arena, const void *shape, const Digits *inputs, const double *primes,
                               double *residues) noexcept nogil


# Some primes, and the residues of `terms` integers: that of term k modulo primes[i] is residues[i][k * width].
cdef struct Leaf:
    int count
    const double *primes
    double **residues
    Py_ssize_t terms
    # The product of these primes, and that of all others modulo it.
    const Z *product
    Digits others


# Res(x.num - x * x.den, y.num - y * y.den): the terms x**i * y**j with i < rows, j < columns and i + j <= total.
# The inputs are the coefficients of x.num, y.num, x.den and, unless it is the same, y.den.
cdef struct ResultantShape:
    int lengths[4]
    bint shared_denominator
    int rows, columns, total
    Py_ssize_t terms


cdef inline int row_length(const ResultantShape *shape, int i) noexcept nogil:
    return min(shape.columns, shape.total - i + 1)


# The equation of a surface, whose inputs are the terms of X, Y, Z and W: those of u**i * v**j, with i <= m and j <= n.
cdef struct SurfaceShape:
    int m, n
    # How many parameters a line meets, and how many different points those give, which is the equation's degree.
    int points, degree
    Py_ssize_t terms


# Curves of one degree, and where their equations go. Each array has one item a curve.
cdef struct Batch:
    int degree
    const double *points
    const double *weights
    double tol, rtol
    # The shape of each curve's coefficients.
    int rows, columns
    double *coefficients
    double *boxes
    double *errors
    # In x, in y and in total. A bad curve has (its status, 0, -1).
    int16_t *degrees


cdef enum:
    # Expansion by minors takes exponential time. Interpolation's error bound seldom meets rtol past its own limit.
    EXPANSION_MAX_DEGREE = 6
    DOUBLE_DOUBLE_MAX_DEGREE = 12

# Each takes `count` rows of a batch, leaves those that it cannot certify at the start of `rows`, and counts them.
ctypedef int (*Tier)(Arena *arena, const Batch *batch, Py_ssize_t *rows, int count) noexcept nogil

cdef struct Lanes:
    int width
    # Their shapes are a ResultantShape, the two degrees as ints, the order as an int, and a SurfaceShape.
    ResidueKernel curve_resultant, resultant, determinant, surface_equation
    void (*survey_surface)(Arena *arena, SurfaceShape *shape, const Digits *inputs, const double *primes) noexcept nogil
    void (*combine_residues)(Arena *arena, const Leaf *leaf, Py_ssize_t first, Py_ssize_t count, Z **sums,
                             double *fractions) noexcept nogil
    Tier polynomial_tier, rational_tier, expansion_tier, interpolation_tier
    void (*evaluate)(Arena *arena, const double *coefficients, int rows, int columns, const double *box,
                     const double *x, const double *y, double *values, Py_ssize_t count) noexcept nogil
    # Returns whether every parameter and every coordinate is finite.
    bint (*curve_points)(const FloatCurve *curve, const double *t, double *points, Py_ssize_t count) noexcept nogil

# Triangular factors of tall matrices. A factor is a square of rows `stride` apart, of which the upper half counts.
from libc.math cimport copysign, sqrt


cdef inline double inner_product(const double *a, const double *b, int count) noexcept nogil:
    """In four sums, which need not wait for each other."""
    cdef double first = 0, second = 0, third = 0, fourth = 0
    cdef int i
    for i from 0 <= i < count - 3 by 4:
        first, second = first + a[i] * b[i], second + a[i + 1] * b[i + 1]
        third, fourth = third + a[i + 2] * b[i + 2], fourth + a[i + 3] * b[i + 3]
    for i in range(count - count % 4, count):
        first += a[i] * b[i]
    return (first + third) + (second + fourth)


cdef inline void absorb_rows(double *factor, int order, int stride, double *block, int rows,
                             bint triangular) noexcept nogil:
    """Householder's QR of the factor with more rows under it. Those are stored by columns, and are overwritten.

    If they are upper `triangular`, their zeros are skipped.
    """
    cdef double *pivot_column
    cdef double *column
    cdef double square, diagonal, head, share
    cdef int used, i, j, k
    for k in range(order):
        pivot_column, used = block + k * rows, k + 1 if triangular else rows
        square = inner_product(pivot_column, pivot_column, used)
        if square < 1e-200:
            continue
        diagonal = -copysign(sqrt(square + factor[k * stride + k] ** 2), factor[k * stride + k])
        head, factor[k * stride + k] = factor[k * stride + k] - diagonal, diagonal
        for j in range(k + 1, order):
            column = block + j * rows
            share = (head * factor[k * stride + j] + inner_product(pivot_column, column, used)) / (diagonal * head)
            factor[k * stride + j] += share * head
            for i in range(used):
                column[i] += share * pivot_column[i]


cdef inline void solve_gram(const double *factor, int order, int stride, double *values) noexcept nogil:
    """With R the factor, divides by R' R in place."""
    cdef int i, j
    for i in range(order):
        values[i] /= factor[i * stride + i]
        for j in range(i + 1, order):
            values[j] -= factor[i * stride + j] * values[i]
    for i in range(order - 1, -1, -1):
        for j in range(i + 1, order):
            values[i] -= factor[i * stride + j] * values[j]
        values[i] /= factor[i * stride + i]


cdef inline void times_gram(const double *factor, int order, int stride, double *values) noexcept nogil:
    """Multiplies by R' R in place."""
    cdef int i, j
    for i in range(order):
        values[i] *= factor[i * stride + i]
        for j in range(i + 1, order):
            values[i] += factor[i * stride + j] * values[j]
    for i in range(order - 1, -1, -1):
        values[i] *= factor[i * stride + i]
        for j in range(i):
            values[i] += factor[j * stride + i] * values[j]

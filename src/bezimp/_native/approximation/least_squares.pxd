# Triangular factors of tall matrices. A factor is a square of rows `stride` apart, of which the upper half counts.
from libc.math cimport copysign, sqrt


cdef inline void absorb_rows(double *factor, int order, int stride, double *block, int rows) noexcept nogil:
    """Householder's QR of the factor with more rows under it. Those are stored by columns, and are overwritten."""
    cdef double *pivot_column
    cdef double *column
    cdef double square, diagonal, head, share
    cdef int i, j, k
    for k in range(order):
        pivot_column, square = block + k * rows, 0
        for i in range(rows):
            square += pivot_column[i] * pivot_column[i]
        if square < 1e-200:
            continue
        diagonal = -copysign(sqrt(square + factor[k * stride + k] ** 2), factor[k * stride + k])
        head, factor[k * stride + k] = factor[k * stride + k] - diagonal, diagonal
        for j in range(k + 1, order):
            column, share = block + j * rows, head * factor[k * stride + j]
            for i in range(rows):
                share += pivot_column[i] * column[i]
            share /= diagonal * head
            factor[k * stride + j] += share * head
            for i in range(rows):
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

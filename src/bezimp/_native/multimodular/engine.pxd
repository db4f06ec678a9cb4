from libc.stdint cimport int64_t

from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from ..simd.table cimport Digits, Lanes, ResidueKernel
from .crt cimport Residues


# Integers that are a polynomial function of other integers.
cdef struct ModularJob:
    const Lanes *lanes
    ResidueKernel kernel
    const void *shape
    const Z *inputs
    Py_ssize_t input_count
    Z **terms
    Py_ssize_t term_count
    # A bound on log2 of every term's size.
    double bits
    # For one call of the kernel, roughly: its vector operations, and the vectors that it allocates.
    double operations, vectors


cdef struct Engine:
    const ModularJob *job
    bint threaded
    # The longest input's bits, and the digits of all if that is short.
    int64_t height
    Digits digits
    # A block is one prime a lane. These are the blocks of the present round, and how many make a step of its loop.
    const double *primes
    double *residues
    Py_ssize_t block_count, blocks_a_step
    # How many primes have been tried.
    Py_ssize_t used


cdef Py_ssize_t blocks_for(const ModularJob *job, double bits) noexcept nogil
cdef void open_engine(Arena *arena, Engine *engine, const ModularJob *job) noexcept nogil
cdef void run_primes(Arena *arena, Engine *engine, const double *primes, Py_ssize_t block_count,
                     double share) noexcept nogil
cdef double add_primes(Arena *arena, Engine *engine, Residues *table, double bits, double missing,
                       double share) noexcept nogil
cdef void compute_modulo_primes(Arena *arena, const ModularJob *job) noexcept nogil

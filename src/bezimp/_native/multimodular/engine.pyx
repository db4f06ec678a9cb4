"""Runs a vector kernel modulo as many primes as a proven bound asks for, and reconstructs its integers."""

from libc.math cimport log2

from ..algebra.primes cimport PRIME_SUPPLY_BITS, largest_primes
from ..runtime.arena cimport Mark, allocate, checkpoint, doubles, fail, integers, release, require_memory
from ..runtime.externs cimport TOO_LARGE
from ..runtime.gmp cimport bit_length, mpz_tdiv_r
from ..runtime.parallel cimport for_each, with_team
from ..simd.table cimport INPUT_DIGIT_BITS
from .crt cimport prime_product, reconstruct
from .delegate cimport delegated_terms, is_delegated
from .digits cimport split_digits

cdef enum:
    # Dot products reduce inputs up to this length faster than a level of a remainder tree halves them.
    REMAINDER_TREE_BITS = 40000

# Vector operations below which starting threads costs more than it saves.
cdef double THREADED_WORK = 2e6
# Just under log2 of the first primes. It only guesses how many are needed; `choose_primes` counts their true bits.
cdef double BITS_A_PRIME = 26.69
# Reconstruction needs a modulus over four times each term. The rest covers the rounding of the logarithms.
cdef double MODULUS_MARGIN_BITS = 2.001
# For each bit of a term: residues take 8 bytes for 26 bits, and the leaves' sums, the result and its scaled copy an
# eighth each.
cdef double BYTES_A_TERM_BIT = 0.7
# For each bit of the modulus, the product tree and GMP's scratch; for each bit of input, its digits and remainders.
cdef double TREE_BYTES_A_BIT = 8, BYTES_AN_INPUT_BIT = 0.6
# The kernel's share of the time, for the progress report.
cdef double KERNEL_SHARE = 0.7


cdef inline Py_ssize_t block_size(const ModularJob *job) noexcept nogil:
    return job.lanes.width * (job.term_count + 1)


cdef void run_blocks(Arena *arena, const Engine *engine, const Digits *digits, Py_ssize_t first,
                     Py_ssize_t count) noexcept nogil:
    cdef const ModularJob *job = engine.job
    cdef Mark mark = arena.top
    cdef Py_ssize_t i
    for i in range(first, first + count):
        checkpoint(arena)
        job.kernel(arena, job.shape, digits, engine.primes + i * job.lanes.width, engine.residues + i * block_size(job))
        release(arena, mark)


cdef void descend_remainder_tree(Arena *arena, const Engine *engine, const Z *inputs, Py_ssize_t first,
                                 Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t width = engine.job.lanes.width, half = count // 2, i
    cdef Mark mark = arena.top
    cdef Z *modulus = prime_product(arena, engine.primes + first * width, count * width)
    cdef Z *remainders = integers(arena, engine.job.input_count)
    cdef Digits digits
    for i in range(engine.job.input_count):
        checkpoint(arena)
        mpz_tdiv_r(remainders + i, inputs + i, modulus)
    if bit_length(modulus) > REMAINDER_TREE_BITS:
        descend_remainder_tree(arena, engine, remainders, first, half)
        descend_remainder_tree(arena, engine, remainders, first + half, count - half)
    else:
        digits = split_digits(arena, remainders, engine.job.input_count)
        run_blocks(arena, engine, &digits, first, count)
    release(arena, mark)


cdef void run_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const Engine *engine = <Engine *>context
    cdef Py_ssize_t first = step * engine.blocks_a_step, count = min(engine.blocks_a_step, engine.block_count - first)
    if engine.height > REMAINDER_TREE_BITS:
        descend_remainder_tree(arena, engine, engine.job.inputs, first, count)
    else:
        run_blocks(arena, engine, &engine.digits, first, count)


cdef double choose_primes(Arena *arena, const Engine *engine, Residues *table, double missing) noexcept nogil:
    """Add this round's good primes to the table, as far as bits are missing. Returns how many still are."""
    cdef Py_ssize_t width = engine.job.lanes.width, room = table.prime_count + engine.block_count * width, i, lane
    cdef Residues earlier = table[0]
    cdef double *block
    cdef double least_bits
    table.primes, table.residues = doubles(arena, room), <double **>allocate(arena, room * sizeof(double *))
    for i in range(earlier.prime_count):
        table.primes[i], table.residues[i] = earlier.primes[i], earlier.residues[i]
    for i in range(engine.block_count):
        block, least_bits = engine.residues + i * block_size(engine.job), log2(engine.primes[(i + 1) * width - 1])
        for lane in range(width):
            if missing > 0 and block[engine.job.term_count * width + lane] != 0:
                table.primes[table.prime_count] = engine.primes[i * width + lane]
                table.residues[table.prime_count] = block + lane
                table.prime_count += 1
                missing -= least_bits
    return missing


cdef Py_ssize_t blocks_for(const ModularJob *job, double bits) noexcept nogil:
    return <Py_ssize_t>(bits / (BITS_A_PRIME * job.lanes.width)) + 1


cdef void run_primes(Arena *arena, Engine *engine, const double *primes, Py_ssize_t block_count,
                     double share) noexcept nogil:
    """Makes these blocks the present round, and finds their residues."""
    engine.primes, engine.block_count = primes, block_count
    engine.residues = doubles(arena, block_count * block_size(engine.job))
    for_each(arena, (block_count - 1) // engine.blocks_a_step + 1, run_step, engine, engine.threaded, share)


cdef double add_primes(Arena *arena, Engine *engine, Residues *table, double bits, double missing,
                       double share) noexcept nogil:
    """Tries so many bits of new primes, and adds good ones as far as bits are missing. Returns how many still are."""
    cdef Py_ssize_t blocks = blocks_for(engine.job, bits), first = engine.used
    engine.used += blocks * engine.job.lanes.width
    run_primes(arena, engine, largest_primes(arena, engine.used) + first, blocks, share)
    return choose_primes(arena, engine, table, missing)


cdef void run_engine(Arena *arena, void *context) noexcept nogil:
    cdef Engine *engine = <Engine *>context
    cdef const ModularJob *job = engine.job
    cdef Residues table = Residues(0, NULL, NULL)
    cdef double missing = job.bits + MODULUS_MARGIN_BITS, share = KERNEL_SHARE
    while missing > 0:
        missing, share = add_primes(arena, engine, &table, missing, missing, share), 0
    reconstruct(arena, job.lanes, &table, job.terms, job.term_count, engine.threaded, 1 - KERNEL_SHARE)


cdef void open_engine(Arena *arena, Engine *engine, const ModularJob *job) noexcept nogil:
    """Fails if the job is too large."""
    cdef double input_bits = 0
    cdef Py_ssize_t blocks = blocks_for(job, job.bits), i
    engine.job, engine.height, engine.used = job, 0, 0
    for i in range(job.input_count):
        engine.height = max(engine.height, bit_length(job.inputs + i))
        input_bits += bit_length(job.inputs + i)
    cdef double worker_bytes = BYTES_AN_INPUT_BIT * input_bits + job.vectors * job.lanes.width * sizeof(double)
    require_memory(arena, (job.term_count * BYTES_A_TERM_BIT + TREE_BYTES_A_BIT) * job.bits +
                   worker_bytes * min(arena.job.workers, blocks))
    if job.bits > PRIME_SUPPLY_BITS:
        fail(arena, TOO_LARGE)
    if engine.height > REMAINDER_TREE_BITS:
        engine.blocks_a_step = blocks_for(job, engine.height / 2.0)
    else:
        engine.blocks_a_step, engine.digits = 1, split_digits(arena, job.inputs, job.input_count)
    cdef double reduction = input_bits / INPUT_DIGIT_BITS, reconstruction = job.term_count * job.bits / 64
    engine.threaded = blocks * (job.operations + reduction + reconstruction) > THREADED_WORK


cdef void compute_modulo_primes(Arena *arena, const ModularJob *job) noexcept nogil:
    cdef Mark mark = arena.top
    cdef Engine engine
    open_engine(arena, &engine, job)
    if not (is_delegated(arena, job.bits) and
            delegated_terms(arena, &engine, job.bits + MODULUS_MARGIN_BITS, NULL)):
        with_team(arena, blocks_for(job, job.bits) if engine.threaded else 1, run_engine, &engine)
    release(arena, mark)

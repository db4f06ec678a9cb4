"""A surface's equation from more and more primes, until it has a certificate. docs/internals/bounds.md derives that."""

from libc.math cimport INFINITY, log2
from libc.string cimport memcpy

from ..algebra.norms cimport log2_norm
from ..algebra.poly cimport integer
from ..algebra.primes cimport largest_primes
from ..algebra.rational_reconstruction cimport EVIDENCE_BITS
from ..multimodular.crt cimport Residues
from ..multimodular.delegate cimport delegated_terms, is_delegated
from ..multimodular.digits cimport split_digits
from ..multimodular.engine cimport Engine, ModularJob, add_primes, blocks_for, open_engine
from ..runtime.arena cimport Mark, allocate, fail, integers, release, require_memory
from ..runtime.externs cimport MAX_SURFACE_DEGREE, TOO_LARGE
from ..runtime.gmp cimport bit_length, mpz_mul_si, mpz_set_si
from ..runtime.parallel cimport with_team
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Digits, Lanes, SurfaceShape
from .lifting cimport Lifting, lift_denominator, lift_terms
from .surface cimport part_size, slanted, surface_term, transposed

cdef enum:
    LEAST_PRIME_BITS = 26
    # What the first round asks for, at least.
    FIRST_BITS = 100
    # A point's three coordinates, and the two slopes of a line through it.
    LINE_NUMBERS = 5
    # For each degree, what the certificate may need beyond its estimate, since the middle terms are the largest.
    SPARE_BITS = 3
    # Under so many bits, a vector of primes too many costs more than a second round does.
    SHORT_BITS = 600

# The line of attempt k has the k-th powers of these primes. No polynomial is zero at all such lines.
cdef long[LINE_NUMBERS] LINE_BASES = [67, -71, 83, 29, -37]
# The modulus grows by these factors while there are no short fractions yet. On one line, a failed guess costs more than
# the primes do, so it takes long steps up to the size of a generic equation.
cdef double GROWTH = 1.3, LINE_GROWTH = 3
# The primes' share of the time, for the progress report.
cdef double PRIMES_SHARE = 0.85


cdef struct SurfaceSearch:
    Surface surface
    SurfaceShape shape
    # Upper bounds on log2 of the sums of the magnitudes of the four polynomials' terms.
    double norms[4]
    # How many primes have been tried.
    Py_ssize_t used
    Z *line
    ModularJob job
    Engine engine
    Cube result
    bint certified


cdef bint survey(Arena *arena, SurfaceSearch *search, Surface surface) noexcept nogil:
    """Whether u tells apart the points on a line. If so, this has proven a lower bound on the degree."""
    cdef Mark mark = arena.top
    cdef const Lanes *lanes = active_lanes()
    cdef Digits digits = split_digits(arena, surface.terms, 4 * part_size(surface))
    search.shape = SurfaceShape(surface.m, surface.n, 0, 0, 0)
    search.used += lanes.width
    lanes.survey_surface(arena, &search.shape, &digits, largest_primes(arena, search.used) + search.used - lanes.width)
    release(arena, mark)
    return search.shape.degree > 0


cdef Surface separating_form(Arena *arena, SurfaceSearch *search) noexcept nogil:
    """Only an improper parametrization, or a survey with unlucky primes, needs more than the first."""
    cdef Surface surface = search.surface, other
    if survey(arena, search, surface):
        return surface
    other = transposed(arena, surface)
    if survey(arena, search, other):
        return other
    while True:
        other = slanted(arena, other)
        if survey(arena, search, other):
            return other


cdef inline double least_norm(const SurfaceSearch *search) noexcept nogil:
    return min(search.norms[0], search.norms[1], search.norms[2], search.norms[3])


cdef double expected_bits(const SurfaceSearch *search) noexcept nogil:
    """For the certificate of a generic equation, which on the surface is of degree d in each polynomial's terms."""
    return search.shape.degree * (search.norms[0] + search.norms[1] + search.norms[2] + search.norms[3]) + FIRST_BITS


cdef double composition_bits(const SurfaceSearch *search) noexcept nogil:
    """A bound on log2 of the terms of the polynomial in u and v that the equation is on the surface."""
    cdef int degree = search.result.degree, i, j, k
    cdef const double *norms = search.norms
    cdef double bits = 0
    cdef const Z *term
    for i in range(degree + 1):
        for j in range(degree + 1 - i):
            for k in range(degree + 1 - i - j):
                term = search.result.terms + (i * (degree + 1) + j) * (degree + 1) + k
                if term.size:
                    bits = max(bits, bit_length(term) + i * norms[0] + j * norms[1] + k * norms[2] +
                               (degree - i - j - k) * norms[3])
    return bits + log2(search.job.term_count) + 1


cdef double missing_bits(const Residues *table, double wanted) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(table.prime_count):
        wanted -= log2(table.primes[i])
    return wanted


cdef bint extend_table(Arena *arena, Engine *engine, Residues *table, double wanted, double share) noexcept nogil:
    """To over so many bits. Gives up if a round has no lucky prime, since the line or the survey may be at fault."""
    cdef double least = LEAST_PRIME_BITS * engine.job.lanes.width * (arena.job.workers if engine.threaded else 1)
    cdef double bits = missing_bits(table, wanted + 2)
    cdef Py_ssize_t before
    while bits > 0:
        before = table.prime_count
        add_primes(arena, engine, table, max(bits, least), INFINITY, share * (1 - arena.job.progress))
        if table.prime_count == before:
            return False
        bits = missing_bits(table, wanted + 2)
    return True


cdef bint find_scale(Arena *arena, SurfaceSearch *search, Z *scale) noexcept nogil:
    """Guesses the equation's value at the line's point, as the denominator of its ratio to another value.

    A fraction needs twice the primes that an integer does, and this spends them on one line in place of all.
    """
    cdef Mark mark = arena.top
    cdef SurfaceShape shape = search.shape
    cdef ModularJob job = search.job
    cdef Engine engine
    shape.terms = 1
    job.shape, job.terms, job.term_count = &shape, &scale, 1
    job.bits = 2 * (job.bits + shape.degree * (bit_length(search.line + 2) - least_norm(search)))
    job.operations = (2.0 * shape.n + 4) * shape.points * (shape.points + shape.n * shape.n)
    open_engine(arena, &engine, &job)
    engine.used, engine.threaded = search.used, engine.threaded and search.engine.threaded
    cdef Lifting lifting = Lifting(job.lanes, job.terms, 1, False, 0)
    cdef Residues table = Residues(0, NULL, NULL)
    cdef double wanted = job.bits
    while wanted > LINE_GROWTH * FIRST_BITS:
        wanted /= LINE_GROWTH
    cdef bint lucky = extend_table(arena, &engine, &table, wanted, 0)
    while lucky and not lift_denominator(arena, &lifting, &table):
        if lifting.modulus_bits > 2 * job.bits:  # No result rests on the scale, so it need not be found.
            mpz_set_si(scale, 1)
            break
        wanted = max(min(LINE_GROWTH * wanted, job.bits), GROWTH * lifting.modulus_bits)
        lucky = extend_table(arena, &engine, &table, wanted, 0)
    release(arena, mark)
    return lucky


cdef void add_rounds(Arena *arena, void *context) noexcept nogil:
    """The first guess usually has a certificate."""
    cdef SurfaceSearch *search = <SurfaceSearch *>context
    cdef ModularJob *job = &search.job
    cdef Lifting lifting = Lifting(job.lanes, job.terms, job.term_count, search.engine.threaded, 0)
    cdef Residues table = Residues(0, NULL, NULL)
    cdef Z *scale = integer(arena, 1)
    if not find_scale(arena, search, scale):
        return
    # The scale is about as long as the longest term, which goes with the least of the four polynomials.
    cdef double wanted = bit_length(scale) + search.shape.degree * (least_norm(search) + SPARE_BITS) + EVIDENCE_BITS
    if wanted < SHORT_BITS and not is_delegated(arena, job.bits):  # The powers of the line's point lengthen the scale.
        wanted = max(wanted - search.shape.degree * (bit_length(search.line + 2) + SPARE_BITS), EVIDENCE_BITS)
    while not search.certified:
        if wanted > job.bits:  # Past the estimate, which was checked at the start.
            require_memory(arena, job.term_count * (wanted - max(job.bits, lifting.modulus_bits)))
        if is_delegated(arena, job.bits):
            lifting.modulus_bits = delegated_terms(arena, &search.engine, wanted, scale)
            if not lifting.modulus_bits:
                return
            wanted = composition_bits(search)
            search.certified = wanted < lifting.modulus_bits
            continue
        if not extend_table(arena, &search.engine, &table, wanted, PRIMES_SHARE):
            return
        if lift_terms(arena, &lifting, &table, scale):
            wanted = composition_bits(search)
            search.certified = wanted < lifting.modulus_bits
        else:
            wanted = GROWTH * lifting.modulus_bits


cdef void plan_job(Arena *arena, SurfaceSearch *search, Surface surface) noexcept nogil:
    cdef SurfaceShape *shape = &search.shape
    cdef int side = shape.degree + 1, count = 0, i, j, k
    cdef const Lanes *lanes = active_lanes()
    shape.terms = side * (side + 1) * (side + 2) // 6
    cdef double nodes = shape.terms if shape.degree == shape.points else side * side * shape.points / 2.0
    cdef int size = 4 * part_size(surface)
    cdef Z *inputs = <Z *>allocate(arena, (size + LINE_NUMBERS) * sizeof(Z))
    memcpy(inputs, surface.terms, size * sizeof(Z))
    memcpy(inputs + size, search.line, LINE_NUMBERS * sizeof(Z))
    search.job = ModularJob(lanes, lanes.surface_equation, shape, inputs, size + LINE_NUMBERS, NULL, shape.terms,
                            expected_bits(search), nodes * shape.points * shape.points, side * side * side + 2 * nodes)
    open_engine(arena, &search.engine, &search.job)
    search.engine.used = search.used
    search.result = Cube(shape.degree, integers(arena, side * side * side))
    search.job.terms = <Z **>allocate(arena, shape.terms * sizeof(Z *))
    for i in range(side):
        for j in range(side - i):
            for k in range(side - i - j):
                search.job.terms[count] = search.result.terms + (i * side + j) * side + k
                count += 1


cdef Cube certified_equation(Arena *arena, Surface surface) noexcept nogil:
    """Up to scale, for a surface with an area and without a common factor."""
    cdef SurfaceSearch search
    cdef int part, k
    # The resultants in v cost more than the interpolation in u.
    search.surface, search.used = transposed(arena, surface) if surface.n > surface.m else surface, 0
    for part in range(4):
        search.norms[part] = (log2_norm(surface_term(surface, part, 0, 0), part_size(surface)) +
                              log2(part_size(surface)) / 2)
    search.line = integers(arena, LINE_NUMBERS)
    for k in range(LINE_NUMBERS):
        mpz_set_si(search.line + k, 1)
    cdef Mark mark = arena.top
    search.certified = False
    while not search.certified:
        release(arena, mark)
        surface = separating_form(arena, &search)
        if search.shape.degree > MAX_SURFACE_DEGREE:
            fail(arena, TOO_LARGE)
        for k in range(LINE_NUMBERS):
            mpz_mul_si(search.line + k, search.line + k, LINE_BASES[k])
        plan_job(arena, &search, surface)
        if is_delegated(arena, search.job.bits):  # A team would only wait.
            add_rounds(arena, &search)
        else:
            with_team(arena, blocks_for(&search.job, search.job.bits) if search.engine.threaded else 1, add_rounds,
                      &search)
        search.used = search.engine.used
    return search.result

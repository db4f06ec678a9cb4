"""A surface's equation from more and more primes, until it has a certificate. docs/internals/bounds.md derives that."""

from libc.math cimport INFINITY, log2

from ..algebra.norms cimport log2_norm
from ..algebra.primes cimport largest_primes
from ..multimodular.crt cimport Residues
from ..multimodular.digits cimport split_digits
from ..multimodular.engine cimport Engine, ModularJob, add_primes, blocks_for, open_engine
from ..runtime.arena cimport Mark, allocate, fail, integers, release, require_memory
from ..runtime.externs cimport MAX_SURFACE_DEGREE, TOO_LARGE
from ..runtime.gmp cimport bit_length
from ..runtime.parallel cimport with_team
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Digits, Lanes, SurfaceShape
from .lifting cimport Lifting, lift_terms
from .surface cimport part_size, slanted, surface_term, transposed

cdef enum:
    LEAST_PRIME_BITS = 26
    # What the first round asks for.
    FIRST_BITS = 100

# The modulus grows by this factor while the terms are no short fractions yet, if a prime costs more than a guess does.
cdef double CAREFUL_GROWTH = 1.15, QUICK_GROWTH = 1.6, CHEAP_OPERATIONS = 1e4
# The primes' share of the time, for the progress report.
cdef double PRIMES_SHARE = 0.9


cdef struct SurfaceSearch:
    Surface surface
    SurfaceShape shape
    # Upper bounds on log2 of the sums of the magnitudes of the four polynomials' terms.
    double norms[4]
    # How many primes have been tried.
    Py_ssize_t used
    ModularJob job
    Engine engine
    Cube result
    bint certified


cdef bint survey(Arena *arena, SurfaceSearch *search, Surface surface) noexcept nogil:
    """Whether u tells apart the points on a line. If so, this has proven a lower bound on the degree."""
    cdef Mark mark = arena.top
    cdef const Lanes *lanes = active_lanes()
    cdef Digits digits = split_digits(arena, surface.terms, 4 * part_size(surface))
    search.shape.m, search.shape.n = surface.m, surface.n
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


cdef double expected_bits(const SurfaceSearch *search) noexcept nogil:
    """A generic equation is of degree 3d in the surface's terms, and a fraction of two terms needs twice their bits."""
    cdef const double *norms = search.norms
    return 2 * search.shape.degree * (norms[0] + norms[1] + norms[2] + norms[3] -
                                      min(norms[0], norms[1], norms[2], norms[3])) + FIRST_BITS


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


cdef void add_rounds(Arena *arena, void *context) noexcept nogil:
    """Gives up if a round has no lucky prime, since the survey's primes may then have been the unlucky ones."""
    cdef SurfaceSearch *search = <SurfaceSearch *>context
    cdef ModularJob *job = &search.job
    cdef Lifting lifting = Lifting(job.lanes, job.terms, job.term_count, -1, -1, search.engine.threaded, 0)
    cdef Residues table = Residues(0, NULL, NULL)
    cdef double growth = QUICK_GROWTH if job.operations < CHEAP_OPERATIONS else CAREFUL_GROWTH, wanted = FIRST_BITS
    cdef double least = LEAST_PRIME_BITS * job.lanes.width * (arena.job.workers if search.engine.threaded else 1)
    cdef double bits, share
    cdef Py_ssize_t before
    while True:
        bits, before = max(wanted - lifting.modulus_bits, least), table.prime_count
        if bits + lifting.modulus_bits > job.bits:  # Past the estimate, which was checked at the start.
            require_memory(arena, job.term_count * bits)
        share = min(PRIMES_SHARE * bits / job.bits, (1 - arena.job.progress) / 2)
        add_primes(arena, &search.engine, &table, bits, INFINITY, share)
        if table.prime_count == before:
            return
        if not lift_terms(arena, &lifting, &table):
            wanted = growth * lifting.modulus_bits
            continue
        wanted = composition_bits(search)
        if wanted < lifting.modulus_bits:
            search.certified = True
            return


cdef void plan_job(Arena *arena, SurfaceSearch *search, Surface surface) noexcept nogil:
    cdef SurfaceShape *shape = &search.shape
    cdef int side = shape.degree + 1, count = 0, i, j, k
    cdef const Lanes *lanes = active_lanes()
    shape.terms = side * (side + 1) * (side + 2) // 6
    cdef double nodes = shape.terms if shape.degree == shape.points else side * side * shape.points / 2.0
    search.job = ModularJob(lanes, lanes.surface_equation, shape, surface.terms, 4 * part_size(surface), NULL,
                            shape.terms, expected_bits(search), nodes * shape.points * shape.points,
                            side * side * side + 2 * nodes)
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
    cdef int part
    # The resultants in v cost more than the interpolation in u.
    search.surface, search.used = transposed(arena, surface) if surface.n > surface.m else surface, 0
    for part in range(4):
        search.norms[part] = (log2_norm(surface_term(surface, part, 0, 0), part_size(surface)) +
                              log2(part_size(surface)) / 2)
    cdef Mark mark = arena.top
    search.certified = False
    while not search.certified:
        release(arena, mark)
        surface = separating_form(arena, &search)
        if search.shape.degree > MAX_SURFACE_DEGREE:
            fail(arena, TOO_LARGE)
        plan_job(arena, &search, surface)
        with_team(arena, blocks_for(&search.job, search.job.bits) if search.engine.threaded else 1, add_rounds, &search)
        search.used = search.engine.used
    return search.result

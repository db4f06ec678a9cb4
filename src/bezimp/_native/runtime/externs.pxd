# The C headers' declarations, shared by every kernel.
from libc.stdint cimport int64_t, uint64_t


cdef extern from "bezimp_types.h":
    enum:
        OK "BEZIMP_OK"
        BAD_ARGUMENT "BEZIMP_BAD_ARGUMENT"
        NOT_FINITE "BEZIMP_NOT_FINITE"
        SINGLE_POINT "BEZIMP_SINGLE_POINT"
        ZERO_DENOMINATOR "BEZIMP_ZERO_DENOMINATOR"
        NOT_LOWEST_TERMS "BEZIMP_NOT_LOWEST_TERMS"
        IMPROPER "BEZIMP_IMPROPER"
        NOT_TOTALLY_POSITIVE "BEZIMP_NOT_TOTALLY_POSITIVE"
        OUT_OF_RANGE "BEZIMP_OUT_OF_RANGE"
        NO_MEMORY "BEZIMP_NO_MEMORY"
        INTERRUPTED "BEZIMP_INTERRUPTED"
        TOO_LARGE "BEZIMP_TOO_LARGE"
        POLE "BEZIMP_POLE"
        NOT_A_SURFACE "BEZIMP_NOT_A_SURFACE"
        METHOD_AUTO "BEZIMP_METHOD_AUTO"
        METHOD_BEZOUT "BEZIMP_METHOD_BEZOUT"
        MAX_DEGREE "BEZIMP_MAX_DEGREE"
        MAX_BITS "BEZIMP_MAX_BITS"
        MAX_SURFACE_DEGREE "BEZIMP_MAX_SURFACE_DEGREE"
        MAX_PATCH_POINTS "BEZIMP_MAX_PATCH_POINTS"

    # An integer and a rational, as GMP lays them out.
    ctypedef struct Z "bezimp_mpz":
        int alloc
        int size
        uint64_t *limbs

    ctypedef struct Q "bezimp_mpq":
        Z num
        Z den

    ctypedef struct PlainCurve "bezimp_curve":
        int degree
        const double *points
        const double *weights

    ctypedef struct Hit "bezimp_hit":
        double s, t, x, y
        int64_t multiplicity

    ctypedef struct Overlap "bezimp_overlap":
        double s0, s1, t0, t1


cdef extern from "platform.h" nogil:
    enum:
        CHECKED "BEZIMP_CHECKED"
    # A shade over one rounding (2**-53) and over one ulp, relative to the value.
    const double ROUNDOFF "1.12e-16"
    const double ULP "2.3e-16"
    # The tol that asks for the default, as in the C API.
    const double UNSET_TOL "(-1.0)"
    const double DEFAULT_TOL "BZ_DEFAULT_TOL"
    const double FLAT_MARGIN "BZ_FLAT_MARGIN"
    const double UNDERFLOW "BZ_UNDERFLOW"
    void guarded "bz_guarded"(void **target, void (*body)(void *, void *) noexcept nogil, void *first, void *second)
    void escape "bz_escape"(void *target)
    double seconds "bz_seconds"()
    void yield_core "bz_yield_core"()
    void nap "bz_nap"()
    double memory_size "bz_memory_size"()
    bint has_avx2 "bz_has_avx2"()
    bint has_avx512 "bz_has_avx512"()
    void *gmp_library "bz_gmp_library"(const char *path)
    void *symbol "bz_symbol"(void *library, const char *name)
    uint64_t multiply_add "bz_multiply_add"(uint64_t a, uint64_t b, uint64_t c, uint64_t *carry)
    int word_bits "bz_bit_length"(uint64_t word)


cdef inline bint is_unset(double tol) noexcept nogil:
    return tol < 0

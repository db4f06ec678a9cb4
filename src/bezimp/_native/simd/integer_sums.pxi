# Dot products of residues in 64-bit integers, which are reduced once where doubles need it after every third product.
# A residue is "packed" as a signed integer in the low half of its lane. The high half is never read.

cdef extern from * nogil:
    """
    #if WIDTH >= 4
    #define HAS_INTEGER_SUMS 1
    typedef uint64_t words __attribute__((vector_size(8 * WIDTH)));
    #if WIDTH == 8
    #define packed_product(a, b) ((words)_mm512_mul_epi32((__m512i)(a), (__m512i)(b)))
    #else
    #define packed_product(a, b) ((words)_mm256_mul_epi32((__m256i)(a), (__m256i)(b)))
    #endif
    #define as_words(a) ((words)(a))
    #define as_vec(a) ((vec)(a))
    #define splat_word(a) ((words){0} + (a))
    /* Stops the compiler from reordering a sum, which makes it spill registers. */
    #define keep_in_register(a) __asm__("" : "+v"(a))
    #else /* The portable path has no such product. These only let its callers compile. */
    #define HAS_INTEGER_SUMS 0
    typedef uint64_t words;
    #define packed_product(a, b) ((void)(a), (void)(b), 0)
    #define as_words(a) ((void)(a), 0)
    #define as_vec(a) ((void)(a), splat(NAN))
    #define splat_word(a) (a)
    #define keep_in_register(a) ((void)0)
    #endif
    """
    enum:
        HAS_INTEGER_SUMS
    ctypedef unsigned long long words
    words packed_product(vec a, vec b)
    words as_words(vec a)
    vec as_vec(words a)
    words splat_word(uint64_t word)
    void keep_in_register(words a)


# GROUP sequences of packed residues. Item i of sequence g is at i * stride + g * spacing.
cdef struct Sequences:
    const vec *start
    Py_ssize_t stride, spacing


cdef inline vec packed(vec residue) noexcept nogil:
    return residue + splat(6755399441055744.0)  # 1.5 * 2**52


cdef inline vec unpacked(vec residue) noexcept nogil:
    cdef vec bias = splat(2.0 ** 52 + 2.0 ** 31)
    return as_vec(as_words(residue) & splat_word(0xFFFFFFFFU) ^ as_words(bias)) - bias


cdef inline vec packed_residue(words total, Field field) noexcept nogil:
    """Of a signed sum. Its top 52 bits give the quotient, of which the low half is enough."""
    cdef vec bias = splat(2.0 ** 64 + 2.0 ** 63)
    cdef vec quotient = fmadd(as_vec(total >> 12 ^ as_words(bias)) - bias, field.inverse, packed(splat(0)))
    return as_vec(total - packed_product(quotient, packed(field.p)))


cdef inline vec packed_times(vec a, vec b, Field field) noexcept nogil:
    return packed_residue(packed_product(a, b), field)


cdef inline void add_products(Sequences a, Sequences b, int count, words *totals) noexcept nogil:
    """To GROUP totals. Up to 3,000 products fit each."""
    cdef words total
    cdef int g, _
    for _ in range(count):
        for g in range(GROUP):
            total = totals[g] + packed_product(a.start[g * a.spacing], b.start[g * b.spacing])
            keep_in_register(total)
            totals[g] = total
        a.start, b.start = a.start + a.stride, b.start + b.stride


cdef inline void sum_products(Sequences a, Sequences b, int count, words *results) noexcept nogil:
    cdef words totals[GROUP]
    cdef int g
    for g in range(GROUP):
        totals[g] = splat_word(0)
    add_products(a, b, count, totals)
    for g in range(GROUP):
        results[g] = totals[g]


cdef inline void dot_products(Sequences a, Sequences b, int count, Field field, vec *results) noexcept nogil:
    """GROUP packed results."""
    cdef words totals[GROUP]
    cdef int g
    sum_products(a, b, count, totals)
    for g in range(GROUP):
        results[g] = packed_residue(totals[g], field)

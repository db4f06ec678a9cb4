# Chinese remaindering over one leaf of primes, as a matrix product: weighted residues times the cofactors' digits.

from libc.stdint cimport uint32_t


cdef extern from * nogil:
    """
    #if WIDTH == 1
    typedef uint64_t limb_vec;
    #else
    typedef uint64_t limb_vec __attribute__((vector_size(8 * WIDTH)));
    #endif

    /* The low 32 bits of each lane, times a digit. */
    #if WIDTH == 8
    #define times_digit(a, digit) ((limb_vec)_mm512_mul_epu32((__m512i)(a), _mm512_set1_epi32((int)(digit))))
    #elif WIDTH == 4
    #define times_digit(a, digit) ((limb_vec)_mm256_mul_epu32((__m256i)(a), _mm256_set1_epi32((int)(digit))))
    #elif WIDTH == 2 && defined(__SSE2__)
    #include <emmintrin.h>
    #define times_digit(a, digit) ((limb_vec)_mm_mul_epu32((__m128i)(a), _mm_set1_epi32((int)(digit))))
    #elif WIDTH == 2 && defined(__aarch64__)
    #include <arm_neon.h>
    #define times_digit(a, digit) ((limb_vec)vmull_n_u32(vmovn_u64((uint64x2_t)(a)), digit))
    #else
    #define times_digit(a, digit) (((a) & 0xFFFFFFFFu) * (uint64_t)(digit))
    #endif

    static inline limb_vec lane_patterns(vec a) { limb_vec bits; memcpy(&bits, &a, sizeof a); return bits; }
    static inline limb_vec low_digit(limb_vec a) { return a & 0xFFFFFFFFu; }
    """
    ctypedef uint64_t limb_vec
    limb_vec times_digit(limb_vec a, uint32_t digit)
    limb_vec lane_patterns(vec a)
    limb_vec low_digit(limb_vec a)


cdef enum:
    DIGIT_BITS = 32
    # So many products of a digit and a residue under 1.09e8, and one more digit, fit in a limb.
    PRIMES_A_SUM = 39
    # Vectors of terms that share each load of a digit, and digits that share each load of the terms.
    TERM_VECTORS = 2
    DIGITS_A_PASS = 4
    TERMS_A_TILE = TERM_VECTORS * WIDTH
    PRIMES_A_GROUP = GROUP * WIDTH
    PRIME_BITS = 27


# For each prime p of the product P: 1 / p, what its residues are multiplied by, and the digits of P / p.
cdef struct Cofactors:
    int columns, digit_count
    double *primes
    double *inverses
    double *weights
    # One row a pass, with a column's digits side by side. After the primes' columns comes -P in two's complement.
    uint32_t *digits


cdef inline void invert_group(vec *values, const Field *fields) noexcept nogil:
    """To the power p - 2, by Fermat."""
    cdef vec exponents[GROUP]
    cdef vec powers[GROUP]
    cdef vec half
    cdef int g, _
    for g in range(GROUP):
        exponents[g], powers[g], values[g] = fields[g].p - splat(2), values[g], splat(1)
    for _ in range(PRIME_BITS):
        for g in range(GROUP):
            half = nearest_integer(exponents[g] - splat(0.5), splat(0.5))
            values[g] = choose(less(half + half, exponents[g]), times(values[g], powers[g], fields[g]), values[g])
            powers[g], exponents[g] = times(powers[g], powers[g], fields[g]), half


cdef void find_weights(Arena *arena, const Leaf *leaf, Cofactors *table, int start) noexcept nogil:
    """For one group of primes. `weights` comes in as the denominators."""
    cdef Field fields[GROUP]
    cdef vec values[GROUP]
    cdef vec factor
    cdef int g, i
    for g in range(GROUP):
        fields[g] = field_of(table.primes + start + g * WIDTH)
        store(table.inverses + start + g * WIDTH, fields[g].inverse)
        values[g] = load(table.weights + start + g * WIDTH)
        values[g] = times(values[g], input_residues(arena, &leaf.others, fields[g])[0], fields[g])
    for i in range(leaf.count):
        factor = splat(table.primes[i])
        for g in range(GROUP):
            values[g] = times(values[g], choose(same(factor, fields[g].p), splat(1), factor), fields[g])
    invert_group(values, fields)
    for g in range(GROUP):
        store(table.weights + start + g * WIDTH, values[g])


cdef inline uint32_t digit_of(const Z *value, int index) noexcept nogil:
    return <uint32_t>(value.limbs[index // 2] >> index % 2 * DIGIT_BITS) if index // 2 < value.size else 0


cdef void find_cofactors(Arena *arena, const Leaf *leaf, Cofactors *table) noexcept nogil:
    """Exact division from the lowest digit up, by each prime's inverse modulo 2**32."""
    cdef int count = leaf.count, start, i, d, _
    cdef uint32_t *primes = <uint32_t *>allocate(arena, 3 * count * sizeof(uint32_t))
    cdef uint32_t *inverses = primes + count
    cdef uint32_t *carries = inverses + count
    cdef uint32_t *row = table.digits
    cdef uint32_t digits[DIGITS_A_PASS]
    cdef uint32_t quotient, carry, prime, inverse
    for i in range(count):
        primes[i] = inverses[i] = <int>leaf.primes[i]
        carries[i] = 0
        for _ in range(4):  # Newton's steps, from the 3 bits to which an odd number is its own inverse.
            inverses[i] *= 2 - primes[i] * inverses[i]
    for start from 0 <= start < table.digit_count by DIGITS_A_PASS:
        for d in range(DIGITS_A_PASS):
            digits[d] = digit_of(leaf.product, start + d)
            row[count * DIGITS_A_PASS + d] = ~digits[d] + (start + d == 0)  # P is odd, so nothing carries.
        for i in range(count):
            carry, prime, inverse = carries[i], primes[i], inverses[i]
            for d in range(DIGITS_A_PASS):
                row[i * DIGITS_A_PASS + d] = quotient = (digits[d] - carry) * inverse
                carry = <uint32_t>((<uint64_t>quotient * prime + carry) >> DIGIT_BITS)
            carries[i] = carry
        row += table.columns * DIGITS_A_PASS


cdef Cofactors cofactors_of(Arena *arena, const Leaf *leaf) noexcept nogil:
    cdef int padded = (leaf.count + PRIMES_A_GROUP - 1) // PRIMES_A_GROUP * PRIMES_A_GROUP, i, start
    # The digits have a bit to spare for the sign.
    cdef int digit_count = <int>(bit_length(leaf.product) // (DIGITS_A_PASS * DIGIT_BITS) + 1) * DIGITS_A_PASS
    cdef double *memory = doubles(arena, 3 * padded)
    cdef Cofactors table = Cofactors(leaf.count + 1, digit_count, memory, memory + padded, memory + 2 * padded,
                                     <uint32_t *>allocate(arena, digit_count * (leaf.count + 1) * sizeof(uint32_t)))
    for i in range(padded):
        table.primes[i] = leaf.primes[i if i < leaf.count else 0]
        table.weights[i] = leaf.residues[i][leaf.terms * WIDTH] if i < leaf.count else 1
    for start from 0 <= start < leaf.count by PRIMES_A_GROUP:
        find_weights(arena, leaf, &table, start)
    find_cofactors(arena, leaf, &table)
    return table


cdef inline limb_vec as_digit(vec a) noexcept nogil:
    """Adding 2**52 puts a small natural number in the lowest bits."""
    return lane_patterns(a + splat(4503599627370496.0))


cdef inline void weigh_tile(const Leaf *leaf, const Cofactors *table, Py_ssize_t first, int count, limb_vec *weighted,
                            vec *fractions) noexcept nogil:
    """One term a lane. After the primes comes the multiple of -P that brings each sum nearest to zero."""
    cdef Py_ssize_t places[TERMS_A_TILE]
    # The primes lie too far apart for the processor to fetch the next tile by itself.
    cdef Py_ssize_t ahead = (first + TERMS_A_TILE if first + 2 * TERMS_A_TILE <= leaf.terms else 0) * WIDTH
    cdef double lanes[WIDTH]
    cdef Field field
    cdef vec value
    cdef int i, k, lane
    for k in range(TERMS_A_TILE):
        places[k] = (first + min(k, count - 1)) * WIDTH
    for k in range(TERM_VECTORS):
        fractions[k] = splat(0)
    for i in range(leaf.count):
        field.p, field.inverse = splat(table.primes[i]), splat(table.inverses[i])
        for k in range(TERM_VECTORS):
            prefetch(leaf.residues[i] + ahead + (i % WIDTH * TERM_VECTORS + k) * WIDTH)
            for lane in range(WIDTH):
                lanes[lane] = leaf.residues[i][places[k * WIDTH + lane]]
            value = times(load(lanes), splat(table.weights[i]), field)
            value = choose(less(value, splat(0)), value + field.p, value)
            weighted[k], fractions[k] = as_digit(value), fmadd(value, field.inverse, fractions[k])
        weighted += TERM_VECTORS
    for k in range(TERM_VECTORS):
        value = nearest_integer(fractions[k], splat(1))
        weighted[k], fractions[k] = as_digit(value), fractions[k] - value


cdef inline void sum_digits(const limb_vec *weighted, const uint32_t *digits, Py_ssize_t columns, limb_vec *carries,
                            limb_vec *limbs) noexcept nogil:
    """The next digits of each term, joined into limbs."""
    cdef limb_vec sums[DIGITS_A_PASS][TERM_VECTORS]
    cdef limb_vec highs[DIGITS_A_PASS][TERM_VECTORS]
    cdef limb_vec even, odd
    cdef Py_ssize_t start, i
    cdef int d, k
    for d in range(DIGITS_A_PASS):
        for k in range(TERM_VECTORS):
            sums[d][k] = highs[d][k] = lane_patterns(splat(0))
    for start from 0 <= start < columns by PRIMES_A_SUM:
        for i in range(start, min(start + PRIMES_A_SUM, columns)):
            for d in range(DIGITS_A_PASS):
                for k in range(TERM_VECTORS):
                    sums[d][k] += times_digit(weighted[i * TERM_VECTORS + k], digits[i * DIGITS_A_PASS + d])
        for d in range(DIGITS_A_PASS):
            for k in range(TERM_VECTORS):
                highs[d][k] += sums[d][k] >> 32
                sums[d][k] = low_digit(sums[d][k])
    for k in range(TERM_VECTORS):
        for d in range(DIGITS_A_PASS // 2):
            even = sums[2 * d][k] + carries[k]
            odd = sums[2 * d + 1][k] + highs[2 * d][k] + (even >> 32)
            carries[k] = highs[2 * d + 1][k] + (odd >> 32)
            limbs[d * TERM_VECTORS + k] = low_digit(even) | odd << 32


cdef inline void set_from_complement(Z *value, const uint64_t *source, int length, bint negative) noexcept nogil:
    """From limbs in two's complement, a tile apart."""
    cdef uint64_t *limbs = reserve_limbs(value, length)
    cdef uint64_t flip = -<uint64_t>negative
    cdef int i
    for i in range(length):
        limbs[i] = source[i * TERMS_A_TILE] ^ flip
    for i in range(length):
        limbs[i] += negative
        if limbs[i] >= <uint64_t>negative:
            break
    finish_limbs(value, length)
    value.size *= 1 - 2 * negative


cdef void combine_residues(Arena *arena, const Leaf *leaf, Py_ssize_t first, Py_ssize_t count, Z **sums,
                           double *fractions) noexcept nogil:
    """For `count` terms from `first` on: the term over the other primes' product, modulo P and nearest to zero.

    `fractions` gets each sum over P.
    """
    cdef Cofactors table = cofactors_of(arena, leaf)
    cdef limb_vec *weighted = <limb_vec *>vectors(arena, table.columns * TERM_VECTORS)
    cdef limb_vec *limbs = <limb_vec *>vectors(arena, table.digit_count // 2 * TERM_VECTORS)
    cdef const uint64_t *tops = <uint64_t *>(limbs + (table.digit_count // 2 - 1) * TERM_VECTORS)
    cdef limb_vec carries[TERM_VECTORS]
    cdef vec shares[TERM_VECTORS]
    cdef Py_ssize_t start
    cdef int size, i, k
    for start from 0 <= start < count by TERMS_A_TILE:
        size = <int>min(count - start, TERMS_A_TILE)
        weigh_tile(leaf, &table, first + start, size, weighted, shares)
        memcpy(fractions + start, shares, size * sizeof(double))
        memset(carries, 0, sizeof(carries))
        for i from 0 <= i < table.digit_count by DIGITS_A_PASS:
            sum_digits(weighted, table.digits + i * table.columns, table.columns, carries,
                       limbs + i // 2 * TERM_VECTORS)
        for k in range(size):
            set_from_complement(sums[start + k], <uint64_t *>limbs + k, leaf.product.size, tops[k] >> 63)

# Chinese remaindering over one leaf of primes, as a matrix product: weighted residues times the cofactors' digits.

cdef enum:
    # The longest digits for which LEAF_PRIMES products of a digit and a residue add up exactly.
    DIGIT_BITS = 21
    DIGIT_RANGE = 1 << DIGIT_BITS
    PAIR_BITS = 2 * DIGIT_BITS
    # Vectors of terms that share each load of a digit.
    TERM_VECTORS = 3
    TERMS_A_TILE = TERM_VECTORS * WIDTH
    PRIMES_A_GROUP = GROUP * WIDTH
    PRIME_BITS = 27


# One column for each prime p, padded to whole groups, and a last one that holds the product P itself.
cdef struct Cofactors:
    int columns, digit_count
    double *primes
    double *inverses
    # What each residue is multiplied by, and the signed digits of P / p, one row a digit.
    double *weights
    double *digits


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


cdef void fill_group(Arena *arena, const Leaf *leaf, Cofactors *table, int start) noexcept nogil:
    """`weights` comes in as the denominators, and `digits` with its last column."""
    cdef Field fields[GROUP]
    cdef vec values[GROUP]
    cdef vec factor, quotient
    cdef double *row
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
        values[g] = splat(0)
    for i in range(table.digit_count - 1, -1, -1):  # Long division, with the remainders in `values`.
        row = table.digits + i * table.columns
        factor = splat(row[table.columns - 1])
        for g in range(GROUP):
            values[g] = fmadd(values[g], splat(DIGIT_RANGE), factor)
            quotient = nearest_integer(values[g], fields[g].inverse)
            values[g] = fnmadd(quotient, fields[g].p, values[g])
            store(row + start + g * WIDTH, quotient)


cdef inline int digit_of(const Z *value, int index) noexcept nogil:
    cdef int limb = index * DIGIT_BITS // 64, shift = index * DIGIT_BITS % 64
    cdef uint64_t word = value.limbs[limb] >> shift if limb < value.size else 0
    if shift + DIGIT_BITS > 64 and limb + 1 < value.size:
        word |= value.limbs[limb + 1] << (64 - shift)
    return <int>(word & DIGIT_RANGE - 1)


cdef Cofactors cofactors_of(Arena *arena, const Leaf *leaf) noexcept nogil:
    cdef int columns = (leaf.count + PRIMES_A_GROUP - 1) // PRIMES_A_GROUP * PRIMES_A_GROUP + 1, i, start
    cdef int digit_count = (16 * leaf.product.size + DIGIT_BITS - 1) // DIGIT_BITS * 4  # Whole fours cover the limbs.
    cdef double *memory = doubles(arena, (3 + digit_count) * columns)
    cdef Cofactors table = Cofactors(columns, digit_count, memory, memory + columns, memory + 2 * columns,
                                     memory + 3 * columns)
    for i in range(columns):
        table.primes[i] = leaf.primes[i if i < leaf.count else 0]
        table.weights[i] = leaf.residues[i][leaf.terms * WIDTH] if i < leaf.count else 1
    for i in range(table.digit_count):
        table.digits[(i + 1) * columns - 1] = digit_of(leaf.product, i)
    for start from 0 <= start < leaf.count by PRIMES_A_GROUP:
        fill_group(arena, leaf, &table, start)
    return table


cdef inline void weigh_tile(const Leaf *leaf, const Cofactors *table, Py_ssize_t first, int count, vec *weighted,
                            vec *fractions) noexcept nogil:
    """One term a lane. After the primes comes the multiple of P that brings each sum nearest to zero."""
    cdef double *staged = <double *>weighted
    cdef const double *source
    cdef Field field
    cdef int i, k
    for i in range(leaf.count):
        source = leaf.residues[i] + first * WIDTH
        for k in range(TERMS_A_TILE):
            staged[i * TERMS_A_TILE + k] = source[min(k, count - 1) * WIDTH]
    for k in range(TERM_VECTORS):
        fractions[k] = splat(0)
    for i in range(leaf.count):
        field.p, field.inverse = splat(table.primes[i]), splat(table.inverses[i])
        for k in range(TERM_VECTORS):
            weighted[k] = times(load(staged + (i * TERM_VECTORS + k) * WIDTH), splat(table.weights[i]), field)
            fractions[k] = fmadd(weighted[k], field.inverse, fractions[k])
        weighted += TERM_VECTORS
    for k in range(TERM_VECTORS):
        weighted[k] = -nearest_integer(fractions[k], splat(1))
        fractions[k] = fractions[k] + weighted[k]


cdef inline void sum_digits(const vec *weighted, int count, const double *digits, int columns, vec *carries,
                            double *pairs) noexcept nogil:
    """The next four signed digits of each term, as two pairs."""
    cdef vec sums[4][TERM_VECTORS]
    cdef vec digit, low
    cdef int i, d, k
    for d in range(4):
        for k in range(TERM_VECTORS):
            sums[d][k] = weighted[count * TERM_VECTORS + k] * splat(digits[(d + 1) * columns - 1])
    for i in range(count):
        for d in range(4):
            digit = splat(digits[d * columns + i])
            for k in range(TERM_VECTORS):
                sums[d][k] = fmadd(weighted[i * TERM_VECTORS + k], digit, sums[d][k])
    for k in range(TERM_VECTORS):
        for d in range(4):
            digit = sums[d][k] + carries[k]
            carries[k] = nearest_integer(digit, splat(1.0 / DIGIT_RANGE))
            digit = fnmadd(carries[k], splat(DIGIT_RANGE), digit)
            if d & 1:
                store(pairs + (d // 2 * TERM_VECTORS + k) * WIDTH, fmadd(digit, splat(DIGIT_RANGE), low))
            low = digit


cdef inline void pack_limbs(Z *value, const double *pairs, int length, bint negative) noexcept nogil:
    """From pairs of digits, which the sign turns into those of the absolute value."""
    cdef uint64_t *limbs = reserve_limbs(value, length)
    cdef int64_t direction = -1 if negative else 1, carry = 0
    cdef uint64_t word = 0, bits
    cdef int filled = 0, i = 0
    while i < length:
        carry += direction * <int64_t>pairs[0]
        bits, carry, pairs = carry & (<int64_t>1 << PAIR_BITS) - 1, carry >> PAIR_BITS, pairs + TERMS_A_TILE
        word |= bits << filled
        filled += PAIR_BITS
        if filled >= 64:
            limbs[i], filled, i = word, filled - 64, i + 1
            word = bits >> (PAIR_BITS - filled)
    finish_limbs(value, length)
    if negative:
        negate(value)


cdef void combine_residues(Arena *arena, const Leaf *leaf, Py_ssize_t first, Py_ssize_t count, Z **sums,
                           double *fractions) noexcept nogil:
    """For `count` terms from `first` on: the term over the other primes' product, modulo P and nearest to zero.

    `fractions` gets each sum over P.
    """
    cdef Cofactors table = cofactors_of(arena, leaf)
    cdef int length = leaf.product.size, size, i, k
    cdef vec *weighted = vectors(arena, (leaf.count + 1) * TERM_VECTORS)
    cdef double *pairs = doubles(arena, table.digit_count // 2 * TERMS_A_TILE)
    cdef vec carries[TERM_VECTORS]
    cdef vec shares[TERM_VECTORS]
    cdef double last_carries[TERMS_A_TILE]
    cdef double top
    cdef Py_ssize_t start
    for start from 0 <= start < count by TERMS_A_TILE:
        size = <int>min(count - start, TERMS_A_TILE)
        weigh_tile(leaf, &table, first + start, size, weighted, shares)
        memcpy(fractions + start, shares, size * sizeof(double))
        for k in range(TERM_VECTORS):
            carries[k] = splat(0)
        for i from 0 <= i < table.digit_count by 4:
            sum_digits(weighted, leaf.count, table.digits + i * table.columns, table.columns, carries,
                       pairs + i // 2 * TERMS_A_TILE)
        memcpy(last_carries, carries, sizeof(carries))
        for k in range(size):
            top, i = last_carries[k], table.digit_count // 2
            while i and not top:  # The highest part that is not zero has the sign.
                i -= 1
                top = pairs[i * TERMS_A_TILE + k]
            pack_limbs(sums[start + k], pairs + k, length, top < 0)

"""Chinese remaindering of many integers over the same primes.

With M the primes' product, an integer c is the sum of s * M / P over the leaves of a product tree, less a multiple of
M. Here P is a leaf's product, and s is c / (M / P) modulo P, which the vector kernels find.
"""

from libc.math cimport floor
from libc.stdint cimport uint64_t

from ..runtime.arena cimport CHECKPOINT_DEGREE, Mark, allocate, checkpoint, doubles, integers, release
from ..runtime.externs cimport multiply_add
from ..runtime.gmp cimport mpz_addmul, mpz_mul, mpz_mul_si, mpz_sub, mpz_tdiv_r, reserve_limbs, set_word
from ..runtime.parallel cimport for_each
from ..simd.table cimport LEAF_PRIMES, Leaf
from .digits cimport split_digits

cdef enum:
    # A step of the leaves' loop sets up its leaf anew, so it takes many terms.
    TERMS_A_LEAF_STEP = 512
    LEAST_TERMS_A_LEAF_STEP = 64
    # With many terms to repay its set-up, a leaf beats the tree up to so many primes a term, and so many a lane.
    LEAF_PRIMES_A_TERM = 8
    LEAF_PRIMES_A_LANE = 256
    # This many keep a leaf's table under 4 MB.
    MOST_LEAF_PRIMES = 1024
    # Leaves are cut at multiples of this, which fill the vectors of every instruction set.
    LEAF_ALIGNMENT = 32
    # A step of the tree's loop joins about so many sums.
    SUMS_A_TREE_STEP = 128
    # More levels than a tree over all the primes has.
    MOST_LEVELS = 24


cdef struct Node:
    Z *product
    Node *left
    Node *right
    # The leaves below it.
    Py_ssize_t first, count


cdef struct Reconstruction:
    const Lanes *lanes
    const Residues *table
    Node *root
    Leaf *leaves
    Py_ssize_t leaf_count, term_count, terms_a_step
    Z **terms
    # For leaf i and term k, at i * term_count + k: its sum s, and s / P.
    Z **sums
    double *fractions


cdef Z *prime_product(Arena *arena, const double *primes, Py_ssize_t count) noexcept nogil:
    cdef Z *result = integers(arena, 1)
    cdef Py_ssize_t half = count // 2, i, k
    cdef Mark mark = arena.top
    if count > LEAF_PRIMES:
        checkpoint(arena)
        mpz_mul(result, prime_product(arena, primes, half), prime_product(arena, primes + half, count - half))
        release(arena, mark)
        return result
    cdef uint64_t *limbs = reserve_limbs(result, half + 2)
    cdef uint64_t word, carry
    cdef int length = 1
    limbs[0] = 1
    for i in range(0, count, 2):
        word, carry = <uint64_t>primes[i] * (<uint64_t>primes[i + 1] if i + 1 < count else 1), 0
        for k in range(length):
            limbs[k] = multiply_add(limbs[k], word, 0, &carry)
        limbs[length] = carry
        length += carry != 0
    result.size = length
    return result


cdef Node *build_tree(Arena *arena, Reconstruction *job, Py_ssize_t first, Py_ssize_t count) noexcept nogil:
    cdef Node *node = <Node *>allocate(arena, sizeof(Node))
    cdef Py_ssize_t half = (count + LEAF_ALIGNMENT) // (2 * LEAF_ALIGNMENT) * LEAF_ALIGNMENT
    cdef Leaf *leaf = job.leaves + job.leaf_count
    node[0] = Node(NULL, NULL, NULL, job.leaf_count, 1)
    if count <= LEAF_PRIMES or count <= min(LEAF_PRIMES_A_TERM * job.term_count, LEAF_PRIMES_A_LANE * job.lanes.width,
                                            MOST_LEAF_PRIMES):
        leaf.product = node.product = prime_product(arena, job.table.primes + first, count)
        leaf.count, leaf.terms = <int>count, job.term_count
        leaf.primes, leaf.residues = job.table.primes + first, job.table.residues + first
        job.leaf_count += 1
        return node
    node.left = build_tree(arena, job, first, half)
    node.right = build_tree(arena, job, first + half, count - half)
    node.product, node.count = integers(arena, 1), job.leaf_count - node.first
    checkpoint(arena)
    mpz_mul(node.product, node.left.product, node.right.product)
    return node


cdef void pass_down_others(Arena *arena, Reconstruction *job, const Node *node, Z *others) noexcept nogil:
    """others[0] is the product of the primes outside the node, modulo its own. The rest is scratch."""
    cdef const Node *child
    cdef int side
    if not node.left:
        job.leaves[node.first].others = split_digits(arena, others, 1)
        return
    for side in range(2):
        checkpoint(arena)
        child = node.right if side else node.left
        mpz_tdiv_r(others + 1, others, child.product)
        mpz_mul(others + 1, others + 1, (node.left if side else node.right).product)
        mpz_tdiv_r(others + 1, others + 1, child.product)
        pass_down_others(arena, job, child, others + 1)


cdef void leaf_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const Reconstruction *job = <Reconstruction *>context
    cdef Py_ssize_t leaf = step % job.leaf_count, first = step // job.leaf_count * job.terms_a_step
    cdef Py_ssize_t place = leaf * job.term_count + first
    job.lanes.combine_residues(arena, job.leaves + leaf, first, min(job.term_count - first, job.terms_a_step),
                               job.sums + place, job.fractions + place)


cdef const Z *join_sums(Arena *arena, const Reconstruction *job, const Node *node, Py_ssize_t term, Z *total,
                        Z *scratch) noexcept nogil:
    """The sum of s * node.product / P over the node's leaves: `total`, unless the node is a leaf."""
    if not node.left:
        return job.sums[node.first * job.term_count + term]
    if node.count > CHECKPOINT_DEGREE:
        checkpoint(arena)
    mpz_mul(total, join_sums(arena, job, node.left, term, scratch, scratch + 1), node.right.product)
    mpz_addmul(total, join_sums(arena, job, node.right, term, scratch, scratch + 1), node.left.product)
    return total


cdef void tree_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const Reconstruction *job = <Reconstruction *>context
    cdef Z *scratch = integers(arena, MOST_LEVELS)
    cdef Py_ssize_t term, leaf
    cdef double quotient
    for term in range(step * job.terms_a_step, min(job.term_count, (step + 1) * job.terms_a_step)):
        quotient = 0.5
        for leaf in range(job.leaf_count):
            quotient += job.fractions[leaf * job.term_count + term]
        join_sums(arena, job, job.root, term, scratch, scratch + 1)
        mpz_mul_si(scratch + 1, job.root.product, <long>floor(quotient))
        mpz_sub(job.terms[term], scratch, scratch + 1)


cdef void reserve_sums(Arena *arena, Reconstruction *job) noexcept nogil:
    """The sums never grow, so their limbs can be the arena's and need no malloc each."""
    cdef Z *sums = <Z *>allocate(arena, job.leaf_count * job.term_count * sizeof(Z))
    cdef Py_ssize_t leaf, term, place = 0
    cdef uint64_t *limbs
    cdef int length
    job.sums = <Z **>allocate(arena, job.leaf_count * job.term_count * sizeof(Z *))
    for leaf in range(job.leaf_count):
        length = job.leaves[leaf].product.size
        limbs = <uint64_t *>allocate(arena, job.term_count * length * sizeof(uint64_t))
        for term in range(job.term_count):
            sums[place], job.sums[place] = Z(length, 0, limbs + term * length), sums + place
            place += 1


cdef void reconstruct(Arena *arena, const Lanes *lanes, const Residues *table, Z **terms, Py_ssize_t count,
                      bint threaded, double share) noexcept nogil:
    """The integers must be under M/4 in size."""
    cdef Leaf *leaves = <Leaf *>allocate(arena, (table.prime_count // LEAF_ALIGNMENT + 1) * sizeof(Leaf))
    cdef Reconstruction job = Reconstruction(lanes, table, NULL, leaves, 0, count, 0, terms, terms, NULL)
    job.root = build_tree(arena, &job, 0, table.prime_count)
    job.fractions = doubles(arena, job.leaf_count * count)
    cdef Z *others = integers(arena, MOST_LEVELS if job.root.left else 1)
    set_word(others, 1)
    pass_down_others(arena, &job, job.root, others)
    if job.root.left:
        reserve_sums(arena, &job)
        share /= 2
    cdef Py_ssize_t steps = (count + TERMS_A_LEAF_STEP - 1) // TERMS_A_LEAF_STEP
    if threaded and job.leaf_count * steps < arena.job.workers:
        steps = (arena.job.workers + job.leaf_count - 1) // job.leaf_count
    job.terms_a_step = max((count + steps - 1) // max(steps, 1), LEAST_TERMS_A_LEAF_STEP)
    steps = (count + job.terms_a_step - 1) // job.terms_a_step
    for_each(arena, job.leaf_count * steps, leaf_step, &job, threaded, share)
    if job.root.left:
        job.terms_a_step = SUMS_A_TREE_STEP // job.leaf_count + 1
        for_each(arena, (count + job.terms_a_step - 1) // job.terms_a_step, tree_step, &job, threaded, share)

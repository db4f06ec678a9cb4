"""Cuts a curve into arcs with even weights, each with a parameter of its own that doubles can hold.

Multiplying weight i by r**i keeps a curve's shape. So a part is given end weights of one size, and then halved, until
all its weights are alike. docs/internals/bounds.md has the errors.
"""

from libc.float cimport DBL_MIN
from libc.math cimport frexp, ldexp, llround
from libc.stdint cimport int64_t

from ..algebra.basis cimport to_bernstein
from ..algebra.double_double cimport DoubleDouble, divide, exact_sum, multiply, subtract
from ..algebra.poly cimport Poly
from ..algebra.rounding cimport round_ratio
from ..curves.control_points cimport largest_coordinate
from ..equations.algebraic_curve cimport Homogeneous, algebraic_curve
from ..runtime.arena cimport CHECKPOINT_DEGREE, allocate, appended, checkpoint, fail, integers, require_memory
from ..runtime.externs cimport OUT_OF_RANGE, TOO_LARGE, Z
from ..runtime.gmp cimport (
    bit_length, mpz_abs, mpz_add, mpz_fdiv_q_2exp, mpz_mul_2exp, mpz_set, mpz_set_si, sign,
)
from .double_double_curve cimport coefficient_count, curve_from_form, double_double_curve, scale_for


cdef enum:
    # The index of the weight, after x and y.
    WEIGHT = 2
    # Lengths that differ by no more than this many bits keep numbers within EVEN_RATIO.
    EVEN_BITS = 5
    # What a weight keeps once all have one sign, so that nothing can cancel.
    KEPT_BITS = 160
    # A coordinate over 2 to this power leaves no room for sums.
    LARGEST_EXPONENT = 960
    # Each halving gains a bit or more. This is over the whole range of doubles, and still fits on a thread's stack.
    MOST_HALVINGS = 2500
    # Past this a shift turns any double into 0 or infinity.
    LONGEST_SHIFT = 2200

# 2**-100, for coordinates near 1: a few roundings of double-doubles.
cdef double NEGLIGIBLE = 7.9e-31
# A curve that fills less of its scale than this is cut again at a finer one.
cdef double SMALLEST_SHARE = 1e-6


# A homogeneous control point: x, y and w, each times 2**exponent.
cdef struct Node:
    Z *c
    int64_t exponent


# A part of the curve, and the line whose x is the curve's parameter there. `left` is the room for its first half.
cdef struct Part:
    Node *nodes
    Node *line
    Part *left


cdef struct Cutting:
    Arena *arena
    int degree, extent_bits
    Z *scratch
    EvenArcs arcs


cdef Part *new_part(Arena *arena, int degree) noexcept nogil:
    cdef Part *part = <Part *>allocate(arena, sizeof(Part))
    cdef Node *nodes = <Node *>allocate(arena, (degree + 3) * sizeof(Node))
    cdef Z *numbers = integers(arena, 3 * (degree + 3))
    cdef int i
    for i in range(degree + 3):
        nodes[i] = Node(numbers + 3 * i, 0)
    part[0] = Part(nodes, nodes + degree + 1, NULL)
    return part


cdef inline int64_t longest(const Node *node) noexcept nogil:
    return max(bit_length(node.c), bit_length(node.c + 1), bit_length(node.c + WEIGHT))


cdef inline void shift(Z *result, const Z *value, int64_t bits) noexcept nogil:
    if bits >= 0:
        mpz_mul_2exp(result, value, bits)
    else:
        mpz_fdiv_q_2exp(result, value, -bits)


cdef void set_exponent(Node *node, int64_t exponent) noexcept nogil:
    cdef int axis
    for axis in range(3 if exponent != node.exponent else 0):
        shift(node.c + axis, node.c + axis, node.exponent - exponent)
    node.exponent = exponent


cdef void halve(Cutting *job, Node *nodes, Node *left, int degree, bint exactly) noexcept nogil:
    """The second half stays in `nodes`."""
    cdef int64_t exponent
    cdef int level, axis, i
    for level in range(degree + 1):
        if level == 0 or degree > CHECKPOINT_DEGREE:
            checkpoint(job.arena)
        left[level].exponent = nodes.exponent
        for axis in range(3):
            mpz_set(left[level].c + axis, nodes.c + axis)
        for i in range(degree - level):
            exponent = nodes[i + 1].exponent
            set_exponent(nodes + i, min(nodes[i].exponent, exponent) if exactly else max(nodes[i].exponent, exponent))
            for axis in range(3):
                shift(job.scratch, nodes[i + 1].c + axis, exponent - nodes[i].exponent)
                mpz_add(nodes[i].c + axis, nodes[i].c + axis, job.scratch)
            nodes[i].exponent -= 1


cdef void balance_ends(Part *part, int degree) noexcept nogil:
    cdef const Node *last = part.nodes + degree
    cdef int64_t step = llround(<double>(longest(part.nodes) + part.nodes.exponent - longest(last) - last.exponent) /
                                degree)
    cdef int i
    for i in range(degree + 1):
        part.nodes[i].exponent += i * step
    part.line[1].exponent += step


cdef bint has_one_sign(const Node *nodes, int degree, int axis) noexcept nogil:
    cdef int i
    for i in range(degree + 1):
        if sign(nodes[i].c + axis) * sign(nodes.c + axis) <= 0:
            return False
    return True


cdef bint lies_beyond(const Node *nodes, int degree, int axis, int bits) noexcept nogil:
    """Whether this coordinate exceeds 2**bits in size all along."""
    cdef int i
    for i in range(degree + 1):
        if nodes[i].c[WEIGHT].size and bit_length(nodes[i].c + axis) <= bit_length(nodes[i].c + WEIGHT) + bits:
            return False
    return has_one_sign(nodes, degree, axis)


cdef bint is_even(const Node *nodes, int degree) noexcept nogil:
    """For weights of one sign. The whole control points must be alike too, or a far one would cost digits."""
    cdef int64_t size, least, most
    cdef int whole, i
    for whole in range(2):
        for i in range(degree + 1):
            size = nodes[i].exponent + (longest(nodes + i) if whole else bit_length(nodes[i].c + WEIGHT))
            least, most = min(least, size) if i else size, max(most, size) if i else size
        if most - least > EVEN_BITS:
            return False
    return True


cdef inline double times_power(double value, int64_t exponent) noexcept nogil:
    return ldexp(value, <int>min(max(exponent, -LONGEST_SHIFT), LONGEST_SHIFT))


cdef DoubleDouble mantissa_of(const Z *value, Z *scratch) noexcept nogil:
    """The first 106 bits of its size, from 1/2 up to 1."""
    if not value.size:
        return DoubleDouble(0, 0)
    mpz_abs(scratch, value)
    shift(scratch, scratch, 117 - bit_length(value))
    return exact_sum(ldexp(<double>scratch.limbs[1], -53), ldexp(<double>(scratch.limbs[0] >> 11), -106))


cdef DoubleDouble coordinate_of(const Node *node, int axis, Z *scratch) noexcept nogil:
    cdef const Z *top = node.c + axis
    cdef const Z *bottom = node.c + WEIGHT
    cdef DoubleDouble value = divide(mantissa_of(top, scratch), mantissa_of(bottom, scratch))
    cdef double factor = times_power(sign(top) * sign(bottom), bit_length(top) - bit_length(bottom))
    # An end that is a double stays one.
    return DoubleDouble(value.high * factor, value.low * factor if fabs(value.low) > NEGLIGIBLE / 8 else 0)


cdef double relative_weight(const Node *node, const Node *first, Z *scratch) noexcept nogil:
    return times_power(divide(mantissa_of(node.c + WEIGHT, scratch), mantissa_of(first.c + WEIGHT, scratch)).high,
                       bit_length(node.c + WEIGHT) + node.exponent - bit_length(first.c + WEIGHT) - first.exponent)


cdef bint is_point(const Cutting *job, const Node *nodes) noexcept nogil:
    """For weights of one sign: whether double-doubles cannot tell the control points apart."""
    cdef DoubleDouble first, other
    cdef int axis, i
    for axis in range(2):
        first = coordinate_of(nodes, axis, job.scratch)
        for i in range(job.degree, 0, -1):
            other = coordinate_of(nodes + i, axis, job.scratch)
            if not fabs(subtract(other, first).high) <= NEGLIGIBLE * max(fabs(first.high), 1):
                return False
    return True


cdef void append(Cutting *job, EvenArc arc) noexcept nogil:
    job.arcs.items = <EvenArc *>appended(job.arena, job.arcs.items, &job.arcs.count, &arc, sizeof(EvenArc))


cdef void add_arc(Cutting *job, const Part *part, bint as_chord) noexcept nogil:
    cdef int degree = 1 if as_chord else job.degree, count = degree + 1, i
    cdef DoubleDouble *c = <DoubleDouble *>allocate(job.arena, coefficient_count(degree) * sizeof(DoubleDouble))
    cdef Box box = Box(INFINITY, -INFINITY, INFINITY, -INFINITY)
    cdef DoubleDouble x, y, weight
    cdef const Node *node
    for i in range(count):
        node = part.nodes + (i * job.degree if as_chord else i)
        x, y = coordinate_of(node, 0, job.scratch), coordinate_of(node, 1, job.scratch)
        weight = DoubleDouble(1 if as_chord else relative_weight(node, part.nodes, job.scratch), 0)
        c[i], c[count + i], c[2 * count + i] = multiply(x, weight), multiply(y, weight), weight
        box = Box(min(box.left, x.high), max(box.right, x.high), min(box.bottom, y.high), max(box.top, y.high))
    cdef const Node *line = part.line
    cdef ParameterMap parameters = ParameterMap(round_ratio(job.arena, line.c, line.c + WEIGHT),
                                                round_ratio(job.arena, line[1].c, line[1].c + WEIGHT),
                                                relative_weight(line + 1, line, job.scratch))
    append(job, EvenArc(DoubleDoubleCurve(degree, not as_chord, job.arcs.scale, c), parameters, box))


cdef void require_room(const Cutting *job, const Node *nodes) noexcept nogil:
    """For the exact halves, whose numbers each span all of these."""
    cdef int64_t lowest = nodes.exponent, highest = nodes.exponent
    cdef int i
    for i in range(job.degree + 1):
        lowest, highest = min(lowest, nodes[i].exponent), max(highest, nodes[i].exponent + longest(nodes + i))
    require_memory(job.arena, 6.0 * (job.degree + 1) * (highest - lowest + job.degree) / 8)


cdef void cut(Cutting *job, Part *part, int depth) noexcept nogil:
    cdef int n = job.degree, i
    cdef Node *nodes = part.nodes
    if lies_beyond(nodes, n, 0, job.extent_bits) or lies_beyond(nodes, n, 1, job.extent_bits):
        job.arcs.extent = ldexp(1, job.extent_bits)
        return
    balance_ends(part, n)
    cdef bint one_signed = has_one_sign(nodes, n, WEIGHT)
    if one_signed:
        for i in range(n + 1):
            set_exponent(nodes + i, nodes[i].exponent + bit_length(nodes[i].c + WEIGHT) - KEPT_BITS)
        if is_even(nodes, n) or is_point(job, nodes):
            add_arc(job, part, not is_even(nodes, n))
            return
    else:
        require_room(job, nodes)
    if depth == MOST_HALVINGS:
        fail(job.arena, TOO_LARGE)
    if not part.left:
        part.left = new_part(job.arena, n)
    halve(job, nodes, part.left.nodes, n, not one_signed)
    halve(job, part.line, part.left.line, 1, True)
    cut(job, part.left, depth + 1)
    cut(job, part, depth + 1)


cdef Part *whole_curve(Arena *arena, Homogeneous form, int degree, double scale) noexcept nogil:
    cdef Part *part = new_part(arena, degree)
    cdef Poly row
    cdef int exponent, axis, i
    frexp(scale, &exponent)
    for axis in range(3):
        row = to_bernstein(arena, form.x if axis == 0 else form.y if axis == 1 else form.w, degree)
        for i in range(degree + 1):
            shift(part.nodes[i].c + axis, row.c + i, max(1 - exponent if axis == WEIGHT else exponent - 1, 0))
    for i in range(2):
        mpz_set_si(part.line[i].c, i)
        mpz_set_si(part.line[i].c + WEIGHT, 1)
    return part


cdef EvenArcs even_arcs(Arena *arena, const CurveInput *given, double scale, double extent) noexcept nogil:
    """`scale` is a power of two. Parts with a scaled coordinate beyond `extent`, such as poles, may be left out."""
    cdef Cutting job = Cutting(arena, 0, LARGEST_EXPONENT, NULL, EvenArcs(0, NULL, scale, INFINITY))
    cdef EvenArc whole = EvenArc(DoubleDoubleCurve(0, False, scale, NULL), ParameterMap(0, 1, 1), Box(-1, 1, -1, 1))
    if given.lossless and has_even_weights(given):
        whole.curve = double_double_curve(arena, given, scale)
        append(&job, whole)
        return job.arcs
    cdef Homogeneous form = algebraic_curve(arena, given).form
    if form.w.degree == 0:
        whole.curve = curve_from_form(arena, form, scale)
        append(&job, whole)
        return job.arcs
    if extent < ldexp(1, LARGEST_EXPONENT):
        frexp(extent, &job.extent_bits)
    job.degree, job.scratch = max(form.x.degree, form.y.degree, form.w.degree), integers(arena, 1)
    cut(&job, whole_curve(arena, form, job.degree, scale), 0)
    return job.arcs


cdef EvenArcs fitted_arcs(Arena *arena, const CurveInput *given, double extent) noexcept nogil:
    """At the scale of the curve itself, which a control point of tiny weight may exceed by far."""
    if not given.points:
        fail(arena, OUT_OF_RANGE)
    cdef EvenArcs arcs = even_arcs(arena, given, scale_for(largest_coordinate(given)), extent)
    cdef EvenArc arc
    cdef double size, finer
    while arcs.extent == INFINITY:
        size = NEGLIGIBLE
        for arc in arcs.items[:arcs.count]:
            size = max(size, -arc.box.left, arc.box.right, -arc.box.bottom, arc.box.top)
        if size > SMALLEST_SHARE:
            break
        finer = scale_for(max(size / arcs.scale, DBL_MIN))
        if finer <= arcs.scale:
            break
        arcs = even_arcs(arena, given, finer, extent)
    return arcs

"""A curve's numbers, held in the form that the kernels read."""

cimport cython
cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.math cimport isfinite, ldexp
from libc.stdint cimport uint64_t

from ..runtime.externs cimport MAX_BITS, MAX_DEGREE, Z
from ..runtime.gmp cimport bit_length, limb_count, mpq_cmp, mpq_mul, mpq_set, mpq_set_d, new_rational, rational_of
from .arrays cimport doubles_in, doubles_out, frozen, new_doubles, plain_rationals, view_rationals
from .memory cimport count_number

from gmpy2 import mpq

cdef extern from "Python.h":
    bint PyObject_GC_IsTracked(object container)
    void PyObject_GC_UnTrack(void *container)

cnp.import_array()

cdef list ONE = [mpq(1)], INTEGER_ONE = [1]
cdef object MPQ = type(mpq(0))
cdef uint64_t ONE_LIMB = 1


cdef list copy_rationals(const Q *values, int count):
    cdef list result = [new_rational(0) for _ in range(count)]
    cdef int i
    for i in range(count):
        mpq_set(rational_of(result[i]), values + i)
    return result


cdef bint copy_exactly(list numbers, array) except -1:
    """Whether each mpq is a double. If it is, then so is each of its limbs over the denominator, and their sum."""
    cdef double *target = doubles_out(array)
    cdef double total
    cdef const Q *value
    cdef Py_ssize_t k, i
    copy = new_rational(0)
    for k in range(len(numbers)):
        value, total = rational_of(numbers[k]), 0
        for i in range(limb_count(&value.num)):
            total += ldexp(value.num.limbs[i], <int>(64 * i + 1 - bit_length(&value.den)))
        target[k] = -total if value.num.size < 0 else total
        mpq_set_d(rational_of(copy), target[k] if isfinite(total) else 0)
        if mpq_cmp(rational_of(copy), value):
            return False
    return True


cdef class CurveData:
    """`points` and `weights` are float arrays, flat lists of mpq, or None for a curve given by its lists."""

    def __dealloc__(self):
        PyMem_Free(self.views)

    cdef void set_lists(self, tuple lists, bint power) except *:
        cdef list numbers
        cdef int total = 0, i
        for numbers in lists:
            total += len(numbers)
        self.rational_lists, self.given.power = lists, power
        self.views = <Q *>PyMem_Malloc(total * sizeof(Q))
        if not self.views:
            raise MemoryError
        total = 0
        for i in range(4):
            numbers = lists[i]
            if i == 3 and numbers is lists[1]:
                self.given.lists[3], self.given.lengths[3] = self.given.lists[1], len(numbers)
                break
            view_rationals(numbers, self.views + total)
            self.given.lists[i], self.given.lengths[i] = self.views + total, len(numbers)
            total += len(numbers)

    cdef bint set_short_lists(self, tuple lists, bint power) except -1:
        """Whether the lists are valid and hold only ints of one limb. If so, they are now this curve's."""
        cdef Py_ssize_t total = 0, place = 0, end, length, i
        for i in range(4):
            numbers = lists[i]
            length = len(numbers) if type(numbers) is list or type(numbers) is tuple else 0
            if not 0 < length <= MAX_DEGREE + 1:
                return False
            self.given.lengths[i] = length
            total += length
        self.views = <Q *>PyMem_Malloc(total * (sizeof(Q) + sizeof(uint64_t)))
        if not self.views:
            raise MemoryError
        cdef uint64_t *limbs = <uint64_t *>(self.views + total)
        cdef int overflow = 0
        cdef long long value
        cdef bint vanishes
        for i in range(4):
            numbers = lists[i]
            self.given.lists[i], end, vanishes = self.views + place, place + self.given.lengths[i], True
            if i == 3 and numbers is lists[1]:
                self.given.lists[3], self.given.lengths[3] = self.given.lists[1], self.given.lengths[1]
                break
            for number in numbers:
                if type(number) is not int or place == end:  # Another thread may change the list's length.
                    return False
                value = PyLong_AsLongLongAndOverflow(number, &overflow)
                if overflow:
                    return False
                limbs[place], vanishes = value if value >= 0 else -<uint64_t>value, vanishes and value == 0
                self.views[place] = Q(Z(1, (value > 0) - (value < 0), limbs + place), Z(1, 1, &ONE_LIMB))
                place += 1
            if place != end or (vanishes and i & 1):
                return False
        self.given.power = power
        return True

    @property
    def lists(self):
        """x, x_den, y and y_den as lists of mpq, or None for a curve of floats that is given by its points."""
        with cython.critical_section(self):
            if self.rational_lists is None and self.given.lists[0]:
                lists = [copy_rationals(self.given.lists[i], self.given.lengths[i]) for i in range(4)]
                self.rational_lists = (*lists[:3], lists[1 if self.given.lists[3] == self.given.lists[1] else 3])
            return self.rational_lists

    cdef void set_doubles(self, tuple net, bint lossless) except *:
        """This makes no object, since a garbage collection would let another thread in."""
        points, weights = self.doubles = net
        self.given.points, self.given.weights = doubles_in(points), doubles_in(weights)
        self.given.degree, self.given.lossless = 0 if points is None else len(points) - 1, lossless
        self.has_doubles = True

    @property
    def exact(self):
        return self.given.exact

    @property
    def power(self):
        return self.given.power

    def net_in_doubles(self):
        """The control points, and the weights or None, if they are all doubles."""
        if type(self.points) is not list:
            return None if self.points is None else (self.points, self.weights)
        points = new_doubles(len(self.points) // 2, 2)
        weights = None if self.weights is None else new_doubles(len(self.weights))
        fits = copy_exactly(self.points, points) and (weights is None or copy_exactly(self.weights, weights))
        return (points, weights) if fits else None

    def add_doubles(self, points, weights, bint lossless):
        """Add the control points in doubles, or None where those are out of range."""
        net = points, weights
        with cython.critical_section(self):
            if not self.has_doubles:
                self.set_doubles(net, lossless)

    @property
    def fractions(self):
        with cython.critical_section(self):
            return self.rounded_fractions

    def add_fractions(self, fractions):
        """The first ones stay, because another thread may be reading them without the GIL."""
        with cython.critical_section(self):
            if self.rounded_fractions is None:
                self.rounded_fractions = fractions


@cython.boundscheck(True)  # Another thread may shorten the list.
cdef bint copy_floats(numbers, double *target, Py_ssize_t count) except -1:
    """Whether `numbers` is a list or tuple of so many finite floats."""
    cdef Py_ssize_t i
    if (type(numbers) is not list and type(numbers) is not tuple) or len(numbers) != count:
        return False
    for i in range(count):
        number = numbers[i]
        if type(number) is not float or not isfinite(<double>number):
            return False
        target[i] = number
    return True


@cython.boundscheck(True)
cdef object plain_floats(values, Py_ssize_t count, Py_ssize_t columns):
    """A frozen copy of finite doubles of the right shape, or None."""
    cdef Py_ssize_t i
    cdef double *target
    if cnp.PyArray_CheckExact(values):
        if (cnp.PyArray_TYPE(values) != cnp.NPY_DOUBLE or not cnp.PyArray_ISNOTSWAPPED(values) or
                values.shape != (count, columns)[: 1 if columns < 0 else 2]):
            return None
        result = cnp.PyArray_NewCopy(values, cnp.NPY_CORDER)
        target = doubles_out(result)
        for i in range(cnp.PyArray_SIZE(result)):
            if not isfinite(target[i]):
                return None
        return frozen(result)
    result = new_doubles(count, columns)
    target = doubles_out(result)
    if columns < 0:
        return frozen(result) if copy_floats(values, target, count) else None
    for i in range(count):
        if not copy_floats(values[i], target + columns * i, columns):
            return None
    return frozen(result)


cdef bint any_nonzero(list numbers) noexcept:
    for number in numbers:
        if rational_of(number).num.size:
            return True
    return False


cdef list weighted(list flat, int axis, list weights):
    cdef list result = []
    cdef Py_ssize_t i
    for i in range(len(weights)):
        product = new_rational(0)
        mpq_mul(rational_of(product), rational_of(flat[2 * i + axis]), rational_of(weights[i]))
        count_number(rational_of(product))
        result.append(product)
    return result


cdef CurveData exact_points(points, weights, Py_ssize_t count):
    """Sizes are checked on the copies, which no other thread can change."""
    cdef list flat = []
    cdef Py_ssize_t copied = 0
    for point in points:
        copied += 1
        if plain_rationals(point, flat) is None or len(flat) != 2 * copied:
            return None
    if copied != count:
        return None
    if weights is None:
        return polynomial_data(flat)
    cdef list exact_weights = plain_rationals(weights, [])
    if exact_weights is None or len(exact_weights) != count or not any_nonzero(exact_weights):
        return None
    cdef CurveData data = CurveData.__new__(CurveData)
    data.given.exact, data.points, data.weights = True, flat, exact_weights
    data.set_lists((weighted(flat, 0, exact_weights), exact_weights, weighted(flat, 1, exact_weights), exact_weights),
                   False)
    return data


def from_points(points, weights):
    """The data of a valid curve in plain numbers. None for any other input, which Python then converts or refuses."""
    cdef bint is_array = cnp.PyArray_CheckExact(points) and cnp.PyArray_NDIM(points) == 2
    cdef Py_ssize_t count = len(points) if is_array or type(points) is list or type(points) is tuple else 0
    if not 0 < count <= MAX_DEGREE + 1:
        return None
    cdef CurveData data = None if is_array else exact_points(points, weights, count)
    if data is not None:
        return data
    if weights is not None:
        weights = plain_floats(weights, count, -1)
        if weights is None or not any(weights.tolist()):
            return None
    points = plain_floats(points, count, 2)
    return None if points is None else float_data(points, weights)


cdef CurveData float_data(points, weights):
    cdef CurveData data = CurveData.__new__(CurveData)
    data.points, data.weights = points, weights
    data.set_doubles((points, weights), True)
    return data


def from_doubles(points, weights):
    """For contiguous arrays of the right shapes, whose values are not checked."""
    return float_data(points, weights)


cdef list shared_rationals(list numbers, dict rationals):
    """Ints, finite floats and mpq as mpq. `rationals` remembers each conversion."""
    cdef list result = numbers[:]
    cdef Py_ssize_t i
    for i in range(len(result)):
        number = result[i]
        if type(number) is not MPQ:
            rational = rationals.get(number)
            if rational is None:
                rational = rationals[number] = MPQ(number)
                count_number(rational_of(rational))
            number = result[i] = rational
        if type(number) is not MPQ or is_too_long(rational_of(number)):
            raise ValueError("a coordinate has too many digits")
    return result


cdef inline bint is_too_long(const Q *value) noexcept:
    return max(bit_length(&value.num), bit_length(&value.den)) > MAX_BITS


cdef bint is_point(list flat) noexcept:
    cdef Py_ssize_t i
    for i in range(2, len(flat)):
        if mpq_cmp(rational_of(flat[i]), rational_of(flat[i - 2])):
            return False
    return True


cdef CurveData polynomial_data(list flat):
    """Its views look into the points, so that it needs no lists of its own."""
    cdef int count = len(flat) // 2, i
    if len(flat) != 2 * count or not 0 < count <= MAX_DEGREE + 1:
        raise ValueError("expected the x and y of each control point")
    cdef CurveData data = CurveData.__new__(CurveData)
    data.given.exact, data.points = True, flat
    data.views = <Q *>PyMem_Malloc((2 * count + 1) * sizeof(Q))
    if not data.views:
        raise MemoryError
    for i in range(count):
        data.views[i], data.views[count + i] = rational_of(flat[2 * i])[0], rational_of(flat[2 * i + 1])[0]
    data.views[2 * count] = rational_of(ONE[0])[0]
    for i in range(2):
        data.given.lists[2 * i], data.given.lengths[2 * i] = data.views + i * count, count
        data.given.lists[2 * i + 1], data.given.lengths[2 * i + 1] = data.views + 2 * count, 1
    return data


def exact_curves(curve_type, list segments not None, dict source not None, dict rationals not None):
    """A `Curve` for each list x0, y0, x1, y1, ... that is not a point, with its index in its source as "segment".

    `source` must hold only strings and numbers. The curves are then in no cycle, so they are hidden from the garbage
    collector, whose passes over a long list of them would cost more than making them.
    """
    cdef list curves = [], flat
    cdef dict origin
    new_curve = curve_type.__new__
    for index, coordinates in enumerate(segments):
        flat = shared_rationals(<list?>coordinates, rationals)
        if is_point(flat):
            continue
        data, origin, curve = polynomial_data(flat), source.copy(), new_curve(curve_type)
        origin["segment"] = index
        curve._data, curve._unrounded, curve._source = data, None, origin
        for container in (flat, data, curve):
            if PyObject_GC_IsTracked(container):
                PyObject_GC_UnTrack(<void *>container)
        curves.append(curve)
    return curves


def from_lists(x, x_den, y, y_den, bint power, bint exact):
    """As `from_points`, for the four lists of coefficients."""
    cdef CurveData data = CurveData.__new__(CurveData)
    data.given.exact = exact
    if data.set_short_lists((x, INTEGER_ONE if x_den is None else x_den, y, INTEGER_ONE if y_den is None else y_den),
                            power):
        return data
    cdef list lists = [plain_rationals(x, []), ONE if x_den is None else plain_rationals(x_den, []),
                       plain_rationals(y, []), None]
    lists[3] = lists[1] if y_den is x_den else ONE if y_den is None else plain_rationals(y_den, [])
    for numbers in lists:
        if numbers is None or not 0 < len(<list>numbers) <= MAX_DEGREE + 1:
            return None
    if not (any_nonzero(lists[1]) and any_nonzero(lists[3])):
        return None
    data = CurveData.__new__(CurveData)
    data.given.exact = exact
    data.set_lists(tuple(lists), power)
    return data

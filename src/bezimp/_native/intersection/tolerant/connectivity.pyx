"""Whether two curves stay within tol of each other from one near pair to another."""

from ...location.projection cimport Feet, Foot
from ...runtime.arena cimport Mark, checkpoint, release, zeroed
from ..double_doubles.arcs cimport end_of_range
from ..double_doubles.cells cimport Cell
from ..double_doubles.cover cimport Cover, Link, cell_at
from .near_pairs cimport Target, feet_near, path_target, reaches


cdef void list_neighbours(TolerantProblem *problem) noexcept nogil:
    cdef const Cover *cover = problem.cover
    cdef int *first = <int *>zeroed(problem.arena, (cover.cell_count + 1) * sizeof(int))
    cdef Link link
    cdef int k
    problem.first_neighbour = first
    problem.neighbours = <int *>zeroed(problem.arena, 2 * cover.link_count * sizeof(int))
    problem.seen = <int *>zeroed(problem.arena, 2 * cover.cell_count * sizeof(int))
    problem.queue = problem.seen + cover.cell_count
    for link in cover.links[:cover.link_count]:
        for k in range(2):
            first[link.cells[k]] += 1
    for k in range(cover.cell_count):
        first[k + 1] += first[k]
    for link in cover.links[:cover.link_count]:
        for k in range(2):
            first[link.cells[k]] -= 1
            problem.neighbours[first[link.cells[k]]] = link.cells[1 - k]


cdef inline bint meets_rectangle(const Cell *cell, const double *start, const double *end) noexcept nogil:
    cdef int side
    for side in range(2):
        if (max(start[side], end[side]) < cell.arcs[side].start or
                end_of_range(cell.arcs[side], 1) < min(start[side], end[side])):
            return False
    return True


cdef bint linked_between(TolerantProblem *problem, const double *start, const double *end) noexcept nogil:
    """Whether linked cells lead from one pair to the other, all in their rectangle.

    That means that the curves run together only where neither turns back.
    """
    cdef const Cell *cells = problem.cover.cells
    cdef int origin = cell_at(problem.cover, start), goal = cell_at(problem.cover, end)
    cdef int count = 1, done = 0, cell, other
    if origin < 0 or goal < 0 or cells[origin].parent != cells[goal].parent:
        return False
    checkpoint(problem.arena)
    problem.searches += 1
    problem.queue[0], problem.seen[origin] = origin, problem.searches
    while done < count and problem.seen[goal] != problem.searches:
        cell = problem.queue[done]
        done += 1
        for other in problem.neighbours[problem.first_neighbour[cell]:problem.first_neighbour[cell + 1]]:
            if (problem.seen[other] != problem.searches and
                    (other == goal or meets_rectangle(cells + other, start, end))):
                problem.queue[count], problem.seen[other] = other, problem.searches
                count += 1
    return problem.seen[goal] == problem.searches


cdef double next_turning_point(const TolerantProblem *problem, int side, double start, double end) noexcept nogil:
    """The first turning point after `start`, or `end` if there is none before it."""
    cdef Foot turn
    for turn in problem.turning_points[side].items[:problem.turning_points[side].count]:
        if turn.t != start and is_between(turn.t, start, end):
            end = turn.t
    return end


cdef bint match_turning_point(TolerantProblem *problem, int side, const double *start, double *turn,
                              double limit) noexcept nogil:
    """Find where the other curve is, up to `limit`, when the two have run together to turn[side]."""
    cdef int other = 1 - side, i
    cdef Target target = path_target(problem, side, turn[side])
    # The other's own turning points come first: where both turn, a foot is known to half the digits.
    turn[other] = start[other]
    while True:
        if reaches(problem, other, turn[other], target) and stay_within_tol(problem, start, turn):
            return True
        if turn[other] == limit:
            break
        turn[other] = next_turning_point(problem, other, turn[other], limit)
    cdef Feet feet = feet_near(problem, other, target)
    for i in range(feet.count):
        turn[other] = feet.items[i].t
        if is_between(turn[other], start[other], limit) and stay_within_tol(problem, start, turn):
            return True
    return False


cdef bint stay_within_tol(TolerantProblem *problem, const double *start, const double *end) noexcept nogil:
    """Whether the curves stay within reach while both parameters move one way, between turning points."""
    cdef double here[2]
    cdef double turn[2]
    cdef int side
    here[0], here[1] = start[0], start[1]
    for side in range(2):
        turn[side] = next_turning_point(problem, side, here[side], end[side])
        while turn[side] != end[side]:
            if not match_turning_point(problem, side, here, turn, end[1 - side]):
                return False
            here[0], here[1] = turn[0], turn[1]
            turn[side] = next_turning_point(problem, side, here[side], end[side])
    return linked_between(problem, here, end)


cdef bint connected(TolerantProblem *problem, const NearPair *first, const NearPair *second) noexcept nogil:
    """Whether the curves run together from one near pair to the other."""
    if not linked_between(problem, first.at, second.at):
        return False
    cdef Mark mark = problem.arena.top
    cdef bint result = stay_within_tol(problem, first.at, second.at)
    release(problem.arena, mark)
    return result

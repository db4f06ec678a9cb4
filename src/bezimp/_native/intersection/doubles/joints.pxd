from ...curves.curve_input cimport CurveInput
from ...runtime.arena cimport Arena


# A shared end point. Index 0 is about curve a, and 1 about b.
cdef struct Joint:
    # Which end of each curve, and how many control points lie there.
    int end[2]
    int order[2]
    # Each curve leaves the joint on its own side of the line with this normal.
    double normal[2]
    # 0 where doubles cannot tell.
    int multiplicity


cdef int examine_joint(Arena *arena, const CurveInput *a, const CurveInput *b, int in_a, int in_b, double rounding,
                       Joint *joint) noexcept nogil
cdef int find_joints(Arena *arena, const CurveInput *a, const CurveInput *b, double tol, Joint *joints) noexcept nogil

"""Whether one curve goes on from another, and where a list of curves falls into contours."""

from collections.abc import Sequence

from ._storage import CurveStorage, EndPoints

# Float ends that differ by no more than this share of the largest coordinate are one joint: twice the default tol.
JOINT_TOLERANCE = 2.0**-48


def _meet(first: EndPoints, second: EndPoints, exact: bool) -> bool:
    (before, end), (start, after) = first, second
    if end is None or start is None:
        return False
    if end == start or exact:
        return end == start
    reach = JOINT_TOLERANCE * max(map(abs, end + start + (before or []) + (after or [])))
    return bool(abs(end[0] - start[0]) <= reach and abs(end[1] - start[1]) <= reach)


def joins(first: CurveStorage, second: CurveStorage) -> bool:
    return _meet(first._end_points(None), second._end_points(None), first._data.exact and second._data.exact)


def polygons_join(first: Sequence[Sequence[float]], second: Sequence[Sequence[float]]) -> bool:
    """`joins` for control points in doubles, with end weights that are not zero."""
    return _meet(([*first[0]], [*first[-1]]), ([*second[0]], [*second[-1]]), False)


def contour_starts(curves: Sequence[CurveStorage], *, ends_on_closing: bool = True) -> tuple[int, ...]:
    """The index of each contour's first curve, and then the number of curves. A reader may number its contours."""
    if not curves:
        return (0,)
    starts, number = [0], curves[0]._source.get("contour")
    first = last = curves[0]._end_points(None)
    first_exact = last_exact = curves[0]._data.exact
    for k, curve in enumerate(curves[1:], 1):
        ends, exact, own_number = curve._end_points(None), curve._data.exact, curve._source.get("contour")
        if (
            own_number != number
            or not _meet(last, ends, last_exact and exact)
            or (ends_on_closing and _meet(last, first, last_exact and first_exact))
        ):
            starts.append(k)
            first, first_exact, number = ends, exact, own_number
        last, last_exact = ends, exact
    return (*starts, len(curves))

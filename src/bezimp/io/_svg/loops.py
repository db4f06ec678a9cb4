"""Finds the elements that lead back to themselves through `use`."""

from collections.abc import Callable, Iterable
from xml.etree.ElementTree import Element


def find_loops(root: Element, contents: Callable[[Element], Iterable[Element]]) -> dict[Element, int]:
    """For each element on a loop, a number that it shares with those that it both reaches and is reached from.

    These are the strongly connected components, by the path-based algorithm.
    """
    loops: dict[Element, int] = {}
    unassigned, starts, positions = [root], [0], {root: 0}
    assigned: set[Element] = set()
    stack = [(root, iter(contents(root)))]
    while stack:
        element, pending = stack[-1]
        child = next(pending, None)
        if child is None:
            stack.pop()
            if starts[-1] == positions[element]:
                component = unassigned[starts[-1] :]
                del unassigned[starts.pop() :]
                assigned.update(component)
                if len(component) > 1 or element in contents(element):
                    loops.update(dict.fromkeys(component, len(assigned)))
        elif child not in positions:
            positions[child] = len(unassigned)
            starts.append(len(unassigned))
            unassigned.append(child)
            stack.append((child, iter(contents(child))))
        elif child not in assigned:
            while starts[-1] > positions[child]:
                starts.pop()
    return loops

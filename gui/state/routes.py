"""Finds a route through the nodes that the user names or clicks, by Dijkstra's algorithm."""

import heapq
from collections.abc import Container, Sequence
from itertools import pairwise

from core.model.amounts import capped
from core.model.errors import InputError
from gui.state.document import Document

_STEP = 1e-9  # so that among free arcs the route with the fewest wins
_FAVOURED_SHARE = 0.5  # of its cost, for an arc that the route had before


def route_through(
    document: Document, stops: Sequence[int], favoured: Container[int] = ()
) -> tuple[int, ...]:
    """Returns the arc slots of a route that joins each stop to the next by cheapest open arcs.

    No node is visited twice. Raises `InputError` if a stop is repeated or cannot be reached.
    """
    if len(set(stops)) < len(stops):
        raise InputError("a route passes each node only once")
    route: list[int] = []
    taken = set(stops)
    for start, end in pairwise(stops):
        arcs = _cheapest(document, start, end, taken - {end}, favoured)
        taken.update(document.ends(arc)[1] for arc in arcs)
        route += arcs
    return tuple(route)


def _cheapest(
    document: Document, start: int, end: int, avoided: set[int], favoured: Container[int]
) -> list[int]:
    entered_by: dict[int, int] = {}
    queue = [(0.0, start, -1)]
    while queue and end not in entered_by:
        distance, node, arc = heapq.heappop(queue)
        if node in entered_by:
            continue
        entered_by[node] = arc
        for slot in document.incident[node]:
            (tail, head), arc_data = document.ends(slot), document.arc(slot)
            is_open = arc_data.capacity != 0 and document.node(head).capacity != 0
            if tail == node and is_open and head not in avoided and head not in entered_by:
                length = max(capped(arc_data.cost), _STEP)
                length *= _FAVOURED_SHARE if slot in favoured else 1
                heapq.heappush(queue, (distance + length, head, slot))
    if end not in entered_by:
        names = document.node(start).name, document.node(end).name
        raise InputError("no open route leads on from {} to {}".format(*names))
    arcs = []
    while end != start:
        arcs.append(entered_by[end])
        end = document.ends(arcs[-1])[0]
    return arcs[::-1]

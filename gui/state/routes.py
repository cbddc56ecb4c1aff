"""Finds a route through the nodes that the user names or clicks, by Dijkstra's algorithm."""

import heapq
import re
from collections.abc import Container, Sequence
from itertools import pairwise

from core.model.amounts import capped
from core.model.errors import InputError
from core.model.items import NodeId
from core.model.wording import LEFT_TO_RIGHT, arrowed
from gui.state.cells import Names
from gui.state.document import Document

_STEP = 1e-9  # so that among free arcs the route with the fewest wins
_FAVOURED_SHARE = 0.5  # of its cost, for an arc that the route had before
_BETWEEN_STOPS = re.compile(r"→|->|>|;")


def route_text(document: Document, source: NodeId, route: Sequence[int] | None) -> str:
    """Spells a pinned route so that `typed_route` reads it. An arc that is gone shows as "?"."""
    slots = document.slot_of
    arcs = [document.arcs[slot] if 0 <= slot < len(document.arcs) else None for slot in route or ()]
    stops = [document.name(slots[arc.target]) if arc else "?" for arc in arcs]
    first = document.name(slots[source]) if source in slots else str(source)
    return arrowed([first, *stops]) if stops else ""


def typed_route(
    document: Document, names: Names, source: NodeId, sink: NodeId, text: str
) -> tuple[int, ...] | None:
    """Returns the route through the nodes named in a text, or None if it names none.

    The ends may be left out. Stops that are neighbours are joined by their own arc, even if a
    detour is cheaper. Raises `InputError` if there is no such path between the ends.
    """
    parts = map(str.strip, _BETWEEN_STOPS.split(text.replace(LEFT_TO_RIGHT, "")))
    if not (ids := [names.find(part) for part in parts if part]):
        return None
    between = ids[ids[0] == source : len(ids) - (ids[-1] == sink)]
    if source in between or sink in between:
        ends = (document.name(document.slot_of[id]) for id in (source, sink))
        raise InputError("the route must start at {} and end at {}".format(*ends))
    stops = [document.slot_of[id] for id in (source, *between, sink)]
    return route_through(document, stops, is_direct=True)


def route_through(
    document: Document, stops: Sequence[int], favoured: Container[int] = (), is_direct: bool = False
) -> tuple[int, ...]:
    """Returns the arc slots of a route that joins each stop to the next by cheapest open arcs.

    No node is visited twice. If `is_direct`, an arc from one stop to the next beats any detour.
    Raises `InputError` if a stop is repeated or cannot be reached.
    """
    if len(set(stops)) < len(stops):
        raise InputError("a route passes each node only once")
    route: list[int] = []
    taken = set(stops)
    for start, end in pairwise(stops):
        arcs = _direct(document, start, end) if is_direct else []
        arcs = arcs or _cheapest(document, start, end, taken - {end}, favoured)
        taken.update(document.ends(arc)[1] for arc in arcs)
        route += arcs
    return tuple(route)


def _direct(document: Document, start: int, end: int) -> list[int]:
    """Returns the cheapest open arc from one node to another, or nothing if there is none."""
    joining = document.incident[start] & document.incident[end]
    onward = (slot for slot in sorted(joining) if document.ends(slot)[0] == start)
    usable = [slot for slot in onward if document.arc(slot).capacity != 0]
    if document.node(end).capacity == 0:
        return []
    return sorted(usable, key=lambda slot: document.arc(slot).cost)[:1]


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

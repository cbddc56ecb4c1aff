"""Builds a route from stretches of paths and from shortest-path searches."""

import math

from core.solvers.jit.marks import kernel
from core.solvers.kernels.design import opening_length
from core.solvers.kernels.heap import drop_first, push
from core.solvers.kernels.pairs import known_route, may_supply, source_at
from core.solvers.kernels.paths import lay, node_at, record, whole_score
from core.solvers.kernels.random_numbers import uniform
from core.solvers.kernels.score import crowding, place_of
from core.solvers.kernels.store import NONE, Store

# Goals of a search, beside a node's number.
ANY_SOURCE, NEW_SOURCE = -2, -3


@kernel
def begin(store: Store, source: int) -> None:
    store.state[0]["route"], store.state[0]["route_start"] = 0, source


@kernel
def extend(store: Store, arc: int) -> None:
    """Cuts out the loop if the arc returns to a node of the route."""
    state, head = store.state[0], store.arcs[arc]["head"]
    position = store.nodes[head]["position"]
    if head == store.nodes[state["route_start"]]["location"]:
        state["route"] = 0
    elif position < state["route"] and store.arcs[store.route[position]]["head"] == head:
        state["route"] = position + 1
    else:
        store.route[state["route"]] = arc
        store.nodes[head]["position"] = state["route"]
        state["route"] += 1


@kernel
def extend_along(store: Store, path: int, start: int, end: int) -> None:
    first = store.paths[path]["first"]
    for leg in range(first + start, first + end):
        extend(store, store.legs[leg]["arc"])


@kernel
def copy_route(store: Store, path: int) -> None:
    begin(store, store.paths[path]["source"])
    extend_along(store, path, 0, store.paths[path]["size"])


@kernel
def copy_known(store: Store, number: int) -> None:
    known = store.known[number]
    begin(store, known["source"])
    for step in range(known["first"], known["first"] + known["size"]):
        extend(store, store.known_arcs[step])


@kernel
def extend_as_found(store: Store, start: int, end: int) -> None:
    while start != end:
        arc = store.nodes[start]["onward"]
        extend(store, arc)
        start = store.arcs[arc]["head"]


@kernel
def build_as_found(store: Store, source: int, sink: int) -> None:
    """Builds the whole route that the last search found."""
    begin(store, source)
    extend_as_found(store, store.nodes[source]["location"], store.nodes[sink]["location"])


@kernel
def search(
    store: Store,
    sink: int,
    end: int,
    goal: int,
    round: int,
    amount: float,
    most: float,
    patience: int,
) -> int:
    """Runs Dijkstra's algorithm backwards from the node `end`, for a path to this sink.

    Returns the node or the source that it reaches as its goal. It gives up and returns NONE beyond
    the distance `most`, or after `patience` nodes.
    """
    state, nodes, heap = store.state[0], store.nodes, store.heap
    state["stamp"] += 1
    stamp, unit_cost = state["stamp"], state["cost_weight"] * amount
    first_cost, has_design = nodes[sink]["first_cost"], len(store.design) > 0
    nodes[end]["distance"], nodes[end]["reached"] = 0.0, stamp
    size = push(heap, 0, 0.0, end)
    while size > 0 and patience > 0:
        distance, node = heap[0]["key"], heap[0]["item"]
        size = drop_first(heap, size)
        if distance > nodes[node]["distance"]:
            continue
        if node == goal:
            return int(node)
        source = source_at(store, node, sink) if goal < 0 else NONE
        if source != NONE and may_supply(store, source, sink, goal == NEW_SOURCE):
            return source
        patience -= 1
        first, after = nodes[node]["first_entering"], nodes[node + 1]["first_entering"]
        state["work"] += 2 * (after - first) + 4
        for number in range(first, after):
            arc = store.entering[number]
            tail = nodes[store.arcs[arc]["tail"]]
            if tail["reached"] == stamp and tail["distance"] <= distance:
                continue
            length = unit_cost * store.costs[first_cost + arc]["length"]
            length += crowding(store, place_of(store, arc, round), amount)
            if has_design:
                if arc == state["barred"]:
                    continue
                length += opening_length(store, arc)
            further = distance + length * (1 + state["noise"] * uniform(store))
            if further <= most and (tail["reached"] != stamp or further < tail["distance"]):
                tail["distance"], tail["reached"], tail["onward"] = further, stamp, arc
                size = push(heap, size, further, store.arcs[arc]["tail"])
    return NONE


@kernel
def route_anew(store: Store, path: int, round: int, start: int, end: int, patience: int) -> None:
    """Builds a lifted path's route, with the best stretch found between two of its steps."""
    state, own = store.state[0], store.paths[path]
    amount, present, first_cost = own["amount"], 0.0, store.nodes[own["sink"]]["first_cost"]
    for leg in range(own["first"] + start, own["first"] + end):
        arc = store.legs[leg]["arc"]
        present += state["cost_weight"] * amount * store.costs[first_cost + arc]["length"]
        present += crowding(store, place_of(store, arc, round), amount)
        if len(store.design) > 0:
            present += math.inf if arc == state["barred"] else opening_length(store, arc)
    tail, head = node_at(store, path, start), node_at(store, path, end)
    most = present * (1 + state["noise"])
    found = search(store, own["sink"], head, tail, round, amount, most, patience)
    begin(store, own["source"])
    extend_along(store, path, 0, start)
    if found == NONE:
        extend_along(store, path, start, end)
    else:
        extend_as_found(store, tail, head)
    extend_along(store, path, end, own["size"])


@kernel
def lay_route(store: Store, sink: int, round: int, amount: float) -> int:
    """Lays the route built, unless the pair has a pinned one, or a planned one that scores less."""
    known = known_route(store, store.state[0]["route_start"], sink)
    path = record(store, sink, round, amount)
    if known != NONE:
        built = math.inf if store.known[known]["route_pinned"] else whole_score(store, path)
        copy_known(store, known)
        other = record(store, sink, round, amount)
        path = other if whole_score(store, other) <= built else path
    lay(store, path)
    return path

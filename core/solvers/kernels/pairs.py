"""What the rules allow a source-sink pair."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.paths import shortfall, some_path_at
from core.solvers.kernels.store import NONE, Store


@kernel
def known_route(store: Store, source: int, sink: int) -> int:
    """Returns the pair's pinned route, or else its planned one where that counts, or NONE."""
    found = NONE
    for number in range(store.nodes[sink]["first_known"], store.nodes[sink + 1]["first_known"]):
        known = store.known[number]
        if known["source"] == source and known["route_pinned"]:
            return number
        has_route = known["source"] == source and known["size"] > 0
        if has_route and store.state[0]["plan_bonus"] > 0 and store.nodes[sink]["most_paths"] == 1:
            found = number
    return found


@kernel
def amount_is_free(store: Store, source: int, sink: int) -> bool:
    for number in range(store.nodes[sink]["first_known"], store.nodes[sink + 1]["first_known"]):
        known = store.known[number]
        if known["source"] == source and known["pinned_amount"] != NONE:
            return False
    return True


@kernel
def path_to_join(store: Store, source: int, sink: int) -> int:
    """Returns a path of the pair if it may have no further one, and else NONE."""
    at_source, at_sink = store.nodes[source]["place"], store.nodes[sink]["place"]
    is_shorter = store.places[at_source]["users"] < store.places[at_sink]["users"]
    at = store.places[at_source if is_shorter else at_sink]
    leg, count = at["leg"], 0
    for _ in range(at["users"]):
        path = store.legs[leg]["path"]
        if store.paths[path]["source"] == source and store.paths[path]["sink"] == sink:
            count += 1
            if count == store.nodes[sink]["most_paths"]:
                return int(path)
        leg = store.legs[leg]["next"]
    return NONE


@kernel
def _has_another_source(store: Store, source: int, sink: int) -> bool:
    """Tells whether this source would be the sink's second, not counting a shortfall."""
    at = store.places[store.nodes[sink]["place"]]
    leg = at["leg"]
    for _ in range(0 if store.nodes[source]["is_shortfall"] else at["users"]):
        other = store.paths[store.legs[leg]["path"]]["source"]
        if other != source and not store.nodes[other]["is_shortfall"]:
            return True
        leg = store.legs[leg]["next"]
    return False


@kernel
def may_supply(store: Store, source: int, sink: int, on_a_new_path: bool) -> bool:
    spare = shortfall(store, source)
    if spare == 0 or not amount_is_free(store, source, sink):
        return False
    if store.nodes[sink]["one_source"]:
        other = some_path_at(store, sink)
        if other != NONE and store.paths[other]["source"] != source:
            return False
        if spare + store.state[0]["tolerance"] < shortfall(store, sink):
            return False
    if store.nodes[sink]["one_real_source"] and _has_another_source(store, source, sink):
        return False
    return not on_a_new_path or path_to_join(store, source, sink) == NONE


@kernel
def source_at(store: Store, node: int, sink: int) -> int:
    """Returns the source of the sink's commodity that lies at this node, or NONE."""
    source = store.nodes[sink]["only_source"]
    if source != NONE:
        return int(source) if store.nodes[source]["location"] == node else NONE
    source = store.nodes[node]["first_source"]
    while source != NONE and store.nodes[source]["commodity"] != store.nodes[sink]["commodity"]:
        source = store.nodes[source]["next_source"]
    return int(source)

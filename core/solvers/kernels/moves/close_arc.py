"""Closes an arc or a site that has a fixed cost, and perhaps opens another in its place."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import feed
from core.solvers.kernels.moves.open_arc import attract, wanting_arc
from core.solvers.kernels.pairs import amount_is_free
from core.solvers.kernels.paths import lift
from core.solvers.kernels.random_numbers import random_index, uniform
from core.solvers.kernels.routes import lay_route, route_anew
from core.solvers.kernels.store import NONE, Store

_SWAPPING = 0.5  # the chance that another arc counts as open meanwhile
_PATIENCE = 1500  # the nodes that a search may visit


@kernel
def _lay_elsewhere(store: Store, path: int) -> bool:
    own = store.paths[path]
    if amount_is_free(store, own["source"], own["sink"]):
        return feed(store, own["sink"], 0, _PATIENCE)
    route_anew(store, path, 0, 0, own["size"], _PATIENCE)
    lay_route(store, own["sink"], 0, own["amount"])
    return True


@kernel
def close_arc(store: Store, leg: int) -> bool:
    """Takes an arc of the leg's path, lifts all paths over it, and lays the large ones first."""
    state, own = store.state[0], store.paths[store.legs[leg]["path"]]
    arc, start = NONE, random_index(store, own["size"])
    for step in range(start, start + own["size"]):
        candidate = store.legs[own["first"] + step % own["size"]]["arc"]
        arc = candidate if store.design[candidate]["is_optional"] else arc
    if arc == NONE:
        return False
    state["barred"] = arc
    state["waived"] = wanting_arc(store) if uniform(store) < _SWAPPING else NONE
    at, first = store.places[arc], state["journal"]
    mean_amount = at["load"] / at["users"]
    while at["users"] > 0 and not state["out_of_room"]:
        lift(store, store.legs[at["leg"]]["path"])
    last = state["journal"]
    for is_large in (True, False):
        for entry in range(first, last):
            path = store.journal[entry]
            is_due = (store.paths[path]["amount"] >= mean_amount) == is_large
            if is_due and not _lay_elsewhere(store, path):
                return False
    if state["waived"] != NONE and store.places[state["waived"]]["users"] > 0:
        attract(store, state["waived"])
    return True

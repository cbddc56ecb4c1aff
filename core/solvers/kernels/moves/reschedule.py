"""Serves a sink in another round, on new routes, and perhaps one of that round in its place."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import lift_sink
from core.solvers.kernels.random_numbers import random_index, some_leg, uniform
from core.solvers.kernels.routes import copy_route, lay_route, route_anew
from core.solvers.kernels.score import place_of
from core.solvers.kernels.store import NONE, Store

_SWAPPING = 0.5  # the chance that a sink comes back the other way
_PATIENCE = 1000  # the nodes that a search for a route may visit


@kernel
def _lay_lifted(store: Store, start: int, end: int, round: int, patience: int) -> None:
    """Lays in this round the paths that a part of the journal has lifted."""
    for entry in range(start, end):
        path = store.journal[entry]
        own = store.paths[path]
        if patience > 0:
            route_anew(store, path, round, 0, own["size"], patience)
        else:
            copy_route(store, path)
        lay_route(store, own["sink"], round, own["amount"])


@kernel
def move_sink(store: Store, sink: int, round: int, patience: int) -> None:
    """With no patience, its paths keep their routes."""
    start = store.state[0]["journal"]
    lift_sink(store, sink)
    _lay_lifted(store, start, store.state[0]["journal"], round, patience)


@kernel
def reschedule(store: Store, leg: int) -> bool:
    state, own = store.state[0], store.paths[store.legs[leg]["path"]]
    round = (own["round"] + 1 + random_index(store, state["rounds"] - 1)) % state["rounds"]
    rival = some_leg(store, place_of(store, store.legs[leg]["arc"], round))
    start = state["journal"]
    swaps = rival != NONE and store.paths[store.legs[rival]["path"]]["round"] == round
    if swaps and uniform(store) < _SWAPPING:
        lift_sink(store, store.paths[store.legs[rival]["path"]]["sink"])
    end = state["journal"]
    move_sink(store, own["sink"], round, _PATIENCE)
    _lay_lifted(store, start, end, own["round"], _PATIENCE)
    return True

"""Lays a path again, around one of its arcs or from end to end."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.paths import lift, step_of
from core.solvers.kernels.random_numbers import random_index, uniform
from core.solvers.kernels.routes import lay_route, route_anew
from core.solvers.kernels.store import Store

REACH = 4  # the arcs on each side that may change, at least
_DOUBLING = 0.5  # the chance that the reach doubles, again and again
_NODES_PER_ARC = 25  # how far the search may spread, for each arc of reach


@kernel
def lay_again(store: Store, leg: int, round: int, reach: int) -> None:
    """Lays a lifted path with a new stretch around this leg."""
    path, step = store.legs[leg]["path"], step_of(store, leg)
    own = store.paths[path]
    while uniform(store) < _DOUBLING and reach < len(store.nodes):
        reach *= 2
    start = max(step - reach // 2 - random_index(store, reach), 0)
    end = min(step + 1 + reach // 2 + random_index(store, reach), own["size"])
    route_anew(store, path, round, start, end, _NODES_PER_ARC * reach)
    lay_route(store, own["sink"], round, own["amount"])


@kernel
def reroute(store: Store, leg: int, reach: int) -> bool:
    path = store.legs[leg]["path"]
    lift(store, path)
    lay_again(store, leg, store.paths[path]["round"], reach)
    return True

"""Lays a path again, around one of its arcs or from end to end."""

from typing import NamedTuple

from core.solvers.jit.marks import kernel
from core.solvers.kernels.paths import lift, step_of
from core.solvers.kernels.random_numbers import random_index, uniform
from core.solvers.kernels.routes import lay_route, route_anew
from core.solvers.kernels.store import Store


class RerouteTuning(NamedTuple):
    reach: int = 4  # the arcs on each side that may change, at least
    doubling: float = 0.5  # the chance that the reach doubles, again and again
    nodes_per_arc: int = 25  # how far the search may spread, for each arc of reach


@kernel
def lay_again(store: Store, tuning: RerouteTuning, leg: int, round: int) -> int:
    """For a leg whose path is lifted. Returns the new path."""
    path, step = store.legs[leg]["path"], step_of(store, leg)
    own, reach = store.paths[path], tuning.reach
    while uniform(store) < tuning.doubling and reach < len(store.nodes):
        reach *= 2
    start = max(step - reach // 2 - random_index(store, reach), 0)
    end = min(step + 1 + reach // 2 + random_index(store, reach), own["size"])
    route_anew(store, path, round, start, end, tuning.nodes_per_arc * reach)
    return lay_route(store, own["sink"], round, own["amount"])


@kernel
def reroute(store: Store, tuning: RerouteTuning, leg: int) -> bool:
    path = store.legs[leg]["path"]
    lift(store, path)
    lay_again(store, tuning, leg, store.paths[path]["round"])
    return True

"""Ruin and recreate: lifts a few paths near a leg, and lays them again, the large ones first."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.moves.reroute import REACH, lay_again
from core.solvers.kernels.paths import lift, node_at, step_of
from core.solvers.kernels.random_numbers import random_index, some_arc_into, some_leg, uniform
from core.solvers.kernels.score import place_of
from core.solvers.kernels.store import NONE, Store

_MOST_PATHS = 6
_STROLL = 3  # how many arcs away from the leg another path is looked for
_DISORDER = 0.5  # by this share a smaller path may go before a larger one


@kernel
def leg_near(store: Store, leg: int, stroll: int) -> int:
    """Goes a little along the leg's path, then backwards at random, and takes a leg there."""
    path = store.legs[leg]["path"]
    own = store.paths[path]
    step = step_of(store, leg) + 1 + random_index(store, 2 * stroll + 1) - stroll
    node, arc = node_at(store, path, min(max(step, 1), own["size"])), NONE
    for _ in range(1 + random_index(store, stroll)):
        onward = some_arc_into(store, node)
        if onward == NONE:
            break
        node, arc = store.arcs[onward]["tail"], onward
    return some_leg(store, place_of(store, arc, own["round"]))


@kernel
def rebuild(store: Store, leg: int) -> bool:
    chosen, count = store.chosen, 1
    chosen[0] = leg
    lift(store, store.legs[leg]["path"])
    for _ in range(1 + random_index(store, _MOST_PATHS)):
        other = leg_near(store, chosen[random_index(store, count)], _STROLL)
        if other != NONE:
            lift(store, store.legs[other]["path"])
            chosen[count] = other
            count += 1
    while count > 0:
        largest, most = 0, 0.0
        for number in range(count):
            amount = store.paths[store.legs[chosen[number]]["path"]]["amount"]
            amount *= 1 - _DISORDER * uniform(store)
            if amount > most:
                largest, most = number, amount
        round = store.paths[store.legs[chosen[largest]]["path"]]["round"]
        lay_again(store, chosen[largest], round, REACH)
        count -= 1
        chosen[largest] = chosen[count]
    return True

"""Ruin and recreate: lifts a few paths near a leg, and lays them again, the large ones first."""

from typing import NamedTuple

from core.solvers.jit.marks import kernel
from core.solvers.kernels.moves.reroute import RerouteTuning, lay_again
from core.solvers.kernels.paths import lift, node_at, step_of
from core.solvers.kernels.random_numbers import random_index, some_arc_into, some_leg, uniform
from core.solvers.kernels.score import place_of
from core.solvers.kernels.store import NONE, Store


class RebuildTuning(NamedTuple):
    most_paths: int = 6
    stroll: int = 3  # how many arcs away from the leg another path is looked for
    disorder: float = 0.5  # by this share a smaller path may go before a larger one
    stretch: RerouteTuning = RerouteTuning()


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
def rebuild(store: Store, tuning: RebuildTuning, leg: int) -> bool:
    chosen, count = store.chosen, 1
    chosen[0] = leg
    lift(store, store.legs[leg]["path"])
    for _ in range(1 + random_index(store, tuning.most_paths)):
        other = leg_near(store, chosen[random_index(store, count)], tuning.stroll)
        if other != NONE:
            lift(store, store.legs[other]["path"])
            chosen[count] = other
            count += 1
    while count > 0:
        largest, most = 0, 0.0
        for number in range(count):
            amount = store.paths[store.legs[chosen[number]]["path"]]["amount"]
            amount *= 1 - tuning.disorder * uniform(store)
            if amount > most:
                largest, most = number, amount
        round = store.paths[store.legs[chosen[largest]]["path"]]["round"]
        lay_again(store, tuning.stretch, chosen[largest], round)
        count -= 1
        chosen[largest] = chosen[count]
    return True

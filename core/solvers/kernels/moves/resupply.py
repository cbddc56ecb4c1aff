"""Takes some supply away from a few sinks, and feeds them anew from whichever source has some."""

from typing import NamedTuple

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import feed, part_to_move, withdraw
from core.solvers.kernels.moves.rebuild import leg_near
from core.solvers.kernels.pairs import amount_is_free
from core.solvers.kernels.random_numbers import random_index, some_leg, some_sink, uniform
from core.solvers.kernels.store import NONE, Store


class ResupplyTuning(NamedTuple):
    most_paths: int = 4
    stroll: int = 4  # how many arcs away from the leg another path is looked for
    anywhere: float = 0.25  # the chance that it is looked for in the whole network instead
    related: float = 0.4  # or at the same source or sink as a path already taken
    patience: int = 1500  # the nodes that a search for a source may visit


@kernel
def _partner(store: Store, tuning: ResupplyTuning, leg: int, taken: int) -> int:
    choice = uniform(store)
    if choice < tuning.anywhere:
        return some_leg(store, store.nodes[some_sink(store)]["place"])
    if choice < tuning.anywhere + tuning.related:
        fellow = some_leg(store, store.nodes[store.paths[taken]["sink"]]["place"])
        source = store.paths[taken if fellow == NONE else store.legs[fellow]["path"]]["source"]
        return some_leg(store, store.nodes[source]["place"])
    return leg_near(store, leg, tuning.stroll)


@kernel
def resupply(store: Store, tuning: ResupplyTuning, leg: int) -> bool:
    chosen, count, other = store.chosen, 0, leg
    part = part_to_move(store, leg)
    takes_all = store.state[0]["whole_sinks"] or uniform(store) < 0.5
    for _ in range(1 + random_index(store, tuning.most_paths + 1)):
        if other != NONE:
            path = store.legs[other]["path"]
            own = store.paths[path]
            if amount_is_free(store, own["source"], own["sink"]):
                withdraw(store, path, own["amount"] if takes_all else min(part, own["amount"]))
                chosen[count] = path
                count += 1
        if count == 0:
            return False
        other = _partner(store, tuning, leg, chosen[random_index(store, count)])
    while count > 0:
        number = random_index(store, count)
        own = store.paths[chosen[number]]
        if not feed(store, own["sink"], own["round"], tuning.patience):
            return False
        count -= 1
        chosen[number] = chosen[count]
    return True

"""Takes some supply away from a few sinks, and feeds them anew from whichever source has some."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import feed, part_to_move, withdraw
from core.solvers.kernels.moves.rebuild import leg_near
from core.solvers.kernels.pairs import amount_is_free
from core.solvers.kernels.random_numbers import random_index, some_leg, some_sink, uniform
from core.solvers.kernels.store import NONE, Store

_MOST_PATHS = 4
_STROLL = 4  # how many arcs away from the leg another path is looked for
_ANYWHERE = 0.25  # the chance that it is looked for in the whole network instead
_RELATED = 0.4  # or at the same source or sink as a path already taken
_TAKING_ALL = 0.5  # the chance that whole paths are taken away, and not parts of them
_PATIENCE = 1500  # the nodes that a search for a source may visit


@kernel
def _partner(store: Store, leg: int, taken: int) -> int:
    choice = uniform(store)
    if choice < _ANYWHERE:
        return some_leg(store, store.nodes[some_sink(store)]["place"])
    if choice < _ANYWHERE + _RELATED:
        fellow = some_leg(store, store.nodes[store.paths[taken]["sink"]]["place"])
        source = store.paths[taken if fellow == NONE else store.legs[fellow]["path"]]["source"]
        return some_leg(store, store.nodes[source]["place"])
    return leg_near(store, leg, _STROLL)


@kernel
def resupply(store: Store, leg: int) -> bool:
    chosen, count, other = store.chosen, 0, leg
    part = part_to_move(store, leg)
    takes_all = uniform(store) < _TAKING_ALL
    for _ in range(1 + random_index(store, _MOST_PATHS + 1)):
        if other != NONE:
            path = store.legs[other]["path"]
            own = store.paths[path]
            if amount_is_free(store, own["source"], own["sink"]):
                is_whole = takes_all or store.nodes[own["sink"]]["one_source"]
                withdraw(store, path, own["amount"] if is_whole else min(part, own["amount"]))
                chosen[count] = path
                count += 1
        if count == 0:
            return False
        other = _partner(store, leg, chosen[random_index(store, count)])
    while count > 0:
        number = random_index(store, count)
        own = store.paths[chosen[number]]
        if not feed(store, own["sink"], own["round"], _PATIENCE):
            return False
        count -= 1
        chosen[number] = chosen[count]
    return True

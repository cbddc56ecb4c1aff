"""Serves a sink that is left out, drops those in its way, and fills what room is then left."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import feed, feed_pinned, lift_sink
from core.solvers.kernels.moves.reroute import REACH, reroute
from core.solvers.kernels.paths import some_path_at, take_back
from core.solvers.kernels.random_numbers import random_index, some_leg, some_sink, uniform
from core.solvers.kernels.store import NONE, Store

_DROPPING_FIRST = 0.5  # the chance that the leg's sink goes first, to free its supply
_MOST_DROPPED = 5
_REFILLS = 6  # how many other sinks are tried afterwards
_DRAWS = 20  # to find a sink that is left out
_PATIENCE = 3000  # the nodes that a search for a source may visit


@kernel
def _left_out(store: Store) -> int:
    for _ in range(_DRAWS):
        sink = some_sink(store)
        if some_path_at(store, sink) == NONE:
            return sink
    return NONE


@kernel
def serve_if_room(store: Store, sink: int, patience: int) -> None:
    state = store.state[0]
    if some_path_at(store, sink) == NONE:
        journal, change = state["journal"], state["change"]
        is_fed = feed_pinned(store, sink, 0) and feed(store, sink, 0, patience)
        if not is_fed or state["overloaded"] > 0:
            take_back(store, journal, change)


@kernel
def admit(store: Store, leg: int) -> bool:
    state, dropped, count = store.state[0], store.chosen, 0
    sink = _left_out(store)
    if sink == NONE:
        return False
    if uniform(store) < _DROPPING_FIRST:
        dropped[0], count = store.paths[store.legs[leg]["path"]]["sink"], 1
        lift_sink(store, dropped[0])
    if not feed_pinned(store, sink, 0) or not feed(store, sink, 0, _PATIENCE):
        return False
    for _ in range(_MOST_DROPPED):
        if state["overloaded"] == 0:
            break
        place = store.overloaded[random_index(store, state["overloaded"])]
        reroute(store, some_leg(store, place), 2 * REACH)
        if store.places[place]["rank"] != NONE:
            dropped[count] = store.paths[store.legs[some_leg(store, place)]["path"]]["sink"]
            lift_sink(store, dropped[count])
            count += 1
    if state["overloaded"] > 0:
        return False
    for number in range(count + _REFILLS):
        other = dropped[number] if number < count else _left_out(store)
        if other != NONE:
            serve_if_room(store, other, _PATIENCE)
    return True

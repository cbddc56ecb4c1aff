"""Serves a sink that is left out, drops those in its way, and fills what room is then left."""

from typing import NamedTuple

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import feed, feed_pinned, lift_sink
from core.solvers.kernels.moves.reroute import RerouteTuning, reroute
from core.solvers.kernels.paths import some_path_at, take_back
from core.solvers.kernels.random_numbers import random_index, some_leg, some_sink, uniform
from core.solvers.kernels.store import NONE, Store


class AdmitTuning(NamedTuple):
    dropping_first: float = 0.5  # the chance that the leg's sink goes first, to free its supply
    most_dropped: int = 5
    refills: int = 6  # how many other sinks are tried afterwards
    draws: int = 20  # to find a sink that is left out
    patience: int = 3000  # the nodes that a search for a source may visit
    stretch: RerouteTuning = RerouteTuning(reach=8)


@kernel
def _left_out(store: Store, draws: int) -> int:
    for _ in range(draws):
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
def admit(store: Store, tuning: AdmitTuning, leg: int) -> bool:
    state, dropped, count = store.state[0], store.chosen, 0
    sink = _left_out(store, tuning.draws)
    if sink == NONE:
        return False
    if uniform(store) < tuning.dropping_first:
        dropped[0], count = store.paths[store.legs[leg]["path"]]["sink"], 1
        lift_sink(store, dropped[0])
    if not feed_pinned(store, sink, 0) or not feed(store, sink, 0, tuning.patience):
        return False
    for _ in range(tuning.most_dropped):
        if state["overloaded"] == 0:
            break
        place = store.overloaded[random_index(store, state["overloaded"])]
        reroute(store, tuning.stretch, some_leg(store, place))
        if store.places[place]["rank"] != NONE:
            dropped[count] = store.paths[store.legs[some_leg(store, place)]["path"]]["sink"]
            lift_sink(store, dropped[count])
            count += 1
    if state["overloaded"] > 0:
        return False
    for number in range(count + tuning.refills):
        other = dropped[number] if number < count else _left_out(store, tuning.draws)
        if other != NONE:
            serve_if_room(store, other, tuning.patience)
    return True

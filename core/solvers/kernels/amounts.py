"""Changes what pairs carry."""

import math

from core.solvers.jit.marks import kernel
from core.solvers.kernels.pairs import path_to_join
from core.solvers.kernels.paths import lay, lift, record, shortfall, some_path_at, whole_score
from core.solvers.kernels.random_numbers import uniform
from core.solvers.kernels.routes import (
    ANY_SOURCE,
    NEW_SOURCE,
    build_as_found,
    copy_route,
    lay_route,
    search,
)
from core.solvers.kernels.score import place_of
from core.solvers.kernels.store import NONE, Store

_MOST_PIECES = 8  # in which one feeding brings a sink its demand


@kernel
def in_grains(store: Store, amount: float) -> float:
    """Rounds an amount down to a multiple of the step in which amounts change."""
    state = store.state[0]
    return float(math.floor((amount + state["tolerance"]) / state["grain"]) * state["grain"])


@kernel
def part_to_move(store: Store, leg: int) -> float:
    """Draws a part of a leg's path: all of it, just its place's overload, or any."""
    at, amount = (
        store.places[store.legs[leg]["place"]],
        store.paths[store.legs[leg]["path"]]["amount"],
    )
    choice, grain = 3 * uniform(store), store.state[0]["grain"]
    if choice < 1:
        return float(amount)
    excess = at["load"] - at["limit"]
    part = excess if choice < 2 and excess > 0 else amount * uniform(store)
    return float(min(math.ceil(part / grain) * grain, amount))


@kernel
def withdraw(store: Store, path: int, amount: float) -> None:
    own = store.paths[path]
    lift(store, path)
    if own["amount"] - amount > store.state[0]["tolerance"]:
        copy_route(store, path)
        lay(store, record(store, own["sink"], own["round"], own["amount"] - amount))


@kernel
def deliver(store: Store, sink: int, round: int, amount: float) -> int:
    """Sends this along the route built. A pair that has all its paths takes the better route."""
    joined = path_to_join(store, store.state[0]["route_start"], sink)
    if joined != NONE:
        lift(store, joined)
        amount += store.paths[joined]["amount"]
        built = record(store, sink, round, amount)
        copy_route(store, joined)
        if whole_score(store, built) < whole_score(store, record(store, sink, round, amount)):
            copy_route(store, built)
    return lay_route(store, sink, round, amount)


@kernel
def lift_sink(store: Store, sink: int) -> None:
    for _ in range(store.places[store.nodes[sink]["place"]]["users"]):
        lift(store, some_path_at(store, sink))


@kernel
def _room_on_route(store: Store, round: int) -> float:
    room = math.inf
    for step in range(store.state[0]["route"]):
        at = store.places[place_of(store, store.route[step], round)]
        room = min(room, at["limit"] - at["load"])
    return room


@kernel
def feed_pinned(store: Store, sink: int, round: int) -> bool:
    """Lays the pinned amounts of a sink that has no paths. Tells whether the supplies allow it."""
    for number in range(store.nodes[sink]["first_known"], store.nodes[sink + 1]["first_known"]):
        source, amount = store.known[number]["source"], store.known[number]["pinned_amount"]
        if amount > 0:
            if shortfall(store, source) + store.state[0]["tolerance"] < amount:
                return False
            start, end = store.nodes[source]["location"], store.nodes[sink]["location"]
            if search(store, sink, end, start, round, amount, math.inf, len(store.nodes)) == NONE:
                return False
            build_as_found(store, source, sink)
            lay_route(store, sink, round, amount)
    return True


@kernel
def feed(store: Store, sink: int, round: int, patience: int) -> bool:
    """Brings what a sink lacks from the nearest sources with some left. Tells if it got all."""
    state, own = store.state[0], store.nodes[sink]
    splits, end = not own["one_source"] or own["most_paths"] > 1, own["location"]
    for piece in range(_MOST_PIECES):
        need = shortfall(store, sink)
        if need == 0:
            break
        hoped = need * uniform(store) if splits and uniform(store) < 0.5 else need
        source = search(store, sink, end, NEW_SOURCE, round, hoped, math.inf, patience)
        may_stop_short = splits and source != NONE and piece < _MOST_PIECES - 1
        if source == NONE and some_path_at(store, sink) != NONE:
            source = search(store, sink, end, ANY_SOURCE, round, need, math.inf, patience)
        if source == NONE:
            return False
        build_as_found(store, source, sink)
        amount, room = min(need, shortfall(store, source)), _room_on_route(store, round)
        if may_stop_short and state["grain"] <= room < amount:
            amount = in_grains(store, room)
        deliver(store, sink, round, amount)
    return shortfall(store, sink) == 0

"""Exchanges up to two paths for up to two between an arc and a place that could stand in for it.

That is the same arc in another round, or a parallel arc. Where one cut binds this is bin packing.
"""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import lift_sink
from core.solvers.kernels.paths import lift, step_of
from core.solvers.kernels.random_numbers import random_index, some_leg, uniform
from core.solvers.kernels.routes import begin, copy_route, extend, extend_along, lay_route
from core.solvers.kernels.score import excess_score, place_of
from core.solvers.kernels.store import NONE, Store

_PLACES = 60  # how many stand-ins are weighed
_PATHS = 5  # how many paths of each


@kernel
def _note_legs(store: Store, place: int, most: int, start: int) -> int:
    """Notes NONE twice and then some legs of a place, from `start` on. Returns where they end."""
    count = min(store.places[place]["users"], most)
    leg = some_leg(store, place)
    store.chosen[start] = store.chosen[start + 1] = NONE
    for number in range(count):
        store.chosen[start + 2 + number] = leg
        leg = store.legs[leg]["next"]
    return int(start + 2 + count)


@kernel
def _amount(store: Store, note: int) -> float:
    leg = store.chosen[note]
    return 0.0 if leg == NONE else float(store.paths[store.legs[leg]["path"]]["amount"])


@kernel
def _move_sink(store: Store, sink: int, round: int) -> None:
    """Serves a sink in another round, on the same routes."""
    start = store.state[0]["journal"]
    lift_sink(store, sink)
    for entry in range(start, store.state[0]["journal"]):
        copy_route(store, store.journal[entry])
        lay_route(store, sink, round, store.paths[store.journal[entry]]["amount"])


@kernel
def _transfer(store: Store, leg: int, arc: int, round: int) -> None:
    if leg == NONE or not store.paths[store.legs[leg]["path"]]["laid"]:
        return
    path = store.legs[leg]["path"]
    own = store.paths[path]
    if round != own["round"]:
        _move_sink(store, own["sink"], round)
        return
    lift(store, path)
    begin(store, own["source"])
    extend_along(store, path, 0, step_of(store, leg))
    extend(store, arc)
    extend_along(store, path, step_of(store, leg) + 1, own["size"])
    lay_route(store, own["sink"], round, own["amount"])


@kernel
def repack(store: Store, leg: int) -> bool:
    state, chosen = store.state[0], store.chosen
    arc, round = store.legs[leg]["arc"], store.paths[store.legs[leg]["path"]]["round"]
    has_rounds = state["rounds"] > 1 and store.arcs[arc]["stride"] == 1
    has_parallel = store.arcs[arc]["parallel"] != arc
    if not has_rounds and not has_parallel:
        return False
    among_rounds = has_rounds and (not has_parallel or uniform(store) < 0.5)
    here, fee = store.places[store.legs[leg]["place"]], state["overload_penalty"]
    own_end = _note_legs(store, store.legs[leg]["place"], _PATHS, 0)
    excess = here["load"] - here["limit"]
    best, least = (NONE, NONE, NONE, NONE, NONE, NONE), 0.0
    other_arc, other_round = arc, random_index(store, state["rounds"]) if among_rounds else round
    for _ in range(0 if among_rounds else random_index(store, 2 * _PLACES)):
        other_arc = store.arcs[other_arc]["parallel"]
    first_place = place_of(store, other_arc, other_round)
    for _ in range(_PLACES):
        if among_rounds:
            other_round = (other_round + 1) % state["rounds"]
        else:
            other_arc = store.arcs[other_arc]["parallel"]
        place = place_of(store, other_arc, other_round)
        there = store.places[place]
        end = _note_legs(store, place, _PATHS, own_end)
        other_excess = there["load"] - there["limit"]
        before = here["weight"] * excess_score(excess, fee)
        before += there["weight"] * excess_score(other_excess, fee)
        for a in range(2, own_end if place != store.legs[leg]["place"] else 0):
            for b in range(1, a):
                out = _amount(store, a) + _amount(store, b)
                for c in range(own_end + 1, end):
                    for d in range(own_end if c == own_end + 1 else own_end + 1, c):
                        shift = out - _amount(store, c) - _amount(store, d)
                        if shift <= 0:
                            continue
                        score = here["weight"] * excess_score(excess - shift, fee) - before
                        score += there["weight"] * excess_score(other_excess + shift, fee)
                        if best[0] == NONE or score < least:
                            least = score
                            best = (
                                other_arc,
                                other_round,
                                chosen[a],
                                chosen[b],
                                chosen[c],
                                chosen[d],
                            )
        state["work"] += (own_end * (end - own_end)) ** 2 // 16
        if place == first_place:
            break
    if best[0] == NONE:
        return False
    for going in (best[2], best[3]):
        _transfer(store, going, best[0], best[1])
    for coming in (best[4], best[5]):
        _transfer(store, coming, arc, round)
    return True

"""Tries one move after another, and raises the weight of overload where it persists.

This is simulated annealing with constraint weighting, as in the breakout method.
"""

from typing import NamedTuple

from core.solvers.jit.marks import Ints, kernel
from core.solvers.kernels.design import design_score
from core.solvers.kernels.moves.admit import admit, serve_if_room
from core.solvers.kernels.moves.close_arc import close_arc
from core.solvers.kernels.moves.cross import cross
from core.solvers.kernels.moves.open_arc import open_arc
from core.solvers.kernels.moves.rebuild import rebuild
from core.solvers.kernels.moves.repack import repack
from core.solvers.kernels.moves.reroute import REACH, reroute
from core.solvers.kernels.moves.resupply import resupply
from core.solvers.kernels.paths import take_back
from core.solvers.kernels.random_numbers import (
    exponential,
    random_index,
    some_leg,
    some_sink,
    uniform,
)
from core.solvers.kernels.store import NONE, Store

_WEIGHTINGS_PER_DECAY = 16
_WEIGHT_KEPT = 0.99  # the share of a raised weight that outlasts a decay
_FADED = 1.01
_NO_CHANGE = 1e-6


class Shares(NamedTuple):
    """How often each move is tried, relative to the others."""

    reroute: float = 1.0
    rebuild: float = 1.0
    cross: float = 2.0
    repack: float = 0.0
    resupply: float = 0.0
    close_arc: float = 0.0
    open_arc: float = 0.0
    admit: float = 0.0


class SweepTuning(NamedTuple):
    """Which moves a sweep tries, where they start, and how it treats overload."""

    shares: Shares = Shares()
    repairs: int = 1  # if 1, moves start at overloaded places, and end when there are none
    strict: int = 0  # if 1, no move may leave more places overloaded
    weight_increase: float = 0.4  # added to the weight of each overloaded place, now and then
    moves_per_overload: float = 2.0  # between such increases


@kernel
def _random_move(store: Store, shares: Shares) -> int:
    choice, move = uniform(store) * sum(shares), 0
    while move < len(shares) - 1 and choice >= shares[move]:
        choice -= shares[move]
        move += 1
    return move


@kernel
def _attempt(store: Store, move: int, leg: int) -> bool:
    match move:
        case 0:
            return reroute(store, leg, REACH)
        case 1:
            return rebuild(store, leg)
        case 2:
            return cross(store, leg)
        case 3:
            return repack(store, leg)
        case 4:
            return resupply(store, leg)
        case 5:
            return close_arc(store, leg)
        case 6:
            return open_arc(store)
    return admit(store, leg)


@kernel
def _focus(store: Store, repairs: int) -> int:
    """Draws the leg at which the next move starts, or returns NONE."""
    overloaded = store.state[0]["overloaded"]
    if repairs or (overloaded > 0 and uniform(store) < 0.5):
        return some_leg(store, store.overloaded[random_index(store, overloaded)])
    leg = some_leg(store, store.nodes[some_sink(store)]["place"])
    if leg == NONE:
        return NONE
    own = store.paths[store.legs[leg]["path"]]
    return int(own["first"] + random_index(store, own["size"]))


@kernel
def _raise_weights(store: Store, tuning: SweepTuning) -> None:
    state = store.state[0]
    state["weightings"] += 1
    if state["weightings"] % _WEIGHTINGS_PER_DECAY == 0:
        state["work"] += state["raised"]
        for number in range(state["raised"] - 1, -1, -1):
            at = store.places[store.raised[number]]
            at["weight"] = 1 + (at["weight"] - 1) * _WEIGHT_KEPT
            if at["weight"] < _FADED:
                at["weight"] = 1.0
                state["raised"] -= 1
                store.raised[number] = store.raised[state["raised"]]
    for number in range(state["overloaded"]):
        at = store.places[store.overloaded[number]]
        if at["weight"] == 1:
            store.raised[state["raised"]] = store.overloaded[number]
            state["raised"] += 1
        at["weight"] += tuning.weight_increase
    state["moves_until_weighting"] = 1 + int(tuning.moves_per_overload * state["overloaded"])


@kernel
def _try_move(store: Store, tuning: SweepTuning, leg: int) -> None:
    """Makes a random move, and keeps it by the Metropolis rule or takes it back."""
    state, move = store.state[0], _random_move(store, tuning.shares)
    paths, legs, overloaded = state["paths"], state["legs"], state["overloaded"]
    tally, work = store.tallies[move], state["work"]
    state["journal"], state["change"] = 0, 0.0
    design_before = design_score(store)
    if len(store.design) > 0:
        state["barred"], state["waived"], state["fixed_share"] = NONE, NONE, uniform(store)
    is_valid = _attempt(store, move, leg) and not state["out_of_room"]
    state["change"] += design_score(store) - design_before
    is_barred = tuning.strict and state["overloaded"] > overloaded
    if not is_valid or is_barred or state["change"] > state["temperature"] * exponential(store):
        take_back(store, 0, 0.0)
        state["paths"], state["legs"] = paths, legs
    tally["calls"] += 1
    tally["work"] += state["work"] - work
    tally["improvements"] += state["change"] < -_NO_CHANGE


@kernel
def sweep(store: Store, tuning: SweepTuning, last_move: int, last_work: int) -> int:
    """Returns how many places are overloaded.

    Ends at a count of moves or of work, when a repair is done, or when the arrays are full.
    """
    state = store.state[0]
    while state["moves"] < last_move and state["work"] < last_work and not state["out_of_room"]:
        if tuning.repairs and state["overloaded"] == 0:
            break
        state["moves"] += 1
        state["work"] += 10
        state["moves_until_weighting"] -= 1
        if tuning.weight_increase > 0 and state["moves_until_weighting"] <= 0:
            _raise_weights(store, tuning)
        leg = _focus(store, tuning.repairs)
        if leg != NONE:
            _try_move(store, tuning, leg)
    return int(state["overloaded"])


@kernel
def fill(store: Store, sinks: Ints, patience: int, last_work: int) -> int:
    """Serves, in this order, each sink for which there is room. Returns how many were tried."""
    state = store.state[0]
    for number in range(len(sinks)):
        state["journal"] = 0
        serve_if_room(store, sinks[number], patience)
        if state["out_of_room"]:
            take_back(store, 0, 0.0)
            return number
        if state["work"] >= last_work:
            return number + 1
    return len(sinks)

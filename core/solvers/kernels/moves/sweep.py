"""Tries one move after another, and raises the price of overload where it persists."""

from typing import NamedTuple

from core.solvers.jit.marks import Ints, kernel
from core.solvers.kernels.moves.admit import AdmitTuning, admit, serve_if_room
from core.solvers.kernels.moves.cross import CrossTuning, cross
from core.solvers.kernels.moves.rebuild import RebuildTuning, rebuild
from core.solvers.kernels.moves.repack import RepackTuning, repack
from core.solvers.kernels.moves.reroute import RerouteTuning, reroute
from core.solvers.kernels.moves.reschedule import RescheduleTuning, reschedule
from core.solvers.kernels.moves.resupply import ResupplyTuning, resupply
from core.solvers.kernels.moves.trade import TradeTuning, trade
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
_FADED = 1.01


class Shares(NamedTuple):
    """How often each move is tried, relative to the others."""

    reroute: float = 1.0
    rebuild: float = 1.0
    cross: float = 2.0
    repack: float = 0.0
    trade: float = 0.0
    resupply: float = 0.0
    reschedule: float = 0.0
    admit: float = 0.0


class SweepTuning(NamedTuple):
    shares: Shares = Shares()
    repairs: int = 1  # if 1, moves start at overloaded places, and end when there are none
    strict: int = 0  # if 1, no move may leave more places overloaded
    weight_increase: float = 0.4  # added to the price of each overloaded place, at each pricing
    weight_kept: float = 0.99  # the share of a raised price that outlasts a fading
    moves_per_overload: float = 2.0  # between pricings
    reroute: RerouteTuning = RerouteTuning()
    rebuild: RebuildTuning = RebuildTuning()
    cross: CrossTuning = CrossTuning()
    repack: RepackTuning = RepackTuning()
    trade: TradeTuning = TradeTuning()
    resupply: ResupplyTuning = ResupplyTuning()
    reschedule: RescheduleTuning = RescheduleTuning()
    admit: AdmitTuning = AdmitTuning()


@kernel
def _attempt(store: Store, tuning: SweepTuning, leg: int) -> bool:
    choice, move = uniform(store) * sum(tuning.shares), 0
    while move < len(tuning.shares) - 1 and choice >= tuning.shares[move]:
        choice -= tuning.shares[move]
        move += 1
    match move:
        case 0:
            return reroute(store, tuning.reroute, leg)
        case 1:
            return rebuild(store, tuning.rebuild, leg)
        case 2:
            return cross(store, tuning.cross, leg)
        case 3:
            return repack(store, tuning.repack, leg)
        case 4:
            return trade(store, tuning.trade, leg)
        case 5:
            return resupply(store, tuning.resupply, leg)
        case 6:
            return reschedule(store, tuning.reschedule, leg)
    return admit(store, tuning.admit, leg)


@kernel
def _focus(store: Store, repairs: int) -> int:
    """The leg at which the next move starts, or NONE."""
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
            at["weight"] = 1 + (at["weight"] - 1) * tuning.weight_kept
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
        paths, legs, overloaded = state["paths"], state["legs"], state["overloaded"]
        state["journal"], state["change"] = 0, 0.0
        is_whole = leg != NONE and _attempt(store, tuning, leg) and not state["out_of_room"]
        is_barred = tuning.strict and state["overloaded"] > overloaded
        if not is_whole or is_barred or state["change"] > state["temperature"] * exponential(store):
            take_back(store, 0, 0.0)
            state["paths"], state["legs"] = paths, legs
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

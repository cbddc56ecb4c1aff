"""Draws paths onto an arc or a site that has a fixed cost, or that lacks its minimum."""

import math

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import deliver
from core.solvers.kernels.design import missing
from core.solvers.kernels.pairs import amount_is_free
from core.solvers.kernels.paths import lift, shortfall, take_back
from core.solvers.kernels.random_numbers import random_index, some_leg
from core.solvers.kernels.routes import ANY_SOURCE, begin, extend, extend_as_found, search
from core.solvers.kernels.store import NONE, Store

_DRAWS = 20  # to find an arc that is shut, or short of its minimum
_MOST_SINKS = 500  # that are tried
_PATIENCE = 300  # the nodes that a search may visit


@kernel
def wanting_arc(store: Store) -> int:
    """Draws an arc that is unused or short of its minimum, or returns NONE."""
    for _ in range(_DRAWS):
        arc = store.designed[random_index(store, len(store.designed))]
        if store.places[arc]["users"] == 0 or missing(store, arc) > 0:
            return int(arc)
    return NONE


@kernel
def _send_over(store: Store, path: int, arc: int) -> bool:
    """Lays a lifted path again by way of the arc, from whichever source suits that."""
    own, nodes = store.paths[path], store.nodes
    sink, amount, tail = own["sink"], own["amount"], store.arcs[arc]["tail"]
    is_free = amount_is_free(store, own["source"], sink)
    goal = ANY_SOURCE if is_free else nodes[own["source"]]["location"]
    found = search(store, sink, tail, goal, 0, amount, math.inf, _PATIENCE)
    source = found if is_free else own["source"]
    if found == NONE or shortfall(store, source) + store.state[0]["tolerance"] < amount:
        return False
    begin(store, source)
    extend_as_found(store, nodes[source]["location"], tail)
    extend(store, arc)
    head, end = store.arcs[arc]["head"], nodes[sink]["location"]
    if search(store, sink, end, head, 0, amount, math.inf, _PATIENCE) == NONE:
        return False
    extend_as_found(store, head, end)
    deliver(store, sink, 0, amount)
    return True


@kernel
def _score_but_for_opening(store: Store, arc: int) -> float:
    """Returns the move's score so far, as if the arc were open and lacked nothing else."""
    state, own, at = store.state[0], store.design[arc], store.places[arc]
    score = state["change"] + state["design_score"]
    if at["users"] == 0:
        score += state["cost_weight"] * own["fixed_cost"]
        score += 2 * state["rule_penalty"] if own["is_optional"] and own["minimum"] > 0 else 0.0
    return float(score)


@kernel
def attract(store: Store, arc: int) -> None:
    """Moves each path onto the arc that gains by it, once the arc's fixed cost is paid."""
    state, first = store.state[0], random_index(store, len(store.sinks))
    for number in range(first, first + min(len(store.sinks), _MOST_SINKS)):
        leg = some_leg(store, store.nodes[store.sinks[number % len(store.sinks)]]["place"])
        if leg == NONE:
            continue
        journal, change, overloaded = state["journal"], state["change"], state["overloaded"]
        before = _score_but_for_opening(store, arc)
        lift(store, store.legs[leg]["path"])
        is_laid = _send_over(store, store.legs[leg]["path"], arc)
        is_worse = _score_but_for_opening(store, arc) >= before or state["overloaded"] > overloaded
        if not is_laid or is_worse:
            take_back(store, journal, change)


@kernel
def open_arc(store: Store) -> bool:
    arc = store.state[0]["waived"] = wanting_arc(store)
    if arc != NONE:
        attract(store, arc)
    return arc != NONE

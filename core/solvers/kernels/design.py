"""The part of the score that comes from fixed costs, minimums and the limit on open sites."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.store import Store


@kernel
def missing(store: Store, arc: int) -> float:
    """Returns how much an arc lacks of a minimum that binds."""
    own, at = store.design[arc], store.places[arc]
    if own["is_optional"] and at["users"] == 0:
        return 0.0
    lack = own["minimum"] - at["load"]
    return float(lack) if lack > store.state[0]["tolerance"] else 0.0


@kernel
def count_design(store: Store, path: int, sign: int) -> None:
    """Adds what a path's arcs now contribute to the totals, or with a sign of -1 removes it."""
    state, own = store.state[0], store.paths[path]
    for leg in range(own["first"], own["first"] + own["size"]):
        arc = store.legs[leg]["arc"]
        if store.places[arc]["users"] > 0:
            state["design_score"] += sign * state["cost_weight"] * store.design[arc]["fixed_cost"]
            state["open_sites"] += sign * store.design[arc]["is_site"]
        lack = missing(store, arc)
        if lack > 0:
            share = lack / store.design[arc]["minimum"]
            state["design_score"] += sign * state["rule_penalty"] * (1 + share)


@kernel
def design_score(store: Store) -> float:
    """Returns the whole part, which is known only up to a constant."""
    state = store.state[0]
    too_many = max(state["open_sites"] - state["most_open"], 0)
    return float(state["design_score"] + 2 * state["rule_penalty"] * too_many)


@kernel
def opening_length(store: Store, arc: int) -> float:
    """Returns what a search adds to an arc's length for being the first to use it."""
    state, own = store.state[0], store.design[arc]
    if store.places[arc]["users"] > 0 or arc == state["waived"]:
        return 0.0
    if own["is_site"] and state["open_sites"] >= state["most_open"]:
        return float(state["rule_penalty"])
    return float(state["fixed_share"] * state["cost_weight"] * own["fixed_cost"])

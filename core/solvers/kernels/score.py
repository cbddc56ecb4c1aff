"""The score that the moves lower: penalised overload, plus cost, less what stays as planned."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.store import Store


@kernel
def place_of(store: Store, arc: int, round: int) -> int:
    return int(store.arcs[arc]["place"] + round * store.arcs[arc]["stride"])


@kernel
def excess_score(excess: float, overload_penalty: float) -> float:
    return excess + overload_penalty if excess > 0 else 0.0


@kernel
def crowding(store: Store, place: int, amount: float) -> float:
    """Returns what it adds to the score, cost aside, to put this much more on a place."""
    state, at = store.state[0], store.places[place]
    excess = at["load"] - at["limit"]
    added = state["history_share"] * max(at["weight"] - 1, 0.0) * amount  # searches need 0 or more
    if excess + amount > 0:
        fee = state["overload_penalty"]
        added += at["weight"] * (excess_score(excess + amount, fee) - excess_score(excess, fee))
        if amount > at["limit"]:
            added += state["oversize_penalty"] * amount
    return float(added)


@kernel
def kept_amount(store: Store, path: int) -> float:
    """Returns how much of a path the plan has too."""
    own = store.paths[path]
    for number in range(
        store.nodes[own["sink"]]["first_known"], store.nodes[own["sink"] + 1]["first_known"]
    ):
        known = store.known[number]
        if known["source"] == own["source"] and known["size"] == own["size"]:
            same = True
            for step in range(own["size"]):
                if (
                    store.known_arcs[known["first"] + step]
                    != store.legs[own["first"] + step]["arc"]
                ):
                    same = False
                    break
            if same and known["planned"] > 0:
                return float(min(known["planned"], own["amount"]))
    return 0.0


@kernel
def path_score(store: Store, path: int, amount: float) -> float:
    """Returns what a lifted path's route would add to the score with this amount."""
    state, own = store.state[0], store.paths[path]
    total, first_cost = 0.0, store.nodes[own["sink"]]["first_cost"]
    for leg in range(own["first"], own["first"] + own["size"]):
        cost = store.costs[first_cost + store.legs[leg]["arc"]]["cost"]
        total += crowding(store, store.legs[leg]["place"], amount)
        total += state["cost_weight"] * cost * amount
    state["work"] += own["size"]
    return total

"""Two paths that meet twice exchange the stretches between. Only their difference then moves."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.paths import lift, node_at, step_of
from core.solvers.kernels.random_numbers import exponential, some_arc_into, some_leg
from core.solvers.kernels.routes import begin, extend_along, lay_route
from core.solvers.kernels.score import excess_score, place_of
from core.solvers.kernels.store import NONE, Store

_PARTNERS = 12  # how many other paths are weighed
_DISTANCE = 4.0  # the mean number of arcs from the leg to where they are looked for


@kernel
def _leg_into(store: Store, path: int, step: int) -> int:
    """Draws a leg of another path of the round that enters this node of the path, or NONE."""
    arc, round = some_arc_into(store, node_at(store, path, step)), store.paths[path]["round"]
    other = NONE if arc == NONE else some_leg(store, place_of(store, arc, round))
    if other == NONE or store.legs[other]["path"] == path:
        return NONE
    return other if store.paths[store.legs[other]["path"]]["round"] == round else NONE


@kernel
def _shift_score(store: Store, path: int, start: int, end: int, amount: float) -> float:
    """Estimates what it adds to the score if this stretch carries `amount` more."""
    state, first, total = store.state[0], store.paths[path]["first"], 0.0
    costs = store.nodes[store.paths[path]["sink"]]["first_cost"]
    for leg in range(first + start, first + end):
        at = store.places[store.legs[leg]["place"]]
        excess, fee = at["load"] - at["limit"], state["overload_penalty"]
        total += at["weight"] * (excess_score(excess + amount, fee) - excess_score(excess, fee))
        total += state["history_share"] * (at["weight"] - 1) * amount
        total += state["cost_weight"] * store.costs[costs + store.legs[leg]["arc"]]["cost"] * amount
    state["work"] += 2 * (end - start)
    return total


@kernel
def _splice(
    store: Store, path: int, start: int, end: int, other: int, other_start: int, other_end: int
) -> None:
    own = store.paths[path]
    begin(store, own["source"])
    extend_along(store, path, 0, start)
    extend_along(store, other, other_start, other_end)
    extend_along(store, path, end, own["size"])
    lay_route(store, own["sink"], own["round"], own["amount"])


@kernel
def cross(store: Store, leg: int) -> bool:
    path, step, state = store.legs[leg]["path"], step_of(store, leg), store.state[0]
    own = store.paths[path]
    state["stamp"] += 1
    for earlier in range(step + 1):
        node = store.nodes[node_at(store, path, earlier)]
        node["met"], node["met_at"] = state["stamp"], earlier
    best, least = (0, 0, NONE, 0, 0), 0.0
    for _ in range(_PARTNERS):
        end = min(step + 1 + int(_DISTANCE * exponential(store)), own["size"])
        meeting = _leg_into(store, path, end)
        if (
            meeting == NONE
            or store.legs[meeting]["arc"] == store.legs[own["first"] + end - 1]["arc"]
        ):
            continue
        other, other_end = store.legs[meeting]["path"], step_of(store, meeting) + 1
        other_start = other_end - 1
        while (
            other_start >= 0
            and store.nodes[node_at(store, other, other_start)]["met"] != state["stamp"]
        ):
            other_start -= 1
        difference = own["amount"] - store.paths[other]["amount"]
        if other_start < 0 or difference == 0:
            continue
        start = store.nodes[node_at(store, other, other_start)]["met_at"]
        score = _shift_score(store, path, start, end, -difference)
        score += _shift_score(store, other, other_start, other_end, difference)
        if best[2] == NONE or score < least:
            best, least = (start, end, other, other_start, other_end), score
    start, end, other, other_start, other_end = best
    if other == NONE:
        return False
    lift(store, path)
    lift(store, other)
    _splice(store, path, start, end, other, other_start, other_end)
    _splice(store, other, other_start, other_end, path, start, end)
    return True

"""Lays and lifts paths, and takes that back. A path's record never changes once it is made."""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.design import count_design
from core.solvers.kernels.score import kept_amount, path_score, place_of
from core.solvers.kernels.store import NONE, Store


@kernel
def _load(store: Store, place: int, amount: float) -> None:
    state, at = store.state[0], store.places[place]
    at["load"] = at["load"] + amount if at["users"] > 0 else 0.0  # rounding errors end here
    is_overloaded = at["load"] > at["limit"]
    if is_overloaded and at["rank"] == NONE:
        at["rank"] = state["overloaded"]
        store.overloaded[at["rank"]] = place
        state["overloaded"] += 1
    elif not is_overloaded and at["rank"] != NONE:
        state["overloaded"] -= 1
        last = store.overloaded[state["overloaded"]]
        store.overloaded[at["rank"]] = last
        store.places[last]["rank"] = at["rank"]
        at["rank"] = NONE


@kernel
def _toggle(store: Store, path: int) -> None:
    """Lifts a path that is laid, and lays one that is not."""
    own, legs, has_design = store.paths[path], store.legs, len(store.design) > 0
    if has_design:
        count_design(store, path, -1)
    for number in range(own["first"] - 1, own["first"] + own["size"] + 1):
        leg = legs[number]
        at = store.places[leg["place"]]
        if own["laid"]:
            legs[leg["previous"]]["next"] = leg["next"]
            legs[leg["next"]]["previous"] = leg["previous"]
            at["leg"] = leg["next"] if at["leg"] == number else at["leg"]
            at["users"] -= 1
            _load(store, leg["place"], -own["amount"])
        else:
            if at["users"] == 0:
                at["leg"] = leg["next"] = leg["previous"] = number
            else:
                leg["next"], leg["previous"] = at["leg"], legs[at["leg"]]["previous"]
                legs[leg["previous"]]["next"] = legs[leg["next"]]["previous"] = number
            at["users"] += 1
            _load(store, leg["place"], own["amount"])
    if has_design:
        count_design(store, path, 1)
    own["laid"] = 1 - own["laid"]
    store.state[0]["work"] += own["size"] + 2


@kernel
def whole_score(store: Store, path: int) -> float:
    """Returns what laying a lifted path would add to the score."""
    state, amount = store.state[0], store.paths[path]["amount"]
    total = (
        path_score(store, path, amount) + state["path_penalty"] - state["service_bonus"] * amount
    )
    if state["plan_bonus"] > 0:
        total -= state["plan_bonus"] * kept_amount(store, path)
    return float(total)


@kernel
def _noted(store: Store, path: int) -> bool:
    state = store.state[0]
    if state["journal"] == len(store.journal):
        state["out_of_room"] = 1
    if state["out_of_room"]:
        return False
    store.journal[state["journal"]] = path
    state["journal"] += 1
    return True


@kernel
def lift(store: Store, path: int) -> None:
    if _noted(store, path):
        _toggle(store, path)
        store.state[0]["change"] -= whole_score(store, path)


@kernel
def lay(store: Store, path: int) -> None:
    if _noted(store, path):
        store.state[0]["change"] += whole_score(store, path)
        _toggle(store, path)


@kernel
def take_back(store: Store, journal_size: int, change: float) -> None:
    """Returns to the moment when the journal had this size and the score this change."""
    state = store.state[0]
    while state["journal"] > journal_size:
        state["journal"] -= 1
        _toggle(store, store.journal[state["journal"]])
    state["change"] = change


@kernel
def record(store: Store, sink: int, round: int, amount: float) -> int:
    """Makes a path along the route under construction, without laying it."""
    state = store.state[0]
    path, first, size = state["paths"], state["legs"] + 1, state["route"]
    if path == len(store.paths) or first + size >= len(store.legs):
        state["out_of_room"] = 1
        return 0  # any path will do, since nothing is laid from now on
    own = store.paths[path]
    own["source"], own["sink"], own["round"] = state["route_start"], sink, round
    own["amount"], own["first"], own["size"], own["laid"] = amount, first, size, 0
    for step in range(-1, size + 1):
        leg = store.legs[first + step]
        leg["path"] = path
        if 0 <= step < size:
            leg["arc"] = store.route[step]
            leg["place"] = place_of(store, leg["arc"], round)
        else:
            leg["arc"] = NONE
            leg["place"] = store.nodes[own["source"] if step < 0 else sink]["place"]
    state["paths"] += 1
    state["legs"] += size + 2
    return int(path)


@kernel
def node_at(store: Store, path: int, step: int) -> int:
    """Returns the node that a path has reached after so many arcs."""
    own = store.paths[path]
    if step == 0:
        return int(store.nodes[own["source"]]["location"])
    return int(store.arcs[store.legs[own["first"] + step - 1]["arc"]]["head"])


@kernel
def step_of(store: Store, leg: int) -> int:
    """Returns how many arcs a leg's path has before it."""
    return leg - int(store.paths[store.legs[leg]["path"]]["first"])


@kernel
def some_path_at(store: Store, terminal: int) -> int:
    """Returns one of a source's or a sink's paths, or NONE."""
    at = store.places[store.nodes[terminal]["place"]]
    return int(store.legs[at["leg"]]["path"]) if at["users"] > 0 else NONE


@kernel
def shortfall(store: Store, terminal: int) -> float:
    """Returns the supply that a source has left, or the demand that a sink still has."""
    node = store.nodes[terminal]
    left = node["size"] - store.places[node["place"]]["load"]
    return float(left) if left > store.state[0]["tolerance"] else 0.0

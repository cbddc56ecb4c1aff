"""Two sources trade part of their sinks, where their paths meet.

There is one commodity, so that alone changes no load. But the traded part is now another pair's,
and may take a route of its own around the leg.
"""

from core.solvers.jit.marks import kernel
from core.solvers.kernels.amounts import deliver, part_to_move, withdraw
from core.solvers.kernels.moves.cross import leg_into
from core.solvers.kernels.moves.reroute import REACH, lay_again
from core.solvers.kernels.pairs import amount_is_free
from core.solvers.kernels.paths import lift, step_of
from core.solvers.kernels.random_numbers import random_index
from core.solvers.kernels.routes import begin, extend_along
from core.solvers.kernels.store import NONE, Store

_TRIES = 10  # to find a path that meets the leg's


@kernel
def _may_trade(store: Store, path: int, other: int) -> bool:
    one, two = store.paths[path], store.paths[other]
    if one["source"] == two["source"] or one["sink"] == two["sink"]:
        return False
    for source in (one["source"], two["source"]):
        for sink in (one["sink"], two["sink"]):
            if not amount_is_free(store, source, sink):
                return False
    return True


@kernel
def _send(store: Store, start: int, until: int, end: int, since: int, amount: float) -> int:
    """Along the path `start` until a step, and along the path `end` since one."""
    begin(store, store.paths[start]["source"])
    extend_along(store, start, 0, until)
    extend_along(store, end, since, store.paths[end]["size"])
    return deliver(store, store.paths[end]["sink"], store.paths[end]["round"], amount)


@kernel
def trade(store: Store, leg: int) -> bool:
    path, step, meeting = store.legs[leg]["path"], 0, NONE
    for _ in range(_TRIES):
        step = random_index(store, store.paths[path]["size"] + 1)
        found = leg_into(store, path, step)
        if found != NONE and _may_trade(store, path, store.legs[found]["path"]):
            meeting = found
            break
    if meeting == NONE:
        return False
    other, other_step = store.legs[meeting]["path"], step_of(store, meeting) + 1
    amount = min(part_to_move(store, leg), store.paths[other]["amount"])
    withdraw(store, path, amount)
    withdraw(store, other, amount)
    upstream = _send(store, path, step, other, other_step, amount)
    downstream = _send(store, other, other_step, path, step, amount)
    carrier = store.paths[upstream if step > step_of(store, leg) else downstream]
    for new in range(carrier["first"], carrier["first"] + carrier["size"]):
        if store.legs[new]["arc"] == store.legs[leg]["arc"]:
            lift(store, store.legs[new]["path"])
            lay_again(store, new, carrier["round"], REACH)
    return True

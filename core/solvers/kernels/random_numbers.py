"""Random numbers that are the same compiled or not: Park and Miller's generator."""

import math

from core.solvers.jit.marks import kernel
from core.solvers.kernels.store import NONE, Store

MODULUS = 2**31 - 1
_MULTIPLIER = 48271
_MOST_STEPS_ROUND_A_RING = 8


@kernel
def uniform(store: Store) -> float:
    """Draws a number above 0 and below 1."""
    state = store.state[0]
    state["seed"] = state["seed"] * _MULTIPLIER % MODULUS
    return float(state["seed"] / MODULUS)


@kernel
def random_index(store: Store, count: int) -> int:
    return int(uniform(store) * count)


@kernel
def exponential(store: Store) -> float:
    return -math.log(uniform(store))


@kernel
def some_leg(store: Store, place: int) -> int:
    """Draws a leg at the place, or NONE. The list is rotated, so no draw walks far."""
    at = store.places[place]
    if at["users"] == 0:
        return NONE
    for _ in range(1 + random_index(store, min(at["users"], _MOST_STEPS_ROUND_A_RING))):
        at["leg"] = store.legs[at["leg"]]["next"]
    return int(at["leg"])


@kernel
def some_arc_into(store: Store, node: int) -> int:
    first = store.nodes[node]["first_entering"]
    count = store.nodes[node + 1]["first_entering"] - first
    return int(store.entering[first + random_index(store, count)]) if count > 0 else NONE


@kernel
def some_sink(store: Store) -> int:
    return int(store.sinks[random_index(store, len(store.sinks))])

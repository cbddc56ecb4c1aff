"""Brings a draft within its limits, by changing its amounts and its paths in turn."""

import math
from collections.abc import Callable

import numpy as np

from core.solvers.control import Control
from core.solvers.measures import Loads
from core.solvers.problem import Problem, ScaledPath
from core.solvers.search.amounts import Prices, least_level, least_overload, new_paths
from core.solvers.search.draft import Draft
from core.solvers.search.exact_amounts import exact_versions
from core.solvers.search.rerouting import reroute


def fit(
    draft: Draft,
    patience: int,
    control: Control,
    look: Callable[[], None] = lambda: None,
    most_turns: float = math.inf,
) -> bool:
    """Gives up after `patience` turns without progress. `look` is called after each turn."""
    least, stalled = draft.overload(), 0
    prices: Prices | None = None
    turn = 0
    while draft.overload() and stalled < patience and turn < most_turns and control.remaining:
        if draft.flexible:
            for _ in range(2):
                if draft.overload():
                    prices = least_overload(draft, new_paths(draft, prices, 0.3, control), control)
        moves = len(draft.overloaded()) + (min(4 + 4 * turn, 30) if draft.flexible else 40)
        reroute(draft, moves, control)
        look()
        turn += 1
        overload = draft.overload()
        least, stalled = min(least, overload), 0 if overload < 0.9 * least else stalled + 1
    return not draft.overload()


def overloads(problem: Problem, paths: list[ScaledPath]) -> bool:
    return Loads.of(problem, paths).violation() > 0


def exactly_fitting(draft: Draft, control: Control) -> list[list[ScaledPath]] | None:
    """Each layer's paths with exact amounts within capacity, if such amounts are found."""
    layer_of = {strand.sink: strand.layer for strand in draft.strands}
    for squeezed in (False, True)[: 1 + draft.flexible]:
        if squeezed:  # room for rounding
            floor = np.where(np.isfinite(draft.limit), 0, np.inf)
            least_level(draft, floor, np.minimum(draft.limit, 1e30), control)
        for paths in exact_versions(draft.roads, draft.strands):
            layers: list[list[ScaledPath]] = [[] for _ in draft.free]
            for path in paths:
                layers[layer_of[path.sink]].append(path)
            if not any(overloads(draft.problem, layer) for layer in layers):
                return layers
    return None

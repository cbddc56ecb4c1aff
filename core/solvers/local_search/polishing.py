"""The last step of the search: at the same level, fewer overloaded arcs, less cost, fewer paths."""

import numpy as np

from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import offer_holding
from core.solvers.local_search.annealing import anneal, arc_costs, loads_of_best
from core.solvers.local_search.draft import Draft
from core.solvers.local_search.feasibility import fit_confined
from core.solvers.local_search.within_capacity import polishing_moves
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_MOST_PASSES = 3
_TRIES_TO_CONFINE = 5
_ROUNDING = 1 + 1e-12


@phase("confining overload")
def confine_overload(best: Incumbent, bottleneck: list[int], control: Control) -> None:
    """Brings all arcs within capacity but the bottleneck's, and those that resist."""
    if best.best.score.overloaded and not best.plan:
        draft, level_limit = Draft.of(best, control.seed), arc_costs(best, "cost").limit
        if fit_confined(draft, bottleneck, level_limit, [2] * _TRIES_TO_CONFINE, control):
            offer_holding(best, draft.table(), "cost", control)


@phase("removing detours")
def remove_detours(best: Incumbent, control: Control) -> None:
    """Lowers the cost. An arc that is within capacity stays so, even if the level allows more."""
    capacity = best.arrays.capacity
    for _ in range(_MOST_PASSES):
        before, costs = best.best, arc_costs(best, "cost")
        is_within = loads_of_best(best) <= capacity * _ROUNDING
        limit = np.where(is_within, np.minimum(costs.limit, capacity), costs.limit)
        costs = costs._replace(limit=limit, width=limit)
        anneal(best, "cost", costs, polishing_moves(len(best.paths)), 0, control)
        if best.best is before or not control.remaining:
            return

"""The last step of the search: at the same level, less overload, cost and clutter."""

import numpy as np

from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import offer_holding
from core.solvers.local_search.annealing import anneal, charges_for, without_new_overloads
from core.solvers.local_search.draft import Draft
from core.solvers.local_search.feasibility import fit
from core.solvers.problem.arrays import Arrays
from core.solvers.runtime.control import Control

_MOVES, _MOVES_PER_PATH = 500, 15
_MOST_PASSES = 3


def tidy(arrays: Arrays, best: Incumbent, bottleneck: list[int], control: Control) -> None:
    if best.plan and not best.value("moved"):
        return
    if best.best.score.overloaded and not best.plan:
        _confine_overload(arrays, best, bottleneck, control.share(0.5))
    for _ in range(_MOST_PASSES):
        before, moves = best.best, _MOVES + _MOVES_PER_PATH * len(best.paths)
        charges = without_new_overloads(arrays, best, charges_for(arrays, best, "cost"))
        anneal(arrays, best, "cost", charges, moves, 0, control)
        if best.best is before or not control.remaining:
            return


def _confine_overload(
    arrays: Arrays, best: Incumbent, bottleneck: list[int], control: Control
) -> None:
    """Tries to keep all arcs within capacity but the bottleneck's, and those that resist."""
    level_limit = charges_for(arrays, best, "cost").limit
    limit = arrays.capacity.copy()
    limit[bottleneck] = level_limit[bottleneck]
    draft = Draft(arrays, arrays.table(best.paths), control.seed)
    for _ in range(_MOST_PASSES + 2):
        draft.aim(limit)
        if fit(draft, 2, control):
            offer_holding(arrays, best, draft.table(), "cost", control)
            return
        limit = np.where(draft.loads() > limit, level_limit, limit)

"""Strategic oscillation: lowers the cost by turns of cheap drafts that overload, and repairs.

Where limits are tight, no chain of moves within them leads from one good routing to the next. Here
overload has a penalty, which rises until the draft fits again, and so nears each arc's dual value.
"""

from collections.abc import Collection

import numpy as np

from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import offer_holding
from core.solvers.kernels.moves.sweep import SweepTuning
from core.solvers.local_search import one_source
from core.solvers.local_search.annealing import arc_costs
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.problem.arrays import PathTable
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_WEIGHTS = Weights(30, overload_penalty=0, oversize_penalty=0, history_share=0.75, path_penalty=0)
_TEMPERATURE = 0.1
_CHEAPENING = SweepTuning(repairs=0, weight_increase=0.3, moves_per_overload=10)
_SHARE_OF_CROSSING = 0.5
_LEAST_MOVES = 100  # in a turn towards less cost, or else one for each path
_REPAIR_FACTOR = 3  # a repair may take so many times as long
_TURNS_PER_OFFER = 20


@phase("oscillation")
def oscillate(
    best: Incumbent, control: Control, start: PathTable | None = None, closed: Collection[int] = ()
) -> None:
    """Runs until the time is up, from the best routing or from a `start` that may overload.

    With `closed` arcs, the others count as open whether they are used or not.
    """
    problem, limit = best.problem, arc_costs(best, "cost").limit
    table = best.arrays.table(best.paths) if start is None else start
    arrays, is_restated = best.arrays, one_source.supports(problem) and not best.plan
    if is_restated:
        arrays, table = one_source.arrays_for(arrays), one_source.from_one_source(problem, table)
    if closed:
        arrays = arrays.with_open_set(closed)
    draft = Draft(arrays, table, control.seed, plan=best.plan)
    draft.aim(np.append(limit, arrays.capacity[len(limit) :]))
    draft.weigh(_WEIGHTS._replace(temperature=_TEMPERATURE))
    cheapening = _CHEAPENING._replace(shares=draft.shares()._replace(cross=_SHARE_OF_CROSSING))
    moves, least = max(_LEAST_MOVES, draft.path_count), np.inf
    while control.remaining:
        found: PathTable | None = None
        for _ in range(_TURNS_PER_OFFER):
            draft.run(cheapening, moves, control)
            draft.run(cheapening._replace(repairs=1), _REPAIR_FACTOR * moves, control)
            if not draft.overloaded and (cost := draft.cost()) < least:
                found, least = draft.table(), cost
        if found:
            found = one_source.from_own_sources(problem, found) if is_restated else found
            offer_holding(best, found, "cost", control)

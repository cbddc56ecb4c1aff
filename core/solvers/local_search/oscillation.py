"""Lowers the cost by swinging between cheap drafts that overload and drafts that fit.

Where limits are tight, no chain of moves within them leads from one good routing to the next. Here
overload has a price, which rises until the draft fits again, and so comes near each arc's worth.
"""

from typing import NamedTuple

import numpy as np

from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import offer_holding
from core.solvers.kernels.moves.sweep import SweepTuning
from core.solvers.local_search.annealing import charges_for
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.runtime.control import Control


class OscillationTuning(NamedTuple):
    weights: Weights = Weights(
        cost_weight=30,
        overload_penalty=0,
        oversize_penalty=0,
        history_share=0.75,
        path_penalty=0,
        temperature=0.1,
    )
    weight_increase: float = 0.3
    moves_per_overload: float = 10.0  # between pricings
    crossing: float = 0.5  # the share of that move
    least_moves: int = 100  # in a swing towards less cost, or else one for each path
    repairs: int = 3  # a swing back may take so many times as long
    swings_per_offer: int = 20


TUNING = OscillationTuning()


def oscillate(arrays: Arrays, best: Incumbent, control: Control) -> None:
    """Until the time is up."""
    draft = Draft(arrays, arrays.table(best.paths), control.seed)
    draft.aim(charges_for(arrays, best, "cost").limit)
    draft.weigh(TUNING.weights)
    cheapening = SweepTuning(
        draft.shares()._replace(cross=TUNING.crossing),
        repairs=0,
        weight_increase=TUNING.weight_increase,
        moves_per_overload=TUNING.moves_per_overload,
    )
    repairing, moves = cheapening._replace(repairs=1), max(TUNING.least_moves, draft.path_count)
    least = np.inf
    while control.remaining:
        found: PathTable | None = None
        for _ in range(TUNING.swings_per_offer):
            draft.run(cheapening, moves, control)
            draft.run(repairing, TUNING.repairs * moves, control)
            if not draft.overloaded and (cost := draft.loads() @ arrays.cost) < least:
                found, least = draft.table(), cost
        if found:
            offer_holding(arrays, best, found, "cost", control)

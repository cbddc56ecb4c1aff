"""Lowers the cost, the upgrade or the amount moved: by moves, and by the model over paths."""

from typing import NamedTuple

from core.model.terms import Goal
from core.solvers.columns.master import can_be_modelled
from core.solvers.exact.incumbent import Incumbent
from core.solvers.local_search.annealing import anneal, charges_for
from core.solvers.local_search.oscillation import oscillate
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control
from core.solvers.tasks.solve.column_generation import PathSearch


class PriceTuning(NamedTuple):
    """Shares are of the time that is left."""

    moves_per_path: int = 20  # in the first run of annealing, and twice as many in each next one
    temperature: float = 0.3
    first_moves: float = 0.15
    first_swings: float = 0.4
    generating: float = 0.6
    diving_among_ties: float = 0.2
    most_seconds_among_ties: float = 0.5
    most_legs: int = 30_000  # for the model over paths


TUNING = PriceTuning()


class PriceSearch:
    """`seeds` are paths that are likely to be of use."""

    def __init__(
        self, arrays: Arrays, best: Incumbent, goal: Goal, seeds: list[ScaledPath]
    ) -> None:
        self._arrays, self._best, self._goal, self._seeds = arrays, best, goal, seeds
        legs = sum(len(path.arcs) for path in best.paths)
        self._has_model = can_be_modelled(arrays) and legs <= TUNING.most_legs
        self._is_tie_break = goal not in best.goals
        # With fixed amounts the model's mix of paths is far from any routing, and swings do better.
        is_fixed = arrays.problem.sinks_are_whole
        self._swings = is_fixed and goal == best.objective == "cost"

    def lead(self, control: Control) -> None:
        """The first search, which also gives the bound."""
        self._anneal(control.share(TUNING.first_moves), runs=3 if self._is_tie_break else 1)
        if self._swings:
            oscillate(self._arrays, self._best, control.share(TUNING.first_swings))
        self._over_paths(control, certifies=True)
        if not self._is_tie_break:
            self._by_moves(control)

    def beside(self, control: Control) -> None:
        if not self._is_tie_break:
            self._anneal(control.share(2 * TUNING.first_moves), runs=4)
            self._over_paths(control, certifies=False)
            self._by_moves(control)

    def _by_moves(self, control: Control) -> None:
        if self._swings and control.remaining:
            oscillate(self._arrays, self._best, control)
        self._anneal(control, runs=None)

    def _anneal(self, control: Control, runs: int | None) -> None:
        arrays, best, goal, run = self._arrays, self._best, self._goal, 0
        while control.remaining and run != runs:
            moves = TUNING.moves_per_path * len(best.paths) << run
            temperature = TUNING.temperature if run else 0
            anneal(arrays, best, goal, charges_for(arrays, best, goal), moves, temperature, control)
            run += 1

    def _over_paths(self, control: Control, certifies: bool) -> None:
        if not self._has_model or not control.remaining:
            return
        search = PathSearch(self._arrays, self._best, self._goal, self._seeds, control)
        search.generate(control.share(TUNING.generating))
        if certifies and control.remaining:
            search.certify()
        if self._is_tie_break:
            control = control.share(TUNING.diving_among_ties, TUNING.most_seconds_among_ties)
        search.dive(control.share(0.3) if self._swings else control)

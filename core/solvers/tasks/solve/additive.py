"""Lowers the cost, the upgrade or the amount moved: by local search, and by column generation."""

import itertools

from core.model.terms import Goal
from core.solvers.columns import master
from core.solvers.exact.incumbent import Incumbent
from core.solvers.local_search.annealing import anneal, arc_costs
from core.solvers.local_search.oscillation import oscillate
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase
from core.solvers.tasks.solve.column_generation import ColumnGeneration

_MOVES_PER_PATH = 20  # in the first run of annealing, and twice as many in each next one
_TEMPERATURE = 0.3
# Each share is of the time that is left at that point.
_SHARE_FOR_FIRST_MOVES, _SHARE_FOR_OSCILLATION, _SHARE_FOR_COLUMNS = 0.15, 0.4, 0.6
_SHARE_FOR_DIVING_BESIDE_OSCILLATION, _SHARE_FOR_DIVING_AMONG_TIES = 0.3, 0.2
_MOST_SECONDS_AMONG_TIES = 0.5


class AdditiveSearch:
    """The two searches for one such goal. `seeds` are first columns for column generation."""

    def __init__(self, best: Incumbent, goal: Goal, seeds: list[ScaledPath]) -> None:
        self._best, self._goal, self._seeds = best, goal, seeds
        self._is_tie_break = goal not in best.goals
        # With fixed amounts the linear program is far from any routing; oscillation does better.
        self._oscillates = best.problem.sinks_are_whole and goal == best.objective == "cost"

    def lead(self, control: Control) -> None:
        """Runs the first search, which also gives the bound."""
        self._anneal(control.share(_SHARE_FOR_FIRST_MOVES), runs=3 if self._is_tie_break else 1)
        if self._oscillates:
            oscillate(self._best, control.share(_SHARE_FOR_OSCILLATION))
        self._generate_and_dive(control, certifies=True)
        if not self._is_tie_break:
            self._search_to_the_end(control)

    def follow(self, control: Control) -> None:
        """Runs the second search."""
        if not self._is_tie_break and control.remaining:
            self._anneal(control.share(2 * _SHARE_FOR_FIRST_MOVES), runs=4)
            self._generate_and_dive(control, certifies=False)
            self._search_to_the_end(control)

    def _search_to_the_end(self, control: Control) -> None:
        if self._oscillates and control.remaining:
            oscillate(self._best, control)
        self._anneal(control, runs=None)

    @phase("annealing")
    def _anneal(self, control: Control, runs: int | None) -> None:
        best, goal = self._best, self._goal
        for run in itertools.islice(itertools.count(), runs):
            if not control.remaining:
                return
            moves = _MOVES_PER_PATH * len(best.paths) * 2**run
            anneal(best, goal, arc_costs(best, goal), moves, _TEMPERATURE if run else 0, control)

    @phase("column generation")
    def _generate_and_dive(self, control: Control, certifies: bool) -> None:
        legs = sum(len(path.arcs) for path in self._best.paths)
        if not master.supports(self._best.arrays, legs) or not control.remaining:
            return
        search = ColumnGeneration(self._best, self._goal, self._seeds, control.seed)
        search.generate(control.share(_SHARE_FOR_COLUMNS))
        if certifies:
            search.certify(control)
        if self._is_tie_break:
            control = control.share(_SHARE_FOR_DIVING_AMONG_TIES, _MOST_SECONDS_AMONG_TIES)
        elif self._oscillates:
            control = control.share(_SHARE_FOR_DIVING_BESIDE_OSCILLATION)
        search.dive(control)

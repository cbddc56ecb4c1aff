"""Column generation and diving for the additive goals. The dual values give a Lagrangian bound."""

import contextlib
from fractions import Fraction

import numpy as np

from core.model.amounts import ratio
from core.model.terms import Goal
from core.solvers.columns.diving import Decisions, Diver
from core.solvers.columns.master import Duals, PathModel
from core.solvers.columns.pricing import Pricer
from core.solvers.exact.amounts import exact_versions
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import arc_price_bound
from core.solvers.exact.levels import offer_holding
from core.solvers.local_search.annealing import arc_costs, upgrade_unit
from core.solvers.local_search.draft import Draft
from core.solvers.local_search.feasibility import fit
from core.solvers.problem.arrays import PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control, OutOfTimeError
from core.solvers.runtime.statistics import phase

_TIGHT = 1e-7
_DIVES_WITHOUT_GAIN = 30  # then the decisions start from nothing again
_MOST_LABELS_REPLAYED = 1_500_000  # sinks times arcs; the verifier's search is plain Python


class ColumnGeneration:
    """Solves the master program for one goal, and then dives for routings."""

    def __init__(self, best: Incumbent, goal: Goal, seeds: list[ScaledPath], seed: int) -> None:
        self._best, self._goal, arrays = best, goal, best.arrays
        self._costs = costs = arc_costs(best, goal)
        columns = arrays.table([*seeds, *best.paths])
        self._model = PathModel(Pricer(arrays), costs, columns, plan=best.plan)
        widths = np.full(len(arrays.tails), np.inf) if costs.width is None else costs.width
        self._diver = Diver(self._model, widths, seed)
        self._root: tuple[Duals, float] | None = None

    def generate(self, control: Control) -> None:
        self._root = self._diver.generate(control)

    def certify(self, control: Control, is_tight: bool = False) -> None:
        """Certifies the bound of the root. One that `is_tight` takes exact dual values to show."""
        arrays, best, goal = self._best.arrays, self._best, self._goal
        is_affordable = len(arrays.sinks) * len(arrays.tails) <= _MOST_LABELS_REPLAYED
        is_plain = not self._costs.plan_bonus and (goal == "upgrade" or "violation" in best.goals)
        is_replayable = self._costs.cost.min() >= 0 and best.problem.has_cuts
        if self._root and is_affordable and is_plain and is_replayable:
            cost_unit = ratio(arrays.cost_unit, best.problem.cost_scale)
            unit = Fraction(upgrade_unit(best)) if goal == "upgrade" else cost_unit
            prices = self._root[0].nodes, self._root[0].arcs[0]
            with contextlib.suppress(OutOfTimeError):
                best.certify(arc_price_bound(best, goal, *prices, unit, is_tight, control))

    @phase("diving")
    def dive(self, control: Control) -> None:
        """Dives again and again, each time without a few of the best dive's decisions."""
        diver, model = self._diver, self._model
        decisions: Decisions = {}
        value = least = np.inf
        failures = 0
        while control.remaining:
            failures += 1
            cutoff = value * (1 - _TIGHT) if value > 0 else value - _TIGHT
            if diver.dive(diver.varied(decisions), cutoff, control):
                decisions, value, failures = diver.decisions, model.value, 0
                if value < least:
                    least = value
                    self._offer(model.table(), control)
            if self._root and least <= self._root[1] + _TIGHT * abs(least):
                self.certify(control, is_tight=True)
                return
            if not diver.decisions:
                return
            if failures > _DIVES_WITHOUT_GAIN:
                decisions, value, failures = {}, np.inf, 0

    def _offer(self, table: PathTable, control: Control) -> None:
        arrays, best, pairs = self._best.arrays, self._best, self._best.problem.pairs
        offer_holding(best, table, self._goal, control)
        if pairs.step and self._costs.width is not None:
            # Whole amounts may overload a little, which a few moves mend.
            for paths in filter(pairs.kept_by, exact_versions(arrays, table)):
                draft = Draft(arrays, arrays.table(paths), control.seed)
                draft.aim(self._costs.limit)
                if draft.overloaded and fit(draft, 2, control):
                    offer_holding(best, draft.table(), self._goal, control)

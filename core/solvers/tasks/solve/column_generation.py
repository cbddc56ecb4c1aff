"""Lowers a price with the model over paths, which also gives its bound."""

from fractions import Fraction

import numpy as np

from core.model.amounts import Amount, ratio
from core.model.terms import Goal
from core.solvers.columns.diving import Decisions, Diver
from core.solvers.columns.master import PathModel, Prices
from core.solvers.columns.pricing import Pricer
from core.solvers.exact.amounts import exact_versions
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import arc_price_bound
from core.solvers.exact.levels import offer_holding
from core.solvers.local_search.annealing import charges_for, upgrade_prices
from core.solvers.local_search.draft import Draft
from core.solvers.local_search.feasibility import fit
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control

_TIGHT = 1e-7
_WORTH_KEEPING = 1 - 1e-7
_DIVES_WITHOUT_GAIN = 30  # then the decisions start from nothing again
_MOST_LABELS_REPLAYED = 1_500_000  # sinks times arcs; the verifier's search is plain Python


class PathSearch:
    def __init__(
        self, arrays: Arrays, best: Incumbent, goal: Goal, seeds: list[ScaledPath], control: Control
    ) -> None:
        """`seeds` are paths that are likely to be of use."""
        self._arrays, self._best, self._goal = arrays, best, goal
        self._charges = charges = charges_for(arrays, best, goal)
        pricer = Pricer(arrays)
        self.model = PathModel(pricer, charges, arrays.table([*seeds, *best.paths]), plan=best.plan)
        widths = np.full(len(arrays.tails), np.inf) if charges.width is None else charges.width
        self._diver = Diver(self.model, widths, control.seed)
        self.root: tuple[Prices, float] | None = None
        self._is_tight = False

    def generate(self, control: Control) -> None:
        self.root = self._diver.generate(control)

    def certify(self) -> None:
        """Again once the routing meets the bound, which then takes exact prices to show."""
        arrays, best, goal = self._arrays, self._best, self._goal
        is_affordable = len(arrays.sinks) * len(arrays.tails) <= _MOST_LABELS_REPLAYED
        is_plain = not self._charges.plan_bonus and (goal == "upgrade" or "violation" in best.goals)
        if self.root and is_affordable and is_plain and min(self._charges.cost) >= 0:
            best.certify(
                arc_price_bound(arrays, best, goal, self.root[0], self._unit(), self._is_tight)
            )

    def _unit(self) -> Amount:
        if self._goal == "upgrade":
            return Fraction(upgrade_prices(self._arrays)[1])
        return ratio(self._arrays.cost_unit, self._arrays.problem.cost_scale)

    def dive(self, control: Control) -> None:
        """Dives again and again, each time without a few of the best dive's decisions."""
        diver, model = self._diver, self.model
        decisions: Decisions = {}
        value = least = np.inf
        failures = 0
        while control.remaining:
            failures += 1
            if diver.dive(
                diver.varied(decisions),
                value * _WORTH_KEEPING if value > 0 else value - _TIGHT,
                control,
            ):
                decisions, value, failures = diver.decisions, model.value, 0
                if value < least:
                    least = value
                    self._offer(model.table(), control)
            if self.root and least <= self.root[1] + _TIGHT * abs(least):
                self._is_tight = True
                self.certify()
                return
            if not diver.decisions:
                return
            if failures > _DIVES_WITHOUT_GAIN:
                decisions, value, failures = {}, np.inf, 0

    def _offer(self, table: PathTable, control: Control) -> None:
        arrays, best = self._arrays, self._best
        offer_holding(arrays, best, table, self._goal, control)
        if arrays.problem.pairs.step and self._charges.width is not None:
            # Whole amounts may overload a little, which a few moves mend.
            for paths in exact_versions(arrays, table):
                if arrays.problem.pairs.kept_by(paths):
                    draft = Draft(
                        arrays,
                        arrays.table(paths),
                        control.seed,
                    )
                    draft.aim(self._charges.limit)
                    if draft.overloaded and fit(draft, 2, control):
                        offer_holding(arrays, best, draft.table(), self._goal, control)

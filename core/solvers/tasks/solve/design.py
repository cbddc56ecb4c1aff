"""Lowers a cost that has fixed parts, or that minimums or a limit on open sites constrain.

The first search solves the strong relaxation by column generation, which gives the bound. It then
chooses what to open by branch and price, and routes over each good choice by diving and by an exact
model of the few paths that are promising. The second search runs the exact model if that is small,
and otherwise anneals with moves that open, close and swap arcs.
"""

import itertools
from dataclasses import replace

import numpy as np

from core.model.amounts import ratio
from core.solvers.columns import design_model, master
from core.solvers.columns.design_model import DesignModel
from core.solvers.columns.diving import Diver
from core.solvers.columns.openings import Choice, OpeningSearch
from core.solvers.columns.pricing import Pricer
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import cost_share_bound
from core.solvers.exact.levels import offer_holding
from core.solvers.jit.marks import Array
from core.solvers.local_search import one_source
from core.solvers.local_search.annealing import anneal, arc_costs, loads_of_best
from core.solvers.local_search.oscillation import oscillate
from core.solvers.mip.lowering import solve_among
from core.solvers.problem.arrays import PathTable
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_MOVES_PER_PATH, _MOST_MOVES_PER_PATH = 20, 640  # in a run of annealing; each run doubles them
_TEMPERATURES = (0.03, 0.3, 0.1)  # of the mean fixed cost
_LEAST_TEMPERATURE = 0.3
# Each share is of the time that is left at that point.
_SHARE_FOR_FIRST_MOVES, _SHARE_FOR_THE_ROOT, _SHARE_FOR_CHOICES = 0.05, 0.6, 0.4
_SHARE_FOR_A_DIVE, _SHARE_FOR_A_CHOICE = 0.1, 0.6
_NEARLY_AS_GOOD = 1.002  # a choice is kept if its split flow costs this much of the best one's
_NEAREST_SOURCES = 5  # whose paths to each sink are the first columns
_SECONDS_FOR_OSCILLATION = 0.3
_PATHS_PER_SINK = 4  # for the exact model of a choice


class DesignSearch:
    """The two searches for the cost."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._arrays, self._turn = best, best.arrays, 0
        self._is_assignment = one_source.supports(best.problem)

    def lead(self, control: Control) -> None:
        self._anneal(control.share(_SHARE_FOR_FIRST_MOVES), runs=1)
        self._branch_and_price(control)
        self.follow(control)

    def follow(self, control: Control) -> None:
        while control.remaining and self._is_assignment:
            closed = self._closed(loads_of_best(self._best)[self._arrays.optional] > 0)
            self._turn += 1
            turn = replace(
                control.share(1, _SECONDS_FOR_OSCILLATION), seed=control.seed + self._turn
            )
            oscillate(self._best, turn, closed=closed if self._turn % 2 else ())
        self._anneal(control, runs=None)

    def _closed(self, is_open: Array) -> set[int]:
        return set(self._arrays.optional[~is_open].tolist())

    @phase("annealing")
    def _anneal(self, control: Control, runs: int | None) -> None:
        best, arrays = self._best, self._arrays
        mean_amount = arrays.sizes[arrays.sinks].sum() / len(best.paths)
        mean_fixed = arrays.fixed_cost.sum() / max(len(arrays.optional), 1) / mean_amount
        for run, share in enumerate(itertools.islice(itertools.cycle(_TEMPERATURES), runs)):
            if not control.remaining:
                return
            moves = min(_MOVES_PER_PATH * 2**run, _MOST_MOVES_PER_PATH) * len(best.paths) + run
            temperature = max(share * mean_fixed, _LEAST_TEMPERATURE) if run else 0
            anneal(best, "cost", arc_costs(best, "cost"), moves, temperature, control)

    @phase("branch and price")
    def _branch_and_price(self, control: Control) -> None:
        best, arrays = self._best, self._arrays
        legs = sum(len(path.arcs) for path in best.paths)
        if not (master.supports(arrays, legs) and design_model.supports(arrays)):
            return
        costs = arc_costs(best, "cost")
        model = DesignModel(Pricer(arrays), costs, arrays.table(best.paths), plan=best.plan)
        model.add(model.pricer.nearest(costs.limit, _NEAREST_SOURCES, control))
        diver = Diver(model, costs.limit, control.seed)
        if not (root := diver.generate(control.share(_SHARE_FOR_THE_ROOT))):
            return
        if not costs.plan_bonus:
            duals = root[0].nodes, root[0].arcs[0], model.shares(root[0])
            is_tight = bool(np.all(model.openings() % 1 == 0))  # then it may be the optimum
            best.certify(cost_share_bound(best, *duals, is_tight))
        search, choices = OpeningSearch(model, diver), []
        while control.remaining:
            search.cutoff = np.inf if costs.plan_bonus else self._value_of_best()
            for choice in search.choices(control.share(_SHARE_FOR_CHOICES)):
                choices.append(choice)
                search.cutoff = min(search.cutoff, choice.value * _NEARLY_AS_GOOD)
            choices = [choice for choice in choices if choice.value < search.cutoff]
            if not choices:
                return
            choices.sort(key=lambda choice: -choice.value)
            self._route(model, diver, choices.pop(), control)

    def _value_of_best(self) -> float:
        """Returns the best routing's cost in the units of the linear program."""
        problem, arrays = self._best.problem, self._arrays
        cost = self._best.value("cost") * problem.scale * problem.cost_scale
        return float(ratio(cost, arrays.cost_unit * arrays.unit)) / arrays.largest

    def _route(self, model: DesignModel, diver: Diver, choice: Choice, control: Control) -> None:
        model.limit_openings(choice.openings, choice.openings)
        if not diver.generate(control):
            return
        is_closed = np.zeros(len(self._arrays.tails))
        is_closed[self._arrays.optional] = 1 - choice.openings
        reduced = np.where(
            model.columns.least_along(1 - is_closed) > 0, model.reduced_costs(), np.inf
        )
        count = min(_PATHS_PER_SINK * len(self._arrays.sinks), int(np.isfinite(reduced).sum()))
        promising = model.columns.only(np.argsort(reduced, kind="stable")[:count])
        if self._is_assignment:
            turn = control.share(_SHARE_FOR_A_CHOICE, _SECONDS_FOR_OSCILLATION)
            oscillate(self._best, turn, _heaviest(model.table()), self._closed(choice.openings > 0))
            return
        if diver.dive({}, np.inf, control.share(_SHARE_FOR_A_DIVE)):
            offer_holding(self._best, model.table(), "cost", control)
        model.allow(np.ones(model.columns.size, dtype=bool))
        if self._value_of_best() > choice.value * (1 + 1e-7):
            solve_among(self._best, "cost", promising, control.share(_SHARE_FOR_A_CHOICE))


def _heaviest(table: PathTable) -> PathTable:
    """Puts all that each sink gets on its heaviest path."""
    order = np.lexsort((-table.amounts, table.sinks))
    sinks, firsts = np.unique(table.sinks[order], return_index=True)
    totals = np.bincount(table.sinks, table.amounts)[sinks]
    return table.only(order[firsts])._replace(amounts=totals.round())

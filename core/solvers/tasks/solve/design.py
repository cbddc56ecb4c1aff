"""Lowers a cost that has fixed parts, or that minimums or a limit on open sites constrain.

The first search solves the strong relaxation by column generation, which gives the bound. With very
many sites and sinks, `many_sites.py` gives it instead, and rules most sites out. The search then
chooses what to open by branch and price, and routes over each good choice: by strategic oscillation
where each sink has one source, and otherwise by diving and an exact model of the promising paths.

The second search runs the exact model if that is small, and then a local search with moves that
open, close and swap arcs.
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
from core.solvers.tasks.solve.many_sites import hopeless_sites

_MOVES_PER_PATH, _MOST_MOVES_PER_PATH = 20, 640  # in a run of annealing; each run doubles them
_TEMPERATURES = (0.3, 1, 0.5, 0.1)  # of the mean fixed cost
_LEAST_TEMPERATURE = 0.3
# Each share is of the time that is left at that point.
_SHARE_FOR_FIRST_MOVES, _SHARE_FOR_THE_ROOT, _SHARE_FOR_CHOICES = 0.03, 0.7, 0.4
_SHARE_FOR_A_DIVE, _SHARE_FOR_A_CHOICE = 0.1, 0.6
_SHARE_FOR_LANES, _SHARE_FOR_BRANCHING_ON_LANES = 0.3, 0.6
_NEARLY_AS_GOOD = 1.002  # a choice is kept if its split flow costs this much of the best one's
_EQUAL = 1 + 1e-7
_NEAREST_SOURCES = 5  # whose paths to each sink are the first columns
_SECONDS_FOR_OSCILLATION = 0.3
_PATHS_PER_SINK = 4  # for the exact model of a choice


def supports_branch_and_price(best: Incumbent) -> bool:
    legs = sum(len(path.arcs) for path in best.paths)
    return master.supports(best.arrays, legs) and design_model.supports(best.arrays)


class DesignSearch:
    """The two searches for the cost."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._arrays, self._turn = best, best.arrays, 0
        self._is_assignment = one_source.supports(best.problem)

    def lead(self, control: Control) -> None:
        """Runs the first search, which also gives the bound."""
        problem = self._best.problem
        if min(problem.fixed_cost, default=problem.real_arc_count) < problem.real_arc_count:
            # With fixed costs on the lanes themselves, annealing does better than branching.
            self._anneal(control.share(_SHARE_FOR_LANES), runs=None)
            self._branch_and_price(control.share(_SHARE_FOR_BRANCHING_ON_LANES))
        else:
            self._anneal(control.share(_SHARE_FOR_FIRST_MOVES), runs=1)
            self._branch_and_price(control)
        self.follow(control)

    def follow(self, control: Control) -> None:
        """Runs the local search. Oscillation keeps to the open sites at every other turn."""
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
        if not supports_branch_and_price(best):
            return
        costs = arc_costs(best, "cost")
        if hopeless := hopeless_sites(best, self._value_of_best() * arrays.largest, control):
            widths = costs.limit.copy()
            widths[hopeless] = 0
            costs = costs._replace(limit=widths, width=widths)
        model = DesignModel(Pricer(arrays), costs, arrays.table(best.paths), plan=best.plan)
        model.add(model.pricer.nearest(costs.limit, _NEAREST_SOURCES, control))
        diver = Diver(model, costs.limit, control.seed)
        root = diver.generate(control.share(_SHARE_FOR_THE_ROOT))
        if root and not costs.plan_bonus and not hopeless:
            duals = root[0].nodes, root[0].arcs[0], model.shares(root[0])
            is_tight = bool(np.all(model.openings() % 1 == 0))  # then it may be the optimum
            best.certify(cost_share_bound(best, *duals, is_tight))
        self._choose_and_route(model, diver, control)

    def _choose_and_route(self, model: DesignModel, diver: Diver, control: Control) -> None:
        """Routes the first choice at once, and from then on the best that each search has found."""
        search, counts_the_plan = OpeningSearch(model, diver), model.arc_costs.plan_bonus > 0
        search.cutoff = np.inf if counts_the_plan else self._value_of_best()
        choices = list(itertools.islice(search.choices(control), 1))
        while choices and control.remaining:
            choices.sort(key=lambda choice: -choice.value)
            self._route(model, diver, choices.pop(), control)
            search.cutoff = np.inf if counts_the_plan else self._value_of_best()
            for choice in search.choices(control.share(_SHARE_FOR_CHOICES)):
                choices.append(choice)
                search.cutoff = min(search.cutoff, choice.value * _NEARLY_AS_GOOD)
            choices = [choice for choice in choices if choice.value < search.cutoff]

    def _value_of_best(self) -> float:
        """Returns the best routing's cost in the units of the linear program."""
        problem, arrays = self._best.problem, self._arrays
        cost = self._best.value("cost") * problem.scale * problem.cost_scale
        return float(ratio(cost, arrays.cost_unit * arrays.unit)) / arrays.largest

    def _route(self, model: DesignModel, diver: Diver, choice: Choice, control: Control) -> None:
        """Looks for the cheapest routing over what the choice opens."""
        closed = self._closed(choice.openings > 0)
        if self._is_assignment:
            turn = control.share(_SHARE_FOR_A_CHOICE, _SECONDS_FOR_OSCILLATION)
            oscillate(self._best, turn, _heaviest(choice.paths), closed)
            return
        model.limit_openings(choice.openings, choice.openings)
        if not diver.generate(control):
            return
        promising = model.promising(_PATHS_PER_SINK * len(self._arrays.sinks), closed)
        if diver.dive({}, np.inf, control.share(_SHARE_FOR_A_DIVE)):
            offer_holding(self._best, model.table(), "cost", control)
        model.allow(np.ones(model.columns.size, dtype=bool))
        if self._value_of_best() > choice.value * _EQUAL:
            solve_among(self._best, "cost", promising, control.share(_SHARE_FOR_A_CHOICE))


def _heaviest(table: PathTable) -> PathTable:
    """Puts all that each sink gets on its heaviest path."""
    order = np.lexsort((-table.amounts, table.sinks))
    sinks, firsts = np.unique(table.sinks[order], return_index=True)
    totals = np.bincount(table.sinks, table.amounts)[sinks]
    return table.only(order[firsts])._replace(amounts=totals.round())

"""The methods `best` and `exact`: lowers each goal in turn, with two searches at a time.

Goal                    First search                  Second search
congestion, violation   flow decomposition, descent   widest-path bound, exact models, descent
cost, upgrade, moved    annealing, oscillation,       exact models, and then as the first
                        column generation, diving
cost with fixed parts   branch and price, annealing   exact models, annealing
deviation               all four roundings, and then the exact models

The cheapest split flow comes before the cost, and detours are removed at the end.
"""

from collections.abc import Callable, Sequence
from functools import partial

from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import plan_bound
from core.solvers.flows.decomposition import decomposed, on_few_routes
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.local_search.descent import descend
from core.solvers.local_search.polishing import confine_overload, remove_detours
from core.solvers.mip.enumeration import enumerate_exactly
from core.solvers.mip.lowering import solve_exactly
from core.solvers.paper.rounding import round_parts
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import pinned_orders
from core.solvers.relaxations.cost_bound import CostBound
from core.solvers.relaxations.relaxation import Relaxation
from core.solvers.runtime.control import Control
from core.solvers.runtime.parallel import side_by_side
from core.solvers.runtime.statistics import phase
from core.solvers.tasks.solve.additive import AdditiveSearch
from core.solvers.tasks.solve.design import DesignSearch, supports_branch_and_price

_WIDEST_PATH_WORK = 150_000
_HEAD_START = 0.1  # seconds for the first search alone, which often settles a goal
_SHARE_FOR_THE_VIOLATION = 0.6
_SHARE_TO_FIT = 0.9  # while a routing within capacity may exist, little else matters
_SHARE_FOR_THE_LAST_GOAL = 0.9
_SHARE_BEFORE_ANOTHER_GOAL = 0.75
_SHARE_FOR_THE_CHEAPEST_FLOW = 0.5
_SECONDS_TO_ENUMERATE = 0.3
_FEW_PATHS = 1000
_FEW_ARCS_IN_USE = 20_000  # with more, splitting the flow into paths takes longer than it saves
_MESSAGES = {
    "cost": "Searching for a cheaper routing",
    "upgrade": "Searching for a cheaper upgrade",
    "moved": "Keeping more of the plan",
}


class Improvement:
    """Runs the searches. `show` passes on the best routing when that is due, or if told to."""

    def __init__(
        self,
        best: Incumbent,
        relaxation: Relaxation,
        show: Callable[..., None] = lambda now=False: None,
        is_exact: bool = False,
        seconds_for_a_flow: float = 0,
    ) -> None:
        self._best, self._problem, self._show, self._is_exact = best, best.problem, show, is_exact
        self._relaxation = relaxation
        self._cost_bound = CostBound(relaxation, best, seconds_for_a_flow)
        self._split = SplitFlow(best.problem, [])
        self._seeds: list[ScaledPath] = []  # first columns for column generation

    def run(self, split: SplitFlow, bottleneck: Sequence[int], control: Control) -> None:
        """Lowers all goals. `split` is the flow that was rounded, which the `bottleneck` limits."""
        best, goals, self._split = self._best, list(self._best.goals), split
        if best.plan and "moved" not in goals:
            goals.append("moved")
        for goal in goals:
            self.lower(goal, control.share(self._share_of_time(goal, goals)))
            self._show(True)
        keeps_the_plan = best.plan and not best.value("moved")
        is_final = "cost" in goals or "deviation" in goals or keeps_the_plan
        if control.remaining and not is_final:
            control.say("Removing detours")
            confine_overload(best, list(bottleneck), control.share(0.5))
            remove_detours(best, control)

    def _share_of_time(self, goal: Goal, goals: list[Goal]) -> float:
        if goal == goals[-1]:
            return 1 if goal == "cost" else _SHARE_FOR_THE_LAST_GOAL
        if goal == "violation" and not self._best.bound(goal):
            return _SHARE_TO_FIT
        is_first_of_several = goal == "violation" and len(self._best.goals) > 1
        return _SHARE_FOR_THE_VIOLATION if is_first_of_several else _SHARE_BEFORE_ANOTHER_GOAL

    def lower(self, goal: Goal, control: Control) -> None:
        """Lowers one goal until it meets its bound, without making those before it worse."""
        best = self._best
        control = control.until(partial(best.is_settled, goal))
        is_design = goal == "cost" and best.problem.has_design
        if goal == "moved":
            best.certify(plan_bound(best))
        elif is_design and supports_branch_and_price(best):
            self._cost_bound.certify(control.share(0))  # its own search finds a better bound
        elif goal == "cost":
            self._start_from_the_cheapest_flow(control)
        if not control.remaining:
            return
        control.say(_MESSAGES.get(goal, "Searching for a better routing"))
        if goal == "deviation":
            self._round_every_way(control)
            self._solve_exactly(goal, control)
        elif goal in ("congestion", "violation"):
            first, second = partial(self._descend_hastily, goal), partial(self._bound_level, goal)
            side_by_side(first, second, control, self._show, _HEAD_START / 2)
        else:
            search: AdditiveSearch | DesignSearch = AdditiveSearch(best, goal, self._seeds)
            if is_design:
                search = DesignSearch(best)

            def beside(control: Control) -> None:
                self._solve_exactly(goal, control)
                search.follow(control)

            side_by_side(search.lead, beside, control, self._show, _HEAD_START)

    def _descend_hastily(self, goal: Goal, control: Control) -> None:
        best = self._best
        # With few paths for each of many sources, hardly any pair gets two from a decomposition.
        has_many_sources = len(best.paths) < 4 * len(self._problem.sources) ** 2
        if has_many_sources and not best.plan and len(best.flow.on) < _FEW_ARCS_IN_USE:
            self._decompose(self._split, control)
        descend(best, goal, control, is_hasty=True)

    def _bound_level(self, goal: Goal, control: Control) -> None:
        if self._best.objective == "cost" and not self._best.bound(goal):
            # Fitting may leave no time for it afterwards.
            self._cost_bound.prepare(0, control.share(_SHARE_FOR_THE_CHEAPEST_FLOW))
        self._best.certify(self._relaxation.widest_path_bound(goal, _WIDEST_PATH_WORK))
        self._solve_exactly(goal, control)
        descend(self._best, goal, control)

    def _solve_exactly(self, goal: Goal, control: Control) -> None:
        if not self._problem.amount_step:  # a model in floats could then only come near a proof
            enumerate_exactly(self._best, goal, control.share(0.25, _SECONDS_TO_ENUMERATE))
        solve_exactly(self._best, goal, control, self._is_exact or goal == "deviation")
        enumerate_exactly(self._best, goal, control.share(0.5))

    def _start_from_the_cheapest_flow(self, control: Control) -> None:
        split = self._cost_bound.certify(control.share(_SHARE_FOR_THE_CHEAPEST_FLOW))
        if split and control.remaining:
            if len(self._best.paths) < _FEW_PATHS or self._problem.placements:
                self._best.offer(round_parts(split).paths)
            self._decompose(split, control)

    @phase("flow decomposition")
    def _decompose(self, split: SplitFlow, control: Control) -> None:
        """Offers the paths of a flow, where its pairs are so many that few get more than one."""
        problem, control, paths = self._problem, control.share(0.1), []
        for part, flow in split.flows:
            own = part.problem
            has_many_pairs = min(len(own.sources), len(own.sinks)) > 1
            if (
                part.is_orders
                or not has_many_pairs
                or not (found := decomposed(own, flow, control))
            ):
                return
            paths += part.lifted(found)
        if paths:
            self._seeds = paths = paths + pinned_orders(problem)
            self._best.offer(on_few_routes(paths, problem.pairs.most_paths))

    def _round_every_way(self, control: Control) -> None:
        for side in ("sinks", "sources"):
            for lower in (False, True):
                if control.remaining:
                    self._best.offer(round_parts(self._split, side, lower).paths)
        self._show(True)

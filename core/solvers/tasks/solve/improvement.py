"""The methods `best` and `exact`: each goal in turn, with two searches at a time."""

from collections.abc import Callable
from functools import cached_property, partial

from core.model.terms import Goal
from core.solvers.exact.cut_bounds import pair_problem, widest_path_bound
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import (
    bound_by_cheapest_flow,
    plan_bound,
    trivial_cost_bound,
)
from core.solvers.exact.levels import Levels
from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.decomposition import decomposed, on_few_routes
from core.solvers.flows.flow_graph import Flow, FlowGraph
from core.solvers.local_search.descent import Descent
from core.solvers.local_search.polishing import tidy
from core.solvers.mip.arc_model import arcs_between
from core.solvers.mip.lowering import MOST_CHOICES, Ways, solve_exactly
from core.solvers.paper.rounding import round_flow
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control
from core.solvers.runtime.parallel import side_by_side
from core.solvers.tasks.solve.additive import PriceSearch

_CHOICES_WORTH_A_TRY = 5000  # in `best`; a larger model seldom beats the search
_WIDEST_PATH_WORK = 150_000
_HEAD_START = 0.1  # seconds for the first search alone, which often settles a goal
_SHARE_FOR_A_GOAL = {"violation": 0.6, "upgrade": 0.75, "moved": 0.75}  # if others follow
_SHARE_TO_FIT = 0.9  # while a routing within capacity may exist, little else matters
_SHARE_FOR_THE_LAST_GOAL = 0.9
_SHARE_BEFORE_A_TIE_BREAK = 0.75
_FEW_PATHS = 1000
_FEW_ARCS_IN_USE = 20_000  # with more, splitting the flow into paths takes longer than it saves
_SAYINGS = {
    "cost": "Searching for a cheaper routing",
    "upgrade": "Searching for a cheaper upgrade",
    "moved": "Keeping more of the plan",
}


class Improvement:
    """`show` is called often, and passes on the best routing if it is time to, or if told to."""

    def __init__(
        self, best: Incumbent, graph: FlowGraph, exact: bool, show: Callable[..., None]
    ) -> None:
        self._best, self._graph, self._exact, self._show = best, graph, exact, show
        self._problem, self._arrays = best.problem, Arrays(best.problem)
        self._seeds: list[ScaledPath] = []
        self._flow_seconds = 0.0

    @cached_property
    def _ways(self) -> Ways | None:
        """None if the exact model would be too large."""
        is_only_hope = self._exact or self._best.objective == "deviation"
        most = 2 * MOST_CHOICES if is_only_hope else _CHOICES_WORTH_A_TRY
        return arcs_between(self._arrays, most // self._problem.pairs.most_paths)

    def run(self, bottleneck: list[int], control: Control) -> None:
        best = self._best
        self._flow_seconds = control.elapsed / 2  # a cheapest flow cannot be stopped half way
        goals = list(best.goals)
        if best.plan and "moved" not in goals:
            goals.append("moved")
        for goal in goals:
            own = control.share(self._share(goal, goals))
            self.lower(goal, own)
            self._show(True)
        if "cost" not in best.goals and best.objective != "deviation" and control.remaining:
            control.say("Removing detours")
            tidy(self._arrays, best, bottleneck, control)

    def _share(self, goal: Goal, goals: list[Goal]) -> float:
        """Of the time that is left."""
        if goal == goals[-1]:
            return 1 if goal == "cost" else _SHARE_FOR_THE_LAST_GOAL
        if goal == "violation" and not self._best.bound(goal):
            return _SHARE_TO_FIT
        is_last_true_goal = goal == self._best.goals[-1]
        return _SHARE_BEFORE_A_TIE_BREAK if is_last_true_goal else _SHARE_FOR_A_GOAL[goal]

    def lower(self, goal: Goal, control: Control) -> None:
        """One goal, without making those before it worse."""
        control = control.until(partial(self._best.is_settled, goal))
        if goal == "moved":
            self._best.certify(plan_bound(self._best))
        elif goal == "cost":
            self._best.certify(trivial_cost_bound(self._best))
        if not control.remaining:
            return
        if goal == "deviation":
            self._lower_deviation(control)
        elif goal in ("congestion", "violation"):
            self._lower_level(goal, control)
        else:
            self._lower_price(goal, control)

    def _use_model(self, goal: Goal, control: Control) -> None:
        if self._ways is not None and control.remaining:
            control.say("Solving the exact model")
            solve_exactly(self._arrays, self._best, goal, self._ways, control)

    def _offer_flow(self, flow: Flow, control: Control, rounds: bool = True) -> None:
        best, count = self._best, self._problem.pairs.most_paths
        if rounds and control.remaining:
            best.offer(round_flow(self._problem, flow, paths_per_pair=count).paths)
        has_many_pairs = min(len(self._problem.sources), len(self._problem.sinks)) > 1
        if has_many_pairs and (paths := decomposed(self._problem, flow, control.share(0.1))):
            self._seeds = paths
            best.offer(on_few_routes(paths, count))

    def _lower_level(self, goal: Goal, control: Control) -> None:
        best, levels = self._best, Levels(self._arrays, goal)
        sources = len(self._problem.sources)
        control.say("Searching for a better routing")

        def first(control: Control) -> None:
            has_short_paths = len(best.flow.on) < _FEW_ARCS_IN_USE
            if not best.plan and has_short_paths and len(best.paths) < 4 * sources**2:
                self._offer_flow(best.flow, control, rounds=False)
            Descent(levels, best, control).run(is_hasty=True)

        def second(control: Control) -> None:
            if pairs := pair_problem(self._problem, _WIDEST_PATH_WORK):
                best.certify(widest_path_bound(pairs, goal))
            self._use_model(goal, control)
            if control.remaining:
                Descent(levels, best, control).run()

        side_by_side(first, second, control, self._show, _HEAD_START / 2)

    def _lower_deviation(self, control: Control) -> None:
        best, count = self._best, self._problem.pairs.most_paths
        for side in ("sinks", "sources"):
            for lower in (False, True):
                if control.remaining:
                    best.offer(
                        round_flow(
                            self._problem, best.flow, side=side, lower=lower, paths_per_pair=count
                        ).paths
                    )
        self._show(True)
        self._use_model("deviation", control)

    def _lower_price(self, goal: Goal, control: Control) -> None:
        control.say(_SAYINGS[goal])
        if goal == "cost" and control.remaining > 2 * self._flow_seconds:
            flow = bound_by_cheapest_flow(self._graph, self._best, control)
            is_quick = len(self._best.paths) < _FEW_PATHS
            self._offer_flow(without_cycles(self._problem, flow), control, rounds=is_quick)
        search = PriceSearch(self._arrays, self._best, goal, self._seeds)

        def second(control: Control) -> None:
            self._use_model(goal, control)
            search.beside(control)

        side_by_side(search.lead, second, control, self._show, _HEAD_START)

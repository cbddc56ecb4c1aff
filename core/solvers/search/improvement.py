"""The methods `best` and `exact`: each goal in turn, with two searches at a time."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from core.model.terms import Goal
from core.solvers.arrays import Arrays
from core.solvers.control import Control
from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.decomposition import decomposed, on_few_routes
from core.solvers.flows.flow_graph import Flow, FlowGraph
from core.solvers.incumbent import Incumbent
from core.solvers.lanes import side_by_side
from core.solvers.levels import Levels
from core.solvers.models.bounds import pair_problem, widest_path_bound
from core.solvers.models.choices import arcs_between
from core.solvers.models.exact import MOST_CHOICES, Ways, solve_exactly
from core.solvers.models.path_model import can_be_modelled
from core.solvers.models.price_bounds import bound_by_cheapest_flow, plan_bound, trivial_cost_bound
from core.solvers.paper.rounding import round_flow
from core.solvers.rules import ScaledPath
from core.solvers.search.annealing import anneal, charges_for
from core.solvers.search.descent import Descent
from core.solvers.search.over_paths import PathSearch
from core.solvers.search.tidying import tidy

_CHOICES_WORTH_A_TRY = 5000  # in `best`; a larger model seldom beats the search
_WIDEST_PATH_WORK = 150_000
_HEAD_START = 0.15  # seconds for the first search alone, which often settles a goal
_SHARE_FOR_A_GOAL = {"violation": 0.6, "upgrade": 0.75, "moved": 0.75}  # if others follow
_SHARE_FOR_THE_LAST_GOAL = 0.9
_MOST_LEGS_FOR_PATHS = 30_000
_FIRST_MOVES_PER_PATH, _HEAT = 20, 0.3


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
        return arcs_between(self._arrays, most // self._best.paths_per_pair)

    def run(self, bottleneck: list[int], control: Control) -> None:
        best = self._best
        self._flow_seconds = control.elapsed / 2  # a cheapest flow cannot be stopped half way
        goals = list(best.goals)
        if best.plan and "moved" not in goals:
            goals.append("moved")
        for goal in goals:
            is_last = goal == best.goals[-1] or goal not in best.goals
            share = _SHARE_FOR_THE_LAST_GOAL if is_last else _SHARE_FOR_A_GOAL[goal]
            if goal == goals[-1] == "cost":
                share = 1
            elif goal != goals[-1] and is_last:
                share = 0.75
            self._lower(goal, control.share(share).until(partial(best.is_settled, goal)))
            self._show(True)
        if "cost" not in best.goals and best.objective != "deviation" and control.remaining:
            control.say("Removing detours")
            tidy(self._arrays, best, bottleneck, control)

    def _lower(self, goal: Goal, control: Control) -> None:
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
        best = self._best
        if rounds and control.remaining:
            best.offer(round_flow(self._problem, flow, paths_per_pair=best.paths_per_pair).paths)
        has_many_pairs = min(len(self._problem.sources), len(self._problem.sinks)) > 1
        if has_many_pairs and (paths := decomposed(self._problem, flow, control.share(0.1))):
            self._seeds = paths
            best.offer(on_few_routes(paths, best.paths_per_pair))

    def _lower_level(self, goal: Goal, control: Control) -> None:
        best, levels = self._best, Levels(self._arrays, goal)
        control.say("Searching for a better routing")

        def first(control: Control) -> None:
            if not best.plan and len(best.paths) < 4 * len(self._problem.sources) ** 2:
                self._offer_flow(best.flow, control, rounds=False)
            Descent(levels, best, control).run()

        def second(control: Control) -> None:
            if pairs := pair_problem(self._problem, best.paths_per_pair, _WIDEST_PATH_WORK):
                best.certify(widest_path_bound(pairs, goal, best.paths_per_pair))
            self._use_model(goal, control)
            if control.remaining:
                Descent(levels, best, control).run()

        side_by_side(first, second, control, self._show, _HEAD_START / 3)

    def _lower_deviation(self, control: Control) -> None:
        best, count = self._best, self._best.paths_per_pair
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
        arrays, best = self._arrays, self._best
        control.say(
            {
                "cost": "Searching for a cheaper routing",
                "upgrade": "Searching for a cheaper upgrade",
            }.get(goal, "Keeping more of the plan")
        )
        if goal == "cost" and control.remaining > 2 * self._flow_seconds:
            flow = without_cycles(self._problem, bound_by_cheapest_flow(self._graph, best, control))
            self._offer_flow(flow, control, rounds=len(best.paths) < 1000)
        legs = sum(len(path.arcs) for path in best.paths)
        has_path_model = can_be_modelled(arrays) and legs <= _MOST_LEGS_FOR_PATHS
        is_tie_break = goal not in best.goals

        def by_moves(control: Control, most_runs: float = np.inf) -> None:
            moves, heat, runs = _FIRST_MOVES_PER_PATH * len(best.paths), 0.0, 0
            while control.remaining and runs < most_runs:
                anneal(arrays, best, goal, charges_for(arrays, best, goal), moves, heat, control)
                moves, heat, runs = 2 * moves, _HEAT, runs + 1

        def by_paths(control: Control, certifies: bool) -> None:
            if has_path_model and control.remaining:
                search = PathSearch(arrays, best, goal, self._seeds, control)
                search.generate(control.share(0.6))
                if certifies and control.remaining:
                    search.certify()
                search.dive(control.share(0.2, 0.5) if is_tie_break else control)

        def first(control: Control) -> None:
            by_moves(control.share(0.15), 1 if not is_tie_break else 3)
            by_paths(control, certifies=True)
            by_moves(control, 0 if is_tie_break else np.inf)

        def second(control: Control) -> None:
            self._use_model(goal, control)
            if not is_tie_break:
                by_moves(control.share(0.3), 4)
                by_paths(control, certifies=False)
                by_moves(control)

        side_by_side(first, second, control, self._show, _HEAD_START)

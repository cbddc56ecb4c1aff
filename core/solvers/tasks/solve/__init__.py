"""The task `solve`, which routes all demand. It takes these steps in order:

1. Find a split flow of the least congestion, or take the network's given flow.
2. Round it with the paper's algorithm. The methods `dgg` and `dgg-lower` end here.
3. If there are rules, change the rounding until it keeps them.
4. Repair the plan, if there is one, and start from whichever is better.
5. Lower each goal in turn; `improvement.py` says how.
"""

import math
from dataclasses import replace

from core.model.bulk import collector_paused
from core.model.results import Routing
from core.model.settings import Settings
from core.model.terms import SEARCHING_METHODS
from core.solvers.construction.repair import mended
from core.solvers.construction.starting import first_routing
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import plan_bound
from core.solvers.flows.fractional import require_balance
from core.solvers.mip.lowering import require_small
from core.solvers.paper.dgg.algorithm import Observer
from core.solvers.paper.rounding import round_parts
from core.solvers.problem.problem import Problem, Start
from core.solvers.relaxations import relaxation_of
from core.solvers.relaxations.cost_bound import CostBound
from core.solvers.runtime.control import Control
from core.solvers.tasks.solve.given_flow import given_flow
from core.solvers.tasks.solve.improvement import Improvement
from core.solvers.tasks.solve.result import RoutingWriter

_QUICK_WIDEST_PATH_WORK = 20_000
_SECONDS_WORTH_SAVING = 0.5
# Of the time that is left, for a split flow of several commodities.
_SHARE_FOR_THE_FLOW, _SHARE_FOR_ITS_BOUND = 0.5, 0.3


def answer(
    problem: Problem,
    settings: Settings,
    start: Start,
    control: Control,
    observer: Observer | None = None,
) -> Routing:
    """Routes all demand by the settings' method."""
    require_balance(problem)
    if settings.method == "exact":
        require_small(problem)
    with collector_paused():
        run = _Run(problem, settings, start, control, observer)
    if settings.method in SEARCHING_METHODS and run.best.paths:
        run.search()
    else:
        run.bound_quickly()
    return run.writer.routing()


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> Routing:
    """Computes the figures and the bounds of a plan, without any search."""
    with collector_paused():
        run = _Run(problem, settings, plan, control, None, keeps_plan=True)
    run.bound_quickly()
    return replace(run.writer.routing(), slack=None)


class _Run:
    """One run of the task. Making it takes the steps 1 to 3."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Start,
        control: Control,
        observer: Observer | None,
        keeps_plan: bool = False,
    ) -> None:
        self._problem, self._settings, self._start, self._control = (
            problem,
            settings,
            start,
            control,
        )
        control.say("Finding the least congestion of a split flow")
        self._relaxation = relaxation = relaxation_of(problem)
        self._least = relaxation.least_congestion(
            control.for_search(problem).share(_SHARE_FOR_THE_FLOW)
        )
        self._split = split = given_flow(problem) if problem.network.has_flow else relaxation.flow()
        control.say("Rounding the flow to one path per pair")
        rounding = round_parts(split, settings.side, settings.method == "dgg-lower", observer)
        first = rounding.paths
        if keeps_plan or (problem.pairs.has_rules and start.is_answer):
            first = start.paths
        elif problem.pairs.has_rules:
            control.say("Finding paths that keep the rules")
            first = first_routing(split, control, rounding.side)
        self.best = best = Incumbent(problem, settings.objective, split.total(), first, start)
        best.certify(relaxation.bound(best.goals[0], control.share(_SHARE_FOR_ITS_BOUND)))
        self.writer = RoutingWriter(best, settings.method, self._least, rounding, control.clock)

    def search(self) -> None:
        """Takes the steps 4 and 5."""
        problem, best, start, control = self._problem, self.best, self._start, self._control
        if start.is_answer:
            best.offer(start.paths)
        elif start.paths and (paths := mended(problem, start.paths, control)):
            best.offer(paths)
        searching = control.for_search(problem)

        def show(now: bool = False) -> None:
            # In a large network, writing one down must not hold up the end.
            control.show(best.best, self.writer.routing, now and searching.remaining > 0)

        show()
        is_exact, seconds_for_a_flow = self._settings.method == "exact", control.elapsed / 2
        improvement = Improvement(best, self._relaxation, show, is_exact, seconds_for_a_flow)
        improvement.run(self._split, self._least.arcs, searching)

    def bound_quickly(self) -> None:
        """Finds the bounds that need no search."""
        best, goal, control = self.best, self.best.goals[0], self._control
        if goal in ("congestion", "violation") and not best.is_settled(goal):
            best.certify(self._relaxation.widest_path_bound(goal, _QUICK_WIDEST_PATH_WORK))
        if "moved" in best.goals:
            best.certify(plan_bound(best))
        if "cost" in best.goals:
            seconds = control.elapsed if best.paths else math.inf
            bound = CostBound(self._relaxation, best, seconds)
            bound.certify(control.at_least(_SECONDS_WORTH_SAVING))

"""Routes all demand: the fractional flow, its rounding, and then the improvement."""

from dataclasses import replace

from core.model.amounts import Amount, magnitude, ratio
from core.model.bulk import collector_paused
from core.model.results import Routing
from core.model.settings import Settings
from core.model.tasks import task_named
from core.model.terms import SEARCHING_METHODS, Fit
from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion, require_balance
from core.solvers.flows.given_flow import given_flow
from core.solvers.incumbent import Incumbent
from core.solvers.measures import Loads, moved, per_arc
from core.solvers.models.bounds import Bound, least_violation
from core.solvers.models.exact_model import require_small
from core.solvers.paper.dgg.algorithm import Observer
from core.solvers.paper.guarantees import rounding_guarantee
from core.solvers.paper.rounding import round_flow
from core.solvers.problem import Problem, Start
from core.solvers.search.best import Improvement, split_flow_cost
from core.solvers.search.mending import mended

_QUICK_WIDEST_PATH_WORK = 20_000
_SECONDS_WORTH_SAVING = 0.5


def answer(
    problem: Problem,
    settings: Settings,
    start: Start,
    control: Control,
    observer: Observer | None = None,
) -> Routing:
    require_balance(problem)
    if settings.method == "exact":
        require_small(problem, settings.paths_per_pair)
    with collector_paused():
        run = _Run(problem, settings, start, control, observer)
    if settings.method in SEARCHING_METHODS:

        def show(now: bool = False) -> None:
            control.show(run.best.paths, run.routing, now)

        if start.is_answer:
            run.best.offer(start.paths)
        elif start.paths and (paths := mended(problem, start.paths, settings.paths_per_pair)):
            run.best.offer(paths)
        show()
        cut = tuple(run.least.cut.arcs if run.least.cut else ())
        improvement = Improvement(run.best, run.graph, cut, settings.method == "exact", show)
        improvement.run(control.for_search(problem))
    else:
        run.best.bound_by_widest_paths(_QUICK_WIDEST_PATH_WORK)
    if settings.objective == "cost" and not run.best.cost_bound:
        no_time_for_a_flow = control.elapsed > max(control.remaining, _SECONDS_WORTH_SAVING)
        hurried = no_time_for_a_flow and min(problem.cost, default=0) >= 0
        run.best.cost_bound = (
            Bound(0, "split-flow") if hurried else split_flow_cost(run.graph, run.best)
        )
    return run.routing()


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> Routing:
    with collector_paused():
        run = _Run(problem, settings, plan, control, None)
    best = run.best
    best.paths, best.score = plan.paths, best.score_of(plan.paths)
    best.bound_by_widest_paths(_QUICK_WIDEST_PATH_WORK)
    if settings.objective == "cost":
        best.cost_bound = split_flow_cost(run.graph, best)
    return replace(run.routing(), slack=None)


class _Run:
    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Start,
        control: Control,
        observer: Observer | None,
    ) -> None:
        self._problem, self._settings, self._control = problem, settings, control
        method, objective, side = settings.method, settings.objective, settings.side
        paths_per_pair = settings.paths_per_pair
        control.say("Finding the least congestion of a split flow")
        self.graph = graph = FlowGraph(problem)
        self.least = least = least_congestion(graph)
        has_flow = problem.network.has_flow
        flow = given_flow(problem) if has_flow else cheap_flow(graph, Limits(least.value))
        control.say("Rounding the flow to one path per pair")
        lower = method == "dgg-lower"
        self._rounding = rounding = round_flow(
            problem, flow, side=side, lower=lower, paths_per_pair=paths_per_pair, observer=observer
        )
        self._explanation = rounding_guarantee(problem, flow, rounding, lower, paths_per_pair)
        if method in SEARCHING_METHODS and rounding.paths:
            self._explanation += f" The method {method} starts there, and is never worse."
        self._fractional = per_arc(problem, *flow)
        level = least.value if objective == "congestion" else 0
        if objective in ("violation", "cost") and least.value > 1:
            level = least_violation(graph)
        bound = Bound(level, "split-flow")
        self.best = Incumbent(
            problem, objective, paths_per_pair, flow, rounding.paths, bound, start.paths
        )

    def routing(self) -> Routing:
        problem, best, least = self._problem, self.best, self.least
        loads = Loads.of(problem, best.paths)
        value, bound = self._value_and_bound()
        paths, plan = problem.unscaled_paths(best.paths), problem.network.plan
        in_one_round = plan and not task_named(plan.task).in_rounds
        return Routing(
            method=self._settings.method,
            paths=paths,
            loads=per_arc(problem, loads.on, loads.unit),
            fractional=self._fractional,
            congestion=loads.congestion(),
            violation=problem.unscaled(loads.violation()),
            cost=problem.unscaled_cost(loads.cost()),
            deviation=problem.unscaled(loads.deviation(best.flow)),
            fractional_congestion=least.value,
            side=self._rounding.side,
            paths_per_pair=best.paths_per_pair,
            objective=best.objective,
            optimal=best.proved,
            lower_bound=bound and bound.value,
            gap=bound and ratio(value - bound.value, magnitude(value or bound.value) or 1),
            proof=bound and bound.proof,
            fit=self._fit(loads),
            surplus=problem.surplus,
            bottleneck=least.cut.bottleneck(problem) if least.cut else None,
            slack=problem.unscaled(self._rounding.slack),
            explanation=self._explanation,
            moved=moved(plan.paths, paths) if plan and in_one_round else None,
            seconds=self._control.elapsed,
        )

    def _value_and_bound(self) -> tuple[Amount, Bound | None]:
        problem, best = self._problem, self.best
        if best.objective == "congestion":
            return best.score.level, best.bound
        if best.objective == "cost":
            unscaled, value, bound = problem.unscaled_cost, best.score.cost, best.cost_bound
        else:
            unscaled, value, bound = problem.unscaled, best.score.level, best.bound
        return unscaled(value), bound and Bound(unscaled(bound.value), bound.proof)

    def _fit(self, loads: Loads) -> Fit:
        if not loads.violation():
            return "fits"
        if self.least.value > 1:
            return "split-flow-overloads"
        best = self.best
        proved = best.bound.value > (best.objective == "congestion")
        return "proved-not-to-fit" if proved and best.objective != "deviation" else "none-found"

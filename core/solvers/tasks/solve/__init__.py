"""The task `solve`: the split flow, its rounding, a start that keeps the rules, and the search."""

import math
from dataclasses import replace

from core.model.amounts import Amount, magnitude, ratio
from core.model.bulk import collector_paused
from core.model.growth import headroom
from core.model.results import Certificate, Routing
from core.model.settings import Settings
from core.model.tasks import task_named
from core.model.terms import SEARCHING_METHODS, Fit, Goal, main_goal
from core.solvers.construction.repair import mended
from core.solvers.construction.starting import keeping_rules, whole_rounding
from core.solvers.exact.cut_bounds import (
    cut_bound,
    least_violation,
    pair_problem,
    widest_path_bound,
)
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import CostBound, plan_bound
from core.solvers.exact.measures import Loads, moved, per_arc
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion, require_balance
from core.solvers.mip.lowering import require_small
from core.solvers.paper.dgg.algorithm import Observer
from core.solvers.paper.guarantees import rounding_guarantee
from core.solvers.paper.rounding import round_flow
from core.solvers.problem.problem import Problem, Start
from core.solvers.runtime.control import Control
from core.solvers.tasks.solve.given_flow import given_flow
from core.solvers.tasks.solve.improvement import Improvement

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
        require_small(problem)
    with collector_paused():
        run = _Run(problem, settings, start, control, observer)
    if settings.method in SEARCHING_METHODS and run.best.paths:
        run.search()
    else:
        run.bound_quickly()
    return run.routing()


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> Routing:
    with collector_paused():
        run = _Run(problem, settings, plan, control, None, keeps_plan=True)
    run.bound_quickly()
    return replace(run.routing(), slack=None)


class _Run:
    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Start,
        control: Control,
        observer: Observer | None,
        keeps_plan: bool = False,
    ) -> None:
        self._problem, self._settings, self._control = problem, settings, control
        method, per_pair = settings.method, settings.paths_per_pair
        control.say("Finding the least congestion of a split flow")
        self._graph = graph = FlowGraph(problem)
        self._least = least = least_congestion(graph)
        has_flow = problem.network.has_flow
        flow = given_flow(problem) if has_flow else cheap_flow(graph, Limits(least.value))
        control.say("Rounding the flow to one path per pair")
        lower = method == "dgg-lower"
        self._rounding = rounding = round_flow(
            problem,
            flow,
            side=settings.side,
            lower=lower,
            paths_per_pair=per_pair,
            observer=observer,
        )
        self._explanation = rounding_guarantee(problem, flow, rounding, lower, per_pair)
        self._fractional = per_arc(problem, *flow)
        first = rounding.paths
        if keeps_plan or (problem.pairs.has_rules and start.is_answer):
            first = start.paths
        elif problem.pairs.has_rules:
            control.say("Finding paths that keep the rules")
            first = keeping_rules(problem, whole_rounding(problem, flow) or first, control)
        if method in SEARCHING_METHODS and first:
            promise = "It does not know the rules, so the result may be worse."
            self._explanation += (
                f" {promise}"
                if problem.pairs.has_rules
                else f" The method {method} starts there, and is never worse."
            )
        self.best = Incumbent(problem, settings.objective, flow, first, start)
        self._start = start
        self._bound_by_cut(self.best.goals[0])

    def _bound_by_cut(self, goal: Goal) -> None:
        cut = None if goal == "deviation" else self._least.cut
        if goal == "violation" and self._least.value > 1:
            cut = least_violation(self._graph)[1]
        self.best.certify(cut_bound(self._problem, goal, cut))

    def search(self) -> None:
        problem, best, start, control = self._problem, self.best, self._start, self._control
        if start.is_answer:
            best.offer(start.paths)
        elif start.paths and (paths := mended(problem, start.paths, control)):
            best.offer(paths)

        def show(now: bool = False) -> None:
            # In a large network, writing one down must not hold up the end.
            control.show(best.best, self.routing, now and control.for_search(problem).remaining > 0)

        show()
        is_exact, cut = self._settings.method == "exact", self._least.cut
        improvement = Improvement(best, self._graph, show, is_exact, control.elapsed / 2)
        improvement.run(cut.arcs if cut else [], control.for_search(problem))

    def bound_quickly(self) -> None:
        best, goal, control = self.best, self.best.goals[0], self._control
        if goal in ("congestion", "violation") and not best.is_settled(goal):
            pairs = pair_problem(self._problem, _QUICK_WIDEST_PATH_WORK)
            if pairs:
                best.certify(widest_path_bound(pairs, goal))
        if "moved" in best.goals:
            best.certify(plan_bound(best))
        if "cost" in best.goals:
            seconds = control.elapsed if best.paths else math.inf
            CostBound(self._graph, best, seconds).certify(control.at_least(_SECONDS_WORTH_SAVING))

    def routing(self) -> Routing:
        problem, best, least = self._problem, self.best, self._least
        # Bounds first: each holds for the routing of its moment, and for every better one.
        certificates = {g: c for g, c in best.certificates.items() if g in best.goals}
        scaled, score = best.best
        loads, main = Loads.of(problem, scaled), main_goal(best.objective)
        value, certificate = best.value(main, score), certificates.get(main)
        bound = certificate.bound if certificate else None
        paths, plan = problem.unscaled_paths(scaled), problem.network.plan
        in_one_round = plan and not task_named(plan.task).in_rounds
        return Routing(
            method=self._settings.method,
            paths=paths,
            loads=per_arc(problem, loads.on, loads.unit),
            fractional=self._fractional,
            congestion=loads.congestion(),
            violation=problem.unscaled(loads.violation()),
            cost=score.cost,
            upgrade=problem.unscaled(loads.upgrade()),
            headroom=headroom(loads.congestion()),
            deviation=problem.unscaled(loads.deviation(best.flow)),
            fractional_congestion=least.value,
            side=self._rounding.side,
            paths_per_pair=problem.pairs.most_paths,
            objective=best.objective,
            optimal=all(
                g in certificates and certificates[g].bound == best.value(g, score)
                for g in best.goals
            ),
            lower_bound=bound,
            gap=None if bound is None else ratio(value - bound, magnitude(value or bound) or 1),
            proof=certificate.proof if certificate else None,
            certificates=tuple(certificates.values()),
            fit=self._fit(loads, certificates[best.goals[0]]),
            surplus=problem.surplus,
            bottleneck=least.cut.bottleneck(problem) if least.cut else None,
            slack=problem.unscaled(self._rounding.slack),
            explanation=self._explanation,
            moved=moved(plan.paths, paths) if plan and in_one_round else None,
            seconds=self._control.clock.seconds,
        )

    def _fit(self, loads: Loads, first: Certificate) -> Fit:
        if not loads.violation():
            return "fits"
        if self._least.value > 1:
            return "split-flow-overloads"
        fitting: Amount = 1 if first.goal == "congestion" else 0
        is_proved = first.goal != "deviation" and first.bound > fitting
        return "proved-not-to-fit" if is_proved else "none-found"

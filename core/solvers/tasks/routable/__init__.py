"""The task `routable`: the paper's cases, or the most demand that can be found to fit."""

import contextlib

from core.model.errors import NotApplicableError
from core.model.results import PartialRouting
from core.model.settings import Settings
from core.model.terms import Proof
from core.solvers.construction.repair import still_fitting
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cut_around
from core.solvers.paper.routable import Case, built, cases_of, guarantee
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, Start, carried, merged
from core.solvers.runtime.control import Control, OutOfTimeError
from core.solvers.tasks.routable.selection import Selection
from core.verifier.routable import most_in_whole_sinks

_NO_GUARANTEE = "Sinks are chosen by search, without a guarantee."
_SECONDS_FOR_THE_GUARANTEE = 0.5


def answer(problem: Problem, settings: Settings, start: Start, control: Control) -> PartialRouting:
    """The problem's supplies must be upper limits."""
    run = _Run(problem, settings, control)
    if not run.most.value:
        return run.result([])
    if settings.method == "paper":
        control.say("Trying the paper's cases")
        run.cases = cases_of(problem)
        return run.result(built(problem, run.cases, control.without_limit()))
    run.look_up_cases()
    kept = still_fitting(problem, start.paths)
    selection = Selection(problem, kept, run.bound)

    def show() -> None:
        paths = selection.paths
        control.show(paths, lambda: run.result(paths))

    control.say("Adding and exchanging sinks")
    paths = max(kept, selection.run(control.for_search(problem), show), key=carried)
    return run.result(run.with_guarantee(paths), selection.bound)


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> PartialRouting:
    return _Run(problem, settings, control).result(plan.paths)


class _Run:
    def __init__(self, problem: Problem, settings: Settings, control: Control) -> None:
        self._problem, self._settings, self._control = problem, settings, control
        control.say("Finding the maximum split flow")
        graph = FlowGraph(problem)
        self.most = most = graph.maximum(Limits())
        is_short = most.value < problem.total_demand
        self._cut = cut_around(graph, most.starved).bottleneck(problem) if is_short else None
        whole = most_in_whole_sinks(problem.network, problem.unscaled(most.value), self._cut)
        self.bound = int(whole * problem.scale)
        self.cases: list[Case] = []
        self._explanation = "No whole sink can be served."

    def look_up_cases(self) -> None:
        if self._problem.pairs.has_rules:
            self._explanation = f"The paper's proofs do not know the rules. {_NO_GUARANTEE}"
            return
        try:
            self.cases = cases_of(self._problem)
        except NotApplicableError as error:
            self._explanation = f"{error} {_NO_GUARANTEE}"

    def with_guarantee(self, paths: list[ScaledPath]) -> list[ScaledPath]:
        """The paper's paths instead, if these fall short of what it proves."""
        problem, routed = self._problem, carried(paths)
        missed = [c for c in self.cases if routed < (c.guarantee or 0) * problem.total_demand]
        with contextlib.suppress(OutOfTimeError):
            control = self._control.at_least(_SECONDS_FOR_THE_GUARANTEE)
            paths = max(paths, built(problem, missed, control), key=carried)
        return paths

    def result(self, paths: list[ScaledPath], solvers_bound: int | None = None) -> PartialRouting:
        problem, routed = self._problem, carried(paths)
        share, explanation = None, self._explanation
        if self.cases:
            share, explanation = guarantee(problem, self.cases, routed)
        proof: Proof | None = None
        if routed == self.bound:
            proof = "split-flow" if routed == self.most.value else "whole-loads"
        elif routed == solvers_bound:
            proof = "solver"
        return PartialRouting(
            method=self._settings.method,
            paths=problem.unscaled_paths(merged(paths)),
            routed=problem.unscaled(routed),
            upper_bound=problem.unscaled(self.most.value),
            guarantee=share,
            optimal=proof is not None,
            proof=proof,
            bottleneck=self._cut,
            explanation=explanation,
            seconds=self._control.clock.seconds,
        )

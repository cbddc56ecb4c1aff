"""The task `routable`, which serves the most demand that fits. It takes these steps in order:

1. Bound the demand by the maximum split flow, and by the sums that whole sinks can have.
2. For the method `paper`, build the paper's cases, and end.
3. Keep what still fits of the plan, and add and exchange sinks; `selection.py` says how.
4. Take the paper's paths instead, if those found fall short of its guarantee.
"""

import contextlib

from core.model.errors import NotApplicableError
from core.model.results import PartialRouting
from core.model.settings import Settings
from core.model.terms import Proof
from core.solvers.construction.repair import still_fitting
from core.solvers.paper.routable import Case, built, cases_of, guarantee
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, Start, carried, merged
from core.solvers.relaxations import relaxation_of
from core.solvers.runtime.control import Control, OutOfTimeError
from core.solvers.tasks.routable.greedy import with_more_sinks
from core.solvers.tasks.routable.selection import Selection
from core.verifier.routable import most_in_whole_sinks

_NO_GUARANTEE = "Sinks are chosen by search, without a guarantee."
_SHARE_FOR_THE_FLOW = 0.4  # of the time, for a split flow of several commodities
_SECONDS_FOR_THE_GUARANTEE = 0.5


def answer(problem: Problem, settings: Settings, start: Start, control: Control) -> PartialRouting:
    """Serves what fits. The problem's supplies must be upper limits."""
    run = _Run(problem, settings, control)
    if not run.most.value:
        return run.result([])
    if settings.method == "paper":
        control.say("Trying the paper's cases")
        run.cases = cases_of(problem)
        paths = built(problem, run.cases, control.without_limit())
        if problem.placements:  # the paper has served only one of them
            paths = with_more_sinks(problem, paths, control.without_limit())
        return run.result(paths)
    run.look_up_cases()
    kept = still_fitting(problem, start.paths)
    selection = Selection(problem, kept, run.bound, run.relaxation.served_shares())

    def show() -> None:
        paths = selection.paths
        control.show(paths, lambda: run.result(paths))

    control.say("Adding and exchanging sinks")
    paths = max(kept, selection.run(control.for_search(problem), show), key=carried)
    return run.result(run.with_guarantee(paths), selection.bound)


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> PartialRouting:
    return _Run(problem, settings, control).result(plan.paths)


class _Run:
    """One run of the task. Making it takes step 1."""

    def __init__(self, problem: Problem, settings: Settings, control: Control) -> None:
        self._problem, self._settings, self._control = problem, settings, control
        control.say("Finding the maximum split flow")
        self.relaxation = relaxation_of(problem)
        self.most = most = self.relaxation.most_served(control.share(_SHARE_FOR_THE_FLOW))
        whole = most_in_whole_sinks(problem.network, most.value, most.bottleneck)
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
        """Returns the paper's paths instead, if these fall short of what it proves."""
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
            proof = "split-flow" if problem.unscaled(routed) == self.most.value else "whole-loads"
        elif routed == solvers_bound:
            proof = "solver"
        return PartialRouting(
            method=self._settings.method,
            paths=problem.unscaled_paths(merged(paths)),
            routed=problem.unscaled(routed),
            upper_bound=self.most.value,
            guarantee=share,
            optimal=proof is not None,
            proof=proof,
            bottleneck=self.most.bottleneck,
            tolls=self.most.tolls,
            explanation=explanation,
            seconds=self._control.clock.seconds,
        )

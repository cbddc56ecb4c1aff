"""The task `rounds`: the paper's schedule, or the shortest that can be found."""

import math

from core.model.errors import NotApplicableError
from core.model.results import Round, Schedule
from core.model.settings import Settings
from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion, require_balance
from core.solvers.paper.first_fit import first_fit
from core.solvers.paper.rounding import round_flow
from core.solvers.paper.rounds import paper_rounds
from core.solvers.problem import Problem, Start, carried, merged
from core.solvers.search.fitting import overloads
from core.solvers.search.mending import mended
from core.solvers.search.packing import Rounds, first_schedule, shortened

_LEAST_SECONDS_FOR_A_FIRST = 1.0


def answer(problem: Problem, settings: Settings, start: Start, control: Control) -> Schedule:
    run = _Run(problem, settings, control)
    if not problem.sinks:
        return run.schedule([])
    if settings.method == "paper":
        return run.schedule(run.by_the_paper())
    kept = _kept_rounds(problem, start)
    try:
        rounds = run.by_the_paper()
    except NotApplicableError as error:
        run.explanation = f"{error} The sinks are packed into rounds without a guarantee."
        rounds = kept or run.by_packing()
    repacked = first_fit(problem, (path for paths in rounds for path in paths))
    rounds = min(kept or rounds, rounds, repacked, key=len)

    def show(rounds: Rounds) -> None:
        control.show(rounds, lambda: run.schedule(rounds))

    show(rounds)
    control.say("Packing the sinks into fewer rounds")
    rounds = shortened(problem, rounds, run.lower_bound, control.for_search(problem), show)
    return run.schedule(min(kept or rounds, rounds, key=len))


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> Schedule:
    return _Run(problem, settings, control).schedule(plan.rounds, in_order=True)


def _kept_rounds(problem: Problem, start: Start) -> Rounds | None:
    if start.is_answer:
        return start.rounds
    paths = mended(problem, start.paths) if start.paths else None
    rounds = first_fit(problem, paths or [])
    return None if any(overloads(problem, members) for members in rounds) else rounds


class _Run:
    def __init__(self, problem: Problem, settings: Settings, control: Control) -> None:
        require_balance(problem)
        self._problem, self._settings, self._control = problem, settings, control
        control.say("Finding the least congestion of a split flow")
        self._graph = FlowGraph(problem)
        self._least = least_congestion(self._graph)
        self.lower_bound = max(math.ceil(self._least.value), 1) if problem.sinks else 0
        self.guarantee: int | None = None
        self.explanation = "There is no demand to serve."

    def by_the_paper(self) -> Rounds:
        self._control.say("Building the paper's schedule")
        rounds, self.guarantee, self.explanation, _ = paper_rounds(self._problem, self.lower_bound)
        return rounds

    def by_packing(self) -> Rounds:
        flow = cheap_flow(self._graph, Limits(self._least.value))
        paths = round_flow(self._problem, flow, side="sinks").paths
        control = self._control.at_least(_LEAST_SECONDS_FOR_A_FIRST)
        return first_schedule(self._problem, paths, self.lower_bound, control)

    def schedule(self, rounds: Rounds, in_order: bool = False) -> Schedule:
        problem, cut = self._problem, self._least.cut
        ordered = rounds if in_order else sorted(rounds, key=carried, reverse=True)
        return Schedule(
            method=self._settings.method,
            rounds=tuple(Round(problem.unscaled_paths(merged(paths))) for paths in ordered),
            lower_bound=self.lower_bound,
            guarantee=self.guarantee,
            optimal=len(rounds) == self.lower_bound,
            surplus=problem.surplus,
            bottleneck=cut.bottleneck(problem) if cut else None,
            explanation=self.explanation,
            seconds=self._control.elapsed,
        )

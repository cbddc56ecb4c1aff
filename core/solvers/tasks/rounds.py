"""The task `rounds`: the paper's schedule, or the shortest that can be found."""

import math
from collections.abc import Sequence

from core.model.errors import NotApplicableError
from core.model.results import Path, Round, Schedule
from core.model.settings import Settings
from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion, require_balance
from core.solvers.paper.first_fit import first_fit
from core.solvers.paper.rounding import round_flow
from core.solvers.paper.rounds import paper_rounds
from core.solvers.problem import Problem, carried, merged
from core.solvers.search.packing import Rounds, first_schedule, shortened

_LEAST_SECONDS_FOR_A_FIRST = 1.0


def answer(
    problem: Problem, settings: Settings, start: Sequence[Path], control: Control
) -> Schedule:
    method = settings.method
    require_balance(problem)
    control.say("Finding the least congestion of a split flow")
    graph = FlowGraph(problem)
    least = least_congestion(graph)
    times = max(math.ceil(least.value), 1) if problem.sinks else 0
    guarantee, explanation = None, "There is no demand to serve."

    def result(rounds: Rounds) -> Schedule:
        ordered = sorted(rounds, key=carried, reverse=True)
        return Schedule(
            method=method,
            rounds=tuple(Round(problem.unscaled_paths(merged(paths))) for paths in ordered),
            lower_bound=times,
            guarantee=guarantee,
            optimal=len(rounds) == times,
            surplus=problem.surplus,
            bottleneck=least.cut.bottleneck(problem) if least.cut else None,
            explanation=explanation,
            seconds=control.elapsed,
        )

    if not problem.sinks:
        return result([])
    control.say("Building the paper's schedule")
    try:
        rounds, guarantee, explanation, _ = paper_rounds(problem, times)
    except NotApplicableError as error:
        if method == "paper":
            raise
        explanation = f"{error} The sinks are packed into rounds without a guarantee."
        paths = round_flow(problem, cheap_flow(graph, Limits(least.value)), side="sinks").paths
        rounds = first_schedule(problem, paths, times, control.at_least(_LEAST_SECONDS_FOR_A_FIRST))
    if method == "paper":
        return result(rounds)

    def show(rounds: Rounds) -> None:
        control.show(rounds, lambda: result(rounds))

    rounds = min(rounds, first_fit(problem, (r for paths in rounds for r in paths)), key=len)
    show(rounds)
    control.say("Packing the sinks into fewer rounds")
    return result(shortened(problem, rounds, times, control.for_search(problem), show))

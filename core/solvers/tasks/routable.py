"""The task `routable`: the paper's cases, or the most demand that can be found to fit."""

from collections.abc import Sequence

from core.model.errors import NotApplicableError
from core.model.results import PartialRouting, Path
from core.model.settings import Settings
from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cut_around
from core.solvers.paper.routable import paper_routable
from core.solvers.problem import Problem, ScaledPath, carried, merged
from core.solvers.search.selection import Selection, largest_sum


def answer(
    problem: Problem, settings: Settings, start: Sequence[Path], control: Control
) -> PartialRouting:
    """The problem's supplies must be upper limits."""
    method = settings.method
    control.say("Finding the maximum split flow")
    graph = FlowGraph(problem)
    most = graph.maximum(Limits())
    cut = cut_around(graph, most.starved) if most.value < problem.total_demand else None
    bound = largest_sum(problem, most.value)
    guarantee, explanation = None, "No whole sink can be served."

    def result(paths: list[ScaledPath]) -> PartialRouting:
        return PartialRouting(
            method=method,
            paths=problem.unscaled_paths(merged(paths)),
            routed=problem.unscaled(carried(paths)),
            upper_bound=problem.unscaled(most.value),
            guarantee=guarantee,
            optimal=carried(paths) == bound,
            bottleneck=cut.bottleneck(problem) if cut else None,
            explanation=explanation,
            seconds=control.elapsed,
        )

    if not most.value:
        return result([])
    control.say("Trying the paper's cases")
    paths: list[ScaledPath] = []
    try:
        paths, guarantee, explanation = paper_routable(problem)
    except NotApplicableError as error:
        if method == "paper":
            raise
        explanation = f"{error} Sinks are chosen by search, without a guarantee."
    if method == "paper":
        return result(paths)

    def show(paths: list[ScaledPath]) -> None:
        control.show(paths, lambda: result(paths))

    control.say("Adding and exchanging sinks")
    return result(Selection(problem, paths, control.for_search(problem)).run(bound, show))

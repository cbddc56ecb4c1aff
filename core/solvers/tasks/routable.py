"""The task `routable`: the paper's cases, or the most demand that can be found to fit."""

from core.model.amounts import Amount
from core.model.errors import NotApplicableError
from core.model.results import PartialRouting
from core.model.settings import Settings
from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cut_around
from core.solvers.paper.routable import paper_routable
from core.solvers.problem import Problem, ScaledPath, Start, carried, merged
from core.solvers.search.mending import still_fitting
from core.solvers.search.selection import Selection, largest_sum


def answer(problem: Problem, settings: Settings, start: Start, control: Control) -> PartialRouting:
    """The problem's supplies must be upper limits."""
    run = _Run(problem, settings, control)
    if not run.most.value:
        return run.result([])
    if settings.method == "paper":
        return run.result(run.by_the_paper())
    try:
        paths = run.by_the_paper()
    except NotApplicableError as error:
        run.explanation = f"{error} Sinks are chosen by search, without a guarantee."
        paths = []
    kept = still_fitting(problem, start.paths)

    def show(paths: list[ScaledPath]) -> None:
        paths = max(kept, paths, key=carried)
        control.show(paths, lambda: run.result(paths))

    control.say("Adding and exchanging sinks")
    selection = Selection(problem, max(kept, paths, key=carried), control.for_search(problem))
    return run.result(max(kept, selection.run(run.bound, show), key=carried))


def assess(problem: Problem, settings: Settings, plan: Start, control: Control) -> PartialRouting:
    return _Run(problem, settings, control).result(plan.paths)


class _Run:
    def __init__(self, problem: Problem, settings: Settings, control: Control) -> None:
        self._problem, self._settings, self._control = problem, settings, control
        control.say("Finding the maximum split flow")
        graph = FlowGraph(problem)
        self.most = most = graph.maximum(Limits())
        self._cut = cut_around(graph, most.starved) if most.value < problem.total_demand else None
        self.bound = largest_sum(problem, most.value)
        self.guarantee: Amount | None = None
        self.explanation = "No whole sink can be served."

    def by_the_paper(self) -> list[ScaledPath]:
        self._control.say("Trying the paper's cases")
        paths, self.guarantee, self.explanation = paper_routable(self._problem)
        return paths

    def result(self, paths: list[ScaledPath]) -> PartialRouting:
        problem = self._problem
        return PartialRouting(
            method=self._settings.method,
            paths=problem.unscaled_paths(merged(paths)),
            routed=problem.unscaled(carried(paths)),
            upper_bound=problem.unscaled(self.most.value),
            guarantee=self.guarantee,
            optimal=carried(paths) == self.bound,
            bottleneck=self._cut.bottleneck(problem) if self._cut else None,
            explanation=self.explanation,
            seconds=self._control.elapsed,
        )

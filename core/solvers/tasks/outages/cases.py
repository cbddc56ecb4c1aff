"""Answers one outage after another, reusing what is known about the plan."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.closures import Closure, closed
from core.model.errors import NoRoutingError, NotFoundError
from core.model.network import Network
from core.model.outages import Case, stays_short
from core.model.results import Bottleneck, Path
from core.model.terms import Fit
from core.solvers.exact.measures import Loads, moved
from core.solvers.flows.flow_graph import FlowGraph
from core.solvers.flows.fractional import cut_off, least_congestion
from core.solvers.problem.features import stated
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, Start
from core.solvers.runtime.control import Control
from core.solvers.tasks.outages.detours import Detours
from core.solvers.tasks.outages.search import Repair


class Baseline(NamedTuple):
    """The routing from which repairs start, and what is proved about the whole network."""

    paths: tuple[Path, ...]
    bound: Amount = 0  # on the congestion
    bottleneck: Bottleneck | None = None  # if it is short


def congestion_of(network: Network, paths: Sequence[Path]) -> Amount:
    problem = stated(network, keeps_rules=False)
    return Loads.of(problem, problem.scaled_paths(paths)).congestion()


def baseline(network: Network, plan: tuple[Path, ...], control: Control) -> Baseline:
    """A plan that overloads but can be made to fit is mended once, and not in every case."""
    if congestion_of(network, plan) <= 1:
        return Baseline(plan)
    problem = stated(network)
    paths, graph = problem.scaled_paths(plan), FlowGraph(problem)
    least = least_congestion(graph, above=1)
    repair = Repair(graph, least, Start([paths]), paths, control)
    if not least.cut:
        repair.run(1, control)
    cut = least.cut.bottleneck(problem) if least.cut else None
    mended = problem.unscaled_paths(repair.paths) if repair.fit == "fits" else plan
    return Baseline(mended, repair.bound, cut)


class Cases:
    def __init__(self, network: Network, plan: tuple[Path, ...], start: Baseline) -> None:
        self._network, self._plan, self._baseline = network, plan, start
        self._problem = problem = stated(network)
        self._scaled_plan = problem.scaled_paths(plan)
        self._detours = Detours(problem, problem.scaled_paths(start.paths))
        nothing = Closure(arcs=())
        self._untouched = self._case(nothing, "fits", problem, self._detours.paths)
        self._congestion = self._untouched.congestion or 0

    def answer(self, closure: Closure, control: Control) -> Case:
        case = self._detoured(closure)
        if not case:
            return self._searched(closure, _left_of(self._baseline.paths, closure), control)
        if (case.congestion or 0) <= 1:
            return case
        if stays_short(self._network, self._baseline.bottleneck, closure):
            return replace(case, fit="split-flow-overloads")
        return self._searched(closure, case.routing(self._plan), control, is_detoured=True)

    def _detoured(self, closure: Closure) -> Case | None:
        if not self._detours.broken_by(closure.arcs):
            return replace(self._untouched, arcs=closure.arcs, nodes=closure.nodes)
        problem = self._problem
        sinks = {problem.exits[id] for id in closure.nodes if self._network.node(id).demand > 0}
        paths = self._detours.around(closure.arcs, sinks)
        return None if paths is None else self._case(closure, "fits", problem, paths)

    def _searched(
        self, closure: Closure, near: Sequence[Path], control: Control, is_detoured: bool = False
    ) -> Case:
        """If `is_detoured`, the paths `near` are a routing that is no worse than the baseline."""
        network = closed(self._network, closure)
        try:
            problem = stated(network)
        except NoRoutingError as error:
            return _without_routing(closure, FlowGraph(stated(network, keeps_rules=False)), error)
        graph = FlowGraph(problem)
        try:
            least = least_congestion(graph, above=1)
            left = _left_of(self._plan, closure)
            lost = sum(path.amount for path in self._plan) - sum(path.amount for path in left)
            plan = Start([problem.scaled_paths(left)], lost=lost)
            repair = Repair(graph, least, plan, problem.scaled_paths(near), control)
        except (NoRoutingError, NotFoundError) as error:
            return _without_routing(closure, graph, error)
        needs_as_much = problem.network.total_demand == self._network.total_demand
        if needs_as_much:
            repair.inherit(self._baseline.bound)
        if not (is_detoured and needs_as_much):  # else the search on the whole network has failed
            repair.run(max(self._congestion, 1) if needs_as_much else 1, control)
        case = self._case(closure, repair.fit, problem, repair.paths)
        return replace(case, bottleneck=least.cut.bottleneck(problem) if least.cut else None)

    def _case(self, closure: Closure, fit: Fit, problem: Problem, paths: list[ScaledPath]) -> Case:
        is_whole_network = problem is self._problem
        plan = self._scaled_plan if is_whole_network else self._plan_in(problem)
        now, planned = set(paths), set(plan)
        removed = tuple(number for number, path in enumerate(plan) if path not in now)
        added = problem.unscaled_paths(path for path in paths if path not in planned)
        return Case(
            arcs=closure.arcs,
            nodes=closure.nodes,
            fit=fit,
            decided=fit != "none-found",
            congestion=Loads.of(problem, paths).congestion(),
            moved=moved([self._plan[number] for number in removed], added),
            removed=removed,
            added=added,
        )

    def _plan_in(self, problem: Problem) -> list[ScaledPath]:
        """Without a sink, the amounts that are left may have another common scale."""
        is_same = problem.scale == self._problem.scale
        return self._scaled_plan if is_same else problem.scaled_paths(self._plan)


def _left_of(paths: Sequence[Path], closure: Closure) -> list[Path]:
    arcs = set(closure.arcs)
    return [path for path in paths if arcs.isdisjoint(path.arcs)]


def _without_routing(closure: Closure, graph: FlowGraph, error: Exception) -> Case:
    case = Case(arcs=closure.arcs, nodes=closure.nodes, fit="cut-off", explanation=str(error))
    if not (cut := cut_off(graph)):
        return replace(case, decided=isinstance(error, NoRoutingError))
    problem = graph.problem
    return replace(
        case,
        bottleneck=cut.bottleneck(problem),
        sinks=problem.ids(node for node in cut.nodes if problem.demand[node] > 0),
        unserved=problem.unscaled(cut.demand),
    )

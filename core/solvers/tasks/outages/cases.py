"""Answers one outage after another. Each takes the first of these steps that settles it:

1. If no path uses what is closed, the plan holds.
2. The broken paths take detours in the room that the others leave.
3. A split flow shows whether demand is cut off, or whether nothing can fit.
4. A search lowers the congestion, and then the amount moved; `search.py` says how.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.closures import Closure, closed, lapsed
from core.model.errors import NoRoutingError, NotFoundError
from core.model.items import NodeId
from core.model.network import Network
from core.model.outages import Case, stays_short
from core.model.results import Bottleneck, Path, Tolls, Unmet
from core.model.terms import Fit
from core.solvers.exact.measures import Loads, moved
from core.solvers.flows.flow_graph import FlowGraph
from core.solvers.flows.fractional import cut_off
from core.solvers.problem.features import stated
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import parts_of
from core.solvers.problem.problem import Problem, Start
from core.solvers.relaxations import relaxation_of
from core.solvers.runtime.control import Control
from core.solvers.tasks.least_unmet import allowing, with_least_unmet
from core.solvers.tasks.outages.detours import Detours
from core.solvers.tasks.outages.search import Repair
from core.verifier.design import unmet
from core.verifier.split_flow import cut_off_orders, lacking_demand

_SHARE_FOR_THE_FLOW = 0.5  # of the time, for a split flow of several commodities


class Baseline(NamedTuple):
    """The routing from which repairs start, and what is proved about the whole network."""

    paths: tuple[Path, ...]
    bound: Amount = 0  # on the congestion
    bottleneck: Bottleneck | None = None  # this, or the tolls, show that no split flow fits
    tolls: Tolls | None = None


def congestion_of(network: Network, paths: Sequence[Path]) -> Amount:
    problem = stated(network, network.rules)
    return Loads.of(problem, problem.scaled_paths(paths)).congestion()


def baseline(network: Network, plan: tuple[Path, ...], control: Control) -> Baseline:
    """Mends a plan that overloads but can be made to fit, so that no case has to."""
    if congestion_of(network, plan) <= 1:
        return Baseline(plan)
    problem = stated(network)
    problem = allowing(problem, paths := problem.scaled_paths(plan))
    relaxation = relaxation_of(problem)
    least = relaxation.least_congestion(control.share(_SHARE_FOR_THE_FLOW), above=1)
    repair = Repair(relaxation, least, Start([paths]), paths, control)
    if least.value <= 1:
        repair.run(1, control)
    mended = problem.unscaled_paths(repair.paths) if repair.fit == "fits" else plan
    return Baseline(mended, repair.bound, least.bottleneck, least.tolls)


class Cases:
    """Holds what all cases of one study share: the plan, and the room that it leaves."""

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
        needs_less = self._network.has_shortfall or lapsed(self._network, closure)
        stays_tolled = self._baseline.tolls and not needs_less
        if stays_tolled or stays_short(self._network, self._baseline.bottleneck, closure):
            return replace(case, fit="split-flow-overloads")
        return self._searched(closure, case.routing(self._plan), control, is_detoured=True)

    def _detoured(self, closure: Closure) -> Case | None:
        if not self._detours.broken_by(closure.arcs) and not (
            closure.nodes and self._untouched.unmet
        ):
            return replace(self._untouched, arcs=closure.arcs, nodes=closure.nodes)
        problem = self._problem
        sinks = {problem.terminal(*sink, is_sink=True) for sink in lapsed(self._network, closure)}
        paths = self._detours.around(closure.arcs, sinks)
        if paths is None or (problem.has_design_rules and not self._is_kept(closure, paths)):
            return None
        return self._case(closure, "fits", problem, paths)

    def _is_kept(self, closure: Closure, paths: list[ScaledPath]) -> bool:
        """Tells whether paths keep the rules, of which what is closed has no minimum any more."""
        problem = self._problem
        gone = {*closure.arcs, *(problem.inner_arcs.get(id) for id in closure.nodes)}
        minimum = {arc: least for arc, least in problem.minimum.items() if arc not in gone}
        return replace(problem, minimum=minimum).is_kept_by(paths)

    def _searched(
        self, closure: Closure, near: Sequence[Path], control: Control, is_detoured: bool = False
    ) -> Case:
        """Takes steps 3 and 4. If `is_detoured`, `near` is a routing as good as the baseline."""
        network = closed(self._network, closure)
        try:
            problem = stated(network)
            least_unmet, fallback = with_least_unmet(problem, control)
            problem = allowing(problem, self._as_planned(problem), at_least=least_unmet)
            relaxation = relaxation_of(problem)
            least = relaxation.least_congestion(control.share(_SHARE_FOR_THE_FLOW), above=1)
            left = _left_of(self._plan, closure)
            lost = sum(path.amount for path in self._plan) - sum(path.amount for path in left)
            plan = Start([problem.scaled_paths(left)], lost=lost, fallback=fallback)
            repair = Repair(relaxation, least, plan, problem.scaled_paths(near), control)
        except (NoRoutingError, NotFoundError) as error:
            return _without_routing(closure, network, error)
        needs_as_much = network.total_demand == self._network.total_demand
        needs_as_much &= not network.has_shortfall and not network.keep_minimums
        if needs_as_much:
            repair.inherit(self._baseline.bound)
        if not (is_detoured and needs_as_much):  # else the search on the whole network has failed
            repair.run(max(self._congestion, 1) if needs_as_much else 1, control)
        case = self._case(closure, repair.fit, problem, repair.paths)
        return replace(case, bottleneck=least.bottleneck, tolls=least.tolls)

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
            unmet=self._unmet(closure, problem, paths),
        )

    def _unmet(
        self, closure: Closure, problem: Problem, paths: list[ScaledPath]
    ) -> tuple[Unmet, ...]:
        if not self._network.has_shortfall:
            return ()
        return unmet(closed(self._network, closure), problem.unscaled_paths(paths))

    def _as_planned(self, problem: Problem) -> list[ScaledPath]:
        """Returns the plan's paths, broken or not. A repair may leave unmet what they do."""
        return list(filter(None, self._plan_in(problem))) if problem.shortfall_arcs else []

    def _plan_in(self, problem: Problem) -> list[ScaledPath | None]:
        """Translates the plan for a case, where a closed sink changes the scale and terminals."""
        if problem.scale == self._problem.scale and problem.terminals == self._problem.terminals:
            return list(self._scaled_plan)
        is_left = problem.network.balances.__contains__
        return [
            problem.scaled_paths([path])[0] if is_left((path.sink, path.commodity)) else None
            for path in self._plan
        ]


def _left_of(paths: Sequence[Path], closure: Closure) -> list[Path]:
    arcs = set(closure.arcs)
    return [path for path in paths if arcs.isdisjoint(path.arcs)]


def _without_routing(closure: Closure, left: Network, error: Exception) -> Case:
    """Describes a case with no routing: what is cut off, or else that the rules cannot hold."""
    case = Case(arcs=closure.arcs, nodes=closure.nodes, fit="cut-off", explanation=str(error))
    case = replace(case, decided=isinstance(error, NoRoutingError))
    if not left.has_cuts:
        orders, unserved = tuple(cut_off_orders(left)), lacking_demand(left)
        sinks = [left.orders[order].sink for order in orders] + _starved_sinks(left)
        case = replace(case, decided=case.decided or unserved > 0)
        return replace(case, orders=orders, unserved=unserved, sinks=tuple(dict.fromkeys(sinks)))
    problem = stated(left, left.rules)
    if not (cut := cut_off(FlowGraph(problem))):
        return case
    return replace(
        case,
        decided=True,
        bottleneck=cut.bottleneck(problem),
        sinks=problem.ids(node for node in cut.nodes if problem.demand[node] > 0),
        unserved=problem.unscaled(cut.demand),
    )


def _starved_sinks(network: Network) -> list[NodeId]:
    """Lists the nodes behind a cut that some product cannot pass in full."""
    sinks: list[NodeId] = []
    for part in parts_of(stated(replace(network, orders=()), network.rules)):
        if cut := cut_off(FlowGraph(part.problem)):
            sinks += part.problem.ids(node for node in cut.nodes if part.problem.demand[node] > 0)
    return sinks

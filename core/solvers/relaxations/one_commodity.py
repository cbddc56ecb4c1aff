"""The split flows of one commodity, found exactly by maximum and cheapest flows."""

from dataclasses import replace

import numpy as np

from core.model.amounts import Amount, ratio
from core.model.results import Certificate, Price
from core.model.terms import Goal
from core.solvers.exact import cut_bounds
from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.flow_graph import Flow, FlowGraph, Limits
from core.solvers.flows.fractional import Cut, cheap_flow, cut_around, least_congestion
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.problem.problem import Problem
from core.solvers.relaxations.relaxation import Bound, Relaxation
from core.solvers.runtime.control import Control
from core.verifier.prices import bound_by_potentials

_SECONDS_FOR_POTENTIALS = 0.3


class OneCommodity(Relaxation):
    """Its bounds are the exact optima of split flows, and cuts or node potentials prove them."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._graph = FlowGraph(problem)

    def least_congestion(self, control: Control, above: Amount = 0) -> Bound:
        self._least = least_congestion(self._graph, above)
        return self._proved(*self._least)

    def _proved(self, value: Amount, cut: Cut | None) -> Bound:
        return Bound(value, cut.bottleneck(self.problem), arcs=cut.arcs) if cut else Bound(value)

    def flow(self) -> SplitFlow:
        flow = cheap_flow(self._graph, Limits(self._least.value))
        return SplitFlow.of_one_commodity(self.problem, flow)

    def fitting_flow(self, control: Control) -> SplitFlow:
        self._least = least_congestion(self._graph, above=1)
        return self.flow()

    def bound(self, goal: Goal, control: Control) -> Certificate:
        cut = None if goal == "deviation" else self._least.cut
        if goal == "violation" and self._least.value > 1:
            cut = cut_bounds.least_violation(self._graph)[1]
        return cut_bounds.cut_bound(self.problem, goal, cut)

    def widest_path_bound(self, goal: Goal, most_work: int) -> Certificate | None:
        pairs = cut_bounds.pair_problem(self.problem, most_work)
        return cut_bounds.widest_path_bound(pairs, goal) if pairs else None

    def cheapest(self, violation: Amount | None, control: Control) -> tuple[SplitFlow, Certificate]:
        problem, graph = self.problem, self._graph
        limits = Limits(1, problem.total_demand if violation is None else violation * problem.scale)
        flow = graph.cheapest(limits)
        potentials = _potentials(graph, flow, limits, control.at_least(_SECONDS_FOR_POTENTIALS))
        prices = [ratio(potential, problem.cost_scale) for potential in potentials]
        entries = problem.network.positions
        node_prices = (Price(id, prices[node]) for id, node in entries.items() if prices[node])
        tolls = (
            Price(id, prices[problem.exits[id]] - prices[entries[id]]) for id in problem.inner_arcs
        )
        duals = Certificate(goal="cost", bound=0, proof="split-flow")
        duals = replace(duals, node_prices=tuple(node_prices), node_tolls=tuple(tolls))
        return SplitFlow.of_one_commodity(problem, without_cycles(problem, flow)), duals

    def cost_bound(self, duals: Certificate, violation: Amount | None) -> Amount:
        return bound_by_potentials(self.pairs, duals, violation)

    def most_served(self, control: Control) -> Bound:
        most = self._graph.maximum(Limits())
        is_short = most.value < self.problem.total_demand
        cut = cut_around(self._graph, most.starved) if is_short else None
        return self._proved(self.problem.unscaled(most.value), cut)


def _potentials(graph: FlowGraph, flow: Flow, limits: Limits, control: Control) -> list[int]:
    """Computes node potentials by Bellman-Ford on the residual graph, with 0 at the start."""
    problem = graph.problem
    received = flow.received(problem)
    carried = [flow.on.get(arc, 0) for arc in problem.usable]
    carried += [-received.get(source, 0) for source in problem.sources]
    room = graph.room(limits)[: len(carried)]
    costs, step = graph.costs()
    costs += [0] * len(problem.sources)
    kind = np.int64 if max(map(abs, costs), default=0) * graph.end < 2**62 else object
    amounts, lengths = np.array(carried, dtype=room.dtype), np.array(costs, dtype=kind)
    tails, heads = graph.tails[: len(room)], graph.heads[: len(room)]
    more, less = amounts < room, amounts > 0
    tails, heads = np.append(tails[more], heads[less]), np.append(heads[more], tails[less])
    lengths = np.append(lengths[more], -lengths[less])
    distances, changed = np.zeros(graph.end, dtype=kind), np.ones(graph.end, dtype=bool)
    while changed.any() and control.remaining:
        live, before = changed[tails], distances.copy()
        np.minimum.at(distances, heads[live], before[tails[live]] + lengths[live])
        changed = distances < before
    return [int(distance) * step for distance in distances - distances[graph.start]]

"""Turns dual values into certificates of Lagrangian lower bounds.

Each bound is computed by the verifier's exact code, so inexact dual values can only weaken it.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.model.amounts import Amount, ratio, rounded_down, simplest
from core.model.items import Node
from core.model.results import Certificate, Price
from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.flows.flow_graph import Flow, FlowGraph, Limits
from core.solvers.jit.marks import Floats
from core.solvers.runtime.control import Control
from core.verifier.certificates import least_moved
from core.verifier.pairs import Pairs
from core.verifier.prices import bound_by_arc_prices, bound_by_potentials

_PRICE_STEPS = 10**7  # in the mean cost of an arc
_SMALL_DENOMINATOR = 1000
_SECONDS_FOR_POTENTIALS = 0.3
_NO_PRICES = Certificate(goal="cost", bound=0, proof="split-flow")


def _terms(best: Incumbent) -> tuple[Pairs, Amount | None]:
    problem, network = best.problem, best.problem.network
    ignored = () if problem.pairs.has_rules else network.rules
    pairs = Pairs(network, problem.surplus, problem.pairs.most_paths, ignored)
    return pairs, best.value("violation") if "violation" in best.goals else None


def plan_bound(best: Incumbent) -> Certificate:
    """Returns the lower bound on the amount that must leave the plan's paths."""
    pairs, violation = _terms(best)
    bound = 0 if violation is None else least_moved(pairs.network, violation)
    return Certificate(goal="moved", bound=min(bound, best.value("moved")), proof="plan")


class CostBound:
    """Bounds the cost by the cheapest split flow that has no more violation than the routing."""

    def __init__(self, graph: FlowGraph, best: Incumbent, seconds_for_a_flow: float = 0) -> None:
        self._graph, self._best, self._seconds = graph, best, seconds_for_a_flow
        self._found: dict[Amount | None, tuple[Flow, Certificate]] = {}  # by violation

    def prepare(self, violation: Amount | None, control: Control) -> None:
        """Finds the flow and its potentials if there is time, since a flow cannot be stopped."""
        problem, graph = self._best.problem, self._graph
        if violation in self._found or control.remaining <= self._seconds:
            return
        limits = Limits(1, problem.total_demand if violation is None else violation * problem.scale)
        flow = graph.cheapest(limits)
        potentials = _potentials(graph, flow, limits, control.at_least(_SECONDS_FOR_POTENTIALS))
        prices = [ratio(potential, problem.cost_scale) for potential in potentials]
        entries = problem.network.positions
        node_prices = (Price(id, prices[node]) for id, node in entries.items() if prices[node])
        tolls = (
            Price(id, prices[problem.exits[id]] - prices[entries[id]]) for id in problem.inner_arcs
        )
        certificate = replace(_NO_PRICES, node_prices=tuple(node_prices), node_tolls=tuple(tolls))
        self._found[violation] = flow, certificate

    def certify(self, control: Control) -> Flow | None:
        """Certifies the best cost bound at hand, and returns the cheapest flow if it was found."""
        best, (pairs, violation) = self._best, _terms(self._best)
        has_negative_costs = min(best.problem.cost, default=0) < 0
        trivial = bound_by_potentials(pairs, _NO_PRICES, violation) if has_negative_costs else 0
        best.certify(replace(_NO_PRICES, bound=simplest(trivial)))
        self.prepare(violation, control)
        if self._found:
            flow, certificate = self._found.get(violation) or self._found[0]
            bound = bound_by_potentials(pairs, certificate, violation)
            best.certify(replace(certificate, bound=simplest(bound)))
        return flow if violation in self._found else None


def _potentials(graph: FlowGraph, flow: Flow, limits: Limits, control: Control) -> list[int]:
    """Computes node potentials by Bellman-Ford on the residual graph, with 0 at the start."""
    problem = graph.problem
    received = flow.received(problem)
    carried = [flow.on.get(arc, 0) for arc in problem.usable]
    carried += [-received.get(source, 0) for source in problem.sources]
    room = graph.room(limits)[: len(carried)]
    costs = [problem.cost[arc] for arc in problem.usable] + [0] * len(problem.sources)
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
    return [int(distance) for distance in distances - distances[graph.start]]


def arc_price_bound(
    best: Incumbent,
    goal: Goal,
    nodes: Floats,
    tolls: Floats,
    unit: Amount,
    is_tight: bool,
    control: Control,
) -> Certificate:
    """Turns dual values in floats, given in multiples of `unit`, into an exact certificate.

    With `is_tight` they are rounded to simple fractions, so that the bound can meet the optimum.
    Raises `OutOfTimeError` if the time is up before the bound is known.
    """

    def exact(price: float) -> Amount:
        if is_tight:
            scaled = Fraction(price * float(unit * best.problem.cost_scale))
            return ratio(scaled.limit_denominator(_SMALL_DENOMINATOR), best.problem.cost_scale)
        return ratio(round(price * _PRICE_STEPS) * unit, _PRICE_STEPS)

    problem, arc_tolls, node_tolls = best.problem, [], []
    for arc in np.flatnonzero(tolls).tolist():
        item, toll = problem.items[arc], exact(float(tolls[arc]))
        toll = min(toll, problem.upgrade_cost[arc]) if goal == "upgrade" else toll
        if isinstance(item, Node):
            node_tolls.append(Price(item.id, toll))
        else:
            arc_tolls.append(Price(arc, toll))
    nodes = nodes.copy()
    if problem.surplus:
        nodes[problem.sources] = np.minimum(nodes[problem.sources], 0)
    node_prices = [
        Price(problem.nodes[v].id, exact(float(nodes[v]))) for v in np.flatnonzero(nodes).tolist()
    ]
    certificate = Certificate(
        goal=goal,
        bound=0,
        proof="arc-prices",
        node_prices=tuple(node_prices),
        arc_tolls=tuple(arc_tolls),
        node_tolls=tuple(node_tolls),
    )
    pairs, violation = _terms(best)
    bound = bound_by_arc_prices(pairs, certificate, violation, control.require_time)
    is_short = bound == best.value(goal) or bound.denominator < _SMALL_DENOMINATOR
    return replace(certificate, bound=simplest(bound) if is_short else rounded_down(bound))

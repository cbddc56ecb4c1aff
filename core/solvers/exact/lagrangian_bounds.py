"""Makes certificates of prices. What they prove is whatever the verifier's replay gives."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.model.amounts import Amount, ratio, rounded_down, simplest
from core.model.items import Node
from core.model.results import Certificate, Price
from core.model.terms import Goal
from core.solvers.columns.master import Prices
from core.solvers.exact.incumbent import Incumbent
from core.solvers.flows.flow_graph import Flow, FlowGraph, Limits
from core.solvers.problem.arrays import Arrays
from core.solvers.runtime.control import Control
from core.verifier.certificates import least_moved
from core.verifier.pairs import Pairs
from core.verifier.prices import bound_by_arc_prices, bound_by_potentials

_PRICE_STEPS = 10**7  # in the mean cost of an arc
_SMALL_DENOMINATOR = 1000
_SECONDS_FOR_POTENTIALS = 0.3


def _terms(best: Incumbent) -> tuple[Pairs, Amount | None]:
    problem, network = best.problem, best.problem.network
    ignored = () if problem.pairs.has_rules else network.rules
    pairs = Pairs(network, problem.surplus, problem.pairs.most_paths, ignored)
    return pairs, best.value("violation") if "violation" in best.goals else None


def plan_bound(best: Incumbent) -> Certificate:
    pairs, violation = _terms(best)
    bound = 0 if violation is None else least_moved(pairs.network, violation)
    return Certificate(goal="moved", bound=min(bound, best.value("moved")), proof="plan")


def bound_by_cheapest_flow(graph: FlowGraph, best: Incumbent, control: Control) -> Flow:
    """Bounds the cost by the cheapest split flow with no more violation, and returns that flow."""
    problem, (pairs, violation) = best.problem, _terms(best)
    limits = Limits(1, problem.total_demand if violation is None else violation * problem.scale)
    flow = graph.cheapest(limits)
    potentials = _potentials(graph, flow, limits, control.at_least(_SECONDS_FOR_POTENTIALS))
    prices = [ratio(potential, problem.cost_scale) for potential in potentials]
    nodes, exits = problem.network.nodes, problem.exits
    tolls = ((node.id, prices[exits[node.id]] - prices[at]) for at, node in enumerate(nodes))
    certificate = Certificate(
        goal="cost",
        bound=0,
        proof="split-flow",
        node_prices=tuple(Price(node.id, price) for node, price in zip(nodes, prices) if price),
        node_tolls=tuple(Price(id, toll) for id, toll in tolls if toll),
    )
    bound = bound_by_potentials(pairs, certificate, violation)
    best.certify(replace(certificate, bound=simplest(bound)))
    return flow


def trivial_cost_bound(best: Incumbent) -> Certificate:
    """Each arc of negative cost carries all that it can, and the others nothing."""
    certificate = Certificate(goal="cost", bound=0, proof="split-flow")
    if min(best.problem.cost, default=0) >= 0:
        return certificate
    pairs, violation = _terms(best)
    return replace(certificate, bound=simplest(bound_by_potentials(pairs, certificate, violation)))


def _potentials(graph: FlowGraph, flow: Flow, limits: Limits, control: Control) -> list[int]:
    """Bellman and Ford's distances over the arcs that could carry more or less. The start has 0."""
    problem, room = (
        graph.problem,
        graph.room(limits)[: len(graph.arcs) + len(graph.problem.sources)],
    )
    received = flow.received(problem)
    carried = [flow.on.get(arc, 0) for arc in problem.usable] + [
        -received.get(s, 0) for s in problem.sources
    ]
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
    arrays: Arrays, best: Incumbent, goal: Goal, prices: Prices, unit: Amount, is_tight: bool
) -> Certificate:
    """`unit` is what a price of 1 stands for. A bound that `is_tight` needs the exact prices."""

    def exact(price: float) -> Amount:
        if is_tight:
            return simplest(
                Fraction(price * float(unit * best.problem.cost_scale)).limit_denominator(
                    _SMALL_DENOMINATOR
                )
                / best.problem.cost_scale
            )
        return ratio(round(price * _PRICE_STEPS) * unit, _PRICE_STEPS)

    problem, arc_tolls, node_tolls = best.problem, [], []
    for arc in np.flatnonzero(prices.tolls[0]).tolist():
        item, toll = problem.items[arc], exact(float(prices.tolls[0, arc]))
        toll = min(toll, problem.upgrade_cost[arc]) if goal == "upgrade" else toll
        if isinstance(item, Node):
            node_tolls.append(Price(item.id, toll))
        else:
            arc_tolls.append(Price(arc, toll))
    nodes = prices.nodes.copy()
    if problem.surplus:
        nodes[arrays.sources] = np.minimum(nodes[arrays.sources], 0)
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
    bound = bound_by_arc_prices(pairs, certificate, violation)
    is_short = bound == best.value(goal) or bound.denominator < _SMALL_DENOMINATOR
    return replace(certificate, bound=simplest(bound) if is_short else rounded_down(bound))

"""Computes the bounds of split flows anew, for a result that states one without its cut.

It uses networkx on exact fractions. That is slow, and shares nothing with the solvers.
"""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from core.model.amounts import Amount
from core.model.items import Node, NodeId, Order
from core.model.network import Network
from core.model.pins import closure_on

_START, _END = "start", "end"


class _Cut(NamedTuple):
    """A minimum cut, whose capacity is `terminals` plus a factor times `limited`."""

    limited: Amount
    terminals: Amount


def maximum_flow(network: Network) -> Amount:
    """Returns the most demand that a split flow meets within the capacities."""
    return sum(_minimum_cut(network, 1))


def lacking_demand(network: Network) -> Amount:
    """Returns the demand that no flow meets, even if open arcs and nodes may carry any load."""
    lacking = sum(network.orders[position].amount for position in cut_off_orders(network))
    for product in (None, *network.products):
        nodes = [Node(n.id, n.demand_for(product), capacity=n.capacity) for n in network.nodes]
        may_lack = {n.id for n in nodes if n.demand > 0 and network.may_go_short((n.id, product))}
        required = [replace(node, demand=0) if node.id in may_lack else node for node in nodes]
        alone = Network(required, network.arcs)
        own = alone.total_demand - _reachable_demand(alone) if alone.total_demand else 0
        if may_lack and not network.surplus:  # then all supply must find a sink
            own = max(own, alone.total_supply - _reachable_demand(Network(nodes, network.arcs)))
        lacking += own
    return lacking


def cut_off_orders(network: Network) -> list[int]:
    """Lists the positions of the orders that have no open route, or whose pinned one is closed."""
    onward = defaultdict(list)
    for arc in network.arcs:
        if 0 not in (arc.capacity, *(network.node(id).capacity for id in (arc.source, arc.target))):
            onward[arc.source].append(arc.target)

    @cache
    def reached_from(origin: NodeId) -> set[NodeId]:
        reached, waiting = {origin}, [origin]
        for node in waiting:
            waiting += set(onward[node]) - reached
            reached.update(onward[node])
        return reached

    def is_cut_off(order: Order) -> bool:
        if order.arcs is None:
            return order.sink not in reached_from(order.source)
        return closure_on(network, order.arcs) is not None

    return [n for n, order in enumerate(network.orders) if order.amount and is_cut_off(order)]


def _reachable_demand(network: Network) -> Amount:
    narrowest = min(filter(None, (item.capacity for item in network.items)), default=1)
    return _minimum_cut(network, Fraction(network.total_demand + 1) / narrowest).terminals


def least_congestion(network: Network) -> Amount:
    """Finds the least congestion of a split flow, which must exist, by Newton's method on cuts."""
    level: Amount = 0
    while True:
        cut = _minimum_cut(network, level)
        if cut.terminals + level * cut.limited >= network.total_demand:
            return level
        level = Fraction(network.total_demand - cut.terminals) / cut.limited


def _minimum_cut(network: Network, factor: Amount) -> _Cut:
    """Finds a minimum cut with capacities scaled by `factor`, splitting each node into an edge."""
    import networkx as nx

    limited: dict[tuple[Any, Any], Amount] = defaultdict(int)
    unlimited = set()
    ways = [((("in", n.id), ("out", n.id)), n.capacity) for n in network.nodes]
    ways += [((("out", a.source), ("in", a.target)), a.capacity) for a in network.arcs]
    for edge, capacity in ways:
        if capacity is None:
            unlimited.add(edge)
        else:
            limited[edge] += capacity
    terminals: dict[tuple[Any, Any], Amount] = {}
    for node in network.nodes:
        if node.demand < 0:
            terminals[_START, ("in", node.id)] = -node.demand
        elif node.demand > 0:
            terminals[("out", node.id), _END] = node.demand
    graph = nx.DiGraph()
    graph.add_nodes_from([_START, _END])
    plenty = network.total_demand + 1
    capacities = {edge: factor * capacity for edge, capacity in limited.items()}
    for edge, capacity in (capacities | dict.fromkeys(unlimited, plenty) | terminals).items():
        graph.add_edge(*edge, capacity=capacity)
    near, _ = nx.minimum_cut(graph, _START, _END)[1]

    def crossing(edges: dict[tuple[Any, Any], Amount]) -> Amount:
        return sum(size for (u, v), size in edges.items() if u in near and v not in near)

    return _Cut(crossing(limited), crossing(terminals))

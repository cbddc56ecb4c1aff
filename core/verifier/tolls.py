"""Replays the bounds that tolls give on split flows of several commodities.

Whatever the tolls are, a flow pays at least the length of the shortest way to each sink, and at
most the tolls on what the arcs and nodes may carry. Comparing the two bounds the congestion, the
violation, the upgrade, the cost or the demand left unserved. This is Lagrangian duality.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from core.model.amounts import Amount, common_denominator, ratio
from core.model.errors import VerificationError
from core.model.items import Arc, Node, NodeId, upgrade_cost_of
from core.model.network import Network
from core.model.results import Tolls
from core.model.terms import Goal


def bound_by_tolls(
    network: Network, tolls: Tolls, goal: Goal, violation: Amount | None = None
) -> Amount:
    """Returns a lower bound on a goal. One on the cost covers only routings of this `violation`."""
    replay = _Replay(network, tolls, with_costs=goal == "cost")
    paid, charged = replay.least_payment(), replay.tolled_items
    on_capacity = sum(toll * (item.capacity or 0) for item, toll in charged)
    all_tolls = sum(toll for _, toll in charged)
    if goal == "congestion":
        return ratio(paid, on_capacity) if on_capacity else 0
    if goal == "violation":
        return ratio(paid - on_capacity, all_tolls) if all_tolls else 0
    if goal == "upgrade" and all(toll <= upgrade_cost_of(item) for item, toll in charged):
        return paid - on_capacity
    if goal == "cost":
        extra = network.total_demand if violation is None else violation
        return paid - on_capacity - extra * all_tolls - replay.most_earned(extra)
    raise VerificationError(f"these tolls say nothing about the {goal}")


def most_served(network: Network, tolls: Tolls) -> Amount:
    """Returns an upper bound on the demand that a split flow meets within the capacities."""
    replay = _Replay(network, tolls, with_costs=False, surplus=True)
    on_capacity = sum(toll * (item.capacity or 0) for item, toll in replay.tolled_items)
    return network.total_demand - max(replay.least_payment(for_unserved=1) - on_capacity, 0)


class _Replay:
    """Shortest paths under the tolls. Lengths are whole numbers of 1/`unit`."""

    def __init__(
        self, network: Network, tolls: Tolls, with_costs: bool, surplus: bool = False
    ) -> None:
        self._network, self._with_costs = network, with_costs
        on_arcs = {one.item: one.price for one in tolls.arc_tolls}
        on_nodes = {one.item: one.price for one in tolls.node_tolls}
        self._prices = {(one.item, one.product): one.price for one in tolls.node_prices}
        self.tolled_items: list[tuple[Arc | Node, Amount]] = [
            *((arc, on_arcs[n]) for n, arc in enumerate(network.arcs) if n in on_arcs),
            *((node, on_nodes[node.id]) for node in network.nodes if node.id in on_nodes),
        ]
        if any(toll < 0 or item.capacity is None for item, toll in self.tolled_items):
            raise VerificationError("there is a toll that cannot be charged")
        if (surplus or network.surplus) and min(self._prices.values(), default=0) < 0:
            raise VerificationError("a source is paid for supply that it may keep")
        costs = [c for arc in network.arcs if with_costs for c in (arc.cost, *arc.costs.values())]
        amounts = *costs, *on_arcs.values(), *on_nodes.values(), *self._prices.values()
        self._unit = common_denominator(amounts)
        self._at_nodes = {id: int(toll * self._unit) for id, toll in on_nodes.items()}
        self._on_arcs = [
            int(on_arcs.get(position, 0) * self._unit) + self._at_nodes.get(arc.target, 0)
            for position, arc in enumerate(network.arcs)
        ]
        self._leaving: dict[NodeId, list[tuple[int, NodeId]]] = defaultdict(list)
        for position, arc in enumerate(network.arcs):
            if 0 not in (arc.capacity, network.node(arc.source).capacity):
                self._leaving[arc.source].append((position, arc.target))

    def least_payment(self, for_unserved: Amount | None = None) -> Amount:
        """Returns what every flow pays at least, if it may leave demand out at `for_unserved`."""
        most = None if for_unserved is None else for_unserved * self._unit
        total: Amount = 0
        for demand, distance in self._distances():
            if not (options := [option for option in (distance, most) if option is not None]):
                raise VerificationError("there are tolls, but some demand has no route")
            total += demand * min(options)
        balances = self._network.balances
        supplied = sum(price * min(balances.get(key, 0), 0) for key, price in self._prices.items())
        return Fraction(total, self._unit) + supplied

    def most_earned(self, violation: Amount) -> Amount:
        """Bounds what the negative costs can earn, since the shortest paths take them as 0."""
        plenty, earned = self._network.total_demand, []
        for arc in self._network.arcs:
            if (cheapest := min([arc.cost, *arc.costs.values()])) < 0 and arc.capacity != 0:
                earned.append(-cheapest * min((arc.capacity or plenty) + violation, plenty))
        return sum(earned)

    def _distances(self) -> Iterator[tuple[Amount, int | None]]:
        """Yields each sink's demand, and the length of the shortest way to it if there is one."""
        network = self._network
        starts: dict[str | None, dict[NodeId, int]] = defaultdict(dict)
        sinks: dict[str | None, list[tuple[NodeId, Amount]]] = defaultdict(list)
        for (id, product), amount in network.balances.items():
            if isinstance(product, int):
                continue
            if amount < 0:
                starts[product][id] = int(self._prices.get((id, product), 0) * self._unit)
            else:
                sinks[product].append((id, amount))
        for product, own in sinks.items():
            found = self._shortest(starts[product], self._lengths(product))
            yield from ((demand, found.get(id)) for id, demand in own)
        lengths, by_origin = self._lengths(None), defaultdict(list)
        for order in network.orders:
            if order.amount and order.arcs is None:
                by_origin[order.source].append(order)
            elif order.amount and order.arcs is not None:
                start = self._at_nodes.get(order.source, 0)
                yield order.amount, start + sum(lengths[arc] for arc in order.arcs)
        for origin, orders in by_origin.items():
            found = self._shortest({origin: 0}, lengths)
            yield from ((order.amount, found.get(order.sink)) for order in orders)

    def _lengths(self, product: str | None) -> list[int]:
        if not self._with_costs:
            return self._on_arcs
        costs = (max(arc.cost_for(product), 0) for arc in self._network.arcs)
        return [toll + int(cost * self._unit) for toll, cost in zip(self._on_arcs, costs)]

    def _shortest(self, starts: dict[NodeId, int], lengths: list[int]) -> dict[NodeId, int]:
        """Runs Dijkstra's algorithm from several sources, each with a length to begin with."""
        at, found = self._network.positions, {}
        queue = sorted((own + self._at_nodes.get(id, 0), at[id]) for id, own in starts.items())
        while queue:
            distance, position = heapq.heappop(queue)
            node = self._network.nodes[position]
            if node.id not in found and node.capacity != 0:
                found[node.id] = distance
                for arc, head in self._leaving[node.id]:
                    if head not in found:
                        heapq.heappush(queue, (distance + lengths[arc], at[head]))
        return found

"""Finds the shortest way to each sink under some tolls, by Dijkstra's algorithm."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from core.model.amounts import Amount, common_denominator, ratio
from core.model.errors import VerificationError
from core.model.items import Arc, Commodity, Node, NodeId, Terminal
from core.model.network import Network
from core.model.results import Share, Tolls

Item = tuple[int | None, NodeId | None]  # an arc's position, or else a node's id


def item_of(network: Network, item: Item) -> Arc | Node:
    arc, id = item
    if id is None and isinstance(arc, int) and 0 <= arc < len(network.arcs):
        return network.arcs[arc]
    if arc is None and id is not None and id in network.positions:
        return network.node(id)
    raise VerificationError("a toll is on something that does not exist")


def tolls_by_item(network: Network, tolls: Tolls) -> dict[Item, Amount]:
    on_arcs = {(one.item, None): one.price for one in tolls.arc_tolls if isinstance(one.item, int)}
    by_item: dict[Item, Amount] = {(None, one.item): one.price for one in tolls.node_tolls}
    by_item.update(on_arcs.items())
    if min(by_item.values(), default=0) < 0:
        raise VerificationError("a toll is negative")
    return by_item


class Distances:
    """A path's length is its source's price, its tolls and, `with_costs`, its positive costs.

    Lengths are held as whole numbers of 1/`unit`. A node's length goes with each arc that enters
    it, and with each path that starts there.
    """

    def __init__(
        self,
        network: Network,
        tolls: Tolls,
        shares: Sequence[Share] = (),
        with_costs: bool = False,
        surplus: bool = False,
    ) -> None:
        self._network, self._with_costs = network, with_costs
        by_item, balances = tolls_by_item(network, tolls), network.balances
        prices: dict[Terminal, Amount] = {
            (one.item, one.product): one.price for one in tolls.node_prices
        }
        if (surplus or network.surplus) and min(prices.values(), default=0) < 0:
            raise VerificationError("a source is paid for supply that it may keep")
        if any(s.price < 0 or balances.get((s.sink, s.commodity), 0) <= 0 for s in shares):
            raise VerificationError("a share of a fixed cost is negative, or is not a sink's")
        self.supply_price = sum(p * max(-balances.get(key, 0), 0) for key, p in prices.items())
        amounts = [*by_item.values(), *prices.values(), *(share.price for share in shares)]
        if with_costs:
            amounts += (item.cost for item in network.items)
            amounts += (cost for arc in network.arcs for cost in arc.costs.values())
        self._unit = unit = common_denominator(amounts)
        self._tolls = {item: int(toll * unit) for item, toll in by_item.items()}
        self._shares: dict[Terminal, dict[Item, int]] = defaultdict(lambda: defaultdict(int))
        for share in shares:
            self._shares[share.sink, share.commodity][share.arc, share.node] += int(
                share.price * unit
            )
        self._starts: dict[Commodity, dict[NodeId, int]] = defaultdict(dict)
        for source in (source for source, amount in balances.items() if amount < 0):
            self._starts[source[1]][source[0]] = int(prices.get(source, 0) * unit)
        self._at_nodes = {
            node.id: self._tolls.get((None, node.id), 0) + self._whole_cost(node.cost)
            for node in network.nodes
        }
        self._lengths: dict[str | None, list[int]] = {}
        self._leaving: dict[NodeId, list[int]] = defaultdict(list)
        self._entering: dict[NodeId, list[int]] = defaultdict(list)
        closed = {node.id for node in network.limited_nodes if node.capacity == 0}
        for position, arc in enumerate(network.arcs):
            if arc.capacity != 0 and closed.isdisjoint((arc.source, arc.target)):
                self._leaving[arc.source].append(position)
                self._entering[arc.target].append(position)

    def to_sinks(self) -> Iterator[tuple[Terminal, Amount, Amount | None]]:
        """Yields each sink with its demand, and the length of the shortest way if there is one."""
        network, trees = self._network, {}
        for sink, demand in network.balances.items():
            if demand < 0:
                continue
            id, commodity = sink
            order = network.orders[commodity] if isinstance(commodity, int) else None
            lengths = self._lengths_for(None if isinstance(commodity, int) else commodity)
            distance: int | None
            if order and order.arcs is not None:
                distance = self._at_nodes[order.source] + sum(lengths[arc] for arc in order.arcs)
            elif sink in self._shares:
                distance = self._back_from(id, self._starts[commodity], lengths, self._shares[sink])
            else:
                tree = (order.source, None) if order else (None, commodity)
                if tree not in trees:
                    trees[tree] = self._from(self._starts[commodity], lengths)
                distance = trees[tree].get(id)
            yield sink, demand, None if distance is None else ratio(distance, self._unit)

    def _whole_cost(self, cost: Amount) -> int:
        """Scales a cost without a product of fractions, which is slow."""
        return max(cost.numerator, 0) * (self._unit // cost.denominator) if self._with_costs else 0

    def _lengths_for(self, product: str | None) -> list[int]:
        if product not in self._lengths:
            self._lengths[product] = [
                self._tolls.get((position, None), 0)
                + self._at_nodes[arc.target]
                + self._whole_cost(arc.cost_for(product))
                for position, arc in enumerate(self._network.arcs)
            ]
        return self._lengths[product]

    def _from(self, starts: Mapping[NodeId, int], lengths: list[int]) -> dict[NodeId, int]:
        """Returns the distance of each node from the nearest of the sources."""
        network, at, found = self._network, self._network.positions, {}
        queue = sorted((price + self._at_nodes[id], at[id]) for id, price in starts.items())
        while queue:
            distance, position = heapq.heappop(queue)
            if (id := network.nodes[position].id) not in found:
                found[id] = distance
                for arc in self._leaving[id]:
                    if (head := network.arcs[arc].target) not in found:
                        heapq.heappush(queue, (distance + lengths[arc], at[head]))
        return found

    def _back_from(
        self,
        sink: NodeId,
        starts: Mapping[NodeId, int],
        lengths: list[int],
        own: Mapping[Item, int],
    ) -> int | None:
        """Returns the distance of one sink that pays tolls of its `own` too."""
        network, at, done = self._network, self._network.positions, set()
        queue, totals = [(own.get((None, sink), 0), at[sink])], []
        while queue:
            distance, position = heapq.heappop(queue)
            if (id := network.nodes[position].id) in done:
                continue
            done.add(id)
            if id in starts:
                totals.append(distance + starts[id] + self._at_nodes[id])
            for arc in self._entering[id]:
                if (tail := network.arcs[arc].source) not in done:
                    further = lengths[arc] + own.get((arc, None), 0) + own.get((None, tail), 0)
                    heapq.heappush(queue, (distance + further, at[tail]))
        return min(totals, default=None)

"""Recomputes Lagrangian lower bounds from the dual values in a certificate.

The balances are relaxed with a dual value for each node, and the capacities with tolls. By weak
duality any feasible dual values give a valid bound, so the solver need not be trusted.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from core.model.amounts import Amount, common_denominator
from core.model.errors import VerificationError
from core.model.items import Arc, Node, upgrade_cost_of
from core.model.results import Certificate, Path
from core.verifier.pairs import Pairs
from core.verifier.recent_bounds import remembered
from core.verifier.traffic import path_fault


def bound_by_potentials(pairs: Pairs, certificate: Certificate, violation: Amount | None) -> Amount:
    """Returns the lower bound that node potentials give on the cost of any split flow.

    A node's toll is the rise in potential between its entry and its exit.
    """
    network = pairs.network
    entry = {price.item: price.price for price in certificate.node_prices}
    tolls = {price.item: price.price for price in certificate.node_tolls}
    exit = entry | {id: entry.get(id, 0) + toll for id, toll in tolls.items()}
    total: Amount = sum(node.demand * exit.get(node.id, 0) for node in pairs.sinks)
    for node in pairs.sources:
        price = entry.get(node.id, 0)
        total += node.demand * (max(price, 0) if pairs.surplus else price)
    for node in network.nodes if tolls or network.has_site_costs else ():
        total -= max(tolls.get(node.id, 0) - node.cost, 0) * _limit(pairs, node, violation)
    for arc in network.arcs:
        if (saving := entry.get(arc.target, 0) - exit.get(arc.source, 0) - arc.cost) > 0:
            total -= saving * _limit(pairs, arc, violation)
    return pairs.rounded_up(total)


def bound_by_arc_prices(
    pairs: Pairs,
    certificate: Certificate,
    violation: Amount | None,
    between_sinks: Callable[[], None] = lambda: None,
) -> Amount:
    """Returns the Lagrangian lower bound on the cost or the upgrade of any routing.

    Unlike the bound by potentials, it uses that a path carries no more than its narrowest arc. That
    takes a search for each sink, so a caller in a hurry may raise an error `between_sinks`.
    """

    def compute() -> Amount:
        lagrangian = _Lagrangian(pairs, certificate, violation)
        total = lagrangian.fixed_part()
        for sink in pairs.sinks:
            between_sinks()
            total += sum(lagrangian.gains(sink))
        bound = Fraction(total, lagrangian.unit)
        return pairs.rounded_up(bound) if certificate.goal == "cost" else bound

    routings = violation, pairs.surplus, pairs.paths_per_pair, pairs.ignored
    return remembered(pairs.network, (replace(certificate, bound=0), routings), compute)


def _limit(pairs: Pairs, item: Arc | Node, violation: Amount | None) -> Amount:
    """Returns the most that an arc or node may carry. Simple paths keep it within all demand."""
    plenty = pairs.network.total_demand
    if item.capacity is None or (item.capacity and violation is None):
        return plenty
    return item.capacity and min(item.capacity + (violation or 0), plenty)


class _Lagrangian:
    """The Lagrangian relaxation over paths, which separates into one subproblem for each pair.

    Dual values and lengths are whole multiples of 1/`unit`. Nodes are positions.
    """

    def __init__(self, pairs: Pairs, certificate: Certificate, violation: Amount | None) -> None:
        network, self._pairs, self._at = pairs.network, pairs, pairs.network.positions
        self._is_upgrade = certificate.goal == "upgrade"
        self._violation = None if self._is_upgrade else violation
        given = certificate.node_prices, certificate.arc_tolls, certificate.node_tolls
        costs = [0 if self._is_upgrade else arc.cost for arc in network.arcs]
        at_nodes = {} if self._is_upgrade else {node.id: node.cost for node in network.loaded_nodes}
        prices = (one.price for group in given for one in group)
        self.unit = common_denominator([*costs, *at_nodes.values(), *prices])
        self._prices, arc_tolls, node_tolls = (
            {one.item: int(one.price * self.unit) for one in group} for group in given
        )
        self._tolls: list[tuple[Arc | Node, int]] = [
            *((arc, arc_tolls[n]) for n, arc in enumerate(network.arcs) if n in arc_tolls),
            *((node, node_tolls[node.id]) for node in network.nodes if node.id in node_tolls),
        ]
        # A node's toll and width go with each arc that enters it, and with each path from it.
        for id, cost in at_nodes.items():
            node_tolls[id] = node_tolls.get(id, 0) + int(cost * self.unit)
        self._node_tolls = node_tolls
        self._entering: list[list[tuple[int, int, Amount]]] = [[] for _ in network.nodes]
        self._ways: list[tuple[int, Amount]] = []
        for position, arc in enumerate(network.arcs):
            length = int(costs[position] * self.unit) + arc_tolls.get(position, 0)
            length += node_tolls.get(arc.target, 0)
            width = min(self._width(arc), self._width(network.node(arc.target)))
            self._ways.append((length, width))
            if width and length < 0:
                raise VerificationError("the certificate leaves an arc with a negative length")
            if width:
                self._entering[self._at[arc.target]].append((self._at[arc.source], length, width))
        self._sources = {self._at[node.id]: node for node in pairs.sources}
        self._ahead = self._least_from_a_source()

    def _width(self, item: Arc | Node) -> Amount:
        return _limit(self._pairs, item, self._violation)

    def _start_length(self, source: Node) -> int:
        return self._node_tolls.get(source.id, 0) - self._prices.get(source.id, 0)

    def fixed_part(self) -> Amount:
        """Checks that the dual values are feasible, and returns the bound's constant term."""
        pairs = self._pairs
        total: Amount = sum(node.demand * self._prices.get(node.id, 0) for node in pairs.sinks)
        for node in pairs.sources:
            if pairs.surplus and self._prices.get(node.id, 0) > 0:
                raise VerificationError("the certificate pays a source for supply that it may keep")
            total -= node.demand * self._prices.get(node.id, 0)
        for item, toll in self._tolls:
            is_too_dear = self._is_upgrade and toll > upgrade_cost_of(item) * self.unit
            if toll < 0 or is_too_dear or item.capacity is None:
                raise VerificationError("the certificate has a toll that cannot be charged")
            total -= toll * (item.capacity if self._is_upgrade else self._width(item))
        return total

    def _least_from_a_source(self) -> list[Any]:
        """Returns each node's distance from the nearest source, for pruning the path search."""
        leaving: list[list[tuple[int, int]]] = [[] for _ in self._entering]
        for head, arcs in enumerate(self._entering):
            for tail, length, _ in arcs:
                leaving[tail].append((head, length))
        least: list[Any] = [math.inf] * len(leaving)
        queue = sorted((self._start_length(node), at) for at, node in self._sources.items())
        while queue:
            distance, node = heapq.heappop(queue)
            if distance < least[node]:
                least[node] = distance
                for head, length in leaving[node]:
                    if least[head] == math.inf:
                        heapq.heappush(queue, (distance + length, head))
        return least

    def gains(self, sink: Node) -> Iterator[Amount]:
        """Yields, for each pair of this sink, the least reduced cost that its paths can total."""
        pairs, price = self._pairs, self._prices.get(sink.id, 0)
        pins = {
            s: pin for s in self._sources if (pin := pairs.pins.get((self._sources[s].id, sink.id)))
        }
        unrouted = {s: pin.amount for s, pin in pins.items() if pin.amount and pin.arcs is None}
        found = self._paths_to(sink, price, unrouted)
        for position, pin in pins.items():
            if pin.arcs is not None:
                is_path = not path_fault(pairs.network, Path(pin.source, pin.sink, 1, pin.arcs))
                ways = [self._ways[arc] for arc in pin.arcs if is_path]
                found[position] = (
                    [(sum(w[0] for w in ways), min(w[1] for w in ways))] if ways else []
                )
        for position, ways in found.items():
            source = self._sources[position]
            start, own = self._start_length(source) - price, self._width(source)
            nets = [(start + length, min(width, own)) for length, width in ways]
            amount = pins[position].amount if position in pins else None
            yield self._gain(source, sink, nets) if amount is None else self._pinned(amount, nets)

    def _gain(self, source: Node, sink: Node, nets: list[tuple[int, Amount]]) -> Amount:
        pairs, most = self._pairs, min(-source.demand, sink.demand)
        least: Amount = most if pairs.one_path_per_source else 0
        least = sink.demand if pairs.one_path_per_sink else least
        amounts = ((net, min(width, most)) for net, width in nets)
        best = min((net * amount for net, amount in amounts if amount >= least), default=0)
        return min(best, 0) * pairs.paths_per_pair

    def _pinned(self, amount: Amount, nets: list[tuple[int, Amount]]) -> Amount:
        least = amount if self._pairs.paths_per_pair == 1 else 0
        return amount * min((net for net, width in nets if width >= least), default=0)

    def _paths_to(
        self, sink: Node, below: int, pinned: dict[int, Amount]
    ) -> dict[int, list[tuple[int, Amount]]]:
        """Returns, by source, the length and width of each path wider than all shorter ones.

        Paths whose net length is not `below` the sink's price gain nothing. They are followed only
        until each `pinned` source has one that is wide enough for its amount.
        """
        pinned = dict(pinned)
        found: dict[int, list[tuple[int, Amount]]] = {}
        widest: dict[int, Amount] = {}
        queue: list[tuple[int, Amount, int]] = [(0, -sink.demand, self._at[sink.id])]
        while queue:
            length, negated, node = heapq.heappop(queue)
            is_of_use = pinned or length + self._ahead[node] < below
            if -negated <= widest.get(node, 0) or not is_of_use:
                continue
            widest[node] = -negated
            if node in pinned and -negated >= pinned[node]:
                del pinned[node]
            if node in self._sources:
                found.setdefault(node, []).append((length, -negated))
            for tail, own_length, width in self._entering[node]:
                further, narrower = length + own_length, min(-negated, width)
                is_of_use = pinned or further + self._ahead[tail] < below
                if is_of_use and narrower > widest.get(tail, 0):
                    heapq.heappush(queue, (further, -narrower, tail))
        return found

"""Looks briefly for a better answer than a claim allows, which would show it to be false.

These searches are greedy and stop after a fixed amount of work, so finding nothing proves nothing.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from core.model.amounts import Amount
from core.model.errors import VerificationError
from core.model.items import Arc, Commodity, Node, NodeId
from core.model.network import Network
from core.model.results import Path, path_of
from core.verifier.design import costs_of, require_design_rules
from core.verifier.traffic import Traffic

_MOST_ARCS_SCANNED = 300_000

Place = tuple[str, NodeId]  # "arc" with a position, or "node" with an id
Allows = Callable[[Amount, Amount], bool]  # whether a load is acceptable on a capacity


def within_capacity(load: Amount, capacity: Amount) -> bool:
    return load <= capacity


class Router:
    """Holds the loads of some paths, and finds routes in the room that they leave."""

    def __init__(self, network: Network, paths: Sequence[Path], allows: Allows) -> None:
        self._network, self._allows = network, allows
        self._loads: dict[Place, Amount] = defaultdict(int)
        self._entering: dict[NodeId, list[int]] = {node.id: [] for node in network.nodes}
        for position, arc in enumerate(network.arcs):
            self._entering[arc.target].append(position)
        self._pinned = {pin.pair for pin in network.pins}
        self._pinned |= {(o.source, o.sink, n) for n, o in enumerate(network.orders) if o.arcs}
        self._scanned = 0
        for path in paths:
            self.lay(path)

    def lay(self, path: Path, sign: int = 1) -> None:
        """Adds a path's amount to the loads, or removes it if `sign` is -1."""
        for place, _ in self._places(path):
            self._loads[place] += sign * path.amount

    def is_acceptable(self, path: Path) -> bool:
        """Tells whether every load is acceptable along a path that has been added."""
        return all(self._has_room(place, item, 0) for place, item in self._places(path))

    def cheapest(self, like: Path) -> Path | None:
        """Looks for a cheap route with room for a path like this one, by Dijkstra's algorithm.

        Returns None if there is none, if the pair is pinned, or if the work limit is reached.
        """
        network, ties = self._network, count()
        source, sink, amount = like.source, like.sink, like.amount
        queue: list[tuple[Amount, int, NodeId, tuple[int, ...]]] = [(0, next(ties), sink, ())]
        done = set()
        while queue and self._scanned < _MOST_ARCS_SCANNED and like.pair not in self._pinned:
            length, _, here, arcs = heapq.heappop(queue)
            if here in done or not self._has_room(("node", here), network.node(here), amount):
                continue
            if here == source:
                return replace(like, arcs=arcs)
            done.add(here)
            self._scanned += len(self._entering[here]) + len(arcs)
            for position in self._entering[here]:
                arc = network.arcs[position]
                if self._has_room(("arc", position), arc, amount):
                    further = length + max(arc.cost_for(like.product), 0)
                    heapq.heappush(queue, (further, next(ties), arc.source, (position, *arcs)))
        return None

    def _has_room(self, place: Place, item: Arc | Node, amount: Amount) -> bool:
        if item.capacity is None:
            return True
        return item.capacity > 0 and self._allows(self._loads[place] + amount, item.capacity)

    def _places(self, path: Path) -> Iterator[tuple[Place, Arc | Node]]:
        network = self._network
        yield ("node", path.source), network.node(path.source)
        for position in path.arcs:
            arc = network.arcs[position]
            yield ("arc", position), arc
            yield ("node", arc.target), network.node(arc.target)


def can_be_relieved(network: Network, paths: Sequence[Path], allows: Allows) -> bool:
    """Tells whether rerouting paths greedily, one at a time, makes every load acceptable."""
    router = Router(network, paths, allows)
    routing = list(paths)
    for number, path in enumerate(paths):
        if not router.is_acceptable(path):
            router.lay(path, -1)
            routing[number] = router.cheapest(path) or path
            router.lay(routing[number])
    return all(map(router.is_acceptable, routing)) and _keeps_design_rules(network, routing)


def saving_by_rerouting(network: Network, paths: Sequence[Path], allows: Allows) -> Amount:
    """Returns the cost saved by moving paths, one at a time, to cheaper acceptable routes."""

    def cost(path: Path) -> Amount:
        return path.amount * sum(network.arcs[arc].cost_for(path.product) for arc in path.arcs)

    router, routing = Router(network, paths, allows), []
    for path in paths:
        router.lay(path, -1)
        routing.append(min(path, router.cheapest(path) or path, key=cost))
        router.lay(routing[-1])
    before, after = (costs_of(Traffic(network, own), ()).total for own in (paths, routing))
    return max(before - after, 0) if _keeps_design_rules(network, routing) else 0


def _keeps_design_rules(network: Network, paths: Sequence[Path]) -> bool:
    try:
        require_design_rules(network, paths)
    except VerificationError:
        return False
    return True


def rounds_after_merging(network: Network, rounds: Sequence[Sequence[Path]]) -> int:
    """Counts the rounds left after merging each into the one before, wherever both fit at once."""
    router, left = Router(network, (), within_capacity), 1
    current: list[Path] = []
    for paths in rounds:
        for path in paths:
            router.lay(path)
        if not all(map(router.is_acceptable, paths)):
            for path in current:
                router.lay(path, -1)
            current, left = [], left + 1
        current += paths
    return left


def demand_that_also_fits(network: Network, paths: Sequence[Path]) -> Amount:
    """Adds unserved sinks greedily, each from one source, and returns the demand that fits."""
    router = Router(network, paths, within_capacity)
    spare: dict[Commodity, dict[NodeId, Amount]] = defaultdict(dict)
    for (id, commodity), amount in network.balances.items():
        if amount < 0:
            spare[commodity][id] = -amount
    for path in paths:
        spare[path.commodity][path.source] -= path.amount
    skipped = {(path.sink, path.commodity) for path in paths}
    skipped |= {(pin.sink, pin.product) for pin in network.pins}
    added: Amount = 0
    for (sink, commodity), demand in network.balances.items():
        is_odd = network.whole_units and demand.denominator > 1
        if demand < 0 or is_odd or (sink, commodity) in skipped:
            continue
        sources = (source for source, supply in spare[commodity].items() if supply >= demand)
        wanted = (path_of(commodity, source, sink, demand, ()) for source in sources)
        if new := next(filter(None, map(router.cheapest, wanted)), None):
            router.lay(new)
            spare[commodity][new.source] -= demand
            added += demand
    return added

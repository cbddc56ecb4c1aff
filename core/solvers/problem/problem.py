"""A network scaled to whole numbers and indexed, as the solvers need it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from core.model.amounts import Amount, common_denominator, ratio, short_text, simplest
from core.model.items import Arc, Node, NodeId
from core.model.network import Network
from core.model.results import Path
from core.model.wording import listed
from core.solvers.problem.pair_limits import Rules, ScaledPath


@dataclass(frozen=True)
class Start:
    """Each path is still a path. Unless `is_answer`, together they may break any other rule."""

    rounds: list[list[ScaledPath]] = field(default_factory=list)
    is_answer: bool = False
    lost: Amount = 0  # on the plan's other paths, in the network's units

    @property
    def paths(self) -> list[ScaledPath]:
        return [path for paths in self.rounds for path in paths]


@dataclass(frozen=True)
class Problem:
    """Demands and capacities are the network's times `scale`; costs are times `cost_scale`.

    A node with a capacity is split in two, joined by an arc of that capacity. Arcs enter it and its
    paths start at its own position. Its other half and that arc come after the network's.
    """

    network: Network
    tails: list[int]
    heads: list[int]
    demand: list[int]
    capacity: list[int | None]
    cost: list[int]
    scale: Amount
    cost_scale: int
    surplus: bool
    rules: Rules = field(default_factory=Rules)

    @classmethod
    def of(cls, network: Network, surplus: bool | None = None) -> "Problem":
        """Without the pins. A `surplus` of None takes the network's own setting."""
        entries, exits, limited = network.positions, _exits(network), network.limited_nodes
        demands = [node.demand for node in network.nodes] + [0] * len(limited)
        for node in limited:
            if node.demand > 0:
                demands[entries[node.id]], demands[exits[node.id]] = 0, node.demand
        capacities = [arc.capacity for arc in network.arcs] + [node.capacity for node in limited]
        costs = [arc.cost for arc in network.arcs] + [0] * len(limited)
        # These too must come out as whole numbers.
        others = [pin.amount or 0 for pin in network.pins] + ([1] if network.whole_units else [])
        scale = common_denominator(demands + others + [c for c in capacities if c])
        demand, capacity = _whole(demands, scale), _whole(capacities, scale)
        # Amounts such as bits per second share a large factor, which floats would have to carry.
        shared = math.gcd(*demand, *filter(None, capacity), *_whole(others, scale)) or 1
        if shared > 1:
            demand, capacity = [d // shared for d in demand], [c and c // shared for c in capacity]
        cost_scale = common_denominator(costs)
        return cls(
            network=network,
            tails=[exits[arc.source] for arc in network.arcs] + [entries[n.id] for n in limited],
            heads=[entries[arc.target] for arc in network.arcs] + [exits[n.id] for n in limited],
            demand=demand,
            capacity=capacity,
            cost=_whole(costs, cost_scale),
            scale=ratio(scale, shared),
            cost_scale=cost_scale,
            surplus=network.surplus if surplus is None else bool(surplus),
            rules=Rules(scale // shared if network.whole_units else 0, network.single_source),
        )

    @cached_property
    def exits(self) -> Mapping[NodeId, int]:
        """Where each node's arcs leave, and where its paths end."""
        return _exits(self.network)

    def node(self, position: int) -> Node:
        nodes = self.network.nodes
        is_half = position >= len(nodes)
        return self.network.limited_nodes[position - len(nodes)] if is_half else nodes[position]

    def item(self, arc: int) -> Arc | Node:
        """The arc, or the node whose capacity it stands for."""
        arcs = self.network.arcs
        return arcs[arc] if arc < len(arcs) else self.network.limited_nodes[arc - len(arcs)]

    def real_arcs(self, arcs: Iterable[int]) -> tuple[int, ...]:
        count = len(self.network.arcs)
        return (
            tuple(arc for arc in arcs if arc < count) if self.network.limited_nodes else tuple(arcs)
        )

    def route_of(self, source: NodeId, arcs: Sequence[int]) -> tuple[int, ...]:
        """A route of the network, with the arcs of its split nodes."""
        network = self.network
        if not network.limited_nodes:
            return tuple(arcs)
        route: list[int] = []
        for arc, node in [(None, source), *((arc, network.arcs[arc].target) for arc in arcs)]:
            route += [] if arc is None else [arc]
            if (rank := self.exits[node] - len(network.nodes)) >= 0:
                route.append(len(network.arcs) + rank)
        return tuple(route)

    @cached_property
    def sources(self) -> list[int]:
        return [node for node, demand in enumerate(self.demand) if demand < 0]

    @cached_property
    def sinks(self) -> list[int]:
        return [node for node, demand in enumerate(self.demand) if demand > 0]

    @cached_property
    def total_demand(self) -> int:
        return sum(self.demand[sink] for sink in self.sinks)

    @cached_property
    def usable(self) -> list[int]:
        """The arcs that a path may take: neither closed nor loops."""
        ends = zip(self.tails, self.heads, self.capacity)
        return [arc for arc, (tail, head, c) in enumerate(ends) if c != 0 and tail != head]

    @cached_property
    def least_capacity(self) -> int | None:
        """The paper's c_min, over usable arcs; None if all are unlimited."""
        return min(filter(None, (self.capacity[arc] for arc in self.usable)), default=None)

    @cached_property
    def largest_demand(self) -> int:
        return max((self.demand[sink] for sink in self.sinks), default=0)

    def has_choice_of_amounts(self, paths_per_pair: int = 1) -> bool:
        """With one source or one sink, and one path for each pair, the balances fix them."""
        several = len(self.sources) > 1 and (len(self.sinks) > 1 or self.surplus)
        return several or paths_per_pair > 1

    def sinks_are_whole(self, paths_per_pair: int = 1) -> bool:
        """Whether each sink has a single path."""
        return paths_per_pair == 1 and (self.rules.single_source or len(self.sources) == 1)

    def amount_step(self, paths_per_pair: int = 1) -> int:
        """What every path carries a multiple of, or 0 if amounts can be anything."""
        if self.sinks_are_whole(paths_per_pair):
            return math.gcd(*(self.demand[sink] for sink in self.sinks))
        if not self.has_choice_of_amounts(paths_per_pair):
            return math.gcd(*(self.demand[source] for source in self.sources))
        return self.rules.step

    def amount_range(self, source: int, sink: int, paths_per_pair: int = 1) -> tuple[int, int]:
        """The least and the most that a path of the pair carries, if there is one."""
        supply, demand = -self.demand[source], self.demand[sink]
        pinned, most = self.rules.amounts.get((source, sink)), min(supply, demand)
        if pinned is not None:
            return pinned if paths_per_pair == 1 else 0, pinned
        if self.rules.single_source and supply < demand:
            return 0, 0
        if self.sinks_are_whole(paths_per_pair):
            return demand, demand if supply >= demand else 0
        return 0 if self.has_choice_of_amounts(paths_per_pair) else most, most

    def serving(self, sinks: Iterable[int]) -> "Problem":
        """Only these sinks have a demand, and supplies are upper limits."""
        demand = [min(amount, 0) for amount in self.demand]
        served = set(sinks)
        for sink in served:
            demand[sink] = self.demand[sink]
        return replace(self, demand=demand, surplus=True, rules=self.rules.for_sinks(served))

    def with_whole_supplies(self) -> "Problem":
        """Without the part of a unit that no source could ship in whole units anyway."""
        step = self.rules.step
        if step <= 1 or not self.surplus:
            return self
        return replace(self, demand=[d + -d % step if d < -step else d for d in self.demand])

    def unscaled(self, amount: Amount) -> Amount:
        return ratio(amount, self.scale)

    def unscaled_cost(self, amount: Amount) -> Amount:
        return ratio(amount, self.scale * self.cost_scale)

    def text(self, amount: Amount) -> str:
        return short_text(self.unscaled(amount))

    def names(self, nodes: Sequence[int]) -> str:
        return listed([self.node(node).name for node in nodes])

    def arc_names(self, arcs: Sequence[int]) -> str:
        items = ((arc, self.item(arc)) for arc in arcs)
        names = [i.name if isinstance(i, Node) else self.network.arc_name(a) for a, i in items]
        return listed(names, most=4)

    def ids(self, nodes: Iterable[int]) -> tuple[NodeId, ...]:
        return tuple(self.node(node).id for node in nodes)

    def scaled_paths(self, paths: Iterable[Path]) -> list[ScaledPath]:
        return [
            ScaledPath(
                self.network.positions[path.source],
                self.exits[path.sink],
                simplest(path.amount * self.scale),
                self.route_of(path.source, path.arcs),
            )
            for path in paths
        ]

    def unscaled_paths(self, paths: Iterable[ScaledPath]) -> tuple[Path, ...]:
        """Paths in the network's own ids and units, ordered by source and sink."""
        at = self.network.positions
        ordered = sorted(paths, key=lambda path: (path.source, at[self.node(path.sink).id], path))
        return tuple(
            Path(self.node(s).id, self.node(t).id, self.unscaled(amount), self.real_arcs(arcs))
            for s, t, amount, arcs in ordered
        )


def _exits(network: Network) -> Mapping[NodeId, int]:
    halves = {node.id: n for n, node in enumerate(network.limited_nodes, len(network.nodes))}
    return {**network.positions, **halves} if halves else network.positions


def _whole(amounts: list[Any], scale: int) -> list[Any]:
    """None stays None. With a scale of 1, every amount is an int already."""
    return amounts if scale == 1 else [None if a is None else int(a * scale) for a in amounts]


def merged(paths: Iterable[ScaledPath]) -> list[ScaledPath]:
    """Paths along the same arcs as one, and none that carries nothing."""
    amounts: dict[tuple[int, int, tuple[int, ...]], Amount] = {}
    for source, sink, amount, arcs in paths:
        amounts[source, sink, arcs] = amounts.get((source, sink, arcs), 0) + amount
    return [
        ScaledPath(s, t, simplest(amount), arcs)
        for (s, t, arcs), amount in amounts.items()
        if amount
    ]


def by_sink(paths: Iterable[ScaledPath]) -> dict[int, list[ScaledPath]]:
    grouped: dict[int, list[ScaledPath]] = {}
    for path in paths:
        grouped.setdefault(path.sink, []).append(path)
    return grouped


def carried(paths: Iterable[ScaledPath]) -> Amount:
    return sum(path.amount for path in paths)

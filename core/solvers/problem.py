"""A network scaled to whole numbers and indexed, as the solvers need it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from core.model.amounts import Amount, common_denominator, ratio, short_text, simplest
from core.model.network import Network
from core.model.results import Path
from core.model.wording import listed


class ScaledPath(NamedTuple):
    """A path between node positions, with its amount in the problem's units."""

    source: int
    sink: int
    amount: Amount
    arcs: tuple[int, ...]


@dataclass(frozen=True)
class Start:
    """Each path is still a path. Unless `is_answer`, together they may break any other rule."""

    rounds: list[list[ScaledPath]] = field(default_factory=list)
    is_answer: bool = False

    @property
    def paths(self) -> list[ScaledPath]:
        return [path for paths in self.rounds for path in paths]


@dataclass(frozen=True)
class Problem:
    """Demands and capacities are the network's times `scale`; costs are times `cost_scale`."""

    network: Network
    tails: list[int]
    heads: list[int]
    demand: list[int]
    capacity: list[int | None]
    cost: list[int]
    scale: Amount
    cost_scale: int
    surplus: bool

    @classmethod
    def of(cls, network: Network, surplus: bool | None = None) -> "Problem":
        """A `surplus` of None takes the network's own setting."""
        positions = network.positions
        demands = [node.demand for node in network.nodes]
        capacities = [arc.capacity for arc in network.arcs]
        costs = [arc.cost for arc in network.arcs]
        scale = common_denominator(demands + [c for c in capacities if c])
        demand, capacity = _whole(demands, scale), _whole(capacities, scale)
        # Amounts such as bits per second share a large factor, which floats would have to carry.
        if (shared := math.gcd(*demand, *filter(None, capacity)) or 1) > 1:
            demand, capacity = [d // shared for d in demand], [c and c // shared for c in capacity]
        cost_scale = common_denominator(costs)
        return cls(
            network=network,
            tails=[positions[arc.source] for arc in network.arcs],
            heads=[positions[arc.target] for arc in network.arcs],
            demand=demand,
            capacity=capacity,
            cost=_whole(costs, cost_scale),
            scale=ratio(scale, shared),
            cost_scale=cost_scale,
            surplus=network.surplus if surplus is None else bool(surplus),
        )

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

    def serving(self, sinks: Iterable[int]) -> "Problem":
        """Only these sinks have a demand, and supplies are upper limits."""
        demand = [min(amount, 0) for amount in self.demand]
        for sink in sinks:
            demand[sink] = self.demand[sink]
        return replace(self, demand=demand, surplus=True)

    def unscaled(self, amount: Amount) -> Amount:
        return ratio(amount, self.scale)

    def unscaled_cost(self, amount: Amount) -> Amount:
        return ratio(amount, self.scale * self.cost_scale)

    def text(self, amount: Amount) -> str:
        return short_text(self.unscaled(amount))

    def names(self, nodes: Sequence[int]) -> str:
        return listed([self.network.nodes[node].name for node in nodes])

    def arc_names(self, arcs: Sequence[int]) -> str:
        return listed([self.network.arc_name(arc) for arc in arcs], most=4)

    def ids(self, nodes: Iterable[int]) -> tuple[str | int, ...]:
        return tuple(self.network.nodes[node].id for node in nodes)

    def scaled_paths(self, paths: Iterable[Path]) -> list[ScaledPath]:
        at = self.network.positions
        return [
            ScaledPath(at[p.source], at[p.sink], simplest(p.amount * self.scale), p.arcs)
            for p in paths
        ]

    def unscaled_paths(self, paths: Iterable[ScaledPath]) -> tuple[Path, ...]:
        """Paths in the network's own ids and units, ordered by source and sink."""
        nodes = self.network.nodes
        return tuple(
            Path(nodes[source].id, nodes[sink].id, self.unscaled(amount), arcs)
            for source, sink, amount, arcs in sorted(paths)
        )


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

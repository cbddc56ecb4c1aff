"""The problem as the engines get it: the primitives in whole numbers, and what they imply."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

from core.model.amounts import Amount, common_denominator, ratio, short_text, simplest
from core.model.items import Commodity, Node, NodeId
from core.model.results import Path, path_of
from core.model.wording import listed
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.primitives import Primitives, Statement


@dataclass(frozen=True)
class Start:
    """A warm start: those paths of the plan that are still paths. They may break any limit."""

    rounds: list[list[ScaledPath]] = field(default_factory=list)
    is_answer: bool = False  # whether they solve the problem as they are
    lost: Amount = 0  # on the plan's other paths, in the network's units
    fallback: list[ScaledPath] = field(default_factory=list)  # a routing that keeps the rules

    @property
    def paths(self) -> list[ScaledPath]:
        return [path for paths in self.rounds for path in paths]


@dataclass(frozen=True, kw_only=True)
class Problem(Primitives[int]):
    """Its amounts are the network's times `scale`, and its costs are times `cost_scale`."""

    scale: Amount
    cost_scale: int

    @cached_property
    def sources(self) -> list[int]:
        return [node for node, demand in enumerate(self.demand) if demand < 0]

    @cached_property
    def sinks(self) -> list[int]:
        return [node for node, demand in enumerate(self.demand) if demand > 0]

    @property
    def total_supply(self) -> int:
        return -sum(self.demand[source] for source in self.sources)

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

    @property
    def node_count(self) -> int:
        return len(self.demand) - len(self.placements)

    @cached_property
    def location(self) -> list[int]:
        """The node at which each terminal lies."""
        return [*range(self.node_count), *(place.node for place in self.placements)]

    @cached_property
    def commodity(self) -> list[Commodity]:
        """The commodity of each terminal."""
        return [None] * self.node_count + [place.commodity for place in self.placements]

    @cached_property
    def _sources_by_commodity(self) -> dict[Commodity, list[int]]:
        grouped = defaultdict(list)
        for source in self.sources:
            grouped[self.commodity[source]].append(source)
        return dict(grouped)

    @cached_property
    def _sink_counts(self) -> Counter[Commodity]:
        return Counter(self.commodity[sink] for sink in self.sinks)

    def sources_of(self, sink: int) -> list[int]:
        """Returns the sources that have the sink's commodity."""
        return self._sources_by_commodity.get(self.commodity[sink], [])

    @cached_property
    def pair_count(self) -> int:
        return sum(len(self.sources_of(sink)) for sink in self.sinks)

    def costs_for(self, terminal: int) -> list[int]:
        """Returns each arc's cost for the terminal's commodity."""
        return self.own_costs.get(self.commodity[terminal], self.cost)

    @cached_property
    def has_negative_costs(self) -> bool:
        return any(min(costs, default=0) < 0 for costs in (self.cost, *self.own_costs.values()))

    def has_choice(self, sink: int) -> bool:
        """Tells whether a sink's amounts are open. One source or one sink mostly fixes them."""
        has_rivals = self._sink_counts[self.commodity[sink]] > 1 or self.surplus
        return (len(self.sources_of(sink)) > 1 and has_rivals) or self.pairs.paths_for(sink) > 1

    def may_go_short(self, sink: int) -> bool:
        return self.location[sink] in self.shortfall_arcs and sink not in self.pairs.orders

    def takes_all_from_one(self, sink: int) -> bool:
        """Tells whether the rules give a sink all of its demand from a single source."""
        return self.pairs.one_source and not self.may_go_short(sink)

    def is_whole(self, sink: int) -> bool:
        """Tells whether a sink has a single path."""
        has_one_source = self.takes_all_from_one(sink) or len(self.sources_of(sink)) <= 1
        return has_one_source and self.pairs.paths_for(sink) == 1

    @cached_property
    def has_choice_of_amounts(self) -> bool:
        return any(map(self.has_choice, self.sinks))

    @cached_property
    def sinks_are_whole(self) -> bool:
        return all(map(self.is_whole, self.sinks))

    @cached_property
    def amount_step(self) -> int:
        """What every path carries a multiple of, or 0 if amounts can be anything."""
        sizes: list[int] = []
        for sink in self.sinks:
            if self.is_whole(sink):
                sizes.append(self.demand[sink])
            elif self.has_choice(sink):
                return self.pairs.step or 0
            else:
                sizes += (self.demand[source] for source in self.sources_of(sink))
        return math.gcd(*sizes)

    def amount_range(self, source: int, sink: int) -> tuple[int, int]:
        """Returns the least and the most that a path of the pair carries, if it has one."""
        supply, demand = -self.demand[source], self.demand[sink]
        fixed, most = self.pairs.amounts.get((source, sink)), min(supply, demand)
        if fixed is not None:
            return fixed if self.pairs.most_paths == 1 else 0, fixed
        if self.takes_all_from_one(sink) and supply < demand:
            return 0, 0
        if self.is_whole(sink):
            return demand, demand if supply >= demand else 0
        return 0 if self.has_choice(sink) else most, most

    @property
    def has_cuts(self) -> bool:
        """Whether it is a plain flow problem, whose bounds a cut of the network proves."""
        return not self.placements and not self.shortfall_arcs

    @property
    def has_design_rules(self) -> bool:
        """Whether the loads are limited by more than the capacities."""
        return bool(self.minimum or self.open_limit)

    @property
    def has_design(self) -> bool:
        """Whether it matters which arcs are used at all, or how little they carry."""
        return self.has_design_rules or any(self.fixed_cost.values())

    @property
    def has_rules(self) -> bool:
        return self.pairs.has_rules or self.has_design_rules

    @cached_property
    def most_loads(self) -> list[int]:
        """What each arc can carry at most: all demand, or the supply where nothing else enters."""
        most = [0] * self.node_count
        for source in self.sources:
            most[self.location[source]] -= self.demand[source]
        for head in self.heads:
            most[head] = self.total_demand
        return [min(most[tail], self.total_demand) for tail in self.tails]

    def is_kept_by(self, paths: Sequence[ScaledPath]) -> bool:
        """Tells whether paths keep all the rules. The balances are assumed."""
        if not self.has_design_rules:
            return self.pairs.kept_by(paths)
        loads: dict[int, Amount] = defaultdict(int)
        for path in paths:
            for arc in path.arcs:
                loads[arc] += path.amount
        if self.open_limit and len(self.open_limit.arcs & loads.keys()) > self.open_limit.most:
            return False
        binding = (arc for arc in self.minimum if arc in loads or arc not in self.fixed_cost)
        return all(loads[arc] >= self.minimum[arc] for arc in binding) and self.pairs.kept_by(paths)

    def closing(self, arcs: Container[int]) -> "Problem":
        """Returns the problem in which these arcs are closed."""
        return replace(self, capacity=[0 if a in arcs else c for a, c in enumerate(self.capacity)])

    def with_shortfall(self, paths: list[ScaledPath]) -> list[ScaledPath]:
        """Adds a path from the shortfall's source for whatever the paths leave unmet."""
        if not self.shortfall_arcs:
            return paths
        sources = {self.commodity[source]: source for source in self.pairs.shortfall_sources}
        left: dict[int, Amount] = {t: self.demand[t] for t in self.sinks if self.may_go_short(t)}
        for path in (path for path in paths if path.sink in left):
            left[path.sink] -= path.amount
        return paths + [
            ScaledPath(sources[self.commodity[t]], t, x, (self.shortfall_arcs[self.location[t]],))
            for t, x in left.items()
            if x > 0
        ]

    def allows_shortfall_of(self, paths: list[ScaledPath]) -> bool:
        """Tells whether the paths leave no more of any product unmet than may be."""
        unmet: dict[int, Amount] = defaultdict(int)
        for path in self.with_shortfall(paths)[len(paths) :]:
            unmet[path.source] += path.amount
        return all(amount <= -self.demand[source] for source, amount in unmet.items())

    def without_shortfall(self, paths: Iterable[ScaledPath]) -> list[ScaledPath]:
        return [path for path in paths if path.source not in self.pairs.shortfall_sources]

    def serving(self, sinks: Iterable[int]) -> "Problem":
        """Returns the problem in which only these sinks have a demand, and supplies are limits."""
        demand = [min(amount, 0) for amount in self.demand]
        served = set(sinks)
        for sink in served:
            demand[sink] = self.demand[sink]
        return replace(self, demand=demand, surplus=True, pairs=self.pairs.for_sinks(served))

    def with_whole_supplies(self) -> "Problem":
        """Drops the part of each supply that could not be shipped in whole steps anyway."""
        step = self.pairs.step or 0
        if step <= 1 or not self.surplus:
            return self
        return replace(self, demand=[d + -d % step if d < -step else d for d in self.demand])

    def unscaled(self, amount: Amount) -> Amount:
        return ratio(amount, self.scale)

    def unscaled_cost(self, amount: Amount) -> Amount:
        return ratio(amount, self.scale * self.cost_scale)

    def text(self, amount: Amount) -> str:
        return short_text(self.unscaled(amount))

    @property
    def real_arc_count(self) -> int:
        return len(self.network.arcs)

    def real_arcs(self, arcs: Iterable[int]) -> tuple[int, ...]:
        """Keeps the arcs that are the network's own."""
        count = self.real_arc_count
        return tuple(arc for arc in arcs if arc < count) if len(self.tails) > count else tuple(arcs)

    def names(self, nodes: Sequence[int]) -> str:
        name, short = self.network.terminal_name, self.pairs.shortfall_sources
        ends = ((v, (self.nodes[v].id, self.commodity[v])) for v in nodes)
        return listed([self.nodes[v].name if v in short else name(*end) for v, end in ends])

    def arc_names(self, arcs: Sequence[int]) -> str:
        items = ((arc, self.items[arc]) for arc in arcs)
        names = [i.name if isinstance(i, Node) else self.network.arc_name(a) for a, i in items]
        return listed(names, most=4)

    def ids(self, nodes: Iterable[int]) -> tuple[NodeId, ...]:
        return tuple(self.nodes[v].id for v in nodes if v not in self.pairs.shortfall_sources)

    def scaled_paths(self, paths: Iterable[Path]) -> list[ScaledPath]:
        return [
            ScaledPath(
                self.terminal(path.source, path.commodity, is_sink=False),
                self.terminal(path.sink, path.commodity, is_sink=True),
                simplest(path.amount * self.scale),
                self.route_of(path.source, path.arcs),
            )
            for path in paths
        ]

    def unscaled_paths(self, paths: Iterable[ScaledPath]) -> tuple[Path, ...]:
        """Translates paths to the network's own ids and units, ordered by source and sink."""
        at, nodes, commodity = self.network.positions, self.nodes, self.commodity
        paths = self.without_shortfall(paths)
        ordered = sorted(paths, key=lambda path: (path.source, at[nodes[path.sink].id], path))
        return tuple(
            path_of(commodity[t], nodes[s].id, nodes[t].id, self.unscaled(x), self.real_arcs(arcs))
            for s, t, x, arcs in ordered
        )


def in_whole_numbers(statement: Statement) -> Problem:
    """Scales the amounts to the least whole numbers, and the costs to whole numbers."""
    pairs = statement.pairs
    amounts = [*statement.demand, *statement.capacity, pairs.step, *pairs.amounts.values()]
    amounts += statement.minimum.values()
    sizes = [amount for amount in set(amounts) if amount]
    denominator, own_costs = common_denominator(sizes), statement.own_costs
    cost_scale = common_denominator(chain(statement.cost, *own_costs.values()))
    # Amounts such as bits per second share a large factor, which floats would have to carry.
    scale = ratio(denominator, math.gcd(*_whole(sizes, denominator)) or 1)
    step, *fixed = _whole([pairs.step, *pairs.amounts.values()], scale)
    scaled = {
        "demand": _whole(statement.demand, scale),
        "capacity": _whole(statement.capacity, scale),
        "cost": _whole(statement.cost, cost_scale),
        "own_costs": {product: _whole(costs, cost_scale) for product, costs in own_costs.items()},
        "fixed_cost": {
            a: simplest(c * scale * cost_scale) for a, c in statement.fixed_cost.items()
        },
        "minimum": dict(zip(statement.minimum, _whole(list(statement.minimum.values()), scale))),
        "pairs": replace(pairs, step=step, amounts=dict(zip(pairs.amounts, fixed))),
    }
    return Problem(**{**vars(statement), **scaled}, scale=scale, cost_scale=cost_scale)


def _whole(amounts: list[Any], scale: Amount) -> list[Any]:
    """Scales amounts that thereby become whole. None stays None."""
    top, bottom = scale.numerator, scale.denominator
    return amounts if scale == 1 else [amount and amount * top // bottom for amount in amounts]


def merged(paths: Iterable[ScaledPath]) -> list[ScaledPath]:
    """Joins the paths that take the same arcs, and drops those that carry nothing."""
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

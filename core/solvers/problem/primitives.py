"""The few things in which every problem is stated. Features write them, and engines read them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, islice
from typing import Generic, NamedTuple

from core.model.amounts import Amount
from core.model.items import Arc, Commodity, Node, NodeId, Terminal
from core.model.network import Network
from core.model.terms import Rule
from core.solvers.problem.pair_limits import Number, PairLimits


class Placement(NamedTuple):
    """Where a terminal of a further commodity lies, and which commodity that is."""

    node: int
    commodity: Commodity


class OpenLimit(NamedTuple):
    """Paths may use at `most` so many of these `arcs`."""

    arcs: frozenset[int]
    most: int


@dataclass(frozen=True, kw_only=True)
class Primitives(Generic[Number]):
    """A directed graph with a balance at each node, and a limit and costs on each arc.

    Nodes and arcs are positions in lists. The network's own come first, and a feature may add more.

    A terminal is a position in `demand`. Each node is the terminal of the plain commodity there.
    The terminals of further commodities follow, and lie at the nodes that `placements` gives.
    """

    tails: list[int]
    heads: list[int]
    demand: list[Number]  # negative at a source
    surplus: bool  # whether supplies are upper limits
    capacity: list[Number | None]
    cost: list[Number]  # for each unit of load
    upgrade_cost: list[Amount]  # for each unit above the capacity
    pairs: PairLimits[Number]
    placements: Sequence[Placement] = ()
    own_costs: Mapping[Commodity, list[Number]] = field(default_factory=dict)  # in place of `cost`
    fixed_cost: Mapping[int, Amount] = field(default_factory=dict)  # for using an arc at all
    minimum: Mapping[int, Number] = field(default_factory=dict)  # with a fixed cost, only if used
    open_limit: OpenLimit | None = None
    shortfall_arcs: Mapping[int, int] = field(default_factory=dict)  # by the node that each enters
    # The rest only translates between the problem and its network.
    network: Network
    nodes: Sequence[Node]  # what each terminal stands for
    items: Sequence[Arc | Node]  # what each arc stands for
    exits: Mapping[NodeId, int]  # where the paths to each of the network's nodes end
    inner_arcs: Mapping[NodeId, int]  # the arc that a path takes in passing through a node
    last_arcs: Mapping[NodeId, int] = field(default_factory=dict)  # that end the paths to a node
    terminals: Mapping[Terminal, int] = field(default_factory=dict)  # of the further commodities
    ignored: tuple[Rule, ...] = ()  # the network's rules that are left out

    def own_items(self) -> Iterator[tuple[int, Arc | Node]]:
        """Yields each arc whose load is that of an arc or a node of the network, with that item."""
        return islice(enumerate(self.items), len(self.network.arcs) + len(self.inner_arcs))

    def terminal(self, id: NodeId, commodity: Commodity, is_sink: bool) -> int:
        """Translates one of the network's sources or sinks."""
        if commodity is not None:
            return self.terminals[id, commodity]
        return self.exits[id] if is_sink else self.network.positions[id]

    def route_of(self, source: NodeId, arcs: Sequence[int]) -> tuple[int, ...]:
        """Translates a route of the network, by adding the inner arcs of the nodes on it."""
        inner = self.inner_arcs
        if not inner and not self.last_arcs:
            return tuple(arcs)
        route = [inner[source]] if source in inner else []
        for arc in arcs:
            route.append(arc)
            if (node := self.network.arcs[arc].target) in inner:
                route.append(inner[node])
        return (*route, self.last_arcs[node]) if node in self.last_arcs else tuple(route)


Statement = Primitives[Amount]  # in the network's own units, before they are made whole


def with_terminals(statement: Statement, amounts: Mapping[Terminal, Amount]) -> Statement:
    """Adds terminals of further commodities. No node may be added to the graph afterwards."""
    network, first = statement.network, len(statement.demand)
    placements = [
        Placement(statement.terminal(id, None, is_sink=amount > 0), commodity)
        for (id, commodity), amount in amounts.items()
    ]
    return replace(
        statement,
        demand=[*statement.demand, *amounts.values()],
        placements=[*statement.placements, *placements],
        nodes=[*statement.nodes, *(network.node(id) for id, _ in amounts)],
        terminals={**statement.terminals, **dict(zip(amounts, count(first)))},
    )

"""The few things in which every problem is stated. Features write them, and engines read them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic

from core.model.amounts import Amount
from core.model.items import Arc, Node, NodeId
from core.model.network import Network
from core.solvers.problem.pair_limits import Number, PairLimits


@dataclass(frozen=True)
class Primitives(Generic[Number]):
    """A directed graph with a balance at each node, and a limit and costs on each arc.

    Nodes and arcs are positions in lists. The network's own come first, and a feature may add more.
    """

    tails: list[int]
    heads: list[int]
    demand: list[Number]  # negative at a source
    surplus: bool  # whether supplies are upper limits
    capacity: list[Number | None]
    cost: list[Number]  # for each unit of load
    upgrade_cost: list[Amount]  # for each unit above the capacity
    pairs: PairLimits[Number]
    # The rest only translates between the problem and its network.
    network: Network
    nodes: Sequence[Node]  # what each node stands for
    items: Sequence[Arc | Node]  # what each arc stands for
    exits: Mapping[NodeId, int]  # where the paths to each of the network's nodes end
    inner_arcs: Mapping[NodeId, int]  # the arc that a path takes in passing through a node

    def route_of(self, source: NodeId, arcs: Sequence[int]) -> tuple[int, ...]:
        """Translates a route of the network, by adding the inner arcs of the nodes on it."""
        inner = self.inner_arcs
        if not inner:
            return tuple(arcs)
        route = [inner[source]] if source in inner else []
        for arc in arcs:
            route.append(arc)
            if (node := self.network.arcs[arc].target) in inner:
                route.append(inner[node])
        return tuple(route)


Statement = Primitives[Amount]  # in the network's own units, before they are made whole

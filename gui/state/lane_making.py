"""Makes lanes between two sets of the document's nodes, from their positions."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from core.lanes import lanes
from core.model.amounts import Amount
from core.model.items import Arc, Node, NodeId
from gui.state.balances import supply_and_demand
from gui.state.document import Document, Edit
from gui.state.snapshot import Snapshot

SOURCES, SINKS, SITES = "Sources", "Sinks", "Sites"
SELECTED, OTHERS, EVERYONE = "Selected nodes", "The other nodes", "All nodes"
_SETS: dict[str, Callable[[Node], object]] = {
    SOURCES: lambda node: supply_and_demand(node)[0],
    SINKS: lambda node: supply_and_demand(node)[1],
    SITES: lambda node: node.fixed_cost is not None,
    "Transit nodes": lambda node: not any(supply_and_demand(node)),
}


def node_sets(document: Document, selected: Collection[int]) -> dict[str, list[NodeId]]:
    """Returns the sets of nodes to choose from, by title, leaving out the empty ones."""
    nodes = {slot: node for slot, node in enumerate(document.nodes) if node}
    sets = {
        SELECTED: [node.id for slot, node in nodes.items() if slot in selected],
        OTHERS: [node.id for slot, node in nodes.items() if selected and slot not in selected],
        **{title: [n.id for n in nodes.values() if holds(n)] for title, holds in _SETS.items()},
        EVERYONE: [node.id for node in nodes.values()],
    }
    return {title: ids for title, ids in sets.items() if ids}


class LaneRequest(NamedTuple):
    """The arguments of `core.lanes`."""

    sources: list[NodeId]
    targets: list[NodeId]
    rate: Amount
    per: str
    nearest: int | None
    road_factor: Amount
    capacity: Amount | None
    both_ways: bool

    def arcs(self, snapshot: Snapshot) -> tuple[Arc, ...]:
        """Returns the new arcs, or raises `InputError`. It may run on another thread."""
        return lanes(snapshot.without_orders, **self._asdict())


def add_lanes(document: Document, arcs: tuple[Arc, ...]) -> Edit:
    return Edit("Make lanes", arcs=dict(enumerate(arcs, len(document.arcs))))

"""A copy of the document at one moment, which other threads can read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.items import Arc, Commodity, Node, NodeId, Order, Pin
from core.model.network import Network
from core.model.results import Path
from core.model.settings import question
from gui.state.balances import supply_and_demand

_GONE = -1  # the position of a deleted arc


class Pair(NamedTuple):
    """The slots of a source and a sink, with the product's name or the order's slot, if any."""

    source: int
    sink: int
    commodity: Commodity = None

    @property
    def ends(self) -> tuple[int, int]:
        return self.source, self.sink

    @property
    def product(self) -> str | None:
        return self.commodity if isinstance(self.commodity, str) else None

    @property
    def order(self) -> int | None:
        return self.commodity if isinstance(self.commodity, int) else None


@dataclass(frozen=True)
class Snapshot:
    """The document's slots at one revision. It is cheap to take, since the rest is built lazily.

    `prepaid` has the fixed costs of the sites that a what-if forces open, which `nodes` then lack.
    """

    nodes: list[Node | None]
    arcs: list[Arc | None]
    orders: list[Order | None]
    header: Network
    revision: int
    prepaid: Mapping[int, Amount] = field(default_factory=dict)

    def asks_the_same(self, revision: int, header: Network) -> bool:
        """Tells whether a result for this snapshot also answers the document in that state."""
        same_question = question(self.header.settings) == question(header.settings)
        return self.revision == revision and same_question

    @cached_property
    def network(self) -> Network:
        orders = tuple(
            replace(order, arcs=self._in_positions(order.arcs)) if order.arcs else order
            for order in filter(None, self.orders)
        )
        return replace(self.without_orders, orders=orders) if orders else self.without_orders

    @cached_property
    def without_orders(self) -> Network:
        """The rest of the network, which is quick to build however many orders there are."""
        nodes, arcs = filter(None, self.nodes), filter(None, self.arcs)
        return replace(self.header, nodes=tuple(nodes), arcs=tuple(arcs), pins=self._pins())

    def _pins(self) -> tuple[Pin, ...]:
        """Returns the header's pins with their arcs translated from slots to positions."""
        return tuple(
            replace(pin, arcs=self._in_positions(pin.arcs)) if pin.arcs else pin
            for pin in self.header.pins
        )

    def _in_positions(self, route: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(self._arc_positions.get(slot, _GONE) for slot in route)

    @cached_property
    def _arc_positions(self) -> dict[int, int]:
        return {slot: position for position, slot in enumerate(self.arc_slots)}

    @cached_property
    def node_slots(self) -> dict[NodeId, int]:
        return {node.id: slot for slot, node in enumerate(self.nodes) if node}

    @cached_property
    def arc_slots(self) -> list[int]:
        """The slot of each of the network's arcs."""
        return [slot for slot, arc in enumerate(self.arcs) if arc]

    @cached_property
    def order_slots(self) -> list[int]:
        """The slot of each of the network's orders."""
        return [slot for slot, order in enumerate(self.orders) if order]

    @cached_property
    def supplies(self) -> dict[int, Amount]:
        """What each node sends over all products and orders, if it sends anything."""
        sent = {slot: supply_and_demand(node)[0] for slot, node in enumerate(self.nodes) if node}
        for order in filter(None, self.orders):
            sent[self.node_slots[order.source]] += order.amount
        return {slot: amount for slot, amount in sent.items() if amount}

    def pair_of(self, path: Path) -> Pair:
        commodity = path.product if path.order is None else self.order_slots[path.order]
        return Pair(self.node_slots[path.source], self.node_slots[path.sink], commodity)

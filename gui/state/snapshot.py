"""A copy of the document at one moment, which other threads can read."""

from dataclasses import dataclass, replace
from functools import cached_property

from core.model.items import Arc, Node, NodeId, Pin
from core.model.network import Network
from core.model.settings import question

Pair = tuple[int, int]  # the slots of a source and a sink
_GONE = -1  # the position of a deleted arc


@dataclass(frozen=True)
class Snapshot:
    """The document's slots at one revision. It is cheap to take, since the rest is built lazily."""

    nodes: list[Node | None]
    arcs: list[Arc | None]
    header: Network
    revision: int

    def asks_the_same(self, revision: int, header: Network) -> bool:
        """Tells whether a result for this snapshot also answers the document in that state."""
        same_question = question(self.header.settings) == question(header.settings)
        return self.revision == revision and same_question

    @cached_property
    def network(self) -> Network:
        nodes, arcs = filter(None, self.nodes), filter(None, self.arcs)
        return replace(self.header, nodes=tuple(nodes), arcs=tuple(arcs), pins=self._pins())

    def _pins(self) -> tuple[Pin, ...]:
        """Returns the header's pins with their arcs translated from slots to positions."""
        pins = self.header.pins
        if not any(pin.arcs for pin in pins):
            return pins
        position_of = {slot: position for position, slot in enumerate(self.arc_slots)}
        routes = (pin.arcs and tuple(position_of.get(a, _GONE) for a in pin.arcs) for pin in pins)
        return tuple(replace(pin, arcs=route) for pin, route in zip(pins, routes))

    @cached_property
    def node_slots(self) -> dict[NodeId, int]:
        return {node.id: slot for slot, node in enumerate(self.nodes) if node}

    @cached_property
    def arc_slots(self) -> list[int]:
        """The slot of each of the network's arcs."""
        return [slot for slot, arc in enumerate(self.arcs) if arc]

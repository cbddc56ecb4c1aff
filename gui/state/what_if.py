"""A what-if, which closes arcs and nodes or scales the demand without editing the document."""

from dataclasses import dataclass, replace

from core.model.amounts import Amount
from core.model.closures import Closure, closed
from core.model.growth import grown, growth_text
from core.model.wording import listed
from gui.state.answer import Answer
from gui.state.balances import supply_and_demand
from gui.state.document import Document, Edit
from gui.state.snapshot import Snapshot


def grown_text(percent: Amount) -> str:
    """Names the supply too, since it grows even where it is only an upper limit."""
    return f"{growth_text(percent)} and supply"


@dataclass(frozen=True)
class WhatIf:
    """The closed slots and the growth of a what-if. `before` is the answer to compare it with."""

    before: Answer | None = None
    nodes: frozenset[int] = frozenset()
    arcs: frozenset[int] = frozenset()
    growth: Amount = 0  # in percent

    @classmethod
    def of(cls, closure: Closure, snapshot: Snapshot) -> "WhatIf":
        nodes = frozenset(snapshot.node_slots[id] for id in closure.nodes)
        arcs = frozenset(() if nodes else (snapshot.arc_slots[arc] for arc in closure.arcs))
        return cls(None, nodes, arcs)

    @property
    def closes_something(self) -> bool:
        return bool(self.nodes or self.arcs)

    @property
    def keeping(self) -> str:
        """The name of the edit that makes this what-if permanent."""
        if self.growth and self.closes_something:
            return "Keep both"
        return "Keep growth" if self.growth else "Keep closed"

    def closed_arcs(self, document: Document) -> set[int]:
        return document.arcs_at(self.nodes) | self.arcs

    def closes_a_sink(self, document: Document) -> bool:
        nodes = map(document.node, self.nodes)
        return any(supply_and_demand(n)[1] or document.orders.arriving(n.id) for n in nodes)

    def text(self, document: Document) -> str:
        """Returns a phrase such as "with A – B closed and 10% more demand and supply"."""
        names = [document.name(slot) for slot in sorted(self.nodes)] + self._arc_names(document)
        parts = [f"{listed(names, most=3)} closed"] if names else []
        parts += [grown_text(self.growth)] if self.growth else []
        return f"with {listed(parts)}"

    def _arc_names(self, document: Document) -> list[str]:
        slots = sorted(self.arcs)
        if len(slots) == 2 and document.ends(slots[0]) == document.ends(slots[1])[::-1]:
            return [document.arc_name(slots[0]).replace(" → ", " – ")]
        return [document.arc_name(slot) for slot in slots]

    def edit(self, document: Document) -> Edit:
        snapshot = self.applied(document)
        return Edit(
            self.keeping,
            dict(enumerate(snapshot.nodes)),
            dict(enumerate(snapshot.arcs)),
            snapshot.header,
            dict(enumerate(snapshot.orders)),
        )

    def applied(self, document: Document) -> Snapshot:
        """Returns a snapshot with the what-if applied and any given flow dropped."""
        snapshot, arcs = document.snapshot(), self.closed_arcs(document)
        closure = Closure(
            arcs=tuple(n for n, slot in enumerate(snapshot.arc_slots) if slot in arcs),
            nodes=tuple(document.node(slot).id for slot in self.nodes),
        )
        # The pins keep naming their arcs by slot.
        network = closed(replace(snapshot.network, pins=snapshot.header.pins), closure)
        network = grown(network, self.growth) if self.growth else network
        for node in network.nodes:
            snapshot.nodes[snapshot.node_slots[node.id]] = node
        for slot, arc in zip(snapshot.arc_slots, network.arcs):
            snapshot.arcs[slot] = arc if arc.flow is None else replace(arc, flow=None)
        for slot, order in zip(snapshot.order_slots, network.orders):
            if order.arcs:
                order = replace(order, arcs=document.order(slot).arcs)
            snapshot.orders[slot] = order
        return replace(snapshot, header=replace(network, nodes=(), arcs=(), orders=()))

"""A what-if, which closes items, decides on sites or scales the demand, and edits nothing."""

from dataclasses import dataclass, replace

from core.model.amounts import Amount
from core.model.closures import Closure, closed
from core.model.growth import grown, growth_text
from core.model.wording import listed
from core.reports.lines import cost_text
from gui.state.answer import Answer
from gui.state.balances import supply_and_demand
from gui.state.document import Document, Edit
from gui.state.snapshot import Snapshot


def grown_text(percent: Amount) -> str:
    """Names the supply too, since it grows even where it is only an upper limit."""
    return f"{growth_text(percent)} and supply"


@dataclass(frozen=True)
class WhatIf:
    """The closed slots and the growth of a what-if. `before` is the answer to compare it with.

    `open_sites` and `closed_sites` are forced to be so, and `max_open` replaces the network's.
    """

    before: Answer | None = None
    nodes: frozenset[int] = frozenset()
    arcs: frozenset[int] = frozenset()
    growth: Amount = 0  # in percent
    open_sites: frozenset[int] = frozenset()
    closed_sites: frozenset[int] = frozenset()
    max_open: int | None = None

    @classmethod
    def of(cls, closure: Closure, snapshot: Snapshot) -> "WhatIf":
        nodes = frozenset(snapshot.node_slots[id] for id in closure.nodes)
        arcs = frozenset(() if nodes else (snapshot.arc_slots[arc] for arc in closure.arcs))
        return cls(None, nodes, arcs)

    @property
    def closes_something(self) -> bool:
        return bool(self.nodes or self.arcs)

    @property
    def decides_on_sites(self) -> bool:
        return bool(self.open_sites or self.closed_sites) or self.max_open is not None

    def forcing(self, sites: frozenset[int], is_open: bool) -> "WhatIf":
        """Returns the what-if with these sites forced too, whatever it did to them before."""
        opened, shut = self.open_sites - sites, self.closed_sites - sites
        if is_open:
            return replace(
                self, nodes=self.nodes - sites, open_sites=opened | sites, closed_sites=shut
            )
        return replace(self, open_sites=opened, closed_sites=shut | sites)

    def most_open(self, document: Document) -> int | None:
        """Returns the limit on open sites, those that are forced open included."""
        return document.header.max_open if self.max_open is None else self.max_open

    @property
    def keeping(self) -> str:
        """The name of the edit that makes this what-if permanent."""
        closes = self.closes_something or self.closed_sites
        if self.max_open is not None or (self.decides_on_sites and self.growth):
            return "Adopt this plan"
        if self.open_sites:
            return "Adopt this plan" if closes else "Keep open"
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
        shut = [document.name(slot) for slot in sorted(self.nodes | self.closed_sites)]
        opened = [document.name(slot) for slot in sorted(self.open_sites)]
        states = {"open": opened, "closed": shut + self._arc_names(document)}
        parts = [f"{listed(names, most=3)} {state}" for state, names in states.items() if names]
        parts += [] if self.max_open is None else [f"a limit of {self.max_open:,}"]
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
            # Undo must bring back the earlier plan, even if the network has this limit already.
            drops_plan=self.max_open is not None,
            warning=self._no_choice_text(document, sum(snapshot.prepaid.values())),
        )

    def _no_choice_text(self, document: Document, paid: Amount) -> str:
        if not self.open_sites:
            return ""
        names = listed([document.name(slot) for slot in sorted(self.open_sites)], most=3)
        text = f"The fixed cost of {names} is now paid in any case, so it is taken out of the "
        text += f"network: costs leave out that {cost_text(paid, document.header.currency)}."
        if (most := self.most_open(document)) is not None:
            text += f" At most {most - len(self.open_sites):,} of the other sites may open."
        return text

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
        header = replace(network, nodes=(), arcs=(), orders=())
        return self._with_sites_decided(replace(snapshot, header=header), document)

    def _with_sites_decided(self, snapshot: Snapshot, document: Document) -> Snapshot:
        """Gives closed sites no capacity. An open one is paid for, and so is no longer a choice."""
        nodes, prepaid = snapshot.nodes, {}
        for slot in self.open_sites | self.closed_sites:
            if (node := nodes[slot]) and slot in self.closed_sites:
                nodes[slot] = replace(node, capacity=0)
            elif node:
                prepaid[slot], nodes[slot] = node.fixed_cost or 0, replace(node, fixed_cost=None)
        most = self.most_open(document)
        header = replace(snapshot.header, max_open=most and most - len(prepaid))
        return replace(snapshot, header=header, prepaid=prepaid)

"""The document's orders in their slots, indexed so that an edit never has to search them all."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.items import Arc, NodeId, Order


class Followed(NamedTuple):
    """An edit's changes to the orders, with those that it loses or unpins as a side effect."""

    changes: dict[int, Order | None]
    lost: list[Order]
    unpinned: list[Order]


class OrderBook:
    """Orders by slot, with their count and total. A pinned route names its arcs by slot."""

    def __init__(self, orders: Iterable[Order] = ()) -> None:
        self.slots: list[Order | None] = []
        self.count = 0
        self.total: Amount = 0
        self._leaving: dict[NodeId, set[int]] = defaultdict(set)
        self._arriving: dict[NodeId, set[int]] = defaultdict(set)
        self.pinned_over: dict[int, set[int]] = {}  # only the arcs that have any
        for slot, order in enumerate(orders):
            self.put(slot, order)

    def get(self, slot: int) -> Order | None:
        return self.slots[slot] if slot < len(self.slots) else None

    def filled(self) -> list[int]:
        return [slot for slot, order in enumerate(self.slots) if order]

    def leaving(self, id: NodeId) -> Collection[int]:
        return self._leaving.get(id, ())

    def arriving(self, id: NodeId) -> Collection[int]:
        return self._arriving.get(id, ())

    def at(self, ids: Iterable[NodeId]) -> set[int]:
        """Returns the slots of the orders that start or end at any of these nodes."""
        return {slot for id in ids for slot in (*self.leaving(id), *self.arriving(id))}

    def between(self, source: NodeId, sink: NodeId) -> list[int]:
        return sorted(self._leaving[source] & self._arriving[sink])

    def amount_of(self, slots: Iterable[int]) -> Amount:
        return sum(order.amount for slot in slots if (order := self.slots[slot]))

    def put(self, slot: int, order: Order | None) -> None:
        """Fills or empties a slot. Only the document calls this."""
        self.slots += [None] * (slot + 1 - len(self.slots))
        if old := self.slots[slot]:
            self.count, self.total = self.count - 1, self.total - old.amount
            self._leaving[old.source].remove(slot)
            self._arriving[old.sink].remove(slot)
            for arc in old.arcs or ():
                self.pinned_over[arc].remove(slot)
                if not self.pinned_over[arc]:
                    del self.pinned_over[arc]
        self.slots[slot] = order
        if order:
            self.count, self.total = self.count + 1, self.total + order.amount
            self._leaving[order.source].add(slot)
            self._arriving[order.sink].add(slot)
            for arc in order.arcs or ():
                self.pinned_over.setdefault(arc, set()).add(slot)

    def followed(
        self,
        changes: Mapping[int, Order | None],
        gone: Collection[NodeId],
        edited_arcs: Iterable[int],
        arc_after: Callable[[int], Arc | None],
    ) -> Followed:
        """Completes an edit, so that every order still has its ends and any pinned route holds.

        `gone` has the ids of the nodes that the edit deletes, and `arc_after` gives the content of
        an arc's slot once it is made.
        """
        done = Followed(dict(changes), [], [])
        rerouted = (slot for arc in edited_arcs for slot in self.pinned_over.get(arc, ()))
        for slot in sorted({*changes, *self.at(gone), *rerouted}):
            if not (order := changes[slot] if slot in changes else self.slots[slot]):
                continue
            if order.source in gone or order.sink in gone:
                done.changes[slot] = None
                done.lost.append(order)
            elif order.arcs is not None and not _has_its_route(order, arc_after):
                done.changes[slot] = replace(order, arcs=None)
                done.unpinned.append(order)
        return done


def _has_its_route(order: Order, arc_in: Callable[[int], Arc | None]) -> bool:
    """Tells whether the pinned arcs form a simple path from the order's source to its sink."""
    stops = [order.source]
    for arc in map(arc_in, order.arcs or ()):
        if not arc or arc.source != stops[-1] or arc.target in stops:
            return False
        stops.append(arc.target)
    return stops[-1] == order.sink

"""The one selection that the canvas, the tables and the charts share."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from gui.state.document import Document, Edit, Kind
from gui.state.snapshot import Pair


class Selection(QObject):
    """The selected nodes, arcs and pairs.

    Paths are selected by pair, to outlast a new routing. An order is selected by its pair too.
    """

    changed = Signal()
    pointed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.nodes: frozenset[int] = frozenset()
        self.arcs: frozenset[int] = frozenset()
        self.pairs: frozenset[Pair] = frozenset()
        self.orders: frozenset[int] = frozenset()  # those of `pairs`, if no item is selected
        self.pointed_pair: Pair | None = None
        document.replaced.connect(self.clear)
        document.changed.connect(self._forget_deleted)

    def set(
        self, nodes: Iterable[int] = (), arcs: Iterable[int] = (), pairs: Iterable[Pair] = ()
    ) -> None:
        """Replaces the selection, skipping deleted items, which an outdated result may name."""
        document = self._document
        chosen = (
            frozenset(slot for slot in nodes if document.nodes[slot]),
            frozenset(slot for slot in arcs if document.arcs[slot]),
            frozenset(filter(None, map(self._as_it_is_now, pairs))),
        )
        if chosen != (self.nodes, self.arcs, self.pairs):
            self.nodes, self.arcs, self.pairs = chosen
            slots = () if self.holds_items() else (pair.order for pair in self.pairs)
            self.orders = frozenset(slot for slot in slots if slot is not None)
            self.changed.emit()

    def _as_it_is_now(self, pair: Pair) -> Pair | None:
        """Follows an order to its present ends, or returns None if it has been deleted."""
        if (slot := pair.order) is None:
            return pair
        return self._document.pair_of(slot) if self._document.orders.get(slot) else None

    def slots(self, kind: Kind) -> frozenset[int]:
        return self.nodes if kind == "node" else self.arcs if kind == "arc" else self.orders

    def holds_items(self) -> bool:
        return bool(self.nodes or self.arcs)

    def clear(self) -> None:
        self.point_at(None)
        self.set()

    def point_at(self, pair: Pair | None) -> None:
        if pair != self.pointed_pair:
            self.pointed_pair = pair
            self.pointed.emit()

    def _forget_deleted(self, before: Edit) -> None:
        is_apart = self.nodes.isdisjoint(before.nodes) and self.arcs.isdisjoint(before.arcs)
        if before.orders or not is_apart:
            self.set(self.nodes, self.arcs, self.pairs)

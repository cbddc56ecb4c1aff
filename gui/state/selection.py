"""The one selection that the canvas, the tables and the charts share."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from gui.state.document import Document, Edit
from gui.state.snapshot import Pair


class Selection(QObject):
    """The selected nodes, arcs and pairs. Paths are selected by pair, to outlast a new routing."""

    changed = Signal()
    pointed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.nodes: frozenset[int] = frozenset()
        self.arcs: frozenset[int] = frozenset()
        self.pairs: frozenset[Pair] = frozenset()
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
            frozenset(pairs),
        )
        if chosen != (self.nodes, self.arcs, self.pairs):
            self.nodes, self.arcs, self.pairs = chosen
            self.changed.emit()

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
        if not (self.nodes.isdisjoint(before.nodes) and self.arcs.isdisjoint(before.arcs)):
            self.set(self.nodes, self.arcs, self.pairs)

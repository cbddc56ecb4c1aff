"""The network being edited, with its undo stack. Nothing else writes to it.

Nodes and arcs live in numbered slots that never shift: deleting leaves None behind, and undo
refills the same slot. So an edit costs the same in any size of network, and order is kept.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.model.amounts import Amount
from core.model.fields import arc_terms, network_terms, node_terms
from core.model.items import Arc, Node
from core.model.network import Network
from gui.state.snapshot import Snapshot

Item = TypeVar("Item", Node, Arc)


@dataclass(frozen=True)
class Edit:
    """New contents for some slots. `header` is a network without items: its name and settings."""

    name: str
    nodes: dict[int, Node | None] = field(default_factory=dict)
    arcs: dict[int, Arc | None] = field(default_factory=dict)
    header: Network | None = None
    merges: bool = False  # with the previous edit of the same name and nodes, as nudges do


class Document(QObject):
    changed = Signal(Edit)  # carries what the changed slots held before
    replaced = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.undo_stack = QUndoStack(self)
        self.revision = 0  # counts the changes that can alter a result
        self.replace(Network())

    def replace(self, network: Network, path: Path | None = None) -> None:
        """Starts over with `network`, whose nodes must all have positions. Save writes `path`."""
        self.path = path
        self.header = replace(network, nodes=(), arcs=())
        self.nodes: list[Node | None] = list(network.nodes)
        self.arcs: list[Arc | None] = list(network.arcs)
        self.slot_of = dict(network.positions)
        self.incident: dict[int, set[int]] = defaultdict(set)
        for slot, arc in enumerate(network.arcs):
            self.incident[self.slot_of[arc.source]].add(slot)
            self.incident[self.slot_of[arc.target]].add(slot)
        self.arc_count = len(network.arcs)
        self.supply: Amount = network.total_supply
        self.demand: Amount = network.total_demand
        self.revision += 1
        self.undo_stack.clear()
        self.replaced.emit()

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def node(self, slot: int) -> Node:
        return _present(self.nodes[slot])

    def arc(self, slot: int) -> Arc:
        return _present(self.arcs[slot])

    def node_slots(self) -> list[int]:
        return [slot for slot, node in enumerate(self.nodes) if node]

    def arc_slots(self) -> list[int]:
        return [slot for slot, arc in enumerate(self.arcs) if arc]

    def ends(self, slot: int) -> tuple[int, int]:
        arc = self.arc(slot)
        return self.slot_of[arc.source], self.slot_of[arc.target]

    def arc_name(self, slot: int) -> str:
        return " → ".join(self.node(end).name for end in self.ends(slot))

    def arcs_at(self, nodes: Iterable[int]) -> set[int]:
        return set().union(*(self.incident[node] for node in nodes))

    def given_flow(self) -> dict[int, Amount]:
        return {slot: arc.flow for slot, arc in enumerate(self.arcs) if arc and arc.flow}

    def snapshot(self) -> Snapshot:
        return Snapshot(list(self.nodes), list(self.arcs), self.header, self.revision)

    def commit(self, edit: Edit) -> None:
        """Makes an edit as one undo step, unless it changes nothing."""
        nodes, arcs = _differing(edit.nodes, self.nodes), _differing(edit.arcs, self.arcs)
        header = None if edit.header == self.header else edit.header
        if nodes or arcs or header:
            self.undo_stack.push(
                _Command(self, replace(edit, nodes=nodes, arcs=arcs, header=header))
            )

    def _apply(self, edit: Edit) -> Edit:
        """Returns the edit that undoes this one."""
        self.nodes += [None] * (max(edit.nodes, default=-1) + 1 - len(self.nodes))
        self.arcs += [None] * (max(edit.arcs, default=-1) + 1 - len(self.arcs))
        before = replace(
            edit,
            nodes={slot: self.nodes[slot] for slot in edit.nodes},
            arcs={slot: self.arcs[slot] for slot in edit.arcs},
            header=edit.header and self.header,
        )
        for slot in edit.arcs:
            self._put_arc(slot, None)
        for slot, node in edit.nodes.items():
            self._put_node(slot, node)
        for slot, arc in edit.arcs.items():
            self._put_arc(slot, arc)
        self.header = edit.header or self.header
        if _alters_problem(before, edit):
            self.revision += 1
        self.changed.emit(before)
        return before

    def _put_node(self, slot: int, node: Node | None) -> None:
        if old := self.nodes[slot]:
            del self.slot_of[old.id]
            self.supply -= max(-old.demand, 0)
            self.demand -= max(old.demand, 0)
        self.nodes[slot] = node
        if node:
            self.slot_of[node.id] = slot
            self.supply += max(-node.demand, 0)
            self.demand += max(node.demand, 0)

    def _put_arc(self, slot: int, arc: Arc | None) -> None:
        if self.arcs[slot]:
            self.arc_count -= 1
            for end in self.ends(slot):
                self.incident[end].discard(slot)
        self.arcs[slot] = arc
        if arc:
            self.arc_count += 1
            for end in self.ends(slot):
                self.incident[end].add(slot)


def _present(item: Item | None) -> Item:
    if item is None:
        raise KeyError("the slot is empty")
    return item


def _differing(new: dict[int, Item | None], old: list[Item | None]) -> dict[int, Item | None]:
    return {slot: item for slot, item in new.items() if slot >= len(old) or old[slot] != item}


def _alters_problem(before: Edit, after: Edit) -> bool:
    """Moving and renaming, for instance, leave a result valid."""
    return (
        any(_differ(before.nodes[slot], new, node_terms) for slot, new in after.nodes.items())
        or any(_differ(before.arcs[slot], new, arc_terms) for slot, new in after.arcs.items())
        or _differ(before.header, after.header, network_terms)
    )


def _differ(old: object, new: object, terms: Callable[[Any], object]) -> bool:
    if old is None or new is None:
        return old is not new
    return terms(old) != terms(new)


class _Command(QUndoCommand):
    def __init__(self, document: Document, edit: Edit) -> None:
        super().__init__(edit.name)
        self._document, self._next = document, edit

    def redo(self) -> None:
        self._next = self._document._apply(self._next)

    def undo(self) -> None:
        self.redo()

    def id(self) -> int:
        return 1 if self._next.merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        # Both are applied by now, and this one already holds the state before either.
        return isinstance(other, _Command) and other._next.nodes.keys() == self._next.nodes.keys()

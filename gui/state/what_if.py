"""Arcs and nodes that are closed for a moment, to see what that would do."""

from dataclasses import dataclass, replace

from core.model.wording import listed
from gui.state.answer import Answer
from gui.state.document import Document, Edit
from gui.state.snapshot import Snapshot


@dataclass(frozen=True)
class WhatIf:
    before: Answer | None
    nodes: frozenset[int] = frozenset()
    arcs: frozenset[int] = frozenset()

    def closed_arcs(self, document: Document) -> set[int]:
        return document.arcs_at(self.nodes) | self.arcs

    def names(self, document: Document) -> str:
        nodes = [document.node(slot).name for slot in sorted(self.nodes)]
        return listed(nodes + [document.arc_name(slot) for slot in sorted(self.arcs)], most=3)

    def edit(self, document: Document) -> Edit:
        """A closed sink needs nothing, so supply is left over. A given flow no longer holds."""
        edit = Edit("Keep closed")
        for slot, arc in enumerate(document.arcs):
            if arc and arc.flow is not None:
                edit.arcs[slot] = replace(arc, flow=None)
        for slot in self.closed_arcs(document):
            edit.arcs[slot] = replace(document.arc(slot), capacity=0, flow=None)
        for slot in self.nodes:
            if (node := document.node(slot)).demand > 0:
                edit.nodes[slot] = replace(node, demand=0)
        return replace(edit, header=replace(document.header, surplus=True)) if edit.nodes else edit

    def applied(self, document: Document) -> Snapshot:
        snapshot, edit = document.snapshot(), self.edit(document)
        for slot, node in edit.nodes.items():
            snapshot.nodes[slot] = node
        for slot, arc in edit.arcs.items():
            snapshot.arcs[slot] = arc
        return replace(snapshot, header=edit.header or snapshot.header)

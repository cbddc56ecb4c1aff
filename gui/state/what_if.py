"""Arcs and nodes that are closed for a moment, to see what that would do."""

from dataclasses import dataclass, replace

from core.model.wording import listed
from gui.state.answer import Answer
from gui.state.document import Document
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

    def applied(self, document: Document) -> Snapshot:
        """A closed sink needs nothing, and a given flow no longer holds."""
        snapshot = document.snapshot()
        for slot, arc in enumerate(snapshot.arcs):
            if arc and arc.flow is not None:
                snapshot.arcs[slot] = replace(arc, flow=None)
        for slot in self.closed_arcs(document):
            snapshot.arcs[slot] = replace(document.arc(slot), capacity=0, flow=None)
        sinks = [slot for slot in self.nodes if document.node(slot).demand > 0]
        for slot in sinks:
            snapshot.nodes[slot] = replace(document.node(slot), demand=0)
        return (
            replace(snapshot, header=replace(snapshot.header, surplus=True)) if sinks else snapshot
        )

"""Builds the overlays for what-ifs and for the harm that each outage does."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from core.model.amounts import Amount, brief_text, percent_text
from core.model.outages import Case, Outages, worst_first
from core.reports.outages import verdict
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import balance_text
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, by_amount
from gui.state.document import Document
from gui.state.snapshot import Snapshot
from gui.state.what_if import WhatIf, grown_text
from gui.theme import Theme

_MOST_CLOSED_LABELS = 2
_FAILURE_WIDTH = 9
_WIDEST_DETOUR = 0.45  # of the widest stroke


def mark_growth(overlay: Overlay, percent: Amount, grown: Snapshot, theme: Theme) -> None:
    """Labels the nodes with the what-if's grown amounts, which the document does not have."""
    overlay.legend.insert(0, LegendEntry(f"With {grown_text(percent)}", theme.accent, "none"))
    for slot, node in enumerate(grown.nodes):
        if node and (text := balance_text(node, grown.header.unit, overlay.product)):
            overlay.node_notes.setdefault(slot, text)


def mark_closed(overlay: Overlay, what_if: WhatIf, document: Document, theme: Theme) -> None:
    """Marks the arcs and nodes that a what-if closes."""
    closed = what_if.closed_arcs(document)
    overlay.strokes = [s._replace(arcs=np.setdiff1d(s.arcs, list(closed))) for s in overlay.strokes]
    overlay.strokes.append(Stroke(slots_of(closed), theme.alarm, 5, dashed=True))
    overlay.add_rings(theme.text, what_if.nodes)
    overlay.node_notes.update(dict.fromkeys(what_if.nodes, "closed"))
    overlay.legend.append(LegendEntry("Closed for now", theme.alarm, "dotted"))
    if len(what_if.arcs) <= _MOST_CLOSED_LABELS:
        overlay.alarms = dict.fromkeys([*sorted(what_if.arcs)[:1], *overlay.alarms])
    overlay.arc_text = _closed_or(closed, overlay.arc_text)


def _closed_or(
    closed: set[int], text: Callable[[int], str | None] | None
) -> Callable[[int], str | None]:
    """Wraps an arc text function, so that closed arcs read "closed"."""
    return lambda slot: "closed" if slot in closed else text(slot) if text else None


def harm_overlay(study: Outages, snapshot: Snapshot, theme: Theme) -> Overlay:
    """Colours each link or node by what its failure does, unless the plan is unaffected."""
    colours = {
        "Cut off": theme.alarm,
        "Breaks a rule": theme.pairs[3],
        "Overloads": theme.pairs[1],
        "Undecided": theme.pairs[4],
        "Goes short": theme.pairs[5],
        "Fits": theme.loads[1],
    }
    meanings = {"Cut off": "Cuts demand off", "Fits": "Fits after a repair"}
    cases = [case for case in worst_first(study.cases) if case.fit != "fits" or case.moved]
    by_verdict: dict[str, list[Case]] = defaultdict(list)
    for case in cases:
        by_verdict[verdict(case)].append(case)
    overlay = Overlay(legend=[LegendEntry("Its failure:", theme.muted, "none")])
    mark = _mark_links if study.of == "links" else _mark_nodes
    for name, colour in reversed(colours.items()):
        if own := by_verdict[name]:
            mark(overlay, own, snapshot, colour)
            text = meanings.get(name, name)
            overlay.legend.insert(
                1, LegendEntry(text, colour, "line" if study.of == "links" else "ring")
            )
    failing = [case for case in cases if case.fit != "fits"]
    if study.of == "links":
        texts = {snapshot.arc_slots[case.arcs[0]]: _harm_text(case) for case in cases}
        overlay.alarms = [snapshot.arc_slots[case.arcs[0]] for case in failing]
        overlay.busy_arcs, overlay.arc_text = texts, lambda slot: texts.get(slot, "")
    else:
        overlay.node_notes = {snapshot.node_slots[c.nodes[0]]: _harm_text(c) for c in cases}
        overlay.node_alarms = [snapshot.node_slots[case.nodes[0]] for case in failing]
        overlay.arc_text = lambda slot: ""
    return overlay


def _mark_links(overlay: Overlay, cases: list[Case], snapshot: Snapshot, colour: str) -> None:
    arcs = slots_of([snapshot.arc_slots[arc] for case in cases for arc in case.arcs])
    if cases[0].fit == "fits":
        moved = np.array([float(case.moved or 0) for case in cases for _ in case.arcs])
        overlay.strokes += by_amount(arcs, _WIDEST_DETOUR * moved / moved.max(), colour)
    else:
        overlay.strokes.append(Stroke(arcs, colour, _FAILURE_WIDTH))


def _mark_nodes(overlay: Overlay, cases: list[Case], snapshot: Snapshot, colour: str) -> None:
    overlay.rings[colour] = slots_of([snapshot.node_slots[case.nodes[0]] for case in cases])


def _harm_text(case: Case) -> str:
    if case.fit == "cut-off":
        return f"cuts off {brief_text(case.unserved)}" if case.unserved else "breaks a rule"
    if case.fit == "fits":
        return f"moves {brief_text(case.moved or 0, False)}"
    return f"peak {percent_text(case.congestion or 0)}"

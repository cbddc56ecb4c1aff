"""Overlays of a split flow: the whole of it, or what is left at one step of the rounding."""

from collections.abc import Iterable, Mapping

import numpy as np

from core.model.amounts import Amount, capped, magnitude, short_text
from core.model.steps import Step
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import balance_text, one_line
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, by_amount, over_capacity, terminals
from gui.state.document import Document
from gui.state.snapshot import Snapshot
from gui.state.workspace import Workspace
from gui.theme import Theme, blend

_MOST_NOTES = 3


def _by_amount(flow: Mapping[int, Amount], colour: str) -> list[Stroke]:
    amounts = np.array(list(map(capped, flow.values())))
    return by_amount(slots_of(flow), amounts / amounts.max(initial=1e-300), colour)


def flow_overlay(workspace: Workspace) -> Overlay:
    """The flow typed into the network if there is one, else the computed one."""
    document, theme, answer = workspace.document, workspace.view.theme, workspace.solving.current
    given = document.given_flow()
    flow = given or (answer.fractional if answer else {})
    colour = blend(theme.loads[2], theme.paper, 0.8)
    name = "Your given flow" if given else "Split flow"
    overlay = Overlay(strokes=_by_amount(flow, colour), busy_arcs=flow)
    overlay.arc_text = lambda slot: over_capacity(flow.get(slot, 0), document.arc(slot).capacity)
    limits = ((slot, document.arc(slot).capacity) for slot in flow)
    overlay.alarms = {slot for slot, limit in limits if limit is not None and flow[slot] > limit}
    overlay.legend = [
        *terminals(theme),
        LegendEntry(name, colour),
        LegendEntry(
            "Labels: flow / capacity. Select an arc and type its flow", theme.muted, "none"
        ),
    ]
    if given and (faults := _out_of_balance(document, given)):
        overlay.node_notes, overlay.rings[theme.alarm] = faults, slots_of(faults)
        overlay.legend.append(LegendEntry("Out of balance", theme.alarm, "ring"))
    return overlay


def _out_of_balance(document: Document, flow: Mapping[int, Amount]) -> dict[int, str]:
    extra = {slot: -document.node(slot).demand for slot in document.node_slots()}
    for slot, amount in flow.items():
        tail, head = document.ends(slot)
        extra[tail] -= amount
        extra[head] += amount
    notes = {}
    for slot, amount in extra.items():
        node = document.node(slot)
        if amount and not (document.header.surplus and 0 < amount <= -node.demand):
            fault = f"{short_text(magnitude(amount))} {'left over' if amount > 0 else 'missing'}"
            notes[slot] = f"{balance_text(node)}\n{fault}".strip()
    return notes


def step_overlay(step: Step, snapshot: Snapshot, theme: Theme) -> Overlay:
    def slots(arcs: Iterable[int]) -> list[int]:
        return [snapshot.arc_slots[arc] for arc in arcs]

    flow = dict(zip(slots(step.flow), step.flow.values()))
    singular, plain = set(slots(step.singular)), blend(theme.text, theme.paper, 0.62)
    overlay = Overlay(busy_arcs=flow, arc_text=lambda a: short_text(flow[a]) if a in flow else "")
    for arcs, colour, name in (
        (step.forward, theme.pairs[0], "Forward"),
        (step.backward, theme.pairs[1], "Backward"),
        (
            step.digraph,
            theme.pairs[3],
            "Path taken" if step.kind == "split" else "Singular digraph",
        ),
    ):
        if arcs:
            overlay.strokes.append(Stroke(slots_of(slots(arcs)), colour, 5, casing=True))
            overlay.legend.append(LegendEntry(name, colour))
    overlay.strokes.append(Stroke(slots_of(flow.keys() - singular), plain, 2.6))
    overlay.strokes.append(Stroke(slots_of(singular), theme.text, 2.6, dashed=True))
    overlay.node_notes = _standings(step, snapshot)
    overlay.rings[theme.accent] = slots_of({snapshot.node_slots[s.node] for s in step.standings})
    overlay.legend[:0] = [
        LegendEntry("Flow left", plain),
        LegendEntry("Singular arc", theme.text, "dotted"),
        LegendEntry("A sink stands here", theme.accent, "ring"),
    ]
    return overlay


def _standings(step: Step, snapshot: Snapshot) -> dict[int, str]:
    network = snapshot.network
    waiting: dict[int, list[str]] = {slot: [] for slot in snapshot.node_slots.values()}
    for sink, node, amount in step.standings:
        name = one_line(network.node(sink).name)
        waiting[snapshot.node_slots[node]].append(f"{name}: {short_text(amount)}")
    for notes in waiting.values():
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES - 1 :] = [f"and {len(notes) - _MOST_NOTES + 1} more"]
    return {slot: "\n".join(notes) for slot, notes in waiting.items()}

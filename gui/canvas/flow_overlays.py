"""Builds the Split Flow view, which shows a computed or typed fractional flow."""

from collections.abc import Mapping

import numpy as np

from core.model.amounts import Amount, capped, magnitude, short_text
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import balance_text
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, by_amount, over_capacity, terminals
from gui.state.document import Document
from gui.state.workspace import Workspace
from gui.theme import blend


def _by_amount(flow: Mapping[int, Amount], colour: str) -> list[Stroke]:
    amounts = np.array(list(map(capped, flow.values())))
    return by_amount(slots_of(flow), amounts / amounts.max(initial=1e-300), colour)


def flow_overlay(workspace: Workspace) -> Overlay:
    """Builds the overlay of the flow typed into the network, or else of the computed flow."""
    document, theme, answer = workspace.document, workspace.view.theme, workspace.solving.current
    given = document.given_flow()
    flow = given or (answer.fractional if answer else {})
    colour = blend(theme.loads[2], theme.paper, 0.8)
    name = "Your given flow" if given else "Split flow"
    overlay = Overlay(strokes=_by_amount(flow, colour), busy_arcs=flow)
    overlay.arc_text = lambda slot: over_capacity(flow.get(slot, 0), document.arc(slot).capacity)
    limits = ((slot, document.arc(slot).capacity) for slot in flow)
    overlay.alarms = {slot for slot, limit in limits if limit is not None and flow[slot] > limit}
    is_typable = not document.has_commodities  # one number cannot say what each of them takes
    hint = ". Select an arc and type its flow" if is_typable else ", of all orders and products"
    overlay.legend = [
        *terminals(theme),
        LegendEntry(name, colour),
        LegendEntry(f"Labels: flow / capacity{hint}", theme.muted, "none"),
    ]
    if given and is_typable and (faults := _out_of_balance(document, given)):
        overlay.node_notes, overlay.rings[theme.alarm] = faults, slots_of(faults)
        overlay.legend.append(LegendEntry("Out of balance", theme.alarm, "ring"))
    return overlay


def _out_of_balance(document: Document, flow: Mapping[int, Amount]) -> dict[int, str]:
    """Returns a label text for each node at which the flow is not conserved."""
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

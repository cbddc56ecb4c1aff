"""Marks what one round ships and leaves out, in a schedule or when only some demand is served."""

from collections import defaultdict

from core.model.amounts import Amount, brief_text
from core.model.items import NodeId
from core.model.results import PartialRouting
from gui.canvas.geometry import slots_of
from gui.canvas.overlay import LegendEntry, Overlay
from gui.state.answer import Answer, Traffic
from gui.state.balances import balances_of
from gui.theme import Theme


def mark_part(overlay: Overlay, answer: Answer, traffic: Traffic, theme: Theme) -> None:
    """Fades the sinks that these paths leave out, and notes what each source ships."""
    slots, moved = answer.snapshot.node_slots, traffic.moved
    lacking: dict[NodeId, Amount] = defaultdict(int)
    for (id, commodity), amount in answer.network.balances.items():
        if amount > 0 and (id, commodity) not in moved:
            lacking[id] += amount
    active, idle = {id for id, _ in moved}, set()
    for node in answer.network.nodes:
        supplies = {product: -x for product, x in balances_of(node) if x < 0}
        if supplies:
            shipped = sum(moved.get((node.id, product), 0) for product in supplies)
            amounts = brief_text(shipped), brief_text(sum(supplies.values()))
            overlay.node_notes[slots[node.id]] = "ships {} of {}".format(*amounts)
        elif node.id in lacking and node.id not in active:
            idle.add(slots[node.id])
    overlay.idle_nodes = idle
    if isinstance(answer.result, PartialRouting) and lacking:
        for id, amount in lacking.items():
            lines = overlay.node_notes.get(slots[id], ""), f"{brief_text(amount)} not served"
            overlay.node_notes[slots[id]] = "\n".join(filter(None, lines))
        overlay.rings[theme.alarm] = slots_of([slots[id] for id in lacking])
        overlay.legend.append(LegendEntry("Not served", theme.alarm, "ring"))

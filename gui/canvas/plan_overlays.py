"""Builds the overlays that show a plan's pins and how the plan has changed."""

from collections import defaultdict

from core.model.amounts import Amount, magnitude, short_text
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import one_line
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, over_capacity
from gui.state import pins
from gui.state.answer import Answer
from gui.state.document import Document
from gui.theme import Theme

_MOST_NOTES = 2  # at one sink


def mark_pins(overlay: Overlay, document: Document, theme: Theme) -> None:
    """Dots the pinned routes, and notes pinned amounts and broken pins at their sinks."""
    slots, routes, broken = document.slot_of, set(document.orders.pinned_over), set[int]()
    notes: dict[int, list[str]] = {}
    for pin, fault in zip(document.header.pins, pins.faults(document)):
        source = one_line(document.node(slots[pin.source]).name) if pin.source in slots else "?"
        routes.update(a for a in pin.arcs or () if 0 <= a < len(document.arcs) and document.arcs[a])
        if (place := slots.get(pin.sink, slots.get(pin.source))) is None:
            continue
        if fault:
            broken.add(place)
            notes.setdefault(place, []).insert(0, f"broken pin from {source}")
        elif pin.amount is not None:
            amount = short_text(pin.amount) if pin.amount else "none"
            if pin.product:
                amount = f"{amount if pin.amount else 'no'} {one_line(pin.product)}"
            notes.setdefault(place, []).append(f"pinned: {amount} from {source}")
    for place, lines in notes.items():
        if len(lines) > _MOST_NOTES:
            lines[_MOST_NOTES - 1 :] = [f"and {len(lines) - _MOST_NOTES + 1} more pins"]
        overlay.pin_notes[place] = lines
    if routes:
        overlay.pinned = slots_of(routes)
        overlay.legend.append(LegendEntry("Pinned route", theme.text, "dotted"))
    if broken:
        overlay.add_rings(theme.warning, broken)
        overlay.legend.append(LegendEntry("Broken pin", theme.warning, "ring"))


def changes_overlay(answer: Answer, theme: Theme) -> Overlay:
    """Builds an overlay of how much more or less each arc carries than in the plan before."""
    gains: dict[int, Amount] = defaultdict(int)
    for change in answer.changes:
        for routes, sign in ((change.after, 1), (change.before, -1)):
            for route, amount in routes.items():
                for arc in route:
                    gains[arc] += sign * amount
    arcs = answer.snapshot.arcs
    gains = {arc: gain for arc, gain in gains.items() if arc < len(arcs) and arcs[arc]}
    more = [arc for arc, gain in gains.items() if gain > 0]
    less = [arc for arc, gain in gains.items() if gain < 0]
    swapped = [arc for arc, gain in gains.items() if not gain]

    traffic = answer.traffic()

    def gain_text(arc: int) -> str:
        if arc in traffic.overloaded:
            return over_capacity(traffic.load(arc), traffic.capacity(arc))
        gain = gains.get(arc)
        return f"{'+' if gain > 0 else '−'}{short_text(magnitude(gain))}" if gain else ""

    overlay = Overlay(busy_arcs=gains, arc_text=gain_text)
    overlay.strokes = [
        Stroke(slots_of(swapped), theme.arc, 3),
        Stroke(slots_of(less), theme.warning, 5, dashed=True),
        Stroke(slots_of(more), theme.accent, 6),
    ]
    overlay.legend = [
        LegendEntry("Carries more", theme.accent),
        LegendEntry("Carries less", theme.warning, "dotted"),
        LegendEntry("As much, on a changed path", theme.arc),
    ]
    if not answer.changes:
        overlay.legend = [LegendEntry("No path has changed", theme.accent, "none")]
    if traffic.overloaded:
        overlay.alarms = traffic.worst_first
        overlay.strokes.insert(0, Stroke(slots_of(overlay.alarms), theme.alarm, 2.5, casing=True))
        overlay.legend.append(LegendEntry("Overloaded", theme.alarm))
    return overlay

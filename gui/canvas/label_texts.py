"""Composes the texts of node and arc labels."""

from typing import NamedTuple

from core.model.amounts import brief_text, magnitude
from core.model.items import Arc, Node
from core.model.wording import with_unit
from gui.canvas.overlay import Overlay
from gui.state.balances import balances_of, leading_amount
from gui.state.document import Document
from gui.theme import Theme

_LONGEST_NAME = 28
_ENDING = 7
_LONGEST_UNIT = 10


class Line(NamedTuple):
    """One line of a label."""

    text: str
    colour: str
    bold: bool = False


def one_line(text: str) -> str:
    """Shortens a name to one printable line of limited length."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in text[:200])
    text = " ".join(text[:200].split())
    if len(text) <= _LONGEST_NAME:
        return text
    ending = text[-_ENDING:] if text.endswith(")") else ""  # it tells repeated names apart
    return f"{text[: _LONGEST_NAME - 1 - len(ending)]}…{ending}"


def balance_text(node: Node, unit: str = "", product: str | None = None) -> str:
    """Returns a text such as "supply 20 t", or an empty one for a transit node.

    Products are summed, unless `product` picks one. A supply and a demand get a line each.
    """
    own = [(name, x) for name, x in balances_of(node) if product in (None, name)]
    lines = []
    for kind, sign in (("supply", -1), ("demand", 1)):
        if side := {name: magnitude(x) for name, x in own if sign * x > 0}:
            sole = next(iter(side)) if len(side) == 1 and product is None else None
            what = one_line(sole) if sole else one_line(unit)[:_LONGEST_UNIT]
            lines.append(f"{kind} {with_unit(brief_text(sum(side.values())), what)}")
    return "\n".join(lines)


def cost_text(arc: Arc, product: str | None = None) -> str:
    """Returns an arc's cost for one product, or else the range of its costs."""
    costs = [arc.cost_for(product)] if product else [arc.cost, *arc.costs.values()]
    return " to ".join(dict.fromkeys(map(brief_text, (min(costs), max(costs)))))


def name_line(document: Document, slot: int, overlay: Overlay, theme: Theme) -> Line:
    colour = theme.muted if slot in overlay.idle_nodes else theme.text
    return Line(
        one_line(document.name(slot)), colour, bold=bool(leading_amount(document.node(slot)))
    )


def node_lines(
    document: Document, slot: int, overlay: Overlay, theme: Theme, with_unit: bool
) -> list[Line]:
    """Returns a node's full label: its name, supply or demand, load and pins."""
    node, is_idle = document.node(slot), slot in overlay.idle_nodes
    lines = [name_line(document, slot, overlay, theme)]
    balance = balance_text(node, overlay.display.unit if with_unit else "", overlay.product)
    if note := overlay.node_notes.get(slot, balance):
        amount = node.demand_for(overlay.product) if overlay.product else leading_amount(node)
        colour = theme.muted if is_idle else theme.source if amount < 0 else theme.sink
        lines += [Line(part, colour) for part in note.split("\n")]
    if node.capacity is not None:
        load = overlay.node_loads.get(slot) or f"at most {brief_text(node.capacity)}"
        is_alarm = slot in overlay.node_alarms
        colour = theme.alarm if is_alarm else theme.text
        if slot in overlay.node_peaks:
            lines.append(Line(overlay.node_peaks[slot], colour, bold=True))
        lines.append(Line(load if node.capacity else "closed", colour, is_alarm))
    return lines + [Line(text, theme.accent) for text in overlay.pin_notes.get(slot, ())]


def arc_lines(
    document: Document, slot: int, overlay: Overlay, theme: Theme
) -> tuple[list[Line], str | None]:
    """Returns an arc's label, and its background colour if the arc is marked."""
    if not (text := arc_text(document, slot, overlay)):
        return [], None
    plate = theme.alarm if slot in overlay.alarms else None
    if slot in overlay.peaks:
        lines = [Line(overlay.peaks[slot], theme.paper, bold=True), Line(text, theme.paper)]
        return lines, plate or theme.text
    if plate:
        return [Line(text, theme.paper, bold=True)], plate
    is_quiet = overlay.busy_arcs and slot not in overlay.busy_arcs
    return [Line(text, theme.muted if is_quiet else theme.text)], None


def arc_text(document: Document, slot: int, overlay: Overlay) -> str:
    """Returns the overlay's text for an arc, or else the arc's capacity and cost."""
    text = overlay.arc_text(slot) if overlay.arc_text else None
    return _plain_arc_text(document.arc(slot)) if text is None else text


def _plain_arc_text(arc: Arc) -> str:
    text = "∞" if arc.capacity is None else brief_text(arc.capacity) if arc.capacity else "closed"
    return text if arc.cost == 1 and not arc.costs else f"{text}, cost {cost_text(arc)}"

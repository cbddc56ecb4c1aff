"""Composes the texts of node and arc labels."""

from typing import NamedTuple

from core.model.amounts import Amount, brief_text, magnitude
from core.model.items import Arc, Node
from core.model.wording import with_unit
from core.reports.lines import cost_text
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


def price_text(cost: Amount, currency: str) -> str:
    """Spells a cost briefly, with a currency that is cut to fit a label."""
    return cost_text(cost, one_line(currency)[:_LONGEST_UNIT], brief_text)


def arc_cost_text(arc: Arc, currency: str, product: str | None = None) -> str:
    """Returns an arc's cost for one product, or else its range of costs, as "cost 4" or "£4"."""
    costs = [arc.cost_for(product)] if product else [arc.cost, *arc.costs.values()]
    ends = dict.fromkeys(price_text(cost, currency) for cost in (min(costs), max(costs)))
    return f"{'' if currency else 'cost '}{' to '.join(ends)}"


def name_line(document: Document, slot: int, overlay: Overlay, theme: Theme) -> Line:
    colour = theme.muted if slot in overlay.idle_nodes else theme.text
    is_bold = bool(leading_amount(document.node(slot))) or slot in overlay.open_sites
    return Line(one_line(document.name(slot)), colour, is_bold and slot not in overlay.closed_sites)


def node_lines(
    document: Document, slot: int, overlay: Overlay, theme: Theme, with_unit: bool
) -> list[Line]:
    """Returns a node's full label: its name, supply or demand, status, load and pins."""
    node, is_idle = document.node(slot), slot in overlay.idle_nodes
    lines = [name_line(document, slot, overlay, theme)]
    if slot in overlay.closed_sites:
        return [*lines, Line("closed", theme.muted)]
    balance = balance_text(node, overlay.display.unit if with_unit else "", overlay.product)
    if note := overlay.node_notes.get(slot, balance):
        amount = node.demand_for(overlay.product) if overlay.product else leading_amount(node)
        colour = theme.muted if is_idle else theme.source if amount < 0 else theme.sink
        lines += [Line(part, colour) for part in note.split("\n")]
    lines += [Line(text, colour, bold=True) for text, colour in overlay.statuses.get(slot, ())]
    if node.fixed_cost is not None and slot not in overlay.open_sites:
        price = price_text(node.fixed_cost, overlay.display.currency)
        lines.append(Line(f"{price} to open", theme.muted))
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
    return _plain_arc_text(document.arc(slot), overlay.display.currency) if text is None else text


def _plain_arc_text(arc: Arc, currency: str) -> str:
    text = "∞" if arc.capacity is None else brief_text(arc.capacity) if arc.capacity else "closed"
    if arc.cost != 1 or arc.costs:
        text += f", {arc_cost_text(arc, currency)}"
    if arc.fixed_cost is not None:
        text += f", {price_text(arc.fixed_cost, currency)} to open"
    return text

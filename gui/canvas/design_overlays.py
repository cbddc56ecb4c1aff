"""Marks which sites and arcs a result opens, who goes short, and what is below its minimum.

Each mark has a shape and a word of its own, so that none depends on its colour.
"""

from collections.abc import Callable
from functools import partial

from core.model.amounts import brief_text
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import price_text
from gui.canvas.overlay import LegendEntry, Overlay, Sample, Stroke
from gui.state.answer import Answer
from gui.state.display import Display
from gui.theme import Theme


def mark_design(overlay: Overlay, answer: Answer, display: Display, theme: Theme) -> None:
    currency = display.currency
    _mark_sites(overlay, answer, currency, theme)
    if closed := answer.design.closed_arcs:
        overlay.closed_arcs = slots_of(closed)
        overlay.arc_text = partial(_arc_text, answer, currency, overlay.arc_text)
        if display.unused != "hidden":
            overlay.legend.append(LegendEntry("Arc not opened", theme.faint_arc, "dotted"))
    if lacking := answer.design.lacking:
        _note(overlay, {slot: f"{brief_text(x)} short" for slot, x in lacking.items()}, theme.alarm)
        overlay.legend.append(LegendEntry("Goes short", theme.alarm, "ring"))
    _mark_minimums(overlay, answer, theme)


def _note(overlay: Overlay, texts: dict[int, str], colour: str) -> None:
    """Rings these nodes, and adds a line to the label of each."""
    overlay.add_rings(colour, texts)
    for slot, text in texts.items():
        overlay.statuses.setdefault(slot, []).append((text, colour))


def _mark_sites(overlay: Overlay, answer: Answer, currency: str, theme: Theme) -> None:
    design = answer.design
    overlay.open_sites, overlay.closed_sites = design.open_sites, design.closed_sites
    if design.open_sites:
        texts = {}
        for slot in design.open_sites:
            state = "forced open" if slot in answer.snapshot.prepaid else "open"
            price = design.fixed_costs[slot]
            texts[slot] = f"{state}, {price_text(price, currency)}" if price else state
        # Other rings go on top, and none takes the place of the word.
        overlay.rings = {theme.good: slots_of(()), **overlay.rings}
        _note(overlay, texts, theme.good)
        overlay.legend.append(LegendEntry("Open site", theme.good, "ring"))
    if design.closed_sites:
        overlay.idle_nodes = design.closed_sites.union(overlay.idle_nodes)
        overlay.legend.append(LegendEntry("Closed site", theme.muted, "cross"))


def _arc_text(
    answer: Answer, currency: str, usual: Callable[[int], str | None] | None, slot: int
) -> str | None:
    arc = answer.snapshot.arcs[slot] if slot in answer.design.closed_arcs else None
    if arc and arc.capacity != 0:
        return f"{price_text(arc.fixed_cost or 0, currency)} to open"
    return usual(slot) if usual else None


def _mark_minimums(overlay: Overlay, answer: Answer, theme: Theme) -> None:
    if answer.below_minimum:
        low = slots_of(answer.below_minimum)
        overlay.strokes.insert(0, Stroke(low, theme.warning, 2, casing=True))
    if answer.nodes_below_minimum:
        nodes = ((slot, answer.snapshot.nodes[slot]) for slot in answer.nodes_below_minimum)
        texts = {slot: f"below {brief_text(n.minimum or 0)}" for slot, n in nodes if n}
        _note(overlay, texts, theme.warning)
    if answer.below_minimum or answer.nodes_below_minimum:
        shape: Sample = "line" if answer.below_minimum else "ring"
        overlay.legend.append(LegendEntry("Below its minimum", theme.warning, shape))

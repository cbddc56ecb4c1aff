"""Builds the overlay for the current answer and view."""

from bisect import bisect_left

import numpy as np

from core.model.amounts import Amount, short_text
from core.model.results import Routing
from gui.canvas.geometry import slots_of
from gui.canvas.overlay import LegendEntry, Overlay, Ribbons, Stroke
from gui.state.answer import Answer, Traffic
from gui.state.workspace import Workspace
from gui.theme import Theme, blend

_BANDS = (0.25, 0.5, 0.75, 0.9)
_BAND_NAMES = ("to 25%", "50%", "75%", "90%", "100%")


def pair_colours(traffic: Traffic, theme: Theme) -> list[str]:
    """The colour of each path; the paths of one pair share it."""
    colours = {pair: theme.pairs[n % len(theme.pairs)] for n, pair in enumerate(traffic.paths_of)}
    return [colours[pair] for pair in traffic.pairs]


def over_capacity(amount: Amount, capacity: Amount | None) -> str:
    return f"{short_text(amount)} / {'∞' if capacity is None else short_text(capacity)}"


def build_overlay(workspace: Workspace) -> Overlay:
    view, answer = workspace.view, workspace.solving.answer
    theme, traffic = view.theme, view.traffic
    if not answer or not traffic:
        return _bare(workspace)
    stale = workspace.solving.out_of_date
    ribbons = Ribbons(traffic, range(len(traffic.paths)), pair_colours(traffic, theme))
    overlay = _congestion(traffic, theme) if view.mode == "congestion" else _paths(ribbons, theme)
    overlay.lightable = ribbons
    overlay.arc_text = lambda slot: over_capacity(traffic.load(slot), traffic.capacity(slot))
    overlay.busy_arcs, overlay.alarms = traffic.utilisation, traffic.overloaded
    if view.show_bottleneck:
        _mark_bottleneck(overlay, answer, theme)
    return faded(overlay, theme) if stale else overlay


def faded(overlay: Overlay, theme: Theme) -> Overlay:
    """A pale trace of a result that no longer answers the network, without its numbers."""
    legend = [LegendEntry("Out of date", theme.warning, "none")]
    return Overlay(overlay.ribbons, overlay.strokes, legend=legend, faded=True)


def _terminals(theme: Theme) -> list[LegendEntry]:
    return [LegendEntry("Source", theme.source, "source"), LegendEntry("Sink", theme.sink, "sink")]


def _bare(workspace: Workspace) -> Overlay:
    theme, error = workspace.view.theme, workspace.solving.error
    overlay = Overlay(legend=_terminals(theme))
    if error:
        slot_of = workspace.document.slot_of
        overlay.rings[theme.alarm] = slots_of([slot_of[n] for n in error.nodes if n in slot_of])
    return overlay


def _paths(ribbons: Ribbons, theme: Theme) -> Overlay:
    overlay, traffic = Overlay(ribbons), ribbons.traffic
    overlay.legend = [*_terminals(theme), LegendEntry("One colour per pair", theme.pairs[0])]
    if traffic.overloaded:
        overlay.strokes.append(Stroke(slots_of(traffic.overloaded), theme.alarm, 2.5, casing=True))
        overlay.legend.append(LegendEntry("Overloaded", theme.alarm))
    overlay.legend.append(LegendEntry("Labels: load / capacity", theme.muted, "none"))
    return overlay


def _congestion(traffic: Traffic, theme: Theme) -> Overlay:
    overlay = Overlay(legend=[LegendEntry("Load / capacity:", theme.muted, "none")])
    arcs, over = slots_of(traffic.utilisation), slots_of(traffic.overloaded)
    bands = np.array([bisect_left(_BANDS, share) for share in traffic.utilisation.values()])
    for band, (name, colour) in enumerate(zip(_BAND_NAMES, theme.loads)):
        overlay.strokes.append(Stroke(np.setdiff1d(arcs[bands == band], over), colour, 3.5 + band))
        overlay.legend.append(LegendEntry(name, colour))
    # Overload differs by pattern and width as well as by colour.
    overlay.strokes.append(Stroke(over, theme.alarm, 11))
    overlay.strokes.append(Stroke(over, theme.paper, 2.5, dashed=True))
    overlay.legend.append(LegendEntry("overloaded", theme.alarm, "dashed"))
    return overlay


def _mark_bottleneck(overlay: Overlay, answer: Answer, theme: Theme) -> None:
    cut = answer.result.bottleneck if isinstance(answer.result, Routing) else None
    if not cut:
        return
    snapshot, colour = answer.snapshot, blend("#ffc400", theme.paper, 0.75)
    arcs = slots_of([snapshot.arc_slots[arc] for arc in cut.arcs])
    overlay.strokes.insert(0, Stroke(arcs, colour, 9, casing=True))
    overlay.rings[colour] = slots_of([snapshot.node_slots[node] for node in cut.nodes])
    text = (
        f"Bottleneck: {short_text(cut.demand)} must cross a capacity of {short_text(cut.capacity)}"
    )
    overlay.legend.append(LegendEntry(text, colour))

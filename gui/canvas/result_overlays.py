"""Builds the overlay for the current answer and view."""

from bisect import bisect_left
from functools import partial

import numpy as np

from core.model.amounts import short_text
from core.model.results import PartialRouting, Routing, Schedule
from core.reports.facts import shipments, unserved_sinks
from gui.canvas.flow_overlays import flow_overlay, step_overlay
from gui.canvas.geometry import slots_of
from gui.canvas.labels import one_line
from gui.canvas.overlay import LegendEntry, Overlay, Ribbons, Stroke, over_capacity, terminals
from gui.canvas.plan_overlays import changes_overlay, mark_pins
from gui.state.answer import Answer, Traffic
from gui.state.workspace import Workspace
from gui.theme import Theme, blend

_BANDS = (0.25, 0.5, 0.75, 0.9)
_BAND_NAMES = ("to 25%", "50%", "75%", "90%", "100%")


def pair_colours(traffic: Traffic, theme: Theme) -> list[str]:
    """The colour of each path; the paths of one pair share it."""
    colours = {pair: theme.pairs[n % len(theme.pairs)] for n, pair in enumerate(traffic.paths_of)}
    return [colours[pair] for pair in traffic.pairs]


def build_overlay(workspace: Workspace) -> Overlay:
    view, solving = workspace.view, workspace.solving
    theme, traffic, answer = view.theme, view.traffic, solving.answer
    if answer and view.step:
        return step_overlay(view.step, answer.snapshot, theme)
    if view.mode == "flow":
        overlay = flow_overlay(workspace)
    elif view.mode == "changes" and solving.current:
        return changes_overlay(solving.current, theme)
    elif answer and traffic:
        overlay = _result(workspace, answer, traffic)
        if solving.out_of_date:
            return faded(overlay, theme)
    else:
        overlay = _bare(workspace)
    mark_pins(overlay, workspace.document, theme)
    if view.show_bottleneck and solving.current:
        _mark_bottleneck(overlay, solving.current, theme)
    if what_if := solving.what_if:
        closed = what_if.closed_arcs(workspace.document)
        overlay.strokes.append(Stroke(slots_of(closed), theme.warning, 3, dashed=True))
        overlay.rings[theme.warning] = slots_of(what_if.nodes)
        overlay.legend.append(LegendEntry("Closed for now", theme.warning, "dotted"))
    return overlay


def _result(workspace: Workspace, answer: Answer, traffic: Traffic) -> Overlay:
    view, theme, result = workspace.view, workspace.view.theme, answer.result
    ribbons = Ribbons(traffic, view.shown_paths(traffic), pair_colours(traffic, theme))
    overlay = _congestion(traffic, theme) if view.mode == "congestion" else _paths(ribbons, theme)
    overlay.lightable = ribbons
    overlay.arc_text = partial(_load_text, traffic)
    overlay.busy_arcs, overlay.alarms = traffic.utilisation, traffic.overloaded
    _mark_limits(overlay, answer, traffic, theme)
    if view.only_node is not None and view.mode == "paths":
        overlay.busy_arcs = set(ribbons.arcs.tolist())
        name = workspace.node_name(answer.snapshot, view.only_node)
        text = f"Only the paths of {one_line(name)}"
        overlay.legend.insert(0, LegendEntry(text, theme.accent, "none"))
    if isinstance(result, Schedule):
        text = f"Round {view.round_number + 1} of {len(answer.parts)}"
        overlay.legend.insert(0, LegendEntry(text, theme.accent, "none"))
    if not isinstance(result, Routing):
        _mark_part(overlay, answer, traffic, theme)
    return overlay


def _load_text(traffic: Traffic, slot: int) -> str | None:
    """None for an arc drawn since, while this result is still on show."""
    arcs = traffic.snapshot.arcs
    arc = arcs[slot] if slot < len(arcs) else None
    return over_capacity(traffic.load(slot), arc.capacity) if arc else None


def _mark_limits(overlay: Overlay, answer: Answer, traffic: Traffic, theme: Theme) -> None:
    """The loads of nodes that have a capacity, and the arcs below their minimum."""
    for slot, load in traffic.through.items():
        overlay.node_loads[slot] = over_capacity(load, traffic.node_capacity(slot))
    if traffic.overloaded_nodes:
        overlay.node_alarms = traffic.overloaded_nodes
        overlay.rings[theme.alarm] = slots_of(traffic.overloaded_nodes)
        overlay.legend.append(LegendEntry("Overloaded node", theme.alarm, "ring"))
    if answer.below_minimum:
        low = slots_of(answer.below_minimum)
        overlay.strokes.insert(0, Stroke(low, theme.warning, 2, casing=True))
        overlay.legend.append(LegendEntry("Below its minimum", theme.warning))


def _mark_part(overlay: Overlay, answer: Answer, traffic: Traffic, theme: Theme) -> None:
    """Pales the sinks that these paths leave out, and notes what each source ships."""
    slots, shipped = answer.snapshot.node_slots, shipments(traffic.paths)
    idle = unserved_sinks(answer.network, traffic.paths)
    overlay.idle_nodes = {slots[node.id] for node in idle}
    for node in answer.network.nodes:
        if node.demand < 0:
            amounts = short_text(shipped.get(node.id, 0)), short_text(-node.demand)
            overlay.node_notes[slots[node.id]] = "ships {} of {}".format(*amounts)
    if isinstance(answer.result, PartialRouting) and idle:
        overlay.node_notes.update((slots[n.id], f"{short_text(n.demand)} not served") for n in idle)
        overlay.rings[theme.alarm] = slots_of(overlay.idle_nodes)
        overlay.legend.append(LegendEntry("Not served", theme.alarm, "ring"))


def faded(overlay: Overlay, theme: Theme) -> Overlay:
    """A pale trace of a result that no longer answers the network, without its numbers."""
    legend = [LegendEntry("Out of date", theme.warning, "none")]
    return Overlay(overlay.ribbons, overlay.strokes, legend=legend, faded=True)


def _bare(workspace: Workspace) -> Overlay:
    theme, error = workspace.view.theme, workspace.solving.error
    overlay = Overlay(legend=terminals(theme))
    if error:
        slot_of = workspace.document.slot_of
        overlay.rings[theme.alarm] = slots_of([slot_of[n] for n in error.nodes if n in slot_of])
    return overlay


def _paths(ribbons: Ribbons, theme: Theme) -> Overlay:
    overlay, traffic = Overlay(ribbons), ribbons.traffic
    overlay.legend = [
        *terminals(theme),
        LegendEntry("One colour per pair", theme.pairs[0], optional=True),
    ]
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
    cut = answer.result.bottleneck
    if not cut:
        return
    snapshot, colour = answer.snapshot, blend("#ffe600", theme.paper, 0.8)
    arcs = slots_of([snapshot.arc_slots[arc] for arc in cut.arcs])
    overlay.strokes.insert(0, Stroke(arcs, colour, 7, casing=True))
    # The smaller side of the cut shows it best.
    inside, everyone = set(cut.nodes), snapshot.node_slots
    side = inside if 2 * len(inside) <= len(everyone) else everyone.keys() - inside
    marked = cut.limited_nodes or side
    overlay.rings = {colour: slots_of([everyone[node] for node in marked]), **overlay.rings}
    text = (
        f"Bottleneck: {short_text(cut.demand)} must cross a capacity of {short_text(cut.capacity)}"
    )
    overlay.legend.append(LegendEntry(text, colour))

"""Builds the overlay for the current answer and view."""

from functools import cache, partial

import numpy as np

from core.model.amounts import brief_text, short_text
from core.model.results import PartialRouting, Routing, Schedule
from core.model.wording import counted
from core.reports.facts import shipments, unserved_sinks
from gui.canvas.congestion_overlays import congestion_overlay, mark_peak
from gui.canvas.flow_overlays import flow_overlay
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import one_line
from gui.canvas.outage_overlays import harm_overlay, mark_closed, mark_growth
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, over_capacity, terminals
from gui.canvas.plan_overlays import changes_overlay, mark_pins
from gui.canvas.ribbons import Ribbons
from gui.canvas.step_overlays import step_overlay
from gui.canvas.viewport import Slots
from gui.state.answer import Answer, Traffic
from gui.state.display import Display
from gui.state.focus import Focus
from gui.state.workspace import Workspace
from gui.theme import Theme, blend


def build_overlay(workspace: Workspace) -> Overlay:
    """Builds the overlay for the workspace's result, view mode and display options."""
    overlay, display = _for_the_view(workspace), workspace.view.display
    overlay.display = display
    answer = workspace.solving.answer
    if display.unused == "hidden" and answer and (overlay.ribbons or overlay.strokes):
        _hide_unused(overlay, answer, workspace)
    return overlay


def _hide_unused(overlay: Overlay, answer: Answer, workspace: Workspace) -> None:
    """Hides the arcs and transit nodes that the result does not use, except newer ones."""
    marked = [stroke.arcs for stroke in overlay.strokes]
    marked += [overlay.ribbons.arcs] if overlay.ribbons else []
    marked += [] if overlay.pinned is None else [overlay.pinned]
    shown, snapshot = np.unique(np.concatenate(marked)), answer.snapshot
    overlay.hidden_arcs = np.setdiff1d(np.arange(len(snapshot.arcs)), shown)
    arcs = (
        arc for slot in shown.tolist() if slot < len(snapshot.arcs) and (arc := snapshot.arcs[slot])
    )
    touched = {end for arc in arcs for end in (arc.source, arc.target)}
    alone = [s for s, n in enumerate(snapshot.nodes) if n and not n.demand and n.id not in touched]
    overlay.hidden_nodes = np.setdiff1d(
        alone, [s for own in overlay.rings.values() for s in own]
    ).astype(int)
    text = f"{counted(len(overlay.hidden_arcs), 'unused arc')} hidden"
    overlay.legend.append(LegendEntry(text, workspace.view.theme.muted, "none"))


def _for_the_view(workspace: Workspace) -> Overlay:
    """Builds the overlay of the current view mode, with the pins and any what-if marked."""
    view, solving = workspace.view, workspace.solving
    theme, traffic, answer = view.theme, view.traffic, solving.answer
    if answer and view.step:
        return step_overlay(view.step, answer, view)
    if view.mode == "flow":
        overlay = flow_overlay(workspace)
    elif view.mode == "changes" and solving.current:
        overlay = changes_overlay(solving.current, theme)
    elif view.mode == "harm" and (study := workspace.outages.current) and not solving.what_if:
        return harm_overlay(study, workspace.outages.snapshot, theme)
    elif answer and traffic:
        overlay = _result(workspace, answer, traffic)
        if solving.out_of_date:
            return faded(overlay, theme)
    else:
        overlay = _bare(workspace)
    mark_pins(overlay, workspace.document, theme)
    if view.show_bottleneck and solving.current:
        _mark_bottleneck(overlay, solving.current, theme)
    what_if = solving.what_if
    if what_if and what_if.growth and answer:
        mark_growth(overlay, what_if.growth, answer.snapshot, theme)
    if what_if and what_if.closes_something:
        mark_closed(overlay, what_if, workspace.document, theme)
    return overlay


def _result(workspace: Workspace, answer: Answer, traffic: Traffic) -> Overlay:
    """Builds the Paths or Congestion view of a result."""
    view, theme, result = workspace.view, workspace.view.theme, answer.result
    shown, colours = view.shown_paths(traffic), view.path_colours(traffic)
    by_source = view.display.colour == "source"
    ribbons = Ribbons(traffic, shown, colours, by_source)
    arcs, loads = ribbons.arcs[ribbons.leads], ribbons.loads[ribbons.leads]
    busy = dict.fromkeys(arcs[np.argsort(-loads, kind="stable")].tolist())
    alarms = dict.fromkeys(arc for arc in traffic.worst_first if arc in busy)
    if view.mode == "congestion":
        overlay = congestion_overlay(traffic, arcs, theme)
        busy = dict.fromkeys(arc for arc in traffic.fullest_first if arc in busy)
    else:
        overlay = _paths(ribbons, slots_of(alarms), view.display, theme)
        overlay.node_colours = view.source_colours(answer.snapshot) if by_source else {}
    overlay.lightable = cache(lambda: Ribbons(traffic, shown, colours) if by_source else ribbons)
    overlay.arc_text = partial(_load_text, traffic)
    overlay.busy_arcs, overlay.alarms = busy, alarms
    _mark_limits(overlay, answer, traffic, theme)
    mark_peak(overlay, traffic, theme, with_runners_up=view.mode == "congestion")
    if isinstance(result, Schedule):
        text = f"Round {view.round_number + 1} of {len(answer.parts)}"
        overlay.legend.insert(0, LegendEntry(text, theme.accent, "none"))
    if not isinstance(result, Routing):
        _mark_part(overlay, answer, traffic, theme)
    if focus := view.focus:
        overlay.idle_nodes = answer.terminals - {end for n in shown for end in traffic.pairs[n]}
        overlay.legend.insert(
            0, LegendEntry(_focus_text(workspace, answer, focus), theme.accent, "none")
        )
    return overlay


def _focus_text(workspace: Workspace, answer: Answer, focus: Focus) -> str:
    if focus.kind == "overloads":
        return "Only the paths through overloads"
    if focus.kind == "arc":
        return f"Only the paths over {workspace.arc_name(answer.snapshot, focus.slot)[:60]}"
    return f"Only the paths of {one_line(workspace.node_name(answer.snapshot, focus.slot))}"


def _load_text(traffic: Traffic, slot: int) -> str | None:
    """Returns an arc's load and capacity as text, or None if the arc is newer than the result."""
    arcs = traffic.snapshot.arcs
    arc = arcs[slot] if slot < len(arcs) else None
    if not arc:
        return None
    load = traffic.load(slot)
    if arc.capacity is None and traffic.snapshot.network.has_costs:
        cost = f"cost {brief_text(arc.cost)}"
        return f"{brief_text(load, False)} at {cost}" if load else cost
    return over_capacity(load, arc.capacity)


def _mark_limits(overlay: Overlay, answer: Answer, traffic: Traffic, theme: Theme) -> None:
    """Adds the loads of nodes with a capacity, and marks the arcs below their minimum."""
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
    """Fades the sinks that these paths leave out, and notes what each source ships."""
    slots, shipped = answer.snapshot.node_slots, shipments(traffic.paths)
    idle = unserved_sinks(answer.network, traffic.paths)
    overlay.idle_nodes = {slots[node.id] for node in idle}
    for node in answer.network.nodes:
        if node.demand < 0:
            amounts = brief_text(shipped.get(node.id, 0)), brief_text(-node.demand)
            overlay.node_notes[slots[node.id]] = "ships {} of {}".format(*amounts)
    if isinstance(answer.result, PartialRouting) and idle:
        overlay.node_notes.update((slots[n.id], f"{brief_text(n.demand)} not served") for n in idle)
        overlay.rings[theme.alarm] = slots_of(overlay.idle_nodes)
        overlay.legend.append(LegendEntry("Not served", theme.alarm, "ring"))


def faded(overlay: Overlay, theme: Theme) -> Overlay:
    """Returns a pale copy of an overlay without its numbers, for a result that is out of date."""
    legend = [LegendEntry("Out of date", theme.warning, "none")]
    kept = Overlay(overlay.ribbons, overlay.strokes, legend=legend, faded=True)
    kept.hidden_arcs, kept.hidden_nodes = overlay.hidden_arcs, overlay.hidden_nodes
    kept.display, kept.node_colours = overlay.display, overlay.node_colours
    return kept


def _bare(workspace: Workspace) -> Overlay:
    """Builds the overlay of a network without a result, which rings any nodes in error."""
    theme, error = workspace.view.theme, workspace.solving.error
    overlay = Overlay(legend=terminals(theme))
    if error:
        slot_of = workspace.document.slot_of
        overlay.rings[theme.alarm] = slots_of([slot_of[n] for n in error.nodes if n in slot_of])
    return overlay


def _paths(ribbons: Ribbons, overloaded: Slots, display: Display, theme: Theme) -> Overlay:
    overlay = Overlay(ribbons)
    meaning = f"One colour per {display.colour}; width is amount"
    overlay.legend = [*terminals(theme), LegendEntry(meaning, theme.pairs[0], optional=True)]
    if display.colour == "source":
        overlay.legend[0] = overlay.legend[0]._replace(colour=theme.pairs[0])
    if len(overloaded):
        overlay.strokes.append(Stroke(overloaded, theme.alarm, 2.5, casing=True))
        overlay.legend.append(LegendEntry("Overloaded", theme.alarm))
    unit = f", in {one_line(display.unit)}" if display.unit else ""
    overlay.legend.append(LegendEntry(f"Labels: load / capacity{unit}", theme.muted, "none"))
    return overlay


def _mark_bottleneck(overlay: Overlay, answer: Answer, theme: Theme) -> None:
    """Marks the arcs and nodes of the cut that limits every routing."""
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

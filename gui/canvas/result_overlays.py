"""Builds the overlay for the current answer and view."""

from collections.abc import Sequence
from functools import cache, lru_cache, partial

import numpy as np

from core.model.amounts import brief_text, short_text
from core.model.results import Routing, Schedule, Tolls
from core.model.wording import counted
from gui.canvas.congestion_overlays import congestion_overlay, mark_peak
from gui.canvas.design_overlays import mark_design
from gui.canvas.flow_overlays import flow_overlay
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import arc_cost_text, one_line
from gui.canvas.outage_overlays import harm_overlay, mark_closed, mark_growth
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, over_capacity, terminals
from gui.canvas.partial_overlays import mark_part
from gui.canvas.plan_overlays import changes_overlay, mark_pins
from gui.canvas.ribbons import Ribbons
from gui.canvas.step_overlays import step_overlay
from gui.canvas.viewport import Slots
from gui.state.answer import Answer, Traffic
from gui.state.balances import balances_of
from gui.state.focus import Focus
from gui.state.snapshot import Pair
from gui.state.view import View
from gui.state.workspace import Workspace
from gui.theme import Theme, blend

_MOST_PRODUCTS_IN_THE_LEGEND = 8
_MOST_ARCS_AT_CLOSED_SITES = 30
_MOST_LOADS_LABELLED = 100  # with many orders every arc is loaded, and few labels find room


def build_overlay(workspace: Workspace) -> Overlay:
    """Builds the overlay for the workspace's result, view mode and display options."""
    overlay, display = _for_the_view(workspace), workspace.view.display
    overlay.display = display
    if workspace.document.orders.count and not workspace.document.totals.terminal_count:
        overlay.legend = [one for one in overlay.legend if one.shape not in ("source", "sink")]
    answer = workspace.solving.answer
    if display.unused == "hidden" and answer and (overlay.ribbons or overlay.strokes):
        _hide_unused(overlay, answer, workspace)
    elif answer and (overlay.closed_sites or overlay.faded):
        _hide_at_closed_sites(overlay, answer, workspace)
    return overlay


def _hide_at_closed_sites(overlay: Overlay, answer: Answer, workspace: Workspace) -> None:
    """Hides the many arcs of closed sites, except newer ones, unless the user chose to see them."""
    document, known = workspace.document, len(answer.snapshot.arcs)
    arcs = [arc for arc in document.arcs_at(answer.design.closed_sites) if arc < known]
    if len(arcs) > _MOST_ARCS_AT_CLOSED_SITES and "unused" not in document.header.display:
        overlay.hidden_arcs = slots_of(arcs)
        text = f"{counted(len(arcs), 'arc')} of closed sites hidden"
        overlay.legend.append(LegendEntry(text, workspace.view.theme.muted, "none"))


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
    orders = workspace.document.orders
    unused = ((s, n) for s, n in enumerate(snapshot.nodes) if n and n.id not in touched)
    alone = [s for s, n in unused if not balances_of(n) and not orders.at([n.id])]
    ringed = [slot for own in overlay.rings.values() for slot in own]
    overlay.hidden_nodes = np.setdiff1d(alone, [*ringed, *overlay.closed_sites]).astype(int)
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
    shown, focus = view.shown_paths(traffic), view.focus
    legs = np.isin(traffic.leg_paths, shown) if focus else slice(None)
    all_loads = np.bincount(traffic.leg_arcs[legs], traffic.amounts[traffic.leg_paths[legs]])
    arcs = np.unique(traffic.leg_arcs[legs]) if focus else np.sort(slots_of(traffic.utilisation))
    loads = all_loads[arcs].astype(float)
    busy = dict.fromkeys(arcs[np.argsort(-loads, kind="stable")].tolist())
    alarms = dict.fromkeys(arc for arc in traffic.worst_first if arc in busy)
    shows_loads = view.shows_loads(traffic, shown)
    if view.mode == "congestion":
        overlay = congestion_overlay(traffic, arcs, theme)
        busy = dict.fromkeys(arc for arc in traffic.fullest_first if arc in busy)
    elif shows_loads:
        overlay = congestion_overlay(traffic, arcs, theme, loads)
        text = f"{counted(len(shown), 'path')}: select a node and press F3 to see its own"
        overlay.legend.append(LegendEntry(text, theme.muted, "none", optional=True))
    else:
        overlay = _paths(traffic, shown, slots_of(alarms), view)
    if shows_loads:
        overlay.most_busy_labels = None if view.display.labels == "many" else _MOST_LOADS_LABELLED
        overlay.lightable = lru_cache(1)(partial(_lit_together, traffic, theme.accent))
    else:
        by_pair = cache(partial(Ribbons, traffic, shown, view.path_colours(traffic)))
        overlay.lightable = lambda pairs: by_pair()
    overlay.product = focus.product if focus else None
    overlay.arc_text = partial(_load_text, traffic, overlay.product, view.display.currency)
    overlay.busy_arcs, overlay.alarms = busy, alarms
    _mark_limits(overlay, traffic, theme)
    mark_peak(overlay, traffic, theme, with_runners_up=view.mode == "congestion")
    if isinstance(result, Schedule):
        text = f"Round {view.round_number + 1} of {len(answer.parts)}"
        overlay.legend.insert(0, LegendEntry(text, theme.accent, "none"))
    if not isinstance(result, Routing):
        mark_part(overlay, answer, traffic, theme)
    if focus:
        overlay.idle_nodes = answer.terminals - set(traffic.ends[list(shown)].ravel().tolist())
        overlay.legend.insert(
            0, LegendEntry(_focus_text(workspace, answer, focus), theme.accent, "none")
        )
    mark_design(overlay, answer, view.display, theme)
    return overlay


def _lit_together(traffic: Traffic, colour: str, pairs: frozenset[Pair]) -> Ribbons:
    """Lays out one ribbon for these pairs alone, which is quick however many others there are."""
    own = Traffic(traffic.snapshot, [traffic.paths[number] for number in traffic.numbers(pairs)])
    return Ribbons(own, range(len(own.paths)), [colour] * len(own.paths), "all")


def _focus_text(workspace: Workspace, answer: Answer, focus: Focus) -> str:
    if focus.kind == "overloads":
        return "Only the paths through overloads"
    if focus.product:
        return f"Only {one_line(focus.product)}; labels show the whole load"
    if focus.kind == "arc":
        return f"Only the paths over {workspace.arc_name(answer.snapshot, focus.slot)[:60]}"
    return f"Only the paths of {one_line(workspace.node_name(answer.snapshot, focus.slot))}"


def _load_text(traffic: Traffic, product: str | None, currency: str, slot: int) -> str | None:
    """Returns an arc's load and capacity as text, or None if the arc is newer than the result."""
    arcs = traffic.snapshot.arcs
    arc = arcs[slot] if slot < len(arcs) else None
    if not arc:
        return None
    load = traffic.load(slot)
    if arc.capacity is None and traffic.snapshot.without_orders.has_costs:
        cost = arc_cost_text(arc, currency, product)
        return f"{brief_text(load, False)} at {cost}" if load else cost
    return over_capacity(load, arc.capacity, rounds=bool(traffic.snapshot.order_slots))


def _mark_limits(overlay: Overlay, traffic: Traffic, theme: Theme) -> None:
    """Adds the loads of the nodes that have a capacity, and marks those that are overloaded."""
    for slot, load in traffic.through.items():
        overlay.node_loads[slot] = over_capacity(load, traffic.node_capacity(slot))
    if traffic.overloaded_nodes:
        overlay.node_alarms = traffic.overloaded_nodes
        overlay.rings[theme.alarm] = slots_of(traffic.overloaded_nodes)
        overlay.legend.append(LegendEntry("Overloaded node", theme.alarm, "ring"))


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


def _paths(traffic: Traffic, shown: Sequence[int], overloaded: Slots, view: View) -> Overlay:
    display, theme = view.display, view.theme
    overlay = Overlay(Ribbons(traffic, shown, view.path_colours(traffic), display.colour))
    meaning = f"One colour per {display.colour}; width is amount"
    overlay.legend = [*terminals(theme), LegendEntry(meaning, theme.pairs[0], optional=True)]
    if display.colour == "source":
        overlay.legend[0] = overlay.legend[0]._replace(colour=theme.pairs[0])
        overlay.node_colours = view.source_colours(traffic.snapshot)
    elif display.colour == "product":
        overlay.legend[-1:] = _products_legend([traffic.pairs[n] for n in shown], view)
    if len(overloaded):
        overlay.strokes.append(Stroke(overloaded, theme.alarm, 2.5, casing=True))
        overlay.legend.append(LegendEntry("Overloaded", theme.alarm))
    unit = f", in {one_line(display.unit)}" if display.unit else ""
    overlay.legend.append(LegendEntry(f"Labels: load / capacity{unit}", theme.muted, "none"))
    return overlay


def _products_legend(pairs: list[Pair], view: View) -> list[LegendEntry]:
    carried, theme = {pair.product for pair in pairs}, view.theme
    colours = view.product_colours().items()
    entries = [LegendEntry(one_line(name), colour) for name, colour in colours if name in carried]
    if (more := len(entries) - _MOST_PRODUCTS_IN_THE_LEGEND) > 0:
        entries[-more:] = [LegendEntry(f"and {more:,} more", theme.muted, "none")]
    others = {"no product" if p.order is None else "orders" for p in pairs if p.product is None}
    if others:
        entries.append(LegendEntry(" or ".join(sorted(others)).capitalize(), theme.arc))
    return entries


def _mark_tolls(overlay: Overlay, tolls: Tolls, answer: Answer, colour: str) -> None:
    """Marks the arcs and nodes with a toll, which take a cut's place among several commodities."""
    snapshot = answer.snapshot
    arcs = [snapshot.arc_slots[int(toll.item)] for toll in tolls.arc_tolls if toll.price]
    nodes = [snapshot.node_slots[toll.item] for toll in tolls.node_tolls if toll.price]
    if arcs or nodes:
        overlay.strokes.insert(0, Stroke(slots_of(arcs), colour, 7, casing=True))
        overlay.rings = {colour: slots_of(nodes), **overlay.rings}
        overlay.legend.append(LegendEntry("Bottleneck: together these limit every routing", colour))


def _mark_bottleneck(overlay: Overlay, answer: Answer, theme: Theme) -> None:
    """Marks the arcs and nodes of the cut that limits every routing."""
    snapshot, colour = answer.snapshot, blend("#ffe600", theme.paper, 0.8)
    if not (cut := answer.result.bottleneck):
        _mark_tolls(overlay, answer.result.tolls or Tolls(), answer, colour)
        return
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

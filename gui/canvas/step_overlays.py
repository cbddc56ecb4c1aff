"""Builds the overlay for one step of the rounding: the remaining flow and the finished paths."""

from collections.abc import Iterable
from functools import partial

from core.model.amounts import short_text
from core.model.results import Routing
from core.model.steps import Step, slack_name
from core.solvers.paper.dgg.lessons import parallel_marks
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import one_line
from gui.canvas.overlay import LegendEntry, Overlay, Stroke
from gui.canvas.ribbons import Ribbons
from gui.state.answer import Answer, Traffic
from gui.state.snapshot import Snapshot
from gui.state.view import View
from gui.theme import Theme, blend

_MOST_NOTES = 3
_FLOW_WIDTH, _CASING = 2.6, 5


def step_overlay(step: Step, answer: Answer, view: View) -> Overlay:
    theme, finished = view.theme, Traffic(answer.snapshot, step.finished)
    if step.kind == "end" and isinstance(answer.result, Routing):
        overlay = _bounds_overlay(answer, answer.result, theme)
    else:
        overlay = _progress_overlay(step, answer.snapshot, theme)
    _number_parallel_arcs(overlay, answer.snapshot)
    if step.finished:
        # The whole routing sets the colours and the scale, so that a path keeps its look.
        whole = answer.traffic()
        colour_of = dict(zip(whole.pairs, view.path_colours(whole)))
        colours = [colour_of[pair] for pair in finished.pairs]
        scale = Ribbons(whole, range(len(whole.paths)), view.path_colours(whole)).full_load
        overlay.ribbons = Ribbons(finished, range(len(colours)), colours, full_load=scale)
        overlay.legend.insert(0, LegendEntry("Finished path", colours[0]))
    return overlay


def parallel_marks_by_slot(snapshot: Snapshot) -> dict[int, str]:
    """Returns the marks by which the captions tell parallel arcs apart."""
    return {snapshot.arc_slots[arc]: mark for arc, mark in parallel_marks(snapshot.network).items()}


def _number_parallel_arcs(overlay: Overlay, snapshot: Snapshot) -> None:
    """Starts the label of each parallel arc with its mark, even once the arc is empty."""
    marks, plain_text = parallel_marks_by_slot(snapshot), overlay.arc_text

    def text(slot: int) -> str:
        parts = marks.get(slot), plain_text(slot) if plain_text else ""
        return ": ".join(filter(None, parts))

    overlay.arc_text, overlay.busy_arcs = text, dict.fromkeys([*overlay.busy_arcs, *marks])


def _bounds_overlay(answer: Answer, routing: Routing, theme: Theme) -> Overlay:
    """Builds the last step's overlay, which labels each arc with its load and its bound."""
    traffic, spell = answer.traffic(), partial(short_text, fractions=False)
    relation, sign = (">", "−") if routing.method == "dgg-lower" else ("<", "+")
    slack = spell(routing.slack or 0)

    def text(slot: int) -> str:
        if not (flow := answer.fractional.get(slot)):
            return ""
        return f"{spell(traffic.load(slot))} {relation} {spell(flow)} {sign} {slack}"

    name = slack_name(routing.side, routing.paths_per_pair)
    meaning = f"Labels: load {relation} split flow {sign} {name}"
    legend = [LegendEntry(meaning, theme.muted, "none")]
    return Overlay(busy_arcs=answer.fractional, arc_text=text, legend=legend)


def _progress_overlay(step: Step, snapshot: Snapshot, theme: Theme) -> Overlay:
    """Builds the overlay of an earlier step: the flow, the sinks, and any cycle or digraph."""

    def slots(arcs: Iterable[int]) -> list[int]:
        return [snapshot.arc_slots[arc] for arc in arcs]

    flow = dict(zip(slots(step.flow), step.flow.values()))
    singular, plain = set(slots(step.singular)), blend(theme.text, theme.paper, 0.62)
    overlay = Overlay(busy_arcs=flow, arc_text=lambda a: short_text(flow[a]) if a in flow else "")
    overlay.legend = [
        LegendEntry("Flow left", plain),
        LegendEntry("A sink stands here", theme.accent, "ring"),
    ]
    if singular:
        overlay.legend.append(LegendEntry("Singular arc", theme.text, "dotted"))
    forward = "Forward" if step.kind in ("cycle", "augment") else "Last way in"
    # Pale bands, so that nobody takes them for finished paths.
    for arcs, colour, name in (
        (step.forward, theme.accent, forward),
        (step.backward, theme.warning, "Backward"),
        (step.digraph, theme.alarm, "Singular digraph"),
    ):
        if arcs:
            pale = blend(colour, theme.paper, 0.45)
            overlay.strokes.append(Stroke(slots_of(slots(arcs)), pale, _CASING, casing=True))
            overlay.legend.append(LegendEntry(name, pale))
    if walked := [slot for slot in slots(step.walked) if slot not in flow]:
        overlay.strokes.append(Stroke(slots_of(walked), theme.accent, _FLOW_WIDTH))
        overlay.legend.append(LegendEntry("Its way so far", theme.accent))
    overlay.strokes.append(Stroke(slots_of(flow.keys() - singular), plain, _FLOW_WIDTH))
    overlay.strokes.append(Stroke(slots_of(singular), theme.text, _FLOW_WIDTH, dashed=True))
    overlay.node_notes = _standings(step, snapshot)
    overlay.rings[theme.accent] = slots_of({snapshot.node_slots[s.node] for s in step.standings})
    return overlay


def _standings(step: Step, snapshot: Snapshot) -> dict[int, str]:
    """Returns, for each node, a note that lists the sinks now standing there."""
    network = snapshot.network
    waiting: dict[int, list[str]] = {slot: [] for slot in snapshot.node_slots.values()}
    for sink, node, amount in step.standings:
        who = "needs" if sink == node else f"{one_line(network.node(sink).name)}:"
        waiting[snapshot.node_slots[node]].append(f"{who} {short_text(amount)}")
    for notes in waiting.values():
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES - 1 :] = [f"and {len(notes) - _MOST_NOTES + 1} more"]
    return {slot: "\n".join(notes) for slot, notes in waiting.items()}

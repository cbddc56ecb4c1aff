"""What the result means, in one line, and the next steps on offer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.model.amounts import percent_text
from core.model.errors import (
    GivenFlowError,
    NoRoutingError,
    NotApplicableError,
    NotFoundError,
    UnbalancedError,
    UnsplitError,
)
from core.model.fields import SURPLUS
from core.model.results import PartialRouting, Routing
from core.model.terms import SEARCHING_METHODS
from core.model.wording import counted, listed, without_flags
from core.reports import bound_text
from gui.state import commands
from gui.state.answer import Answer
from gui.state.document import Edit
from gui.state.fields import CAPACITY
from gui.state.what_if import WhatIf
from gui.state.workspace import Workspace


class Offer(NamedTuple):
    text: str
    take: Callable[[], None]
    tip: str = ""


class Verdict(NamedTuple):
    text: str
    colour: str
    offers: Sequence[Offer] = ()
    details: str = ""


def judge(workspace: Workspace) -> Verdict:
    verdict, solving = _plain_verdict(workspace), workspace.solving
    if solving.what_if:
        verdict = _beside_the_old(workspace, solving.what_if, verdict)
    if solving.worker.busy:
        stop = Offer("Stop", solving.stop, "Keep the best result so far")
        return verdict._replace(offers=[*verdict.offers[:2], stop])
    return verdict


def _plain_verdict(workspace: Workspace) -> Verdict:
    solving, view, document = workspace.solving, workspace.view, workspace.document
    theme, answer = view.theme, solving.current
    if error := solving.error:
        text = without_flags(str(error))
        unfinished = isinstance(error, UnbalancedError | NoRoutingError | GivenFlowError)
        return Verdict(
            text, theme.warning if unfinished else theme.alarm, _remedies(workspace, error)
        )
    if answer and view.step:
        back = Offer("Leave the steps", solving.show_plan)
        text = "The plain rounding, step by step, before any improvement. Move with [ and ]."
        return Verdict(text, theme.accent, [back])
    if answer:
        return _about(workspace, answer)
    if solving.busy:
        return Verdict(f"{solving.progress}…", theme.accent)
    if not document.arc_count:
        return Verdict("Draw a source, a sink and the arcs between them.", theme.muted)
    if not document.demand:
        return Verdict(
            "Nothing to route yet: select a node and set its supply or demand.", theme.muted
        )
    solve = [Offer("Solve", solving.solve)]
    if solving.out_of_date:
        return Verdict(
            "Out of date: the network or the settings have changed.", theme.warning, solve
        )
    return Verdict("Not solved yet.", theme.muted, solve)


def _about(workspace: Workspace, answer: Answer) -> Verdict:
    view, document, result, offers = workspace.view, workspace.document, answer.result, []
    traffic, colour = answer.traffic(), view.theme.good
    if result.bottleneck:
        text = "Hide bottleneck" if view.show_bottleneck else "Show bottleneck"
        tip = "The arcs that limit every routing, split or not"
        offers.append(Offer(text, lambda: view.set(show_bottleneck=not view.show_bottleneck), tip))
    if traffic.overloaded:
        colour = view.theme.alarm

        def raise_capacities() -> None:
            loads = {arc: traffic.load(arc) for arc in traffic.overloaded}
            _fix(workspace, commands.raise_capacities(document, loads))
            raised = [
                f"{document.arc_name(a)} to {CAPACITY.text(document.arc(a))}" for a in sorted(loads)
            ]
            workspace.noted.emit(f"Raised {listed(raised, most=3)}.")

        tip = "Raise each overloaded arc's capacity to its load in this routing"
        offers.append(Offer("Raise capacities", raise_capacities, tip))
    solving = workspace.solving
    if solving.settings.method in SEARCHING_METHODS and not result.optimal and not solving.busy:
        tip = "Go on from this result, with four times the time limit"
        offers.append(Offer("Search longer", solving.search_longer, tip))
    if isinstance(result, PartialRouting) and result.routed < answer.network.total_demand:
        colour = view.theme.warning
    if view.mode == "flow" and answer.network.has_flow:
        offers = [_clear_flow(workspace)]
    elif view.mode == "flow" and answer.fractional:
        adopt = lambda: _fix(workspace, commands.give_flow(document, answer.fractional))  # noqa: E731
        offers = [Offer("Edit this flow", adopt, "Store it in the network as the flow to round")]
    return Verdict(answer.headline, colour, offers, f"Bound: {bound_text(result)}.")


def _beside_the_old(workspace: Workspace, what_if: WhatIf, verdict: Verdict) -> Verdict:
    solving, document = workspace.solving, workspace.document
    old, new = (answer and answer.result for answer in (what_if.before, solving.current))
    text = verdict.text
    if isinstance(old, Routing) and isinstance(new, Routing):
        figures = f"{percent_text(old.congestion)} before, {percent_text(new.congestion)} now"
        overloaded = len(solving.current.traffic().overloaded) if solving.current else 0
        outcome = f"{counted(overloaded, 'arc')} overloaded" if overloaded else "it still fits"
        text = f"congestion {figures}; {outcome}."
    elif what_if.before:
        text = f"{text} Before: {what_if.before.headline}"

    offers = [
        Offer("Reopen", solving.end_what_if, "Back to the network as it is"),
        Offer("Keep closed", solving.keep_closed, "Make this the network, with this routing"),
    ]
    return verdict._replace(text=f"With {what_if.names(document)} closed: {text}", offers=offers)


def _fix(workspace: Workspace, edit: Edit) -> None:
    workspace.document.commit(edit)
    workspace.solving.solve()


def _clear_flow(workspace: Workspace) -> Offer:
    return Offer(
        "Clear given flow", lambda: _fix(workspace, commands.clear_flow(workspace.document))
    )


def _remedies(workspace: Workspace, error: UnsplitError) -> list[Offer]:
    document, solving, offers = workspace.document, workspace.solving, []

    def show() -> None:
        slots = document.arc_slots()
        nodes = [document.slot_of[node] for node in error.nodes]
        workspace.show(nodes, [slots[arc] for arc in error.arcs])

    def use_best() -> None:
        solving.set_settings(method="best")
        solving.solve()

    if error.nodes or error.arcs:
        offers.append(Offer("Show me", show))
    if isinstance(error, UnbalancedError) and document.supply > document.demand:
        edit = commands.set_switch(document, SURPLUS, True)
        offers.append(Offer("Use supplies as limits", lambda: _fix(workspace, edit)))
    if isinstance(error, GivenFlowError):
        offers.append(_clear_flow(workspace))
    if isinstance(error, NotFoundError):
        offers.append(Offer("Search longer", solving.search_longer))
    if isinstance(error, NoRoutingError | NotFoundError) and solving.settings.task == "rounds":
        tip = "Route everything at once, to see which capacities fall short"
        offers.append(Offer("Route all anyway", lambda: solving.start_task("solve"), tip))
    if isinstance(error, NotApplicableError):
        offers.append(Offer("Use the best method", use_best))
    return offers

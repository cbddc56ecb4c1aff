"""Says in one line what the result means, and offers the next steps."""

from collections.abc import Iterator, Sequence
from functools import partial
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
from core.model.fields import SINGLE_SOURCE, SURPLUS, WHOLE_UNITS
from core.model.network import Network
from core.model.outages import Outages
from core.model.pins import pin_fault
from core.model.results import PartialRouting, Routing
from core.model.terms import SEARCHING_METHODS
from core.model.wording import counted, without_flags
from core.reports import outages
from core.reports.remarks import leaves_cost_aside
from gui.state import commands, design_offers, pins
from gui.state.answer import Answer
from gui.state.cost_sentences import compared, with_shortfall_apart
from gui.state.notices import Offer
from gui.state.peak import peak_offer
from gui.state.what_if import WhatIf
from gui.state.whole_units import has_fraction
from gui.state.workspace import Workspace


class Verdict(NamedTuple):
    """The contents of the verdict bar: a sentence, its colour, its buttons and further details."""

    text: str
    colour: str
    offers: Sequence[Offer] = ()
    details: str = ""


def judge(workspace: Workspace) -> Verdict:
    """Returns the verdict for the present state of the workspace."""
    verdict, solving = _plain_verdict(workspace), workspace.solving
    if solving.what_if:
        verdict = _beside_the_old(workspace, solving.what_if, verdict)
    if workspace.fractions.just_typed:
        allow = _allow_fractions(workspace)
        others = [offer for offer in verdict.offers if offer.text != allow.text]
        verdict = verdict._replace(offers=[allow, *others])
    if solving.worker.busy:
        stop = Offer("Stop", solving.stop, "Keep the best result so far")
        return verdict._replace(offers=[*verdict.offers[:2], stop])
    return verdict


def _plain_verdict(workspace: Workspace) -> Verdict:
    solving, view, document = workspace.solving, workspace.view, workspace.document
    theme, answer = view.theme, solving.current
    if make_lanes := design_offers.for_places(workspace):
        return Verdict("These places have no arcs between them yet.", theme.accent, make_lanes)
    if error := solving.error:
        text = _sentence(without_flags(str(error)))
        unfinished = isinstance(error, UnbalancedError | NoRoutingError | GivenFlowError)
        return Verdict(
            text, theme.warning if unfinished else theme.alarm, _remedies(workspace, error)
        )
    if answer and view.step:
        back = Offer("Leave the steps", solving.show_plan)
        text = "The paper's algorithm, step by step. Move with [ and ]."
        return Verdict(text, theme.accent, [back])
    if answer and view.mode == "harm" and (study := workspace.outages.current):
        return _about_outages(workspace, workspace.named(answer), study)
    if answer:
        return _about(workspace, answer)
    if solving.busy:
        return Verdict(f"{solving.progress}…", theme.accent)
    if not document.arc_count:
        return Verdict("Draw a source, a sink and the arcs between them.", theme.muted)
    if not document.has_demand:
        return _nothing_to_route(workspace)
    solve = [Offer("Solve", solving.solve)]
    if solving.out_of_date:
        return Verdict(
            "Out of date: the network or the settings have changed.", theme.warning, solve
        )
    return Verdict("Not solved yet.", theme.muted, solve)


def _sentence(message: str) -> str:
    """Makes a sentence of a message that was worded to follow the name of a file."""
    return f"T{message[1:].rstrip('.')}." if message.startswith("the ") else message


def _nothing_to_route(workspace: Workspace) -> Verdict:
    """Offers to make up traffic for a topology that was opened, but not for one being drawn."""
    document, theme = workspace.document, workspace.view.theme
    if document.came_with_arcs or document.header.imported:
        tip = "Make up an order between every two nodes, and see how full the arcs get"
        make = Offer("Make a traffic matrix…", workspace.matrix_requested.emit, tip)
        text = "Nothing to route yet: make up traffic, or set a node's supply or demand."
        return Verdict(text, theme.accent, [make])
    return Verdict("Nothing to route yet: select a node and set its supply or demand.", theme.muted)


def _about_outages(workspace: Workspace, network: Network, study: Outages) -> Verdict:
    view = workspace.view
    survives_all = sum(case.fit == "fits" for case in study.cases) == study.case_count
    colour = view.theme.good if survives_all else view.theme.warning
    back = Offer("Back to the paths", lambda: view.set(mode="paths"))
    return Verdict(outages.headline(network, study), colour, [back])


def _about(workspace: Workspace, answer: Answer) -> Verdict:
    view, document, result = workspace.view, workspace.document, answer.result
    colour, offers = view.theme.good, list(_next_steps(workspace, answer))
    is_partial = isinstance(result, PartialRouting) and result.routed < answer.network.total_demand
    is_below = answer.below_minimum or answer.nodes_below_minimum
    if answer.traffic().overload_count:
        colour = view.theme.alarm
    elif is_partial or is_below or result.ignored or answer.design.unmet:
        colour = view.theme.warning
    if view.mode == "flow" and answer.network.has_flow:
        offers = [_clear_flow(workspace)]
    elif view.mode == "flow" and answer.fractional and not document.has_commodities:
        adopt = partial(workspace.fix, lambda: commands.give_flow(document, answer.fractional))
        offers = [Offer("Edit this flow", adopt, "Store it in the network as the flow to round")]
    text = " ".join(with_shortfall_apart(workspace, answer))
    return Verdict(text, colour, offers, answer.bound)


def _next_steps(workspace: Workspace, answer: Answer) -> Iterator[Offer]:
    """Yields the buttons for a result, the most useful first, since the bar fits only a few."""
    view, solving, result = workspace.view, workspace.solving, answer.result
    is_overloaded = bool(answer.traffic().overload_count)
    if view.mode in ("changes", "harm"):
        yield Offer("Back to the paths", lambda: view.set(mode="paths"))
    if any(pin_fault(answer.network, pin) for pin in answer.network.pins):
        yield _remove_broken_pins(workspace)
    ignores_costs = isinstance(result, Routing) and leaves_cost_aside(answer.network, result)
    if ignores_costs and answer.design.costs:
        yield _find_the_cheapest(workspace)
    yield from design_offers.for_result(workspace, answer)
    if to_the_peak := peak_offer(workspace):
        yield to_the_peak
    if is_overloaded:
        yield _raise_capacities(workspace)
    lacks_capacity = isinstance(result, Routing) and result.fit == "split-flow-overloads"
    if (result.bottleneck or result.tolls) and (lacks_capacity or view.show_bottleneck):
        yield _bottleneck(workspace)
    if solving.settings.method in SEARCHING_METHODS and not result.optimal and not solving.busy:
        tip = "Go on from this result, with four times the time limit"
        yield Offer("Search longer", solving.search_longer, tip)
    if answer.changes and view.mode != "changes":
        text = counted(len(answer.changes), "change")
        yield Offer(text, partial(show_changes, workspace), "See how the plan has changed")
    if ignores_costs and not answer.design.costs:
        yield _find_the_cheapest(workspace)


def _find_the_cheapest(workspace: Workspace) -> Offer:
    tip = "This routing was chosen for its loads. Make the goal “Cheapest that fits”"
    return Offer(
        "Find the cheapest", partial(workspace.solving.set_settings, objective="cost"), tip
    )


def show_changes(workspace: Workspace) -> None:
    workspace.view.set(mode="changes")
    workspace.panel_requested.emit("Changes")


def _bottleneck(workspace: Workspace) -> Offer:
    view = workspace.view
    return Offer(
        "Hide bottleneck" if view.show_bottleneck else "Show bottleneck",
        lambda: view.set(show_bottleneck=not view.show_bottleneck),
        "Mark the arcs whose capacity is too small for what must cross them",
    )


def find_upgrade(workspace: Workspace) -> None:
    workspace.upgrading.start()
    workspace.panel_requested.emit("Upgrades")


def _raise_capacities(workspace: Workspace) -> Offer:
    tip = "Find the cheapest capacity to add so that it fits"
    return Offer("Raise capacities", partial(find_upgrade, workspace), tip)


def _allow_fractions(workspace: Workspace) -> Offer:
    untick = partial(commands.set_switch, workspace.document, WHOLE_UNITS, False)
    return Offer("Allow fractions", partial(workspace.fix, untick), "Untick “Whole units”")


def _remove_broken_pins(workspace: Workspace) -> Offer:
    remove = partial(pins.remove_broken, workspace.document)
    return Offer("Remove broken pins", partial(workspace.fix, remove))


def _beside_the_old(workspace: Workspace, what_if: WhatIf, verdict: Verdict) -> Verdict:
    """Rewrites a verdict so that it compares the what-if with the result before it."""
    solving, document = workspace.solving, workspace.document
    old, new = (answer and answer.result for answer in (what_if.before, solving.current))
    text, answer = verdict.text, solving.current
    if answer and answer.design.costs and isinstance(new, Routing) and not workspace.view.step:
        text = compared(workspace, answer, what_if.before)
    elif isinstance(old, Routing) and isinstance(new, Routing):
        figures = f"{percent_text(old.congestion)} before, {percent_text(new.congestion)} now"
        overloaded = solving.current.traffic().overload_count if solving.current else ""
        fits = "it now fits" if old.violation else "it still fits"
        outcome = f"{overloaded} overloaded" if overloaded else fits
        text = f"peak load {figures}; {outcome}."
    elif what_if.before:
        text = f"{text} Before: {what_if.before.headline}"

    def keep() -> None:
        if what_if.closes_a_sink(document):
            workspace.noted.emit("A closed sink needs nothing, so supplies are now upper limits.")
        solving.keep_what_if()

    back = "Back" if what_if.growth or what_if.decides_on_sites else "Reopen"
    offers = [
        Offer(back, solving.end_what_if, "Back to the network as it is"),
        Offer(what_if.keeping, keep, "Make this the network, with this routing"),
    ]
    if solving.current and solving.current.traffic().overload_count:
        offers.append(_raise_capacities(workspace))
    elif solving.current and (to_the_peak := peak_offer(workspace)):
        offers.append(to_the_peak)
    situation = what_if.text(document)
    return verdict._replace(text=f"{situation[0].upper()}{situation[1:]}: {text}", offers=offers)


def _clear_flow(workspace: Workspace) -> Offer:
    clear = partial(commands.clear_flow, workspace.document)
    return Offer("Clear given flow", partial(workspace.fix, clear))


def _looser_rules(workspace: Workspace) -> Iterator[Offer]:
    document, header = workspace.document, workspace.document.header
    if header.whole_units and any(map(has_fraction, [*document.nodes, *document.orders.slots])):
        yield _allow_fractions(workspace)
    if any(pins.faults(document)):
        yield _remove_broken_pins(workspace)
    if header.pins:
        yield Offer("Show pins", lambda: workspace.panel_requested.emit("Pins"))
    if document.orders.count:
        yield Offer("Show orders", lambda: workspace.panel_requested.emit("Orders"))
    if header.single_source:
        untick = partial(commands.set_switch, document, SINGLE_SOURCE, False)
        yield Offer("Allow several sources", partial(workspace.fix, untick))


def _remedies(workspace: Workspace, error: UnsplitError) -> list[Offer]:
    """Returns the buttons that may resolve this error."""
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
    spare = [document.totals.spare(product) for product in (None, *document.products)]
    if isinstance(error, UnbalancedError) and min(spare) >= 0 and any(spare):
        tick = partial(commands.set_switch, document, SURPLUS, True)
        offers.append(Offer("Use supplies as limits", partial(workspace.fix, tick)))
    offers += design_offers.for_error(workspace, error)
    if isinstance(error, UnbalancedError) and document.products:
        offers.append(Offer("Show products", lambda: workspace.panel_requested.emit("Products")))
    if isinstance(error, NoRoutingError | NotFoundError):
        offers += _looser_rules(workspace)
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

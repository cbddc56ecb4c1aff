"""The verdict's buttons that concern sites, minimums and short supply."""

from collections.abc import Iterator
from functools import partial

from core.layout.mapping import has_degrees
from core.model.errors import (
    InputError,
    NoRoutingError,
    NotFoundError,
    UnbalancedError,
    UnsplitError,
)
from core.model.fields import KEEP_MINIMUMS
from core.model.results import Routing
from core.reports.remarks import may_keep_minimums
from gui.state import commands, short_supply
from gui.state.answer import Answer
from gui.state.network_values import MAX_OPEN
from gui.state.notices import Offer
from gui.state.workspace import Workspace


def for_result(workspace: Workspace, answer: Answer) -> Iterator[Offer]:
    if may_keep_minimums(answer.network, answer.result):
        tick = partial(commands.set_switch, workspace.document, KEEP_MINIMUMS, True)
        tip = "Make every minimum a rule, and solve for it"
        yield Offer("Keep minimums", partial(workspace.fix, tick), tip)
    if answer.design.unmet:
        show = partial(workspace.panel_requested.emit, "Unmet")
        yield Offer("Who goes short", show, "List what each sink lacks")
    is_a_choice = len(answer.design.loads) > 1 and isinstance(answer.result, Routing)
    if is_a_choice and not answer.traffic().overload_count:
        tip = "See what it costs with fewer sites open, or more"
        yield Offer("How many sites?", partial(show_curve, workspace), tip)


def show_curve(workspace: Workspace) -> None:
    """Opens the Sites dock, and starts its curve unless that is current or under way."""
    if not workspace.curve.points and not workspace.curve.busy:
        workspace.curve.start()
    workspace.panel_requested.emit("Sites")


def for_places(workspace: Workspace) -> list[Offer]:
    """Returns the button that makes lanes, if there is a map without any arcs."""
    document = workspace.document
    if document.arc_count or len(document.slot_of) < 2 or not has_degrees(document.nodes):
        return []
    tip = "Join the places, at a cost for each kilometre or mile"
    return [Offer("Make lanes…", workspace.lanes_requested.emit, tip)]


def for_error(workspace: Workspace, error: UnsplitError) -> Iterator[Offer]:
    """Yields the edits that may resolve an error."""
    document, header = workspace.document, workspace.document.header
    is_stuck = isinstance(error, NoRoutingError | NotFoundError)
    if (is_stuck or isinstance(error, UnbalancedError)) and short_supply.short_products(document):
        ship = partial(short_supply.ship_what_there_is, document)
        tip = "Let sinks go short, at a made-up price so high that all supply ships"
        yield Offer("Ship what there is", partial(workspace.fix, ship), tip)
        return
    is_about_items = isinstance(error, InputError) and bool(error.nodes or error.arcs)
    clear = partial(short_supply.clear_needless_prices, document)
    if is_about_items and clear().nodes:
        tip = "Remove the shortfall cost from each node that needs nothing"
        yield Offer("Remove that cost", partial(workspace.fix, clear), tip)
    elif header.keep_minimums and (is_stuck or (is_about_items and "minimum" in str(error))):
        untick = partial(commands.set_switch, document, KEEP_MINIMUMS, False)
        tip = "Untick “Keep minimums”"
        yield Offer("Only report minimums", partial(workspace.fix, untick), tip)
    if is_stuck and header.max_open is not None:
        lift = partial(workspace.fix, lambda: MAX_OPEN.edit(document.header, ""))
        yield Offer("Allow more sites", lift, "Remove the limit on open sites")

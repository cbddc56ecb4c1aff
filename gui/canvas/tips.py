"""Composes the tooltip for the node or arc under the pointer."""

from collections.abc import Iterable, Iterator
from functools import partial

from core.model.amounts import full_text, magnitude, percent_text, ratio, short_text
from core.model.items import Arc, Node, NodeId
from core.model.pins import pin_fault, pin_name
from core.model.wording import counted
from core.reports.lines import cost_text
from gui.canvas.hits import Hit
from gui.state.balances import balances_of
from gui.state.cargo import cargo_on
from gui.state.document import Document
from gui.state.fields import ARC_FIELDS, NODE_FIELDS, Field
from gui.state.pins import summary
from gui.state.workspace import Workspace

_MOST_PINS = _MOST_PRODUCTS = 6
_MOST_CARGO = 4


def tip_lines(workspace: Workspace, hit: Hit, is_off_the_map: bool = False) -> list[str]:
    document = workspace.document
    traffic = None if workspace.solving.out_of_date else workspace.view.traffic
    if hit.node is not None:
        node = document.node(hit.node)
        lines = [document.name(hit.node), *(_balance_lines(document, node) or ["Transit node"])]
        if node.capacity is not None:
            lines.append(f"Capacity {full_text(node.capacity)}")
        if traffic and node.capacity and (load := traffic.through.get(hit.node)) is not None:
            lines.append(f"Load {full_text(load)} ({percent_text(ratio(load, node.capacity))})")
        lines += _extra_lines(document, node, NODE_FIELDS)
        lines += _status_lines(workspace, hit.node)
        if is_off_the_map:
            lines.append("Its position is made up: it has no longitude and latitude.")
        return lines + _pin_lines(workspace, node.id)
    if hit.arc is None:
        return []
    arc = document.arc(hit.arc)
    capacity = "unlimited" if arc.capacity is None else full_text(arc.capacity)
    priced = partial(cost_text, currency=document.header.currency, spell=full_text)
    lines = [document.arc_name(hit.arc), f"Capacity {capacity}, cost {priced(arc.cost)}"]
    lines += _cut([f"Cost for {name}: {priced(x)}" for name, x in arc.costs.items()])
    lines += _extra_lines(document, arc, ARC_FIELDS)
    if arc.minimum:
        lines.append(f"Minimum {full_text(arc.minimum)}")
    if traffic:
        share = traffic.share(hit.arc)
        used = "" if share is None else f" ({percent_text(share)})"
        lines.append(f"Load {full_text(traffic.load(hit.arc))}{used}")
        cargo = cargo_on(traffic, hit.arc) if document.has_commodities else []
        largest = [(one.amount, workspace.cargo_title(traffic, one)) for one in cargo[:_MOST_CARGO]]
        lines += _cut([f"  {title}: {short_text(amount)}" for amount, title in largest], len(cargo))
        for number in traffic.numbers([hit.pair] if hit.pair else []):
            name = workspace.pair_name(traffic.snapshot, traffic.pairs[number])
            lines.append(f"{name}: {full_text(traffic.paths[number].amount)}")
    return lines


def _extra_lines(document: Document, item: Node | Arc, fields: Iterable[Field]) -> list[str]:
    """Lists those of an item's values that few networks use, if it has any."""
    given = (one for one in fields if one.extra and one.value(item) != one.extra.default)
    return [f"{one.title} {one.text(item, document.header.currency)}" for one in given]


def _status_lines(workspace: Workspace, slot: int) -> Iterator[str]:
    """Says whether the result opens a site, and what it leaves a sink short of."""
    if not (answer := workspace.solving.current):
        return
    design = answer.design
    if slot in design.open_sites:
        yield f"Open, with a load of {full_text(design.loads[slot])}"
    elif slot in design.closed_sites:
        yield "Closed: nothing uses it"
    if slot in design.lacking:
        yield f"Goes short by {full_text(design.lacking[slot])}"


def _balance_lines(document: Document, node: Node) -> list[str]:
    """Says what a node supplies and demands of each product, and which orders it has."""
    lines = []
    for product, amount in balances_of(node):
        text = f"{'Supply' if amount < 0 else 'Demand'} {full_text(magnitude(amount))}"
        lines.append(f"{text} of {product}" if product else text)
    lines, book = _cut(lines), document.orders
    for verb, slots in (("Sends", book.leaving(node.id)), ("Receives", book.arriving(node.id))):
        if slots:
            total = short_text(book.amount_of(slots))
            lines.append(f"{verb} {total} in {counted(len(slots), 'order')}")
    return lines


def _cut(lines: list[str], count: int = 0) -> list[str]:
    """Returns the first few of `count` lines, or of all that are given, and counts the rest."""
    shown = lines[:_MOST_PRODUCTS]
    more = max(count, len(lines)) - len(shown)
    return [*shown, f"  and {more:,} more"] if more else shown


def _pin_lines(workspace: Workspace, id: NodeId) -> list[str]:
    if not any(id in (pin.source, pin.sink) for pin in workspace.document.header.pins):
        return []
    network = workspace.document.snapshot().without_orders
    return [
        f"The pin on {pin_name(network, pin)} {pin_fault(network, pin) or f'holds: {summary(pin)}'}"
        for pin in network.pins
        if id in (pin.source, pin.sink)
    ][:_MOST_PINS]

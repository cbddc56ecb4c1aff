"""Copies, pastes and duplicates parts of a network."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from core.formats.reading.importing import Opened
from core.model.imported import Imported
from core.model.items import NodeId, Order
from core.model.network import Network, require_within_limits
from gui.state.commands import Point
from gui.state.document import Document, Edit
from gui.state.whole_units import in_whole_units


def fragment(document: Document, nodes: Collection[int], arcs: Collection[int]) -> Network:
    """Returns a network of these nodes with the arcs and orders between them, and of these arcs.

    An order stays pinned only if its whole route comes along, and the limit on open sites holds
    only if every site does.
    """
    inner = {arc for arc in document.arcs_at(nodes) if all(n in nodes for n in document.ends(arc))}
    ends = {end for arc in arcs for end in document.ends(arc)}
    positions = {slot: position for position, slot in enumerate(sorted(inner.union(arcs)))}
    ids = {document.node(slot).id for slot in nodes}
    touching = map(document.order, sorted(document.orders.at(ids)))
    header, taken = document.header, ends.union(nodes)
    sites = (s for s, node in enumerate(document.nodes) if node and node.fixed_cost is not None)
    is_limited = header.max_open is not None and taken.issuperset(sites)
    return Network(
        map(document.node, sorted(taken)),
        map(document.arc, positions),
        orders=(_rerouted(o, positions) for o in touching if o.source in ids and o.sink in ids),
        max_open=header.max_open if is_limited else None,
        keep_minimums=header.keep_minimums,
        currency=header.currency,
    )


def _rerouted(order: Order, places: Mapping[int, int]) -> Order:
    """Gives the arcs of a pinned route their new places, or unpins it if one has none."""
    if not order.arcs:
        return order
    is_whole = all(arc in places for arc in order.arcs)
    return replace(order, arcs=tuple(places[arc] for arc in order.arcs) if is_whole else None)


def paste(document: Document, part: Network, offset: Point, name: str = "Paste") -> Edit:
    """Adds a fragment at an offset. An id that is taken gets a number, and so does its label.

    Raises `InputError` if the network would have too many orders or products.
    """
    products = {*document.products, *part.products}
    require_within_limits(document.orders.count + len(part.orders), len(products))
    ids: dict[NodeId, NodeId] = {}
    edit, taken = Edit(name), {*document.slot_of, *part.positions}
    for slot, node in enumerate(part.nodes, len(document.nodes)):
        id, label, number = node.id, node.label, 1
        while id in document.slot_of or (number > 1 and id in taken):
            number += 1
            id, label = f"{node.id} ({number})", node.label and f"{node.label} ({number})"
        taken.add(ids.setdefault(node.id, id))
        x, y = (node.x or 0) + offset[0], (node.y or 0) + offset[1]
        edit.nodes[slot] = replace(node, id=id, label=label, x=x, y=y)
    for slot, arc in enumerate(part.arcs, len(document.arcs)):
        edit.arcs[slot] = replace(arc, source=ids[arc.source], target=ids[arc.target])
    arc_slots = dict(enumerate(edit.arcs))
    for slot, order in enumerate(part.orders, len(document.orders.slots)):
        order = _rerouted(order, arc_slots)
        edit.orders[slot] = replace(order, source=ids[order.source], sink=ids[order.sink])
    return _with_terms_of(part, document, edit)


def _with_terms_of(part: Network, document: Document, edit: Edit) -> Edit:
    """Takes a fragment's currency if the network has none, and its rules if that is empty."""
    header = document.header
    header = replace(header, currency=header.currency or part.currency)
    if not document.slot_of:
        most = header.max_open if part.max_open is None else part.max_open
        keeps = header.keep_minimums or part.keep_minimums
        header = replace(header, max_open=most, keep_minimums=keeps)
    warning = ""
    if part.currency not in ("", header.currency):
        warning = f"The pasted costs were in {part.currency}, and now count in {header.currency}."
    return replace(edit, header=header, warning=warning)


def with_cells_rules(document: Document, edit: Edit, opened: Opened) -> Edit:
    """Adds the assumptions of pasted cells to an edit, and the switches that their amounts need."""
    header, part = edit.header or document.header, opened.network
    assumptions = tuple(dict.fromkeys([*header.assumptions, *opened.assumptions]))
    header = replace(
        header,
        surplus=header.surplus or part.surplus,
        whole_units=header.whole_units and in_whole_units(part).whole_units,
        imported=replace(header.imported or Imported(), assumptions=assumptions),
    )
    return replace(edit, header=header)


def duplicate(
    document: Document, nodes: Collection[int], arcs: Collection[int], step: float
) -> Edit:
    """Duplicates the selection. If it has only arcs, the copies join the same nodes."""
    if nodes:
        return paste(document, fragment(document, nodes, arcs), (step, step), "Duplicate")
    copies = (replace(document.arc(slot), flow=None) for slot in sorted(arcs))
    return Edit("Duplicate", arcs=dict(enumerate(copies, len(document.arcs))))

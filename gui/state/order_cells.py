"""Turns text typed or pasted into the list of orders into one edit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.formats.files import errors_at
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.items import NodeId, Order
from core.model.network import require_within_limits
from gui.state.cells import NEW, Names, Row
from gui.state.document import Document, Edit
from gui.state.fields import ORDER_AMOUNT, ORDER_NAME, order_amount
from gui.state.routes import typed_route

SOURCE, SINK, PINNED = "Source", "Sink", "Pinned route"
AMOUNT, NAME = ORDER_AMOUNT.title, ORDER_NAME.title
NEEDED = (SOURCE, SINK, AMOUNT)
# What the header of someone's own table may call the columns.
OTHER_TITLES = {
    SOURCE: ("from", "origin", "src", "sender"),
    SINK: ("to", "destination", "target", "dest", "dst", "receiver"),
    AMOUNT: ("demand", "quantity", "qty", "volume", "traffic", "value", "size"),
    NAME: ("order", "label", "id", "reference"),
}


def order_edit(document: Document, rows: Sequence[Row]) -> Edit:
    """Returns the edit for these rows of the list of orders, or raises `InputError`."""
    require_within_limits(orders=document.orders.count + sum(key == NEW for key, _ in rows))
    edit, free_slot = Edit("Edit orders"), len(document.orders.slots)
    names = Names(document, None)
    for number, (slot, texts) in enumerate(rows, 1):
        old = None if slot == NEW else document.order(slot)
        if not old:
            slot, free_slot = free_slot, free_slot + 1
        edit.orders[slot] = _order(document, names, old, texts, f"Row {number}")
    return edit


def check_draft(document: Document, texts: Mapping[str, str]) -> None:
    """Raises `InputError` for a bad cell of a new row, before the rest of the row is typed."""
    names, ends = Names(document, None), []
    for title in (SOURCE, SINK):
        if text := texts.get(title, "").strip():
            with errors_at(title):
                ends.append(names.find(text))
                _require_two_nodes(document, ends)
    if texts.get(AMOUNT):
        with errors_at(AMOUNT):
            order_amount(texts[AMOUNT])


def _order(
    document: Document, names: Names, old: Order | None, texts: Mapping[str, str], row: str
) -> Order:
    ends: list[NodeId] = []
    for title, end in zip((SOURCE, SINK), (old.source, old.sink) if old else (None, None)):
        with errors_at(f"{row}, {title}"):
            if end is None or title in texts:
                end = names.find(texts.get(title, "").strip())
            ends.append(end)
    source, sink = ends
    with errors_at(f"{row}, {SINK if SINK in texts else SOURCE}"):
        _require_two_nodes(document, ends)
    with errors_at(f"{row}, {AMOUNT}"):
        amount = old.amount if old and AMOUNT not in texts else order_amount(texts.get(AMOUNT, ""))
    order = Order(source, sink, amount)
    if old:
        order = replace(old, source=source, sink=sink, amount=amount)
    if NAME in texts:
        order = ORDER_NAME.edited(order, texts[NAME])
    if PINNED in texts:
        with errors_at(f"{row}, {PINNED}"):
            order = replace(order, arcs=typed_route(document, names, source, sink, texts[PINNED]))
    return order


def _require_two_nodes(document: Document, ends: Sequence[NodeId]) -> None:
    if len(set(ends)) < len(ends):
        name = document.name(document.slot_of[ends[0]])
        raise InputError(f"an order cannot go from {quoted(name)} to itself")

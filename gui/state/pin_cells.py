"""Turns text typed or pasted into the Pins table into one edit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from core.formats.files import errors_at
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.items import NodeId, Pin
from gui.state.cells import NEW, Names, Row
from gui.state.document import Document, Edit
from gui.state.fields import typed_number
from gui.state.pins import with_pins
from gui.state.routes import typed_route

SOURCE, SINK, PRODUCT, AMOUNT, ROUTE = "Source", "Sink", "Product", "Amount", "Route"


def pin_edit(document: Document, rows: Iterable[Row]) -> Edit:
    """Returns the edit for these rows of the Pins table, or raises `InputError`.

    A row's key is the index of its pin. A new row for a pair that is pinned changes that pin.
    """
    pins, names = list(document.header.pins), Names(document, None)
    place_of = {pin.pair: place for place, pin in enumerate(pins)}
    pasted = set()
    for number, (key, texts) in enumerate(rows, 1):
        old = None if key == NEW else pins[key]
        with errors_at(f"Row {number}, {PRODUCT}"):
            product = _product(document, texts.get(PRODUCT), old)
        ends = []
        for title, end in zip((SOURCE, SINK), (old.source, old.sink) if old else (None, None)):
            with errors_at(f"Row {number}, {title}"):
                if end is None or title in texts:
                    end = _end(document, names.find(texts.get(title, "").strip()), title, product)
                ends.append(end)
        source, sink = ends
        pair = source, sink, product
        if pair in pasted or (old and place_of.get(pair, key) != key):
            raise InputError(f"Row {number}, {SINK}: that pair has another row already")
        pasted.add(pair)
        if old is None:
            key = place_of.setdefault(pair, len(pins))
            pins += [Pin(source, sink)] if key == len(pins) else []
        with errors_at(f"Row {number}"):
            pin = replace(pins[key], source=source, sink=sink, product=product)
            pins[key] = _edited(document, names, pin, texts)
    return with_pins(document, "Edit pins", pins)


def _product(document: Document, text: str | None, old: Pin | None) -> str | None:
    if text is None:
        return old.product if old else None
    if (name := text.strip()) and name not in document.products:
        raise InputError(f"no product is named {quoted(name)}")
    return name or None


def _end(document: Document, id: NodeId, title: str, product: str | None) -> NodeId:
    """Returns the id of a node, if that is the source or the sink that its column asks for."""
    node = document.node(document.slot_of[id])
    demand = node.demand_for(product)
    if not demand or (demand < 0) != (title == SOURCE):
        which = f" of {product}" if product else " of the unnamed product" if node.demands else ""
        raise InputError(f"{quoted(node.name)} is not a {title.lower()}{which}")
    return id


def _edited(document: Document, names: Names, pin: Pin, texts: Mapping[str, str]) -> Pin:
    if AMOUNT in texts:
        pin = replace(pin, amount=typed_number(texts[AMOUNT]) if texts[AMOUNT].strip() else None)
    if ROUTE in texts:
        if not {pin.source, pin.sink} <= document.slot_of.keys():
            raise InputError("an end of this pin has been deleted")
        pin = replace(pin, arcs=typed_route(document, names, pin.source, pin.sink, texts[ROUTE]))
    return pin

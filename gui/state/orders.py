"""Turns text typed or pasted into the Pins table into one edit."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from core.formats.files import errors_at
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.items import NodeId, Pin
from core.model.wording import LEFT_TO_RIGHT
from gui.state.cells import NEW, Names, Row
from gui.state.document import Document, Edit
from gui.state.fields import typed_number
from gui.state.pins import with_pins
from gui.state.routes import route_through

SOURCE, SINK, AMOUNT, ROUTE = "Source", "Sink", "Amount", "Route"
_BETWEEN_STOPS = re.compile(r"→|->|>|;")


def pin_edit(document: Document, rows: Iterable[Row]) -> Edit:
    """Returns the edit for these rows of the Pins table, or raises `InputError`.

    A row's key is the index of its pin. A new row for a pair that is pinned changes that pin.
    """
    pins, names = list(document.header.pins), Names(document, None)
    place_of = {(pin.source, pin.sink): place for place, pin in enumerate(pins)}
    pasted: set[tuple[NodeId, NodeId]] = set()
    for number, (key, texts) in enumerate(rows, 1):
        old = None if key == NEW else pins[key]
        with errors_at(f"Row {number}, {SOURCE}"):
            source = _end(document, names, texts.get(SOURCE), old.source if old else None, "source")
        with errors_at(f"Row {number}, {SINK}"):
            sink = _end(document, names, texts.get(SINK), old.sink if old else None, "sink")
            if (source, sink) in pasted or (old and place_of.get((source, sink), key) != key):
                raise InputError("that pair has another row already")
        pasted.add((source, sink))
        if old is None:
            key = place_of.setdefault((source, sink), len(pins))
            pins += [Pin(source, sink)] if key == len(pins) else []
        with errors_at(f"Row {number}"):
            pins[key] = _edited(
                document, names, replace(pins[key], source=source, sink=sink), texts
            )
    return with_pins(document, "Edit pins", pins)


def _end(
    document: Document, names: Names, text: str | None, old: NodeId | None, kind: str
) -> NodeId:
    if text is None and old is not None:
        return old
    node = document.node(document.slot_of[names.find((text or "").strip())])
    if not node.demand or (node.demand < 0) != (kind == "source"):
        raise InputError(f"{quoted(node.name)} is not a {kind}")
    return node.id


def _edited(document: Document, names: Names, pin: Pin, texts: Mapping[str, str]) -> Pin:
    if AMOUNT in texts:
        pin = replace(pin, amount=typed_number(texts[AMOUNT]) if texts[AMOUNT].strip() else None)
    if ROUTE in texts:
        stops = [
            names.find(n.strip())
            for n in _BETWEEN_STOPS.split(texts[ROUTE].replace(LEFT_TO_RIGHT, ""))
            if n.strip()
        ]
        between = [id for id in stops if id not in (pin.source, pin.sink)]
        if not {pin.source, pin.sink} <= document.slot_of.keys():
            raise InputError("an end of this pin has been deleted")
        slots = [document.slot_of[id] for id in (pin.source, *between, pin.sink)]
        pin = replace(pin, arcs=route_through(document, slots) if stops else None)
    return pin

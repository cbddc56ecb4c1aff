"""The file's `graph.pins`. Formats without lists hold the same as JSON text."""

from collections.abc import Container
from dataclasses import replace
from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.formats.reading.records import PRODUCTS_VERSION, Row
from core.formats.typed_json import plain, typed, without
from core.model.items import NodeId, Pin


def pins_entry(pins: tuple[Pin, ...]) -> list[Row]:
    rows = (plain(pin) for pin in pins)
    return [{name: value for name, value in row.items() if value is not None} for row in rows]


def read_pins(entry: Any, ids: Container[NodeId], version: int) -> tuple[Pin, ...]:
    """Reads the pins from a list, or from JSON text. `ids` are those of the network's nodes.

    A damaged pin raises `InputError`, since solving without it would give a wrong answer.
    """
    if entry is None:
        return ()
    with errors_at("graph"):
        rows = exact_json.parse(entry) if isinstance(entry, str) else entry
        if version < PRODUCTS_VERSION:
            rows = without(rows, ("product",))
        pins: tuple[Pin, ...] = typed(rows, tuple[Pin, ...], "pins")

    def id_of(end: NodeId) -> NodeId:
        return str(end) if end not in ids and str(end) in ids else end  # as GraphML has all ids

    return tuple(replace(pin, source=id_of(pin.source), sink=id_of(pin.sink)) for pin in pins)

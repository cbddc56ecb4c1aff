"""The edits that pin a pair's amount or route. An order holds its pinned route itself."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from core.model.amounts import Amount
from core.model.items import Pin
from core.model.pins import pin_fault
from gui.state.answer import Traffic
from gui.state.document import Document, Edit
from gui.state.snapshot import Pair


def _free_pin(document: Document, pair: Pair) -> Pin:
    """Returns a pin for the pair that fixes nothing yet."""
    return Pin(document.node(pair.source).id, document.node(pair.sink).id, product=pair.product)


def pins_by_pair(document: Document) -> dict[Pair, Pin]:
    """Returns the pins by their pairs, leaving out those with a deleted end."""
    slots = document.slot_of
    whole = (pin for pin in document.header.pins if pin.source in slots and pin.sink in slots)
    return {Pair(slots[pin.source], slots[pin.sink], pin.product): pin for pin in whole}


def is_pinned_order(document: Document, pair: Pair) -> bool:
    order = None if pair.order is None else document.orders.get(pair.order)
    return bool(order and order.arcs)


def faults(document: Document) -> list[str | None]:
    """Returns for each pin the reason why it cannot hold, or None if it is sound."""
    if not document.header.pins:
        return []
    network = document.snapshot().without_orders
    return [pin_fault(network, pin) for pin in network.pins]


def with_pins(document: Document, name: str, pins: Iterable[Pin]) -> Edit:
    return Edit(name, header=replace(document.header, pins=tuple(pins)))


def set_pins(document: Document, name: str, values: Mapping[Pair, Mapping[str, Any]]) -> Edit:
    """Sets these values in each pair's pin, and keeps whatever else is pinned for the pair."""
    pins, orders = {pin.pair: pin for pin in document.header.pins}, {}
    for pair, changes in values.items():
        if pair.order is None:
            free = _free_pin(document, pair)
            pins[free.pair] = replace(pins.get(free.pair, free), **changes)
        elif changes.get("arcs"):
            orders[pair.order] = replace(document.order(pair.order), arcs=changes["arcs"])
    return replace(with_pins(document, name, pins.values()), orders=dict(orders))


def keep_paths(document: Document, traffic: Traffic, pairs: Iterable[Pair]) -> Edit:
    values = {p: {"arcs": _route(traffic, p), "amount": _amount(traffic, p)} for p in pairs}
    return set_pins(document, "Keep path", values)


def keep_routes(document: Document, traffic: Traffic, pairs: Iterable[Pair]) -> Edit:
    return set_pins(document, "Keep route", {p: {"arcs": _route(traffic, p)} for p in pairs})


def keep_amounts(document: Document, traffic: Traffic, pairs: Iterable[Pair]) -> Edit:
    return set_pins(document, "Keep amount", {p: {"amount": _amount(traffic, p)} for p in pairs})


def _route(traffic: Traffic, pair: Pair) -> tuple[int, ...]:
    """The route of the pair's largest path."""
    return traffic.route(max(traffic.paths_of[pair], key=traffic.amounts.__getitem__))


def _amount(traffic: Traffic, pair: Pair) -> Amount:
    return sum(traffic.paths[number].amount for number in traffic.paths_of[pair])


def bar(document: Document, pairs: Iterable[Pair]) -> Edit:
    return set_pins(document, "Bar pair", {pair: {"amount": 0, "arcs": None} for pair in pairs})


def set_route(document: Document, pair: Pair, arcs: tuple[int, ...]) -> Edit:
    return set_pins(document, "Pin route", {pair: {"arcs": arcs}})


def unpin(document: Document, pairs: Collection[Pair]) -> Edit:
    freed = {_free_pin(document, pair).pair for pair in pairs if pair.order is None}
    edit = with_pins(document, "Unpin", (p for p in document.header.pins if p.pair not in freed))
    slots = (pair.order for pair in pairs if pair.order is not None)
    return replace(edit, orders={s: replace(document.order(s), arcs=None) for s in slots})


def remove_broken(document: Document) -> Edit:
    sound = (pin for pin, fault in zip(document.header.pins, faults(document)) if not fault)
    return with_pins(document, "Remove broken pins", sound)


def summary(pin: Pin | None) -> str:
    """Says in a word or two what a pin fixes, such as "amount and route"."""
    if pin is None:
        return ""
    if pin.amount == 0:
        return "barred"
    parts = {"amount": pin.amount, "route": pin.arcs}
    return " and ".join(name for name, value in parts.items() if value is not None)

"""Finds what a format could not hold, by comparing a network with the copy that was read back."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any

from core.model.fields import ARC_FIELDS, NODE_FIELDS, SWITCHES, Field
from core.model.items import Arc, Node, Order
from core.model.network import Network
from core.model.wording import listed


def _lost_values(before: Network, after: Network) -> Iterator[str]:
    """Yields a phrase for each kind of value that differs between the two networks."""
    if [str(node.id) for node in before.nodes] != [str(node.id) for node in after.nodes]:
        yield "the node ids"
    for fields, old, new in (
        (NODE_FIELDS, before.nodes, after.nodes),
        (ARC_FIELDS, before.arcs, after.arcs),
    ):
        for field in fields:
            if _column(old, field) != _column(new, field):
                yield field.plural
    if before.name != after.name:
        yield "the network's name"
    if before.settings != after.settings:
        yield "the solver's settings"
    if before.plan != after.plan:
        yield "the plan"
    if [replace(p, source=str(p.source), sink=str(p.sink)) for p in before.pins] != [
        replace(p, source=str(p.source), sink=str(p.sink)) for p in after.pins
    ]:
        yield "the pins"
    if list(map(_order_values, before.orders)) != list(map(_order_values, after.orders)):
        yield "the orders"
    if before.unit != after.unit:
        yield "the unit"
    if before.currency != after.currency:
        yield "the currency"
    if before.max_open != after.max_open:
        yield "the limit on open sites"
    for switch in SWITCHES:
        if getattr(before, switch.name) != getattr(after, switch.name):
            yield f"the setting “{switch.title}”"


def _order_values(order: Order) -> tuple[Any, ...]:
    return str(order.source), str(order.sink), order.amount, order.name or None, order.arcs


def _column(items: Iterable[Node | Arc], field: Field) -> list[Any]:
    values = map(attrgetter(field.name), items)
    return [None if value == "" else value for value in values]


def losses(before: Network, after: Network, format_name: str) -> list[str]:
    """Returns notes for the user on what `before` lost in being written and read as `after`."""
    lost = list(dict.fromkeys(_lost_values(before, after)))
    pairs: list[tuple[Mapping[str, Any], Mapping[str, Any]]] = [
        (before.attributes, after.attributes),
        (before.file_attributes, after.file_attributes),
        *((old.attributes, new.attributes) for old, new in zip(before.nodes, after.nodes)),
        *((old.attributes, new.attributes) for old, new in zip(before.arcs, after.arcs)),
        *((old.attributes, new.attributes) for old, new in zip(before.orders, after.orders)),
    ]
    changed = {
        str(k)
        for old, new in pairs
        for k, v in old.items()
        if str(v) != str(new.get(k)) and v != new.get(k)
    }
    if changed:
        lost.append(f"the attribute{'s' * (len(changed) > 1)} {listed(sorted(changed), most=5)}")
    notes = [f"{format_name} does not keep, or not exactly: {'; '.join(lost)}."] if lost else []
    if "the node ids" not in lost and list(before.positions) != list(after.positions):
        notes.append(f"In {format_name}, ids that are numbers become text.")
    return notes

"""The edit that brings a network up to date with the files that it was imported from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.layout import with_positions
from core.model.fields import ARC_FIELDS, NODE_FIELDS, SWITCHES, Field
from core.model.items import Arc, Node, NodeId, Order
from core.model.network import Network
from gui.state.document import Edit
from gui.state.network_values import NETWORK_VALUES
from gui.state.snapshot import Snapshot

_POSITION = ("x", "y")


def reloaded(now: Snapshot, source: Network) -> Edit:
    """Returns the edit that updates the network to `source`.

    Items keep their slots, so the plan and the pins follow. Positions stay as they are, and so does
    any kind of value that the source does not have at all.
    """
    edit = Edit("Reload from source", is_from_source=True)
    _update_nodes(edit, now, source)
    slots = _update_arcs(edit, now, source)
    _update_orders(edit, now, source, slots)
    pins = {pin.pair: pin for pin in now.header.pins}
    for pin in source.pins:
        own = pins.get(pin.pair)
        route = pin.arcs and tuple(slots[a] if 0 <= a < len(slots) else a for a in pin.arcs)
        pins[pin.pair] = replace(pin, arcs=route or (own.arcs if own else None))
    given: dict[str, Any] = {s.name: True for s in SWITCHES if getattr(source, s.name)}
    given |= {one.name: getattr(source, one.name) for one in NETWORK_VALUES if one.text(source)}
    header = replace(now.header, pins=tuple(pins.values()), imported=source.imported, **given)
    return replace(edit, header=header)


def _given(items: Sequence[Node | Arc], fields: Sequence[Field]) -> list[str]:
    """Returns the names of the fields that at least one of the items sets."""
    unset = {field.name: 0 if field.name == "demand" else field.default for field in fields}
    return [name for name in unset if any(getattr(item, name) != unset[name] for item in items)]


def _update_nodes(edit: Edit, now: Snapshot, source: Network) -> None:
    given = [name for name in _given(source.nodes, NODE_FIELDS) if name not in _POSITION]
    edit.nodes.update(
        (slot, None) for id, slot in now.node_slots.items() if id not in source.positions
    )
    nodes = []
    for new in source.nodes:
        if new.id in now.node_slots:
            old = now.network.node(new.id)
            values = {name: getattr(new, name) for name in given}
            new = replace(old, attributes={**old.attributes, **new.attributes}, **values)
        nodes.append(new)
    free_slot = len(now.nodes)
    for node in with_positions(Network(nodes, source.arcs)).nodes:
        edit.nodes[now.node_slots.get(node.id, free_slot)] = node
        free_slot += node.id not in now.node_slots


def _update_arcs(edit: Edit, now: Snapshot, source: Network) -> list[int]:
    """Matches the source's arcs to the existing ones by ends and order, and returns their slots."""
    given, slots, free_slot = _given(source.arcs, ARC_FIELDS), [], len(now.arcs)
    waiting: dict[tuple[NodeId, NodeId], list[tuple[int, Arc]]] = {}
    for slot, arc in zip(now.arc_slots, now.network.arcs):
        waiting.setdefault((arc.source, arc.target), []).append((slot, arc))
        edit.arcs[slot] = None
    for new in source.arcs:
        if olds := waiting.get((new.source, new.target)):
            slot, old = olds.pop(0)
            new = replace(old, attributes=new.attributes, **{n: getattr(new, n) for n in given})
        else:
            slot, free_slot = free_slot, free_slot + 1
        edit.arcs[slot] = new
        slots.append(slot)
    return slots


def _update_orders(edit: Edit, now: Snapshot, source: Network, arc_slots: list[int]) -> None:
    """Matches the source's orders to the existing ones by ends and order, if it has any."""
    waiting: dict[tuple[NodeId, NodeId], list[tuple[int, Order]]] = {}
    for slot, order in enumerate(now.orders if source.orders else ()):
        if order:
            waiting.setdefault((order.source, order.sink), []).append((slot, order))
            edit.orders[slot] = None
    free_slot = len(now.orders)
    for new in source.orders:
        if new.arcs:
            new = replace(new, arcs=tuple(arc_slots[arc] for arc in new.arcs))
        if olds := waiting.get((new.source, new.sink)):
            slot, old = olds.pop(0)
            new = replace(new, name=new.name or old.name, arcs=new.arcs or old.arcs)
        else:
            slot, free_slot = free_slot, free_slot + 1
        edit.orders[slot] = new

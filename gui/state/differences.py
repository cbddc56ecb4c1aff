"""Lists what reloading the source would change, and leaves out the changes that are declined."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from core.model.amounts import Amount, full_text, magnitude
from core.model.fields import ARC_AMOUNTS, NODE_AMOUNTS, SWITCHES
from core.model.imported import Edited
from core.model.items import Arc, Node, NodeId, Order, Pin
from core.model.network import Network
from core.model.wording import arrowed, counted, listed
from core.reports.lines import cost_text
from gui.state import pins
from gui.state.document import Edit
from gui.state.local_edits import (
    ALL_ORDERS,
    ATTRIBUTES,
    arc_edits,
    header_edits,
    node_edits,
    order_edits,
    pin_ids,
)
from gui.state.network_values import CURRENCY, NETWORK_VALUES
from gui.state.snapshot import Snapshot

_TITLES = {
    "label": "Name",
    "demand": "Amount",
    "demands": "Products",
    "costs": "Product costs",
    "amount": "Order's amount",
    "name": "Order's name",
    "arcs": "Order's route",
    ATTRIBUTES: "Other values",
    **{field.name: field.title for field in ARC_AMOUNTS},
    **{switch.name: switch.title for switch in SWITCHES},
    **{value.name: value.title for value in NETWORK_VALUES},
}
_NODE_TITLES = _TITLES | {field.name: field.title for field in NODE_AMOUNTS}
_PRESENT, _ABSENT = "present", "absent"


class Difference(NamedTuple):
    """One value or item in which the window and the source differ, in words."""

    key: Edited
    slot: int | None  # of a node, an arc or an order
    name: str
    what: str
    in_window: str
    in_source: str
    is_local: bool  # the person made it, so reloading would discard their work


def differences(now: Snapshot, edit: Edit) -> list[Difference]:
    """Lists what the edit would change. Changes that undo the user's own edits come first."""
    edited = set(now.header.imported.edited if now.header.imported else ())
    touched = {(key.kind, key.ids) for key in edited}
    touched |= {("node", (id,)) for key in edited if key.kind in ("arc", "order") for id in key.ids}
    names = {node.id: node.name for node in (*edit.nodes.values(), *now.nodes) if node}
    found = []
    for key, slot, old, new in _changes(now, edit):
        is_local = key in edited or (new is None and (key.kind, key.ids) in touched)
        is_local |= key.kind == "order" and ALL_ORDERS in edited
        if key.value != ATTRIBUTES or is_local:
            name = arrowed(names.get(id, str(id)) for id in key.ids[:2]) or "The network"
            name += "".join(f" ({product})" for product in key.ids[2:])
            titles = _NODE_TITLES if key.kind == "node" else _TITLES
            what, currency = titles.get(key.value, key.kind.capitalize()), now.header.currency
            texts = _text(old, key.value, new, currency), _text(new, key.value, old, currency)
            found.append(Difference(key, slot, name, what, *texts, is_local))
    return sorted(found, key=lambda difference: not difference.is_local)


def _changes(now: Snapshot, edit: Edit) -> Iterator[tuple[Edited, int | None, Any, Any]]:
    """Yields each change with its slot, and with its item before and after."""
    for slot, node in edit.nodes.items():
        old_node = now.nodes[slot] if slot < len(now.nodes) else None
        yield from ((key, slot, old_node, node) for key in node_edits(old_node, node))
    for slot, arc in edit.arcs.items():
        old_arc = now.arcs[slot] if slot < len(now.arcs) else None
        yield from ((key, slot, old_arc, arc) for key in arc_edits(old_arc, arc))
    for slot, order in edit.orders.items():
        old_order = now.orders[slot] if slot < len(now.orders) else None
        yield from ((key, slot, old_order, order) for key in order_edits(old_order, order))
    header = edit.header or now.header
    old_pins, new_pins = _pins_by_ends(now.header), _pins_by_ends(header)
    for key in header_edits(now.header, header):
        if key.kind == "pin":
            yield key, None, old_pins.get(key.ids), new_pins.get(key.ids)
        else:
            yield key, None, now.header, header


def _pins_by_ends(header: Network) -> dict[tuple[NodeId, ...], Pin]:
    return {pin_ids(pin): pin for pin in header.pins}


def _text(item: Any, name: str, other: Any, currency: str) -> str:
    if isinstance(item, Pin):
        return pins.summary(item) if item.amount is None else full_text(item.amount)
    if isinstance(item, Order) and not name:
        return full_text(item.amount)
    if not name:
        return _PRESENT if item else _ABSENT
    value = getattr(item, name)
    if name == ATTRIBUTES:
        return ", ".join(f"{k} {v}" for k, v in value.items() if other.attributes.get(k) != v)
    if name in ("label", "name"):
        return str(item.name or "none")
    if name == CURRENCY.name:
        return str(value or "none")
    if name == "arcs":
        return f"pinned to {counted(len(value), 'arc')}" if value else "not pinned"
    as_cost = partial(cost_text, currency=currency, spell=full_text)
    if name in ("demands", "costs"):
        spell: Callable[[Amount], str] = _balance_text if name == "demands" else as_cost
        differing = ((k, v) for k, v in value.items() if getattr(other, name).get(k) != v)
        return ", ".join(f"{product} {spell(v)}" for product, v in differing) or "none"
    if name == "demand" and value:
        return _balance_text(value)
    if isinstance(value, bool):
        return "on" if value else "off"
    if value is None:
        return "none"
    return as_cost(value) if name.endswith("cost") else full_text(value)


def _balance_text(demand: Amount) -> str:
    return f"{'supply' if demand < 0 else 'demand'} {full_text(magnitude(demand))}"


def without(now: Snapshot, edit: Edit, declined: Collection[Difference]) -> Edit:
    """Returns the edit without the declined changes. An arc that loses an end is deleted."""
    nodes, arcs, header = dict(edit.nodes), dict(edit.arcs), edit.header or now.header
    orders = dict(edit.orders)
    own_pins, kept_pins = _pins_by_ends(now.header), _pins_by_ends(header)
    for key, slot, *_ in declined:
        if key.kind == "rule":
            header = replace(header, **{key.value: getattr(now.header, key.value)})
        elif key.kind == "pin" and key.ids in own_pins:
            kept_pins[key.ids] = own_pins[key.ids]
        elif key.kind == "pin":
            del kept_pins[key.ids]
        elif key.kind == "node" and slot is not None:
            nodes[slot] = _restored(now.nodes, slot, nodes[slot], key.value)
        elif key.kind == "order" and slot is not None:
            orders[slot] = _restored(now.orders, slot, orders[slot], key.value)
        elif slot is not None:
            arcs[slot] = _restored(now.arcs, slot, arcs[slot], key.value)
    ids = {node.id for node in nodes.values() if node}
    for slot, arc in arcs.items():
        if arc and not {arc.source, arc.target} <= ids:
            arcs[slot] = None
    for slot, order in orders.items():
        # The document takes an existing order along with its end, and says so.
        if order and slot >= len(now.orders) and not {order.source, order.sink} <= ids:
            orders[slot] = None
    header = _with_record(now, edit, replace(header, pins=tuple(kept_pins.values())), declined)
    return replace(edit, nodes=nodes, arcs=arcs, orders=orders, header=header)


def _restored(old_items: list[Any], slot: int, new: Node | Arc | Order | None, value: str) -> Any:
    old = old_items[slot] if slot < len(old_items) else None
    return replace(new, **{value: getattr(old, value)}) if new and value else old


def _with_record(
    now: Snapshot, edit: Edit, header: Network, declined: Collection[Difference]
) -> Network:
    """Records the declined changes as the user's own edits, and forgets the accepted ones."""
    if not header.imported:
        return header
    offered = {key for key, *_ in _changes(now, edit)}
    earlier = now.header.imported.edited if now.header.imported else ()
    if edit.orders:
        offered.add(ALL_ORDERS)
    edited = [*(key for key in earlier if key not in offered), *(one.key for one in declined)]
    return replace(header, imported=replace(header.imported, edited=tuple(dict.fromkeys(edited))))


def summary(taken: int, declined: int) -> str:
    parts = [f"took {counted(taken, 'change')}"] if taken else []
    parts += [f"kept {counted(declined, 'difference')}"] if declined else []
    return listed(parts) or "nothing has changed"

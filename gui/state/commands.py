"""The named edits. Each reads the document and returns an `Edit` for it to commit."""

import math
from collections.abc import Collection, Container, Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any, Literal, TypeVar

from core.model.amounts import Amount, decimal_text, magnitude, ratio, short_text
from core.model.errors import InputError
from core.model.fields import Switch
from core.model.items import Arc, Node, NodeId, Order
from core.model.network import require_within_limits
from core.model.settings import OPTIONS, changed
from core.model.wording import arrowed, listed
from gui.state.answer import Traffic
from gui.state.balances import Product, balances_of
from gui.state.document import Document, Edit
from gui.state.fields import NAME, ORDER_NAME, Field

Point = tuple[float, float]
NodeKind = Literal["source", "sink", "node"]
Limited = TypeVar("Limited", Node, Arc)
LAYOUT = "Lay out"
_FIRST_AMOUNT = 10
_PREFIXES = {"source": "s", "sink": "t", "node": "n"}


def unused_id(prefix: str, taken: Container[NodeId], start: int = 1) -> str:
    return next(name for number in count(start) if (name := f"{prefix}{number}") not in taken)


def usual_product(document: Document) -> Product:
    """Guesses the product of a new supply or demand: one that is out of balance, or else in use."""
    totals = document.totals
    products: list[Product] = list(document.products)
    if not products or totals.has_amounts(None):
        products.insert(0, None)
    return next((product for product in products if totals.spare(product)), products[0])


def _new_node(document: Document, point: Point, kind: NodeKind) -> Node:
    # A new source or sink takes up what is missing on its side, so totals tend to stay equal.
    product = usual_product(document)
    missing = -document.totals.spare(product)
    demands: dict[str, Amount] = {
        "source": -(missing if missing > 0 else _FIRST_AMOUNT),
        "sink": -missing if missing < 0 else _FIRST_AMOUNT,
        "node": 0,
    }
    # Counting from 1 gives tidy names in a drawing, but would take long in a large network.
    start = 1 if len(document.nodes) < 1000 else len(document.nodes)
    id = unused_id(_PREFIXES[kind], document.slot_of, start)
    if product is None or kind == "node":
        return Node(id, demands[kind], *point)
    return Node(id, 0, *point, demands={product: demands[kind]})


def add_node(document: Document, point: Point, kind: NodeKind = "node") -> Edit:
    return Edit(f"Add {kind}", nodes={len(document.nodes): _new_node(document, point, kind)})


def add_arc(document: Document, tail: int, head: int | Point, two_way: bool = False) -> Edit:
    """Adds an arc to the node in slot `head`, or to a new node if `head` is a point."""
    nodes: dict[int, Node | None] = {}
    if isinstance(head, int):
        target = document.node(head)
    else:
        target = nodes[len(document.nodes)] = _new_node(document, head, "node")
    source = document.node(tail)
    arcs = [Arc(source.id, target.id), Arc(target.id, source.id)][: 2 if two_way else 1]
    name = "Add two-way link" if two_way else "Add arc"
    return Edit(name, nodes, dict(enumerate(arcs, len(document.arcs))))


def add_order(document: Document, source: int, sink: int, two_way: bool = False) -> Edit:
    """Adds an order between the nodes in two slots. Raises `InputError` if there are too many."""
    ends = document.node(source).id, document.node(sink).id
    orders = [Order(*way, _FIRST_AMOUNT) for way in (ends, ends[::-1])[: 1 + two_way]]
    require_within_limits(orders=document.orders.count + len(orders))
    return Edit("Add order", orders=dict(enumerate(orders, len(document.orders.slots))))


def delete_orders(slots: Iterable[int]) -> Edit:
    return Edit("Delete orders", orders=dict.fromkeys(slots))


def delete(document: Document, nodes: Collection[int], arcs: Iterable[int]) -> Edit:
    return Edit("Delete", dict.fromkeys(nodes), dict.fromkeys(document.arcs_at(nodes).union(arcs)))


def move(document: Document, points: Mapping[int, Point], name: str = "Move") -> Edit:
    nodes: dict[int, Node | None] = {}
    for slot, (x, y) in points.items():
        nodes[slot] = replace(document.node(slot), x=x, y=y)
    return Edit(name, nodes)


def nudge(document: Document, points: Mapping[int, Point]) -> Edit:
    """Moves nodes so that consecutive nudges merge into one undo step."""
    return replace(move(document, points, "Nudge"), merges=True)


def set_field(document: Document, field: Field, slots: Iterable[int], text: str) -> Edit:
    """Sets a field of these items from typed text. Raises `InputError` if the text is invalid."""
    name = f"Set {field.title.lower()}"
    if field not in (NAME, ORDER_NAME) and document.header.unit:
        text = text.strip().removesuffix(f" {document.header.unit}")
    items = document.slots(field.kind)
    edited = {slot: with_typed(document, field, items[slot], text) for slot in slots}
    return with_turned_nodes_named(document, Edit.of(name, field.kind, edited))


def with_typed(document: Document, field: Field, item: Any, text: str, place: str = "") -> Any:
    """Returns the item with a typed value. An error names the `place`, and an extra's item."""
    try:
        return field.typed(item, text, document.header.currency)
    except InputError as error:
        if field.extra:
            place = f"{place or field.title} of {_item_name(document, item)}"
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def _item_name(document: Document, item: Node | Arc) -> str:
    if isinstance(item, Node):
        return item.name
    ends, slots = (item.source, item.target), document.slot_of
    return arrowed(document.name(slots[id]) if id in slots else str(id) for id in ends)


def with_turned_nodes_named(document: Document, edit: Edit) -> Edit:
    """Adds a warning if the edit makes a source of some product its sink, or the reverse."""
    turned = [
        (old.name, product, amount)
        for slot, new in edit.nodes.items()
        if new and slot < len(document.nodes) and (old := document.nodes[slot])
        for product, amount in balances_of(old)
        if amount * new.demand_for(product) < 0
    ]
    if not turned:
        return edit
    (name, product, amount), *others = turned
    if others:
        names = listed(list(dict.fromkeys(own for own, *_ in turned)), most=3)
        lost = f"{names} have changed between source and sink, and lost their earlier amounts."
    else:
        now, before = ("sink", "supply") if amount < 0 else ("source", "demand")
        now += f" of {product}" if product else ""
        lost = (
            f"{name} is now a {now}, and its {before} of {short_text(magnitude(amount))} is gone."
        )
    rule = f"A node has a supply or a demand{' of a product' if product else ''}, not both."
    return replace(edit, warning=f"{lost} {rule}")


def set_arcs(document: Document, name: str, attribute: str, values: Mapping[int, Any]) -> Edit:
    changes = {slot: {attribute: value} for slot, value in values.items()}
    return Edit(name, arcs={s: replace(document.arc(s), **new) for s, new in changes.items()})


def clear_flow(document: Document) -> Edit:
    return set_arcs(document, "Clear given flow", "flow", dict.fromkeys(document.arc_slots()))


def rename_network(document: Document, name: str) -> Edit:
    return Edit("Rename network", header=replace(document.header, name=name))


def accept_assumptions(document: Document) -> Edit:
    imported = document.header.imported and replace(document.header.imported, assumptions=())
    return Edit("Dismiss assumptions", header=replace(document.header, imported=imported))


def set_unit(document: Document, unit: str) -> Edit:
    return Edit("Set unit", header=replace(document.header, unit=unit))


def set_switch(document: Document, switch: Switch, on: bool) -> Edit:
    changes: dict[str, Any] = {switch.name: on}
    name = f"{'Tick' if on else 'Untick'} “{switch.title}”"
    return Edit(name, header=replace(document.header, **changes))


def set_settings(document: Document, **values: Any) -> Edit:
    before = document.header.settings
    settings = changed(before, **values)
    altered = (name for name in values if getattr(settings, name) != getattr(before, name))
    name = f"Set {listed([OPTIONS[name].label.lower() for name in altered])}"
    return Edit(name, header=replace(document.header, settings=settings))


def shared_text(document: Document, field: Field, slots: Iterable[int]) -> str | None:
    """Returns the field's text if all these items have the same value, and otherwise None."""
    items = map(document.slots(field.kind).__getitem__, slots)
    first = next(items)
    value = field.value(first)
    is_shared = all(field.value(item) == value for item in items)
    return field.text(first, document.header.currency) if is_shared else None


def reverse(document: Document, slots: Iterable[int]) -> Edit:
    arcs = {slot: document.arc(slot) for slot in slots}
    turned = {slot: replace(a, source=a.target, target=a.source) for slot, a in arcs.items()}
    return Edit("Reverse", arcs=dict(turned))


def reconnect(document: Document, slot: int, at_head: bool, node: int) -> Edit:
    end = "target" if at_head else "source"
    return set_arcs(document, "Reconnect arc", end, {slot: document.node(node).id})


def give_flow(document: Document, flow: Mapping[int, Amount]) -> Edit:
    amounts = {slot: flow.get(slot) for slot in document.arc_slots()}
    return set_arcs(document, "Use as given flow", "flow", amounts)


def raise_capacities(document: Document, traffic: Traffic) -> Edit:
    """Raises the capacity of each overloaded arc and node to its load.

    A load with no short decimal form is rounded up to the denominator of the old capacity.
    """

    def raised(item: Limited, load: Amount) -> Limited:
        steps = (item.capacity or 1).denominator
        ends = load.denominator < 10**9 and decimal_text(load) is not None
        return replace(item, capacity=load if ends else ratio(math.ceil(load * steps), steps))

    return Edit(
        "Raise capacities",
        {n: raised(document.node(n), traffic.through[n]) for n in sorted(traffic.overloaded_nodes)},
        {a: raised(document.arc(a), traffic.load(a)) for a in sorted(traffic.overloaded)},
    )

"""Records what is edited in an imported network, so that reading its source again can spare it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from core.model.fields import ARC_FIELDS, NODE_FIELDS, SWITCHES
from core.model.imported import Edited
from core.model.items import Arc, Node, NodeId, Order, Pin
from core.model.network import Network

ATTRIBUTES = "attributes"  # of which the Inspector edits the longitude and the latitude
_NODE_VALUES = [*(field.name for field in NODE_FIELDS if field.name not in ("x", "y")), ATTRIBUTES]
_ARC_VALUES = [field.name for field in ARC_FIELDS]
_ORDER_VALUES = ["amount", "name", "arcs"]
_NETWORK_VALUES = [*(switch.name for switch in SWITCHES), "max_open", "currency"]
ALL_ORDERS = Edited("order")  # recorded in place of each order of a whole matrix
_MOST_ORDERS_RECORDED = 500  # in one edit


def with_edits_recorded(
    before: Network,
    header: Network,
    nodes: Iterable[tuple[Node | None, Node | None]],
    arcs: Iterable[tuple[Arc | None, Arc | None]],
    orders: Sequence[tuple[Order | None, Order | None]],
) -> Network:
    """Returns the new header with these changes added to its import record, if it has one."""
    if not (imported := header.imported):
        return header
    new = [key for old, node in nodes for key in node_edits(old, node)]
    new += [key for old, arc in arcs for key in arc_edits(old, arc)]
    if len(orders) > _MOST_ORDERS_RECORDED:
        new.append(ALL_ORDERS)
    else:
        new += [key for old, order in orders for key in order_edits(old, order)]
    new += header_edits(before, header)
    if not new:
        return header
    edited = tuple(dict.fromkeys([*imported.edited, *new]))
    return replace(header, imported=replace(imported, edited=edited))


def node_edits(old: Node | None, new: Node | None) -> Iterator[Edited]:
    if old and new:
        altered = (name for name in _NODE_VALUES if getattr(old, name) != getattr(new, name))
        yield from (Edited("node", (old.id,), name) for name in altered)
    elif node := old or new:
        yield Edited("node", (node.id,))


def arc_edits(old: Arc | None, new: Arc | None) -> Iterator[Edited]:
    """Yields the changes to an arc. Arcs are known by their ends, so parallel ones count as one."""
    if old and new and (old.source, old.target) == (new.source, new.target):
        altered = (name for name in _ARC_VALUES if getattr(old, name) != getattr(new, name))
        yield from (Edited("arc", (old.source, old.target), name) for name in altered)
    else:
        yield from (Edited("arc", (arc.source, arc.target)) for arc in (old, new) if arc)


def order_edits(old: Order | None, new: Order | None) -> Iterator[Edited]:
    """Yields the changes to an order, which is known by its ends as an arc is."""
    if old and new and (old.source, old.sink) == (new.source, new.sink):
        altered = (name for name in _ORDER_VALUES if getattr(old, name) != getattr(new, name))
        yield from (Edited("order", (old.source, old.sink), name) for name in altered)
    else:
        yield from (Edited("order", (one.source, one.sink)) for one in (old, new) if one)


def pin_ids(pin: Pin) -> tuple[NodeId, ...]:
    """Returns what the record knows a pin by: its ends, and its product if it has one."""
    return (pin.source, pin.sink) if pin.product is None else (pin.source, pin.sink, pin.product)


def header_edits(old: Network, new: Network) -> Iterator[Edited]:
    for name in _NETWORK_VALUES:
        if getattr(old, name) != getattr(new, name):
            yield Edited("rule", (), name)
    if old.pins != new.pins:
        before, after = set(old.pins), set(new.pins)
        differing = (pin for pin in old.pins + new.pins if (pin in before) != (pin in after))
        yield from dict.fromkeys(Edited("pin", pin_ids(pin)) for pin in differing)

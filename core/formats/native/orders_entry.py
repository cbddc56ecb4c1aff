"""The file's `graph.orders`. Formats without lists hold the same as JSON text."""

from collections.abc import Iterable
from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.formats.native.versions import Names, put_back, set_aside
from core.formats.reading.records import Row
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.items import NodeId, Order
from core.model.network import Network, require_within_limits

_REQUIRED = ("source", "sink", "amount")
_NAMES = Names(frozenset({*_REQUIRED, "name", "arcs"}))


def orders_entry(orders: Iterable[Order]) -> list[Row]:
    """The orders as a list of JSON objects, with a name and a route only where they have one."""
    return list(map(_entry, orders))


def _entry(order: Order) -> Row:
    row: Row = {"source": order.source, "sink": order.sink, "amount": order.amount}
    if order.name is not None:
        row["name"] = order.name
    if order.arcs is not None:
        row["arcs"] = list(order.arcs)
    row.update(set_aside(order.attributes, _NAMES))
    return row


def read_orders(entry: Any, network: Network) -> tuple[Order, ...]:
    """Reads the orders between a network's nodes from a list, or from JSON text.

    A damaged order raises `InputError`, since solving without it would give a wrong answer.
    """
    with errors_at("graph.orders"):
        rows = exact_json.unpacked(entry, "[")
        if not isinstance(rows, list | tuple):
            raise InputError(f"{quoted(rows)} is not a list")
        require_within_limits(orders=len(rows))
    orders: list[Order] = []
    try:
        for row in rows:
            orders.append(_order(row, network))
    except InputError as error:
        raise InputError(f"graph.orders[{len(orders)}]: {error}") from None
    return tuple(orders)


def _order(entry: Any, network: Network) -> Order:
    if not isinstance(entry, dict):
        raise InputError(f"{quoted(entry)} is not an object with a source, a sink and an amount")
    for key in _REQUIRED:
        if entry.get(key) is None:
            raise InputError(f"{quoted(key)} is missing")
    row = dict(entry)
    source, sink = _end(row, "source", network), _end(row, "sink", network)
    amount, name, arcs = row.pop("amount"), row.pop("name", None), row.pop("arcs", None)
    if isinstance(name, bool | list | dict):
        raise InputError(f"name: {quoted(name)} is not text")
    if arcs is not None and not (
        isinstance(arcs, list | tuple) and all(type(arc) is int for arc in arcs)
    ):
        raise InputError(f"arcs: {quoted(arcs)} is not a list of positions in the edges")
    order = Order(source, sink, amount, name, arcs, put_back(row, _NAMES))
    require_a_path(order, network)
    return order


def _end(row: Row, key: str, network: Network) -> NodeId:
    """Takes one end out of an order's entries, and returns the id of that node."""
    id = row.pop(key)
    if not isinstance(id, str | int) or isinstance(id, bool):
        raise InputError(f"{key}: {quoted(id)} is neither text nor a whole number")
    if id in network.positions:
        return id
    if str(id) in network.positions:  # as GraphML has all ids
        return str(id)
    raise InputError(f"{key}: {quoted(id)} is not a node")


def require_a_path(order: Order, network: Network) -> None:
    """Raises `InputError` if the order is pinned to a route that is no path between its ends."""
    if order.arcs is None:
        return
    if not all(0 <= arc < len(network.arcs) for arc in order.arcs):
        raise InputError("the order has a route over an arc that the file does not have")
    if fault := network.route_fault(order.source, order.sink, order.arcs):
        ends = network.name_of(order.source), network.name_of(order.sink)
        raise InputError("the order from {} to {} {}".format(*ends, fault))

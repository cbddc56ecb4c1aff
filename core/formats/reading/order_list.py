"""Reads tables of orders.

In Unsplit's own tables of a version that has orders, they are orders, and the pins have a table of
their own. In any other, each becomes a pin.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.formats.native.orders_entry import require_a_path
from core.formats.reading.columns import ATTRIBUTES, ORDER_NAME, PINNED_AMOUNT, PRODUCT
from core.formats.reading.node_list import NodeList
from core.formats.reading.records import PRODUCTS_VERSION, Row, merge
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.values import Reading, Values
from core.formats.reading.words import plain_name
from core.model.amounts import Amount, quoted
from core.model.errors import InputError
from core.model.items import Arc, Commodity, NodeId, Order, Pin
from core.model.network import Network, require_within_limits

_BETWEEN_STOPS = re.compile(r"→|->|>")
_MOST_DIGITS = 9  # in the number of an arc


class OrderList:
    """The orders and the pins that have been read so far. Pins for the same pair are added up."""

    def __init__(self, reading: Reading, nodes: NodeList, arcs: Sequence[Arc]) -> None:
        self._reading, self._nodes, self._arcs = reading, nodes, arcs
        self.pins: dict[tuple[NodeId, NodeId, Commodity], Pin] = {}
        self.orders: list[Order] = []
        self._has_orders = reading.records.version >= PRODUCTS_VERSION

    def read(self, mapping: ColumnMapping) -> None:
        values, rows = Values(mapping, self._reading), mapping.rows
        columns = {plain_name(name): name for name in rows.columns} if self._has_orders else {}
        if not self._has_orders or plain_name(PINNED_AMOUNT) in columns:
            rows.each(partial(self._add_pin, values, columns))
            return
        with errors_at(rows.name):
            require_within_limits(orders=len(self.orders) + len(rows.rows))
        network = Network(self._nodes.nodes.values(), self._arcs)
        rows.each(partial(self._add_order, values, columns, network))

    def _add_order(
        self, values: Values, columns: dict[str, str], network: Network, row: Row, number: int
    ) -> None:
        source, sink, amount, route = self._take(values, row)
        if amount is None:
            raise InputError("the order has no amount")
        name, entry = (row.pop(columns.get(key, key), None) for key in (ORDER_NAME, ATTRIBUTES))
        with errors_at(ATTRIBUTES):
            if not isinstance(attributes := exact_json.unpacked(entry or {}, "{"), dict):
                raise InputError(f"{quoted(entry)} is not a JSON object")
        order = Order(source, sink, amount, name, route, merge(attributes, row))
        require_a_path(order, network)
        self.orders.append(order)

    def _add_pin(self, values: Values, columns: dict[str, str], row: Row, number: int) -> None:
        source, sink, amount, route = self._take(values, row)
        cell = row.get(columns.get(PRODUCT, ""))
        product = None if cell is None else str(cell)
        if earlier := self.pins.get((source, sink, product)):
            self._reading.events["repeated order"] += 1
            amounts = [one for one in (earlier.amount, amount) if one is not None]
            amount, route = sum(amounts) if amounts else None, route or earlier.arcs
        self.pins[source, sink, product] = Pin(source, sink, amount, route, product)

    def _take(
        self, values: Values, row: Row
    ) -> tuple[NodeId, NodeId, Amount | None, tuple[int, ...] | None]:
        """Takes the two ends, the amount and the route out of a row."""
        source, sink = (self._node(values.id(row, end)) for end in ("from", "to"))
        amount, route = values.amount(row, "amount"), None
        numbers, stops = (row.pop(values.roles.get(role, ""), None) for role in ("arcs", "route"))
        row.pop(values.roles.get("amount", ""), None)
        if numbers:
            route = _numbered(numbers)
        elif stops:
            between = (self._node(stop.strip()) for stop in _BETWEEN_STOPS.split(str(stops)))
            route = self._through([source, *(s for s in between if s not in (source, sink)), sink])
        return source, sink, amount, route

    def _node(self, id: NodeId) -> NodeId:
        known = id if id in self._nodes.nodes else self._nodes.spellings.meant_by(id)
        if known is None:
            raise InputError(f"{quoted(id)} is not a node")
        return known

    def _through(self, stops: list[NodeId]) -> tuple[int, ...]:
        """Returns the route through these nodes, taking the cheapest of any parallel arcs."""
        route = []
        for ends in pairwise(stops):
            own = [n for n, arc in enumerate(self._arcs) if (arc.source, arc.target) == ends]
            if not own:
                raise InputError("the route has no arc from {} to {}".format(*map(quoted, ends)))
            route.append(min(own, key=lambda n: self._arcs[n].cost))
        return tuple(route)

    def set_balances(self) -> bool:
        """Sets the supplies and demands to the totals of the pins, if no node has any.

        Returns whether it did. Tables that tell orders from pins state their own balances.
        """
        nodes = self._nodes.nodes
        if (
            self._has_orders
            or not any(pin.amount for pin in self.pins.values())
            or any(n.demand for n in nodes.values())
        ):
            return False
        for pin in self.pins.values():
            for id, sign in ((pin.source, -1), (pin.sink, 1)):
                nodes[id] = replace(nodes[id], demand=nodes[id].demand + sign * (pin.amount or 0))
        return True


def _numbered(cell: Any) -> tuple[int, ...]:
    """Converts a cell of arc numbers to positions. Tables count from 1, as the window does."""
    numbers = str(cell).split()
    if not all(
        number.isascii() and number.isdigit() and len(number) <= _MOST_DIGITS for number in numbers
    ):
        raise InputError(f"{quoted(cell)} is not a list of arc numbers")
    return tuple(int(number) - 1 for number in numbers)

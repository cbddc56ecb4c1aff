"""Reads tables of orders, each of which becomes a pin."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from core.formats.reading.node_list import NodeList
from core.formats.reading.records import Row
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.values import Reading, Values
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.items import Arc, NodeId, Pin

_BETWEEN_STOPS = re.compile(r"→|->|>")
_MOST_DIGITS = 9  # in the number of an arc


class OrderList:
    """The pins that have been read so far. Orders for the same pair are added up."""

    def __init__(self, reading: Reading, nodes: NodeList, arcs: Sequence[Arc]) -> None:
        self._reading, self._nodes, self._arcs = reading, nodes, arcs
        self.pins: dict[tuple[NodeId, NodeId], Pin] = {}

    def read(self, mapping: ColumnMapping) -> None:
        mapping.rows.each(partial(self._add, Values(mapping, self._reading)))

    def _add(self, values: Values, row: Row, number: int) -> None:
        source, sink = (self._node(values.id(row, end)) for end in ("from", "to"))
        amount, route = values.amount(row, "amount"), None
        if numbers := row.get(values.roles.get("arcs", "")):
            route = _numbered(numbers)
        elif stops := row.get(values.roles.get("route", "")):
            between = (self._node(stop.strip()) for stop in _BETWEEN_STOPS.split(str(stops)))
            route = self._through([source, *(s for s in between if s not in (source, sink)), sink])
        if earlier := self.pins.get((source, sink)):
            self._reading.events["repeated order"] += 1
            amounts = [one for one in (earlier.amount, amount) if one is not None]
            amount, route = sum(amounts) if amounts else None, route or earlier.arcs
        self.pins[source, sink] = Pin(source, sink, amount, route)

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
        """Sets the supplies and demands to the totals of the orders, if no node has any.

        Returns whether it did.
        """
        nodes = self._nodes.nodes
        if not any(pin.amount for pin in self.pins.values()) or any(
            n.demand for n in nodes.values()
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

"""A network as tables of its nodes, its arcs, its orders and its rules."""

from fractions import Fraction
from typing import Any

from core.formats import exact_json
from core.formats.graphs import node_link
from core.formats.reading.records import UNSTATED_VERSION, Row, Rows, merge
from core.formats.tables.rules import rule_table
from core.formats.tables.tabular import Cell, Table
from core.model.network import Network


def tables_of(network: Network) -> dict[str, Table]:
    """Returns the network's tables by name. Orders and Rules are left out if they are empty."""
    more = {"Orders": order_table(network), "Rules": rule_table(network)}
    tables = {"Nodes": node_table(network), "Arcs": arc_table(network)}
    return tables | {name: table for name, table in more.items() if len(table) > 1}


def order_table(network: Network) -> Table:
    rows = (
        [str(pin.source), str(pin.sink), pin.amount, " ".join(str(a + 1) for a in pin.arcs or ())]
        for pin in network.pins
    )
    return [["source", "sink", "ordered amount", "arcs"], *rows]


def node_table(network: Network) -> Table:
    rows = []
    for node in network.nodes:
        entries = node_link.node_entries(node, UNSTATED_VERSION)
        demand = entries.pop("demand")
        row = {"id": str(node.id), "label": entries.pop("label", None)}
        row |= {"supply": -demand if demand < 0 else None, "demand": demand if demand > 0 else None}
        rows.append(merge(row, entries))
    return _table(["id", "label", "supply", "demand"], rows)


def arc_table(network: Network) -> Table:
    rows = []
    for arc in network.arcs:
        entries = node_link.arc_entries(arc, UNSTATED_VERSION)
        row = {"source": str(arc.source), "target": str(arc.target)}
        row |= {"capacity": entries.pop("capacity", "inf"), "cost": entries.pop("weight")}
        rows.append(merge(row, entries))
    return _table(["source", "target", "capacity", "cost"], rows)


def _table(first: list[str], rows: list[Row]) -> Table:
    """Lays rows out as a table that starts with the columns `first`, followed by all others."""
    columns = Rows(rows=rows, header=first).columns
    return [columns, *([_cell(row.get(name)) for name in columns] for row in rows)]


def _cell(value: Any) -> Cell:
    plain = value is None or type(value) in (str, int, float, Fraction)
    return value if plain else exact_json.spell(value)

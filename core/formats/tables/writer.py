"""A network as tables of its nodes, its arcs, its orders, its pins and its rules."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from core.formats import exact_json
from core.formats.graphs import node_link
from core.formats.reading.columns import ATTRIBUTES, ORDER_NAME, PINNED_AMOUNT, PRODUCT
from core.formats.reading.product_columns import ProductColumn, set_aside_lookalikes
from core.formats.reading.records import PRODUCTS_VERSION, UNSTATED_VERSION, Row, Rows, merge
from core.formats.tables.rules import rule_table
from core.formats.tables.spreadsheet_text import COMMENT_STARTS
from core.formats.tables.tabular import Cell, Table
from core.model.amounts import Amount
from core.model.fields import COSTS, DEMANDS
from core.model.network import Network

ORDERS = "Orders"


def tables_of(network: Network) -> dict[str, Table]:
    """Returns the network's tables by name. All but Nodes and Arcs are left out if they are empty.

    In a version that has no orders, the pins go by that name.
    """
    version = max(node_link.version_needed(network), UNSTATED_VERSION)
    tables = {"Nodes": _node_table(network, version), "Arcs": _arc_table(network, version)}
    if version < PRODUCTS_VERSION:
        more = {ORDERS: _pin_table(network, "ordered amount")}
    else:
        more = {ORDERS: _order_table(network), "Pins": _pin_table(network, PINNED_AMOUNT)}
    more["Rules"] = rule_table(network, version)
    return tables | {name: table for name, table in more.items() if len(table) > 1}


def _order_table(network: Network) -> Table:
    """Lists the orders. Their unknown entries share one column, where none is taken for a role."""
    rows = []
    for order in network.orders:
        row: Row = {"source": str(order.source), "sink": str(order.sink), "amount": order.amount}
        row |= {ORDER_NAME: order.name, "arcs": _arc_numbers(order.arcs)}
        rows.append(row | {ATTRIBUTES: order.attributes} if order.attributes else row)
    return _table(["source", "sink", "amount", ORDER_NAME, "arcs"], rows)


def _pin_table(network: Network, amount: str) -> Table:
    rows = []
    for pin in network.pins:
        row: Row = {"source": str(pin.source), "sink": str(pin.sink), amount: pin.amount}
        row["arcs"] = _arc_numbers(pin.arcs)
        rows.append(row if pin.product is None else row | {PRODUCT: pin.product})
    return _table(["source", "sink", amount, "arcs"], rows)


def _arc_numbers(route: Iterable[int] | None) -> str | None:
    return None if route is None else " ".join(str(arc + 1) for arc in route)


def _node_table(network: Network, version: int) -> Table:
    rows = []
    for node in network.nodes:
        entries = _entries(node_link.node_entries(node, version), version)
        demand = entries.pop("demand")
        row = {"id": str(node.id), "label": entries.pop("label", None)}
        row |= {"supply": -demand if demand < 0 else None, "demand": demand if demand > 0 else None}
        if not demand and str(node.id).startswith(COMMENT_STARTS):
            row["demand"] = 0  # alone in its row, the id would pass for a comment
        for product, amount in (entries.pop(DEMANDS.key) if node.demands else {}).items():
            row[ProductColumn(_side(amount), product).name] = abs(amount)
        rows.append(merge(row, entries))
    by_product = _product_names(network, ("supply", "demand"), rows)
    return _table(["id", "label", "supply", "demand", *by_product], rows)


def _side(demand: Amount) -> str:
    return "supply" if demand < 0 else "demand"


def _arc_table(network: Network, version: int) -> Table:
    rows = []
    for arc in network.arcs:
        entries = _entries(node_link.arc_entries(arc, version), version)
        row = {"source": str(arc.source), "target": str(arc.target)}
        row |= {"capacity": entries.pop("capacity", "inf"), "cost": entries.pop("weight")}
        for product, cost in (entries.pop(COSTS.key) if arc.costs else {}).items():
            row[ProductColumn("cost", product).name] = cost
        rows.append(merge(row, entries))
    by_product = _product_names(network, ("cost",), rows)
    return _table(["source", "target", "capacity", "cost", *by_product], rows)


def _entries(entries: Row, version: int) -> Row:
    return set_aside_lookalikes(entries) if version >= PRODUCTS_VERSION else entries


def _product_names(network: Network, roles: tuple[str, ...], rows: list[Row]) -> list[str]:
    """The names of the products' columns that any row fills, product by product."""
    filled = {name for row in rows for name in row} if network.products else set()
    names = (ProductColumn(role, product).name for product in network.products for role in roles)
    return [name for name in names if name in filled]


def _table(first: list[str], rows: list[Row]) -> Table:
    """Lays rows out as a table that starts with the columns `first`, followed by all others."""
    columns = Rows(rows=rows, header=first).columns
    return [columns, *([_cell(row.get(name)) for name in columns] for row in rows)]


def _cell(value: Any) -> Cell:
    plain = value is None or type(value) in (str, int, float, Fraction)
    return value if plain else exact_json.spell(value)

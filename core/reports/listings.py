"""Lists paths, orders and products as plain text, and cuts long lists short."""

import heapq
from collections.abc import Callable, Sequence
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from core.model.amounts import short_text
from core.model.network import Network
from core.model.results import Path
from core.reports.cells import Cell, Table
from core.reports.commodities import COMMODITY_COLUMNS, commodity_cells, product_totals
from core.reports.facts import route_text
from core.reports.lines import amount_text, cost_text, section

MOST_ROWS = 150  # of a list that is printed whole
ROWS_OF_A_LONG_LIST = 20
THE_REST = "For all, use --json, or --save PLAN.json and then: unsplit report PLAN.json OUT.xlsx"

Entry = TypeVar("Entry")


def abridged(
    network: Network, entries: Sequence[Entry], size: Callable[[Entry], Any], what: str
) -> tuple[Sequence[Entry], list[str]]:
    """Returns the entries to print, and a line that says so if they are only the largest.

    Only networks with orders or products are cut short, since their lists outgrow the network.
    """
    if not network.has_commodities or len(entries) <= MOST_ROWS:
        return entries, []
    note = f"These are the {ROWS_OF_A_LONG_LIST} largest of {len(entries):,} {what}. {THE_REST}"
    return heapq.nlargest(ROWS_OF_A_LONG_LIST, entries, key=size), [note]


def table_lines(table: Table) -> list[str]:
    return section(table.header, [list(map(_text, table.header, row)) for row in table.rows])


def largest_lines(network: Network, table: Table, column: str, what: str) -> list[str]:
    """Prints a table, or if it is long, the rows with the largest values in one column."""
    rows, note = abridged(network, table.rows, itemgetter(table.header.index(column)), what)
    return table_lines(Table(table.header, list(rows))) + note


def product_lines(network: Network, paths: Sequence[Path]) -> list[str]:
    return largest_lines(network, product_totals(network, paths), "Demand", "products")


def path_lines(network: Network, paths: Sequence[Path]) -> list[str]:
    """Lists the paths that serve the nodes' demands, and then those of the orders."""
    of_demands = [path for path in paths if path.order is None]
    of_orders = [path for path in paths if path.order is not None]
    of_orders.sort(key=attrgetter("order"))
    return _listed(network, of_demands, "paths") + _listed(network, of_orders, "routed orders")


def _listed(network: Network, paths: Sequence[Path], what: str) -> list[str]:
    shown, note = abridged(network, paths, attrgetter("amount"), what)
    rows: list[list[Cell]] = [
        [
            *commodity_cells(network, path.commodity),
            *(network.name_of(path.source), network.name_of(path.sink)),
            *(path.amount, route_text(network, path)),
        ]
        for path in shown
    ]
    table = Table([*COMMODITY_COLUMNS, "Source", "Sink", "Amount", "Route"], rows)
    return table_lines(table.without_empty(*COMMODITY_COLUMNS)) + note


def _text(title: str, cell: Cell) -> str:
    if cell is None or isinstance(cell, str | float) or title == "Order":
        return "" if cell is None else str(cell)
    if title == "Cost per unit":
        return short_text(cell, fractions=False)
    return cost_text(cell) if title == "Cost" else amount_text(cell)

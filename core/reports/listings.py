"""Lists paths, orders and products as plain text, and cuts long lists short."""

import heapq
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from core.model.amounts import Amount, percent_text, short_text
from core.model.network import Network
from core.model.results import Path, Result, parts_of
from core.reports.cells import COST_COLUMNS, Cell, Share, Table
from core.reports.commodities import COMMODITY_COLUMNS, commodity_cells, product_totals
from core.reports.costs import cost_table
from core.reports.facts import route_text
from core.reports.lines import amount_text, cost_text, section
from core.reports.shortage import unmet_by, unmet_table
from core.reports.sites import fixed_arc_table, site_table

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


def table_lines(table: Table, currency: str = "") -> list[str]:
    rows = [[_text(*entry, currency) for entry in zip(table.header, row)] for row in table.rows]
    return section(table.header, rows)


def largest_lines(network: Network, table: Table, column: str, what: str) -> list[str]:
    """Prints a table, or if it is long, the rows with the largest values in one column."""
    rows, note = abridged(network, table.rows, itemgetter(table.header.index(column)), what)
    return table_lines(Table(table.header, list(rows)), network.currency) + note


def design_lines(network: Network, result: Result) -> list[str]:
    """Lists the cost by kind, the sites, the open arcs with a fixed cost, and what is unmet."""
    if not network.has_site_costs:
        return []
    paths = [path for part in parts_of(result) for path in part]
    arcs = fixed_arc_table(network, paths, open_only=True)
    lacking = unmet_table(network, unmet_by(network, result))
    return [
        *table_lines(cost_table(network, result), network.currency),
        *table_lines(site_table(network, paths), network.currency),
        *largest_lines(network, arcs, "Fixed cost", "open arcs"),
        *largest_lines(network, lacking, "Unmet", "shortfalls"),
    ]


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


def _text(title: str, cell: Cell, currency: str) -> str:
    if isinstance(cell, Share):
        return percent_text(Fraction(cell))
    if cell is None or isinstance(cell, str | float) or title == "Order":
        return "" if cell is None else str(cell)
    if title == "Cost per unit":
        return cost_text(cell, currency, _decimal_text)
    return cost_text(cell, currency) if title in COST_COLUMNS else amount_text(cell)


def _decimal_text(amount: Amount) -> str:
    return short_text(amount, fractions=False)

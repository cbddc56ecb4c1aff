"""Tabulates a result by order and by product. Orders count from 1, as arcs do."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount, ratio
from core.model.items import Commodity
from core.model.network import Network
from core.model.results import Path
from core.reports.cells import Alarm, Cell, Table
from core.reports.facts import cost_of, left_out, route_text

COMMODITY_COLUMNS = ("Product", "Order", "Order name")
NO_PRODUCT, ALL_ORDERS = "(no product)", "(orders)"


def commodity_cells(network: Network, commodity: Commodity) -> list[Cell]:
    """Returns the cells of `COMMODITY_COLUMNS`."""
    if isinstance(commodity, int):
        return [None, commodity + 1, network.orders[commodity].name]
    return [commodity, None, None]


def order_table(network: Network, parts: Sequence[Sequence[Path]]) -> Table:
    """Returns a row for every order, with its round and its route if it is served."""
    found = {
        path.order: (number, path)
        for number, part in enumerate(parts, 1)
        for path in part
        if path.order is not None
    }
    rows: list[list[Cell]] = []
    for position, order in enumerate(network.orders):
        ends = network.name_of(order.source), network.name_of(order.sink)
        row: list[Cell] = [position + 1, order.name, *ends, order.amount]
        if position in found:
            number, path = found[position]
            row += [number, route_text(network, path), cost_of(network, path)]
        else:
            row += [None, Alarm("not served") if order.amount else "needs no route", None]
        rows.append([*row, None if order.arcs is None else "yes"])
    header = ["Order", "Order name", "Source", "Sink", "Amount", "Round", "Route", "Cost", "Pinned"]
    return Table(header, rows).without_empty("Order name", "Pinned")


def left_out_table(network: Network, paths: Sequence[Path]) -> Table:
    """Returns a row for each order, and each sink's demand for a product, that has no path."""
    rows: list[list[Cell]] = [
        [
            *commodity_cells(network, what),
            network.name_of(network.orders[what].source) if isinstance(what, int) else None,
            *(network.name_of(sink), network.balances[sink, what]),
        ]
        for sink, what in left_out(network, paths)
    ]
    table = Table([*COMMODITY_COLUMNS, "Source", "Sink", "Amount"], rows)
    return table.without_empty(*COMMODITY_COLUMNS, "Source")


def product_totals(network: Network, paths: Sequence[Path]) -> Table:
    """Returns the totals of each product, of the plain demand, and of all orders together.

    There are no rows unless the network has a named product, or orders beside plain demand.
    """

    # A product's name is never a number, so 0 can stand for all orders.
    def kind(commodity: Commodity) -> Commodity:
        return 0 if isinstance(commodity, int) else commodity

    supply: dict[Commodity, Amount] = defaultdict(int)
    demand: dict[Commodity, Amount] = defaultdict(int)
    for (_, commodity), amount in network.balances.items():
        (demand if amount > 0 else supply)[kind(commodity)] += max(amount, -amount)
    names: dict[Commodity, str] = {name: name for name in network.products}
    names |= {None: NO_PRODUCT, 0: ALL_ORDERS}
    kinds = [one for one in names if one in supply or one in demand]
    header = ["Product", "Supply", "Demand", "Served", "Paths", "Cost", "Cost per unit"]
    if kinds in ([None], [0]):
        return Table(header, [])
    carrying = defaultdict(list)
    for path in paths:
        carrying[kind(path.commodity)].append(path)
    rows: list[list[Cell]] = []
    for one in kinds:
        own = carrying[one]
        served, cost = sum(p.amount for p in own), sum(cost_of(network, p) for p in own)
        each = ratio(cost, served) if served else None
        rows.append([names[one], supply[one], demand[one], served, len(own), cost, each])
    return Table(header, rows)

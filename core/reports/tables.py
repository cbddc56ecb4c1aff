"""Turns a result into tables for a workbook, a CSV file or a report. Arcs count from 1."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount, ratio
from core.model.items import Terminal
from core.model.network import Network
from core.model.results import PartialRouting, Path, Result, Routing, Schedule, parts_of
from core.model.wording import listed
from core.reports.cells import Alarm as Alarm
from core.reports.cells import Cell as Cell
from core.reports.cells import Share as Share
from core.reports.cells import Table as Table
from core.reports.commodities import (
    COMMODITY_COLUMNS,
    commodity_cells,
    left_out_table,
    order_table,
    product_totals,
)
from core.reports.costs import COSTS, cost_table
from core.reports.facts import (
    cost_of,
    fullest,
    loads_of,
    overloads,
    route_text,
    terminals,
    throughputs,
    usages,
)
from core.reports.shortage import UNMET, unmet_by, unmet_table
from core.reports.sites import FIXED_ARCS, SITES, fixed_arc_table, site_table

PATHS, LOADS, ROUNDS = "Paths", "Arc loads", "Rounds"
SOURCES, SINKS, NODES, FULLEST = "Sources", "Sinks", "Node loads", "Fullest"
UPGRADES = "Capacity to add"
PRODUCTS, ORDERS, LEFT_OUT = "Products", "Orders", "Left out"
_MOST_FULLEST = 15


def result_tables(network: Network, result: Result) -> dict[str, Table]:
    """Returns every table that applies to this result, by title."""
    parts, in_rounds = parts_of(result), isinstance(result, Schedule)
    paths = [path for part in parts for path in part]
    tables = {
        ROUNDS: _rounds(network, parts if in_rounds else []),
        **_of_design(network, result, paths),
        FULLEST: _fullest(network, parts),
        **_by_commodity(network, result, paths),
        SOURCES: _sources(network, paths),
        SINKS: _sinks(network, paths),
        PATHS: _paths(network, parts),
        LOADS: _arc_loads(network, result),
        NODES: _node_loads(network, parts),
    }
    if not network.loaded_nodes:
        del tables[NODES]
    if isinstance(result, Routing) and result.objective == "upgrade" and result.violation:
        tables = {UPGRADES: _upgrades(network, result), **tables}
    tables = {name: table.in_currency(network.currency) for name, table in tables.items()}
    if in_rounds:
        return tables
    return {name: table.without("Round") for name, table in tables.items() if name != ROUNDS}


def _of_design(network: Network, result: Result, paths: Sequence[Path]) -> dict[str, Table]:
    """Returns those tables of costs, of what is open and of what is unmet that have any rows."""
    if not network.has_site_costs:
        return {}
    tables = {
        COSTS: cost_table(network, result),
        SITES: site_table(network, paths),
        FIXED_ARCS: fixed_arc_table(network, paths),
        UNMET: unmet_table(network, unmet_by(network, result)),
    }
    return {name: table for name, table in tables.items() if table.rows}


def _by_commodity(network: Network, result: Result, paths: Sequence[Path]) -> dict[str, Table]:
    """Returns those tables of products, of orders and of what is left out that have any rows."""
    if not network.has_commodities:
        return {}
    tables = {
        PRODUCTS: product_totals(network, paths),
        ORDERS: order_table(network, parts_of(result)),
    }
    if isinstance(result, PartialRouting):
        tables[LEFT_OUT] = left_out_table(network, paths)
    return {name: table for name, table in tables.items() if table.rows}


def share(load: Amount, capacity: Amount | None) -> Share | None:
    return Share(ratio(load, capacity)) if capacity else None


def _excess(load: Amount, capacity: Amount | None) -> Amount:
    return 0 if capacity is None else max(load - capacity, 0)


def _rounds(network: Network, parts: Sequence[Sequence[Path]]) -> Table:
    rows: list[list[Cell]] = [
        [
            number,
            network.name_of(p.sink),
            network.name_of(p.source),
            *commodity_cells(network, p.commodity),
            p.amount,
            route_text(network, p),
        ]
        for number, part in enumerate(parts, 1)
        for p in sorted(part, key=lambda path: network.positions[path.sink])
    ]
    header = ["Round", "Sink", "Source", *COMMODITY_COLUMNS, "Amount", "Route"]
    return Table(header, rows).without_empty(*COMMODITY_COLUMNS)


def round_totals(network: Network, schedule: Schedule) -> Table:
    rows: list[list[Cell]] = []
    for number, one in enumerate(schedule.rounds, 1):
        usage = fullest(network, one.paths)
        sinks = len({path.sink for path in one.paths if path.order is None})
        orders = sum(path.order is not None for path in one.paths)
        where: list[Cell] = [usage.name(network), Share(usage.share)] if usage else [None, None]
        rows.append(
            [number, sinks or None, orders or None, sum(path.amount for path in one.paths), *where]
        )
    table = Table(["Round", "Sinks", "Orders", "Amount", "Fullest", "Utilisation"], rows)
    return table.without_empty("Sinks", "Orders") if network.orders else table.without("Orders")


def _fullest(network: Network, parts: Sequence[Sequence[Path]]) -> Table:
    used = [(number, one) for number, part in enumerate(parts, 1) for one in usages(network, part)]
    used.sort(key=lambda entry: entry[1].share, reverse=True)
    count = max(_MOST_FULLEST, sum(one.excess > 0 for _, one in used))
    rows: list[list[Cell]] = [
        [
            number,
            "node" if one.arc is None else one.arc + 1,
            *(one.name(network), one.load, one.capacity, one.excess, Share(one.share)),
        ]
        for number, one in used[:count]
    ]
    return Table(["Round", "Arc", "Name", "Load", "Capacity", "Violation", "Utilisation"], rows)


def _upgrades(network: Network, routing: Routing) -> Table:
    rows: list[list[Cell]] = [
        [usage.numbered_name(network), usage.capacity, usage.excess, usage.load, usage.upgrade]
        for usage in overloads(network, routing)
    ]
    return Table(["Where", "Capacity", "Add", "New capacity", "Price"], rows)


def _sources(network: Network, paths: Sequence[Path]) -> Table:
    leaving = _by_end(paths, "source")
    rows: list[list[Cell]] = []
    for id, product in terminals(network, -1):
        own, supply = leaving[id, product], -network.balances[id, product]
        shipped, cost = sum(path.amount for path in own), sum(cost_of(network, p) for p in own)
        sinks = listed(list(dict.fromkeys(network.name_of(path.sink) for path in own)))
        rows.append([network.name_of(id), product, supply, shipped, supply - shipped, cost, sinks])
    header = ["Source", "Product", "Supply", "Ships", "Unused", "Cost", "Serves"]
    return Table(header, rows).without_empty("Product")


def _sinks(network: Network, paths: Sequence[Path]) -> Table:
    arriving = _by_end(paths, "sink")
    rows: list[list[Cell]] = []
    for id, product in terminals(network, 1):
        own, demand = arriving[id, product], network.balances[id, product]
        served, cost = sum(path.amount for path in own), sum(cost_of(network, p) for p in own)
        sources = listed(list(dict.fromkeys(network.name_of(path.source) for path in own)))
        each = ratio(cost, served) if served else None
        rows.append(
            [network.name_of(id), product, demand, served, cost, each, sources or "not served"]
        )
    header = ["Sink", "Product", "Demand", "Served", "Cost to serve", "Cost per unit", "From"]
    return Table(header, rows).without_empty("Product")


def _by_end(paths: Sequence[Path], end: str) -> dict[Terminal, list[Path]]:
    grouped = defaultdict(list)
    for path in paths:
        grouped[getattr(path, end), path.commodity].append(path)
    return grouped


def _paths(network: Network, parts: Sequence[Sequence[Path]]) -> Table:
    rows: list[list[Cell]] = [
        [
            *(number, network.name_of(path.source), network.name_of(path.sink)),
            *(*commodity_cells(network, path.commodity), path.amount),
            *(route_text(network, path), " ".join(str(arc + 1) for arc in path.arcs)),
            cost_of(network, path),
        ]
        for number, part in enumerate(parts, 1)
        for path in part
    ]
    header = ["Round", "Source", "Sink", *COMMODITY_COLUMNS, "Amount", "Route", "Arcs", "Cost"]
    return Table(header, rows).without_empty(*COMMODITY_COLUMNS)


def _arc_loads(network: Network, result: Result) -> Table:
    """Tabulates the load of every arc. A schedule lists only the arcs that each round uses."""
    rows: list[list[Cell]] = []
    for number, part in enumerate(parts_of(result), 1):
        loads = loads_of(part)
        for position in sorted(loads) if isinstance(result, Schedule) else range(len(network.arcs)):
            arc, load = network.arcs[position], loads.get(position, 0)
            rows.append(
                [
                    *(
                        number,
                        position + 1,
                        network.name_of(arc.source),
                        network.name_of(arc.target),
                    ),
                    *(arc.capacity, load, _excess(load, arc.capacity), share(load, arc.capacity)),
                    result.fractional[position] if isinstance(result, Routing) else None,
                    arc.minimum,
                ]
            )
    header = ["Round", "Arc", "From", "To", "Capacity", "Load", "Violation", "Utilisation"]
    table = Table([*header, "Split flow", "Minimum"], rows)
    table = table if isinstance(result, Routing) else table.without("Split flow")
    return table if any(arc.minimum for arc in network.arcs) else table.without("Minimum")


def _node_loads(network: Network, parts: Sequence[Sequence[Path]]) -> Table:
    rows: list[list[Cell]] = []
    for number, part in enumerate(parts, 1):
        for id, load in throughputs(network, part, network.loaded_nodes).items():
            node = network.node(id)
            limit, handling = node.capacity, node.cost * load if node.cost else None
            usage = limit, load, _excess(load, limit), share(load, limit)
            rows.append([number, network.name_of(id), *usage, node.minimum, handling])
    header = ["Round", "Node", "Capacity", "Load", "Violation", "Utilisation"]
    return Table([*header, "Minimum", "Handling"], rows).without_empty("Minimum", "Handling")

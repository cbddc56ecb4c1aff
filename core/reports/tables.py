"""Turns a result into tables for a workbook, a CSV file or a report. Arcs count from 1."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from core.model.amounts import Amount, ratio
from core.model.items import NodeId
from core.model.network import Network
from core.model.results import Path, Result, Routing, Schedule, parts_of
from core.model.wording import listed
from core.reports.facts import (
    fullest,
    loads_of,
    overloads,
    route_text,
    shipments,
    throughputs,
    usages,
)

PATHS, LOADS, ROUNDS = "Paths", "Arc loads", "Rounds"
SOURCES, SINKS, NODES, FULLEST = "Sources", "Sinks", "Node loads", "Fullest"
UPGRADES = "Capacity to add"
_MOST_FULLEST = 15


class Share(float):
    """A part of a whole, to be shown as a percentage."""


class Alarm(str):
    """A word that should stand out."""


Cell = str | Amount | Share | None


@dataclass
class Table:
    """A header and rows of cells, independent of the file format."""

    header: Sequence[str]
    rows: list[list[Cell]]

    def without(self, *titles: str) -> "Table":
        """Returns the table without the columns that have these titles."""
        kept = [number for number, title in enumerate(self.header) if title not in titles]
        return Table([self.header[n] for n in kept], [[row[n] for n in kept] for row in self.rows])


def result_tables(network: Network, result: Result) -> dict[str, Table]:
    """Returns every table that applies to this result, by title."""
    parts, in_rounds = parts_of(result), isinstance(result, Schedule)
    paths = [path for part in parts for path in part]
    tables = {
        ROUNDS: _rounds(network, parts),
        FULLEST: _fullest(network, parts),
        SOURCES: _sources(network, paths),
        SINKS: _sinks(network, paths),
        PATHS: _paths(network, parts),
        LOADS: _arc_loads(network, result),
        NODES: _node_loads(network, parts),
    }
    if not network.limited_nodes:
        del tables[NODES]
    if isinstance(result, Routing) and result.objective == "upgrade" and result.violation:
        tables = {UPGRADES: _upgrades(network, result), **tables}
    if in_rounds:
        return tables
    return {name: table.without("Round") for name, table in tables.items() if name != ROUNDS}


def cost_of(network: Network, path: Path) -> Amount:
    return path.amount * sum(network.arcs[arc].cost for arc in path.arcs)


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
            p.amount,
            route_text(network, p),
        ]
        for number, part in enumerate(parts, 1)
        for p in sorted(part, key=lambda path: network.positions[path.sink])
    ]
    return Table(["Round", "Sink", "Source", "Amount", "Route"], rows)


def round_totals(network: Network, schedule: Schedule) -> Table:
    rows: list[list[Cell]] = []
    for number, one in enumerate(schedule.rounds, 1):
        usage, sinks = fullest(network, one.paths), len({path.sink for path in one.paths})
        where: list[Cell] = [usage.name(network), Share(usage.share)] if usage else [None, None]
        rows.append([number, sinks, sum(path.amount for path in one.paths), *where])
    return Table(["Round", "Sinks", "Amount", "Fullest", "Utilisation"], rows)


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
    shipped, served, costs = (
        shipments(paths),
        _by_end(paths, "source"),
        _costs(network, paths, "source"),
    )
    rows: list[list[Cell]] = [
        [
            *(network.name_of(n.id), -n.demand, shipped.get(n.id, 0)),
            *(-n.demand - shipped.get(n.id, 0), costs[n.id]),
            listed(list(dict.fromkeys(network.name_of(path.sink) for path in served[n.id]))),
        ]
        for n in network.nodes
        if n.demand < 0
    ]
    return Table(["Source", "Supply", "Ships", "Unused", "Cost", "Serves"], rows)


def _sinks(network: Network, paths: Sequence[Path]) -> Table:
    arriving, costs = _by_end(paths, "sink"), _costs(network, paths, "sink")
    rows: list[list[Cell]] = []
    for node in (node for node in network.nodes if node.demand > 0):
        own, cost = arriving[node.id], costs[node.id]
        served = sum(path.amount for path in own)
        sources = listed(list(dict.fromkeys(network.name_of(path.source) for path in own)))
        each = ratio(cost, served) if served else None
        rows.append(
            [network.name_of(node.id), node.demand, served, cost, each, sources or "not served"]
        )
    return Table(["Sink", "Demand", "Served", "Cost to serve", "Cost per unit", "From"], rows)


def _by_end(paths: Sequence[Path], end: str) -> dict[NodeId, list[Path]]:
    grouped = defaultdict(list)
    for path in paths:
        grouped[getattr(path, end)].append(path)
    return grouped


def _costs(network: Network, paths: Sequence[Path], end: str) -> dict[NodeId, Amount]:
    costs: dict[NodeId, Amount] = defaultdict(int)
    for path in paths:
        costs[getattr(path, end)] += cost_of(network, path)
    return costs


def _paths(network: Network, parts: Sequence[Sequence[Path]]) -> Table:
    rows: list[list[Cell]] = [
        [
            *(number, network.name_of(path.source), network.name_of(path.sink), path.amount),
            *(route_text(network, path), " ".join(str(arc + 1) for arc in path.arcs)),
            cost_of(network, path),
        ]
        for number, part in enumerate(parts, 1)
        for path in part
    ]
    return Table(["Round", "Source", "Sink", "Amount", "Route", "Arcs", "Cost"], rows)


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
        for id, load in throughputs(network, part).items():
            name, limit = network.name_of(id), network.node(id).capacity
            rows.append([number, name, limit, load, _excess(load, limit), share(load, limit)])
    return Table(["Round", "Node", "Capacity", "Load", "Violation", "Utilisation"], rows)

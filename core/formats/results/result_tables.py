"""A result as tables: its paths, its arc loads, and its round schedule."""

from core.formats.tables.tabular import Cell, Table
from core.model.amounts import ratio
from core.model.network import Network
from core.model.results import Result, Routing, Schedule, parts_of
from core.reports.facts import loads_of, route_text

PATHS, LOADS, ROUNDS = "Paths", "Arc loads", "Rounds"


def result_tables(network: Network, result: Result) -> dict[str, Table]:
    in_rounds = isinstance(result, Schedule)
    paths: list[list[Cell]] = [["Round", "Source", "Sink", "Amount", "Route", "Arcs"]]
    loads: list[list[Cell]] = [
        ["Round", "Arc", "From", "To", "Capacity", "Load", "Violation", "Utilisation (rounded)"]
    ]
    rounds: list[list[Cell]] = [["Round", "Sink", "Demand", "Served from"]]
    for number, part in enumerate(parts_of(result), 1):
        sources: dict[str | int, list[str]] = {}
        for path in part:
            ends = network.node(path.source).name, network.node(path.sink).name
            arcs = " ".join(map(str, path.arcs))
            paths.append([number, *ends, path.amount, route_text(network, path), arcs])
            sources.setdefault(path.sink, []).append(ends[0])
        for sink, names in sources.items():
            node = network.node(sink)
            rounds.append([number, node.name, node.demand, ", ".join(names)])
        carried = loads_of(part)
        for position in sorted(carried) if in_rounds else range(len(network.arcs)):
            arc, load = network.arcs[position], carried.get(position, 0)
            ends = network.node(arc.source).name, network.node(arc.target).name
            excess = 0 if arc.capacity is None else max(load - arc.capacity, 0)
            share = round(float(ratio(load, arc.capacity)), 6) if arc.capacity else None
            loads.append([number, position, *ends, arc.capacity, load, excess, share])
    if isinstance(result, Routing):
        for row, flow in zip(loads, ["Split flow", *result.fractional]):
            row.append(flow)
    if in_rounds:
        return {ROUNDS: rounds, PATHS: paths, LOADS: loads}
    return {PATHS: [row[1:] for row in paths], LOADS: [row[1:] for row in loads]}

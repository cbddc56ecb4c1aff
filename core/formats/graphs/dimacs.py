"""DIMACS minimum-cost flow and maximum-flow files."""

import io
from dataclasses import replace

from core.formats.reading.choices import Choices
from core.formats.reading.importing import interpret
from core.formats.reading.limits import MAX_ITEMS, require_at_most
from core.formats.reading.records import Records, Row, Rows, number
from core.model.amounts import common_denominator, full_text, quoted
from core.model.errors import InputError
from core.model.items import Node
from core.model.network import Network
from core.model.wording import counted

_SHAPES = {
    "min": {"p": "p min NODES ARCS", "n": "n ID SUPPLY", "a": "a FROM TO LOW CAPACITY COST"},
    "max": {"p": "p max NODES ARCS", "n": "n ID s|t", "a": "a FROM TO CAPACITY"},
}
_UNMENTIONED_NODES = 100_000  # how many more nodes a file may claim than its lines can name


def read(text: str) -> Records:
    """Parses a DIMACS "min" or "max" problem. An `InputError` names the line where it can."""
    require_at_most(text.count("\na"), MAX_ITEMS, "arcs")
    require_at_most(lines := text.count("\n") + 1, 5 * MAX_ITEMS, "lines")
    nodes, links, claimed = Rows(), Rows(), None
    shapes = _SHAPES["min"]
    for place, line in enumerate(io.StringIO(text), 1):
        words = line.split(None, 7)
        if not words or words[0][0] in "cC":
            continue
        try:
            kind = words[0].lower()
            if kind not in shapes or (kind == "p") != (claimed is None):
                expected = "a comment, a node or an arc" if claimed is not None else shapes["p"]
                raise InputError(f"{quoted(line.strip())} stands where {expected} should")
            if kind == "p" and not (shapes := _SHAPES.get("".join(words[1:2]).lower(), {})):
                raise InputError(f"{quoted(line.strip())} is not a problem of flows: min or max")
            if len(words) != len(shapes[kind].split()):
                raise InputError(f"{quoted(line.strip())} does not read {shapes[kind]}")
            if kind == "a":
                links.add(_arc(words, len(nodes.rows)), place)
            elif kind == "n":
                id = _node(words[1], len(nodes.rows))
                if "supply" in nodes.rows[id - 1]:
                    raise InputError(f"node {id} has a second supply")
                nodes.rows[id - 1]["supply"], nodes.places[id - 1] = number(words[2]), place
            else:
                size, claimed = (_count(word) for word in words[2:])
                if size > _UNMENTIONED_NODES + 2 * lines:
                    raise InputError(f"{size:,} nodes are claimed in a file of {lines:,} lines")
                nodes.rows, nodes.places = [{"id": v + 1} for v in range(size)], [place] * size
        except InputError as error:
            raise InputError(f"line {place}: {error}") from None
    if claimed != len(links.rows):
        found = f"the file has {counted(len(links.rows), 'arc')}"
        missing = f"no line reads {shapes['p']}"
        raise InputError(
            missing if claimed is None else f"{found}, but its p line says {claimed:,}"
        )
    records = Records([nodes], [links])
    if shapes is _SHAPES["max"]:
        _set_demand_to_maximum_flow(records)
    return records


def _set_demand_to_maximum_flow(records: Records) -> None:
    """Sets the source's supply and the sink's demand to the value of a maximum flow."""
    from core.solvers.flows.flow_graph import FlowGraph, Limits
    from core.solvers.problem.features import stated

    terminals = [row for row in records.nodes[0].rows if "supply" in row]
    if sorted(str(row["supply"]) for row in terminals) != ["s", "t"]:
        raise InputError("a maximum-flow problem has one line n ID s, and one n ID t")
    source, sink = sorted(terminals, key=lambda row: row["supply"])
    source["supply"] = sink["supply"] = 0
    network = interpret(records, Choices()).network
    plenty = 1 + sum(arc.capacity or 0 for arc in network.arcs)
    demands = {source["id"]: -plenty, sink["id"]: plenty}
    nodes = tuple(Node(node.id, demands.get(node.id, 0)) for node in network.nodes)
    problem = stated(replace(network, nodes=nodes))
    most = problem.unscaled(FlowGraph(problem).maximum(Limits()).value)
    if most == plenty:
        raise InputError("the maximum flow is unlimited")
    source["supply"], sink["supply"] = most, -most
    records.notes.append(f"The supply and the demand are the maximum flow, {full_text(most)}.")


def _count(word: str) -> int:
    value = number(word)
    if not isinstance(value, int) or not 0 <= value <= MAX_ITEMS:
        raise InputError(f"{quoted(word)} is not a count from 0 to the limit of {MAX_ITEMS:,}")
    return value


def _node(word: str, size: int) -> int:
    id = number(word)
    if not isinstance(id, int) or not 1 <= id <= size:
        raise InputError(f"{quoted(word)} is not a node: they go from 1 to {size}")
    return id


def _arc(words: list[str], size: int) -> Row:
    row: Row = {"source": _node(words[1], size), "target": _node(words[2], size)}
    if len(words) == len(_SHAPES["max"]["a"].split()):
        return {**row, "capacity": number(words[3])}
    lower, capacity, row["cost"] = map(number, words[3:])
    if capacity != -1:  # some generators' way of saying unlimited
        row["capacity"] = capacity
    if lower:
        row["lower_bound"] = lower
    return row


def write(network: Network, notes: list[str]) -> bytes:
    """Writes a "min" problem, scaled to integers. Adds to `notes` what had to be changed."""
    amounts = [node.demand for node in network.nodes] + [a.capacity or 0 for a in network.arcs]
    amounts += [arc.minimum or 0 for arc in network.arcs]
    scale, cost_scale = map(common_denominator, (amounts, [arc.cost for arc in network.arcs]))
    plenty = int(max(network.total_supply, network.total_demand) * scale) or 1
    changes = [
        f"DIMACS has whole numbers only, so {what} are multiplied by {factor}."
        for what, factor in (("supplies, demands and capacities", scale), ("costs", cost_scale))
        if factor > 1
    ]
    if any(arc.capacity is None for arc in network.arcs):
        changes.append(f"DIMACS has no unlimited arcs, so they get the total supply, {plenty}.")
    notes += changes
    at = network.positions
    lines = [*(f"c {change}" for change in changes), f"p min {len(at)} {len(network.arcs)}"]
    lines += [f"n {at[n.id] + 1} {int(-n.demand * scale)}" for n in network.nodes if n.demand]
    for arc in network.arcs:
        kept = arc.attributes.get("lower_bound")  # where a version 1 file has it
        lower = int((arc.minimum or (kept if type(kept) is int else 0)) * scale)
        capacity = plenty if arc.capacity is None else int(arc.capacity * scale)
        ends = f"{at[arc.source] + 1} {at[arc.target] + 1}"
        lines.append(f"a {ends} {lower} {capacity} {int(arc.cost * cost_scale)}")
    return ("\n".join(lines) + "\n").encode()

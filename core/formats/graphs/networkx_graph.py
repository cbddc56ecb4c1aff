"""Converts networks to and from networkx graphs."""

import numbers
import warnings
from dataclasses import replace
from typing import Any

from core.formats.graphs import node_link
from core.formats.graphs.json_reader import node_link_records
from core.formats.reading.choices import Choices
from core.formats.reading.importing import interpret
from core.formats.reading.records import PRODUCTS_VERSION
from core.model.errors import FormatWarning
from core.model.items import NodeId
from core.model.network import Network


def from_networkx(graph: Any) -> Network:
    """Converts a networkx graph to a network, with arcs in the order of `graph.edges`.

    It reads `demand`, `capacity`, `weight` and `flow`. An undirected edge becomes two opposite
    arcs. A node that is neither text nor a whole number, such as a tuple, gets its `str` as its id.
    Floating-point noise is removed, with a `FormatWarning`. An invalid value raises `InputError`.
    """
    nodes = [{**data, "id": _id(node)} for node, data in graph.nodes(data=True)]
    edges = []
    for tail, head, data in graph.edges(data=True):
        edges.append({**data, "source": _id(tail), "target": _id(head)})
        if not graph.is_directed() and tail != head:
            edges.append({**data, "source": _id(head), "target": _id(tail)})
    records = node_link_records({"graph": graph.graph, "nodes": nodes, "edges": edges})
    records.own = True  # attributes mean what they mean to networkx, and nothing else
    records.from_floats = True
    if "version" not in graph.graph:
        records.version = 1
    if records.version > 1:
        records.graph.pop("plan", None)  # it names arcs by an order that networkx does not keep
    if records.version >= PRODUCTS_VERSION and "orders" in records.graph:
        records.graph["orders"] = _renumbered(records.graph["orders"], graph)
    opened = interpret(records, Choices())
    for note in opened.assumptions:
        warnings.warn(note, FormatWarning, stacklevel=2)
    return _with_pinned_arcs(opened.network, graph)


def _positions_by_key(graph: Any) -> dict[Any, int]:
    """Each edge's position in `graph.edges` by its key, or nothing if the keys do not differ.

    `to_networkx` gives each edge the position of its arc as its key.
    """
    if not graph.is_multigraph() or not graph.is_directed():
        return {}
    position = {key: number for number, (_, _, key) in enumerate(graph.edges(keys=True))}
    return position if len(position) == graph.number_of_edges() else {}


def _renumbered(orders: Any, graph: Any) -> Any:
    """Renumbers the routes in the entry of orders. What is damaged is left for its reader."""
    position = _positions_by_key(graph)

    def renumbered(row: Any) -> Any:
        if not isinstance(row, dict) or not isinstance(row.get("arcs"), list | tuple):
            return row
        return {**row, "arcs": [position.get(a, -1) if type(a) is int else a for a in row["arcs"]]}

    return list(map(renumbered, orders)) if position and isinstance(orders, list) else orders


def _with_pinned_arcs(network: Network, graph: Any) -> Network:
    """Renumbers the arcs of the pins' routes to match the order of `graph.edges`."""
    if not network.pins or not (position := _positions_by_key(graph)):
        return network
    routes = (pin.arcs and tuple(position.get(arc, -1) for arc in pin.arcs) for pin in network.pins)
    return replace(
        network, pins=tuple(replace(p, arcs=arcs) for p, arcs in zip(network.pins, routes))
    )


def _id(node: Any) -> NodeId:
    whole = isinstance(node, numbers.Integral) and not isinstance(node, bool)
    return int(node) if whole else str(node)


def to_networkx(network: Network) -> Any:
    """Converts a network to a `MultiDiGraph` with exact amounts.

    Each edge's key is its position in `network.arcs`.
    """
    import networkx as nx

    graph = nx.MultiDiGraph()
    version = node_link.version_needed(network)
    graph.graph.update(node_link.graph_entries(network, version))
    graph.add_nodes_from((node.id, node_link.node_entries(node, version)) for node in network.nodes)
    graph.add_edges_from(
        (arc.source, arc.target, position, node_link.arc_entries(arc, version))
        for position, arc in enumerate(network.arcs)
    )
    return graph

"""The network file: networkx's node-link JSON with its flow attributes."""

from collections import defaultdict
from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.network import Arc, Network, Node, NodeId

VERSION = 1


def read(text: str) -> Network:
    data = exact_json.parse(text)
    exact_json.require_shallow(data)
    return from_data(data)


def from_data(data: Any) -> Network:
    if not isinstance(data, dict) or not isinstance(data.get("nodes"), list):
        raise InputError('this is not a network: it has no "nodes" list')
    rest = {key: value for key, value in data.items() if key not in ("directed", "multigraph")}
    with errors_at("graph"):
        graph = _object(rest.pop("graph", None) or {})
    version = graph.pop("version", 1) if graph.pop("format", "unsplit") == "unsplit" else 1
    if version != VERSION:
        raise InputError(f"the file has format version {version}; this program reads {VERSION}")
    nodes, arcs = [], []
    for position, item in enumerate(rest.pop("nodes")):
        with errors_at(f"nodes[{position}]"):
            other = _object(item, "id")
            known = other.pop("id"), other.pop("demand", 0), other.pop("x", None)
            nodes.append(Node(*known, other.pop("y", None), other.pop("label", None), other))
    ids = {node.id for node in nodes}
    edges = rest.pop("edges" if "edges" in rest else "links", [])
    if not isinstance(edges, list):
        raise InputError('"edges" is not a list')
    for position, item in enumerate(edges):
        with errors_at(f"edges[{position}]"):
            other = _object(item, "source", "target")
            ends = other.pop("source"), other.pop("target")
            for end in ends:
                if not isinstance(end, str | int) or end not in ids:
                    raise InputError(f"{quoted(end)} is not a node")
            amounts = other.pop("capacity", None), other.pop("weight", 1), other.pop("flow", None)
            arcs.append(Arc(*ends, *amounts, other))
    name, surplus = str(graph.pop("name", "")), graph.pop("surplus", False) is True
    return Network(nodes, arcs, name, surplus, graph, rest)


def _object(item: Any, *required: str) -> dict[str, Any]:
    if not isinstance(item, dict):
        raise InputError("this is not an object")
    for name in required:
        if name not in item:
            raise InputError(f'"{name}" is missing')
    return dict(item)


def node_entries(node: Node) -> dict[str, Any]:
    """Everything about a node but its id, under the names that networkx uses."""
    entries: dict[str, Any] = {"demand": node.demand}
    for name, value in (("x", node.x), ("y", node.y)):
        if value is not None:
            entries[name] = int(value) if value.is_integer() else value
    if node.label is not None:
        entries["label"] = node.label
    return _with_rest(entries, node.attributes, ("id", "x", "y", "label"))


def arc_entries(arc: Arc) -> dict[str, Any]:
    """All about an arc but its ends. networkx takes a missing weight as 0, so it is given."""
    known = {"capacity": arc.capacity, "weight": arc.cost, "flow": arc.flow}
    entries = {name: value for name, value in known.items() if value is not None}
    return _with_rest(entries, arc.attributes, ("source", "target", *known))


def graph_entries(network: Network) -> dict[str, Any]:
    entries: dict[str, Any] = {"format": "unsplit", "version": VERSION, "name": network.name}
    if network.surplus:
        entries["surplus"] = True
    return _with_rest(entries, network.attributes, ("surplus",))


def _with_rest(entries: dict[str, Any], rest: Any, reserved: tuple[str, ...]) -> dict[str, Any]:
    """An attribute whose name has a meaning here is kept under a name that has none."""
    for name, value in rest.items():
        while name in entries or name in reserved:
            name = f"original_{name}"
        entries[name] = value
    return entries


def to_data(network: Network) -> dict[str, Any]:
    edges = [{"source": a.source, "target": a.target, **arc_entries(a)} for a in network.arcs]
    if any("key" in edge for edge in edges):
        _separate_keys(edges)
    entries = {
        "directed": True,
        "multigraph": True,
        "graph": graph_entries(network),
        "nodes": [{"id": node.id, **node_entries(node)} for node in network.nodes],
        "edges": edges,
    }
    return _with_rest(entries, network.file_attributes, ())


def _separate_keys(edges: list[dict[str, Any]]) -> None:
    """networkx merges parallel edges with one key, which a copied or reversed arc may have."""
    taken: dict[tuple[NodeId, NodeId], set[str]] = defaultdict(set)
    for edge in edges:
        keys = taken[edge["source"], edge["target"]]
        key = edge.get("key", len(keys))
        fresh = len(keys)
        while repr(key) in keys:
            key, fresh = fresh, fresh + 1
        keys.add(repr(key))
        if "key" in edge:
            edge["key"] = key


def write(network: Network) -> bytes:
    return exact_json.encode(exact_json.document(to_data(network)))

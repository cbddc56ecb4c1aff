"""Unsplit's own file: networkx's node-link JSON with its flow attributes.

Other formats take the same entries without the settings and the plan, at the oldest version that
has all that the network uses.
"""

from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

from core.formats import exact_json
from core.formats.graphs import json_reader
from core.formats.native.imported_entry import imported_entry, named_from
from core.formats.native.pins_entry import pins_entry
from core.formats.native.plan_entry import plan_entry
from core.formats.native.settings_entry import settings_entry
from core.formats.native.versions import NEW_NAMES, set_aside
from core.formats.reading.choices import Choices
from core.formats.reading.importing import interpret
from core.formats.reading.records import VERSION, merge
from core.model.fields import (
    ARC_AMOUNTS,
    ARC_FIELDS,
    NODE_AMOUNTS,
    NODE_FIELDS,
    SWITCHES,
    AmountField,
    Field,
)
from core.model.items import Arc, Node, NodeId
from core.model.network import Network


def read(text: str) -> Network:
    return interpret(json_reader.read(text), Choices()).network


def version_needed(network: Network) -> int:
    """The oldest version of the file format that has everything this network uses."""
    items = ((network.nodes, NODE_AMOUNTS), (network.arcs, ARC_AMOUNTS))
    newer = ((own, field) for own, fields in items for field in fields if field.since > 1)
    has_newer = any(getattr(item, field.name) is not None for own, field in newer for item in own)
    return VERSION if has_newer or network.rules or network.unit else 1


def node_entries(node: Node, version: int) -> dict[str, Any]:
    """Everything about a node but its id, under the names that networkx uses."""
    entries: dict[str, Any] = {"demand": node.demand}
    for name, value in (("x", node.x), ("y", node.y)):
        if value is not None:
            entries[name] = int(value) if value.is_integer() else value
    if node.label is not None:
        entries["label"] = node.label
    entries |= _amounts(node, NODE_AMOUNTS)
    return merge(
        entries,
        set_aside(node.attributes, NEW_NAMES[version].node),
        _keys(NODE_FIELDS, version) | {"id"},
    )


def arc_entries(arc: Arc, version: int) -> dict[str, Any]:
    """Everything about an arc but its ends, under the names that networkx uses.

    The weight is always given, since networkx takes a missing one as 0.
    """
    attributes = set_aside(arc.attributes, NEW_NAMES[version].arc)
    return merge(
        _amounts(arc, ARC_AMOUNTS), attributes, _keys(ARC_FIELDS, version) | {"source", "target"}
    )


@cache
def _keys(fields: tuple[Field, ...], version: int) -> frozenset[str]:
    """The keys that these fields reserve in this version of the format."""
    return frozenset(field.key for field in fields if field.since <= version)


def _amounts(item: Node | Arc, fields: tuple[AmountField, ...]) -> dict[str, Any]:
    values = ((field.key, getattr(item, field.name)) for field in fields)
    return {key: value for key, value in values if value is not None}


def graph_entries(network: Network, version: int) -> dict[str, Any]:
    """The entries of the file's "graph" object that every graph format gets."""
    entries: dict[str, Any] = {"format": "unsplit", "version": version, "name": network.name}
    entries |= {switch.name: True for switch in SWITCHES if getattr(network, switch.name)}
    attributes = set_aside(network.attributes, NEW_NAMES[version].graph)
    merge(entries, attributes, [switch.name for switch in SWITCHES if switch.since <= version])
    if network.unit:
        entries["unit"] = network.unit
    if network.pins:
        entries["pins"] = pins_entry(network.pins)
    return entries


def to_data(network: Network, version: int) -> dict[str, Any]:
    """The network as node-link data, without its settings and its plan."""
    edges = [
        {"source": a.source, "target": a.target, **arc_entries(a, version)} for a in network.arcs
    ]
    if any("key" in edge for edge in edges):
        _separate_keys(edges)
    entries = {
        "directed": True,
        "multigraph": True,
        "graph": graph_entries(network, version),
        "nodes": [{"id": node.id, **node_entries(node, version)} for node in network.nodes],
        "edges": edges,
    }
    return merge(entries, network.file_attributes, ())


def _separate_keys(edges: list[dict[str, Any]]) -> None:
    """Gives parallel edges distinct keys, in place.

    networkx merges parallel edges that share a key, as a copied or reversed arc may.
    """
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


def write(network: Network, folder: Path | None = None) -> bytes:
    """Writes Unsplit's own file, with the settings and the plan.

    `folder` is where the file will be saved. The files that it names are made relative to that.
    """
    network = named_from(network, folder) if folder else network
    data = to_data(network, VERSION)
    data["graph"]["settings"] = settings_entry(network.settings)
    if network.display:
        data["graph"]["display"] = dict(network.display)
    if network.imported:
        data["graph"]["imported"] = imported_entry(network.imported)
    if network.plan:
        data["graph"]["plan"] = plan_entry(network, network.plan)
    return exact_json.encode(exact_json.document(data))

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
from core.formats.native.orders_entry import orders_entry
from core.formats.native.pins_entry import pins_entry
from core.formats.native.plan_entry import plan_entry
from core.formats.native.settings_entry import settings_entry
from core.formats.native.versions import HELD_SCENARIOS, NEW_NAMES, set_aside
from core.formats.reading.choices import Choices
from core.formats.reading.importing import interpret
from core.formats.reading.records import PRODUCTS_VERSION, VERSION, merge
from core.model.fields import (
    ARC_AMOUNTS,
    ARC_FIELDS,
    COSTS,
    DEMANDS,
    NODE_AMOUNTS,
    NODE_FIELDS,
    SWITCHES,
    AmountField,
    Field,
)
from core.model.items import Arc, Node, NodeId
from core.model.network import Network

_RULES_VERSION = 2  # the first with pins, a unit, settings and a plan


def read(text: str) -> Network:
    return interpret(json_reader.read(text), Choices()).network


def version_needed(network: Network) -> int:
    """The oldest version of the file format that has everything this network uses."""
    needed = [1, *(switch.since for switch in SWITCHES if getattr(network, switch.name))]
    for items, fields in ((network.nodes, NODE_FIELDS), (network.arcs, ARC_FIELDS)):
        for field in (field for field in fields if field.since > 1):
            if any(getattr(item, field.name) != field.default for item in items):
                needed.append(field.since)
    if network.pins or network.unit:
        needed.append(_RULES_VERSION)
    if network.max_open is not None or network.currency:
        needed.append(PRODUCTS_VERSION)
    if network.orders or any(pin.product is not None for pin in network.pins):
        needed.append(PRODUCTS_VERSION)
    return VERSION if HELD_SCENARIOS in network.attributes else max(needed)


def _own_file_version(network: Network) -> int:
    """The oldest version that has the settings and the plan too, so that most releases open it."""
    paths = network.plan.paths if network.plan else ()
    has_commodities = any(path.commodity is not None for path in paths)
    return max(version_needed(network), PRODUCTS_VERSION if has_commodities else _RULES_VERSION)


def node_entries(node: Node, version: int) -> dict[str, Any]:
    """Everything about a node but its id, under the names that networkx uses."""
    entries: dict[str, Any] = {"demand": node.demand}
    for name, value in (("x", node.x), ("y", node.y)):
        if value is not None:
            entries[name] = int(value) if value.is_integer() else value
    if node.label is not None:
        entries["label"] = node.label
    entries |= _amounts(node, NODE_AMOUNTS)
    if node.demands:
        entries[DEMANDS.key] = dict(node.demands)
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
    entries = _amounts(arc, ARC_AMOUNTS)
    if arc.costs:
        entries[COSTS.key] = dict(arc.costs)
    return merge(entries, attributes, _keys(ARC_FIELDS, version) | {"source", "target"})


@cache
def _keys(fields: tuple[Field, ...], version: int) -> frozenset[str]:
    """The keys that these fields reserve in this version of the format."""
    return frozenset(field.key for field in fields if field.since <= version)


def _amounts(item: Node | Arc, fields: tuple[AmountField, ...]) -> dict[str, Any]:
    """The item's amounts by key, without the newer fields that are at their defaults."""
    values = ((field, getattr(item, field.name)) for field in fields)
    return {
        field.key: value
        for field, value in values
        if value is not None and (field.since == 1 or value != field.default)
    }


def graph_entries(network: Network, version: int) -> dict[str, Any]:
    """The entries of the file's "graph" object that every graph format gets."""
    entries: dict[str, Any] = {"format": "unsplit", "version": version, "name": network.name}
    entries |= {switch.name: True for switch in SWITCHES if getattr(network, switch.name)}
    attributes = set_aside(network.attributes, NEW_NAMES[version].graph)
    merge(entries, attributes, [switch.name for switch in SWITCHES if switch.since <= version])
    if network.unit:
        entries["unit"] = network.unit
    if network.currency:
        entries["currency"] = network.currency
    if network.max_open is not None:
        entries["max_open"] = network.max_open
    if network.pins:
        entries["pins"] = pins_entry(network.pins)
    if network.orders:
        entries["orders"] = orders_entry(network.orders)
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
    data = to_data(network, _own_file_version(network))
    data["graph"]["settings"] = settings_entry(network.settings)
    if network.display:
        data["graph"]["display"] = dict(network.display)
    if network.imported:
        data["graph"]["imported"] = imported_entry(network.imported)
    if network.plan:
        data["graph"]["plan"] = plan_entry(network, network.plan)
    return exact_json.encode(exact_json.document(data))

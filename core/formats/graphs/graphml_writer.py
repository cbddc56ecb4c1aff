"""Writes GraphML with networkx's flow attributes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from core.formats import exact_json
from core.formats.graphs import node_link
from core.formats.reading.records import Row
from core.formats.tables.tabular import xml_safe
from core.model.amounts import json_number
from core.model.network import Network

_ESCAPES = {ord(sign): f"&#{ord(sign)};" for sign in '&<>"\t\n\r'}


def write(network: Network, notes: list[str]) -> bytes:
    ids = {id: f'"{_escaped(str(id))}"' for id in network.positions}
    version = node_link.version_needed(network)
    rows = {
        "graph": [node_link.graph_entries(network, version)],
        "node": [node_link.node_entries(node, version) for node in network.nodes],
        "edge": [node_link.arc_entries(arc, version) for arc in network.arcs],
    }
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ]
    keys: dict[tuple[str, str], str] = {}
    for owner, own_rows in rows.items():
        for name, kind in _kinds(own_rows).items():
            id = keys[owner, name] = f"d{len(keys)}"
            named = f'attr.name="{_escaped(name)}"'
            lines.append(f'  <key id="{id}" for="{owner}" {named} attr.type="{kind}"/>')

    def data(owner: str, row: Row) -> str:
        values = ((keys[owner, name], _spelled(v)) for name, v in _plain(row))
        return "".join(f'<data key="{id}">{text}</data>' for id, text in values)

    lines.append(f'  <graph edgedefault="directed">{data("graph", rows["graph"][0])}')
    for node, row in zip(network.nodes, rows["node"]):
        lines.append(f"    <node id={ids[node.id]}>{data('node', row)}</node>")
    for position, (arc, row) in enumerate(zip(network.arcs, rows["edge"])):
        # networkx tells parallel edges apart by this id.
        ends = f'id="e{position}" source={ids[arc.source]} target={ids[arc.target]}'
        lines.append(f"    <edge {ends}>{data('edge', row)}</edge>")
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _plain(row: Row) -> Iterator[tuple[str, Any]]:
    """Yields the row's names and values, without None and with fractions in their JSON form."""
    for name, value in row.items():
        if value is not None:
            yield str(name), json_number(value) if isinstance(value, Fraction) else value


def _kinds(rows: list[Row]) -> dict[str, str]:
    """Chooses the GraphML type of each attribute.

    An attribute is a string if any of its values, such as 1/3, fits no number type exactly.
    """
    types: dict[str, set[type]] = defaultdict(set)
    for row in rows:
        for name, value in _plain(row):
            huge = type(value) in (int, float) and not abs(value) < 2**53
            types[name].add(
                str if huge and (type(value) is int or not math.isfinite(value)) else type(value)
            )
    names = (({bool}, "boolean"), ({int}, "long"), ({int, float}, "double"))
    return {
        column: next((name for allowed, name in names if own <= allowed), "string")
        for column, own in types.items()
    }


def _spelled(value: Any) -> str:
    return _escaped(value if isinstance(value, str) else exact_json.spell(value))


def _escaped(text: str) -> str:
    return xml_safe(text).translate(_ESCAPES)

"""Reads and writes GML.

Unlike networkx's reader, this one accepts repeated labels and undeclared parallel links.
"""

import html
import math
import re
import sys
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from html.entities import name2codepoint
from typing import Any

from core.formats import exact_json
from core.formats.graphs import node_link
from core.formats.native.versions import take_own_marks
from core.formats.reading.limits import (
    MAX_ITEMS,
    MAX_NESTING,
    MAX_VALUES,
    require_at_most,
    too_deep,
)
from core.formats.reading.records import Records, Row, Rows, merge, number
from core.model.amounts import json_number, quoted
from core.model.errors import InputError
from core.model.fields import COSTS, DEMANDS
from core.model.network import Network
from core.model.wording import counted

# A key with its value, the end of a list, a comment, or anything else, which is an error.
_ENTRY = re.compile(r'([^\W\d][\w.-]*+)\s*+("[^"]*+"|\[|[^\s\[\]"]++)|(\])|#[^\n]*+|(\S++)')
_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w{2,8});")
_PART = 1_000_000  # characters whose words are counted at once
_NOT_PLAIN = re.compile(r'[^ -~]|["&]')


def read(text: str) -> Records:
    require_at_most(text.count("["), 4 * MAX_ITEMS, "lists")
    require_at_most(text.count("source "), MAX_ITEMS, "nodes or links")
    parts = range(0, len(text), _PART) if len(text) > 4 * MAX_VALUES else ()
    require_at_most(
        sum(len(text[at : at + _PART].split()) for at in parts) // 2, MAX_VALUES, "values"
    )
    nodes, links = Rows(), Rows()
    graph = _parse(text, {"node": nodes, "edge": links}).get("graph")
    if not isinstance(graph, dict):
        raise InputError("there must be exactly one graph [ ... ]")
    records = Records([nodes], [links], graph=graph)
    take_own_marks(records)
    directed, _ = graph.pop("directed", 0), graph.pop("multigraph", 0)
    for position, row in enumerate(links.rows):
        if row.pop("directed", directed) in (0, "0", "false"):
            links.two_way.add(position)
    for row in nodes.rows:
        if isinstance(graphics := row.get("graphics"), dict):
            row.update({axis: graphics.pop(axis) for axis in "xy" if axis in graphics})
            if not graphics:
                del row["graphics"]
    if groups := sum(bool(row.get("isGroup")) for row in nodes.rows):
        records.notes.append(f"{counted(groups, 'group')} became plain nodes.")
    if "name" not in graph and isinstance(graph.get("label"), str):
        graph["name"] = graph.pop("label")
    _identify_by_label(nodes, links, records.own)
    return records


def _parse(text: str, items: Mapping[str, Rows]) -> Row:
    """Parses GML into nested dicts. The graph's nodes and edges go to their tables in `items`."""
    stack: list[tuple[Row, str, int]] = []
    row: Row = {}
    line, counted_to = 1, 0
    for entry in _ENTRY.finditer(text):
        key, word, closing, other = entry.groups()
        value: Any
        if word == "[" or other or (closing and not stack):
            line, counted_to = line + text.count("\n", counted_to, entry.start()), entry.start()
            if word != "[":
                raise InputError(f"line {line}: {quoted(entry[0])} is not a key with a value")
            if len(stack) > MAX_NESTING:
                raise too_deep()
            stack.append((row, key, line))
            row = {}
            continue
        if closing:
            value, (row, key, start) = row, stack.pop()
            if len(stack) == 1 and stack[0][1] == "graph" and key in items:
                items[key].add(value, start)
                continue
        elif key:
            value = _ENTITY.sub(_character, word[1:-1]) if word[0] == '"' else number(word)
        else:
            continue
        if key not in row:
            row[key] = value
        elif isinstance(row[key], list):  # a repeated key makes a list
            row[key].append(value)
        else:
            row[key] = [row[key], value]
    if stack:
        raise InputError(f"line {stack[-1][2]}: the list {quoted(stack[-1][1])} is never closed")
    return row


def _character(entity: re.Match[str]) -> str:
    """Decodes a character entity, and leaves an unknown one as it is."""
    name = entity[1]
    if name[0] != "#":
        return html.unescape(entity[0]) if name in name2codepoint else entity[0]
    code = int(name[2:], 16) if name[1] == "x" else int(name[1:])
    return chr(code) if code <= sys.maxunicode else entity[0]


def _identify_by_label(nodes: Rows, links: Rows, own: bool) -> None:
    """Makes the labels the node ids, as networkx does, if every node has a distinct label."""
    names = [(row.get("id"), row.get("label")) for row in nodes.rows]
    if not all(isinstance(part, str | int) for pair in names for part in pair):
        return
    labels = dict(names)
    ends = [row.get(end) for row in links.rows for end in ("source", "target")]
    known = all(isinstance(end, str | int) and end in labels for end in ends)
    if not known or len(set(labels.values())) < len(names):
        return
    for row in nodes.rows:
        row["id"] = row["label"]
        if own:
            shown = row.pop("LabelGraphics", None)
            row["label"] = shown.get("text") if isinstance(shown, dict) else None
    for row in links.rows:
        row["source"], row["target"] = labels[row["source"]], labels[row["target"]]


def write(network: Network, notes: list[str]) -> bytes:
    """Writes the network as GML.

    A node's `label` holds its id, which networkx needs. The label that is shown is in
    `LabelGraphics`.
    """
    data, at = node_link.to_data(network, node_link.version_needed(network)), network.positions
    header = merge({"directed": 1, "multigraph": 1, "node": None, "edge": None}, data["graph"])
    lines = ["graph [", *_entries(header, 1)]
    # The names of products need not be valid keys.
    for items, rows, field in ((network.nodes, "nodes", DEMANDS), (network.arcs, "edges", COSTS)):
        for item, row in zip(items, data[rows]):
            if getattr(item, field.name):
                row[field.key] = exact_json.spell(row[field.key])
    for row in data["nodes"]:
        id, label = row.pop("id"), row.pop("label", None)
        place = {axis: float(row.pop(axis)) for axis in "xy" if axis in row}
        drawn = row.pop("graphics") if isinstance(row.get("graphics"), dict) else {}
        first = {"id": at[id], "label": id, "graphics": drawn | place or None}
        first["LabelGraphics"] = None if label is None else {"text": label}
        lines += _entries({"node": merge(first, row)}, 1)
    for row in data["edges"]:
        first = {"source": at[row.pop("source")], "target": at[row.pop("target")], "directed": None}
        if not isinstance(row.get("key"), str | int):
            row.pop("key", None)
        lines += _entries({"edge": merge(first, row)}, 1)
    return "\n".join([*lines, "]", ""]).encode("ascii")


def _entries(row: Mapping[str, Any], depth: int) -> Iterator[str]:
    """Yields the lines of GML for a row, with its names changed into valid keys."""
    indent = "  " * depth
    for name, value in row.items():
        key = re.sub(r"^(?=[^A-Za-z])|^$", "a", re.sub(r"\W", "_", str(name), flags=re.ASCII))
        if isinstance(value, Mapping):
            yield from (f"{indent}{key} [", *_entries(value, depth + 1), f"{indent}]")
        elif value is not None:
            yield f"{indent}{key} {_spelled(value)}"


def _spelled(value: Any) -> str:
    """Spells a value as a GML integer or real where it is one, and otherwise as a string."""
    value = json_number(value) if isinstance(value, Fraction) else value
    if isinstance(value, int) and -(2**31) <= value < 2**31:  # GML's integers have 32 bits
        return str(int(value))
    if isinstance(value, float | Decimal) and math.isfinite(value):
        digits, _, exponent = str(value).upper().partition("E")
        return f"{digits}{'' if '.' in digits else '.0'}{'E' if exponent else ''}{exponent}"
    text = value if isinstance(value, str) else exact_json.spell(value)
    return '"' + _NOT_PLAIN.sub(lambda found: f"&#{ord(found[0])};", text) + '"'

"""The versions of Unsplit's own file, and the migration between them.

Version 2 gave a meaning to names that a version 1 file may use for anything. Such an entry stays
a plain attribute. A version 2 file holds it under `original_` and its name, and opening that
file gives it its name back.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from core.formats.reading.records import VERSION, Records, Row, merge
from core.model.errors import InputError

_PREFIX = "original_"


class Names(NamedTuple):
    """The attribute names that a version reserves, beyond those of version 1."""

    graph: frozenset[str] = frozenset()
    node: frozenset[str] = frozenset()
    arc: frozenset[str] = frozenset()


NEW_NAMES = {
    1: Names(),
    2: Names(
        graph=frozenset({"settings", "plan", "whole_units", "single_source", "pins", "unit"})
        | {"imported", "display"},
        node=frozenset({"capacity", "upgrade_cost"}),
        arc=frozenset({"minimum", "upgrade_cost"}),
    ),
}


def take_own_marks(records: Records) -> None:
    """Moves the format and the version out of the graph's entries, if they are Unsplit's."""
    graph = records.graph
    if graph.get("format", "unsplit") != "unsplit":
        return
    records.own, stated = (
        "format" in graph,
        graph.get("version", 1 if "format" in graph else VERSION),
    )
    graph.pop("format", None)
    for version in NEW_NAMES:
        if stated == version or (records.own and stated == str(version)):
            records.version = version
            graph.pop("version", None)
            return
    if records.own or type(stated) is int:
        raise InputError(f"the file has format version {stated}; this program reads 1 to {VERSION}")


def set_aside(attributes: Mapping[str, Any], names: frozenset[str]) -> Mapping[str, Any]:
    """Escapes attributes for writing: those that clash with the reserved `names` get a prefix."""
    if not attributes or not names:
        return attributes
    return {
        f"{_PREFIX}{key}" if _bare(key) in names else key: value
        for key, value in attributes.items()
    }


def put_back(row: Row, names: frozenset[str]) -> Row:
    """Undoes `set_aside`."""
    if not row or not names:
        return row
    restored: Row = {}
    for key, value in row.items():
        merge(restored, {key.removeprefix(_PREFIX) if _bare(key) in names else key: value})
    return restored


def _bare(key: object) -> object:
    """The key without any of its `original_` prefixes."""
    while isinstance(key, str) and key.startswith(_PREFIX):
        key = key.removeprefix(_PREFIX)
    return key

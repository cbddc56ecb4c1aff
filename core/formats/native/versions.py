"""The versions of Unsplit's own file, and the migration between them.

Each version gives a meaning to names that an older file may use for anything. Such an entry stays
a plain attribute. A newer file holds it under `original_` and its name, and opening that file
gives it its name back.

A version may also reserve a name that the model has no field for. An entry under it is held among
the attributes as `unsplit:` and its name, apart from any plain attribute of that name, and is
written back as it came.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from core.formats.reading.records import UNSTATED_VERSION, VERSION, Records, Row, merge
from core.model.errors import InputError
from core.model.fields import ARC_FIELDS, NODE_FIELDS, SWITCHES
from core.model.network import Network

PREFIX = "original_"
_HELD = "unsplit:"


class Names(NamedTuple):
    """The attribute names that one part of a file reserves, beyond those of version 1.

    The model has no field for those that are `held`.
    """

    reserved: frozenset[str] = frozenset()
    held: frozenset[str] = frozenset()

    def plus(self, names: str, known: set[str] | None = None) -> "Names":
        """Adds names. If the `known` ones are given, the others among them are held."""
        more = frozenset(names.split())
        return Names(self.reserved | more, self.held | (more - (known or more)))


class FileNames(NamedTuple):
    """The names that a version reserves in the graph, in a node and in an arc."""

    graph: Names = Names()
    node: Names = Names()
    arc: Names = Names()


_SECOND = FileNames(
    graph=Names().plus("settings plan whole_units single_source pins unit imported display"),
    node=Names().plus("capacity upgrade_cost"),
    arc=Names().plus("minimum upgrade_cost"),
)
_THIRD = FileNames(
    graph=_SECOND.graph.plus(
        "orders max_open keep_minimums currency scenarios",
        known={"orders", "max_open", "currency", *(switch.name for switch in SWITCHES)},
    ),
    node=_SECOND.node.plus(
        "demands cost fixed_cost shortfall_cost minimum", known={one.key for one in NODE_FIELDS}
    ),
    arc=_SECOND.arc.plus("weights fixed_cost", known={one.key for one in ARC_FIELDS}),
)
NEW_NAMES = {1: FileNames(), 2: _SECOND, 3: _THIRD}


def take_own_marks(records: Records, *, is_json: bool = False) -> None:
    """Moves the format and the version out of the graph's entries, if they are Unsplit's.

    JSON may state a version without naming the format. Elsewhere, such a version gives no names a
    meaning that they lack in a file without one.
    """
    graph = records.graph
    if graph.get("format", "unsplit") != "unsplit":
        return
    records.own = "format" in graph
    stated = graph.get("version", 1 if records.own else UNSTATED_VERSION)
    graph.pop("format", None)
    for version in NEW_NAMES:
        if stated == version or (records.own and stated == str(version)):
            if records.own or is_json or version <= UNSTATED_VERSION:
                records.version = version
                graph.pop("version", None)
            return
    if records.own or type(stated) is int:
        raise unknown_version(stated)


def unknown_version(stated: object) -> InputError:
    """The error for a file of a version that this program does not read."""
    return InputError(f"the file has format version {stated}; this program reads 1 to {VERSION}")


def held_names(network: Network) -> list[str]:
    """The reserved names under which the network holds entries that it has no fields for."""
    names, found = NEW_NAMES[VERSION], set[str]()
    for own, items in (
        (names.graph, [network]),
        (names.node, network.nodes),
        (names.arc, network.arcs),
    ):
        keys = {key for item in items for key in item.attributes}
        found.update(name for name in own.held if _HELD + name in keys)
    return sorted(found)


def set_aside(attributes: Mapping[str, Any], names: Names) -> Mapping[str, Any]:
    """Escapes attributes for writing: those that clash with the reserved names get a prefix."""
    if not attributes or not names.reserved:
        return attributes
    held = {_HELD + name: name for name in names.held}
    return {
        f"{PREFIX}{key}" if bare(key) in names.reserved else held.get(key, key): value
        for key, value in attributes.items()
    }


def put_back(row: Row, names: Names) -> Row:
    """Undoes `set_aside`."""
    if not row or not names.reserved:
        return row
    restored: Row = {}
    for key, value in row.items():
        name = key.removeprefix(PREFIX) if bare(key) in names.reserved else key
        merge(restored, {_HELD + key if key in names.held else name: value})
    return restored


def bare(key: object) -> object:
    """The key without any of its `original_` prefixes."""
    while isinstance(key, str) and key.startswith(PREFIX):
        key = key.removeprefix(PREFIX)
    return key

"""The versions of Unsplit's own file, and the migration between them.

Each version gives a meaning to names that an older file may use for anything. Such an entry stays
a plain attribute. A newer file holds it under `original_` and its name, and opening that file
gives it its name back.

Version 3 also reserves `scenarios`, which the model has no field for. That entry is held among the
network's attributes as `unsplit:scenarios`, apart from any plain attribute of its name, and is
written back as it came.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from core.formats.reading.records import UNSTATED_VERSION, VERSION, Records, Row, merge
from core.model.errors import InputError

PREFIX = "original_"
SCENARIOS, HELD_SCENARIOS = "scenarios", "unsplit:scenarios"

Names = frozenset[str]


class FileNames(NamedTuple):
    """The names that a version reserves in the graph, in a node and in an arc, beyond version 1."""

    graph: Names = frozenset()
    node: Names = frozenset()
    arc: Names = frozenset()

    def plus(self, graph: str, node: str, arc: str) -> "FileNames":
        return FileNames(*(own.union(more.split()) for own, more in zip(self, (graph, node, arc))))


_SECOND = FileNames().plus(
    graph="settings plan whole_units single_source pins unit imported display",
    node="capacity upgrade_cost",
    arc="minimum upgrade_cost",
)
_THIRD = _SECOND.plus(
    graph="orders max_open keep_minimums currency scenarios",
    node="demands cost fixed_cost shortfall_cost minimum",
    arc="weights fixed_cost",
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


def set_aside(attributes: Mapping[str, Any], names: Names) -> Mapping[str, Any]:
    """Escapes attributes for writing: those that clash with the reserved names get a prefix."""
    if not attributes or not names:
        return attributes
    held = {HELD_SCENARIOS: SCENARIOS} if SCENARIOS in names else {}
    return {
        f"{PREFIX}{key}" if bare(key) in names else held.get(key, key): value
        for key, value in attributes.items()
    }


def put_back(row: Row, names: Names) -> Row:
    """Undoes `set_aside`."""
    if not row or not names:
        return row
    restored: Row = {}
    for key, value in row.items():
        name = key.removeprefix(PREFIX) if bare(key) in names else key
        merge(restored, {HELD_SCENARIOS if key == SCENARIOS and key in names else name: value})
    return restored


def bare(key: object) -> object:
    """The key without any of its `original_` prefixes."""
    while isinstance(key, str) and key.startswith(PREFIX):
        key = key.removeprefix(PREFIX)
    return key

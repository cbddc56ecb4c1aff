"""The record of where an imported network came from, and of how it was read."""

from dataclasses import dataclass
from typing import Literal

from core.model.items import NodeId


@dataclass(frozen=True)
class Naming:
    """One of the user's import choices: a role and its column, or a unit and its factor."""

    name: str
    value: str


@dataclass(frozen=True)
class Edited:
    """Something that was changed in the window after the import.

    `ids` has a node's id, or the ends of an arc, an order or a pin, and then any product of the
    pin. An order without `ids` stands for all of them. `value` names the attribute, and is empty
    if the item was added or deleted.
    """

    kind: Literal["node", "arc", "order", "pin", "rule"]
    ids: tuple[NodeId, ...] = ()
    value: str = ""


@dataclass(frozen=True, kw_only=True)
class Imported:
    """The record of an import: its files, the user's choices, the assumptions and later edits."""

    file: str = ""
    nodes: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    ranges: tuple[str, ...] = ()
    columns: tuple[Naming, ...] = ()
    units: tuple[Naming, ...] = ()
    positive: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    two_way: bool = False
    add_nodes: bool = False
    assumptions: tuple[str, ...] = ()
    edited: tuple[Edited, ...] = ()

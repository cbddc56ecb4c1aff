"""Where an imported network came from."""

from dataclasses import dataclass
from typing import Literal

from core.model.items import NodeId


@dataclass(frozen=True)
class Naming:
    """A name for a role or a unit."""

    name: str
    value: str


@dataclass(frozen=True)
class Edited:
    """Something that was changed in the window after the import.

    `ids` has a node's id, or the ends of an arc or a pin. `value` names the attribute, and is empty
    if the item was added or deleted.
    """

    kind: Literal["node", "arc", "pin", "rule"]
    ids: tuple[NodeId, ...] = ()
    value: str = ""


@dataclass(frozen=True, kw_only=True)
class Imported:
    """The files, what the user said about them, what was assumed, and what was edited since."""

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

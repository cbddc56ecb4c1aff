"""Where an imported network came from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Naming:
    """A name for a role or a unit."""

    name: str
    value: str


@dataclass(frozen=True, kw_only=True)
class Imported:
    """The files, what the user said about them, and what was assumed in reading them."""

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

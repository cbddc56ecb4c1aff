"""What the user says about a file, where the file does not say it itself."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from core.formats.files import FilePath
from core.model.errors import InputError
from core.model.imported import Imported, Naming

UNUSED = "unused"  # in place of a role, for columns that have none


@dataclass(frozen=True)
class Choices:
    """The user's options for an import. `core.formats.load` describes them.

    A role may have several `columns`, one for each table. An empty name means that the role has no
    column.
    """

    nodes: tuple[FilePath, ...] = ()
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    positive: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    two_way: bool = False
    add_nodes: bool = False
    tables: tuple[FilePath, ...] = ()
    ranges: tuple[str, ...] = ()  # such as "costs=Model!B3:E6"
    units: Mapping[str, object] = field(default_factory=dict)  # the factor of each
    asks: bool = True  # about a column whose name says nothing; if not, it only gets a note

    def __post_init__(self) -> None:
        for name, allowed in (("positive", ("supply", "demand")), ("decimal", (".", ","))):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f'{name}: give "{allowed[0]}" or "{allowed[1]}"')

    def names(self, role: str) -> tuple[str, ...]:
        """The column names that the user has given for this role."""
        names = self.columns.get(role, ())
        return (names,) if isinstance(names, str) else tuple(names)

    def record(self, file: FilePath, assumptions: Sequence[str]) -> Imported:
        """Returns the record of importing `file` with these choices, to keep with the network."""
        return Imported(
            file=os.path.abspath(file),
            nodes=tuple(os.path.abspath(path) for path in self.nodes),
            tables=tuple(os.path.abspath(path) for path in self.tables),
            ranges=self.ranges,
            columns=tuple(Naming(role, name) for role in self.columns for name in self.names(role)),
            units=tuple(Naming(unit, str(factor)) for unit, factor in self.units.items()),
            positive=self.positive,
            decimal=self.decimal,
            encoding=self.encoding,
            two_way=self.two_way,
            add_nodes=self.add_nodes,
            assumptions=tuple(assumptions),
        )

    @classmethod
    def of(cls, imported: Imported) -> "Choices":
        """Recovers the choices from the record of an import."""
        columns: dict[str, list[str]] = {}
        for naming in imported.columns:
            columns.setdefault(naming.name, []).append(naming.value)
        return cls(
            nodes=imported.nodes,
            tables=imported.tables,
            ranges=imported.ranges,
            columns=columns,
            units={naming.name: naming.value for naming in imported.units},
            positive=imported.positive,
            decimal=imported.decimal,
            encoding=imported.encoding,
            two_way=imported.two_way,
            add_nodes=imported.add_nodes,
        )

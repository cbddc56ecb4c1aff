"""A table in a sheet, and what it is taken for."""

from dataclasses import dataclass
from typing import Any, Literal

from core.formats.reading.cells import is_number
from core.formats.tables.grid import Area, Grid

Kind = Literal[
    "arcs", "nodes", "costs", "capacities", "supplies", "demands", "orders", "rules", "unused"
]
KINDS: dict[Kind, str] = {
    "arcs": "List of arcs",
    "nodes": "List of nodes",
    "costs": "Matrix of costs",
    "capacities": "Matrix of capacities",
    "supplies": "Supplies",
    "demands": "Demands",
    "orders": "List of orders",
    "rules": "Rules",
    "unused": "Not used",
}
MATRICES = ("costs", "capacities")
_SAMPLE = 200


@dataclass(eq=False)
class Table:
    """An area of a sheet, and the kind of data it holds. Any header is the area's first row."""

    grid: Grid
    area: Area
    kind: Kind = "unused"
    titles: tuple[str, ...] = ()  # the nearest first
    is_marked: bool = False

    @property
    def name(self) -> str:
        return self.grid.range_name(self.area)

    @property
    def header(self) -> list[Any]:
        return self.grid.cells(self.area.top, self.area)

    def body(self, most: int = _SAMPLE) -> list[list[Any]]:
        """The first rows under the header that are not empty."""
        rows = (self.grid.cells(row, self.area) for row in self.area.rows[1 : 2 * most + 1])
        return [cells for cells in rows if any(cell != "" for cell in cells)][:most]

    def columns(self, most: int = _SAMPLE) -> list[list[Any]]:
        """The filled cells of the first rows, column by column."""
        body = self.body(most)
        return [[row[n] for row in body if row[n] != ""] for n in range(len(self.area.columns))]

    @property
    def holds_numbers(self) -> bool:
        return any(is_number(cell) for row in [self.header, *self.body()] for cell in row)

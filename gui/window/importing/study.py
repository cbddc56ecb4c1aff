"""Tries an import with the choices made so far, and keeps each stage for the dialog to show."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from core.formats.reading.choices import UNUSED, Choices
from core.formats.reading.importing import Opened
from core.formats.reading.records import Rows
from core.formats.reading.roles import ColumnMapping, column_mappings
from core.formats.registry import Source, opened_from, records_in
from core.formats.tables.grid import Area, Grid
from core.formats.tables.marks import mark_text, with_marks
from core.formats.tables.reader import found_tables, records_of
from core.formats.tables.table import Kind, Table
from core.layout import with_positions
from core.model.errors import InputError, TableQuestionError
from core.model.network import Network

_MOST_ARCS_DRAWN = 5000
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 200, 60


@dataclass
class Study:
    """A trial import: the tables and columns found, and the resulting network or error."""

    source: Source
    choices: Choices
    grids: list[Grid] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    column_mappings: list[ColumnMapping] = field(default_factory=list)
    opened: Opened | None = None
    drawn: Network | None = None
    error: InputError | None = None

    @property
    def doubtful(self) -> tuple[str, ...]:
        """The names of the tables whose kind the user must choose."""
        return self.error.tables if isinstance(self.error, TableQuestionError) else ()

    def table_at(self, grid: Grid, area: Area) -> Table | None:
        """Returns the table that has exactly this range, or that contains this single cell."""
        own = (table for table in self.tables if table.grid is grid)
        return next(
            (t for t in own if t.area == area or (area.is_one_cell and t.area.overlaps(area))), None
        )

    def mapping_of(self, table: Table) -> ColumnMapping | None:
        if self.source.records:
            return (
                self.column_mappings[::-1][self.tables.index(table)]
                if self.column_mappings
                else None
            )
        lists = (mapping for mapping in self.column_mappings if mapping.rows.roles is None)
        return next((mapping for mapping in lists if mapping.rows.name == table.name), None)

    def marking(self, kind: Kind, grid: Grid, area: Area) -> Choices:
        """Returns the choices with this range marked as `kind`, and other tables in use kept.

        A whole table is marked by its first cell, so that it can grow in the file.
        """
        marks = dict(zip(self.tables, self.choices.ranges))
        for table in self.tables:
            if table not in marks and table.kind != "unused" and table.name not in self.doubtful:
                marks[table] = mark_text(table.kind, table.grid, _corner(table.area))
        chosen = self.table_at(grid, area)
        if chosen and chosen.is_marked:
            new = f"{kind}={marks[chosen].partition('=')[2]}"
        elif chosen and kind in ("supplies", "demands"):
            new = mark_text(kind, grid, chosen.area)
        else:
            new = mark_text(kind, grid, _corner(chosen.area) if chosen else area)
        kept = [text for t, text in marks.items() if not (t.grid is grid and t.area.overlaps(area))]
        return replace(self.choices, ranges=(*kept, new))

    def mapping(self, mapping: ColumnMapping, role: str, column: str) -> Choices:
        """Returns the choices with `role` given to `column`, or to no column if that is empty."""
        own = set(mapping.rows.columns)
        columns = {
            other: [name for name in self.choices.names(other) if name != column]
            for other in (*self.choices.columns, role, UNUSED)
        }
        columns[role] = [name for name in columns[role] if name not in own]
        if column:
            columns[role].insert(0, column)
        if (former := mapping.roles.get(role)) and not column:
            columns[UNUSED].append(former)
        return replace(self.choices, columns={r: names for r, names in columns.items() if names})


def _corner(area: Area) -> Area:
    return area._replace(bottom=area.top, right=area.left)


def study(path: Path, source: Source, choices: Choices) -> Study:
    """Runs the import as far as it gets. An `InputError` is recorded instead of raised."""
    made = Study(source, choices, source.grids)
    try:
        if source.records:
            (links,), (nodes,) = source.records.links, source.records.nodes
            made.tables = [_as_table("arcs", links), _as_table("nodes", nodes)]
            made.grids = [table.grid for table in made.tables]
        else:
            made.tables = found_tables(source.grids, choices)
            made.tables = with_marks(made.tables, source.grids, choices.ranges)
        own = source._replace(records=source.records or records_of(made.tables))
        records = records_in(own, choices)
        made.column_mappings = column_mappings(records, choices)
        made.opened = opened_from(path, records, choices)
    except InputError as error:
        made.error = error
    if made.opened and len(made.opened.network.arcs) <= _MOST_ARCS_DRAWN:
        made.drawn = with_positions(made.opened.network)
    return made


def _as_table(kind: Kind, rows: Rows) -> Table:
    """Presents the first nodes or links of a graph file as a table, for the preview."""
    columns = rows.columns[:_PREVIEW_COLUMNS]
    cells = [[str(row.get(column, "")) for column in columns] for row in rows.rows[:_PREVIEW_ROWS]]
    grid = Grid(kind.capitalize(), [list(columns), *cells], "")
    area = Area(0, 0, len(cells), max(len(columns) - 1, 0))
    return Table(grid, area, kind)

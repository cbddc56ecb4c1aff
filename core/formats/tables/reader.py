"""Reads a network from any number of sheets, and accounts for every table on them."""

from collections.abc import Sequence
from typing import Any

from core.formats.reading.choices import Choices
from core.formats.reading.ids import loose
from core.formats.reading.records import Records
from core.formats.tables.finding import tables_in
from core.formats.tables.grid import Grid
from core.formats.tables.kinds import classify, require_no_decisions
from core.formats.tables.lists import read_amounts, read_list
from core.formats.tables.marks import overflows, with_marks
from core.formats.tables.matrices import read_matrix
from core.formats.tables.rules import read_rules, stated_version
from core.formats.tables.table import MATRICES, Table
from core.model.errors import InputError
from core.model.wording import listed


def found_tables(grids: Sequence[Grid], choices: Choices) -> list[Table]:
    """Finds and classifies the tables on all sheets, without regard to the marked ranges."""
    starts, ends = (
        {name.casefold() for name in choices.names(end)} - {""} for end in ("from", "to")
    )

    def is_named_header(cells: Sequence[Any]) -> bool:
        names = {str(cell).casefold() for cell in cells} if starts or ends else set()
        return bool(names) and all(names & own for own in (starts, ends) if own)

    tables = [table for grid in grids for table in tables_in(grid, is_named_header)]
    classify(tables, is_named_header)
    return tables


def read(grids: Sequence[Grid], choices: Choices) -> Records:
    return records_of(with_marks(found_tables(grids, choices), grids, choices.ranges))


def records_of(tables: Sequence[Table]) -> Records:
    """Reads each table according to its kind. Raises `InputError` if none holds arcs."""
    require_no_decisions(tables)
    marks = (table.grid.usual_decimal_mark for table in tables)
    records = Records([], [], typed_by_people=True, usual_decimal_mark="." if all(marks) else None)
    records.version = stated_version(tables)
    lists = {"arcs": records.links, "nodes": records.nodes, "orders": records.orders}
    for table in tables:
        if table.kind in lists:
            lists[table.kind].append(read_list(table, records.notes))
        elif table.kind in MATRICES:
            read_matrix(table, records)
        elif table.kind == "rules":
            read_rules(table, records)
    _require_arcs(records, tables)
    if lines := [table for table in tables if table.kind in ("supplies", "demands")]:
        cells = {str(cell) for rows in records.links for row in rows.rows for cell in _names(row)}
        records.nodes += [read_amounts(table, set(map(loose, cells))) for table in lines]
    if unused := [table.name for table in tables if table.kind == "unused" and table.holds_numbers]:
        records.notes.append(f"Not used: {listed(unused)}.")
    records.notes += overflows(tables)
    return records


def _names(row: dict[str, Any]) -> list[Any]:
    """The cells of a link's row that may name nodes: its ends if they are known, or else all."""
    return [row["from"], row["to"]] if {"from", "to"} <= row.keys() else list(row.values())


def _require_arcs(records: Records, tables: Sequence[Table]) -> None:
    if records.links:
        return
    if any(table.is_marked for table in tables):
        raise InputError("no range holds arcs yet: mark a list of arcs or a matrix (--range)")
    if records.nodes:
        raise InputError(
            "this is a node table, with no arcs. Add the table that has them (--table FILE). If "
            "it is a matrix, it needs names along its top and its left side"
        )
    raise InputError("this is not a network in any known format")

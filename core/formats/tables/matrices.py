"""Matrices of costs or capacities, with the supplies and demands in their margins."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from core.formats.reading import words
from core.formats.reading.cells import could_be_amount, is_nothing, is_number
from core.formats.reading.records import Records, Rows
from core.formats.tables.grid import Grid
from core.formats.tables.table import Table
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.typed_numbers import UNLIMITED_WORDS
from core.model.wording import counted

_NO_ARC = frozenset({"x", "m", "×"})  # a textbook's cross, or its big M
_MARGINS = {"supply": words.SUPPLY, "demand": words.DEMAND, "node_capacity": words.CAPACITY}
_SUMS = words.Meaning(
    words.TOTAL.words | {"shipped", "received", "sent", "used", "unused", "slack"}
)
_SIGNS = frozenset({"=", "<=", ">=", "≤", "≥", "=="})
_SAMPLE = 50
_MOST_OUTER_COLUMNS = 3
_SHORTEST_MARGIN_LABEL = 3  # letters; a shorter label names a node


def margin_role(label: str) -> str | None:
    """The role of a margin row or column with this label, or None if the label names a node.

    The roles are "supply", "demand", "node_capacity" and "total". A label with a number in it, such
    as "Supply 2", names a node.
    """
    if (
        any(map(str.isdigit, words.words_of(label)))
        or len(words.plain_name(label)) < _SHORTEST_MARGIN_LABEL
    ):
        return None
    return words.first_meant([label], _MARGINS) or ("total" if _SUMS.holds_for(label) else None)


def _is_entry(cell: Any) -> bool:
    """Whether a cell may stand inside a matrix: an amount, or a sign for "no arc"."""
    return could_be_amount(cell) or str(cell).casefold() in _NO_ARC


@dataclass
class Matrix:
    """Where a matrix lies on a sheet: its labels, and the rows and columns of its entries."""

    grid: Grid
    header_row: int
    label_column: int
    rows: list[int]
    columns: list[int]

    @classmethod
    def in_table(cls, table: Table) -> "Matrix | None":
        """Finds the matrix in a table.

        Returns None unless it has labels along its top and its side, and numbers between them.
        """
        grid, area = table.grid, table.area
        for label_column in area.columns[:_MOST_OUTER_COLUMNS]:
            columns = [
                n for n in area.columns if n > label_column and _is_label(grid.cell(area.top, n))
            ]
            labelled = (n for n in area.rows[1:] if _is_label(grid.cell(n, label_column)))
            sample = [row for row, _ in zip(labelled, range(_SAMPLE))]
            cells = [grid.cell(row, column) for row in sample for column in columns[:_SAMPLE]]
            starts = [grid.cell(row, label_column + 1) for row in sample]
            is_numeric = 3 * sum(map(_is_entry, cells)) >= 2 * len(cells) and any(
                map(is_number, cells)
            )
            if is_numeric and 2 * sum(map(_is_entry, starts)) > len(starts):
                rows = [n for n in area.rows[1:] if _is_label(grid.cell(n, label_column))]
                return cls(grid, area.top, label_column, rows, columns)
        return None

    @classmethod
    def marked(cls, table: Table) -> "Matrix":
        """Returns the matrix in a range that the user has marked.

        A range of just the numbers takes its labels from the nearest cells that have them.
        """
        grid, area = table.grid, table.area
        has_header = not all(map(_is_entry, table.header[1:] or table.header)) or (
            table.header[0] == "" and all(map(is_number, table.header[1:]))
        )
        if has_header and (matrix := cls.in_table(table)):
            return matrix
        has_labels = not all(_is_entry(grid.cell(row, area.left)) for row in area.rows)
        rows, columns = list(area.rows), list(area.columns[1:] if has_labels else area.columns)
        above = ([grid.cell(row, n) for n in columns] for row in range(area.top - 1, -1, -1))
        first = columns[0] if columns else 0
        beside = ([grid.cell(n, column) for n in rows] for column in range(first - 1, -1, -1))
        up, left = _nearest_labels(above), _nearest_labels(beside)
        if up is None or left is None:
            raise InputError(f"{table.name} has no names above it and to its left")
        return cls(grid, area.top - up, first - left, rows, columns)

    @property
    def corner(self) -> str:
        return str(self.grid.cell(self.header_row, self.label_column))

    @cached_property
    def row_labels(self) -> list[str]:
        return [str(self.grid.cell(row, self.label_column)) for row in self.rows]

    @cached_property
    def column_labels(self) -> list[str]:
        return [str(self.grid.cell(self.header_row, column)) for column in self.columns]

    @property
    def is_square(self) -> bool:
        """Whether the rows and the columns name the same nodes."""
        return len(self.columns) > 1 and set(self.row_labels) == set(self.column_labels)


def _is_label(cell: Any) -> bool:
    return cell != "" and cell not in _SIGNS


def _nearest_labels(lines: Iterator[list[Any]]) -> int | None:
    """How many rows or columns away the nearest full line of labels is, or None.

    A line of names wins over a line of numbers, which may belong to another block.
    """
    full = [(away, line) for away, line in enumerate(lines, 1) if all(map(_is_label, line))]
    named = (away for away, line in full if not any(map(_is_entry, line)))
    return next(named, full[0][0] if full else None)


def read_matrix(table: Table, records: Records) -> None:
    """Adds a matrix's arcs to the records, and the nodes that its margins describe."""
    matrix = Matrix.marked(table) if table.is_marked else Matrix.in_table(table)
    if matrix is None:
        raise InputError(f"{table.name} is not a matrix with names along its top and its side")
    _MatrixReader(table, matrix, records).read()


class _MatrixReader:
    """Turns the entries of one matrix into rows of links, and its margins into rows of nodes."""

    def __init__(self, table: Table, matrix: Matrix, records: Records) -> None:
        self._table, self._grid, self._records = table, matrix.grid, records
        self._corner = matrix.corner
        self._rows, self._row_margins = self._nodes_and_margins(matrix.rows, matrix.row_labels)
        self._columns, self._column_margins = self._nodes_and_margins(
            matrix.columns, matrix.column_labels
        )
        for column, label in list(self._columns.items()):
            cells = [cell for row in matrix.rows if (cell := self._grid.cell(row, column)) != ""]
            if (
                cells
                and not any(map(_is_entry, cells))
                and not any(str(c)[0] in "#=" for c in cells)
            ):
                records.notes.append(f"Not used in {table.name}: the words under {quoted(label)}.")
                del self._columns[column]

    def _nodes_and_margins(
        self, places: Sequence[int], labels: Sequence[str]
    ) -> tuple[dict[int, str], dict[str, int]]:
        """Splits one side's labels into nodes by index, and the margins' indices by role."""
        nodes, margins = {}, {}
        for place, label in zip(places, labels):
            if role := margin_role(label):
                margins[role] = place
            else:
                nodes[place] = label
        if len(set(nodes.values())) < len(nodes):
            names = list(nodes.values())
            twice = next(name for name in names if names.count(name) > 1)
            raise InputError(f"{self._table.name} names {quoted(twice)} twice on one side")
        margins.pop("total", None)
        return nodes, margins

    def read(self) -> None:
        beside, below = self._column_margins, self._row_margins
        is_transposed = "demand" in beside or "supply" in below
        is_straight = "supply" in beside or "demand" in below
        if not is_transposed and not is_straight:
            corner = self._corner.casefold()
            is_transposed = 0 <= corner.find("to") < corner.find("from")
        self._tell_sides_apart(is_transposed)
        self._read_arcs(is_transposed and not is_straight, is_known=is_transposed or is_straight)
        for role, column in beside.items():
            self._read_margin(role, {id: (row, column) for row, id in self._rows.items()})
        for role, row in below.items():
            self._read_margin(role, {id: (row, column) for column, id in self._columns.items()})

    def _tell_sides_apart(self, is_transposed: bool) -> None:
        """Renames the nodes that stand on both sides, if they are really two nodes each.

        A plant and a customer of the same name are two nodes if shipping between them has a cost.
        """
        if not self._row_margins or not self._column_margins:
            return
        column_of = {name: column for column, name in self._columns.items()}
        twins = {row: column_of[name] for row, name in self._rows.items() if name in column_of}
        cells = [self._grid.cell(row, column) for row, column in twins.items()]
        if any(is_number(cell) and str(cell).strip("0.,") for cell in cells):
            sides = ("sink", "source") if is_transposed else ("source", "sink")
            for row, column in twins.items():
                self._rows[row] += f" ({sides[0]})"
                self._columns[column] += f" ({sides[1]})"
            self._records.notes.append(
                f"{counted(len(twins), 'name')} on both sides of {self._table.name} "
                "became a source and a sink each."
            )

    def _new_rows(self, roles: Sequence[str]) -> Rows:
        table = self._table
        return Rows(
            self._grid.place_name,
            name=table.name,
            roles={role: role.removeprefix("node_") for role in roles},
            is_matrix=True,
            is_marked=table.is_marked,
        )

    def _read_arcs(self, is_transposed: bool, is_known: bool) -> None:
        """Adds a link for each entry. With `is_transposed`, links run from the columns to the rows.

        Unless that direction `is_known`, the supplies and demands may reverse it later.
        """
        role = "cost" if self._table.kind == "costs" else "capacity"
        links = self._new_rows(["from", "to", role])
        links.may_be_turned = not is_known
        missing = _NO_ARC | UNLIMITED_WORDS if role == "cost" else _NO_ARC - {"m"}
        near, far = ("to", "from") if is_transposed else ("from", "to")
        for row, first in self._rows.items():
            for column, second in self._columns.items():
                cell = self._grid.cell(row, column)
                if first != second and not is_nothing(cell) and str(cell).casefold() not in missing:
                    links.add({near: first, far: second, role: cell}, self._grid.place(row))
        self._records.links.append(links)
        self._records.notes.append(
            f"{self._table.name} was read as a matrix of {self._table.kind}."
        )

    def _read_margin(self, role: str, cells: dict[str, tuple[int, int]]) -> None:
        nodes = self._new_rows(["id", role])
        for id, (row, column) in cells.items():
            amount = {role.removeprefix("node_"): self._grid.cell(row, column)}
            nodes.add({"id": id, **amount}, self._grid.place(row))
        self._records.nodes.append(nodes)

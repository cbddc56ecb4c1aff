"""Tables with a row for each node, arc or order, and marked lines of supplies or demands."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from core.formats.reading import words
from core.formats.reading.cells import could_be_amount, is_nothing, is_number
from core.formats.reading.columns import header_kind, roles_named_by
from core.formats.reading.ids import loose
from core.formats.reading.product_columns import looks_like_one
from core.formats.reading.records import Rows
from core.formats.tables.matrices import margin_role
from core.formats.tables.spreadsheet_text import COMMENT_STARTS
from core.formats.tables.table import Table
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.wording import counted

_UNIT_LABELS = frozenset({"", "unit", "units", "uom"})
_EDGE_LIST = ("from", "to", "cost")  # as networkx writes a weighted one


def read_list(table: Table, notes: list[str]) -> Rows:
    """Reads a table that has a row for each item. Remarks and totals are skipped, with a note."""
    grid, area = table.grid, table.area
    header, lines = _header(table, notes)
    rows = Rows(grid.place_name, header=header, name=table.name, titles=table.titles)
    rows.is_marked = table.is_marked
    spelled = table.header if lines.start > area.top else None
    typed_width = len(grid.rows[area.top]) - area.left if grid.lines and spelled else len(header)
    skipped = 0
    for line in lines:
        cells = grid.rows[line][area.left : area.right + 1]
        row = {name: cell for name, cell in zip(header, cells) if cell != ""}
        if not row or cells == spelled or (cells[0] == "" and all(map(is_nothing, cells))):
            continue
        if not rows.rows and not rows.units and _is_row_of_units(table, cells):
            rows.units = {name: str(unit).strip("()[] ") for name, unit in row.items()}
            rows.units = {name: unit for name, unit in rows.units.items() if not is_nothing(unit)}
        elif _is_remark(table, cells, list(row.values())) or (
            line == lines[-1] and _sums_nodes(table, cells)
        ):
            skipped += 1
        else:
            rows.add(row, grid.place(line))
            if len(cells) > typed_width and cells[typed_width] != "":
                raise InputError(
                    f"{rows.place(-1)}: the row has {len(cells)} cells but the header has "
                    f"{typed_width}; a number or a name with the separator in it needs quotes"
                )
    if skipped:
        notes.append(f"Left out of {table.name}: {counted(skipped, 'row')} of remarks or totals.")
    return rows


def _header(table: Table, notes: list[str]) -> tuple[list[str], range]:
    """The names of the columns, and the rows under them."""
    grid, area, cells = table.grid, table.area, table.header
    lines = range(area.top, min(area.bottom + 1, len(grid.rows)))
    above = grid.cells(area.top - 1, area)
    if not _lacks_header(table):
        lines = lines[1:]
    elif (
        table.is_marked and sum(cell != "" for cell in above) > 1 and not any(map(is_number, above))
    ):
        cells = above
    elif table.kind == "nodes":
        cells = ["id", *[""] * (len(cells) - 1)]
    else:
        roles = _EDGE_LIST[: len(cells) if len(cells) <= len(_EDGE_LIST) else 2]
        cells = [*roles, *[""] * (len(cells) - len(roles))]
        notes.append(f"{table.name} has no header, so its columns were read as {', '.join(roles)}.")
    names = [str(cell) or f"column {number}" for number, cell in enumerate(cells, 1)]
    seen: set[str] = set()
    for name in names:
        key = name if looks_like_one(name) else name.casefold()  # products may differ just in case
        if key in seen:
            where = grid.place_name.replace("{}", str(grid.place(area.top)))
            raise InputError(f"{where}: two columns are named {quoted(name)}")
        seen.add(key)
    return names, lines


def _lacks_header(table: Table) -> bool:
    """Whether the first row is data: it has numbers, or names that come again below."""
    if header_kind(table.header):
        return False
    cells, columns = table.header, table.columns()
    if any(is_number(cell) for cell in cells[2:] or cells[1:]):
        return not all(roles_named_by(str(cell)) for cell in cells[:2])
    return table.kind == "arcs" and any(
        cell in column for cell in cells[:2] for column in columns[:2]
    )


def _is_row_of_units(table: Table, cells: list[Any]) -> bool:
    """Whether a row gives the units of the columns, as words over their numbers."""
    first = str(cells[0])
    is_unnamed = is_nothing(first) or first[:1] in "([" or words.plain_name(first) in _UNIT_LABELS
    is_unnamed = is_unnamed and (first == "" or len(first) > 1 or is_nothing(first))
    if not is_unnamed or any(map(is_number, cells)):
        return False
    over_numbers = (
        cell for cell, own in zip(cells[1:], table.columns()[1:]) if any(map(is_number, own))
    )
    return not all(map(could_be_amount, over_numbers))


def _is_remark(table: Table, cells: list[Any], filled: list[Any]) -> bool:
    """Whether a row is a comment or a row of totals, and not an item."""
    first = filled[0]
    if len(filled) == 1:
        is_comment = str(first).startswith(COMMENT_STARTS)
        return is_comment or (table.kind != "nodes" and len(str(first).split()) > 2)
    if cells[0] == "" and all(map(is_number, filled)):  # sums that have no label
        return table.kind == "nodes" or cells[1] == ""
    lacks_an_end = table.kind == "nodes" or is_number(filled[1])
    if type(first) is not str or not lacks_an_end or not _is_total(first):
        return False
    return all(map(could_be_amount, filled[1:]))


def _sums_nodes(table: Table, cells: list[Any]) -> bool:
    """Whether a row of a node table has numbers and, in any column, a label such as "Total"."""
    has_total = any(type(cell) is str and _is_total(cell) for cell in cells)
    return table.kind == "nodes" and has_total and any(map(is_number, cells))


def _is_total(label: str) -> bool:
    if label.isdigit():
        return False
    others = {"grand", "supply", "demand", "cost", "capacity", "all", "of"}
    own = words.words_of(label)
    return not own.isdisjoint(words.TOTAL.words) and own <= words.TOTAL.words | others


def read_amounts(table: Table, known: set[str]) -> Rows:
    """Reads a marked row or column of supplies or demands.

    Each number belongs to the name beside it in the range, or else to the nearest cell before it
    that names one of the `known` nodes.
    """
    grid, area = table.grid, table.area
    role = "supply" if table.kind == "supplies" else "demand"
    down = [(row, area.right) for row in area.rows if is_number(grid.cell(row, area.right))]
    across = [(area.bottom, n) for n in area.columns if is_number(grid.cell(area.bottom, n))]
    if min(len(area.rows), len(area.columns)) > 2 or not down + across:
        raise InputError(f"{table.name} is not one row or one column of {table.kind}")
    rows = Rows(grid.place_name, name=table.name, roles={"id": "id", role: role}, is_matrix=True)
    is_down = len(down) > len(across) or (len(down) == len(across) and len(area.columns) <= 2)
    line = area._replace(left=area.right) if is_down else area._replace(top=area.bottom)
    for row, column in product(line.rows, line.columns):
        cell = grid.cell(row, column)
        left = [grid.cell(row, n) for n in range(column - 1, -1, -1)]
        up = [grid.cell(n, column) for n in range(row - 1, -1, -1)]
        has_own_names = len(area.columns if is_down else area.rows) > 1
        near, far = (left, up) if is_down else (up, left)
        name = (
            near[0] if has_own_names else _name_among(near, far if area.is_one_cell else [], known)
        )
        is_heading = (row, column) in ((area.top, area.right), (area.bottom, area.left))
        if (is_heading and not is_number(cell)) or cell == "" or margin_role(str(name)):
            continue
        if name == "":
            raise InputError(f"{table.name} has no name for the {role} of {quoted(cell)}")
        rows.add({"id": name, role: cell}, grid.place(row))
    return rows


def _name_among(near: list[Any], far: Iterable[Any], known: set[str]) -> Any:
    """The first cell that names a known node, or "". Text comes before numeric ids."""
    texts = [cell for cell in (*near, *far) if not could_be_amount(cell)]
    named = (cell for cell in texts if loose(str(cell)) in known)
    numbered = (cell for cell in reversed(near) if loose(str(cell)) in known)
    return next(named, next(numbered, ""))

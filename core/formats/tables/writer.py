"""Node and arc tables, as people save them: with titles, blank rows and any letter case."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from core.formats import exact_json
from core.formats.graphs import node_link
from core.formats.reading.columns import header_kind, plain_name
from core.formats.reading.limits import HEADER_WITHIN, MAX_COLUMNS, require_at_most
from core.formats.reading.records import VERSION, Records, Row, Rows, merge
from core.formats.tables.delimited import Sheet
from core.formats.tables.tabular import Cell, Table
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.network import Network
from core.model.wording import counted

_TOTALS = {"total", "totals", "sum", "grandtotal"}


def read(sheets: Iterable[Sheet], node_sheets: Iterable[Sheet] = ()) -> Records:
    """A header starts a table, at the top of a sheet or after a blank row."""
    records = Records(None, Rows(), typed_by_people=True)
    found: dict[str | None, list[Rows]] = {"arcs": [], "nodes": [], None: []}
    for given_as_nodes, group in ((True, node_sheets), (False, sheets)):
        for sheet in group:
            records.usual_decimal_mark = records.usual_decimal_mark and sheet.usual_decimal_mark
            for kind, rows in _tables_in(sheet, records.notes):
                found[kind or ("nodes" if given_as_nodes else None)].append(rows)
    if not found["arcs"] and not found[None]:
        cause = "this is a node table: open the arc table, and add this one to it (--nodes)"
        raise InputError(cause if found["nodes"] else "this is not a network in any known format")
    records.links = (found["arcs"] or found[None]).pop(0)
    records.nodes = found["nodes"].pop(0) if found["nodes"] else None
    for rows in (rows for left in found.values() for rows in left if rows.rows):
        records.notes.append(f"The table at {rows.place(0)} was left out.")
    return records


def _tables_in(sheet: Sheet, notes: list[str]) -> list[tuple[str | None, Rows]]:
    tables: list[tuple[str | None, Rows]] = []
    before: list[tuple[int, list[Any]]] = []
    after_gap, skipped = True, 0
    for place, cells in sheet.rows:
        filled = [cell for cell in cells if cell != ""]
        if not filled:
            after_gap = True
        elif (after_gap if tables else len(before) < HEADER_WITHIN) and (
            kind := header_kind(cells)
        ):
            header = _header(cells, sheet, place)
            if not tables or header != tables[-1][1].header:
                tables.append((kind, Rows(sheet.place_name, header=header)))
            after_gap = False
        elif not tables:
            before.append((place, cells))
        elif _is_remark(filled, tables[-1], after_gap):
            skipped += 1
        else:
            _add(tables[-1][1], cells, place)
            after_gap = False
    if skipped:
        notes.append(f"{counted(skipped, 'row')} of remarks or totals had to be left out.")
    wide = [(place, cells) for place, cells in before if sum(cell != "" for cell in cells) > 1]
    if not tables and wide:  # no known header: the user may say what its columns are
        (place, names), width = wide[0], max(len(cells) for _, cells in wide)
        header = _header(names + [""] * (width - len(names)), sheet, place)
        tables.append((None, Rows(sheet.place_name, header=header)))
        for place, cells in wide[1:]:
            _add(tables[0][1], cells, place)
    return tables


def _is_remark(filled: list[Any], table: tuple[str | None, Rows], after_gap: bool) -> bool:
    first = str(filled[0])
    if len(filled) == 1 and (first.startswith(("# ", "//")) or (after_gap and table[0] == "arcs")):
        return True
    kind, rows = table
    numbers = [cell for cell in filled[1:] if str(cell).lstrip("-")[:1].isdigit()]
    incomplete = kind == "nodes" or len(filled) < len(rows.header)
    return plain_name(first) in _TOTALS and incomplete and 0 < len(numbers) == len(filled) - 1


def _header(cells: list[Any], sheet: Sheet, place: int) -> list[str]:
    require_at_most(len(cells), MAX_COLUMNS, "columns")
    names = [str(cell) or f"column {n}" for n, cell in enumerate(cells, 1)]
    seen: set[str] = set()
    for name in names:
        if name.casefold() in seen:
            where = sheet.place_name.replace("{}", str(place))
            raise InputError(f"{where}: two columns are named {quoted(name)}")
        seen.add(name.casefold())
    return names


def _add(table: Rows, cells: list[Any], place: int) -> None:
    table.add({name: cell for name, cell in zip(table.header, cells) if cell != ""}, place)
    if any(cell != "" for cell in cells[len(table.header) :]):
        raise InputError(
            f"{table.place(-1)}: the row has {len(cells)} cells but the header has "
            f"{len(table.header)}; a number or a name with the separator in it needs quotes"
        )


def node_table(network: Network) -> Table:
    rows = []
    for node in network.nodes:
        entries = node_link.node_entries(node, VERSION)
        demand = entries.pop("demand")
        row = {"id": str(node.id), "label": entries.pop("label", None)}
        row |= {"supply": -demand if demand < 0 else None, "demand": demand if demand > 0 else None}
        rows.append(merge(row, entries))
    return _table(["id", "label", "supply", "demand"], rows)


def arc_table(network: Network) -> Table:
    rows = []
    for arc in network.arcs:
        entries = node_link.arc_entries(arc, VERSION)
        row = {"source": str(arc.source), "target": str(arc.target)}
        row |= {"capacity": entries.pop("capacity", "inf"), "cost": entries.pop("weight")}
        rows.append(merge(row, entries))
    return _table(["source", "target", "capacity", "cost"], rows)


def _table(first: list[str], rows: list[Row]) -> Table:
    columns = Rows(rows=rows, header=first).columns
    return [columns, *([_cell(row.get(name)) for name in columns] for row in rows)]


def _cell(value: Any) -> Cell:
    plain = value is None or type(value) in (str, int, float, Fraction)
    return value if plain else exact_json.spell(value)

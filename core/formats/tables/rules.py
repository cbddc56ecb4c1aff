"""A table of rules: a row for each, with its name and its value."""

from collections.abc import Sequence

from core.formats.native.versions import NEW_NAMES, unknown_version
from core.formats.reading.ids import without_point
from core.formats.reading.kinds_in_rows import NO, YES
from core.formats.reading.records import UNSTATED_VERSION, Records
from core.formats.reading.words import plain_name
from core.formats.tables.grid import Grid
from core.formats.tables.table import Table
from core.formats.tables.tabular import Cell
from core.formats.tables.tabular import Table as Cells
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.fields import SWITCHES
from core.model.network import Network

_SWITCHES = {
    plain_name(text): switch for switch in SWITCHES for text in (switch.name, switch.title)
}
_TEXTS = {"unit": "unit", "networkname": "name"}
_VALUES = {plain_name(name): name for name in ("currency", "max_open")}  # where they are reserved
# Tables that state their version are Unsplit's own, so that its newer names have their meaning.
_VERSION, _ORDER_TABLE = "Unsplit format version", "orders table"
_MARKS = (plain_name(_VERSION), plain_name(_ORDER_TABLE))
_HEADINGS = ("rule", "rules", "setting", "settings", "option", "parameter")


def is_header_of_rules(cells: Sequence[object]) -> bool:
    first, second, *_ = (plain_name(str(cell)) for cell in (*cells[:2], "", ""))
    return first in _HEADINGS and second == "value"


def holds_rules(table: Table) -> bool:
    """Whether the first column of a table names rules of the network."""
    if len(table.area.columns) < 2:
        return False
    first, *others = (plain_name(str(row[0])) for row in [table.header, *table.body()])
    has_known = any(_is_switch(name) or name in _TEXTS or name in _MARKS for name in others)
    return _is_switch(first) or (first in _HEADINGS and has_known)


def _is_switch(name: str, version: int = UNSTATED_VERSION) -> bool:
    return name in _SWITCHES and _SWITCHES[name].since <= version


def stated_version(tables: Sequence[Table]) -> int:
    """The format version that a table of rules states, even one that is otherwise not used."""
    for table in tables:
        if table.kind not in ("rules", "unused") or not holds_rules(table):
            continue
        for label, value, *_ in table.body():
            if plain_name(str(label)) == plain_name(_VERSION):
                if not (
                    known := [one for one in NEW_NAMES if str(one) == without_point(str(value))]
                ):
                    raise unknown_version(value)
                return known[0]
    return UNSTATED_VERSION


def names_an_order_table(grid: Grid) -> bool:
    """Whether a sheet of rules says that a table of orders goes with it."""
    rows = ([plain_name(str(cell)) for cell in row if cell != ""] for row in grid.rows)
    return any(
        row[:1] == [plain_name(_ORDER_TABLE)] and not NO.issuperset(row[1:2]) for row in rows
    )


def read_rules(table: Table, records: Records) -> None:
    """Adds a table's switches and other values for the whole network to `records.graph`."""
    for label, value, *_ in [table.header, *table.body()] if len(table.area.columns) > 1 else ():
        name, word = plain_name(str(label)), plain_name(str(value))
        if _is_switch(name, records.version):
            if word not in YES | NO:
                raise InputError(f"{table.name}: {label}: {quoted(value)} is neither yes nor no")
            records.graph[_SWITCHES[name].name] = word in YES
        elif name in _TEXTS:
            records.graph[_TEXTS[name]] = str(value)
        elif _VALUES.get(name) in NEW_NAMES[records.version].graph:
            records.graph[_VALUES[name]] = None if value == "" else str(value)
        elif name not in (*_HEADINGS, *_MARKS):
            records.notes.append(f"Not used in {table.name}: {quoted(label)}.")


def rule_table(network: Network, version: int) -> Cells:
    """The network's switches and other values as a table, or just a header if it has none.

    It also states a version whose names would otherwise have no meaning.
    """
    rows: list[list[Cell]] = [
        [switch.name, "yes"] for switch in SWITCHES if getattr(network, switch.name)
    ]
    if network.unit:
        rows.append(["unit", network.unit])
    if network.currency:
        rows.append(["currency", network.currency])
    if network.max_open is not None:
        rows.append(["max_open", network.max_open])
    if version > UNSTATED_VERSION:
        rows.append([_VERSION, version])
    if network.orders:
        rows.append([_ORDER_TABLE, "yes"])
    return [["rule", "value"], *rows]

"""A table of rules: a row for each, with its name and its value."""

from collections.abc import Sequence

from core.formats.reading.kinds_in_rows import NO, YES
from core.formats.reading.records import Records
from core.formats.reading.words import plain_name
from core.formats.tables.table import Table
from core.formats.tables.tabular import Table as Cells
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.fields import SWITCHES
from core.model.network import Network

_SWITCHES = {
    plain_name(text): switch.name for switch in SWITCHES for text in (switch.name, switch.title)
}
_TEXTS = {"unit": "unit", "networkname": "name"}
_HEADINGS = ("rule", "rules", "setting", "settings", "option", "parameter")


def is_header_of_rules(cells: Sequence[object]) -> bool:
    first, second, *_ = (plain_name(str(cell)) for cell in (*cells[:2], "", ""))
    return first in _HEADINGS and second == "value"


def holds_rules(table: Table) -> bool:
    """Whether the first column of a table names rules of the network."""
    if len(table.area.columns) < 2:
        return False
    first, *others = (plain_name(str(row[0])) for row in [table.header, *table.body()])
    has_known = any(name in _SWITCHES or name in _TEXTS for name in others)
    return first in _SWITCHES or (first in _HEADINGS and has_known)


def read_rules(table: Table, records: Records) -> None:
    """Adds a table's switches, unit and network name to `records.graph`."""
    for label, value, *_ in [table.header, *table.body()] if len(table.area.columns) > 1 else ():
        name, word = plain_name(str(label)), plain_name(str(value))
        if name in _SWITCHES:
            if word not in YES | NO:
                raise InputError(f"{table.name}: {label}: {quoted(value)} is neither yes nor no")
            records.graph[_SWITCHES[name]] = word in YES
        elif name in _TEXTS:
            records.graph[_TEXTS[name]] = str(value)
        elif name not in _HEADINGS:
            records.notes.append(f"Not used in {table.name}: {quoted(label)}.")


def rule_table(network: Network) -> Cells:
    """The network's switches and unit as a table, which is just a header if it has none."""
    rows = [[switch.name, "yes"] for switch in SWITCHES if getattr(network, switch.name)]
    if network.unit:
        rows.append(["unit", network.unit])
    return [["rule", "value"], *rows]

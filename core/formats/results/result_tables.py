"""A result as a workbook or as CSV. Amounts are numbers, with the exact value beside them."""

from collections.abc import Mapping
from fractions import Fraction

from core.formats.tables import tabular
from core.formats.tables.tabular import Percent, to_delimited, to_workbook
from core.model.amounts import capped, exact_text
from core.model.network import Network
from core.model.results import Result, Schedule
from core.reports.summary import ABOUT, summary
from core.reports.tables import Cell, Share, Table, result_tables, round_totals


def table_as_csv(network: Network, result: Result, name: str) -> bytes:
    return to_delimited(_cells(result_tables(network, result)[name]))


def result_workbook(
    network: Network, result: Result, more: Mapping[str, Table] | None = None
) -> bytes:
    tables = {**result_tables(network, result), **(more or {})}
    if isinstance(result, Schedule):
        tables = {"Round totals": round_totals(network, result), **tables}
    sheets = {name: _cells(table) for name, table in tables.items()}
    return to_workbook({"Summary": _summary_sheet(network, result), **sheets})


def _summary_sheet(network: Network, result: Result) -> tabular.Table:
    made = summary(network, result)
    rows: list[list[tabular.Cell]] = [["Plan", made.title], ["Verdict", " ".join(made.verdict)], []]
    rows += [[name, _number(value), _exact(value)] for name, value in made.totals]
    rows.append([])
    rows += [[name, text] for name, text in made.terms]
    rows += [["Assumed", text] for text in made.assumptions]
    return [*rows, [], ["About", ABOUT]]


def _cells(table: Table) -> tabular.Table:
    columns: list[list[tabular.Cell]] = []
    for number, title in enumerate(table.header):
        cells = [row[number] for row in table.rows]
        columns.append([title, *map(_number, cells)])
        if any(exact := list(map(_exact, cells))):
            columns.append([f"{title}, exactly", *exact])
    return list(zip(*columns))


def _exact(cell: Cell) -> str | None:
    return (
        exact_text(cell)
        if isinstance(cell, int | Fraction) and not tabular.fits_a_cell(cell)
        else None
    )


def _number(cell: Cell) -> tabular.Cell:
    if isinstance(cell, Share):
        return Percent(round(cell, 6))
    return capped(cell) if isinstance(cell, int | Fraction) and _exact(cell) else cell

"""Exports a result as a workbook or as CSV.

Amounts are numbers. Where a spreadsheet would round one, its exact value stands beside it.
"""

from fractions import Fraction

from core.formats.tables import tabular
from core.formats.tables.tabular import Percent, to_delimited, to_workbook
from core.model.amounts import capped, exact_text
from core.model.network import Network
from core.model.outages import Outages
from core.model.results import Result, Schedule
from core.reports.outages import OUTAGES, outage_table
from core.reports.summary import Summary, summary
from core.reports.tables import SINKS, SOURCES, Cell, Share, Table, result_tables, round_totals


def table_as_csv(network: Network, result: Result, name: str) -> bytes:
    return to_delimited(_cells(result_tables(network, result)[name]))


def result_workbook(network: Network, result: Result, study: Outages | None = None) -> bytes:
    """An .xlsx file with a summary sheet, and a sheet for each table of the result."""
    tables = result_tables(network, result)
    if network.has_commodities:  # orders alone have no sources or sinks to list
        tables = {
            n: table for n, table in tables.items() if table.rows or n not in (SOURCES, SINKS)
        }
    if study:
        tables[OUTAGES] = outage_table(network, study)
    if isinstance(result, Schedule):
        tables = {"Round totals": round_totals(network, result), **tables}
    sheets = {name: _cells(table) for name, table in tables.items()}
    return to_workbook({"Summary": _summary_sheet(summary(network, result, study)), **sheets})


def _summary_sheet(made: Summary) -> tabular.Table:
    rows: list[list[tabular.Cell]] = [["Plan", made.title], ["Verdict", " ".join(made.verdict)], []]
    rows += [[name, _number(value), _exact(value)] for name, value in made.totals]
    rows.append([])
    rows += [[name, text] for name, text in made.terms]
    rows += [["Assumed", text] for text in made.assumptions]
    return [*rows, [], ["About", made.about]]


def _cells(table: Table) -> tabular.Table:
    """Converts a report's table to cells, adding a column of exact values where one is needed."""
    columns: list[list[tabular.Cell]] = []
    for number, title in enumerate(table.header):
        cells = [row[number] for row in table.rows]
        columns.append([title, *map(_number, cells)])
        if any(exact := list(map(_exact, cells))):
            columns.append([f"{title}, exactly", *exact])
    return list(zip(*columns))


def _exact(cell: Cell) -> str | None:
    """The exact text of an amount that a spreadsheet would round, or None for any other cell."""
    return (
        exact_text(cell)
        if isinstance(cell, int | Fraction) and not tabular.fits_a_cell(cell)
        else None
    )


def _number(cell: Cell) -> tabular.Cell:
    if isinstance(cell, str):
        return str(cell)
    if isinstance(cell, Share):
        return Percent(round(cell, 6))
    return capped(cell) if isinstance(cell, int | Fraction) and _exact(cell) else cell

"""Writes tables as CSV or as a workbook. Text stays text, and amounts stay exact."""

import errno
import io
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest

from core.formats.tables.spreadsheet_text import delimited
from core.model.amounts import Amount, exact_text, json_number

Cell = str | Amount | float | None
Table = Sequence[Sequence[Cell]]  # the first row is the header
MOST_SHEET_ROWS = 1_048_576
_DIGITS_IN_A_CELL = 15
_WIDEST_COLUMN = 70
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Percent(float):
    """A share that a workbook shows as a percentage."""


def fits_a_cell(amount: Amount) -> bool:
    """Whether a spreadsheet can hold the amount exactly as a number."""
    text = exact_text(amount)
    return "/" not in text and len(text.strip("-0.")) <= _DIGITS_IN_A_CELL


def xml_safe(text: str) -> str:
    """Replaces the characters that XML cannot hold with U+FFFD."""
    return _NOT_IN_XML.sub("\ufffd", text)


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return "" if cell is None else cell if isinstance(cell, str) else exact_text(cell)


def to_delimited(table: Table, delimiter: str = ",") -> bytes:
    """Writes a table as CSV or TSV.

    Only text that is not ASCII gets a byte-order mark, which spreadsheets need to detect UTF-8.
    """
    text = delimited((map(cell_text, row) for row in table), delimiter)
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def to_workbook(sheets: Mapping[str, Table]) -> bytes:
    """Writes an .xlsx file with a sheet for each table.

    An amount that a spreadsheet's numbers would round, such as 1/3, is written as text.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for name, table in sheets.items():
        if len(table) > MOST_SHEET_ROWS:
            raise OSError(errno.EFBIG, f"A sheet holds at most {MOST_SHEET_ROWS:,} rows")
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip_longest(*table[:50]), 1):
            width = min(max(len(cell_text(cell)) for cell in column) + 3, _WIDEST_COLUMN)
            sheet.column_dimensions[get_column_letter(number)].width = width
        for number, row in enumerate(table):
            cells: list[object] = list(map(_stored, row))
            for place, value in enumerate(cells):
                if isinstance(value, Percent):
                    cell = cells[place] = WriteOnlyCell(sheet, float(value))
                    cell.number_format = "0.0%"
                elif isinstance(value, str):
                    cell = cells[place] = WriteOnlyCell(sheet, xml_safe(value))
                    cell.data_type = "s"  # never a formula
                    if len(value) > _WIDEST_COLUMN:
                        cell.alignment = Alignment(wrap_text=True, vertical="top")
                    if not number:
                        cell.font = Font(bold=True)
            sheet.append(cells)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _stored(cell: Cell) -> str | float | None:
    if not isinstance(cell, int | Fraction):
        return cell
    return json_number(cell) if fits_a_cell(cell) else exact_text(cell)

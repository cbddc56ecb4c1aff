"""The sheets of an .xlsx, .xls or .ods workbook."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from core.formats.reading.limits import MAX_FILE_BYTES, MAX_VALUES, require_at_most
from core.formats.reading.records import number
from core.formats.tables import workbook_parts
from core.formats.tables.grid import Grid
from core.model.errors import InputError

_ZIP = b"PK"
_MOST_COMPRESSION = 200  # times; ordinary workbooks shrink to about a tenth
_ALWAYS_UNPACKED = 20_000_000
_MOST_SHEETS = 100
_LARGEST_WHOLE = 1e15
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")

Sheet = tuple[str, list[list[Any]]]


def workbook_grids(data: bytes) -> list[Grid]:
    """Returns a grid for each worksheet. Raises `InputError` if it is damaged or too large."""
    try:
        sheets = list(_zipped_sheets(data) if data.startswith(_ZIP) else _xls_sheets(data))
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # damage fails in too many ways to list, a Rust panic too
        raise InputError(f"the workbook is damaged ({str(error)[:100]})") from None
    return [Grid(name, rows, f"sheet {name}, row {{}}", title=name) for name, rows in sheets]


def _zipped_sheets(data: bytes) -> Iterator[Sheet]:
    """Yields the sheets of a zipped workbook, which is .xlsx or .ods."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
        most = min(MAX_FILE_BYTES, max(_MOST_COMPRESSION * len(data), _ALWAYS_UNPACKED))
        require_at_most(unpacked, most, "bytes when unpacked")
        without_value = workbook_parts.inspect(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    require_at_most(len(book.sheet_names), _MOST_SHEETS, "sheets")
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            lines = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = [list(map(_cell, line)) for line in lines]
            for row, column, text in without_value.get(sheet.name, ()):
                rows += ([] for _ in range(row + 1 - len(rows)))
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
            yield sheet.name, rows


def _xls_sheets(data: bytes) -> Iterator[Sheet]:
    """Yields the sheets of a binary .xls workbook."""
    import xlrd  # unlike calamine, it tells a cell with an error from an empty one

    if _ENCRYPTED in data:
        raise InputError("the workbook has a password; save a copy without one")
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    require_at_most(book.nsheets, _MOST_SHEETS, "sheets")
    require_at_most(sum(sheet.nrows * sheet.ncols for sheet in book.sheets()), MAX_VALUES, "cells")

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for sheet in book.sheets():
        yield sheet.name, [list(map(value, row)) for row in sheet.get_rows()]


def _cell(value: Any) -> Any:
    """Normalises a cell to an int, a number of at most 15 digits, or trimmed text."""
    if type(value) is float:
        if value.is_integer() and abs(value) < _LARGEST_WHOLE:
            return int(value)
        return number(f"{value:.15g}")  # the digits that a spreadsheet keeps and shows
    return value if type(value) is int else str(value).strip()

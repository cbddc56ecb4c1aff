"""The cells of a CSV or TSV file or of a workbook, row by row."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from core.formats.reading.columns import header_kind
from core.formats.reading.limits import (
    HEADER_WITHIN,
    MAX_FILE_BYTES,
    MAX_ITEMS,
    MAX_VALUES,
    require_at_most,
)
from core.formats.reading.records import number
from core.formats.tables.spreadsheet_text import restored
from core.formats.tables.tabular import MOST_SHEET_ROWS
from core.model.errors import InputError

_DELIMITERS = ",;\t| "
_MOST_PACKED = 200  # times; ordinary workbooks shrink to about a tenth
_MOST_SHEETS = 100


class Sheet(NamedTuple):
    """Each row comes with its number. Text is trimmed, and an empty cell is ""."""

    place_name: str
    rows: Iterator[tuple[int, list[Any]]]
    usual_decimal_mark: str | None = "."


def delimited_sheet(text: str) -> Sheet:
    require_at_most(text.count("\n"), 2 * MAX_ITEMS, "lines")
    require_at_most(text.count("\n") - text.count("\n\n") - HEADER_WITHIN, MAX_ITEMS, "rows")
    delimiter = _delimiter(text[:1_000_000].split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    require_at_most(text.count(delimiter), MAX_VALUES, "cells")

    def rows() -> Iterator[tuple[int, list[Any]]]:
        source = io.StringIO(re.sub(r'(?m)" +(?=[,;\t|]|$)', '"', text) if '" ' in text else text)
        reader, line = (
            csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True),
            1,
        )
        try:
            for cells in reader:
                yield line, [restored(cell.strip()) for cell in cells]
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"line {line}: a quote or a cell is malformed ({error})") from None

    # Semicolons are what a spreadsheet writes where the comma is the decimal mark.
    return Sheet("line {}", rows(), None if delimiter == ";" else ".")


def _delimiter(lines: list[str]) -> str:
    for line in lines:
        for delimiter in _DELIMITERS:
            cells = [cell.strip(' "') for cell in line[:5000].split(delimiter)]
            spaced_title = delimiter == " " and any(map("".join(lines).count, _DELIMITERS[:-1]))
            if not spaced_title and header_kind(cells):
                return delimiter
    return max(
        _DELIMITERS[:-1], key=lambda mark: sum(mark in line for line in lines) + (mark != ",")
    )


def workbook_sheets(data: bytes) -> list[Sheet]:
    import zipfile

    import openpyxl  # which parses with defusedxml, so entities are not expanded

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
            most = min(MAX_FILE_BYTES, max(_MOST_PACKED * len(data), 20_000_000))
            require_at_most(unpacked, most, "bytes when unpacked")
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(
                    "this archive is not an Excel workbook; unpack it, or save it as .xlsx"
                )
            parts = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
            has_formulas = any(re.search(rb"[<:]f[ >]", archive.read(name)) for name in parts)
        with warnings.catch_warnings(action="ignore"):
            books = [
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only).worksheets
                for only in (True, False)[: 1 + has_formulas]
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in too many ways to list
        raise InputError(f"the workbook is damaged ({str(error)[:100]})") from None
    require_at_most(len(books[0]), _MOST_SHEETS, "sheets")
    return [Sheet(f"sheet {both[0].title}, row {{}}", _sheet_rows(*both)) for both in zip(*books)]


def _sheet_rows(values: Any, formulas: Any = None) -> Iterator[tuple[int, list[Any]]]:
    for sheet in filter(None, (values, formulas)):
        sheet.reset_dimensions()  # what the file merely claims
    sources, cells, row = formulas and formulas.iter_rows(values_only=True), 0, 0
    try:
        for row, line in enumerate(values.iter_rows(values_only=True), 1):
            require_at_most(row, MOST_SHEET_ROWS, "rows")
            require_at_most(cells := cells + len(line), MAX_VALUES, "cells")
            # A formula that was never calculated has no value, and must not pass for a blank.
            written = next(sources) if sources else line
            yield (
                row,
                [_cell(source if value is None else value) for value, source in zip(line, written)],
            )
    except InputError:
        raise
    except Exception as error:
        place = f"sheet {values.title}, row {row + 1}"
        raise InputError(f"{place}: the workbook is damaged ({str(error)[:100]})") from None


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return number(f"{value:.15g}")  # the digits that a spreadsheet keeps and shows
    return value if type(value) is int else "" if value is None else str(value).strip()

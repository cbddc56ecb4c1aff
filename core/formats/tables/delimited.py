"""The cells of a CSV or TSV file, or of text with spaces between its columns."""

import csv
import io
import re

from core.formats.reading.columns import header_kind, roles_named_by
from core.formats.reading.limits import HEADER_WITHIN, MAX_ITEMS, MAX_VALUES, require_at_most
from core.formats.tables.grid import Grid
from core.formats.tables.spreadsheet_text import restored
from core.model.errors import InputError

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?\n')
# With any spaces after it. The whole cell is matched, since a quote inside may be followed by some.
_QUOTED_CELL = re.compile(r'(?m)(?<![^,;\t| \n])("(?:[^"]++|"")*+")(?: +(?=[,;\t|]|$))?')


def delimited_grid(text: str) -> Grid:
    """Splits text into cells, at the delimiter that a "sep=" line declares or at a guessed one."""
    require_at_most(text.count("\n"), 2 * MAX_ITEMS, "lines")
    require_at_most(text.count("\n") - text.count("\n\n") - HEADER_WITHIN, MAX_ITEMS, "rows")
    declared = _DECLARED.match(text)
    first_lines = text[:1_000_000].split("\n", HEADER_WITHIN)[:HEADER_WITHIN]
    delimiter = declared[1] if declared and declared[1] in _DELIMITERS else _delimiter(first_lines)
    require_at_most(text.count(delimiter), MAX_VALUES, "cells")
    source = io.StringIO(_QUOTED_CELL.sub(r"\1", text) if '" ' in text else text)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, lines = [], [1]
    try:
        for cells in reader:
            rows.append([restored(cell.strip()) for cell in cells])
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise InputError(f"line {lines[-1]}: a quote or a cell is malformed ({error})") from None
    if declared:
        rows[0] = []
    if delimiter == " ":
        _restore_corners(rows, text.split("\n"))
    # Semicolons are what a spreadsheet writes where the comma is the decimal mark.
    return Grid(
        "", rows, "line {}", lines=lines, usual_decimal_mark=None if delimiter == ";" else "."
    )


def _delimiter(lines: list[str]) -> str:
    """Guesses the delimiter from the first lines.

    One that splits a line into a known header wins. Otherwise it is the one on the most lines, or a
    space if few lines have any.
    """
    lines = [line[:5000] for line in lines if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    most = max(counts.values())
    # A mark that just one line has may be that of a title.
    usual = [mark for mark in _DELIMITERS if 2 * counts[mark] > most or counts[mark] > 1]
    for line in map(_without_quoted_marks, lines):
        splits = {mark: [cell.strip(' "') for cell in line.split(mark)] for mark in usual}
        if marks := [mark for mark, cells in splits.items() if header_kind(cells)]:
            # The name of a product in the header may have another of the marks in it.
            return max(marks, key=lambda mark: sum(bool(roles_named_by(c)) for c in splits[mark]))
    if 2 * most < len(lines) and 2 * sum(" " in line.strip() for line in lines) > len(lines):
        return " "
    return max(_DELIMITERS, key=lambda mark: counts[mark] + (mark != "," and counts[mark] > 0))


def _without_quoted_marks(line: str) -> str:
    """Blanks the marks inside quoted cells, where they would cut a header's name into pieces."""
    return _QUOTED_CELL.sub(lambda cell: re.sub(f"[{_DELIMITERS}]", "_", cell[0]), line)


def _restore_corners(rows: list[list[str]], lines: list[str]) -> None:
    """Inserts the empty corner cell of each matrix in space-separated text.

    Spaces cannot show that cell, so the header is indented and one cell short.
    """
    for row, below, line in zip(rows, rows[1:], lines):
        if line[:1] == " " and sum(map(bool, row)) + 1 == sum(map(bool, below)):
            row.insert(0, "")

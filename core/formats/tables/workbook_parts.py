"""Checks a workbook's XML before calamine reads it.

Calamine allocates a dense block for each sheet, so the size must be checked first. It also shows a
cell that has no value as empty, so such cells are found here.
"""

import html
import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple
from xml.parsers import expat
from zipfile import ZipFile

from defusedxml import ElementTree

from core.formats.reading.limits import MAX_VALUES, require_at_most
from core.formats.tables.grid import Area, column_number
from core.formats.tables.tabular import MOST_SHEET_ROWS
from core.model.errors import InputError

_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d+)["'][^<>]*(?<!/)>""")
_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)\d+["'][^<>]*(?<!/)>""")
_UNPLACED_CELL = re.compile(rb"""<(?:\w+:)?c(?:>|\s(?![^<>]*\br\s*=))""")
_ROW_START = re.compile(rb"<(?:\w+:)?row\b")
_CLAIMED = re.compile(rb"""[cC]ount\s*=\s*["'](\d+)""")
_FORMULA_OR_ERROR = re.compile(rb"""[<:]f[ >/]|t=["']e["']""")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*[^/<>])>(.{0,9000}?)</(?:\w+:)?c>", re.DOTALL)
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_VALUE, _FORMULA = re.compile(rb"[<:]v>([^<]+)<"), re.compile(rb"[<:]f\b[^<>]*>([^<]*)")
_MOST_DIGITS = 12


class Valueless(NamedTuple):
    """A cell with an error, or with a formula never calculated. Neither may pass for a blank."""

    row: int
    column: int
    text: str


def inspect(archive: ZipFile) -> dict[str, list[Valueless]]:
    """Returns the cells that have no value, by sheet.

    Raises `InputError` if the archive is not a workbook, is too large, or declares XML entities.
    """
    names = archive.namelist()
    if "xl/workbook.xml" not in names and "content.xml" not in names:
        raise InputError("this archive is not a workbook; unpack it, or save it as .xlsx")
    cells, valueless = 0, {}
    for name in names:
        part = archive.read(name)
        if name == "content.xml":
            cells += _OpenDocumentSize().cells_in(part)
        elif b"sheetData" in part:
            cells += _extent(part)
            valueless[PurePosixPath(name).name] = list(_without_value(part))
        if name.endswith(".xml") and b"<!ENTITY" in part:
            raise InputError("the workbook is damaged (it declares XML entities)")
        for count in _CLAIMED.findall(part[:2000]):
            require_at_most(int(count[:_MOST_DIGITS]), MAX_VALUES, "cells")
        require_at_most(cells, MAX_VALUES, "cells")
    if not any(valueless.values()):
        return {}
    return {sheet: valueless.get(part, []) for sheet, part in _parts_of_sheets(archive)}


def _extent(part: bytes) -> int:
    """An upper bound on the number of cells in the dense block of an .xlsx sheet."""
    numbers = [int(number[:_MOST_DIGITS]) for number in set(_ROW_NUMBER.findall(part))]
    rows = max(numbers, default=0)
    require_at_most(rows, MOST_SHEET_ROWS, "rows")
    letters = (own[:4].decode() for own in set(_COLUMN.findall(part)))
    columns = 1 + max(map(column_number, letters), default=0)
    if _UNPLACED_CELL.search(part):  # each such cell follows the one before it
        lines = _ROW_START.split(part)
        rows += len(lines)
        columns += max(len(_UNPLACED_CELL.findall(line)) for line in lines)
    return rows * columns


def _without_value(part: bytes) -> Iterator[Valueless]:
    for cell in _CELL.finditer(part) if _FORMULA_OR_ERROR.search(part) else ():
        value, formula = _VALUE.search(cell[2]), _FORMULA.search(cell[2])
        if value and b'"e"' not in cell[1]:
            continue
        attributes = dict(_ATTRIBUTE.findall(cell[1]))
        is_empty_text = attributes.get(b"t") in (b"str", b"inlineStr")
        if b"r" in attributes and (value or (formula and not is_empty_text)):
            text = value[1] if value else b"=" + (formula[1] if formula else b"")
            row, column, *_ = Area.parse(attributes[b"r"].decode())
            yield Valueless(row, column, html.unescape(text.decode()))


def _parts_of_sheets(archive: ZipFile) -> Iterator[tuple[str, str]]:
    """Yields each sheet's name, with the name of its XML file in the archive."""
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {one.get("Id"): PurePosixPath(one.get("Target", "")).name for one in relations}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        id = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        yield sheet.get("name"), parts.get(id, "")


class _OpenDocumentSize:
    """Counts the cells of an .ods workbook without expanding them.

    A cell or a row can claim to repeat any number of times.
    """

    def __init__(self) -> None:
        self._cells = self._row = self._column = self._height = self._width = 0

    def cells_in(self, content: bytes) -> int:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        if b"<!ENTITY" not in content:
            parser.Parse(content, True)
        return self._cells + self._height * self._width

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._cells += self._height * self._width
            self._row = self._height = self._width = 0
        elif tag == "table:table-row":
            self._row += abs(int(attributes.get("table:number-rows-repeated", 1)))
            self._column = 0
        elif tag.endswith("table-cell"):
            self._column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if any("value" in name or "formula" in name for name in attributes):
                self._height, self._width = self._row, max(self._width, self._column)

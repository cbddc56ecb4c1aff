"""A sheet of cells, and ranges in it as a spreadsheet spells them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.model.amounts import quoted
from core.model.errors import InputError

_RANGE = re.compile(
    r"\$?([A-Z]{1,3})\$?([1-9]\d{0,7})(?::\$?([A-Z]{1,3})\$?([1-9]\d{0,7}))?", re.IGNORECASE
)
_LETTERS = 26


def column_letters(column: int) -> str:
    """Spells a column as a spreadsheet does: 0 is "A", and 26 is "AA"."""
    more, last = divmod(column, _LETTERS)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * _LETTERS + ord(letter) - ord("A") + 1
    return number - 1


class Area(NamedTuple):
    """A rectangle of cells. Rows and columns count from 0, and the bounds are inclusive."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        """Reads a range such as "B3:E6", or a single cell."""
        if not (found := _RANGE.fullmatch(text.strip())):
            raise InputError(f"{quoted(text)} is not a range, such as B3:E6")
        rows = sorted(int(row or found[2]) - 1 for row in (found[2], found[4]))
        columns = sorted(column_number(column or found[1]) for column in (found[1], found[3]))
        return cls(rows[0], columns[0], rows[1], columns[1])

    def __str__(self) -> str:
        first = f"{column_letters(self.left)}{self.top + 1}"
        return (
            first if self.is_one_cell else f"{first}:{column_letters(self.right)}{self.bottom + 1}"
        )

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def is_one_cell(self) -> bool:
        return (self.top, self.left) == (self.bottom, self.right)

    def overlaps(self, other: "Area") -> bool:
        down = self.top <= other.bottom and other.top <= self.bottom
        return down and self.left <= other.right and other.left <= self.right


@dataclass(eq=False)
class Grid:
    """The cells of one sheet or one text file.

    Text is trimmed, an empty cell is "", and a row may end early.
    """

    name: str  # in a range, before the "!"; empty for the only file of text
    rows: list[list[Any]]
    place_name: str  # such as "line {}"
    title: str = ""  # of the sheet or the file
    lines: Sequence[int] | None = None  # on which each row starts, in a text file
    usual_decimal_mark: str | None = "."
    holds_nodes: bool = False  # the user gave it as a node table

    def cell(self, row: int, column: int) -> Any:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def cells(self, row: int, area: Area) -> list[Any]:
        """One row's cells within the area's columns, padded with "" to the area's width."""
        own = self.rows[row][area.left : area.right + 1] if 0 <= row < len(self.rows) else []
        return own + [""] * (area.right + 1 - area.left - len(own))

    def place(self, row: int) -> int:
        """The row's number in messages: its line in a text file, or its row on a sheet."""
        return self.lines[row] if self.lines else row + 1

    def range_name(self, area: Area) -> str:
        return f"{self.name}!{area}" if self.name else str(area)

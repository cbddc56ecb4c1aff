"""Finds the tables of a sheet: stacked or side by side, with titles and remarks around them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from core.formats.reading import words
from core.formats.reading.cells import could_be_amount, is_number
from core.formats.reading.columns import AMOUNT_ROLES, header_kind, roles_named_by
from core.formats.reading.limits import HEADER_WITHIN, MAX_COLUMNS, MAX_TABLES, require_at_most
from core.formats.tables.blocks import blocks
from core.formats.tables.grid import Area, Grid
from core.formats.tables.rules import is_header_of_rules
from core.formats.tables.table import Table

IsHeader = Callable[[Sequence[Any]], bool]
_TITLE_WITHIN = 3  # rows above a table
_FARTHEST_MARGIN = 3  # columns to the right
_MOST_WORDS_IN_A_NAME = 4
_SHAPE_ROWS = 20


def tables_in(grid: Grid, is_named_header: IsHeader) -> list[Table]:
    """Finds the tables on a sheet, with their titles. Their kinds are decided later.

    `is_named_header` recognises a header by the columns that the user has named.
    """
    finder = _Finder(grid, is_named_header)
    for block in blocks(grid):
        require_at_most(len(block.columns), MAX_COLUMNS, "columns")
        finder.take(block)
        require_at_most(len(finder.tables), MAX_TABLES, "tables on a sheet")
    for table in finder.tables:
        table.titles = titles_over(grid, table.area)
    return finder.tables


def titles_over(grid: Grid, area: Area) -> tuple[str, ...]:
    """The titles just above an area, the nearest first, followed by the sheet's own title."""
    wider = area._replace(left=max(area.left - 1, 0))
    titles = []
    for row in range(area.top - 1, area.top - 1 - _TITLE_WITHIN, -1):
        cells = _filled(grid.cells(row, wider))
        if len(cells) > 2 or any(map(is_number, cells)):
            break
        titles += cells
    return (*titles, grid.title)


def _filled(cells: Sequence[Any]) -> list[Any]:
    return [cell for cell in cells if cell != ""]


class _Finder:
    """Groups the blocks of a sheet into tables. It takes the blocks in reading order."""

    def __init__(self, grid: Grid, is_named_header: IsHeader) -> None:
        self._grid, self._is_named_header = grid, is_named_header
        self.tables: list[Table] = []

    def take(self, block: Area) -> None:
        """Adds a block to the table above or beside it, makes new tables of it, or skips it."""
        above = next((t for t in reversed(self.tables) if _shares_columns(t.area, block)), None)
        if above and above.area.bottom >= block.bottom:
            return  # its rows have already joined the table above
        if self._joins_on_the_right(block):
            return
        header = self._header_row(block)
        if above and self._continues(above, block, header):
            rest = above.area._replace(top=block.top, bottom=block.bottom)
            first, *others = self._split(rest, above.header)
            above.area = above.area._replace(bottom=first.bottom)
            self.tables += [Table(self._grid, area) for area in others]
            return
        top = self._first_full_row(block) if header is None else header
        if top is not None:
            areas = self._split(block._replace(top=top), self._grid.cells(top, block))
            self.tables += [Table(self._grid, self._trimmed(area)) for area in areas]

    def _is_header(self, cells: Sequence[Any]) -> bool:
        return bool(header_kind(cells)) or is_header_of_rules(cells) or self._is_named_header(cells)

    def _header_row(self, block: Area) -> int | None:
        """The first row whose words make it a header, or None if a row of data comes first."""
        for row in block.rows[:HEADER_WITHIN]:
            cells, below = (self._grid.cells(n, block) for n in (row, row + 1))
            is_title = self._is_header(below) and len(_filled(below)) > len(_filled(cells))
            if self._is_header(cells) and not is_title:
                return row
            if sum(map(is_number, cells)) > 1:
                break
        return None

    def _first_full_row(self, block: Area) -> int | None:
        """The first row that is full enough to start a table, or None if the block is a remark.

        A block of one column starts at its top if it is a list of names or has numbers.
        """
        counts = [len(_filled(self._grid.cells(row, block))) for row in block.rows[:HEADER_WITHIN]]
        if max(counts) > 1:
            fewest = min(max(2, (max(counts) + 1) // 2), max(counts) - 1)
            corner_is_empty = self._grid.cell(block.top, block.left) == ""
            fewest = fewest if corner_is_empty else max(fewest, 2)
            return next(row for row, count in zip(block.rows, counts) if count >= fewest)
        cells = [self._grid.cell(row, block.left) for row in block.rows[:HEADER_WITHIN]]
        is_list = self._grid.holds_nodes or "id" in roles_named_by(str(cells[0]))
        return block.top if len(cells) > 1 and (is_list or any(map(is_number, cells))) else None

    def _split(self, area: Area, header: list[Any]) -> Iterator[Area]:
        """Splits an area at each further header, which needs no empty row before it."""
        starts = [area.top]
        for row in area.rows[1:]:
            cells = self._grid.rows[row][area.left : area.right + 1]
            if not any(map(is_number, cells)) and self._starts_another(cells, header):
                starts.append(row)
        for top, after in pairwise([*starts, area.bottom + 1]):
            is_titled = (
                after <= area.bottom and len(_filled(self._grid.cells(after - 1, area))) == 1
            )
            yield area._replace(top=top, bottom=max(after - 1 - is_titled, top))

    def _starts_another(self, cells: list[Any], header: list[Any]) -> bool:
        """Whether a row without numbers is the header of a new table."""
        if _filled(cells) == _filled(header) and header_kind(header) == "arcs":
            return False  # the header of a printed page
        if len(_filled(cells)) > 1 and _filled(cells[1:]) == _filled(header[1:]):
            return True
        has_amount = any(
            not roles_named_by(str(cell)).isdisjoint(AMOUNT_ROLES) for cell in cells[1:]
        )
        return has_amount and header_kind(cells) is not None

    def _trimmed(self, area: Area) -> Area:
        """The area without the empty columns at its sides."""

        def is_used(column: int) -> bool:
            return any(self._grid.cell(row, column) != "" for row in area.rows)

        used = [column for column in area.columns if is_used(column)]
        return area._replace(left=used[0], right=used[-1])

    def _joins_on_the_right(self, block: Area) -> bool:
        """Extends a table by a block of amounts just to its right, and returns whether it did.

        Columns of amounts that have no row names of their own belong to the table beside them.
        """
        names = [str(cell) for cell in self._grid.cells(block.top, block)]
        first = roles_named_by(names[0])
        is_amount = not first.isdisjoint(AMOUNT_ROLES) or words.TOTAL.holds_for(names[0])
        under = (self._grid.cell(row, block.left) for row in block.rows[1:_SHAPE_ROWS])
        if not is_amount or not all(map(could_be_amount, under)):
            return False
        for table in reversed(self.tables):
            area = table.area
            if area.top == block.top and 0 < block.left - area.right <= _FARTHEST_MARGIN:
                table.area = area._replace(right=block.right, bottom=max(area.bottom, block.bottom))
                return True
        return False

    def _continues(self, table: Table, block: Area, header: int | None) -> bool:
        """Whether rows after a gap have the shape of the table above them."""
        area = table.area
        if block.left < area.left or (block.right > area.right and header is not None):
            return False
        rows = [self._grid.cells(row, area) for row in block.rows[:_SHAPE_ROWS]]
        first = next((cells for cells in rows if len(_filled(cells)) > 1), None)
        if first is None:
            is_name = len(str(rows[0][0]).split()) <= _MOST_WORDS_IN_A_NAME and rows[0][0] != ""
            is_remark = str(rows[0][0]).endswith((".", ":"))
            has_names = header_kind(table.header) == "nodes" or len(area.columns) == 1
            return (
                has_names
                and is_name
                and not is_remark
                and header is None
                and not self._is_title(block)
            )
        if header is not None and self._grid.cells(header, area) == first:
            return False
        return _has_shape_of(table, first)

    def _is_title(self, block: Area) -> bool:
        """Whether a lone name stands over a header, which makes it that table's title."""
        below = range(block.bottom + 1, block.bottom + 1 + _TITLE_WITHIN)
        wide = block._replace(right=block.right + _FARTHEST_MARGIN)
        rows = (_filled(self._grid.cells(row, wide)) for row in below)
        return any(len(cells) > 1 and not any(map(is_number, cells)) for cells in rows)


def _shares_columns(first: Area, second: Area) -> bool:
    return first.left <= second.right and second.left <= first.right


def _has_shape_of(table: Table, cells: list[Any]) -> bool:
    """Whether these cells could be another row of the table, or a row of totals under it."""
    count, columns = len(table.body(_SHAPE_ROWS)), table.columns(_SHAPE_ROWS)
    label = str(_filled(cells)[0])
    if any(meaning.holds_for(label) for meaning in (words.TOTAL, words.SUPPLY, words.DEMAND)):
        return any(map(is_number, cells)) and not _looks_like_a_header(cells, columns)
    is_list = header_kind(table.header) is not None
    for position, (cell, own) in enumerate(zip(cells, columns)):
        is_always_filled = len(own) == count > 0
        names_items = position < 2 and is_always_filled and not any(map(is_number, own))
        if (names_items and is_number(cell)) or (
            cell == "" and is_always_filled and (names_items or position == 0 or not is_list)
        ):
            return False
    return not _looks_like_a_header(cells, columns)


def _looks_like_a_header(cells: list[Any], columns: list[list[Any]]) -> bool:
    """Whether a row has no numbers after its first cell, and words where the table has numbers."""
    over_numbers = (
        c for c, own in zip(cells[1:], columns[1:]) if own and all(map(could_be_amount, own))
    )
    return not any(map(is_number, cells[1:])) and not all(map(could_be_amount, over_numbers))
